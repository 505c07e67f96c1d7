// SPDX-License-Identifier: GPL-2.0-only

#include "ris-replay-hop-model.h"

#include "ns3/log.h"
#include "ns3/ris-error.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisReplayHopModel");
NS_OBJECT_ENSURE_REGISTERED(RisReplayHopModel);

TypeId
RisReplayHopModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RisReplayHopModel")
                            .SetParent<RisHopModel>()
                            .SetGroupName("Ris")
                            .AddConstructor<RisReplayHopModel>();
    return tid;
}

void
RisReplayHopModel::SetFile(std::shared_ptr<const bmm::ProblemFile> file,
                           std::vector<double> frequencies)
{
    m_file = std::move(file);
    m_frequencies = std::move(frequencies);
    m_snapshot = nullptr;
    m_parts.clear();
}

std::shared_ptr<const bmm::Problem>
RisReplayHopModel::Load(uint64_t interval)
{
    NS_LOG_FUNCTION(this << interval);
    if (!m_file)
    {
        RisFail("RisReplayHopModel has no file; call SetFile first");
    }
    if (!m_snapshot || interval != m_interval)
    {
        m_snapshot = std::make_shared<bmm::Problem>(
            RisChecked([&] { return m_file->Snapshot(interval % m_file->Snapshots()); }));
        m_interval = interval;
    }
    return m_snapshot;
}

void
RisReplayHopModel::Bind(Ptr<const RisArray> array, Role role, size_t index, size_t resource)
{
    const auto problem = Load(m_interval);
    Part part{role, index, resource, 0, 0};
    const auto locate = [&part](const auto& list, auto size) {
        for (size_t i = 0; i <= part.index && part.index < list.size(); ++i)
        {
            part.first += part.size;
            part.size = list[i].*size;
        }
    };
    if (role == Role::SURFACE)
    {
        locate(problem->surfaces, &bmm::Surface::elements);
    }
    else if (resource < problem->resources.size() && role == Role::TRANSMITTER)
    {
        locate(problem->resources[resource].transmitters, &bmm::Transmitter::antennas);
    }
    else if (resource < problem->resources.size())
    {
        locate(problem->resources[resource].links, &bmm::Link::antennas);
    }
    if (part.size != array->GetNElements())
    {
        RisFail("an array of " + std::to_string(array->GetNElements()) +
                " elements is to replay one of " + std::to_string(part.size));
    }
    m_parts.insert_or_assign(array->GetId(), part);
}

Eigen::MatrixXcd
RisReplayHopModel::ExtractHop(const bmm::Resource& resource, const Part& from, const Part& to)
{
    if (from.role == Role::SURFACE && to.role == Role::SURFACE)
    {
        for (const auto& hop : resource.between)
        {
            if (size_t(hop.from) == from.index && size_t(hop.to) == to.index)
            {
                return hop.gain;
            }
        }
    }
    if (from.role >= to.role)
    {
        return {};
    }
    const auto& all = from.role == Role::SURFACE ? resource.fromSurfaces
                      : to.role == Role::SURFACE ? resource.toSurfaces
                                                 : resource.direct;
    return all.block(to.first, from.first, to.size, from.size);
}

RisHop
RisReplayHopModel::Draw(const RisHopRequest& request, std::any& memory)
{
    const auto problem = Load(request.interval);
    const auto a = m_parts.find(request.from.id);
    const auto b = m_parts.find(request.to.id);
    if (a == m_parts.end() || b == m_parts.end())
    {
        return CreateObject<RisBlockedHopModel>()->Draw(request, memory);
    }
    RisHop hop;
    if (const Part& end = a->second; end.role != Role::SURFACE && b->second.role == Role::SURFACE)
    {
        const bmm::Resource& resource = problem->resources[end.resource];
        const Eigen::MatrixXi& sides =
            end.role == Role::TRANSMITTER ? resource.txSides : resource.rxSides;
        hop.behind = sides.size() > 0 && sides(end.first, Eigen::Index(b->second.index)) == 2;
    }
    hop.gain = [problem, from = a->second, to = b->second, frequencies = m_frequencies](
                   double frequency) -> Eigen::MatrixXcd {
        const auto nearest =
            std::min_element(frequencies.begin(),
                             frequencies.end(),
                             [frequency](double x, double y) {
                                 return std::abs(x - frequency) < std::abs(y - frequency);
                             });
        const size_t index = nearest - frequencies.begin();
        const auto present = [index](const Part& part) {
            return part.role == Role::SURFACE || part.resource == index;
        };
        if (present(from) && present(to))
        {
            if (auto gain = ExtractHop(problem->resources.at(index), from, to); gain.size() > 0)
            {
                return gain;
            }
            if (const auto gain = ExtractHop(problem->resources.at(index), to, from);
                gain.size() > 0)
            {
                return gain.transpose();
            }
        }
        return Eigen::MatrixXcd::Zero(to.size, from.size);
    };
    return hop;
}

} // namespace ns3
