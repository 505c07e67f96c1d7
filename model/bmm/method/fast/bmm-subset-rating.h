// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SUBSET_RATING_H
#define BMM_SUBSET_RATING_H

#include "bmm-dual-uplink.h"

namespace ns3::bmm
{

/**
 * Rates subsets of a downlink's users under a fixed channel, by the weighted sum in the dual uplink
 * with powers in proportion to the weights. One factorization rates every user that could join.
 */
class SubsetRating
{
  public:
    /// A subset, but for the link `leaving` and with the link `entering`. Either may be NONE.
    struct Move
    {
        double value;
        Index leaving;
        Index entering;

        Subset Apply(Subset subset) const;
    };

    static constexpr Index NONE = -1;

    /// @param sinrs whether the links' values are SINRs, and not rates
    explicit SubsetRating(bool sinrs);

    /// Sets the channel, which has a row for each link, and the links' positive weights.
    void SetChannel(const Matrix& channel, const Eigen::VectorXd& weights);

    /// The subset's value. Writes each of its links' values to LinkValues().
    double Rate(const Subset& subset);

    const Eigen::VectorXd& LinkValues() const
    {
        return m_values;
    }

    /// Adds the best link again and again, while that gains and an antenna is left for it.
    Subset SelectGreedily();

    /// Every way to add, to drop or to exchange one link, the best first.
    std::vector<Move> RankMoves(const Subset& subset);

  private:
    /// Factors the subset's matrix for a power of `scale` times each link's weight.
    void Factor(const Subset& subset, double scale);
    /// Lists the moves that add a link to `base`, which is the subset without `leaving`.
    void ListAdditions(const Subset& base, Index leaving, std::vector<Move>& moves);
    double SumWeights(const Subset& subset) const;
    /// The value of a link with this mean squared error.
    double ValueOf(double error) const;

    bool m_sinrs;
    Index m_antennas{0};
    Eigen::VectorXd m_weights;
    Matrix m_gram; ///< of the rows, each times the root of its weight
    Eigen::VectorXd m_values;
    Eigen::VectorXd m_errors; ///< of the links of the last Factor(), in their order
    // Scratch space, of which a subset uses a corner:
    Matrix m_square;
    Matrix m_factor;
    Matrix m_cross;
    Matrix m_white;
};

} // namespace ns3::bmm

#endif // BMM_SUBSET_RATING_H
