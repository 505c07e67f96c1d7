// SPDX-License-Identifier: GPL-2.0-only

// A beyond-diagonal surface. Each run of g elements is joined by a lossless reciprocal network, so
// it scatters by a symmetric unitary matrix. The coefficients are those matrices, column by column.

#include "../numeric/bmm-floors.h"
#include "../numeric/bmm-unitary.h"
#include "bmm-passive-surface.h"

namespace ns3::bmm
{
namespace
{

/// The hops of a DiagonalForm may have this many entries in all, which take 2 GiB in two copies.
constexpr double MOST_FORM_ENTRIES = 1 << 26;

/**
 * A group's matrix is Q Q^T, where Q = Z F has the orthonormalized columns of a free matrix Z.
 * Unlike the Cayley transform, that reaches every matrix from any origin. The variables are the
 * real and imaginary parts of Z's distance from the origin.
 */
class ConnectedSurface : public SurfaceModel
{
  public:
    explicit ConnectedSurface(Index size)
        : m_size(size),
          m_cell(size * size)
    {
    }

    bool IsPassiveDiagonal() const override
    {
        return false;
    }

    Index CountCoefficientsPerElement() const override
    {
        return m_size;
    }

    Index CountCoefficientsPerCell() const override
    {
        return m_cell;
    }

    void Scatter(const GivenCoefficients& theta, Passage, Eigen::Ref<Matrix> waves) const override
    {
        const Matrix arriving = waves;
        for (Index first = 0; first < waves.rows(); first += m_size)
        {
            Multiply(waves.middleRows(first, m_size),
                     Square(theta.data() + first * m_size),
                     arriving.middleRows(first, m_size));
        }
    }

    Vector GetDiagonal(const GivenCoefficients& theta) const override
    {
        Vector diagonal(theta.size() / m_size);
        for (Index n = 0; n < diagonal.size(); ++n)
        {
            diagonal[n] = theta[n * m_size + n % m_size];
        }
        return diagonal;
    }

    Vector FromDiagonal(const Vector& diagonal, Passage) const override
    {
        Vector theta = Vector::Zero(diagonal.size() * m_size);
        for (Index n = 0; n < diagonal.size(); ++n)
        {
            theta[n * m_size + n % m_size] = diagonal[n];
        }
        return theta;
    }

    Matrix GetDesignArray(const GivenCoefficients& theta) const override
    {
        return Eigen::Map<const Matrix>(theta.data(), m_size, theta.size() / m_size);
    }

    Vector FromDesignArray(const Vector&, const Matrix& array) const override
    {
        const Matrix own = array.topRows(m_size);
        return Eigen::Map<const Vector>(own.data(), own.size());
    }

    std::unique_ptr<DiagonalForm> MakeDiagonalForm(const Problem& problem,
                                                   size_t surface) const override;

    void Project(Coefficients theta) const override
    {
        for (Index first = 0; first < theta.size(); first += m_cell)
        {
            const auto group = Square(&theta[first]);
            if (group.isDiagonal(0))
            {
                for (Index i = 0; i < m_cell; i += m_size + 1)
                {
                    theta[first + i] = PhaseOf(theta[first + i]);
                }
            }
            else if (!IsSymmetricUnitary(group))
            {
                Compose(TakagiFactor(group), &theta[first]);
            }
        }
    }

    void Randomize(Random&, Coefficients theta) const override
    {
        for (Index first = 0; first < theta.size(); first += m_cell)
        {
            Compose(Orthonormalize(&theta[first]), &theta[first]);
        }
    }

    Index CountVariables(Index coefficients) const override
    {
        return 2 * coefficients;
    }

    Index CountSettings(Index coefficients) const override
    {
        return coefficients / m_size * (m_size + 1) / 2;
    }

    void SetOrigin(const GivenCoefficients& theta) override
    {
        m_origin.resize(theta.size());
        for (Index first = 0; first < theta.size(); first += m_cell)
        {
            Square(&m_origin[first]) = TakagiFactor(Square(theta.data() + first));
        }
    }

    // It keeps each group's Q and F.
    void Evaluate(const Variables& x, Coefficients theta, Coefficients factors) const override
    {
        m_free.resize(m_size, m_size);
        m_work.resize(m_size, m_size);
        for (Index first = 0; first < theta.size(); first += m_cell)
        {
            auto q = Square(&factors[2 * first]);
            auto f = Square(&factors[2 * first + m_cell]);
            for (Index i = 0; i < m_cell; ++i)
            {
                m_free(i) =
                    m_origin[first + i] + Complex(x[2 * (first + i)], x[2 * (first + i) + 1]);
            }
            AdjointMultiply(m_work, m_free, m_free);
            InverseFactor(f, m_work, TINY);
            Multiply(q, m_free, f);
            m_transposed = q.transpose();
            Multiply(Square(&theta[first]), q, m_transposed);
        }
    }

