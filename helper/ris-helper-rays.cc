// SPDX-License-Identifier: GPL-2.0-only

// RisHelper::InstallRayTables(): a scene from a ray tracer's tables.

#include "../model/io/bmm-text.h"
#include "ris-helper.h"

#include "ns3/bmm-table.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/ris-error.h"
#include "ns3/string.h"

namespace ns3
{

namespace
{

const std::vector<bmm::TableColumn> NODE_COLUMNS{
    {{"name"}, true, {"node", "id"}, true},
    {{"role"}, true, {"type", "kind"}, true},
    {{"x", "x_m"}},
    {{"y", "y_m"}},
    {{"z", "z_m"}},
    {{"normal_x"}, false, {"nx"}, false, true},
    {{"normal_y"}, false, {"ny"}, false, true},
    {{"normal_z"}, false, {"nz"}, false, true},
};

/// The columns with this prefix before x, y and z, in one row. An absent one is 0.
Vector
ReadVector(const bmm::Table& table, size_t row, const std::string& prefix)
{
    const auto read = [&](const std::string& axis) {
        const std::string name = prefix + axis + (table.Has(prefix + axis) ? "" : "_m");
        return table.Has(name) ? table.columns.at(name)[row] : 0;
    };
    return {read("x"), read("y"), read("z")};
}

NodeContainer&
ChooseGroup(RisRayNodes& nodes, const bmm::Table& table, size_t row)
{
    const std::string& given = table.texts.at("role")[row];
    const std::string role = bmm::io::Lower(given);
    if (role == "transmitter" || role == "tx")
    {
        return nodes.transmitters;
    }
    if (role == "receiver" || role == "rx")
    {
        return nodes.receivers;
    }
    if (role != "surface" && role != "ris")
    {
        RisFail(table.Where(row) + ": the role " + bmm::io::Quoted(given) +
                " is none of transmitter, receiver and surface");
    }
    return nodes.surfaces;
}

} // namespace

RisRayNodes
RisHelper::InstallRayTables(const std::string& nodesPath, const std::string& raysPath)
{
    const bmm::Table table = RisChecked([&] { return bmm::ReadTable(nodesPath, NODE_COLUMNS); });
    RisRayNodes nodes;
    nodes.model = CreateObject<RisRayHopModel>();
    nodes.model->SetAttribute("Rays", StringValue(raysPath));
    std::set<std::string> names;
    for (size_t row = 0; row < table.Rows(); ++row)
    {
        const std::string& name = table.texts.at("name")[row];
        if (!names.insert(name).second)
        {
            RisFail(table.Where(row) + ": an earlier node is called " + bmm::io::Quoted(name) +
                    " too");
        }
        NodeContainer& group = ChooseGroup(nodes, table, row);
        const auto node = CreateObject<Node>();
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(ReadVector(table, row, ""));
        node->AggregateObject(mobility);
        group.Add(node);
        nodes.names[node->GetId()] = name;
        nodes.model->SetName(node, name);
        const Vector normal = ReadVector(table, row, "normal_");
        if (&group == &nodes.surfaces)
        {
            if (normal.GetLength() == 0)
            {
                RisFail(table.Where(row) + ": the surface " + bmm::io::Quoted(name) +
                        " needs its normal_x, normal_y and normal_z");
            }
            InstallSurfaces(node)[0]->SetAttribute("Normal", VectorValue(normal));
        }
        else if (normal.GetLength() > 0)
        {
            nodes.normals[node->GetId()] = normal;
        }
        if (&group == &nodes.transmitters)
        {
            GetScene()->MarkTransmitter(node);
        }
    }
    for (const auto& [from, to] : nodes.model->GetPairs())
    {
        if (from->GetObject<RisSurface>() && to->GetObject<RisSurface>())
        {
            Connect(from, to);
        }
    }
    SetHopModel(nodes.model);
    return nodes;
}

} // namespace ns3
