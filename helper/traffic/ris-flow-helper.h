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

/// One flow from its start until now or the end of its simulation, as its applications saw it.
struct RisFlowResult
{
    uint64_t sent{0};     ///< packets
    uint64_t received{0}; ///< packets
    double goodput{0};    ///< Mbit/s of UDP payload
    double delay{0};      ///< the mean in ms; NaN if nothing arrived
};

/// Installs UDP flows over IPv4 and measures them.
class RisFlowHelper
{
  public:
    /**
     * Installs the IP stack where it is missing, gives the RisNetDevices addresses in the first
     * free /16 from 10.1.0.0, fills their ARP caches, and starts a flow on each link that ends at
     * one of them. A node with several of the devices gets a route to each of its peers.
     * @param load each flow's rate; 0 keeps the queues full
     */
    void Install(const NetDeviceContainer& devices, DataRate load = DataRate(0));

    /// A flow over a link whose devices have IPv4 addresses. A `load` of 0 keeps its queue full.
    void Add(Ptr<RisLink> link, DataRate load, Time start = Seconds(0));

    /// A flow of constant rate to the node that has this address, over any devices.
    void Add(Ptr<Node> source,
             Ptr<Node> sink,
             Ipv4Address address,
             DataRate load,
             Time start = Seconds(0));

    /// In the order in which the flows were added.
    std::vector<RisFlowResult> GetResults() const;

    /// The content of flows.csv.
    void WriteCsv(std::ostream& stream) const;

    /// The content of flow-nodes.csv: the nodes at which each flow starts and ends.
    void WriteNodesCsv(std::ostream& stream) const;

    /// A line per flow, for people.
    void Print(std::ostream& stream) const;

  private:
    struct Flow;

    void Start(Ptr<Node> source,
               Ptr<Node> sink,
               Ipv4Address address,
               DataRate load,
               Time start,
               Ptr<RisLink> saturated);

    std::vector<std::shared_ptr<Flow>> m_flows;
};

} // namespace ns3

#endif // RIS_FLOW_HELPER_H
