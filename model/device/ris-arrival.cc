// SPDX-License-Identifier: GPL-2.0-only

#include "ris-arrival.h"

#include "../bmm/numeric/bmm-kernels.h"
#include "ris-mmse.h"

#include <algorithm>

namespace ns3
{

RisArrival::RisArrival(const RisTransmission& transmission,
                       const std::function<bool(size_t)>& isOwn,
                       Eigen::Index antennas,
                       const Propagate& propagate)
{
    Eigen::MatrixXcd streams;
    for (const RisTransmission::Sample& sample : transmission.samples)
    {
        const size_t firstBand = m_bands.size();
        for (const RisEmission& emission : sample.emissions)
        {
            const auto isKnown = [&](const Band& band) {
                return band.firstBlock == emission.firstBlock;
            };
            if (std::any_of(emission.transportBlocks.begin(),
                            emission.transportBlocks.end(),
                            std::cref(isOwn)) &&
                std::none_of(m_bands.begin() + firstBand, m_bands.end(), isKnown))
            {
                m_bands.push_back({sample.subband,
                                   emission.firstBlock,
                                   emission.blocks,
                                   sample.frequency,
                                   Eigen::MatrixXcd::Zero(antennas, antennas)});
            }
        }
        for (auto band = m_bands.begin() + firstBand; band != m_bands.end(); ++band)
        {
            double white = 0;
            for (const RisEmission& emission : sample.emissions)
            {
                const uint32_t overlap = emission.Overlap(band->firstBlock, band->blocks);
                double diffuse = 0;
                if (overlap == 0 || !propagate(sample, emission, streams, diffuse))
                {
                    continue;
                }
                if (overlap < emission.blocks)
                {
                    streams *= std::sqrt(double(overlap) / emission.blocks);
                }
                white += diffuse * overlap / emission.blocks;
                for (Eigen::Index i = 0; i < streams.cols(); ++i)
                {
                    if (isOwn(emission.transportBlocks[i]))
                    {
                        band->wanted[emission.transportBlocks[i]] = streams.col(i);
                        streams.col(i).setZero();
                    }
                }
                bmm::MultiplyAdjoint(band->interference, streams, streams, bmm::Store::ADD);
            }
            band->interference.diagonal().array() += white;
        }
    }
}

void
RisArrival::AddNoise(const GetAmplifiedNoise& getNoise)
{
    for (Band& band : m_bands)
    {
        band.interference += getNoise(band.frequency) * double(band.blocks);
    }
}

std::map<size_t, RisArrival::Sinrs>
RisArrival::GetSinrs(const RisTransmission& transmission,
                     bool cancellation,
                     const GetNoise& getNoise) const
{
    std::map<size_t, Sinrs> sinrs;
    for (const Band& band : m_bands)
    {
        Eigen::MatrixXcd wanted(band.interference.rows(), band.wanted.size());
        std::vector<size_t> blocks;
        for (const auto& [block, stream] : band.wanted)
        {
            wanted.col(Eigen::Index(blocks.size())) = stream;
            blocks.push_back(block);
        }
        // The streams from `first` to `end` are decoded together, against all others.
        for (size_t first = 0, end = 0; first < blocks.size(); first = end)
        {
            while (end < blocks.size() &&
                   (cancellation || transmission.blocks[blocks[end]].link ==
                                        transmission.blocks[blocks[first]].link))
            {
                ++end;
            }
            Eigen::MatrixXcd covariance = band.interference;
            covariance.diagonal().array() += getNoise(band.firstBlock, band.blocks);
            if (end - first < blocks.size())
            {
                Eigen::MatrixXcd others = wanted;
                others.middleCols(first, end - first).setZero();
                bmm::MultiplyAdjoint(covariance, others, others, bmm::Store::ADD);
            }
            const Eigen::VectorXd values =
                RisStreamSinrs(wanted.middleCols(first, end - first), std::move(covariance));
            for (size_t i = first; i < end; ++i)
            {
                sinrs[blocks[i]].samples.push_back({double(band.blocks), values[i - first]});
                sinrs[blocks[i]].subbands.push_back(band.subband);
            }
        }
    }
    return sinrs;
}

} // namespace ns3
