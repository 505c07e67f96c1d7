// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_LINK_METER_H
#define RIS_LINK_METER_H

#include "ns3/ris-scenario.h"

namespace ns3
{

/// Sums up the blocks and designs of each link. It has to live until the simulation has run.
class RisLinkMeter
{
  public:
    RisLinkMeter(Ptr<RisNetwork> network, Ptr<RisController> controller);

    /// @param flows one per link, in the links' order
    std::vector<RisLinkResult> GetResults(const RisFlowHelper& flows) const;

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

    std::vector<Sums> m_links;
    std::vector<double> m_shares; ///< of the band, by subband
    double m_designs{0};
};

/// A table with a row per link, and a group of columns for each titled run.
void RisPrintLinks(std::ostream& stream,
                   const std::vector<std::pair<std::string, std::vector<RisLinkResult>>>& runs);

} // namespace ns3

#endif // RIS_LINK_METER_H
