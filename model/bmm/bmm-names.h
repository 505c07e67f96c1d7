// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_NAMES_H
#define BMM_NAMES_H

#include "bmm-solve.h"

#include <string>
#include <utility>

namespace ns3::bmm
{

template <class Choice>
using NameTable = std::vector<std::pair<Choice, std::string>>;

/// The words that users type for a choice, the default first.
template <class Choice>
NameTable<Choice> Names();

template <>
inline NameTable<Objective>
Names()
{
    return {{Objective::WSR, "wsr"},
            {Objective::MIN_RATE, "minrate"},
            {Objective::SUM_SINR, "sumsinr"},
            {Objective::MIN_SINR, "minsinr"}};
}

template <>
inline NameTable<PowerSet>
Names()
{
    return {{PowerSet::TOTAL, "total"}, {PowerSet::PER_ANTENNA, "per-antenna"}};
}

template <>
inline NameTable<Method>
Names()
{
    return {{Method::FAST, "fast"},
            {Method::BMM, "bmm"},
            {Method::BMM_SERIAL, "bmm-serial"},
            {Method::SQUAREM, "squarem"},
            {Method::WMMSE_RCG, "wmmse-rcg"},
            {Method::FP, "fp"},
            {Method::LOGSUMEXP, "logsumexp"},
            {Method::RANDOM, "random"},
            {Method::NONE, "none"}};
}

template <>
inline NameTable<PrecoderStep>
Names()
{
    return {{PrecoderStep::EXACT, "exact"}, {PrecoderStep::CLOSED_FORM, "closed-form"}};
}

template <>
inline NameTable<StopReason>
Names()
{
    return {{StopReason::CONVERGED, "converged"},
            {StopReason::ITERATION_LIMIT, "iteration limit"},
            {StopReason::STALLED, "stalled"}};
}

template <class Choice>
std::string
NameOf(Choice choice)
{
    for (const auto& [value, name] : Names<Choice>())
    {
        if (value == choice)
        {
            return name;
        }
    }
    throw Error("a choice has no name");
}

/// The choice called `word`. Throws an Error that lists the known words.
template <class Choice>
Choice
Named(const std::string& word)
{
    std::string known;
    for (const auto& [value, name] : Names<Choice>())
    {
        if (name == word)
        {
            return value;
        }
        known += (known.empty() ? "" : ", ") + name;
    }
    throw Error("'" + word + "' is not one of " + known);
}

} // namespace ns3::bmm

#endif // BMM_NAMES_H
