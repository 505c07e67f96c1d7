// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_TABLE_HEADER_H
#define BMM_TABLE_HEADER_H

// Recognizes the columns of a table by their headings, and the units that their numbers are in.

#include "bmm-table.h"

#include <optional>

namespace ns3::bmm::io
{

/// A unit that a heading, a row of units or a cell may name.
struct Unit
{
    std::string_view word; ///< in lower case
    /// The unit that it converts to, as it ends a name of TableColumn; empty for a plain ratio.
    std::string_view base;
    double factor;

    bool operator==(const Unit& other) const
    {
        return base == other.base && factor == other.factor;
    }
};

/// The unit that `text` names, as in "[dB]" or "degrees", if it names one.
std::optional<Unit> FindUnit(const std::string& text);

/// The unit that a column's name ends with, as "phase_deg" does, or else the plain ratio.
Unit UnitOfName(const std::string& name);

/// The one of the column's names that numbers in this unit can be read under, if there is one.
std::optional<std::string> NameForUnit(const TableColumn& column, const Unit& unit);

/// A cell of the header that names a wanted column.
struct Heading
{
    const TableColumn* column;
    std::optional<Unit> unit; ///< if the heading names one
    std::string name;         ///< the column's name that the heading spells exactly, if any
    int vagueness;            ///< 0 for one of the column's names; the least vague heading is taken
};

/// Where the wanted columns are.
struct Header
{
    std::map<size_t, Heading> headings; ///< by the index of the cell
    std::string missing;                ///< the first required column that is not there
    std::string doubled;                ///< a column that is there more than once

    /// Whether this record is more likely the header than `other`.
    bool IsBetterThan(const Header& other) const;
};

/// Looks for the wanted columns among the cells of one record.
Header MatchHeader(const std::vector<std::string>& cells, const std::vector<TableColumn>& wanted);

} // namespace ns3::bmm::io

#endif // BMM_TABLE_HEADER_H
