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

struct RisSignal;

/**
 * The multi-antenna PHY. It finds each block's SINR from the scene's true channel and the signals
 * that are on the air with it: other RisPhys' by their precoders, and all others as white noise.
 */
class RisPhy : public SpectrumPhy
{
  public:
    static TypeId GetTypeId();
    RisPhy();
    ~RisPhy() override;

    /// Its node's antennas.
    Ptr<RisArray> GetAntennas() const;

    /// Watts, over the whole band.
    double GetTxPower() const;

    /// Watts per hertz at each antenna.
    double GetNoiseDensity() const;

    /// The paper's general constraints, which designs for this transmitter obey beside TxPower.
    void SetPowerConstraints(std::vector<bmm::PowerConstraint> constraints);
    const std::vector<bmm::PowerConstraint>& GetPowerConstraints() const;

    int64_t AssignStreams(int64_t stream);

    void SetDevice(Ptr<NetDevice> device) override;
    Ptr<NetDevice> GetDevice() const override;
    /// Has no effect: the PHY is where its node is.
    void SetMobility(Ptr<MobilityModel> mobility) override;
    Ptr<MobilityModel> GetMobility() const override;
    void SetChannel(Ptr<SpectrumChannel> channel) override;
    Ptr<const SpectrumModel> GetRxSpectrumModel() const override;
    Ptr<Object> GetAntenna() const override;
    void StartRx(Ptr<SpectrumSignalParameters> params) override;

    using BlockCallback = void (*)(const RisBlockReport& report);

  private:
    friend class RisNetwork;
    struct Arrival;

    /// Takes this stream, unless the script has assigned one.
    void UseDefaultStream(int64_t stream);
    /// For each band of the signal, the channel times the precoder.
    std::vector<Eigen::MatrixXcd> Hear(const RisSignal& signal) const;
    /// The share of `wanted` that another arrival disturbs.
    static double GetOverlap(const Arrival& wanted, const Arrival& other);
    /// The noise, and everything but the wanted columns, in one band while `wanted` lasts.
    Eigen::MatrixXcd GetCovariance(const Arrival& wanted,
                                   size_t band,
                                   const Eigen::MatrixXcd& unwanted) const;
    void EndRx(std::shared_ptr<const Arrival> arrival);
    void DoDispose() override;

    double m_txPowerDbm{0};
    double m_noiseDensityDbm{0};
    std::vector<bmm::PowerConstraint> m_constraints;
    Ptr<NetDevice> m_device;
    Ptr<RisScene> m_scene;
    Ptr<const SpectrumModel> m_spectrumModel;
    Ptr<UniformRandomVariable> m_errors;
    std::list<std::shared_ptr<const Arrival>>
        m_arrivals; ///< signals that may still overlap a wanted one
    TracedCallback<const RisBlockReport&> m_blockTrace;
};

} // namespace ns3

#endif // RIS_PHY_H
