// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PHY_H
#define RIS_PHY_H

#include "ris-block-report.h"

#include "ns3/ris-scene.h"
#include "ns3/spectrum-phy.h"
#include "ns3/traced-callback.h"

#include <list>

namespace ns3
{

class RisArrival;
struct RisSignal;
struct RisTransmission;

/**
 * @ingroup ris-device
 * The multi-antenna PHY of a RisNetDevice. It computes the SINR of each transport block at an MMSE
 * receiver with successive interference cancellation, and then draws whether the block is decoded
 * from the link model's error probability.
 *
 * The SINR follows from the scene's true channel, not from the CSI that the precoder was designed
 * with, and from all signals that overlap the block. Interference from the network's other PHYs is
 * modelled with their precoders and channel matrices, and any other signal as white noise.
 */
class RisPhy : public SpectrumPhy
{
  public:
    static TypeId GetTypeId();
    RisPhy();
    ~RisPhy() override;

    /// The antenna array of the PHY's node, or null until the PHY has been added to a network.
    Ptr<RisArray> GetAntennas() const;

    /// The total transmit power over the whole band, in watts. The attribute TxPower is in dBm.
    double GetTxPower() const;

    /// The joules that its antennas have sent so far, in data and in the pilots of soundings.
    double GetRadiatedEnergy() const;

    /// The noise power spectral density at each antenna, in W/Hz, including the noise figure.
    double GetNoiseDensity() const;

    /**
     * Sets general power constraints of the form `tr(form W W^H) <= limit`, as in the paper. The
     * precoders that are designed for this transmitter satisfy them in addition to TxPower.
     */
    void SetPowerConstraints(std::vector<bmm::PowerConstraint> constraints);
    const std::vector<bmm::PowerConstraint>& GetPowerConstraints() const;

    /// Assigns the random stream that decides block errors, and returns 1, the number assigned.
    int64_t AssignStreams(int64_t stream);

    void SetDevice(Ptr<NetDevice> device) override;
    Ptr<NetDevice> GetDevice() const override;
    /// Has no effect, because the PHY always uses the mobility model of its node.
    void SetMobility(Ptr<MobilityModel> mobility) override;
    Ptr<MobilityModel> GetMobility() const override;
    void SetChannel(Ptr<SpectrumChannel> channel) override;
    Ptr<const SpectrumModel> GetRxSpectrumModel() const override;
    Ptr<Object> GetAntenna() const override;
    void StartRx(Ptr<SpectrumSignalParameters> params) override;

    /// The signature of the RxBlock trace source.
    using BlockCallback = void (*)(const RisBlockReport& report);

  private:
    friend class RisMedium;
    friend class RisNetwork;
    friend class RisPilotSounder;

    /// A signal that is not from the PHY's own network.
    struct ForeignSignal
    {
        Time start;
        Time end;
        Ptr<const SpectrumValue> psd;
    };

    /// Uses this random stream for block errors, unless the script has assigned one.
    void UseDefaultStream(int64_t stream);
    /// For each band of the signal, the channel times the precoder.
    std::vector<Eigen::MatrixXcd> GetEffectiveChannels(const RisSignal& signal) const;
    /// The watts of noise and of foreign signals on some resource blocks, as a mean over the
    /// `duration` that has just ended.
    double GetWhiteNoise(uint32_t firstBlock, uint32_t blocks, Time duration) const;
    /// Decodes and acknowledges the PHY's transport blocks, which have lasted until now.
    void Decode(const RisTransmission& transmission, const RisArrival& arrival, Time duration);
    void DoDispose() override;

    double m_txPowerDbm{0};
    double m_noiseDensityDbmPerHz{0};
    double m_radiatedJoules{0};
    std::vector<bmm::PowerConstraint> m_constraints;
    Ptr<NetDevice> m_device;
    Ptr<RisScene> m_scene;
    Ptr<const SpectrumModel> m_spectrumModel;
    Ptr<UniformRandomVariable> m_errors;
    /// Those that may still overlap a transport block.
    std::list<ForeignSignal> m_foreignSignals;
    TracedCallback<const RisBlockReport&> m_blockTrace;
};

} // namespace ns3

#endif // RIS_PHY_H
