// SPDX-License-Identifier: GPL-2.0-only

#include "ris-interference.h"

#include "../../bmm/numeric/bmm-kernels.h"
#include "../../device/ris-medium.h"

namespace ns3
{

RisInterference::RisInterference(Amplified amplified)
    : m_amplified(amplified)
{
}

void
RisInterference::Measure(RisMedium& medium,
                         double threshold,
                         const std::vector<const RisGrant*>& grants,
                         const std::vector<Ptr<RisLink>>& links,
                         RisDirection direction)
{
    if (links.empty() || (grants.empty() &&
                          !RisHasAmplifiers(*links[0]->GetTransmitter()->GetNetwork()->GetScene())))
    {
        return;
    }
    RisChannelTable& table = medium.GetTable(threshold);
    const bool forward = direction == RisDirection::FORWARD;
    const std::vector<RisSubband> subbands =
        links[0]->GetTransmitter()->GetNetwork()->GetSubbands();

    struct Sender
    {
        size_t end; ///< in the table
        size_t cell;
        bmm::Matrix precoder;
    };

    std::vector<std::vector<Sender>> senders(subbands.size());
    for (const RisGrant* grant : grants)
    {
        const size_t cell = medium.GetStation(*grant->link);
        const size_t end = forward ? cell : grant->link->GetIndex();
        if (grant->subband >= subbands.size())
        {
            continue;
        }
        std::vector<Sender>& known = senders[grant->subband];
        if (known.empty() || known.back().end != end)
        {
            known.push_back({end, cell, {}});
        }
        bmm::Matrix& columns = known.back().precoder;
        columns.conservativeResize(grant->precoder.rows(), columns.cols() + grant->precoder.cols());
        columns.rightCols(grant->precoder.cols()) = grant->precoder;
    }
    bmm::Matrix streams;
    bmm::Matrix reduced;
    const double blockWidth = links[0]->GetTransmitter()->GetNetwork()->GetResourceBlockWidth();
    for (uint32_t subband = 0; subband < subbands.size(); ++subband)
    {
        const double frequency = subbands[subband].frequency;
        const bool asAmbient =
            m_amplified == Amplified::AS_AMBIENT && !table.GetAmplifiers().empty();
        const bmm::Matrix& channel =
            asAmbient ? reduced = table.GetWithoutOwnAmplifiers(frequency, forward)
                      : table.Get(frequency);
        for (const auto& link : links)
        {
            const size_t cell = medium.GetStation(*link);
            const size_t end = forward ? link->GetIndex() : cell;
            const bmm::Index antennas = (forward ? table.GetRows(end) : table.GetColumns(end)).size;
            const auto [entry, isNew] = m_covariances.emplace(
                std::pair(PeekPointer(link->GetAddressee(direction)), subband),
                bmm::Matrix::Zero(antennas, antennas));
            if (!isNew)
            {
                continue;
            }
            double diffuse = 0;
            for (const Sender& sender : senders[subband])
            {
                if (sender.cell != cell)
                {
                    diffuse += RisPropagate(table,
                                            channel,
                                            direction,
                                            sender.end,
                                            end,
                                            sender.precoder,
                                            streams);
                    bmm::MultiplyAdjoint(entry->second, streams, streams, bmm::Store::ADD);
                }
            }
            entry->second.diagonal().array() += diffuse;
            if (!table.GetAmplifiers().empty())
            {
                entry->second +=
                    table.GetNoise(forward ? table.GetEndOfUser(end) : end, frequency, true) *
                    (subbands[subband].blocks * blockWidth);
            }
        }
        for (const RisAmplifiers& amplifiers : table.GetAmplifiers())
        {
            Eigen::VectorXd& watts = m_ambient[{amplifiers.surface, direction, subband}];
            watts.setZero(amplifiers.surface->GetNElements());
            for (const Sender& sender : senders[subband])
            {
                if (sender.cell != table.GetEnds().surfaceCells[amplifiers.index])
                {
                    table.AddIncident(forward ? sender.end : table.GetEndOfUser(sender.end),
                                      amplifiers.index,
                                      frequency,
                                      sender.precoder,
                                      watts);
                }
            }
        }
    }
}

const bmm::Matrix*
RisInterference::Find(const RisResourceLinks& links, size_t link, bmm::Index antennas) const
{
    const auto found = m_covariances.find(
        {PeekPointer(links.links[link]->GetAddressee(links.direction)), links.subband});
    return found != m_covariances.end() && found->second.rows() == antennas ? &found->second
                                                                            : nullptr;
}

void
RisInterference::AddTo(std::vector<bmm::Resource>& resources,
                       const std::vector<RisResourceLinks>& links,
                       const std::vector<Ptr<RisSurface>>& surfaces) const
{
    for (size_t r = 0; r < links.size(); ++r)
    {
        bmm::Resource& resource = resources[r];
        Eigen::VectorXd& inflow =
            m_amplified == Amplified::AS_AMBIENT ? resource.ambient : resource.reserved;
        inflow.setZero(m_ambient.empty() ? 0 : resource.toSurfaces.rows());
        Eigen::Index first = 0;
        for (const auto& surface : surfaces)
        {
            const auto found = m_ambient.find({surface, links[r].direction, links[r].subband});
            if (found != m_ambient.end() && first + found->second.size() <= inflow.size())
            {
                inflow.segment(first, found->second.size()) = found->second;
            }
            first += surface->GetNElements();
        }
        const auto rows = bmm::ReceiverRows(resource.links);
        for (size_t k = 0; k < rows.size(); ++k)
        {
            bmm::Link& link = resource.links[k];
            const bmm::Matrix* interference = Find(links[r], k, link.antennas);
            if (interference && link.antennas == 1)
            {
                link.noise += (*interference)(0, 0).real();
            }
            else if (interference && !link.sharesAntennas)
            {
                bmm::Matrix covariance = *interference / link.noise;
                covariance.diagonal().array() += 1;
                bmm::Matrix whitener(link.antennas, link.antennas);
                bmm::InverseFactor(whitener, covariance, 1);
                for (bmm::Matrix* hop : {&resource.direct, &resource.fromSurfaces})
                {
                    const bmm::Matrix heard = bmm::RowsOf(*hop, rows[k]);
                    bmm::AdjointMultiply(bmm::RowsOf(*hop, rows[k]), whitener, heard);
                }
            }
        }
    }
}

void
RisInterference::AddAsNoise(std::vector<bmm::Resource>& resources,
                            const std::vector<RisResourceLinks>& links,
                            double factor) const
{
    // What is taken off again must leave a noise above zero, whatever the rounding.
    constexpr double ROUNDING = 1e-15;
    for (size_t r = 0; r < links.size(); ++r)
    {
        for (size_t k = 0; k < links[r].links.size(); ++k)
        {
            bmm::Link& link = resources[r].links[k];
            if (const bmm::Matrix* interference = Find(links[r], k, link.antennas))
            {
                link.noise = std::max(link.noise + factor * interference->trace().real() /
                                                       double(link.antennas),
                                      ROUNDING * link.noise);
            }
        }
    }
}

} // namespace ns3
