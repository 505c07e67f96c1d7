// SPDX-License-Identifier: GPL-2.0-only

#include "ris-scene-tables.h"

#include "../../model/channel/ris-scene-state.h"
#include "../ris-sizes.h"
#include "ris-decibels.h"
#include "ris-recorder.h"

#include "ns3/building-list.h"
#include "ns3/building.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/names.h"
#include "ns3/node-list.h"
#include "ns3/ris-controller.h"

#include <Eigen/Geometry>

namespace ns3
{

namespace
{

struct Site
{
    Ptr<Node> node;
    std::string role;
    Ptr<RisArray> array;
    RisAperture aperture;
};

bool
StartsLinks(const Ptr<Node>& node)
{
    for (uint32_t i = 0; node && i < node->GetNDevices(); ++i)
    {
        const auto device = DynamicCast<RisNetDevice>(node->GetDevice(i));
        if (device && !device->GetLinks().empty() &&
            device->GetLinks()[0]->GetTransmitter() == device)
        {
            return true;
        }
    }
    return false;
}

/// Whether the point is inside more than one building, as on a shared wall. ns-3 aborts there.
bool
IsInSeveralBuildings(const Vector& point)
{
    return std::count_if(BuildingList::Begin(),
                         BuildingList::End(),
                         [&point](const auto& building) { return building->IsInside(point); }) > 1;
}

std::vector<Site>
Sites(Ptr<RisScene> scene)
{
    std::vector<Site> sites;
    const auto controller = scene ? scene->GetObject<RisController>() : nullptr;
    const auto links = controller ? controller->GetStockLinks() : std::vector<RisStockLink>();
    for (auto entry = NodeList::Begin(); scene && entry != NodeList::End(); ++entry)
    {
        const Ptr<Node>& node = *entry;
        const auto surface = node->GetObject<RisSurface>();
        if (surface)
        {
            sites.push_back(
                {node, "surface", surface, surface->GetAperture(scene->GetFrequency())});
        }
        if (node->GetObject<MobilityModel>() && node->GetNDevices() > 0)
        {
            const auto link = std::find_if(links.begin(), links.end(), [&node](const auto& link) {
                return (link.uplink ? link.receiver : link.transmitter) == node;
            });
            const bool sends = link != links.end();
            const auto antennas = !sends ? scene->GetAntennas(node)
                                         : RisSceneState::Of(*scene).GetView(
                                               scene->GetAntennas(node),
                                               (link->uplink ? link->to : link->from).antenna,
                                               link->frequency,
                                               PeekPointer(link->channel));
            sites.push_back({node,
                             sends || StartsLinks(node) || scene->IsTransmitter(*antennas)
                                 ? "transmitter"
                                 : "receiver",
                             antennas,
                             antennas->GetAperture(scene->GetFrequency())});
        }
    }
    return sites;
}

} // namespace

std::string
RisCsvText(const std::string& text)
{
    std::string field = "\"";
    for (size_t i = 0; i < text.size(); ++i)
    {
        // Where cells are split at semicolons or tabs, a formula could also start after those.
        const bool startsCell =
            i == 0 || std::string(";\t\r\n").find(text[i - 1]) != std::string::npos;
        const size_t next = text.find_first_not_of(" \t\r\n\"", i);
        if (startsCell && next != std::string::npos && next == text.find_first_of("=+-@", i))
        {
            field += '\'';
        }
        field.append(text[i] == '"' ? 2 : 1, text[i]);
    }
    return field + '"';
}

void
RisWriteLayout(std::ostream& stream, Ptr<RisScene> scene)
{
    stream << "node,name,role,x_m,y_m,z_m,rows,columns,normal_x,normal_y,normal_z\n";
    for (const auto& [node, role, antennas, array] : Sites(scene))
    {
        stream << node->GetId() << ',' << RisCsvText(Names::FindName(node)) << ',' << role << ','
               << array.centre.x() << ',' << array.centre.y() << ',' << array.centre.z() << ','
               << array.rows << ',' << array.columns << ',' << array.normal.x() << ','
               << array.normal.y() << ',' << array.normal.z() << '\n';
    }
}

void
RisWritePhases(std::ostream& stream, Ptr<RisScene> scene)
{
    stream << "surface,node,row,column,phase_deg,amplitude\n";
    uint32_t number = 0;
    for (const auto& surface : scene->GetSurfaces())
    {
        ++number;
        const Eigen::VectorXcd theta =
            RisSceneState::GetResponse(*surface).GetDiagonal(surface->GetReflections());
        for (Eigen::Index n = 0; n < theta.size(); ++n)
        {
            stream << number << ',' << surface->GetNode()->GetId() << ','
                   << n / surface->GetColumns() + 1 << ',' << n % surface->GetColumns() + 1 << ','
                   << std::arg(theta[n]) * 180 / M_PI << ',' << std::abs(theta[n]) << '\n';
        }
    }
}

void
RisWriteCoverage(std::ostream& stream, Ptr<RisScene> scene)
{
    // The grid has square cells, and about this many points.
    constexpr double GRID_POINTS = 3000;
    // The map extends beyond the nodes by a share of their bounding box's diagonal, plus a fixed
    // margin, which gives it an area even if all nodes are above one point.
    constexpr double MARGIN_SHARE = 0.1;
    constexpr double MARGIN_METRES = 1;
    stream << RIS_COVERAGE_COLUMNS << '\n';
    Eigen::AlignedBox2d area;
    std::vector<Ptr<RisArray>> transmitters;
    double height = 0;
    double receivers = 0;
    for (const auto& site : Sites(scene))
    {
        area.extend(site.aperture.centre.head<2>());
        if (site.role == "transmitter")
        {
            transmitters.push_back(site.array);
        }
        else if (site.role == "receiver")
        {
            height += (site.aperture.centre.z() - height) / ++receivers;
        }
    }
    const auto isMapped = [&scene](const Ptr<RisArray>& array) {
        return RisSceneState::Of(*scene).CoversAllPoints(*array);
    };
    if (transmitters.empty() || !std::all_of(transmitters.begin(), transmitters.end(), isMapped))
    {
        return;
    }
    if (receivers == 0)
    {
        height = transmitters[0]->GetAperture(scene->GetFrequency()).centre.z();
    }
    const Eigen::Vector2d margin =
        Eigen::Vector2d::Constant(MARGIN_METRES + MARGIN_SHARE * area.diagonal().norm());
    area = {area.min() - margin, area.max() + margin};

    // Each probe node has independent fading, so averaging over the probes smooths the map. Large
    // surfaces get fewer probes, to limit the run time.
    constexpr size_t MOST_PROBES = 4;
    constexpr double PROBES_TIMES_ELEMENTS = 1000;
    const auto elements = double(1 + RisCountSurfaceElements(*scene));
    std::vector<Ptr<Node>> probes(
        std::clamp<size_t>(std::lround(PROBES_TIMES_ELEMENTS / elements), 1, MOST_PROBES));
    for (auto& probe : probes)
    {
        probe = CreateObject<Node>();
        probe->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
    }
    const double step = std::sqrt(area.volume() / GRID_POINTS);
    const Eigen::Array2i counts = (area.sizes() / step).array().ceil().cast<int>();
    for (int point = 0; point < counts.prod(); ++point)
    {
        const int row = point / counts.x();
        const Eigen::Vector2d place =
            area.min() + step * Eigen::Vector2d(point % counts.x() + 0.5, row + 0.5);
        Eigen::Array2d best = Eigen::Array2d::Constant(RIS_LEAST_REPORTED_RATIO);
        // The map needs a value at every grid point, so raise a point that lies in several
        // buildings until it no longer does.
        Vector point3d(place.x(), place.y(), height);
        while (IsInSeveralBuildings(point3d))
        {
            point3d.z += 1;
        }
        for (const auto& transmitter : transmitters)
        {
            Eigen::Array2d sum = Eigen::Array2d::Zero();
            for (const auto& probe : probes)
            {
                probe->GetObject<MobilityModel>()->SetPosition(point3d);
                const auto antenna = scene->GetAntennas(probe);
                sum[0] +=
                    scene->GetChannel(transmitter, antenna, scene->GetFrequency()).squaredNorm();
                sum[1] += scene->GetHop(transmitter, antenna, scene->GetFrequency()).squaredNorm();
            }
            best = best.max(sum / double(probes.size()));
        }
        stream << place.x() << ',' << place.y() << ',' << 10 * std::log10(best[0]) << ','
               << 10 * std::log10(best[1]) << '\n';
    }
}

} // namespace ns3
