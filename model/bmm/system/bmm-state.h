// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_STATE_H
#define BMM_STATE_H

#include "bmm-cascaded-channel.h"
#include "bmm-link-minorizer.h"

namespace ns3::bmm
{

/// A design of a NormalizedProblem, with its channels, its links' values and their minorizers.
struct State
{
    explicit State(const NormalizedProblem& net)
        : problem(net),
          design(net.Blank()),
          values(net.weights.size())
    {
        channels.reserve(net.resources.size());
        minorizers.reserve(net.resources.size());
        for (const auto& resource : net.resources)
        {
            channels.emplace_back(resource);
            minorizers.emplace_back(resource, net.objective);
        }
    }

    /// Brings the channels up to date with the phases.
    void UpdateChannels()
    {
        for (auto& cascade : channels)
        {
            cascade.Update(design.theta);
        }
    }

    /// Brings all else up to date with the channels and the precoders. Returns the objective.
    double UpdateLinks()
    {
        for (size_t b = 0; b < minorizers.size(); ++b)
        {
            minorizers[b].Update(channels[b].Channel(), design.precoders[b], values);
        }
        return objective = problem.Combine(values);
    }

    double Evaluate()
    {
        UpdateChannels();
        return UpdateLinks();
    }

    /// Scales each transmitter's precoder down to its tightest limit, and up to it as well if
    /// `fill`.
    void ScaleToLimits(bool fill)
    {
        for (size_t b = 0; b < problem.resources.size(); ++b)
        {
            for (const auto& transmitter : problem.resources[b].transmitters)
            {
                auto precoder = BlockOf(design.precoders[b], transmitter);
                const double load = transmitter.limits.LargestLoad(precoder);
                if (load > (fill ? 0 : 1))
                {
                    precoder *= 1 / std::sqrt(load);
                }
            }
        }
    }

    const NormalizedProblem& problem;
    Design design;
    std::vector<CascadedChannel> channels; ///< of each resource
    std::vector<LinkMinorizer> minorizers; ///< of each resource
    Eigen::VectorXd values;                ///< of each link
    double objective{0};
};

} // namespace ns3::bmm

#endif // BMM_STATE_H
