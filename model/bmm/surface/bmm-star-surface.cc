// SPDX-License-Identifier: GPL-2.0-only

// A surface that simultaneously transmits and reflects (STAR). Element n has the coefficients 2n,
// for a wave that stays on its side, and 2n + 1, for one that passes through. It loses no energy.

#include "bmm-passive-surface.h"

namespace ns3::bmm
{
namespace
{

/// A coefficient of exactly zero has no gradient in its phase. So a search starts with this angle's
/// sine as its amplitude, in radians.
constexpr double LEAST_SPLIT_ANGLE = 0.2;

/// What the three kinds of STAR surface share.
class StarSurface : public SurfaceModel
{
  public:
    bool IsPassiveDiagonal() const override
    {
        return false;
    }

    Index CountCoefficientsPerElement() const override
    {
        return 2;
    }

    Index CountCoefficientsPerCell() const override
    {
        return 2;
    }

    bool HasTwoSides() const override
    {
        return true;
    }

    void Scatter(const GivenCoefficients& theta,
                 Passage passage,
                 Eigen::Ref<Matrix> waves) const override
    {
        SurfaceModel::Scatter(Pick(theta, passage.through), passage, waves);
    }

    Vector GetDiagonal(const GivenCoefficients& theta) const override
    {
        return Pick(theta, false);
    }

    Vector FromDiagonal(const Vector& diagonal, Passage passage) const override
    {
        return Spread(diagonal, passage.through);
    }

    Matrix GetDesignArray(const GivenCoefficients& theta) const override
    {
        return Pick(theta, true).transpose();
    }

    Vector FromDesignArray(const Vector& diagonal, const Matrix& array) const override
    {
        return Spread(diagonal, false) + Spread(array.row(0).transpose(), true);
    }

    std::unique_ptr<DiagonalForm> MakeDiagonalForm(const Problem& problem,
                                                   size_t surface) const override;

    // A link that only a switched-off passage would serve has no gradient. So that passage gets the
    // other's phases, 90 degrees on, and the larger share at every second element.
    void PrepareStart(Coefficients theta) const override
    {
        const Vector front = Pick(theta, false);
        const Vector back = Pick(theta, true);
        for (Index n = 0; (front.isZero(0) || back.isZero(0)) && n < front.size(); ++n)
        {
            const double angle = M_PI / 4 + (n % 2 == 0 ? -LEAST_SPLIT_ANGLE : LEAST_SPLIT_ANGLE);
            theta[2 * n] = (front[n] + back[n]) * std::cos(angle);
            theta[2 * n + 1] = TimesJ(front[n] + back[n]) * std::sin(angle);
        }
    }

    /// Each element's coefficient for one of the two passages.
    static Vector Pick(const GivenCoefficients& theta, bool through)
    {
        Vector picked(theta.size() / 2);
        for (Index n = 0; n < picked.size(); ++n)
        {
            picked[n] = theta[2 * n + through];
        }
        return picked;
    }

    /// The way back, with zeros for the other passage.
    static Vector Spread(const Vector& picked, bool through)
    {
        Vector theta = Vector::Zero(2 * picked.size());
        for (Index n = 0; n < picked.size(); ++n)
        {
            theta[2 * n + through] = picked[n];
        }
        return theta;
    }
};

/// The coefficients are cos(a) exp(j p) and sin(a) exp(j q). The variables are all p, all q, all a.
class SplittingSurface : public StarSurface
{
  public:
    void Project(Coefficients theta) const override
    {
        for (Index i = 0; i < theta.size(); i += 2)
        {
            const double length = std::hypot(std::abs(theta[i]), std::abs(theta[i + 1]));
            theta[i] = length > 0 ? theta[i] / length : 1;
            theta[i + 1] = length > 0 ? theta[i + 1] / length : 0;
        }
    }

    Index CountVariables(Index coefficients) const override
    {
        return coefficients / 2 * 3;
    }

