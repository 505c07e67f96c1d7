// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_TABLE_H
#define BMM_TABLE_H

#include "ns3/ris-binding.h"

#include <map>
#include <string>
#include <vector>

namespace ns3::bmm
{

using ns3::get; // for structured bindings

/**
 * @ingroup ris-files
 * Describes a column that ReadTable() should read. The file may use any one of the column's names.
 */
struct TableColumn
{
    std::vector<std::string> names; ///< in lower case with underscores, such as "phase_deg"
    bool required{true};            ///< whether a file without this column is an error
    /// Other words for the quantity, such as "magnitude". They count only if no name is found.
    std::vector<std::string> synonyms{};
    bool text{false};       ///< whether its cells are kept as text, and not read as numbers
    bool mayBeEmpty{false}; ///< whether a cell may be empty; an empty number is then 0
};

/**
 * @ingroup ris-files
 * The columns that ReadTable() read from a CSV file. There is at least one row, all columns
 * have the same length, and all numbers are finite.
 */
struct Table
{
    std::string path;
    /// The values of each column, keyed by the entry of TableColumn::names that the file matched.
    std::map<std::string, std::vector<double>> columns;
    std::vector<size_t> lines; ///< the line number of each row in the file, counted from 1
    /// The cells of each text column, keyed by the first of its TableColumn::names.
    std::map<std::string, std::vector<std::string>> texts{};

    size_t Rows() const;
    bool Has(const std::string& column) const;
    /// The location of a row (counted from 0) in the form "FILE: line 7", for error messages.
    std::string Where(size_t row) const;
};

/**
 * @ingroup ris-files
 * Reads the `wanted` columns of a CSV file, in the variants that spreadsheet programs save. The
 * text may be in UTF-8, UTF-16, UTF-32 or a Windows code page. Cells may be quoted, and may be
 * separated by commas, semicolons, tabs or vertical bars. Numbers may have decimal points or
 * decimal commas. Empty rows and a title above the header are ignored. Other columns get a warning.
 *
 * Column names are compared by their letters and digits only, ignoring case, so "Phase (deg)"
 * matches `phase_deg`. A unit may stand in the heading, in a row below it, or after each number.
 * The numbers are converted to the unit that a name ends with, as from radians for `phase_deg`.
 * Throws an Error that names the file and the line if the table is invalid.
 */
Table ReadTable(const std::string& path, const std::vector<TableColumn>& wanted);

} // namespace ns3::bmm

RIS_BIND_MEMBERS(ns3::bmm::TableColumn, &S::names, &S::required);
RIS_BIND_MEMBERS(ns3::bmm::Table, &S::path, &S::columns, &S::lines);

#endif // BMM_TABLE_H
