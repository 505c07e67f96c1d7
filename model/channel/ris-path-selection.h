// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PATH_SELECTION_H
#define RIS_PATH_SELECTION_H

#include "ris-scene-state.h"

namespace ns3
{

/// The two sides of a network, and what decides which paths between them are too weak to matter.
struct RisNetworkEnds
{
    /// The antennas of a base station or a user.
    struct End
    {
        Ptr<RisArray> array;
        double power{0}; ///< what it sends, in watts over the band
        double noise{0}; ///< at each antenna, in watts over the band
        size_t cell{0};  ///< the index of its base station

        bool operator==(const End& other) const
        {
            return array == other.array && power == other.power && noise == other.noise &&
                   cell == other.cell;
        }
    };

    std::vector<End> stations;
    std::vector<End> users;
    /// The cell that each of the scene's surfaces belongs to.
    std::vector<size_t> surfaceCells;
    /// A path that leaves its cell is left out if its SNR is below this in both directions.
    double threshold{0};

    bool operator==(const RisNetworkEnds& other) const
    {
        return stations == other.stations && users == other.users &&
               surfaceCells == other.surfaceCells && threshold == other.threshold;
    }
};

/// The paths between a network's base stations and users that are strong enough to be drawn.
struct RisPathSelection
{
    /// The paths from one user over one surface.
    struct Reflected
    {
        size_t user;
        std::vector<size_t> stations;
    };

    /// Users x stations: the mean gain of each direct path that is left out, and -1 for the others.
    Eigen::MatrixXd leftOut;
    std::vector<std::vector<Reflected>> reflected; ///< for each surface
};

/**
 * Judges a direct path by its mean gain, and a reflected one by the gain that it would have if all
 * elements added up in phase.
 * @param scene has the hops
 * @param ends the network
 * @param placed the arrays of the stations, the users and the surfaces, in this order
 * @param gains a bound on the mean power gain of each surface's elements
 */
RisPathSelection RisSelectPaths(RisScene& scene,
                                const RisNetworkEnds& ends,
                                const std::vector<RisSceneState::Placed>& placed,
                                const std::vector<double>& gains);

} // namespace ns3

#endif // RIS_PATH_SELECTION_H
