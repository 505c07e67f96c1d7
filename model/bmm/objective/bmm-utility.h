// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_UTILITY_H
#define BMM_UTILITY_H

#include "ns3/bmm-problem.h"

namespace ns3::bmm
{

/// Whether a link's value is its SINR. If not, it is its rate, in nats inside the optimizer.
inline bool
UsesSinr(Objective objective)
{
    return objective == Objective::SUM_SINR || objective == Objective::MIN_SINR;
}

/// Whether the smallest of the links' values counts. If not, their weighted sum does.
inline bool
IsMinimum(Objective objective)
{
    return objective == Objective::MIN_RATE || objective == Objective::MIN_SINR;
}

inline Index
CountStreams(const Resource& resource)
{
    Index streams = 0;
    for (const auto& link : resource.links)
    {
        streams += link.streams;
    }
    return streams;
}

/// Each link's rate in bit/s/Hz, and the objective.
struct Evaluation
{
    Eigen::VectorXd rates;
    double objective{0};
};

/// Judges a design in the problem's own units, apart from all that the methods keep.
Evaluation Evaluate(const Problem& problem, const Design& design);

} // namespace ns3::bmm

#endif // BMM_UTILITY_H
