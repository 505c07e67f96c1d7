// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SURFACE_MODEL_H
#define BMM_SURFACE_MODEL_H

#include "../numeric/bmm-random.h"
#include "bmm-diagonal-form.h"
#include "bmm-surface-response.h"

#include <memory>

namespace ns3::bmm
{

/// A modulus |z| is estimated without a root, as |Re z| plus this share of |Im z|.
constexpr double SHARE_OF_IMAGINARY_PART = 0.5;

/// The projection of a point this far away is the allowed coefficient that reaches farthest in its
/// direction.
constexpr double FAR_TARGET = 1e6;

/**
 * The coefficients that the elements of one kind of surface can take, like a manifold in Ceres or
 * Manopt. The paper's methods need only the projection. The method `fast` moves real variables
 * without bounds, which the model maps to allowed coefficients.
 */
class SurfaceModel : public SurfaceResponse
{
  public:
    using Variables = Eigen::Ref<const Eigen::VectorXd>;

    /// Replaces the coefficients by the nearest ones that the elements can take.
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

    // The rest is for surfaces whose elements differ, or have several coefficients.

    /// A cell is a run of coefficients whose values restrict each other, and no others.
    virtual Index CountCoefficientsPerCell() const
    {
        return 1;
    }

    /// Project() for the coefficients of one cell.
    virtual void ProjectCell(Index cell, Coefficients theta) const
    {
        Project(theta);
    }

    /// How the methods see the problem's surface with this index. Null if as it is.
    virtual std::unique_ptr<DiagonalForm> MakeDiagonalForm(const Problem& problem,
                                                           size_t surface) const
    {
        return nullptr;
    }

    virtual Index CountVariables(Index coefficients) const
    {
        return coefficients * CountVariablesPerElement();
    }

    /// How many real numbers a controller has to send for these coefficients.
    virtual Index CountSettings(Index coefficients) const
    {
        return CountVariables(coefficients);
    }

    /// The point of the last Evaluate(), with the objective's gradient there.
    struct Point
    {
        GivenCoefficients theta;
        GivenCoefficients derivatives; ///< a model with its own PullBack() may keep anything here
        GivenCoefficients byTheta;     ///< the gradient in conj(theta)
        /// What a unit of each |theta|^2 costs in amplifier noise and budget; null without
        /// amplifiers.
        const double* prices;
    };

    /// The chain rule. `curvatures` gets an estimate of half the objective's curvature in each
    /// variable.
    virtual void PullBack(const Point& point,
                          Eigen::Ref<Eigen::VectorXd> gradient,
                          Eigen::Ref<Eigen::VectorXd> curvatures) const;

    /// Changes given coefficients from which no method could move, before they are projected.
    virtual void PrepareStart(Coefficients theta) const
    {
    }

    /// Sets the variables so that the phases are random.
    virtual void RandomizeVariables(Random& random, Eigen::Ref<Eigen::VectorXd> x) const
    {
        x = random.Angles(x.size());
    }

    /// Changes the variables so that all coefficients turn by about this angle.
    virtual void Turn(double angle, Eigen::Ref<Eigen::VectorXd> x) const
    {
        x.head(x.size() / CountVariablesPerElement()).array() += angle;
    }

    /// Whether Evaluate() also gives coefficients that are not allowed, until their cell is fixed.
    virtual bool IsRelaxed() const
    {
        return !GetDiscreteValues().empty();
    }

    /// For a relaxed model without discrete values: from now on, the cell takes only allowed
    /// coefficients, and at `x` the nearest to those that it has there now.
    virtual void Fix(Index cell, const Variables& x)
    {
    }
};

/// An entry in the list of surface models.
struct SurfaceKind
{
    using Parameters = std::map<std::string, double>;

    /// A parameter that files and command lines can give, under its name.
    struct Variable
    {
        std::string name;
        std::string meaning;  ///< with its unit
        bool required{false}; ///< in a file
        /// Whether it is per unit of Resource::bandwidth. Users give watts.
        bool perBandwidth{false};
    };

    /// The variable of a design file that holds SurfaceResponse::GetDesignArray().
    struct DesignArray
    {
        std::string name{};   ///< empty if there is none
        bool isMatrix{false}; ///< whether it has an axis for its rows
        bool isReal{false};
    };

    std::string name;    ///< as in Surface::model
    Parameters defaults; ///< every parameter that it has
    /// Gets every parameter, and throws an Error that completes "surface 1 ..." for a bad one.
    std::unique_ptr<SurfaceModel> (*make)(const Surface& surface, const Parameters& parameters);
    /// Whether it reads Surface::phases. If not, a surface that sets them is refused.
    bool usesPhaseSet{false};
    /// The tests run on these, whatever their number of elements; if empty, on the defaults.
    std::vector<Surface> examples{};
    /// Files can hold the kind only if it has these. A surface is of the kind if the first is not
    /// 0.
    std::vector<Variable> variables{};
    DesignArray designArray{};
    /// The parameter, if any, that has the frequency which the coefficients are for.
    std::string carrierParameter{};
};

/// Adds a kind. It returns a value so that it can initialize a static variable.
bool RegisterSurfaceKind(SurfaceKind kind);

const std::vector<SurfaceKind>& GetSurfaceKinds();

/// Throws an Error that completes "surface 1 ..." if there is none of this name.
const SurfaceKind& GetSurfaceKind(const std::string& name);

/// The surface's parameters, with the defaults of those that it does not give.
SurfaceKind::Parameters GetParameters(const Surface& surface);

/// The model of `surface`, which has to outlive it. Throws an Error that completes "surface 1 ...".
std::unique_ptr<SurfaceModel> MakeSurfaceModel(const Surface& surface);

/// The allowed coefficients nearest to `theta`. A cell of exact zeros stays so: it is switched off.
Vector NearestOrOff(const Surface& surface, const Vector& theta);

/// Throws an Error that completes "surface 1 ..." unless a parameter `holds`, which `rule` puts in
/// words.
void RequireParameter(bool holds,
                      const SurfaceKind::Parameters& parameters,
                      const std::string& name,
                      const std::string& rule);

} // namespace ns3::bmm

#endif // BMM_SURFACE_MODEL_H
