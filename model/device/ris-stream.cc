// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stream.h"

#include <algorithm>

namespace ns3
{

// A block has one modulation and code rate, so a weak part lowers what the strong ones carry.
void
RisStream::KeepUsefulParts(RisLinkModel& model)
{
    // The weakest SINR that a part may have, as a share of the strongest, is the best of these.
    constexpr std::array CUTS{0.5, 0.25, 0.1, 0.03, 0.01, 1e-3};
    blocks = parts[0].blocks;
    sinr = parts[0].sinr;
    if (parts.size() == 1)
    {
        return;
    }
    double strongest = 0;
    for (const Part& part : parts)
    {
        strongest = std::max(strongest, part.sinr);
    }
    double least = 0;
    std::optional<RisBlockFormat> best;
    size_t tried = 0;
    for (const double cut : CUTS)
    {
        std::vector<RisSinrSample> samples;
        uint32_t width = 0;
        for (const Part& part : parts)
        {
            if (part.sinr >= cut * strongest)
            {
                samples.push_back({double(part.blocks), part.sinr});
                width += part.blocks;
            }
        }
        if (std::exchange(tried, samples.size()) == samples.size())
        {
            continue;
        }
        if (const RisBlockFormat format = model.SelectAcross(samples, 1);
            !best || format.bytes > best->bytes)
        {
            best = format;
            least = cut * strongest;
            blocks = width;
            sinr = model.GetEffectiveSinr(format, samples);
        }
    }
    parts.erase(std::remove_if(parts.begin(),
                               parts.end(),
                               [least](const Part& part) { return part.sinr < least; }),
                parts.end());
}

std::vector<RisStream>
RisListStreams(const std::vector<RisGrant>& grants,
               const std::vector<RisSubband>& subbands,
               RisLinkModel& model)
{
    std::vector<RisStream> streams;
    std::map<std::pair<uint32_t, uint32_t>, size_t> indices;  // by link and stream
    std::map<std::pair<uint32_t, uint32_t>, uint32_t> counts; // of streams, by link and subband
    for (const RisGrant& grant : grants)
    {
        uint32_t& number = counts[{grant.link->GetIndex(), grant.subband}];
        for (uint32_t i = 0; grant.subband < subbands.size() && i < grant.sinrs.size();
             ++i, ++number)
        {
            const size_t index =
                indices.emplace(std::pair(grant.link->GetIndex(), number), streams.size())
                    .first->second;
            if (index == streams.size())
            {
                streams.push_back({grant.link, number});
            }
            const RisSubband& subband = subbands[grant.subband];
            streams[index].parts.push_back({grant.subband,
                                            subband.firstBlock,
                                            subband.blocks,
                                            grant.precoder.col(i),
                                            std::max(grant.sinrs[i], 0.0)});
        }
    }
    for (RisStream& stream : streams)
    {
        stream.KeepUsefulParts(model);
    }
    return streams;
}

} // namespace ns3
