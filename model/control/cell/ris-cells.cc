// SPDX-License-Identifier: GPL-2.0-only

#include "ris-cells.h"

#include "../../channel/ris-channel-table.h"

#include "ns3/ris-error.h"

#include <algorithm>

namespace ns3
{

std::vector<Ptr<RisNetDevice>>
RisListStations(const RisNetwork& network)
{
    std::vector<Ptr<RisNetDevice>> stations;
    for (const auto& link : network.GetLinks())
    {
        if (link->GetTransmitter()->GetLinks()[0] == link)
        {
            stations.push_back(link->GetTransmitter());
        }
    }
    return stations;
}

std::vector<Ptr<RisNetDevice>>
RisFindOwners(const RisNetwork& network, const std::map<Ptr<RisSurface>, Ptr<Node>>& given)
{
    const Ptr<RisScene> scene = network.GetScene();
    const auto& surfaces = scene->GetSurfaces();
    const auto locate = [&](const RisArray& array) {
        return array.GetAperture(scene->GetFrequency()).centre;
    };
    std::vector<std::array<Eigen::Vector3d, 2>> ends;
    for (const auto& link : network.GetLinks())
    {
        ends.push_back({locate(*link->GetTransmitter()->GetPhy()->GetAntennas()),
                        locate(*link->GetReceiver()->GetPhy()->GetAntennas())});
    }
    // The nearest link of each surface, as its product of distances; -1 for a given owner.
    std::vector<std::pair<double, Ptr<RisNetDevice>>> claims;
    for (const auto& surface : surfaces)
    {
        const auto owner = given.find(surface);
        const Eigen::Vector3d centre = locate(*surface);
        auto& [least, station] = claims.emplace_back(INFINITY, nullptr);
        for (size_t k = 0; k < ends.size(); ++k)
        {
            const double product =
                owner == given.end() ? (ends[k][0] - centre).norm() * (ends[k][1] - centre).norm()
                : network.GetLinks()[k]->GetTransmitter()->GetNode() == owner->second ? -1
                                                                                      : INFINITY;
            if (product < least)
            {
                least = product;
                station = network.GetLinks()[k]->GetTransmitter();
            }
        }
        if (!station)
        {
            RisFail("the owner of the surface on node " +
                    std::to_string(surface->GetNode()->GetId()) +
                    " is no base station with a link");
        }
    }
    const auto& edges = RisSceneState::Of(*scene).paths.GetEdges();
    for (size_t pass = 0; pass < edges.size(); ++pass)
    {
        for (const auto& [from, to] : edges)
        {
            if (claims[from].first < 0 && claims[to].first < 0 &&
                claims[from].second != claims[to].second)
            {
                RisFail("surfaces with a hop between them have different owners; give them one, or "
                        "set the controller's Coordination to joint");
            }
            claims[from] = claims[to] =
                claims[to].first < claims[from].first ? claims[to] : claims[from];
        }
    }
    std::vector<Ptr<RisNetDevice>> owners;
    for (const auto& claim : claims)
    {
        owners.push_back(claim.second);
    }
    return owners;
}

std::vector<RisSurfaceChoice>
RisChooseSurfaces(const RisScene& scene, const RisChannelTable& table)
{
    const RisNetworkEnds& ends = table.GetEnds();
    std::vector<RisSurfaceChoice> choices(ends.stations.size());
    for (size_t s = 0; s < ends.surfaceCells.size(); ++s)
    {
        std::vector<bool> matters(choices.size(), !RisSceneState::Of(scene).edges.empty());
        for (const auto& [user, stations] : table.GetPaths().reflected[s])
        {
            const size_t cell = ends.users[user].cell;
            matters[cell] =
                matters[cell] || std::binary_search(stations.begin(), stations.end(), cell);
        }
        for (size_t cell = 0; cell < choices.size(); ++cell)
        {
            if (cell == ends.surfaceCells[s])
            {
                choices[cell].designed.push_back(s);
            }
            else if (matters[cell] && !scene.GetSurfaces()[s]->GetReflections().isZero(0))
            {
                choices[cell].others.push_back(s);
            }
        }
    }
    return choices;
}

} // namespace ns3
