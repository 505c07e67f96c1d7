// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_ENDS_H
#define RIS_STOCK_ENDS_H

#include "../../channel/ris-stacked-hops.h"

#include "ns3/ris-stock-link.h"

namespace ns3
{

/**
 * The arrays of a stock link as a design sees them. A phased array appears with one port: as that
 * port's elements if its beam is designed, and as one input behind its own beam otherwise. All
 * ports share a beam, so the others differ only by their place and polarization.
 */
class RisStockEnds
{
  public:
    /// With `designBeams` false, the beams are held even if the link could take new ones.
    RisStockEnds(RisScene& scene, const RisStockLink& link, bool designBeams);

    /// Whether the design chooses a weight for each input of both ends.
    bool DesignsBeams() const
    {
        return m_designsBeams;
    }

    /// Whether an end has several antennas and no beam, so that its power is the mean over them.
    bool AveragesAntennas() const;

    /// Returns a function that gives the link's devices the beams for this precoder and receive
    /// filter. The received signal is filter^H H precoder.
    std::function<void()> PrepareBeams(const Eigen::VectorXcd& precoder,
                                       const Eigen::VectorXcd& filter) const;

    RisWeightedArray from;
    RisWeightedArray to;

  private:
    struct Side
    {
        Ptr<const PhasedArrayModel> array; ///< null for other antennas
        bool conjugated{false};
    };

    /// The ways to see one end: one for each polarization.
    std::vector<RisWeightedArray> ListPorts(const Ptr<RisArray>& array,
                                            const RisStockLink::End& end,
                                            const Side& side) const;

    std::array<Side, 2> m_sides; ///< the transmitter's, the receiver's
    std::function<void(const RisStockLink::Beam&, const RisStockLink::Beam&)> m_setBeams;
    bool m_designsBeams{false};
};

} // namespace ns3

#endif // RIS_STOCK_ENDS_H
