// SPDX-License-Identifier: GPL-2.0-only

#include "ris-same-problem.h"

#include <algorithm>
#include <tuple>

namespace ns3
{

bool
RisIsSameProblem(const bmm::Problem& a, const bmm::Problem& b)
{
    const auto allSame = [](const auto& x, const auto& y, const auto& same) {
        return std::equal(x.begin(), x.end(), y.begin(), y.end(), same);
    };
    const auto sameMatrix = [](const auto& x, const auto& y) {
        return x.rows() == y.rows() && x.cols() == y.cols() && x == y;
    };
    const auto sameSurface = [](const bmm::Surface& x, const bmm::Surface& y) {
        const auto all = [](const bmm::Surface& s) {
            const bmm::PhaseSet& set = s.phases;
            return std::tie(s.elements,
                            s.model,
                            s.parameters,
                            s.groups,
                            set.values,
                            set.minAmplitude,
                            set.exponent,
                            set.offset);
        };
        return all(x) == all(y);
    };
    const auto sameTransmitter = [&](const bmm::Transmitter& x, const bmm::Transmitter& y) {
        return std::tie(x.antennas, x.power, x.fixedPower) ==
                   std::tie(y.antennas, y.power, y.fixedPower) &&
               allSame(x.constraints, y.constraints, [&](const auto& one, const auto& other) {
                   return one.limit == other.limit && sameMatrix(one.form, other.form);
               });
    };
    const auto sameLink = [](const bmm::Link& x, const bmm::Link& y) {
        return std::tie(x.transmitter,
                        x.antennas,
                        x.streams,
                        x.noise,
                        x.weight,
                        x.sharesAntennas,
                        x.user) == std::tie(y.transmitter,
                                            y.antennas,
                                            y.streams,
                                            y.noise,
                                            y.weight,
                                            y.sharesAntennas,
                                            y.user);
    };
    const auto sameResource = [&](const bmm::Resource& x, const bmm::Resource& y) {
        return std::tie(x.cancellation, x.frequency, x.bandwidth, x.turn) ==
                   std::tie(y.cancellation, y.frequency, y.bandwidth, y.turn) &&
               sameMatrix(x.txSides, y.txSides) && sameMatrix(x.rxSides, y.rxSides) &&
               sameMatrix(x.ambient, y.ambient) && sameMatrix(x.reserved, y.reserved) &&
               sameMatrix(x.direct, y.direct) && sameMatrix(x.toSurfaces, y.toSurfaces) &&
               sameMatrix(x.fromSurfaces, y.fromSurfaces) && allSame(x.links, y.links, sameLink) &&
               allSame(x.transmitters, y.transmitters, sameTransmitter) &&
               allSame(x.between, y.between, [&](const auto& one, const auto& other) {
                   return one.from == other.from && one.to == other.to &&
                          sameMatrix(one.gain, other.gain);
               });
    };
    const auto settings = [](const bmm::Problem& problem) {
        const auto& [efficiency, staticPower, elementPower] = problem.consumption;
        return std::tuple(problem.objective,
                          problem.power,
                          problem.targetSinr,
                          efficiency,
                          staticPower,
                          elementPower);
    };
    return settings(a) == settings(b) && allSame(a.surfaces, b.surfaces, sameSurface) &&
           allSame(a.resources, b.resources, sameResource);
}

} // namespace ns3
