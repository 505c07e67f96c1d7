// SPDX-License-Identifier: GPL-2.0-only

#include "ris-recipe.h"

#include "../../model/common/ris-random.h"

#include <array>
#include <sstream>

namespace ns3
{

namespace
{

/// The same choices with every compiler, and none from ns-3's streams.
class Dice
{
  public:
    explicit Dice(uint64_t seed)
        : m_seed(RisDeriveSeed(0, seed))
    {
    }

    double Between(double low, double high)
    {
        return low + (high - low) * RisUniform(RisDeriveSeed(m_seed, m_count++));
    }

    template <class Value>
    Value OneOf(std::initializer_list<Value> values)
    {
        return values.begin()[static_cast<size_t>(Between(0, values.size()))];
    }

    Vector Around(const Vector& centre, double least, double most, double height)
    {
        const double radius = Between(least, most);
        const double angle = Between(0, 2 * M_PI);
        return {centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle), height};
    }

  private:
    uint64_t m_seed;
    uint64_t m_count{0};
};

using Motion = RisRecipe::Motion;
using Traffic = RisRecipe::Traffic;

RisRecipe::Loss
ChooseLoss(Dice& dice)
{
    const std::string sight = "ChannelConditionModel=ns3::";
    return dice.OneOf<RisRecipe::Loss>(
        {{"ns3::FriisPropagationLossModel", "", false},
         {"ns3::LogDistancePropagationLossModel[Exponent=2.6]", "", false},
         {"ns3::ThreeLogDistancePropagationLossModel", "", false},
         {"ns3::TwoRayGroundPropagationLossModel", "", false},
         {"ns3::Cost231PropagationLossModel", "", false},
         {"ns3::FriisPropagationLossModel", "ns3::NakagamiPropagationLossModel", true},
         {"ns3::LogDistancePropagationLossModel",
          "ns3::RangePropagationLossModel[MaxRange=200]",
          false},
         {"ns3::HybridBuildingsPropagationLossModel", "", true},
         {"ns3::OhBuildingsPropagationLossModel[ShadowSigmaOutdoor=0|ShadowSigmaExtWalls=0|"
          "ShadowSigmaIndoor=0]",
          "",
          false},
         {"ns3::ThreeGppUmaPropagationLossModel", "", true},
         {"ns3::ThreeGppUmiStreetCanyonPropagationLossModel[ShadowingEnabled=false|"
          "BuildingPenetrationLossesEnabled=false|" +
              sight + "BuildingsChannelConditionModel]",
          "",
          false}});
}

void
ChooseMotion(Dice& dice, RisRecipe::Site& site, bool moving)
{
    site.motion = moving ? dice.OneOf({Motion::REST,
                                       Motion::STRAIGHT,
                                       Motion::WAYPOINTS,
                                       Motion::RANDOM_WALK,
                                       Motion::GAUSS_MARKOV})
                         : Motion::REST;
    site.velocity = dice.Around({}, 0.5, 15, 0);
}

RisRecipe::Antenna
ChooseAntenna(Dice& dice, bool directive)
{
    const auto pattern =
        dice.OneOf<std::string>({"ns3::ParabolicAntennaModel", "ns3::CosineAntennaModel", ""});
    return {directive ? pattern : "",
            dice.Between(-M_PI, M_PI),
            dice.OneOf({1U, 2U}),
            dice.OneOf({1U, 2U, 4U}),
            dice.OneOf({0.0, 0.2}),
            dice.OneOf({0.0, 0.0, M_PI / 4, M_PI / 2})};
}

} // namespace