    void SetOrigin(const GivenCoefficients& theta) override
    {
        const Index elements = theta.size() / 2;
        m_origin.resize(3 * elements);
        m_fixed.assign(elements, false);
        for (Index n = 0; n < elements; ++n)
        {
            const Complex front = theta[2 * n];
            const Complex back = theta[2 * n + 1];
            m_origin[n] = PhaseOf(front);
            m_origin[elements + n] = PhaseOf(back);
            m_origin[2 * elements + n] =
                front == 0.0  ? std::polar(1.0, M_PI / 2 - LEAST_SPLIT_ANGLE)
                : back == 0.0 ? std::polar(1.0, LEAST_SPLIT_ANGLE)
                              : PhaseOf({std::sqrt(std::norm(front)), std::sqrt(std::norm(back))});
        }
    }

    // It keeps exp(j p), exp(j q) and exp(j a).
    void Evaluate(const Variables& x, Coefficients theta, Coefficients phasors) const override
    {
        const Index elements = theta.size() / 2;
        BestKernels().phasors(phasors.data(), x.data(), x.size());
        BestKernels().scaleRows(phasors, m_origin.data(), false, phasors);
        for (Index n = 0; n < elements; ++n)
        {
            const Complex split =
                m_fixed[n] ? m_origin[2 * elements + n] : phasors[2 * elements + n];
            theta[2 * n] = split.real() * phasors[n];
            theta[2 * n + 1] = split.imag() * phasors[elements + n];
        }
    }

    void PullBack(const Point& point,
                  Eigen::Ref<Eigen::VectorXd> gradient,
                  Eigen::Ref<Eigen::VectorXd> curvatures) const override
    {
        const Index elements = point.theta.size() / 2;
        for (Index n = 0; n < elements; ++n)
        {
            const Index q = elements + n;
            const Index a = 2 * elements + n;
            const Complex split = m_fixed[n] ? m_origin[a] : point.derivatives[a];
            const Complex front = std::conj(point.derivatives[n]) * point.byTheta[2 * n];
            const Complex back = std::conj(point.derivatives[q]) * point.byTheta[2 * n + 1];
            gradient[n] = 2 * split.real() * front.imag();
            gradient[q] = 2 * split.imag() * back.imag();
            gradient[a] =
                m_fixed[n] ? 0 : 2 * (split.real() * back.real() - split.imag() * front.real());
            curvatures[n] = std::abs(split.real()) * std::sqrt(std::norm(front));
            curvatures[q] = std::abs(split.imag()) * std::sqrt(std::norm(back));
            curvatures[a] = std::sqrt(std::norm(front) + std::norm(back));
        }
    }

    void Turn(double angle, Eigen::Ref<Eigen::VectorXd> x) const override
    {
        x.head(x.size() / 3 * 2).array() += angle;
    }

  protected:
    Vector m_origin;           ///< exp(j p), exp(j q) and exp(j a)
    std::vector<char> m_fixed; ///< whether an element keeps the a of the origin
};

/// Each element serves one side only. Its relaxation splits the energy.
class SwitchingSurface : public SplittingSurface
{
  public:
    void Project(Coefficients theta) const override
    {
        for (Index i = 0; i < theta.size(); i += 2)
        {
            const bool through = std::norm(theta[i + 1]) > std::norm(theta[i]);
            theta[i + through] = PhaseOf(theta[i + through]);
            theta[i + !through] = 0;
        }
    }

    void Randomize(Random& random, Coefficients theta) const override
    {
        for (Index i = 0; i < theta.size(); i += 2)
        {
            theta[i + Index(random.Next() % 2)] = 0;
        }
    }

    bool IsRelaxed() const override
    {
        return true;
    }

