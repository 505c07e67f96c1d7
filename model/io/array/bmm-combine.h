// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_COMBINE_H
#define BMM_COMBINE_H

// Makes one array out of several variables of a file.

#include "../format/bmm-array.h"

#include <optional>

namespace ns3::bmm::io
{

/**
 * Opens a cell or struct array, and gathers the arrays that its entries hold under one name into
 * one variable, whose last axes are the container's index. It throws no Error: what cannot be
 * gathered becomes a variable with the reason in Variable::unreadable.
 *
 * @param container a variable that has Variable::open
 * @param opened the number of entries opened so far in the file, which this adds to
 */
std::vector<Variable> Gather(const Variable& container, uint64_t& opened);

/// Adds a complex variable X for each pair such as X_real and X_imag, unless there is an array X.
void JoinParts(std::vector<Variable>& variables);

/// The name of the variable that would be the imaginary part of `variable`, if there is one.
std::optional<std::string> FindImaginaryPart(const std::vector<Variable>& variables,
                                             const Variable& variable);

/// The arrays that make up a variable: its entries if it was gathered, or else itself.
std::vector<Variable> EntriesOf(const Variable& variable);

/// Loads a variable with the zeros of a sparse array written out. Throws an Error for a NaN or Inf.
std::vector<std::complex<double>> LoadFiniteValues(const Variable& variable);

/// Describes the first NaN or Inf, as in "it has NaN at (2,1,7)"; empty if there is none.
std::string FindNonFinite(const Numbers& numbers, const Shape& shape);

} // namespace ns3::bmm::io

#endif // BMM_COMBINE_H
