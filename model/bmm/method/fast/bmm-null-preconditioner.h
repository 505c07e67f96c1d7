// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_NULL_PRECONDITIONER_H
#define BMM_NULL_PRECONDITIONER_H

#include "../../system/bmm-state.h"
#include "bmm-surface-variables.h"

namespace ns3::bmm
{

/**
 * The inverse curvature in the phases where they, and not the beams alone, keep streams apart.
 *
 * Let z_ij be what the receive filter of stream i hears of another link's stream j. The minorizer
 * loses |z_ij|^2, so at a high SNR a few directions of the phases are far stiffer than the rest.
 * With J for the derivative of z, and the diagonal D for each element's own curvature, the
 * Gauss-Newton matrix is D + 2 J^T C^-1 J. C is the identity plus what the beams and the filters
 * can make up for. Woodbury's identity inverts that matrix in the size of z.
 */
class NullPreconditioner
{
  public:
    /// Whether the problem has one resource with several transmitters, and an angle per element.
    static bool Suits(const NormalizedProblem& problem, const SurfaceVariables& surfaces);

    /**
     * Renews the matrix for the state's design, or finds that it is not worth its cost.
     * @param state is up to date
     * @param surfaces have the derivatives and D
     * @param weights the objective's derivative by each link's value
     * @param noise the multiple of the noise that the state's channel is for
     */
    void Update(State& state,
                const SurfaceVariables& surfaces,
                const Eigen::VectorXd& weights,
                double noise);

    /// The number of real numbers in z; 0 if there is no matrix.
    Index Size() const
    {
        return 2 * static_cast<Index>(m_pairs.size());
    }

    /// Multiplies the surfaces' part of `vector` by the matrix's inverse.
    void Apply(Eigen::VectorXd& vector);

  private:
    /// The stream `heard` in the filter of the stream `hearing`.
    struct Pair
    {
        Index hearing;
        Index heard;
        Index hearingLink;
        Index heardLink;
    };

    /// Lists the pairs whose z_ij is stiff.
    void FindPairs(const NormalizedResource& resource);
    /// Writes C / 2 to m_factor.
    void WriteRelief(const State& state, const Eigen::VectorXd& weights);

    std::vector<Pair> m_pairs;
    Eigen::VectorXd m_roots;    ///< of the inverse of D
    Matrix m_toFilters;         ///< from each element to each stream's filter, conjugated
    Matrix m_fromBeams;         ///< from each stream to each element's variable, times m_roots
    Eigen::MatrixXd m_jacobian; ///< D^-1/2 J^T
    Eigen::MatrixXd m_factor;   ///< the upper Cholesky factor, with the inverse of its diagonal
    Eigen::VectorXd m_solution;
    std::vector<Matrix> m_byFilter; ///< for each link, the streams x streams block of C
    std::vector<Matrix> m_byBeam;
    Matrix m_filtered;
    Matrix m_square;
    Matrix m_root;
    Matrix m_white;
    Matrix m_columns;
};

} // namespace ns3::bmm

#endif // BMM_NULL_PRECONDITIONER_H
