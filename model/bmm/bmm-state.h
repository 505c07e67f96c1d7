// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_STATE_H
#define BMM_STATE_H

#include "bmm-propagation.h"
#include "bmm-reception.h"

namespace ns3::bmm
{

/// A design of a Network, with its channels, its links' values and their minorizers.
struct State
{
    explicit State(const Network& net)
        : network(net),
          design(net.Blank()),
          values(net.weights.size())
    {
        propagations.reserve(net.bands.size());
        receptions.reserve(net.bands.size());
        for (const auto& band : net.bands)
        {
            propagations.emplace_back(band);
            receptions.emplace_back(band, net.objective);
        }
    }

    /// Brings the channels up to date with the phases.
    void Propagate()
    {
        for (auto& propagation : propagations)
        {
            propagation.Update(design.theta);
        }
    }

    /// Brings all else up to date with the channels and the precoders. Returns the objective.
    double Receive()
    {
        for (size_t b = 0; b < receptions.size(); ++b)
        {
            receptions[b].Update(propagations[b].Channel(), design.precoders[b], values);
        }
        return objective = network.Combine(values);
    }

    double Evaluate()
    {
        Propagate();
        return Receive();
    }

    /// Scales each sender's precoder down to its tightest limit, and up to it as well if `fill`.
    void ScaleToLimits(bool fill)
    {
        for (size_t b = 0; b < network.bands.size(); ++b)
        {
            for (const auto& sender : network.bands[b].senders)
            {
                auto precoder = BlockOf(design.precoders[b], sender);
                const double load = sender.limits.LargestLoad(precoder);
                if (load > (fill ? 0 : 1))
                {
                    precoder *= 1 / std::sqrt(load);
                }
            }
        }
    }

    const Network& network;
    Design design;
    std::vector<Propagation> propagations; ///< of each band
    std::vector<Reception> receptions;     ///< of each band
    Eigen::VectorXd values;                ///< of each link
    double objective{0};
};

} // namespace ns3::bmm

#endif // BMM_STATE_H
