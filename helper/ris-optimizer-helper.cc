// SPDX-License-Identifier: GPL-2.0-only

#include "ris-optimizer-helper.h"

#include "../model/channel/loss/ris-phased-channel.h"
#include "../model/channel/ris-stock-device.h"
#include "adapter/ris-stock-links.h"
#include "program/ris-option-attributes.h"

#include "ns3/bmm-names.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/ris-error.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisOptimizerHelper");

namespace
{

template <class Value>
auto
ToAttributeValue(Value value)
{
    if constexpr (std::is_enum_v<Value>)
    {
        return StringValue(bmm::NameOf(value));
    }
    else if constexpr (std::is_unsigned_v<Value>)
    {
        return UintegerValue(value);
    }
    else
    {
        return DoubleValue(value);
    }
}

/// The links between a base station and a device, in the directions that the controller asks for.
std::vector<RisStockLink>
DescribeLinks(const RisController& controller,
              const Ptr<NetDevice>& station,
              const Ptr<NetDevice>& device)
{
    StringValue direction;
    controller.GetAttribute("StockDirection", direction);
    std::vector<RisStockLink> links;
    if (direction.Get() != "up")
    {
        links = RisDescribeLinks(station, device, 1);
    }
    if (direction.Get() != "down")
    {
        for (RisStockLink& link : RisDescribeLinks(device, station, 1))
        {
            link.uplink = true; // also where the first device stands in for a base station
            links.push_back(std::move(link));
        }
    }
    return links;
}

void
AddLinks(RisController& controller, const std::function<std::vector<RisStockLink>()>& describe)
{
    // This call also makes an unsupported device fail now, and not at the first design.
    for (const RisStockLink& link : describe())
    {
        RisPhasedChannel::JoinIfPhased(link.channel, controller.GetObject<RisScene>());
    }
    controller.AddStockLinks(describe);
}

} // namespace

void
RisOptimizerHelper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    m_factory.Set(name, value);
    m_attributes[name] = value.Copy();
}

void
RisOptimizerHelper::SetOptions(const RisOptimizerOptions& options)
{
    const auto set = [&](const char* option, const char* name, const auto& owner, auto member) {
        if (RisOverrides(options, option, owner, member))
        {
            SetAttribute(name, ToAttributeValue(owner.*member));
        }
    };
    const bmm::Options& solver = options.solver;
    const bmm::Consumption& consumption = options.consumption;
    set("objective", "Objective", options, &RisOptimizerOptions::objective);
    set("power", "Power", options, &RisOptimizerOptions::power);
    set("method", "Method", solver, &bmm::Options::method);
    set("precoder-step", "PrecoderStep", solver, &bmm::Options::precoderStep);
    set("bits", "Bits", options, &RisOptimizerOptions::bits);
    set("starts", "Starts", solver, &bmm::Options::starts);
    set("iterations", "Iterations", solver, &bmm::Options::iterations);
    set("target-sinr", "TargetSinr", options, &RisOptimizerOptions::targetSinrDb);
    set("efficiency", "Efficiency", consumption, &bmm::Consumption::efficiency);
    set("static-power", "StaticPower", consumption, &bmm::Consumption::staticPower);
    set("element-power", "ElementPower", consumption, &bmm::Consumption::elementPower);
    if (options.solver.tolerance)
    {
        SetAttribute("Tolerance", DoubleValue(*options.solver.tolerance));
    }
}

Ptr<RisController>
RisOptimizerHelper::GetController(Ptr<RisScene> scene) const
{
    if (!scene->GetObject<RisController>())
    {
        m_factory.Create<RisController>()->Install(scene);
    }
    const auto controller = scene->GetObject<RisController>();
    for (const auto& [name, given] : m_attributes)
    {
        TypeId::AttributeInformation attribute;
        RisController::GetTypeId().LookupAttributeByName(name, &attribute);
        const auto present = attribute.checker->Create();
        controller->GetAttribute(name, *present);
        // An object that is given as a string, such as a scheduler's type name, is created anew at
        // each conversion, so it cannot be compared with the controller's.
        const bool comparable =
            attribute.checker->Check(*given) || !DynamicCast<PointerValue>(present);
        if (comparable &&
            present->SerializeToString(attribute.checker) !=
                attribute.checker->CreateValidValue(*given)->SerializeToString(attribute.checker))
        {
            RisWarn("the scene has its controller already, so the optimizer's " + name +
                    " has no effect; set it before the first Install, or on the controller");
        }
    }
    return controller;
}

Ptr<RisController>
RisOptimizerHelper::Install(const NetDeviceContainer& devices, Ptr<RisScene> scene) const
{
    NS_LOG_FUNCTION(this << devices.GetN());
    Ptr<RisController> controller;
    std::vector<Ptr<NetDevice>> baseStations;
    std::vector<Ptr<NetDevice>> others;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        if (const auto own = DynamicCast<RisNetDevice>(*device))
        {
            scene = own->GetNetwork()->GetScene();
            controller = GetController(scene);
        }
        else
        {
            (RisIsBaseStation(*device) ? baseStations : others).push_back(*device);
        }
    }
    if (baseStations.empty() && !others.empty())
    {
        baseStations.push_back(others.front());
        others.erase(others.begin());
    }
    for (const auto& receiver : others)
    {
        controller = GetController(scene ? scene : RisScene::GetOnly());
        AddLinks(*controller, [own = PeekPointer(controller), receiver, baseStations] {
            return DescribeLinks(*own, RisFindServingDevice(receiver, baseStations), receiver);
        });
    }
    if (!controller)
    {
        RisFail("the optimizer found no link among its devices; give it both ends");
    }
    return controller;
}

Ptr<RisController>
RisOptimizerHelper::AddLink(Ptr<NetDevice> transmitter,
                            Ptr<NetDevice> receiver,
                            double weight,
                            Ptr<RisScene> scene) const
{
    NS_LOG_FUNCTION(this << transmitter << receiver << weight);
    const auto controller = GetController(scene ? scene : RisScene::GetOnly());
    AddLinks(*controller, [=] { return RisDescribeLinks(transmitter, receiver, weight); });
    return controller;
}

} // namespace ns3
