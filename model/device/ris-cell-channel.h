// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CELL_CHANNEL_H
#define RIS_CELL_CHANNEL_H

#include "ns3/multi-model-spectrum-channel.h"

namespace ns3
{

class RisNetDevice;

/**
 * The shared channel as the devices of one cell show it to the IP stack. Global routing takes all
 * devices of a Channel for neighbours on one subnet, so this one lists only the cell's own.
 * Signals, traces and settings pass to and from the shared channel.
 */
class RisCellChannel : public MultiModelSpectrumChannel
{
  public:
    static TypeId GetTypeId();
    RisCellChannel();
    ~RisCellChannel() override;

    void Attach(Ptr<RisNetDevice> transmitter, Ptr<SpectrumChannel> shared);

    /// Hands the shared channel the models that a script has given to this one.
    void PassOnSettings();

    size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(size_t index) const override;
    void StartTx(Ptr<SpectrumSignalParameters> params) override;
    void AddRx(Ptr<SpectrumPhy> phy) override;
    void RemoveRx(Ptr<SpectrumPhy> phy) override;

  private:
    /// Lets one of the shared channel's traces fire this one's.
    template <class... Arguments>
    void Relay(const std::string& name, TracedCallback<Arguments...>& trace);
    void DoDispose() override;

    Ptr<RisNetDevice> m_transmitter;
    Ptr<SpectrumChannel> m_shared;
    double m_passedMaxLossDb{0};
};

} // namespace ns3

#endif // RIS_CELL_CHANNEL_H
