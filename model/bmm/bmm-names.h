// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_NAMES_H
#define BMM_NAMES_H

#include "bmm-solve.h"

#include <string>
#include <utility>

namespace ns3::bmm
{

/**
 * @ingroup ris-optimizer
 * The values of an enumeration, each with its word.
 */
template <class Choice>
using NameTable = std::vector<std::pair<Choice, std::string>>;

/**
 * @ingroup ris-optimizer
 * The words that users type for a choice, the default first.
 */
template <class Choice>
NameTable<Choice> Names();

template <>
NameTable<Objective> Names();

template <>
inline NameTable<PowerSet>
Names()
{
    return {{PowerSet::TOTAL, "total"}, {PowerSet::PER_ANTENNA, "per-antenna"}};
}

template <>
NameTable<Method> Names();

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
            {StopReason::STALLED, "stalled"},
            {StopReason::TARGET_MISSED, "target missed"}};
}

/**
 * @ingroup ris-optimizer
 * The word for `choice`. Throws an Error if it has none.
 */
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

/**
 * @ingroup ris-optimizer
 * The choice called `word`. Throws an Error that lists the known words.
 */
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

/**
 * @ingroup ris-optimizer
 * The unit of the objective's value. It is empty for SINRs, which are plain ratios.
 */
std::string UnitOf(Objective objective);

} // namespace ns3::bmm

#endif // BMM_NAMES_H
