// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_OPENING_H
#define BMM_OPENING_H

#include "bmm-angles.h"
#include "bmm-lbfgs.h"
#include "bmm-zero-forcing.h"

namespace ns3::bmm
{

/**
 * How wide the phases open the channels, before there are precoders: the sum over the senders of
 * log det(I + H^H Q H), where H leads to the sender's own receivers and the diagonal Q splits its
 * power among them. Of the variables, only the angles count.
 */
class Opening : public Landscape
{
  public:
    Opening(State& state, Angles& angles);

    /// Splits each sender's power in proportion to its links' `shares`.
    void SetShares(const Eigen::VectorXd& shares);

    double Value(Eigen::VectorXd& x) override;
    void Gradient(Eigen::VectorXd& gradient) override;
    void Precondition(Eigen::VectorXd& vector) override;

  private:
    struct Part
    {
        size_t band;
        const Sender* sender;
        Range rows;
        double weight;
        Eigen::VectorXd amplitudes; ///< the square root of Q
        Matrix scaled;
        RegularizedInverse inverse;
    };

    State& m_state;
    Angles& m_angles;
    std::vector<Part> m_parts;
    std::vector<Matrix> m_byChannels;
    Vector m_byTheta;
};

} // namespace ns3::bmm

#endif // BMM_OPENING_H
