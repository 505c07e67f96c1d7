// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CELL_CHANNEL_H
#define RIS_CELL_CHANNEL_H

#include "ns3/multi-model-spectrum-channel.h"

namespace ns3
{

class RisNetDevice;

/**
 * A view of the shared spectrum channel that lists only the devices of one cell. ns-3's global
 * routing treats all devices on a Channel as neighbours in one subnet, so each cell must show the
 * IP stack a channel of its own. Signals and settings are forwarded to the shared channel, and its
 * traces are repeated here.
 */
class RisCellChannel : public MultiModelSpectrumChannel
{
  public:
    /// How many of the shared channel's traces a view is connected to.
    static constexpr size_t RELAYED_TRACES = 3;

    static TypeId GetTypeId();
    RisCellChannel();
    ~RisCellChannel() override;

    void Attach(Ptr<RisNetDevice> transmitter, Ptr<SpectrumChannel> shared);

    /// Passes the loss models, delay model and MaxLossDb set on this view on to the shared channel.
    void PassOnSettings();

    size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(size_t index) const override;
    void StartTx(Ptr<SpectrumSignalParameters> params) override;
    void AddRx(Ptr<SpectrumPhy> phy) override;
    void RemoveRx(Ptr<SpectrumPhy> phy) override;

  private:
    /// Makes the shared channel's trace source `name` also fire `trace`.
    template <class... Arguments>
    void Relay(const std::string& name, TracedCallback<Arguments...>& trace);
    void DoDispose() override;

    Ptr<RisNetDevice> m_transmitter;
    Ptr<SpectrumChannel> m_shared;
    double m_passedMaxLossDb{0};
};

} // namespace ns3

#endif // RIS_CELL_CHANNEL_H
