// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_FLOW_HELPER_H
#define RIS_FLOW_HELPER_H

#include "ns3/data-rate.h"
#include "ns3/ipv4-address.h"
#include "ns3/net-device-container.h"
#include "ns3/nstime.h"
#include "ns3/ris-link.h"

#include <memory>
#include <ostream>

namespace ns3
{

/**
 * @ingroup ris-helper
 * The application-layer statistics of one UDP flow, from its start until the current time or the
 * end of its simulation.
 */
struct RisFlowResult
{
    uint64_t sent{0};     ///< packets
    uint64_t received{0}; ///< packets
    double goodput{0};    ///< Mbit/s of UDP payload
    double delay{0};      ///< mean one-way delay in ms; NaN if nothing arrived
};

/**
 * @ingroup ris-helper
 * Installs UDP flows over IPv4, and measures their goodput and delay. The results remain available
 * after Simulator::Destroy.
 */
class RisFlowHelper
{
  public:
    /**
     * Sets up IPv4 on the devices, and starts a downlink flow on each link that ends at one
     * of them.
     *
     * It installs the IP stack where it is missing, assigns addresses from the first free /16
     * subnet at or after 10.1.0.0, and fills the ARP caches. A node with several of the devices
     * also gets a host route to each of its peers.
     *
     * @param devices the RisNetDevices at both ends of the links
     * @param load the offered rate of each flow; 0 keeps the queues full (full-buffer traffic)
     */
    void Install(const NetDeviceContainer& devices, DataRate load = DataRate(0));

    /// The same with a flow on each link for each of `directions`. All flows of the first direction
    /// come first.
    void InstallFlows(const NetDeviceContainer& devices,
                      const std::vector<RisDirection>& directions,
                      DataRate load = DataRate(0));

    /// Adds a downlink flow on a link whose devices already have IPv4 addresses. A `load` of 0
    /// keeps the link's queue full. `start` is relative to the current time.
    void Add(Ptr<RisLink> link, DataRate load, Time start = Seconds(0));

    /// The same for a flow from the link's user to its base station.
    void AddUplink(Ptr<RisLink> link, DataRate load, Time start = Seconds(0));

    /// Adds a constant-rate flow over any kind of device. `address` is an address of `sink`, `load`
    /// must be above 0, and `start` is relative to the current time.
    void Add(Ptr<Node> source,
             Ptr<Node> sink,
             Ipv4Address address,
             DataRate load,
             Time start = Seconds(0));

    /// Returns one result per flow, in the order in which the flows were added.
    std::vector<RisFlowResult> GetResults() const;

    /// Writes the table of flows.csv: each flow's packet counts, goodput and delay.
    void WriteCsv(std::ostream& stream) const;

    /// Writes the table of flow-nodes.csv: the nodes at which each flow starts and ends.
    void WriteNodesCsv(std::ostream& stream) const;

    /// Prints a readable summary with one line per flow.
    void Print(std::ostream& stream) const;

  private:
    struct Flow;

    void Start(Ptr<Node> source,
               Ptr<Node> sink,
               Ipv4Address address,
               DataRate load,
               Time start,
               Ptr<RisLink> saturated);
    void StartOnLink(Ptr<RisLink> link, RisDirection direction, DataRate load, Time start);

    std::vector<std::shared_ptr<Flow>> m_flows;
};

} // namespace ns3

#endif // RIS_FLOW_HELPER_H
