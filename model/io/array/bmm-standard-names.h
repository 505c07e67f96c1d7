// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_STANDARD_NAMES_H
#define BMM_STANDARD_NAMES_H

#include "ns3/bmm-problem-file.h"

namespace ns3::bmm::io
{

/// The variables that a problem file may have.
const std::vector<std::string>& ProblemVariables();

/// The variables that are read from a design file.
const std::vector<std::string>& DesignVariables();

/**
 * One dimension of a variable's standard layout, by the names that `--axes` has for it. The items
 * of `inner`, such as "rx", count within each of `outer`, such as "link", which may be empty.
 */
struct Dimension
{
    std::string inner;
    std::string outer{};
};

/// The dimensions of a variable's standard layout; none if `--axes` does not apply to it.
const std::vector<Dimension>& StandardLayout(const std::string& variable);

/// Splits a value of ReadOptions::axes into the names of the axes.
std::vector<std::string> SplitAxes(const std::string& text);

/// Throws an Error if the options name an unknown variable or axis, or contradict each other.
void CheckReadOptions(const ReadOptions& options);

} // namespace ns3::bmm::io

#endif // BMM_STANDARD_NAMES_H
