// SPDX-License-Identifier: GPL-2.0-only

#include "ris-reception.h"

#include "../ris-stock-device.h"

#include "ns3/spectrum-phy.h"

namespace ns3
{

double
RisGetCentre(const SpectrumValue& psd)
{
    return (psd.ConstBandsBegin()->fl + (psd.ConstBandsEnd() - 1)->fh) / 2;
}

double
RisGetDirectFactor(RisScene& scene,
                   const SpectrumSignalParameters& signal,
                   const Ptr<RisArray>& from,
                   const Ptr<RisArray>& to,
                   bool onAir)
{
    // A spectrum channel calls its PropagationLossModel with a transmit power of 0 dBm.
    RisSceneState::Signal query{0, {}, onAir};
    const auto adapter = RisDeviceAdapter::Find(signal.txPhy ? signal.txPhy->GetDevice() : nullptr);
    if (adapter && adapter->SetsPathLossFrequency())
    {
        query.lossFrequency = RisGetCentre(*signal.psd);
    }
    return RisSceneState::Of(scene).GetDirectFactor(from, to, query);
}

RisReception::RisReception(RisScene& scene,
                           RisBandGains& cache,
                           double resolution,
                           const SpectrumSignalParameters& signal,
                           Ptr<RisArray> from,
                           Ptr<RisArray> to,
                           bool onAir)
    : m_scene(scene),
      m_cache(cache),
      m_resolution(resolution),
      m_from(from),
      m_to(to)
{
    if (!dynamic_cast<const RisPrecodedSignal*>(&signal))
    {
        m_directFactor = RisGetDirectFactor(scene, signal, from, to, onAir);
    }
    Compute(signal);
}

void
RisReception::SetReceiver(Ptr<RisArray> to)
{
    m_to = to;
    m_spectrum = 0;
}

void
RisReception::Compute(const SpectrumSignalParameters& signal)
{
    const SpectrumValue& psd = *signal.psd;
    m_spectrum = psd.GetSpectrumModelUid();
    m_bands = nullptr;
    if (const auto* precoded = dynamic_cast<const RisPrecodedSignal*>(&signal))
    {
        ComputePrecoded(*precoded);
    }
    else
    {
        m_gains = m_cache.Get(m_scene, m_from, m_to, psd, m_resolution, m_directFactor);
    }
    const Eigen::Map<const Eigen::ArrayXd> sent(&*psd.ConstValuesBegin(), m_gains.size());
    m_meanGain = sent.sum() > 0 ? (sent * m_gains).sum() / sent.sum() : m_gains.mean();
}

void
RisReception::ComputePrecoded(const RisPrecodedSignal& signal)
{
    // Each band of the spectrum model gets the power-weighted mean gain of the precoded bands
    // that overlap it.
    Eigen::ArrayXd sent = Eigen::ArrayXd::Zero(signal.psd->GetValuesN());
    Eigen::ArrayXd received = sent;
    m_bands = signal.bands;
    m_effectiveChannels.clear();
    for (const auto& band : *m_bands)
    {
        const Eigen::MatrixXcd& streams = m_effectiveChannels.emplace_back(
            m_scene.GetChannel(m_from, m_to, band.frequency).lazyProduct(band.precoder));
        const double sentPower = band.precoder.squaredNorm();
        const double receivedPower = streams.squaredNorm() / streams.rows();
        auto bin = signal.psd->ConstBandsBegin();
        for (Eigen::Index i = 0; i < sent.size(); ++i, ++bin)
        {
            const double share = band.Overlap(bin->fl, bin->fh) / (band.high - band.low);
            sent[i] += share * sentPower;
            received[i] += share * receivedPower;
        }
    }
    m_gains = (sent > 0).select(received / sent, 0);
}

double
RisReception::GetMeanGain() const
{
    return m_meanGain;
}

Ptr<SpectrumValue>
RisReception::Apply(const SpectrumSignalParameters& signal)
{
    const auto* precoded = dynamic_cast<const RisPrecodedSignal*>(&signal);
    if (signal.psd->GetSpectrumModelUid() != m_spectrum ||
        (precoded ? precoded->bands : nullptr) != m_bands)
    {
        Compute(signal);
    }
    if (precoded)
    {
        precoded->effectiveChannels = m_effectiveChannels;
    }
    const auto psd = signal.psd->Copy();
    Eigen::Map<Eigen::ArrayXd>(&*psd->ValuesBegin(), m_gains.size()) *= m_gains;
    return psd;
}

} // namespace ns3
