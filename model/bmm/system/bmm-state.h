// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_STATE_H
#define BMM_STATE_H

#include "bmm-amplifier-loads.h"
#include "bmm-cascaded-channel.h"
#include "bmm-link-minorizer.h"

namespace ns3::bmm
{

/// The fast evaluator: a design of a NormalizedProblem, with its channels, its links' values and
/// their minorizers.
struct State
{
    explicit State(const NormalizedProblem& normalized)
        : problem(normalized),
          design(normalized.MakeEmptyDesign()),
          amplifiers(normalized),
          values(normalized.weights.size())
    {
        channels.reserve(normalized.resources.size());
        minorizers.reserve(normalized.resources.size());
        for (const auto& resource : normalized.resources)
        {
            channels.emplace_back(resource);
            minorizers.emplace_back(resource, normalized.utility.UsesSinr());
        }
    }

    /// Brings the channels up to date with the phases.
    void UpdateChannels()
    {
        for (auto& channel : channels)
        {
            channel.Update(design.theta);
        }
    }

    /// Brings the links up to date with the channels and the precoders. Returns the objective.
    double UpdateLinks()
    {
        for (size_t r = 0; r < minorizers.size(); ++r)
        {
            minorizers[r].Update(channels[r].Channel(), design.precoders[r], values);
        }
        objective = problem.Combine(values);
        if (const auto& cost = problem.cost)
        {
            const bool misses = cost->target && objective < *cost->target * (1 - TARGET_ROUNDING);
            objective =
                misses ? 0 : (cost->target ? 1 : objective) / cost->Of(problem.CountWatts(design));
        }
        return objective;
    }

    /// Does both.
    double Evaluate()
    {
        UpdateChannels();
        return UpdateLinks();
    }

    /// Scales each transmitter's precoder down to its tightest limit, and up to it as well if
    /// `fill` or if its power is fixed.
    void ScaleToPowerLimits(bool fill)
    {
        for (size_t r = 0; r < problem.resources.size(); ++r)
        {
            for (const auto& transmitter : problem.resources[r].transmitters)
            {
                auto precoder = BlockOf(design.precoders[r], transmitter);
                const double load = transmitter.limits.LargestLoad(precoder);
                if (load > (fill || transmitter.fixedPower ? 0 : 1))
                {
                    precoder *= 1 / std::sqrt(load);
                }
            }
        }
    }

    /// The same, and then down into the amplifiers' budgets. The channels stay up to date.
    void ScaleToLimits(bool fill)
    {
        ScaleToPowerLimits(fill);
        if (amplifiers.ScaleToBudgets(design, false))
        {
            UpdateChannels();
        }
    }

    /// An SINR that is this share below a target meets it.
    static constexpr double TARGET_ROUNDING = 1e-7;

    const NormalizedProblem& problem;
    Design design;
    AmplifierLoads amplifiers;
    std::vector<CascadedChannel> channels; ///< of each resource
    std::vector<LinkMinorizer> minorizers; ///< of each resource
    Eigen::VectorXd values;                ///< of each link

    /// More is better. For the least power it is 1 over the watts, or 0 if a target is missed.
    double objective{0};
    /// What the block of the precoders charges for a watt, in the units of its weighted sum.
    double pricePerWatt{0};
};

} // namespace ns3::bmm

#endif // BMM_STATE_H
