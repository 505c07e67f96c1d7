// SPDX-License-Identifier: GPL-2.0-only

#include "ris-path-selection.h"

namespace ns3
{

RisPathSelection
RisSelectPaths(RisScene& scene,
               const RisNetworkEnds& ends,
               const std::vector<RisSceneState::Placed>& placed,
               const std::vector<double>& gains)
{
    const size_t stations = ends.stations.size();
    const size_t users = ends.users.size();
    const size_t surfaces = placed.size() - stations - users;
    const bool keepsAll = ends.threshold == 0;
    const auto getGain = [&, &state = RisSceneState::Of(scene)](size_t a, size_t b) {
        return keepsAll ? 0 : state.GetMeanGain(placed[a], placed[b]);
    };

    RisPathSelection paths{Eigen::MatrixXd::Constant(users, stations, -1), {}};
    Eigen::MatrixXd leastGains(stations, users);
    for (size_t u = 0; u < users; ++u)
    {
        for (size_t t = 0; t < stations; ++t)
        {
            const RisNetworkEnds::End& user = ends.users[u];
            const RisNetworkEnds::End& station = ends.stations[t];
            leastGains(t, u) = keepsAll ? 0
                                        : ends.threshold / std::max(station.power / user.noise,
                                                                    user.power / station.noise);
            if (user.cell != t)
            {
                const double gain = getGain(t, stations + u);
                paths.leftOut(u, t) = gain < leastGains(t, u) ? gain : -1;
            }
        }
    }

    const Eigen::VectorXd leastOfUsers = leastGains.colwise().minCoeff();
    Eigen::VectorXd aligned(stations);
    for (size_t s = 0; s < surfaces; ++s)
    {
        const size_t surface = stations + users + s;
        const auto elements = double(placed[surface].aperture.Size());
        for (size_t t = 0; t < stations; ++t)
        {
            aligned[t] = elements * elements * gains[s] * getGain(t, surface);
        }
        const double strongest = aligned.maxCoeff();
        auto& reflected = paths.reflected.emplace_back();
        for (size_t u = 0; u < users; ++u)
        {
            const double gain = getGain(stations + u, surface);
            const bool ownSurface = keepsAll || ends.surfaceCells[s] == ends.users[u].cell;
            RisPathSelection::Reflected kept{u, {}};
            for (size_t t = 0; t < stations && (ownSurface || strongest * gain >= leastOfUsers[u]);
                 ++t)
            {
                if (aligned[t] * gain >= leastGains(t, u) ||
                    (ownSurface && t == ends.users[u].cell))
                {
                    kept.stations.push_back(t);
                }
            }
            if (!kept.stations.empty())
            {
                reflected.push_back(std::move(kept));
            }
        }
    }
    return paths;
}

} // namespace ns3
