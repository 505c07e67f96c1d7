// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SURFACE_MODEL_H
#define BMM_SURFACE_MODEL_H

#include "../numeric/bmm-random.h"

#include <memory>

namespace ns3::bmm
{

/**
 * The coefficients that the elements of one kind of surface can take, like a manifold in Ceres or
 * Manopt. The paper's methods need only the projection. The method `fast` moves real variables
 * without bounds, which the model maps to allowed coefficients.
 */
class SurfaceModel
{
  public:
    using Coefficients = Eigen::Ref<Vector>;
    using Variables = Eigen::Ref<const Eigen::VectorXd>;

    virtual ~SurfaceModel() = default;

    /// Replaces each of any number of coefficients by the nearest one that an element can take.
    virtual void Project(Coefficients theta) const = 0;

    /// Turns coefficients that were drawn on the unit circle into random allowed ones.
    virtual void Randomize(Random& random, Coefficients theta) const
    {
        Project(theta);
    }

    /// The values that an element can take, if they are finitely many. Evaluate() then follows a
    /// smooth curve near them, and `fast` rounds at the end.
    virtual const std::vector<Complex>& GetDiscreteValues() const;

    /// Whether the allowed coefficients are exactly those of modulus 1, as some baselines assume.
    virtual bool IsUnitCircle() const
    {
        return false;
    }

    /// Of N elements, element n has the variables n, N + n, and so on. Each should act like an
    /// angle: a change of 1 is a large one, and any value is allowed.
    virtual Index CountVariablesPerElement() const
    {
        return 1;
    }

    /// From now on, variables of zero stand for these allowed coefficients of the whole surface, or
    /// for some near them.
    virtual void SetOrigin(const Eigen::Ref<const Vector>& theta) = 0;

    /**
     * @param x the variables
     * @param theta gets the coefficients for `x`
     * @param derivatives gets, for each variable, the derivative of its element's coefficient
     */
    virtual void Evaluate(const Variables& x,
                          Coefficients theta,
                          Coefficients derivatives) const = 0;
};

/// An entry in the list of surface models.
struct SurfaceKind
{
    using Parameters = std::map<std::string, double>;

    std::string name;    ///< as in Surface::model
    Parameters defaults; ///< every parameter that it has
    /// Gets every parameter, and throws an Error that completes "surface 1 ..." for a bad one.
    std::unique_ptr<SurfaceModel> (*make)(const Surface& surface, const Parameters& parameters);
    /// Whether it reads Surface::phases. If not, a surface that sets them is refused.
    bool usesPhaseSet{false};
    /// The tests run on these, whatever their number of elements; if empty, on the defaults.
    std::vector<Surface> examples{};
};

/// Adds a kind. It returns a value so that it can initialize a static variable.
bool RegisterSurfaceKind(SurfaceKind kind);

const std::vector<SurfaceKind>& GetSurfaceKinds();

/// The model of `surface`, which has to outlive it. Throws an Error that completes "surface 1 ...".
std::unique_ptr<SurfaceModel> MakeSurfaceModel(const Surface& surface);

/// The allowed coefficients nearest to `theta`. An exact zero stays: it switches its element off.
Vector NearestOrOff(const Surface& surface, const Vector& theta);

} // namespace ns3::bmm

#endif // BMM_SURFACE_MODEL_H
