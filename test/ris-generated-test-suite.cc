// SPDX-License-Identifier: GPL-2.0-only

// The rules that hold in every script, on scenarios that a seeded generator makes up.
// RIS_SCENARIOS=FIRST:COUNT in the environment checks other scenarios than the usual ones.

#include "../model/channel/loss/ris-stock-amplification.h"
#include "../model/common/ris-random.h"
#include "generator/ris-world.h"
#include "ris-test-stock.h"

#include "ns3/lte-enb-net-device.h"
#include "ns3/lte-enb-phy.h"
#include "ns3/lte-spectrum-phy.h"
#include "ns3/ris-device-adapter.h"
#include "ns3/spectrum-converter.h"
#include "ns3/wifi-mac-header.h"
#include "ns3/wifi-mac.h"

#include <cstdlib>
#include <iostream>

using namespace ns3;

namespace
{

using Scene = RisTestScene;
using Device = RisRecipe::Device;
using Traffic = RisRecipe::Traffic;
using Variant = RisWorld::Variant;

constexpr uint64_t USUAL_SCENARIOS = 200;

/// Builds and runs a world. ns-3's automatic streams are the same each time, as in a new process.
void
Run(const RisRecipe& recipe, const Variant& variant, const std::function<void(RisWorld&)>& body)
{
    RisWithSeededStreams(recipe.seed, [&] {
        RisWorld world(recipe, variant);
        body(world);
    });
}

void
StandStill(RisRecipe& recipe)
{
    for (auto& cell : recipe.cells)
    {
        for (auto& user : cell.users)
        {
            user.motion = RisRecipe::Motion::REST;
        }
    }
    for (auto& surface : recipe.surfaces)
    {
        surface.motion = RisRecipe::Motion::REST;
    }
}

void
UseIsotropicAntennas(RisRecipe& recipe)
{
    recipe.phasedStations = false;
    for (auto& cell : recipe.cells)
    {
        cell.antenna = {};
        for (auto& user : cell.users)
        {
            user.antenna = {};
        }
    }
}

/// Every power, in dB, that the stock devices report in both directions.
std::vector<double>
ReportedPowers(RisWorld& world, Device device)
{
    std::vector<double> powers;
    const auto note = [&powers](double db) { powers.push_back(db); };
    for (const auto& link : world.links)
    {
        if (device == Device::LTE)
        {
            RisListenToRsrp(link.user, note);
            RisListen<uint16_t, uint16_t, double, uint8_t>(
                DynamicCast<LteEnbNetDevice>(link.station)->GetPhy(),
                "ReportUeSinr",
                [note](uint16_t, uint16_t, double sinr, uint8_t) { note(Scene::Db(sinr)); });
            continue;
        }
        for (const auto& end : {link.station, link.user})
        {
            RisTestWifi::Listen(end, [note](Ptr<const Packet>, SignalNoiseDbm level) {
                note(level.signal);
            });
        }
    }
    Scene::Advance(MilliSeconds(70));
    return powers;
}

/// With no surface, received powers equal those of the same script without the module.
size_t
Guest(RisTest& t, RisRecipe recipe)
{
    // LteHelper draws from one model for each direction, and takes no chain.
    if (recipe.device == Device::OWN ||
        (recipe.device == Device::LTE &&
         (recipe.directLoss.random || !recipe.directLoss.next.empty())))
    {
        return 0;
    }
    recipe.surfaces.clear();
    std::array<std::vector<double>, 2> powers;
    for (const bool module : {false, true})
    {
        Variant variant;
        variant.module = module;
        variant.stockDirect = true;
        Run(recipe, variant, [&](RisWorld& world) {
            powers[module] = ReportedPowers(world, recipe.device);
        });
    }
    t.Near(powers[1].size(), powers[0].size(), 0, "receptions in " + recipe.Describe());
    double worst = 0;
    for (size_t i = 0; i < std::min(powers[0].size(), powers[1].size()); ++i)
    {
        worst = std::max(worst, std::abs(powers[1][i] - powers[0][i]));
    }
    t.AtMost(worst, 0.1, "dB between the powers in " + recipe.Describe());
    return powers[0].size();
}

/// Compares the blocks of each slot that starts with a design.
size_t
OwnPredictions(RisTest& t, const RisRecipe& recipe, RisWorld& world)
{
    std::map<Time, std::vector<RisGrant>> designs;
    std::map<Time, std::vector<RisBlockReport>> slots;
    RisListen<const RisDesignReport&>(
        world.controller,
        "Design",
        [&](const RisDesignReport& report) { designs[report.measured] = report.grants; });
    RisListen<const RisBlockReport&>(
        world.scene->GetObject<RisNetwork>(),
        "RxBlock",
        [&](const RisBlockReport& block) { slots[block.sent].push_back(block); });
    Scene::Advance(MilliSeconds(85));
    size_t compared = 0;
    for (const auto& [time, grants] : designs)
    {
        std::vector<std::tuple<RisBlockReport, uint32_t, double>> parts;
        for (const RisBlockReport& block : slots[time])
        {
            for (const auto& [subband, sinr] : block.subbandSinrs)
            {
                parts.emplace_back(block, subband, sinr);
            }
        }
        for (const auto& [block, subband, sinr] : parts)
        {
            double designed = NAN;
            // A stream that has nothing to send disturbs less than was designed.
            bool allSend = true;
            for (const RisGrant& grant : grants)
            {
                const auto isOf = [&grant](const RisBlockReport& other) {
                    return other.link == grant.link->GetIndex() &&
                           other.subbandSinrs.count(grant.subband);
                };
                designed = isOf(block) && grant.subband == subband ? grant.sinrs[0] : designed;
                allSend &= grant.subband != subband || grant.precoder.isZero(0) ||
                           std::any_of(slots[time].begin(), slots[time].end(), isOf);
            }
            const double excess = Scene::Db(sinr / designed);
            t.Near(allSend ? excess : std::min(excess, 0.0),
                   0,
                   0.01,
                   "dB over the design in " + recipe.Describe());
            compared += allSend;
        }
    }
    return compared;
}

/// Calls `heard` with the gain in dB of each signal from the link's station, at the carrier.
void
ListenToGains(const RisRecipe& recipe,
              RisWorld& world,
              const RisWorld::Link& link,
              const std::function<void(double)>& heard)
{
    if (!world.downlinkChannel)
    {
        RisTestWifi::Listen(link.user, [=](Ptr<const Packet> frame, SignalNoiseDbm level) {
            WifiMacHeader header;
            frame->PeekHeader(header);
            if (header.IsBeacon() &&
                header.GetAddr2() == Mac48Address::ConvertFrom(link.station->GetAddress()))
            {
                heard(level.signal - 16);
            }
        });
        return;
    }
    const auto sent = std::make_shared<double>();
    const double fadingDb = recipe.device == Device::LTE && recipe.seed % 2 ? 1 : 0;
    // It hears one band around the carrier, beside the user's own PHY and with its antenna.
    const Ptr<Object> antenna =
        RisDeviceAdapter::Find(link.user)->GetLinks(link.station, link.user)[0].to.antenna;
    const auto listener = CreateObject<RisTestRadio>(link.user->GetNode(),
                                                     RisTestBands(recipe.frequency, 1, 4e6),
                                                     antenna);
    listener->onSignal = [=](Ptr<SpectrumSignalParameters> signal) {
        if (signal->txPhy->GetDevice() == link.station && *sent > 0 &&
            !DynamicCast<RisAmplifiedNoise>(signal))
        {
            heard(Scene::Db((*signal->psd)[0] / *sent) + fadingDb);
        }
    };
    world.downlinkChannel->AddRx(listener);
    RisListen<Ptr<SpectrumSignalParameters>>(
        world.downlinkChannel,
        "TxSigParams",
        [=, band = listener->GetRxSpectrumModel()](Ptr<SpectrumSignalParameters> signal) {
            if (signal->txPhy->GetDevice() == link.station)
            {
                *sent = (*SpectrumConverter(signal->psd->GetSpectrumModel(), band)
                              .Convert(signal->psd))[0];
            }
        });
}

/// Compares each signal with the design of its coherence interval.
size_t
StockPredictions(RisTest& t, const RisRecipe& recipe, RisWorld& world)
{
    std::vector<double> designed(world.links.size(), NAN);
    RisListen<const RisDesignReport&>(
        world.controller,
        "Design",
        [&](const RisDesignReport& report) {
            const std::vector<RisStockLink> links = world.controller->GetStockLinks();
            for (size_t i = 0; i < links.size(); ++i)
            {
                designed[i] = Scene::Db(report.stockSnrs[i] * links[i].noise / links[i].power);
            }
        });
    size_t compared = 0;
    for (size_t i = 0; i < world.links.size(); ++i)
    {
        ListenToGains(recipe, world, world.links[i], [&, i](double db) {
            // The designer learns a random loss from the first signals. A Wi-Fi frame may begin
            // before a design and end after it.
            const int64_t now = Simulator::Now().GetMicroSeconds();
            if (now > 40000 && now % 10000 > 500 && db > -200)
            {
                t.Near(db, designed[i], 0.01, "the gain in " + recipe.Describe());
                ++compared;
            }
        });
    }
    Scene::Advance(MilliSeconds(70));
    return compared;
}

/// What the designer predicts with perfect knowledge is what the receiver measures.
size_t
Predictions(RisTest& t, RisRecipe recipe)
{
    recipe.periodMs = recipe.delayMs = recipe.estimationError = 0;
    const bool own = recipe.device == Device::OWN;
    if (!own)
    {
        // No design foresees motion within its interval, nor a fading that is drawn for each
        // packet.
        StandStill(recipe);
        recipe.directLoss.next.clear();
    }
    size_t compared = 0;
    Variant variant;
    variant.reversed = recipe.seed % 3 == 0;
    Run(recipe, variant, [&](RisWorld& world) {
        compared = (own ? OwnPredictions : StockPredictions)(t, recipe, world);
    });
    return compared;
}

/// The predictions hold with every kind of surface, at powers that span 120 dB.
size_t
PredictionsWithKinds(RisTest& t, RisRecipe recipe)
{
    const std::vector<std::pair<std::string, std::string>> kinds{
        {"active", ""},
        {"star", ""},
        {"connected", "group_size=4"},
        {"varactor", ""},
        {"active", "amplifier_gain=30,amplifier_elements=4"},
        {"star", "two_sided=2"},
        {"star", "two_sided=3"}};
    if (recipe.surfaces.empty() || recipe.seed % 2)
    {
        return 0;
    }
    for (size_t i = 0; i < recipe.surfaces.size(); ++i)
    {
        RisRecipe::Surface& surface = recipe.surfaces[i];
        std::tie(surface.model, surface.parameters) = kinds[(recipe.seed / 2 + i) % kinds.size()];
        surface.side = 4;
        surface.bits = 0;
        if (surface.model == "star")
        {
            // It is turned by 45 degrees, so that users stand on both sides.
            surface.normal = Vector(-surface.normal.y, surface.normal.x, 0) + surface.normal;
        }
    }
    recipe.connected = recipe.phasedStations = false;
    recipe.txPowerDbm = 4 * recipe.txPowerDbm - 60;
    if (recipe.device != Device::OWN)
    {
        recipe.antennas = recipe.userAntennas = 1;
    }
    return Predictions(t, recipe);
}

/// With no surface, phased arrays hear what they hear on the script's own 3GPP channel.
size_t
PhasedGuest(RisTest& t, RisRecipe recipe)
{
    recipe.device = Device::PHASED;
    recipe.surfaces.clear();
    recipe.cells.resize(1);
    std::array<std::vector<double>, 2> gains;
    for (const bool module : {false, true})
    {
        Variant variant;
        variant.module = module;
        variant.stockDirect = true;
        Run(recipe, variant, [&](RisWorld& world) {
            for (size_t step = 0; step < 4; ++step)
            {
                const auto& link = world.phasedLinks[step % world.phasedLinks.size()];
                const bool up = (step + recipe.seed) % 2;
                link[up]->Send(world.downlinkChannel);
                gains[module].push_back(link[!up]->GetGainDb(step));
                Scene::Advance(MilliSeconds(7));
            }
        });
    }
    for (size_t i = 0; i < gains[0].size(); ++i)
    {
        t.Near(gains[1][i], gains[0][i], 1e-3, "the gain in " + recipe.Describe());
    }
    return gains[0].size();
}

/// Between phased arrays, the gain at the carrier is the designed one, with held or designed beams.
size_t
PhasedPredictions(RisTest& t, RisRecipe recipe)
{
    recipe.device = Device::PHASED;
    recipe.periodMs = 0;
    recipe.directLoss.next.clear();
    StandStill(recipe);
    Variant variant;
    variant.stockDirect = recipe.seed % 2;
    variant.designedBeams = recipe.seed % 3 > 0;
    recipe.cells.resize(std::min<size_t>(recipe.cells.size(), 2));
    for (auto& cell : recipe.cells)
    {
        cell.users.resize(1); // an array holds one beam at a time
    }
    const RisTestWarnings warnings;
    size_t compared = 0;
    Run(recipe, variant, [&](RisWorld& world) {
        std::vector<double> snrs;
        RisListen<const RisDesignReport&>(
            world.controller,
            "Design",
            [&](const RisDesignReport& report) { snrs = report.stockSnrs; });
        // The designer learns a random loss from the first signals. ns-3's shadowing settles at the
        // second.
        for (const bool learnt : {false, false, true})
        {
            Scene::Advance(MilliSeconds(11));
            for (size_t i = 0; i < snrs.size(); ++i)
            {
                const auto& [station, user] = world.phasedLinks[i];
                station->Send(world.downlinkChannel);
                const double excess =
                    user->GetGainDb() - Scene::Db(snrs[i] * RisWorld::PHASED_NOISE);
                if (learnt && user->GetGainDb() > -200 && !warnings.Have("one polarization"))
                {
                    // A design leaves out a weak second polarization at the surfaces.
                    t.Near(excess,
                           0,
                           recipe.surfaces.empty() ? 0.01 : 0.1,
                           "the gain in " + recipe.Describe());
                    ++compared;
                }
            }
        }
    });
    return compared;
}

/// All hops among the arrays.
std::vector<Eigen::MatrixXcd>
AskForHops(RisWorld& world, bool direct, bool backwards)
{
    std::vector<Ptr<RisArray>> arrays(world.scene->GetSurfaces().begin(),
                                      world.scene->GetSurfaces().end());
    const size_t surfaces = arrays.size();
    for (auto node = world.radios.Begin(); node != world.radios.End(); ++node)
    {
        arrays.push_back(world.scene->GetAntennas(*node));
    }
    const size_t count = arrays.size();
    std::vector<Eigen::MatrixXcd> hops(count * count);
    for (size_t step = 0; step < hops.size(); ++step)
    {
        const size_t i = backwards ? hops.size() - 1 - step : step;
        if (direct || std::min(i / count, i % count) < surfaces)
        {
            hops[i] = world.scene->GetHop(arrays[i / count],
                                          arrays[i % count],
                                          world.scene->GetFrequency() + 1e6);
        }
    }
    return hops;
}

/// Asking earlier, more often or in another order changes no channel. Nor do the traffic, the
/// designs, the order of the set-up, or the runs before.
size_t
Asking(RisTest& t, RisRecipe recipe)
{
    // A random loss between stock devices is drawn packet by packet, as without the module.
    const bool direct = recipe.device == Device::OWN || !recipe.directLoss.random;
    std::array<std::vector<Eigen::MatrixXcd>, 2> hops;
    for (const bool busy : {false, true})
    {
        RisRecipe changed = recipe;
        for (auto& cell : changed.cells)
        {
            for (auto& user : cell.users)
            {
                user.down = busy ? user.down : Traffic::NONE;
                user.up = busy ? user.up : Traffic::NONE;
            }
        }
        Variant variant;
        variant.reversed = variant.optimizer = busy;
        RisWorld world(changed, variant); // on whichever automatic streams come next
        for (int step = 0; step < 4; ++step)
        {
            if (busy)
            {
                AskForHops(world, true, true);
            }
            Scene::Advance(MicroSeconds(14100));
        }
        hops[busy] = AskForHops(world, direct, busy);
    }
    size_t compared = 0;
    for (size_t i = 0; i < hops[0].size(); ++i)
    {
        t.AtMost((hops[1][i] - hops[0][i]).norm(),
                 1e-6 * hops[0][i].norm(),
                 "hop " + std::to_string(i) + " in " + recipe.Describe());
        compared += hops[0][i].norm() > 0;
    }
    return compared;
}

/// What RisNetDevices have delivered, in both directions.
struct Delivery
{
    double frames{0};
    double shares{0}; ///< the sum over the links of the share of their frames that arrived
};

/// Each link with data delivers, or a warning names it.
Delivery
Deliver(RisTest& t, const RisRecipe& recipe, const Variant& variant)
{
    RisTestWarnings warnings;
    Delivery total;
    std::vector<std::string> silent;
    Run(recipe, variant, [&](RisWorld& world) {
        Scene::Advance(MilliSeconds(200));
        for (const auto& link : world.scene->GetObject<RisNetwork>()->GetLinks())
        {
            for (const auto direction : {RisDirection::FORWARD, RisDirection::REVERSE})
            {
                const auto sender = direction == RisDirection::FORWARD ? link->GetTransmitter()
                                                                       : link->GetReceiver();
                const double frames =
                    link->GetDeliveredBytes(direction) / double(RisWorld::FRAME_BYTES);
                total.frames += frames;
                total.shares += frames / std::max<double>(1, link->GetOfferedPackets(direction));
                if (link->GetOfferedPackets(direction) > 0 &&
                    link->GetDeliveredBytes(direction) == 0)
                {
                    silent.push_back("link " + std::to_string(link->GetIndex() + 1) + " (node " +
                                     std::to_string(sender->GetNode()->GetId()) + " ");
                }
            }
        }
    });
    for (const auto& name : silent)
    {
        t.True(warnings.Have(name) || warnings.Have(" more: "),
               name + "is silent without a warning in " + recipe.Describe());
    }
    return total;
}

/// No adaptive feature ends more than 10% below the same run with it switched off.
size_t
Adaptation(RisTest& t, RisRecipe recipe)
{
    if (recipe.device != Device::OWN)
    {
        return 0;
    }
    // Frames that are on their way at the end, or that a block loses by chance.
    constexpr double FEW_FRAMES = 5;
    const Delivery on = Deliver(t, recipe, {});
    Variant plain;
    plain.outerLoop = false;
    t.AtLeast(on.frames + FEW_FRAMES,
              0.9 * Deliver(t, recipe, plain).frames,
              "frames with the outer loop in " + recipe.Describe());

    // These lead to other designs, which may trade the frames of one link for those of another.
    // Only a loss in both the frames and the shares is harm.
    Variant other;
    (recipe.seed % 2 ? other.skipIdleLinks : other.warmStart) = false;
    const Delivery off = Deliver(t, recipe, other);
    t.AtLeast(std::max((on.frames + FEW_FRAMES) / off.frames, on.shares / off.shares),
              0.9,
              (recipe.seed % 2 ? "SkipIdleLinks in " : "WarmStart in ") + recipe.Describe());
    return on.frames > 0;
}

// In these scenarios the outer loop lowers the total of the frames. Without it, a link with light
// traffic loses nearly all of its blocks, and so hardly interferes with a saturated one.
void
TheOuterLoopRescuesALink(RisTest& t)
{
    // The seeds were picked for their periodic designs, which an extra one for the uplink replaces.
    Config::SetDefault("ns3::RisController::ExpectedTraffic", StringValue("both"));
    for (const uint64_t seed : {1405, 1660, 2146, 2824})
    {
        Variant plain;
        plain.outerLoop = false;
        RisRecipe recipe(seed);
        UseIsotropicAntennas(recipe);
        // They were also picked for a loop that takes half a dB for each subband of a lost block.
        Config::SetDefault("ns3::RisNetwork::AdaptationStep", DoubleValue(0.5 * recipe.subbands));
        t.AtLeast(Deliver(t, recipe, {}).shares,
                  1.1 * Deliver(t, recipe, plain).shares,
                  "the delivered shares in " + recipe.Describe());
    }
}

/// A stock link that has its channel to itself and a good gain in both directions delivers.
size_t
StockDelivery(RisTest& t, RisRecipe recipe)
{
    if (recipe.device == Device::OWN)
    {
        return 0;
    }
    recipe.cells.resize(1);
    recipe.cells[0].users.resize(1);
    recipe.cells[0].users[0].down = recipe.cells[0].users[0].up = Traffic::LIGHT;
    std::array<int, 2> delivered{};
    double worst = INFINITY;
    Run(recipe, {}, [&](RisWorld& world) {
        const auto& [station, user, ignored] = world.links[0];
        const auto count = [&](int direction) {
            return [&delivered, direction](Ptr<const Packet>) { ++delivered[direction]; };
        };
        if (recipe.device == Device::LTE)
        {
            RisListen<Ptr<const Packet>>(
                DynamicCast<LteUeNetDevice>(user)->GetPhy()->GetDownlinkSpectrumPhy(),
                "RxEndOk",
                count(0));
            RisListen<Ptr<const Packet>>(
                DynamicCast<LteEnbNetDevice>(station)->GetPhy()->GetUplinkSpectrumPhy(),
                "RxEndOk",
                count(1));
        }
        else
        {
            RisListen<Ptr<const Packet>>(DynamicCast<WifiNetDevice>(user)->GetMac(),
                                         "MacRx",
                                         count(0));
            RisListen<Ptr<const Packet>>(DynamicCast<WifiNetDevice>(station)->GetMac(),
                                         "MacRx",
                                         count(1));
        }
        for (int step = 0; step < 24; ++step)
        {
            Scene::Advance(MilliSeconds(5));
            const RisStockLink link = world.controller->GetStockLinks()[0];
            const auto a = world.scene->GetAntennas(link.transmitter, link.from.antenna);
            const auto b = world.scene->GetAntennas(link.receiver, link.to.antenna);
            for (const auto& channel : {world.scene->GetChannel(a, b, recipe.frequency),
                                        world.scene->GetChannel(b, a, recipe.frequency)})
            {
                worst = std::min(worst, Scene::Db(channel.squaredNorm() / channel.size()));
            }
        }
    });
    const bool usable = worst > (recipe.device == Device::LTE ? -105 : -92);
    t.True(!usable || (delivered[0] > 0 && delivered[1] > 0), "delivery in " + recipe.Describe());
    return usable;
}

/// One test case, since ns-3 skips the cases after one that fails.
void
AllRules(RisTest& t)
{
    uint64_t first = 1;
    uint64_t count = USUAL_SCENARIOS;
    if (const char* range = std::getenv("RIS_SCENARIOS"))
    {
        char colon = 0;
        t.True(bool(std::istringstream(range) >> first >> colon >> count),
               "RIS_SCENARIOS is FIRST:COUNT");
    }
    // Each rule returns how many values it has compared.
    for (const auto& [name, rule] : {std::pair{"a guest", &Guest},
                                     {"predictions", &Predictions},
                                     {"predictions with every kind", &PredictionsWithKinds},
                                     {"a guest with phased arrays", &PhasedGuest},
                                     {"predictions with phased arrays", &PhasedPredictions},
                                     {"asking", &Asking},
                                     {"adaptation", &Adaptation},
                                     {"stock delivery", &StockDelivery}})
    {
        uint64_t tested = 0;
        const clock_t start = clock();
        for (uint64_t seed = first; seed < first + count; ++seed)
        {
            const RisTestWarnings unheard;
            tested += rule(t, RisRecipe(seed)) > 0;
        }
        std::cout << name << ": something to compare in " << tested << " of " << count
                  << " scenarios, " << (clock() - start) / CLOCKS_PER_SEC << " s" << std::endl;
        t.AtLeast(10 * (tested + 1),
                  count,
                  std::string(name) + " applies to a tenth of the scenarios");
    }
}

RisTestSuite g_suite("ris-generated",
                     {{"the rules on generated scenarios", AllRules},
                      {"the outer loop rescues a link", TheOuterLoopRescuesALink}});

} // namespace
