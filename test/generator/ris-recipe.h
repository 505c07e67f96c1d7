// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_RECIPE_H
#define RIS_RECIPE_H

#include "ns3/vector.h"

#include <string>
#include <vector>

namespace ns3
{

/// An ordinary scenario, as a function of a seed: all that a script's author would choose.
struct RisRecipe
{
    enum class Device
    {
        OWN,
        YANS,
        SPECTRUM_WIFI,
        LTE,
        PHASED ///< bare PHYs with phased arrays; a rule chooses this, and not the seed
    };
    enum class Motion
    {
        REST,
        STRAIGHT,
        WAYPOINTS,
        RANDOM_WALK,
        GAUSS_MARKOV
    };
    enum class Traffic
    {
        NONE,
        LIGHT,
        LATE,
        FULL
    };

    /// A stock antenna. Angles are in radians.
    struct Antenna
    {
        std::string pattern; ///< the type of an AntennaModel; empty for an isotropic one
        double bearing{0};
        /// The rest is for a phased array.
        uint32_t rows{1};
        uint32_t columns{1};
        double tilt{0};
        double slant{0};
    };

    struct Site
    {
        Vector position;
        Motion motion{Motion::REST};
        Vector velocity;
        Antenna antenna;
    };

    struct User : Site
    {
        Traffic down{Traffic::NONE};
        Traffic up{Traffic::NONE};
    };

    struct Cell : Site
    {
        std::vector<User> users;
    };

    struct Surface : Site
    {
        Vector normal;
        uint32_t side{1};
        uint32_t bits{0};
        std::string polarization;
        std::string model{"passive"}; ///< a rule chooses this and the next, and not the seed
        std::string parameters;
    };

    /// A stock model in the syntax of ObjectFactory.
    struct Loss
    {
        std::string model; ///< empty for none
        std::string next;  ///< chained after it
        bool random{false};
    };

    explicit RisRecipe(uint64_t seed);

    /// One line for the report of a failure.
    std::string Describe() const;

    uint64_t seed;
    Device device;
    double frequency;
    double size; ///< of a cell, in metres
    std::string hopModel;
    Loss directLoss;
    Loss surfaceLoss;
    std::string condition; ///< of the hops that touch a surface; empty for none
    bool building;
    std::vector<Cell> cells;
    std::vector<Surface> surfaces;
    bool connected; ///< the first two surfaces
    uint32_t antennas;
    uint32_t userAntennas;
    uint32_t subbands;
    double txPowerDbm; ///< of RisNetDevices
    std::string objective;
    std::string scheduler;
    double periodMs;
    double delayMs;
    double estimationError;
    bool phasedStations; ///< whether those of RisNetDevices have a phased array
};

} // namespace ns3

#endif // RIS_RECIPE_H
