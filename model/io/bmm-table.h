// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_TABLE_H
#define BMM_TABLE_H

#include <map>
#include <string>
#include <vector>

namespace ns3::bmm
{

/// A column to read, under any one of its names.
struct TableColumn
{
    std::vector<std::string> names; ///< in lower case with underscores, as "phase_deg"
    bool required{true};
};

/// Some columns of a CSV file. It has at least one row, and all its numbers are finite.
struct Table
{
    std::string path;
    std::map<std::string, std::vector<double>> columns; ///< by the name that the file uses
    std::vector<size_t> lines;                          ///< of each row in the file, from 1

    size_t Rows() const;
    bool Has(const std::string& column) const;
    /// "FILE: line 7", to begin a message about a row.
    std::string Where(size_t row) const;
};

/**
 * Reads a table as spreadsheets save it: in UTF-8, 16 or 32 or a code page; with commas, semicolons
 * or tabs; with decimal points or commas; with quotes, empty rows, other columns, and a title above
 * the header. "Phase (deg)" counts as phase_deg. Throws an Error that names the file and the line.
 */
Table ReadTable(const std::string& path, const std::vector<TableColumn>& wanted);

} // namespace ns3::bmm

#endif // BMM_TABLE_H
