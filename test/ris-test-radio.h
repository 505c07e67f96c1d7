// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_TEST_RADIO_H
#define RIS_TEST_RADIO_H

// A bare spectrum PHY for tests, phased arrays for it, and a channel with ns-3's 3GPP models.

#include "../model/channel/antenna/ris-phased-array.h"
#include "ris-test-scene.h"

#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/spectrum-phy.h"
#include "ns3/three-gpp-antenna-model.h"
#include "ns3/three-gpp-channel-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"
#include "ns3/uniform-planar-array.h"

namespace ns3
{

/// `count` bands of this width in Hz around a carrier.
inline Ptr<SpectrumModel>
RisTestBands(double carrier, int count, double width)
{
    Bands bands;
    for (int i = 0; i < count; ++i)
    {
        const double centre = carrier + width * (i - (count - 1) / 2.0);
        bands.push_back({centre - width / 2, centre, centre + width / 2});
    }
    return Create<SpectrumModel>(bands);
}

/// Sends a density of 1 in all its bands, and keeps what it hears. It needs no device.
class RisTestRadio : public SpectrumPhy
{
  public:
    RisTestRadio(Ptr<Node> node, Ptr<const SpectrumModel> bands, Ptr<Object> antenna = nullptr)
        : m_mobility(RisTestScene::Mobility(node)),
          m_bands(bands),
          m_antenna(antenna)
    {
    }

    Ptr<SpectrumSignalParameters> MakeSignal() const
    {
        const auto signal = Create<SpectrumSignalParameters>();
        signal->psd = Create<SpectrumValue>(m_bands);
        *signal->psd = 1;
        signal->duration = MicroSeconds(1);
        signal->txAntenna = DynamicCast<AntennaModel>(m_antenna);
        return signal;
    }

    /// Sends a signal, and runs the simulation until it has arrived.
    void Send(Ptr<SpectrumChannel> channel)
    {
        const auto signal = MakeSignal();
        signal->txPhy = this;
        channel->StartTx(signal);
        RisTestScene::Advance(MicroSeconds(10));
    }

    /// The gain in dB of the last signal in one band, by default the middle one; NaN for none.
    double GetGainDb(std::optional<size_t> band = {}) const
    {
        return m_last ? RisTestScene::Db((*m_last)[band.value_or(m_last->GetValuesN() / 2)]) : NAN;
    }

    Ptr<PhasedArrayModel> GetArray() const
    {
        return DynamicCast<PhasedArrayModel>(m_antenna);
    }

    Ptr<Node> GetNode() const
    {
        return m_mobility->GetObject<Node>();
    }

    void SetDevice(Ptr<NetDevice>) override
    {
    }

    void SetMobility(Ptr<MobilityModel>) override
    {
    }

    void SetChannel(Ptr<SpectrumChannel>) override
    {
    }

    Ptr<NetDevice> GetDevice() const override
    {
        return nullptr;
    }

    Ptr<MobilityModel> GetMobility() const override
    {
        return m_mobility;
    }

    Ptr<const SpectrumModel> GetRxSpectrumModel() const override
    {
        return m_bands;
    }

    Ptr<Object> GetAntenna() const override
    {
        return m_antenna;
    }

    void StartRx(Ptr<SpectrumSignalParameters> signal) override
    {
        m_last = signal->psd;
        if (onSignal)
        {
            onSignal(signal);
        }
    }

    std::function<void(Ptr<SpectrumSignalParameters>)> onSignal;

  private:
    Ptr<MobilityModel> m_mobility;
    Ptr<const SpectrumModel> m_bands;
    Ptr<Object> m_antenna;
    Ptr<SpectrumValue> m_last;
};

/// Points an array's beam along a direction, with a norm of 1 at each port. Set `receives` for the
/// end whose beam ns-3.47 and later conjugate.
inline void
RisPointBeam(PhasedArrayModel& array, const Vector& way, bool receives = false)
{
    const double sign = receives && RIS_CONJUGATES_ONE_BEAM ? 1 : -1;
    const Eigen::Index count = RisCountElements(array);
    PhasedArrayModel::ComplexVector beam(count);
    for (Eigen::Index n = 0; n < count; ++n)
    {
        const double turns =
            RisToEigen(array.GetElementLocation(n)).dot(RisToEigen(way).normalized());
        beam[n] = std::polar(1 / std::sqrt(RisGetPorts(array)[0].size()), sign * 2 * M_PI * turns);
    }
    array.SetBeamformingVector(beam);
}

/// A planar array whose beam is along +x. The angles are in radians.
inline Ptr<UniformPlanarArray>
RisTestArray(uint32_t rows, uint32_t columns, double bearing = 0, double tilt = 0, double slant = 0)
{
    const auto array = CreateObject<UniformPlanarArray>();
    array->SetAttribute("NumRows", UintegerValue(rows));
    array->SetAttribute("NumColumns", UintegerValue(columns));
    array->SetAttribute("BearingAngle", DoubleValue(bearing));
    array->SetAttribute("DowntiltAngle", DoubleValue(tilt));
    array->SetAttribute("PolSlantAngle", DoubleValue(slant));
    RisPointBeam(*array, {1, 0, 0});
    return array;
}

/// A channel with the urban macro models of TR 38.901, as a stock script sets them up.
struct RisTestThreeGpp
{
    /// @param condition null for the scenario's own, random one
    explicit RisTestThreeGpp(double carrier, Ptr<ChannelConditionModel> condition = nullptr)
    {
        condition =
            condition
                ? condition
                : Ptr<ChannelConditionModel>(CreateObject<ThreeGppUmaChannelConditionModel>());
        pathLoss->SetFrequency(carrier);
        pathLoss->SetChannelConditionModel(condition);
        matrices->SetFrequency(carrier);
        matrices->SetScenario("UMa");
        matrices->SetChannelConditionModel(condition);
        fading->SetChannelModel(matrices);
        channel->AddPropagationLossModel(pathLoss);
        channel->AddPhasedArraySpectrumPropagationLossModel(fading);
    }

    Ptr<ThreeGppPropagationLossModel> pathLoss{CreateObject<ThreeGppUmaPropagationLossModel>()};
    Ptr<ThreeGppChannelModel> matrices{CreateObject<ThreeGppChannelModel>()};
    Ptr<ThreeGppSpectrumPropagationLossModel> fading{
        CreateObject<ThreeGppSpectrumPropagationLossModel>()};
    Ptr<SpectrumChannel> channel{CreateObject<MultiModelSpectrumChannel>()};
};

} // namespace ns3

#endif // RIS_TEST_RADIO_H