    // The gradient in conj(Q) is (G + G^T) conj(Q). With M for Q^H times that, the one in conj(Z)
    // is Q L F^H, where L is the lower triangle of M - M^H with half of its diagonal.
    void PullBack(const Point& point,
                  Eigen::Ref<Eigen::VectorXd> gradient,
                  Eigen::Ref<Eigen::VectorXd> curvatures) const override
    {
        for (Index first = 0; first < point.theta.size(); first += m_cell)
        {
            const auto byTheta = Square(point.byTheta.data() + first);
            const auto q = Square(point.derivatives.data() + 2 * first);
            m_work = byTheta + byTheta.transpose();
            AdjointMultiply(m_free, q, m_work);
            m_transposed = q.transpose();
            MultiplyAdjoint(m_work, m_free, m_transposed);
            // Turning two columns into each other bends the objective by about their norms in M.
            for (Index j = 0; j < m_size; ++j)
            {
                curvatures.segment(2 * (first + j * m_size), 2 * m_size)
                    .setConstant(2 * m_work.col(j).norm());
            }
            for (Index j = 0; j < m_size; ++j)
            {
                m_work(j, j) = {0, 2 * m_work(j, j).imag()};
                for (Index i = j + 1; i < m_size; ++i)
                {
                    m_work(i, j) = 2.0 * (m_work(i, j) - std::conj(std::exchange(m_work(j, i), 0)));
                }
            }
            Multiply(m_free, q, m_work);
            MultiplyAdjoint(Square(reinterpret_cast<Complex*>(&gradient[2 * first])),
                            m_free,
                            Square(point.derivatives.data() + 2 * first + m_cell));
        }
    }

    void RandomizeVariables(Random& random, Eigen::Ref<Eigen::VectorXd> x) const override
    {
        auto* free = reinterpret_cast<Complex*>(x.data());
        for (Index first = 0; first < m_origin.size(); first += m_cell)
        {
            Square(free + first) =
                Orthonormalize(random.Phasors(m_cell).data()) - Square(&m_origin[first]);
        }
    }

    void Turn(double angle, Eigen::Ref<Eigen::VectorXd> x) const override
    {
        Eigen::Map<Vector> free(reinterpret_cast<Complex*>(x.data()), m_origin.size());
        free = (free + m_origin) * std::polar(1.0, angle / 2) - m_origin;
    }

  private:
    Eigen::Map<Matrix> Square(Complex* entries) const
    {
        return {entries, m_size, m_size};
    }

    Eigen::Map<const Matrix> Square(const Complex* entries) const
    {
        return {entries, m_size, m_size};
    }

    /// Writes Q Q^T.
    void Compose(const Matrix& q, Complex* entries) const
    {
        const Matrix transposed = q.transpose();
        Multiply(Square(entries), q, transposed);
    }

    Matrix Orthonormalize(const Complex* entries) const
    {
        Matrix unitary = Matrix::Identity(m_size, m_size);
        AdaptedBasis(Square(entries)).FromBasis(unitary);
        return unitary;
    }

    Index m_size; ///< g
    Index m_cell; ///< g^2
    Vector m_origin;
    // Scratch space of Evaluate() and PullBack():
    mutable Matrix m_free;
    mutable Matrix m_work;
    mutable Matrix m_transposed;
};

/// Each row of `hop`, followed by itself until there are this many copies.
Matrix
RepeatRows(const Matrix& hop, Index copies)
{
    Matrix repeated(hop.rows() * copies, hop.cols());
    for (Index i = 0; i < repeated.size(); ++i)
    {
        repeated(i) = hop(i / copies);
    }
    return repeated;
}

/**
 * A row for each entry of each group's matrix. A group's hops span no more dimensions than there
 * are antennas, m. If it has more elements, it is therefore taken in a basis U of that span, where
 * it has m elements, and it mirrors all other waves: its matrix is conj(U) diag(Phi, I) U^H.
 */
class ConnectedForm : public DiagonalForm
{
  public:
    ConnectedForm(const Problem& problem, size_t surface, Index size)
        : m_groups(problem.surfaces[surface].elements / size),
          m_size(size)
    {
        Index first = 0;
        for (size_t s = 0; s < surface; ++s)
        {
            first += problem.surfaces[s].elements;
        }
        Index antennas = 0;
        Index others = 0; // elements of other surfaces that it has hops with
        for (const Resource& resource : problem.resources)
        {
            antennas += resource.direct.rows() + resource.direct.cols();
            for (const auto& [from, to, gain] : resource.between)
            {
                others += size_t(from) == surface ? bmm::CountCoefficients(problem.surfaces[to])
                          : size_t(to) == surface ? bmm::CountCoefficients(problem.surfaces[from])
                                                  : 0;
            }
        }
        m_kept = others > 0 ? size : std::min(size, antennas);
        if (double(CountRows()) * double(antennas + others) > MOST_FORM_ENTRIES)
        {
            throw Error("surface " + std::to_string(surface + 1) +
                        " has too large a group_size for so many antennas, subbands and hops; use "
                        "smaller groups");
        }
        for (Index group = 0; group < m_groups && m_kept < size; ++group)
        {
            m_bases.emplace_back(GatherHops(problem, first + group * size));
        }
    }

    Index CountRows() const override
    {
        return m_groups * m_kept * m_kept;
    }