    void Fix(Index cell, const Variables& x) override
    {
        const Index a = x.size() / 3 * 2 + cell;
        const Complex split = m_origin[a] * std::polar(1.0, x[a]);
        m_origin[a] = std::abs(split.imag()) > std::abs(split.real())
                          ? Complex(0, std::copysign(1.0, split.imag()))
                          : Complex(std::copysign(1.0, split.real()), 0);
        m_fixed[cell] = true;
    }
};

/**
 * The two phases are 90 degrees apart, as in a lossless reciprocal sheet. That holds exactly if the
 * coefficients' sum and their difference have a modulus of 1. The variables are the angles of
 * those.
 */
class CoupledSurface : public StarSurface
{
  public:
    void Project(Coefficients theta) const override
    {
        for (Index i = 0; i < theta.size(); i += 2)
        {
            const Complex even = PhaseOf(theta[i] + theta[i + 1]);
            const Complex odd = PhaseOf(theta[i] - theta[i + 1]);
            theta[i] = (even + odd) / 2.0;
            theta[i + 1] = (even - odd) / 2.0;
        }
    }

    void SetOrigin(const GivenCoefficients& theta) override
    {
        m_origin.resize(theta.size());
        for (Index i = 0; i < theta.size(); i += 2)
        {
            m_origin[i] = PhaseOf(theta[i] + theta[i + 1]);
            m_origin[i + 1] = PhaseOf(theta[i] - theta[i + 1]);
        }
    }

    // It keeps the sums and the differences.
    void Evaluate(const Variables& x, Coefficients theta, Coefficients modes) const override
    {
        BestKernels().phasors(modes.data(), x.data(), x.size());
        BestKernels().scaleRows(modes, m_origin.data(), false, modes);
        for (Index i = 0; i < theta.size(); i += 2)
        {
            theta[i] = (modes[i] + modes[i + 1]) * 0.5;
            theta[i + 1] = (modes[i] - modes[i + 1]) * 0.5;
        }
    }

    void PullBack(const Point& point,
                  Eigen::Ref<Eigen::VectorXd> gradient,
                  Eigen::Ref<Eigen::VectorXd> curvatures) const override
    {
        for (Index i = 0; i < gradient.size(); ++i)
        {
            const Complex byMode = i % 2 == 0 ? point.byTheta[i] + point.byTheta[i + 1]
                                              : point.byTheta[i - 1] - point.byTheta[i];
            const Complex slope = std::conj(point.derivatives[i]) * byMode;
            gradient[i] = slope.imag();
            curvatures[i] =
                (std::abs(slope.real()) + SHARE_OF_IMAGINARY_PART * std::abs(slope.imag())) / 2;
        }
    }

  private:
    Vector m_origin;
};

/// Where all links pass in the same way, the surface is an ideal one, and gives that way
/// everything.
class OnePassageForm : public DiagonalForm
{
  public:
    OnePassageForm(Index elements, bool through)
        : m_elements(elements),
          m_through(through)
    {
    }

    Index CountRows() const override
    {
        return m_elements;
    }

    Index CountCoefficients() const override
    {
        return m_elements;
    }

    std::unique_ptr<SurfaceModel> MakeModel() const override
    {
        return MakeIdealSurface();
    }

    Vector Import(const Vector& theta) const override
    {
        const Vector own = StarSurface::Pick(theta, m_through);
        return own.isZero(0) ? StarSurface::Pick(theta, !m_through) : own;
    }

    Vector Export(const Vector& coefficients) const override
    {
        return StarSurface::Spread(coefficients, m_through);
    }

  private:
    Index m_elements;
    bool m_through;
};

/// The sides of a resource's antennas at one surface.
struct Sides
{
    Sides(const Resource& resource, Index surface)
        : senders(Eigen::VectorXi::Ones(resource.direct.cols())),
          receivers(resource.rxSides.col(surface))
    {
        if (resource.txSides.size() > 0)
        {
            senders = resource.txSides.col(surface);
        }
    }

    Eigen::VectorXi senders;
    Eigen::VectorXi receivers;
};

/// Each coefficient has a row for the waves from the side of a resource's first transmit antenna,
/// and another if any come from the other side. A row reaches only the receivers that it serves.
class TwoPassageForm : public DiagonalForm
{
  public:
    TwoPassageForm(const Surface& surface, std::vector<Sides> sides)
        : m_surface(surface),
          m_sides(std::move(sides))
    {
        for (const Sides& own : m_sides)
        {
            m_copies = own.senders.minCoeff() != own.senders.maxCoeff() ? 2 : m_copies;
        }
    }

