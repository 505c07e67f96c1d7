// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_LOG_DET_INITIALIZER_H
#define BMM_LOG_DET_INITIALIZER_H

#include "../../numeric/bmm-lbfgs.h"
#include "../bmm-zero-forcing.h"
#include "bmm-surface-variables.h"

namespace ns3::bmm
{

/**
 * The function that gives `fast` its first phases, before there are precoders. It is the sum over
 * the transmitters of log det(I + H^H Q H), where H leads to the transmitter's own receivers and
 * the diagonal Q splits its power among them. That is the sum capacity for this split, so it
 * favours channels that are strong and nearly orthogonal. For the links of an uplink it is
 * log det(I + H Q H^H) at their shared array. Only the surfaces' variables count.
 */
class LogDetInitializer : public SmoothFunction
{
  public:
    LogDetInitializer(State& state, SurfaceVariables& surfaces);

    /// Splits each transmitter's power in proportion to its links' `shares`.
    void SetShares(const Eigen::VectorXd& shares);

    double Value(Eigen::VectorXd& x) override;
    void Gradient(Eigen::VectorXd& gradient) override;
    void Precondition(Eigen::VectorXd& vector) override;

  private:
    /// A link's own channel, and where it lies in H.
    struct Piece
    {
        const NormalizedLink* link;
        Range antennas; ///< of its transmitter
        Range rows;
        Range columns;
        double amplitude{0}; ///< the square root of its entries of Q
    };

    /// The links of one array.
    struct Part
    {
        size_t resource;
        bool receives; ///< whether they share its receive antennas, and lie side by side in H
        std::vector<Piece> pieces{};
        double weight{0};
        Matrix scaled{};
        RegularizedInverse inverse{};
    };

    State& m_state;
    SurfaceVariables& m_surfaces;
    std::vector<Part> m_parts;
    std::vector<Matrix> m_byChannels;
    Vector m_byTheta;
};

} // namespace ns3::bmm

#endif // BMM_LOG_DET_INITIALIZER_H
