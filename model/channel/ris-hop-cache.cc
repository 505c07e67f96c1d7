// SPDX-License-Identifier: GPL-2.0-only

#include "ris-hop-cache.h"

#include "ris-error.h"

namespace ns3
{

bool
RisHopCache::Holds(const RisHopRequest& request) const
{
    if (request.carrier != m_request.carrier || request.seed != m_request.seed ||
        request.kind != m_request.kind)
    {
        return false;
    }
    const bool sameInterval = request.interval == m_request.interval;
    if (m_hop.holds)
    {
        return request.from == m_request.from && request.to == m_request.to &&
               (sameInterval || m_hop.holds());
    }
    // Fading lasts through its interval while an end travels, but not when an end is put elsewhere.
    const auto stays = [](const RisAperture& now, const RisAperture& before) {
        return now == before ||
               (now.Size() == before.Size() && now.mobility->GetVelocity().GetLength() > 0);
    };
    return sameInterval && stays(request.from, m_request.from) && stays(request.to, m_request.to);
}

void
RisHopCache::Update(Ptr<RisHopModel> model, const RisHopRequest& request)
{
    if (model == m_model && Holds(request))
    {
        m_request.interval = request.interval;
        return;
    }
    if (model != m_model)
    {
        m_memory.reset();
    }
    m_hop = model->Draw(request, m_memory);
    m_model = model;
    m_request = request;
    m_gains.clear();
    ++m_revision;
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
