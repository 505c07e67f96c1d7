// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-phase-file.h"

#include "../bmm-text.h"
#include "../bmm-warning.h"
#include "bmm-table.h"

#include "ns3/bmm-output-file.h"

#include <algorithm>

namespace ns3::bmm
{
namespace
{

using io::NumberText;

constexpr double DEGREE = 3.14159265358979324 / 180;
/// How far an amplitude may exceed 1 through rounding. Its square then stays within the tolerance
/// of Validate(), so a table that is accepted here gives a valid problem.
constexpr double UNIT_AMPLITUDE_TOLERANCE = 1e-7;

TableColumn
PhaseColumn()
{
    return {{"phase_deg"}, true, {"angle", "arg", "phi", "theta", "s11"}};
}

TableColumn
AmplitudeColumn(bool required)
{
    return {{"amplitude", "amplitude_db"},
            required,
            {"magnitude", "mag", "amp", "ampl", "abs", "modulus", "s11", "gamma"}};
}

Complex
Coefficient(const Table& table, size_t row)
{
    const bool decibels = table.Has("amplitude_db");
    const std::string column = decibels ? "amplitude_db" : "amplitude";
    const double given = table.Has(column) ? table.columns.at(column)[row] : 1;
    const double amplitude = decibels ? std::pow(10.0, given / 20) : given;
    if (amplitude < 0)
    {
        io::Refuse(table.Where(row) + ": amplitude is " + NumberText(given) +
                   ", which looks like decibels; call the column amplitude_db");
    }
    if (amplitude > 1 + UNIT_AMPLITUDE_TOLERANCE)
    {
        io::Refuse(table.Where(row) + ": " + column + " is " + NumberText(given) +
                   ", but a passive element has at most " + (decibels ? "0 dB" : "1"));
    }
    return std::polar(amplitude, table.columns.at("phase_deg")[row] * DEGREE);
}

/// Converts the row's entry in `column`, an integer from 1 to `count`, to an index from 0.
Index
ReadIndex(const Table& table, size_t row, const std::string& column, Index count)
{
    const double value = table.columns.at(column)[row];
    if (value < 1 || value > count || value != std::floor(value))
    {
        io::Refuse(table.Where(row) + ": " + column + " is " + NumberText(value) +
                   ", but the surface's " + column + "s count from 1 to " + std::to_string(count));
    }
    return static_cast<Index>(value) - 1;
}

PhaseSet
ReadStates(const std::string& path)
{
    const Table table = ReadTable(path, {PhaseColumn(), AmplitudeColumn(true)});
    PhaseSet set;
    for (size_t row = 0; row < table.Rows(); ++row)
    {
        set.values.push_back(Coefficient(table, row));
    }
    return set;
}

Vector
ReadElements(const std::string& path, Index rows, Index columns)
{
    const Table table =
        ReadTable(path,
                  {{{"row"}}, {{"column"}, true, {"col"}}, PhaseColumn(), AmplitudeColumn(false)});
    Vector theta(rows * columns);
    std::vector<size_t> lines(theta.size(), 0);
    for (size_t row = 0; row < table.Rows(); ++row)
    {
        const Index first = ReadIndex(table, row, "row", rows) * columns;
        const Index element = first + ReadIndex(table, row, "column", columns);
        if (lines[element] != 0)
        {
            io::Refuse(table.Where(row) + ": this element is on line " +
                       std::to_string(lines[element]) + " already");
        }
        lines[element] = table.lines[row];
        theta[element] = Coefficient(table, row);
    }
    if (const Index lacking = std::find(lines.begin(), lines.end(), 0) - lines.begin();
        lacking < theta.size())
    {
        io::Refuse(path + ": row " + std::to_string(lacking / columns + 1) + ", column " +
                   std::to_string(lacking % columns + 1) + " is missing for a surface of " +
                   std::to_string(rows) + "x" + std::to_string(columns));
    }
    return theta;
}

} // namespace

PhaseSet
ReadElementTable(const std::string& path)
{
    PhaseSet set;
    io::WhileReading("", [&] { set = ReadStates(path); });
    return set;
}

Vector
ReadPhases(const std::string& path, Index rows, Index columns)
{
    Vector theta;
    io::WhileReading("", [&] { theta = ReadElements(path, rows, columns); });
    return theta;
}

void
WritePhases(const std::string& path, const Vector& theta, Index rows, Index columns)
{
    if (rows < 1 || theta.size() != rows * columns || !theta.allFinite())
    {
        io::Refuse(path + ": a surface of " + std::to_string(rows) + "x" + std::to_string(columns) +
                   " needs one finite coefficient for each element");
    }
    OutputFile file(path);
    file.Stream() << "row,column,phase_deg,amplitude\n";
    for (Index i = 0; i < theta.size(); ++i)
    {
        file.Stream() << i / columns + 1 << ',' << i % columns + 1 << ','
                      << NumberText(std::arg(theta[i]) / DEGREE) << ','
                      << NumberText(std::abs(theta[i])) << '\n';
    }
    file.Commit();
}

} // namespace ns3::bmm
