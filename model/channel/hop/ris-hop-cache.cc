// SPDX-License-Identifier: GPL-2.0-only

#include "ris-hop-cache.h"

#include "../antenna/ris-stock-antenna.h"
#include "../ris-trajectory.h"

#include "ns3/log.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisHopCache");

void
RisSetPresentInterval(RisHopRequest& request)
{
    if (const int64_t length = request.coherenceTime.GetTimeStep(); length > 0)
    {
        request.interval = Simulator::Now().GetTimeStep() / length;
        request.start = TimeStep(request.interval * length);
    }
}

RisHopRequest
RisInPresentInterval(RisHopRequest request)
{
    RisSetPresentInterval(request);
    return request;
}

RisHopRequest
RisFaceOtherEnd(RisHopRequest request)
{
    const auto face = [](RisAperture& end, const RisAperture& other) {
        if (end.twoSided && end.IsBehind(other.centre))
        {
            end.normal = -end.normal;
        }
    };
    face(request.from, request.to);
    face(request.to, request.from);
    return request;
}

RisHopRequest
RisHopCache::FreezeIfFading(RisHopRequest request) const
{
    if (!m_hop.holds && request.variant == 0)
    {
        request.from = RisHeldSince(request.from, request.start);
        request.to = RisHeldSince(request.to, request.start);
    }
    return request;
}

bool
RisHopCache::Holds(const RisHopRequest& request) const
{
    return request.carrier == m_request.carrier && request.seed == m_request.seed &&
           request.variant == m_request.variant && request.kind == m_request.kind &&
           request.from == m_request.from && request.to == m_request.to &&
           (request.interval == m_request.interval || (m_hop.holds && m_hop.holds())) &&
           (!m_hop.isCurrent || m_hop.isCurrent());
}

bool
RisHopCache::HaveFieldsChanged() const
{
    return (m_request.from.antenna || m_request.to.antenna) &&
           RisSampleFields(m_request.from, m_request.to, m_hop.hasFields) != m_fields;
}

void
RisHopCache::Update(const Ptr<RisHopModel>& model, const RisHopRequest& request)
{
    static uint64_t draws = 0;
    const bool freezes =
        !m_hop.holds && (RisMoves(*request.from.mobility) || RisMoves(*request.to.mobility));
    const bool remembers = model == m_model && !HaveFieldsChanged() &&
                           (request.variant == m_request.variant || model->DrawsVariants());
    if (remembers && (freezes ? Holds(FreezeIfFading(request)) : Holds(request)))
    {
        m_request.interval = request.interval;
        return;
    }
    const RisHopRequest frozen = FreezeIfFading(request);
    if (!remembers)
    {
        m_memory.reset();
    }
    m_hop = model->Draw(RisFaceOtherEnd(frozen), m_memory);
    // Only the realization shows whether the hop fades, and hence whether the arrays should have
    // been frozen for the interval. If the wrong positions were used, generate it again.
    m_request = FreezeIfFading(request);
    if (!(m_request.from == frozen.from && m_request.to == frozen.to))
    {
        m_hop = model->Draw(RisFaceOtherEnd(m_request), m_memory);
    }
    NS_LOG_INFO("drew the hop from array " << request.from.id << " to " << request.to.id
                                           << " for interval " << request.interval << " with "
                                           << model->GetInstanceTypeId().GetName());
    m_model = model;
    m_coupling =
        m_hop.hasFields ? Eigen::ArrayXXd() : RisGetSightCoupling(m_request.from, m_request.to);
    m_fields = RisSampleFields(m_request.from, m_request.to, m_hop.hasFields);
    m_gains.clear();
    m_revision = ++draws;
}

const RisHop&
RisHopCache::GetDraw() const
{
    return m_hop;
}

const Eigen::MatrixXcd&
RisHopCache::GetGain(double frequency)
{
    auto found = m_gains.find(frequency);
    if (found == m_gains.end())
    {
        Eigen::MatrixXcd gain = m_hop.gain(frequency);
        if (gain.rows() != m_request.to.Size() || gain.cols() != m_request.from.Size() ||
            !std::isfinite(gain.squaredNorm()))
        {
            RisFail(m_model->GetInstanceTypeId().GetName() +
                    " gave a hop of the wrong size, or one that is not finite");
        }
        if (m_coupling.size() > 0)
        {
            gain.array() *= m_coupling;
        }
        found = m_gains.emplace(frequency, std::move(gain)).first;
    }
    return found->second;
}

uint64_t
RisHopCache::GetRevision() const
{
    return m_revision;
}

} // namespace ns3
