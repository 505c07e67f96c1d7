// SPDX-License-Identifier: GPL-2.0-only

#include "ris-band-gains.h"

#include "../ris-scene-state.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// A spectrum model that is wider than this fraction of its lowest frequency is taken to be a
/// spectrum analyzer's, in which a signal occupies few of the bands.
constexpr double WIDEST_DEVICE_BAND = 0.2;

/// The index of the first band, and the number of bands, for which gains are needed.
std::pair<size_t, size_t>
FindRange(const SpectrumValue& psd)
{
    const double low = psd.ConstBandsBegin()->fl;
    if ((psd.ConstBandsEnd() - 1)->fh - low <= WIDEST_DEVICE_BAND * low)
    {
        return {0, psd.GetValuesN()};
    }
    const auto used = [](double value) { return value != 0; };
    const auto first = std::find_if(psd.ConstValuesBegin(), psd.ConstValuesEnd(), used);
    const auto last = std::find_if(std::reverse_iterator(psd.ConstValuesEnd()),
                                   std::reverse_iterator(first),
                                   used);
    return {first - psd.ConstValuesBegin(), last.base() - first};
}

} // namespace

Eigen::ArrayXd
RisBandGains::Get(RisScene& scene,
                  const Ptr<RisArray>& from,
                  const Ptr<RisArray>& to,
                  const SpectrumValue& psd,
                  double resolution,
                  double directFactor)
{
    RisSceneState& state = RisSceneState::Of(scene);
    Eigen::ArrayXd gains = Eigen::ArrayXd::Zero(psd.GetValuesN());
    const std::pair<size_t, size_t> range = FindRange(psd);
    const size_t first = range.first;
    const size_t count = range.second;
    if (count == 0)
    {
        return gains;
    }
    Pair& pair = m_pairs[{RisSceneState::GetKey(*from),
                          RisSceneState::GetKey(*to),
                          psd.GetSpectrumModelUid(),
                          resolution}];
    if (std::exchange(pair.range, range) != range)
    {
        pair.terms = {};
    }
    const uint64_t revision =
        2 * state.GetDrawnHop(from, to).GetRevision() + state.GetReflectedHopRevision(from, to);
    const Terms& terms = pair.terms.Get(revision, state.paths.GetPatterns(), [&]() -> Terms {
        const double carrier = scene.GetFrequency();
        const auto bands = psd.ConstBandsBegin() + first;
        const Eigen::ArrayXd frequencies = Eigen::ArrayXd::NullaryExpr(count, [&](Eigen::Index i) {
            return carrier + resolution * std::round((bands[i].fc - carrier) / resolution);
        });
        const Eigen::MatrixXcd direct = RisSampleDirect(scene, from, to, frequencies).Sum();
        const Eigen::MatrixXcd reflected = RisSampleReflected(scene, from, to, frequencies).Sum();
        return {direct.cwiseAbs2().colwise().mean(),
                2 * direct.conjugate().cwiseProduct(reflected).real().colwise().mean(),
                reflected.cwiseAbs2().colwise().mean()};
    });
    gains.segment(first, count) =
        ((terms.direct * directFactor + terms.cross) * directFactor + terms.reflected).max(0);
    return gains;
}

} // namespace ns3
