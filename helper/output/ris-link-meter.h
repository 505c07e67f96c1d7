// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_LINK_METER_H
#define RIS_LINK_METER_H

#include "ns3/ris-scenario.h"

namespace ns3
{

/// Collects each link's SINR, block errors and predicted rate from the trace sources. It must exist
/// until the simulation has ended.
class RisLinkMeter
{
  public:
    RisLinkMeter(Ptr<RisNetwork> network, Ptr<RisController> controller);

    /// Returns one result per flow. `flows` must have one per link, in the links' order, for each
    /// of `directions`.
    std::vector<RisLinkResult> GetResults(const RisFlowHelper& flows,
                                          const std::vector<RisDirection>& directions) const;

  private:
    struct Sums
    {
        double blocks{0};
        double lost{0};
        double sinrDb{0};
        double rate{0};
    };

    void OnBlock(const RisBlockReport& block);
    void OnDesign(const RisDesignReport& design);

    std::vector<std::array<Sums, 2>> m_links; ///< by link and direction
    std::map<uint32_t, double> m_designs;     ///< how many each cell has had
    std::vector<uint32_t> m_cells;            ///< of each link
    bool m_hasUplinkGrants{false};
    std::vector<double> m_shares; ///< each subband's fraction of the bandwidth
};

/// Prints a table with one row per link and one group of columns per run. Each run is a pair of its
/// title and its results.
void RisPrintLinks(std::ostream& stream,
                   const std::vector<std::pair<std::string, std::vector<RisLinkResult>>>& runs);

} // namespace ns3

#endif // RIS_LINK_METER_H