    Index CountCoefficients() const override
    {
        return CountRows();
    }

    std::unique_ptr<SurfaceModel> MakeModel() const override
    {
        return std::make_unique<ConnectedSurface>(m_kept);
    }

    Matrix ConvertIncident(size_t, const Matrix& hop) const override
    {
        return RepeatRows(Reduce(hop), m_kept);
    }

    Matrix ConvertOutgoing(size_t, const Matrix& hop) const override
    {
        const Matrix reduced = Reduce(hop);
        Matrix rows(CountRows(), hop.cols());
        for (Index n = 0; n < reduced.rows(); ++n)
        {
            rows.middleRows(n * m_kept, m_kept) = reduced.middleRows(n - n % m_kept, m_kept);
        }
        return rows;
    }

    double GetGrowthOfNorms() const override
    {
        return double(m_kept);
    }

    // Phi is a corner of U^T Theta U, whose conjugate is U^H (U^H conj(Theta))^T.
    Vector Import(const Vector& theta) const override
    {
        Vector coefficients = m_bases.empty() ? theta : Vector(CountRows());
        for (Index group = 0; group < Index(m_bases.size()); ++group)
        {
            Matrix matrix =
                Eigen::Map<const Matrix>(theta.data() + group * m_size * m_size, m_size, m_size)
                    .conjugate();
            m_bases[group].ToBasis(matrix);
            matrix.transposeInPlace();
            m_bases[group].ToBasis(matrix);
            Eigen::Map<Matrix>(&coefficients[group * m_kept * m_kept], m_kept, m_kept) =
                matrix.topLeftCorner(m_kept, m_kept).conjugate();
        }
        return coefficients;
    }

    Vector Export(const Vector& coefficients) const override
    {
        Vector theta = m_bases.empty() ? coefficients : Vector(m_groups * m_size * m_size);
        for (Index group = 0; group < Index(m_bases.size()); ++group)
        {
            Matrix matrix = Matrix::Identity(m_size, m_size);
            matrix.topLeftCorner(m_kept, m_kept) =
                Eigen::Map<const Matrix>(&coefficients[group * m_kept * m_kept], m_kept, m_kept)
                    .conjugate();
            m_bases[group].FromBasis(matrix);
            matrix.transposeInPlace();
            m_bases[group].FromBasis(matrix);
            Eigen::Map<Matrix>(&theta[group * m_size * m_size], m_size, m_size) =
                matrix.conjugate();
        }
        return theta;
    }

  private:
    /// The hops of the group whose first element is `first`, with a column for each antenna.
    Matrix GatherHops(const Problem& problem, Index first) const
    {
        Matrix columns(m_size, m_kept);
        Index done = 0;
        for (const Resource& resource : problem.resources)
        {
            const Index senders = resource.direct.cols();
            const Index receivers = resource.direct.rows();
            columns.middleCols(done, senders) = resource.toSurfaces.middleRows(first, m_size);
            columns.middleCols(done + senders, receivers) =
                resource.fromSurfaces.middleCols(first, m_size).transpose();
            done += senders + receivers;
        }
        return columns;
    }

    /// A hop in the groups' bases.
    Matrix Reduce(const Matrix& hop) const
    {
        Matrix reduced = m_bases.empty() ? hop : Matrix(m_groups * m_kept, hop.cols());
        for (Index group = 0; group < Index(m_bases.size()); ++group)
        {
            Matrix own = hop.middleRows(group * m_size, m_size);
            m_bases[group].ToBasis(own);
            reduced.middleRows(group * m_kept, m_kept) = own.topRows(m_kept);
        }
        return reduced;
    }

    Index m_groups;
    Index m_size;                      ///< g
    Index m_kept;                      ///< the smaller of g and m
    std::vector<AdaptedBasis> m_bases; ///< of each group; empty if all dimensions are kept
};

std::unique_ptr<DiagonalForm>
ConnectedSurface::MakeDiagonalForm(const Problem& problem, size_t surface) const
{
    return std::make_unique<ConnectedForm>(problem, surface, m_size);
}

std::unique_ptr<SurfaceModel>
MakeConnectedSurface(const Surface& surface, const SurfaceKind::Parameters& parameters)
{
    const double size = parameters.at("group_size");
    RequireParameter(size >= 1 && size == std::floor(size),
                     parameters,
                     "group_size",
                     "must be a whole number from 1");
    RequireParameter(std::fmod(double(surface.elements), size) == 0,
                     parameters,
                     "group_size",
                     "does not divide its " + std::to_string(surface.elements) + " elements");
    return size == 1 ? MakeIdealSurface() : std::make_unique<ConnectedSurface>(Index(size));
}

const bool g_connectedRegistered = RegisterSurfaceKind(
    {"connected",
     {{"group_size", 4}},
     MakeConnectedSurface,
     /*usesPhaseSet=*/false,
     {{2, {}, "connected", {{"group_size", 2}}}},
     {{"group_size", "Number of consecutive elements that a connected surface joins"}},
     {"scattering", /*isMatrix=*/true}});

} // namespace
} // namespace ns3::bmm
