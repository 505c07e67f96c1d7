// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_LBFGS_H
#define BMM_LBFGS_H

#include "bmm-kernels.h"

#include <vector>

namespace ns3::bmm
{

/// A smooth function to maximize.
class SmoothFunction
{
  public:
    virtual ~SmoothFunction() = default;

    /// May move a variable that is past a bound back onto it.
    virtual double Value(Eigen::VectorXd& x) = 0;

    /// The gradient at the point of the last Value().
    virtual void Gradient(Eigen::VectorXd& gradient) = 0;

    /// Multiplies by an estimate of the inverse curvature, which is zero for a fixed variable.
    virtual void Precondition(Eigen::VectorXd& vector) = 0;
};

/// Preconditioned limited-memory BFGS ascent. It allocates only until its memory is full.
class Lbfgs
{
  public:
    /// Keeps this many pairs from the next Start() on.
    void SetMemory(Index pairs)
    {
        m_memory.resize(pairs);
    }

    /// Starts from `x`, with no memory.
    void Start(SmoothFunction& function);

    /// Goes on from `x` after a small change of the function, and keeps the memory.
    void Resume(SmoothFunction& function);

    /**
     * Takes a step that ascends, or returns false if it finds none. Either way, the function's
     * last value and gradient are those at `x`.
     */
    bool Step(SmoothFunction& function);

    Eigen::VectorXd x;
    double value{0};
    bool blocked{false}; ///< the last step failed although the gradient promised a gain

  private:
    /// Pairs by default. More save few iterations, and each costs two passes over the variables.
    static constexpr Index MEMORY = 6;

    struct Pair
    {
        Eigen::VectorXd step;   ///< s
        Eigen::VectorXd change; ///< y, the fall of the gradient
        double inverseProduct{0};
        double share{0}; ///< scratch space of FindDirection()
    };

    void FindDirection(SmoothFunction& function);
    bool SearchLine(SmoothFunction& function);

    Eigen::VectorXd m_gradient;
    Eigen::VectorXd m_direction;
    Eigen::VectorXd m_trial;
    Eigen::VectorXd m_trialGradient;
    std::vector<Pair> m_memory = std::vector<Pair>(MEMORY); ///< a ring
    Index m_pairs{0};                                       ///< stored since the memory was cleared
    double m_scale{1};
};

} // namespace ns3::bmm

#endif // BMM_LBFGS_H
