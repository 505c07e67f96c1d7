// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_TRAFFIC_SOURCE_H
#define RIS_TRAFFIC_SOURCE_H

#include "ns3/application.h"
#include "ns3/data-rate.h"
#include "ns3/ris-link.h"
#include "ns3/socket.h"

namespace ns3
{

/// Sends time-stamped UDP packets: at a constant rate, or so that a link's queue stays full.
class RisTrafficSource : public Application
{
  public:
    static TypeId GetTypeId();

    /**
     * Configures the source before it starts.
     * @param destination the socket address to send to
     * @param rate the constant rate of UDP payload, which is used only if `link` is null
     * @param link if not null, the source keeps the queue full in which its node sends on this link
     */
    void Setup(const Address& destination, DataRate rate, Ptr<RisLink> link);

    uint64_t GetSent() const;

  private:
    void StartApplication() override;
    void StopApplication() override;
    void DoDispose() override;
    void Send();

    uint32_t m_packetSize{0};
    Address m_destination;
    DataRate m_rate;
    Ptr<RisLink> m_link;
    Ptr<Socket> m_socket;
    EventId m_event;
    uint64_t m_sent{0};
};

} // namespace ns3

#endif // RIS_TRAFFIC_SOURCE_H
