// SPDX-License-Identifier: GPL-2.0-only

#include "ris-spectrum-propagation-loss-model.h"

#include "ris-precoded-signal.h"

#include "ns3/double.h"
#include "ns3/pointer.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(RisSpectrumPropagationLossModel);

TypeId
RisSpectrumPropagationLossModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisSpectrumPropagationLossModel")
            .SetParent<SpectrumPropagationLossModel>()
            .SetGroupName("Ris")
            .AddConstructor<RisSpectrumPropagationLossModel>()
            .AddAttribute("Scene",
                          "The scene; null for the simulation's only one.",
                          PointerValue(),
                          MakePointerAccessor(&RisSpectrumPropagationLossModel::m_scene),
                          MakePointerChecker<RisScene>())
            .AddAttribute("Resolution",
                          "The channel is taken at multiples of this from the carrier, in Hz. "
                          "Keep it well below the inverse of the spread of the paths' delays.",
                          DoubleValue(250e3),
                          MakeDoubleAccessor(&RisSpectrumPropagationLossModel::m_resolution),
                          MakeDoubleChecker<double>(1));
    return tid;
}

void
RisSpectrumPropagationLossModel::Attenuate(SpectrumValue& psd,
                                           Ptr<RisArray> from,
                                           Ptr<RisArray> to) const
{
    Gains& gains = m_gains[{from->GetId(), to->GetId(), psd.GetSpectrumModelUid(), m_resolution}];
    if (const uint64_t revision = m_scene->GetRevision(from, to); revision != gains.revision)
    {
        gains = {revision, std::vector<double>(psd.GetValuesN(), -1)};
    }
    const double carrier = m_scene->GetFrequency();
    auto band = psd.ConstBandsBegin();
    auto gain = gains.values.begin();
    for (auto value = psd.ValuesBegin(); value != psd.ValuesEnd(); ++value, ++band, ++gain)
    {
        if (*value == 0)
        {
            continue;
        }
        if (*gain < 0)
        {
            const double frequency =
                carrier + m_resolution * std::round((band->fc - carrier) / m_resolution);
            const Eigen::MatrixXcd channel = m_scene->GetChannel(from, to, frequency);
            *gain = channel.squaredNorm() / channel.size();
        }
        *value *= *gain;
    }
}

Ptr<SpectrumValue>
RisSpectrumPropagationLossModel::DoCalcRxPowerSpectralDensity(
    Ptr<const SpectrumSignalParameters> params,
    Ptr<const MobilityModel> a,
    Ptr<const MobilityModel> b) const
{
    if (!m_scene)
    {
        m_scene = RisScene::GetOnly();
    }
    const auto from = m_scene->GetAntennas(a);
    const auto to = m_scene->GetAntennas(b);
    auto psd = params->psd->Copy();
    const auto* signal = dynamic_cast<const RisPrecodedSignal*>(PeekPointer(params));
    if (!signal)
    {
        Attenuate(*psd, from, to);
        return psd;
    }
    // Each of the receiver's bands gets the mean gain, by power, of the precoded bands within it.
    std::vector<double> sent(psd->GetValuesN());
    std::vector<double> heard(psd->GetValuesN());
    for (const auto& band : *signal->bands)
    {
        const Eigen::MatrixXcd channel = m_scene->GetChannel(from, to, band.frequency);
        const double sentPower = band.precoder.squaredNorm();
        const double heardPower = channel.lazyProduct(band.precoder).squaredNorm() / channel.rows();
        size_t i = 0;
        for (auto bin = psd->ConstBandsBegin(); bin != psd->ConstBandsEnd(); ++bin, ++i)
        {
            const double share = band.Overlap(bin->fl, bin->fh) / (band.high - band.low);
            sent[i] += share * sentPower;
            heard[i] += share * heardPower;
        }
    }
    size_t i = 0;
    for (auto value = psd->ValuesBegin(); value != psd->ValuesEnd(); ++value, ++i)
    {
        *value *= sent[i] > 0 ? heard[i] / sent[i] : 0;
    }
    return psd;
}

int64_t
RisSpectrumPropagationLossModel::DoAssignStreams(int64_t)
{
    return 0;
}

void
RisSpectrumPropagationLossModel::DoDispose()
{
    m_scene = nullptr;
    SpectrumPropagationLossModel::DoDispose();
}

} // namespace ns3
