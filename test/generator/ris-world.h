// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_WORLD_H
#define RIS_WORLD_H

#include "../ris-test-radio.h"
#include "ris-recipe.h"

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/ris-controller.h"
#include "ns3/ris-helper.h"

#include <array>
#include <functional>

namespace ns3
{

class LteHelper;

/// A recipe, built. It ends its simulation when it goes.
class RisWorld
{
  public:
    /// The size of all frames, with the header of a RisNetDevice.
    static constexpr uint32_t FRAME_BYTES = 514;
    static constexpr double PHASED_NOISE = 1e-12; ///< in watts, for a power of 1

    /// What a rule changes between two runs of one recipe.
    struct Variant
    {
        bool module{true};       ///< false for the stock script without it
        bool stockDirect{false}; ///< the direct hop is the stock loss model alone
        bool reversed{false};    ///< the steps of the set-up come in another order
        bool optimizer{true};
        bool outerLoop{true};
        bool skipIdleLinks{true};
        bool warmStart{true};
        bool designedBeams{false}; ///< of phased arrays
    };

    /// The devices at the ends of a link.
    struct Link
    {
        Ptr<NetDevice> station;
        Ptr<NetDevice> user;
        RisRecipe::User recipe;
    };

    RisWorld(const RisRecipe& recipe, const Variant& variant);
    ~RisWorld();

    NodeContainer radios; ///< each cell's base station, then its users
    std::vector<Link> links;
    std::vector<std::array<Ptr<RisTestRadio>, 2>> phasedLinks; ///< in their place: station, user
    Ptr<RisScene> scene;
    Ptr<RisController> controller;
    Ptr<SpectrumChannel> downlinkChannel; ///< of stock devices that have one

  private:
    void MakeNodes();
    void MakeScene();
    void MakeSurfaces();
    void MakeDevices();
    void MakeOwnDevices();
    void MakeWifiDevices();
    void MakeLteDevices();
    void MakePhasedRadios();
    void AddPhasedLinks() const;
    void MakeOptimizer();
    void StartTraffic() const;
    /// Calls `install` for each cell with its station and users, and notes the links.
    void ForCells(
        const std::function<NetDeviceContainer(size_t, Ptr<Node>, const NodeContainer&)>& install);

    RisRecipe m_recipe;
    Variant m_variant;
    RisHelper m_ris;
    NodeContainer m_surfaceNodes;
    NetDeviceContainer m_devices;
    Ptr<PropagationLossModel> m_directLoss;
    Ptr<PropagationLossModel> m_surfaceLoss;
    Ptr<ChannelConditionModel> m_condition;
    Ptr<LteHelper> m_lte;
    std::vector<RisRecipe::Antenna> m_antennas; ///< by node id
};

} // namespace ns3

#endif // RIS_WORLD_H
