// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PILOT_CODE_H
#define RIS_PILOT_CODE_H

#include "ns3/bmm-problem.h"

namespace ns3
{

/**
 * Orthogonal patterns that reveal the direct path and each group, with equal precision. In the
 * pattern t, the group g has the coefficient centre_g + radius_g S(1 + g, t). The rows of S are
 * orthogonal and of modulus 1, and its first row, for the direct path, is all ones.
 *
 * Ideal elements take a DFT, with one pattern for each group and one more (Jensen and de Carvalho,
 * 2020). Other elements switch between their two most distant states, by the next larger Hadamard
 * matrix of Paley's construction.
 *
 * The channel's "coefficients" are those of RisChannelEstimate. Its "components" are what the rows
 * of S multiply, and for ideal elements the two are the same.
 */
class RisPilotCode
{
  public:
    explicit RisPilotCode(const std::vector<bmm::Surface>& surfaces);

    /// The number of patterns that these surfaces would need if they had this many groups in all.
    static bmm::Index CountPatterns(const std::vector<bmm::Surface>& surfaces, bmm::Index groups);

    /// Whether a new code for these surfaces would be this one.
    bool Suits(const std::vector<bmm::Surface>& surfaces) const;

    bmm::Index Count() const
    {
        return m_count;
    }

    bmm::Vector GetPattern(bmm::Index index) const;

    bmm::Matrix ToComponents(bmm::Matrix coefficients) const;
    bmm::Matrix ToCoefficients(bmm::Matrix components) const;
    /// The factors by which the components add up to the channel under any pattern.
    bmm::Vector GetFactors(const bmm::Vector& pattern) const;

    /// The channel under each pattern.
    bmm::Matrix Encode(const bmm::Matrix& components) const;
    /// The least-squares estimate of the components from the channel under each pattern.
    bmm::Matrix Decode(const bmm::Matrix& received) const;

  private:
    bmm::Complex GetEntry(bmm::Index row, bmm::Index column) const;
    void PrepareConvolution();
    /// Multiplies by the part of S that is a Toeplitz matrix between two diagonal ones, or by the
    /// adjoint of that, in the time of an FFT.
    bmm::Matrix Convolve(const bmm::Matrix& rows, bool adjoint) const;

    std::vector<bmm::Surface> m_surfaces;
    bmm::Vector m_centres;
    bmm::Vector m_radii;
    bmm::Index m_count;
    bool m_fourier;
    /// The roots of unity of the DFT, or the quadratic character modulo m_count - 1.
    bmm::Vector m_table;
    bmm::Matrix m_dense;    ///< S, if it is small
    bmm::Vector m_diagonal; ///< on either side of the Toeplitz matrix
    bmm::Vector m_spectrum; ///< of the Toeplitz matrix's kernel
};

} // namespace ns3

#endif // RIS_PILOT_CODE_H
