// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stand-in.h"

#include "../../common/ris-random.h"
#include "../antenna/ris-stock-antenna.h"
#include "ris-taps.h"

#include "ns3/application.h"
#include "ns3/boolean.h"
#include "ns3/building-list.h"
#include "ns3/building.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/isotropic-antenna-model.h"
#include "ns3/mobility-building-info.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"
#include "ns3/uniform-planar-array.h"

#include <algorithm>
#include <typeinfo>

namespace ns3
{

namespace
{

/// How far a surface stands out from the wall that it is mounted on, in metres.
constexpr double WALL_CLEARANCE = 0.01;

/// A copy of a node, with the same id and devices, that is not registered in the NodeList.
class NodeStandIn : public Node
{
  public:
    explicit NodeStandIn(const Node& node)
        : Node(node)
    {
    }

  private:
    /// Disposes of nothing, since the devices and applications belong to the original node.
    void DoDispose() override
    {
    }
};

class FixedCondition : public ChannelConditionModel
{
  public:
    explicit FixedCondition(Ptr<ChannelCondition> condition)
        : m_condition(condition)
    {
    }

    Ptr<ChannelCondition> GetChannelCondition(Ptr<const MobilityModel>,
                                              Ptr<const MobilityModel>) const override
    {
        return m_condition;
    }

    int64_t AssignStreams(int64_t) override
    {
        return 0;
    }

  private:
    Ptr<ChannelCondition> m_condition;
};

Vector
ToVector(const Eigen::Vector3d& point)
{
    return {point.x(), point.y(), point.z()};
}

/// It is a UniformPlanarArray because some models accept no other kind.
class ArrayStandIn : public UniformPlanarArray
{
  public:
    ArrayStandIn(const RisAperture& aperture, double carrier)
        : m_aperture(aperture),
          m_carrier(carrier)
    {
    }

    Vector GetElementLocation(uint64_t index) const override
    {
        return ToVector(m_aperture.Offset(index) / RisWavelength(m_carrier));
    }

#if RIS_NS3_RELEASE >= 41
    std::pair<double, double> GetElementFieldPattern(Angles angles, uint8_t) const override
#else
    std::pair<double, double> GetElementFieldPattern(Angles angles) const override
#endif
    {
        const Eigen::Vector3d toward = RisDirection3d(angles.GetAzimuth(), angles.GetInclination());
        const double pattern = m_aperture.antenna ? m_aperture.antenna->GetFields(toward)(0, 0) : 1;
        const double field = pattern * std::sqrt(m_aperture.ElementGain(toward, m_carrier));
        return m_aperture.horizontal ? std::pair(field, 0.0) : std::pair(0.0, field);
    }

  private:
    RisAperture m_aperture;
    double m_carrier;
};

/// The aperture's centre, moved slightly forward if it is a surface on a wall. ns-3 counts a point
/// on a wall as indoors, and the wall as blocking every line of sight from that point.
Vector
OffTheWall(const RisAperture& aperture)
{
    const Vector centre = ToVector(aperture.centre);
    const Vector front = ToVector(aperture.centre + WALL_CLEARANCE * aperture.normal);
    const bool onWall =
        aperture.elementArea > 0 &&
        std::any_of(BuildingList::Begin(), BuildingList::End(), [&](const auto& building) {
            return building->IsInside(centre) != building->IsInside(front);
        });
    return onWall ? front : centre;
}

Ptr<Object>
CopyAttributes(const Ptr<Object>& original)
{
    const TypeId type = original->GetInstanceTypeId();
    // The state of these random variables is not held in attributes, so they cannot be copied.
    if (!type.HasConstructor() || DynamicCast<EmpiricalRandomVariable>(original) ||
        DynamicCast<DeterministicRandomVariable>(original) ||
        DynamicCast<SequentialRandomVariable>(original))
    {
        return nullptr;
    }
    const Ptr<Object> copy = ObjectFactory(type.GetName()).Create();
    const Object& made = *copy;
    const Object& given = *original;
    if (typeid(made) != typeid(given))
    {
        return nullptr;
    }
    for (TypeId owner = type; owner != Object::GetTypeId(); owner = owner.GetParent())
    {
        for (size_t i = 0; i < owner.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = owner.GetAttribute(i);
            const Ptr<AttributeValue> value = attribute.checker->Create();
            if (attribute.name == "Stream" || !attribute.accessor->HasGetter() ||
                !attribute.accessor->Get(PeekPointer(original), *value))
            {
                continue;
            }
            // Disposing of a 3GPP model also disposes of the models that it points to, so those are
            // copied rather than shared with the original.
            if (const auto pointer = DynamicCast<PointerValue>(value);
                pointer && pointer->GetObject())
            {
                const Ptr<Object> part = CopyAttributes(pointer->GetObject());
                if (!part && pointer->Get<RandomVariableStream>())
                {
                    return nullptr;
                }
                pointer->SetObject(part);
            }
            attribute.accessor->Set(PeekPointer(copy), *value);
        }
    }
    return copy;
}

} // namespace

Ptr<MobilityModel>
RisStandIn(const RisAperture& aperture, std::optional<uint32_t> nodeId)
{
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition(OffTheWall(aperture));
    // ns-3.48's 3GPP models take a fast node to be inside a vehicle, and add the loss of its body.
    mobility->SetVelocity(aperture.mobility->GetVelocity());
    const auto place = CreateObject<MobilityBuildingInfo>();
    mobility->AggregateObject(place);
    place->MakeConsistent(mobility);
    // An array without a node can borrow any node's id: the models that cache values by node id see
    // this substitute only as fresh copies, whose caches are empty.
    Ptr<Node> node = aperture.mobility->GetObject<Node>();
    if ((nodeId || !node) && NodeList::GetNNodes() > 0)
    {
        node = NodeList::GetNode(std::min(nodeId.value_or(0), NodeList::GetNNodes() - 1));
    }
    // CreateObject is avoided because it would reset the copied node's attributes and TypeId.
    mobility->AggregateObject(
        Ptr<Node>(new NodeStandIn(node ? *node : *CreateObject<Node>()), false));
    return mobility;
}

Ptr<PhasedArrayModel>
RisArrayStandIn(const RisAperture& aperture, double carrier)
{
    const auto array = CreateObject<ArrayStandIn>(aperture, carrier);
    // Undo the defaults that the script has set for its own arrays. ns-3.41 added the first three.
    array->SetAttributeFailSafe("IsDualPolarized", BooleanValue(false));
    array->SetAttributeFailSafe("NumVerticalPorts", UintegerValue(1));
    array->SetAttributeFailSafe("NumHorizontalPorts", UintegerValue(1));
    array->SetAttribute("NumRows", UintegerValue(aperture.rows));
    array->SetAttribute("NumColumns", UintegerValue(aperture.columns));
    for (const char* angle : {"BearingAngle", "DowntiltAngle", "PolSlantAngle"})
    {
        array->SetAttribute(angle, DoubleValue(0));
    }
    array->SetAntennaElement(
        CreateObjectWithAttributes<IsotropicAntennaModel>("Gain", DoubleValue(0)));
    return array;
}

Ptr<ChannelConditionModel>
RisFixedCondition(Ptr<ChannelCondition> condition)
{
    return CreateObject<FixedCondition>(condition);
}

Ptr<Object>
RisFreshCopy(const Ptr<Object>& original, uint64_t seed)
{
    Ptr<Object> copy;
    RisWithSeededStreams(seed, [&] { copy = CopyAttributes(original); });
    return copy;
}

} // namespace ns3
