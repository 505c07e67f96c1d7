// SPDX-License-Identifier: GPL-2.0-only

#include "ris-optimizer-helper.h"

#include "ris-command-line.h"

#include "ns3/bmm-names.h"
#include "ns3/double.h"
#include "ns3/lte-spectrum-value-helper.h"
#include "ns3/object-ptr-container.h"
#include "ns3/ris-error.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

// Stock devices are read through their attributes, which change less between releases than their
// classes.
namespace
{

template <class Value>
auto
Read(const Ptr<Object>& object, const std::string& name)
{
    Value value;
    object->GetAttribute(name, value);
    return value.Get();
}

Ptr<Object>
Part(const Ptr<Object>& object, const std::string& name)
{
    PointerValue value;
    object->GetAttribute(name, value);
    return value.GetObject();
}

bool
Is(const Ptr<Object>& object, const std::string& type)
{
    const TypeId own = object->GetInstanceTypeId();
    TypeId wanted;
    return TypeId::LookupByNameFailSafe(type, &wanted) && (own == wanted || own.IsChildOf(wanted));
}

double
Watts(double dbm)
{
    return std::pow(10.0, dbm / 10 - 3);
}

double
ThermalNoise(double bandwidth, double noiseFigureDb)
{
    return Watts(-174 + noiseFigureDb) * bandwidth;
}

void
DescribeWifi(RisStockLink& link,
             const Ptr<Object>& sender,
             const Ptr<Object>& listener,
             double carrier)
{
    // WifiPhy does not tell its noise figure, so its default stands in.
    constexpr double NOISE_FIGURE_DB = 7;
    link.frequency = Read<UintegerValue>(sender, "Frequency") * 1e6;
    link.power = Watts(Read<DoubleValue>(sender, "TxPowerStart") +
                       Read<DoubleValue>(sender, "TxGain") + Read<DoubleValue>(listener, "RxGain"));
    link.noise = ThermalNoise(Read<UintegerValue>(sender, "ChannelWidth") * 1e6, NOISE_FIGURE_DB);
    if (Is(sender, "ns3::YansWifiPhy"))
    {
        // Its loss model knows only the scene's carrier.
        if (std::abs(link.frequency / carrier - 1) > 0.15)
        {
            RisFail("the scene's Frequency is " + std::to_string(std::lround(carrier / 1e6)) +
                    " MHz, but its Wi-Fi devices are on " +
                    std::to_string(std::lround(link.frequency / 1e6)) + " MHz");
        }
        link.frequency = carrier;
    }
}

void
DescribeLte(RisStockLink& link, const Ptr<Object>& enb, const Ptr<Object>& ue)
{
    const auto phyOf = [](const Ptr<Object>& device, const std::string& name) {
        ObjectPtrContainerValue carriers;
        device->GetAttribute(Is(device, "ns3::LteEnbNetDevice") ? "ComponentCarrierMap"
                                                                : "ComponentCarrierMapUe",
                             carriers);
        return Part(carriers.Begin()->second, name);
    };
    link.frequency =
        LteSpectrumValueHelper::GetCarrierFrequency(Read<UintegerValue>(enb, "DlEarfcn"));
    link.power = Watts(Read<DoubleValue>(phyOf(enb, "LteEnbPhy"), "TxPower"));
    link.noise =
        ThermalNoise(Read<UintegerValue>(enb, "DlBandwidth") * RisNetwork::RESOURCE_BLOCK_HZ,
                     Read<DoubleValue>(phyOf(ue, "LteUePhy"), "NoiseFigure"));
}

bool
IsHub(const Ptr<NetDevice>& device)
{
    return Is(device, "ns3::LteEnbNetDevice") ||
           (Is(device, "ns3::WifiNetDevice") && Is(Part(device, "Mac"), "ns3::ApWifiMac"));
}

} // namespace

void
RisOptimizerHelper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    m_factory.Set(name, value);
}

void
RisOptimizerHelper::SetOptions(const RisOptimizerOptions& options)
{
    const RisOptimizerOptions defaults;
    const auto choice = [this](const char* name, auto value, auto initial) {
        if (value != initial)
        {
            SetAttribute(name, StringValue(bmm::NameOf(value)));
        }
    };
    const auto count = [this](const char* name, unsigned value, unsigned initial) {
        if (value != initial)
        {
            SetAttribute(name, UintegerValue(value));
        }
    };
    choice("Objective", options.objective, defaults.objective);
    choice("Power", options.power, defaults.power);
    choice("Method", options.solver.method, defaults.solver.method);
    choice("PrecoderStep", options.solver.precoderStep, defaults.solver.precoderStep);
    count("Bits", options.bits, defaults.bits);
    count("Starts", options.solver.starts, defaults.solver.starts);
    count("Iterations", options.solver.iterations, defaults.solver.iterations);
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
    return scene->GetObject<RisController>();
}

Ptr<RisController>
RisOptimizerHelper::Install(const NetDeviceContainer& devices, Ptr<RisScene> scene) const
{
    Ptr<RisController> controller;
    std::vector<Ptr<NetDevice>> hubs;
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
            (IsHub(*device) ? hubs : others).push_back(*device);
        }
    }
    if (hubs.empty() && !others.empty())
    {
        hubs.push_back(others.front());
        others.erase(others.begin());
    }
    for (const auto& receiver : others)
    {
        scene = scene ? scene : RisScene::GetOnly();
        const auto place = [&](const Ptr<NetDevice>& device) {
            return scene->GetAntennas(device->GetNode())->GetAperture(scene->GetFrequency()).centre;
        };
        const auto nearest =
            std::min_element(hubs.begin(), hubs.end(), [&](const auto& a, const auto& b) {
                return (place(a) - place(receiver)).norm() < (place(b) - place(receiver)).norm();
            });
        controller = AddLink(*nearest, receiver, 1, scene);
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
    scene = scene ? scene : RisScene::GetOnly();
    RisStockLink link{transmitter->GetNode(), receiver->GetNode()};
    link.weight = weight;
    if (Is(transmitter, "ns3::WifiNetDevice") && Is(receiver, "ns3::WifiNetDevice"))
    {
        DescribeWifi(link, Part(transmitter, "Phy"), Part(receiver, "Phy"), scene->GetFrequency());
    }
    else if (Is(transmitter, "ns3::LteEnbNetDevice") && Is(receiver, "ns3::LteUeNetDevice"))
    {
        DescribeLte(link, transmitter, receiver);
    }
    else
    {
        RisFail("the optimizer knows no link from a " + transmitter->GetInstanceTypeId().GetName() +
                " to a " + receiver->GetInstanceTypeId().GetName() +
                "; describe it to RisController::AddStockLink");
    }
    const auto controller = GetController(scene);
    controller->AddStockLink(link);
    return controller;
}

} // namespace ns3