    Index CountRows() const override
    {
        return m_copies * CountCoefficients();
    }

    Index CountCoefficients() const override
    {
        return 2 * m_surface.elements;
    }

    std::unique_ptr<SurfaceModel> MakeModel() const override
    {
        return MakeSurfaceModel(m_surface);
    }

    Index FindCoefficient(size_t, Index row) const override
    {
        return row % CountCoefficients();
    }

    Matrix ConvertIncident(size_t resource, const Matrix& hop) const override
    {
        const Eigen::VectorXi& senders = m_sides[resource].senders;
        Matrix rows = Matrix::Zero(CountRows(), hop.cols());
        for (Index t = 0; t < hop.cols(); ++t)
        {
            const Index first = senders[t] == senders[0] ? 0 : CountCoefficients();
            for (Index i = 0; i < CountCoefficients(); ++i)
            {
                rows(first + i, t) = hop(i / 2, t);
            }
        }
        return rows;
    }

    Matrix ConvertOutgoing(size_t resource, const Matrix& hop) const override
    {
        const auto& [senders, receivers] = m_sides[resource];
        Matrix rows = Matrix::Zero(CountRows(), hop.cols());
        for (Index copy = 0; copy < m_copies; ++copy)
        {
            for (Index r = 0; r < hop.cols(); ++r)
            {
                const bool through = (receivers[r] != senders[0]) != (copy == 1);
                for (Index n = 0; n < hop.rows(); ++n)
                {
                    rows(copy * CountCoefficients() + 2 * n + through, r) = hop(n, r);
                }
            }
        }
        return rows;
    }

    double GetGrowthOfNorms() const override
    {
        return std::sqrt(2.0 * double(m_copies));
    }

    Vector Import(const Vector& theta) const override
    {
        return theta;
    }

    Vector Export(const Vector& coefficients) const override
    {
        return coefficients;
    }

  private:
    const Surface& m_surface;
    std::vector<Sides> m_sides; ///< of each resource
    Index m_copies{1};
};

std::unique_ptr<DiagonalForm>
StarSurface::MakeDiagonalForm(const Problem& problem, size_t surface) const
{
    std::vector<Sides> sides;
    bool reflects = false;
    bool passes = false;
    for (const Resource& resource : problem.resources)
    {
        const Sides& own = sides.emplace_back(resource, Index(surface));
        for (const int sender : own.senders)
        {
            reflects = reflects || (own.receivers.array() == sender).any();
            passes = passes || (own.receivers.array() != sender).any();
        }
    }
    if (reflects && passes)
    {
        return std::make_unique<TwoPassageForm>(problem.surfaces[surface], std::move(sides));
    }
    return std::make_unique<OnePassageForm>(problem.surfaces[surface].elements, passes);
}

std::unique_ptr<SurfaceModel>
MakeStarSurface(const Surface&, const SurfaceKind::Parameters& parameters)
{
    const double mode = parameters.at("two_sided");
    RequireParameter(
        mode == 1 || mode == 2 || mode == 3,
        parameters,
        "two_sided",
        "must be 1 for free phases, 2 for coupled ones, or 3 for one side per element");
    if (mode == 1)
    {
        return std::make_unique<SplittingSurface>();
    }
    if (mode == 2)
    {
        return std::make_unique<CoupledSurface>();
    }
    return std::make_unique<SwitchingSurface>();
}

const bool g_starRegistered = RegisterSurfaceKind(
    {"star",
     {{"two_sided", 1}},
     MakeStarSurface,
     /*usesPhaseSet=*/false,
     {{1, {}, "star"}, {1, {}, "star", {{"two_sided", 2}}}, {1, {}, "star", {{"two_sided", 3}}}},
     {{"two_sided",
       "Elements of a STAR surface; 1 for free phases, 2 for coupled ones, 3 for one side each"}},
     {"theta_back"}});

} // namespace
} // namespace ns3::bmm