RisRecipe::RisRecipe(uint64_t seed)
    : seed(seed)
{
    Dice dice(seed);
    device = dice.OneOf(
        {Device::OWN, Device::OWN, Device::OWN, Device::YANS, Device::SPECTRUM_WIFI, Device::LTE});
    const bool own = device == Device::OWN;
    frequency = own ? dice.OneOf({2e9, 3.5e9, 28e9}) : device == Device::LTE ? 2.12e9 : 5.18e9;
    size = own || device == Device::LTE ? dice.Between(40, 200) : dice.Between(15, 40);
    hopModel =
        dice.OneOf<std::string>({"ns3::RisRicianHopModel",
                                 "ns3::RisRicianHopModel[Fading=doppler|DelaySpread=50ns]",
                                 "ns3::RisRicianHopModel[ElementGain=true|SpatialCorrelation=true]",
                                 "ns3::RisFreeSpaceHopModel",
                                 "ns3::RisFreeSpaceHopModel[Waves=plane]",
                                 "ns3::RisThreeGppHopModel",
                                 "ns3::RisThreeGppHopModel[Scenario=UMa|UpdatePeriod=45ms]"});
    directLoss = !own || dice.OneOf({false, true}) ? ChooseLoss(dice) : Loss();
    surfaceLoss = dice.OneOf({false, false, true}) ? ChooseLoss(dice) : Loss();
    condition =
        dice.OneOf<std::string>({"",
                                 "",
                                 "ns3::BuildingsChannelConditionModel",
                                 "ns3::ThreeGppUmaChannelConditionModel[UpdatePeriod=25ms]"});
    building = dice.OneOf({false, true});

    const bool moving = dice.OneOf({false, true});
    cells.resize(dice.OneOf({1, 1, 2, 3}));
    for (size_t i = 0; i < cells.size(); ++i)
    {
        cells[i].position = {2.5 * size * i, 0, dice.Between(8, 25)};
        cells[i].users.resize(dice.OneOf({1, 1, 2, 3}));
        for (User& user : cells[i].users)
        {
            user.position = dice.Around(cells[i].position, 0.3 * size, size, 1.5);
            ChooseMotion(dice, user, moving);
            user.down = dice.OneOf(
                {Traffic::NONE, Traffic::LIGHT, Traffic::LATE, Traffic::FULL, Traffic::FULL});
            user.up = dice.OneOf({Traffic::NONE, Traffic::NONE, Traffic::LIGHT, Traffic::FULL});
        }
    }
    surfaces.resize(dice.OneOf({0, 1, 1, 1, 2, 2}));
    for (size_t i = 0; i < surfaces.size(); ++i)
    {
        const Cell& cell = cells[i % cells.size()];
        surfaces[i].position = dice.Around(cell.users[0].position, 3, 12, 5);
        surfaces[i].normal = cell.position - surfaces[i].position;
        surfaces[i].side = dice.OneOf({3, 5, 8});
        surfaces[i].bits = dice.OneOf({0, 0, 1, 3});
        ChooseMotion(dice, surfaces[i], moving && dice.OneOf({false, false, true}));
    }
    connected = surfaces.size() > 1 && dice.OneOf({false, true});
    antennas = dice.OneOf({1, 2, 4});
    userAntennas = connected && !own ? 1 : dice.OneOf({1, 1, 2});
    subbands = dice.OneOf({1, 1, 3});
    txPowerDbm = dice.Between(10, 40);
    objective = dice.OneOf<std::string>({"wsr", "wsr", "minrate"});
    scheduler = dice.OneOf<std::string>({"Fixed", "Fixed", "ProportionalFair", "Queue"});
    periodMs = dice.OneOf({0, 0, 5, 20, 100});
    delayMs = dice.OneOf({0.0, 0.0, 0.1, 3.0});
    estimationError = dice.OneOf({0.0, 0.0, 0.1});

    const bool directive = dice.OneOf({false, false, true});
    for (Cell& cell : cells)
    {
        cell.antenna = ChooseAntenna(dice, directive);
        for (User& user : cell.users)
        {
            user.antenna = ChooseAntenna(dice, directive && dice.OneOf({false, true}));
        }
    }
    for (Surface& surface : surfaces)
    {
        surface.polarization = dice.OneOf<std::string>({"both", "both", "vertical"});
    }
    phasedStations = directive && dice.OneOf({false, true});
}

std::string
RisRecipe::Describe() const
{
    std::ostringstream text;
    text << "scenario " << seed << " ("
         << std::array{"own", "Yans", "spectrum Wi-Fi", "LTE", "phased"}[size_t(device)] << ", "
         << cells.size() << " cells, " << surfaces.size() << " surfaces, "
         << (surfaces.empty() ? "" : surfaces[0].model + ", ") << hopModel << ", "
         << directLoss.model << " " << directLoss.next << ", " << objective << ", " << scheduler
         << ", period " << periodMs << ", delay " << delayMs << ", error " << estimationError
         << ")";
    return text.str();
}

} // namespace ns3
