// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-table.h"

#include "../bmm-text.h"
#include "../bmm-warning.h"
#include "bmm-csv.h"
#include "bmm-table-header.h"

#include "ns3/bmm-problem.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::bmm
{
namespace
{

using io::Header;
using io::Quoted;
using io::Records;
using io::Refuse;

/// The header must be among this many non-empty records at the top of the file.
constexpr size_t HEADER_RECORDS = 1000;

/**
 * Finds the header, which is the record that names the most wanted columns under any of the
 * possible delimiters. Returns a reader positioned at that record, and the columns found.
 */
std::pair<Records, Header>
FindHeader(std::string_view text, const std::vector<TableColumn>& wanted)
{
    std::pair best{Records(text, ','), io::MatchHeader({}, wanted)};
    std::exception_ptr failure;
    // The earlier one wins a tie. In a table with only one column, a comma is a decimal mark, and
    // beside a comma, bars are those of a heading such as |S11|.
    for (char delimiter : {'\t', ';', ',', '|'})
    {
        Records records(text, delimiter);
        try
        {
            for (size_t i = 0; i < HEADER_RECORDS && records.Next(); ++i)
            {
                const Header header = io::MatchHeader(records.Cells(), wanted);
                if (header.IsBetterThan(best.second))
                {
                    best = {records, header};
                }
            }
        }
        catch (const Error&)
        {
            // Under the wrong delimiter, good quotes look bad. Under the right one, this comes
            // again.
            failure = std::current_exception();
        }
    }
    if (failure && best.second.headings.empty())
    {
        std::rethrow_exception(failure);
    }
    const auto& [records, header] = best;
    const std::string line = "line " + std::to_string(records.Line());
    if (!header.missing.empty() || header.headings.empty())
    {
        Refuse((header.headings.empty() ? "no header line names the column "
                                        : line + ": the header lacks the column ") +
               header.missing);
    }
    if (!header.doubled.empty())
    {
        Refuse(line + ": more than one column is " + header.doubled + "; keep one");
    }
    return best;
}

/**
 * Parses a table's numbers, and records how they use points and commas so that ambiguous numbers
 * can be rejected.
 */
class NumberReader
{
  public:
    double Read(const std::string& cell, const std::string& column, size_t line)
    {
        const auto where = [&] {
            return "line " + std::to_string(line) + ": " + column + " is " + Quoted(cell);
        };
        std::string plain = cell.substr(!cell.empty() && cell[0] == '\'' ? 1 : 0);
        const size_t mark = plain.find_first_of(".,");
        if (mark != std::string::npos)
        {
            Use& use = plain[mark] == ',' ? m_comma : m_point;
            std::string& first = MayGroup(plain, mark) ? use.doubtful : use.decimal;
            first = first.empty() ? where() : first;
            plain[mark] = '.';
        }
        const auto value = io::ParseNumber(plain);
        if (!value || !std::isfinite(*value))
        {
            Refuse(where() + ", not a finite number");
        }
        return *value;
    }

    /**
     * Throws an Error if a number such as "1,080" could contain a thousands separator and the rest
     * of the table does not show that its mark is decimal. The decimal mark is assumed to be the
     * comma if the delimiter is a semicolon, and the point otherwise.
     */
    void Finish(char delimiter) const
    {
        const Use& usual = delimiter == ';' ? m_comma : m_point;
        for (const auto& [use, other] : {std::pair{&m_point, &m_comma}, {&m_comma, &m_point}})
        {
            if (!use->doubtful.empty() &&
                (!other->decimal.empty() || (use != &usual && use->decimal.empty())))
            {
                Refuse(use->doubtful + ", where the mark may be decimal or for thousands; use " +
                       "decimal points only, and commas between cells");
            }
        }
    }

  private:
    /// The first cells in which a mark (point or comma) is clearly decimal, and is ambiguous.
    struct Use
    {
        std::string decimal;
        std::string doubtful;
    };

    /// Whether the point or comma at the index `mark` could be a thousands separator.
    static bool MayGroup(const std::string& number, size_t mark)
    {
        const size_t start = number.find_first_not_of("+-");
        return mark > start && mark - start <= 3 && number[start] != '0' &&
               number.size() == mark + 4 && number.find_first_of("eE") == std::string::npos;
    }

    Use m_point;
    Use m_comma;
};

/// Collects the cells of one wanted column, and finds out which unit they are in.
class ColumnReader
{
  public:
    explicit ColumnReader(const io::Heading& heading)
        : m_heading(heading),
          m_label(heading.name.empty() ? heading.column->names[0] : heading.name),
          m_hasCommonUnit(heading.unit.has_value())
    {
    }

    /// Takes note of a unit that this line names for one number, or for `all`. All must agree.
    void SetUnit(const io::Unit& unit, size_t line, bool all)
    {
        m_hasCommonUnit = m_hasCommonUnit || all;
        if (m_heading.unit ? !(*m_heading.unit == unit) : !NameForUnit(*m_heading.column, unit))
        {
            Refuse("line " + std::to_string(line) + ": " + m_label + " is given in " +
                   std::string(unit.word) + ", which " +
                   (m_heading.unit ? "an earlier line contradicts" : "does not suit it"));
        }
        m_heading.unit = unit;
    }

    /// Reads a number, which may be followed by its unit.
    void Read(std::string cell, size_t line, NumberReader& numbers)
    {
        const TableColumn& column = *m_heading.column;
        if (column.text && cell.empty() && !column.mayBeEmpty)
        {
            Refuse("line " + std::to_string(line) + ": " + m_label + " is empty");
        }
        if (column.text)
        {
            return m_texts.push_back(std::move(cell));
        }
        if (cell.empty() && column.mayBeEmpty)
        {
            return m_values.push_back(0);
        }
        const size_t end = cell.find_last_of("0123456789.") + 1;
        const auto unit = end > 0 ? io::FindUnit(cell.substr(end)) : std::nullopt;
        if (unit)
        {
            SetUnit(*unit, line, false);
            cell.resize(end);
        }
        m_values.push_back(numbers.Read(cell, m_label, line));
        m_bareLine = !unit && m_values.back() != 0 ? line : m_bareLine;
    }

    bool IsText() const
    {
        return m_heading.column->text;
    }

    /// Stores the numbers under the name that suits their unit, converted to that name's unit.
    void Finish(Table& table)
    {
        if (m_heading.column->text)
        {
            table.texts[m_heading.column->names[0]] = std::move(m_texts);
            return;
        }
        if (m_heading.unit && !m_hasCommonUnit && m_bareLine > 0)
        {
            Refuse("line " + std::to_string(m_bareLine) + ": " + m_label + " has no unit, but in " +
                   "other lines it has one; write the unit in all lines, or in the heading");
        }
        const io::Unit unit = m_heading.unit ? *m_heading.unit : AssumeUnit();
        const bool keepsName = !m_heading.name.empty() && io::UnitOfName(m_heading.name) == unit;
        const std::string name = keepsName ? m_heading.name : *NameForUnit(*m_heading.column, unit);
        if (unit == *io::FindUnit("deg") && LookLikeRadians() && !AreWhole())
        {
            io::Warn(m_label + " is read in degrees, but its numbers look like radians; if they " +
                     "are, write rad in its heading");
        }
        if (unit == *io::FindUnit("rad") && Span() >= LEAST_SPAN_IN_DEGREES && AreWhole())
        {
            io::Warn(m_label + " is read in radians, but its numbers look like degrees; if they " +
                     "are, write deg in its heading");
        }
        const double factor = unit.factor / io::UnitOfName(name).factor;
        for (double& value : m_values)
        {
            value *= factor;
            if (!std::isfinite(value))
            {
                Refuse(m_label + " has a number that is too large");
            }
        }
        table.columns[name] = std::move(m_values);
    }

  private:
    // Angles in radians reach about pi, and at most 2 pi. Angles in degrees go far beyond.
    static constexpr double LEAST_SPAN_IN_RADIANS = 3;
    static constexpr double MOST_SPAN_IN_RADIANS = 6.3;
    static constexpr double LEAST_SPAN_IN_DEGREES = 20;

    double Span() const
    {
        const auto [least, most] = std::minmax_element(m_values.begin(), m_values.end());
        return std::max(std::abs(*least), std::abs(*most));
    }

    bool LookLikeRadians() const
    {
        return Span() >= LEAST_SPAN_IN_RADIANS && Span() <= MOST_SPAN_IN_RADIANS;
    }

    bool AreWhole() const
    {
        return std::all_of(m_values.begin(), m_values.end(), [](double value) {
            return value == std::floor(value);
        });
    }

    /// The unit of a column for which the table names none.
    io::Unit AssumeUnit() const
    {
        const io::Unit plain = io::UnitOfName("");
        if (NameForUnit(*m_heading.column, plain))
        {
            return plain;
        }
        const bool degrees = Span() >= LEAST_SPAN_IN_DEGREES;
        const io::Unit unit = *io::FindUnit(degrees ? "degrees" : "radians");
        if (!NameForUnit(*m_heading.column, unit) ||
            !(degrees || (LookLikeRadians() && !AreWhole())))
        {
            Refuse("the column for " + m_label + " names no unit; write one in its heading");
        }
        io::Warn("the column for " + m_label + " names no unit, and is read in " +
                 std::string(unit.word) +
                 " by the size of its numbers; write a unit in its heading");
        return unit;
    }

    io::Heading m_heading;
    std::string m_label;
    bool m_hasCommonUnit; ///< whether the heading or a row of units names one
    size_t m_bareLine{0}; ///< the last line with a number other than 0 and no unit
    std::vector<double> m_values;
    std::vector<std::string> m_texts;
};

/// Reads the records below a header.
class RowReader
{
  public:
    RowReader(const std::vector<std::string>& names, const Header& header)
        : m_names(names)
    {
        for (const auto& [index, heading] : header.headings)
        {
            m_columns.emplace(index, heading);
        }
    }

    void Read(const Records& records, Table& table)
    {
        const auto& cells = records.Cells();
        // Tables that were joined repeat their header.
        if (cells == m_names || cells == m_units || cells[0].substr(0, 2) == "# " ||
            (table.lines.empty() && m_units.empty() && ReadUnits(records)))
        {
            return;
        }
        for (size_t i = cells.size(); i > m_names.size() || (i > 0 && m_names[i - 1].empty()); --i)
        {
            if (!cells[i - 1].empty())
            {
                Refuse("line " + std::to_string(records.Line()) + " has more cells than the " +
                       "header; with decimal commas, put semicolons between cells");
            }
        }
        for (size_t i = 0; i < cells.size(); ++i)
        {
            if (!cells[i].empty() && m_columns.count(i) == 0)
            {
                m_unread.insert(i);
            }
        }
        for (auto& [index, column] : m_columns)
        {
            column.Read(index < cells.size() ? cells[index] : "", records.Line(), m_numbers);
        }
        table.lines.push_back(records.Line());
    }

    void Finish(char delimiter, Table& table)
    {
        m_numbers.Finish(delimiter);
        if (table.lines.empty())
        {
            Refuse("the table has no rows below its header");
        }
        for (auto& column : m_columns)
        {
            column.second.Finish(table);
        }
        WarnOfUnreadColumns(table);
    }

  private:
    /**
     * Returns whether the record is a row of units, and if so passes them on to the columns. A dash
     * there stands for a quantity that has no unit.
     */
    bool ReadUnits(const Records& records)
    {
        const auto& cells = records.Cells();
        std::map<size_t, io::Unit> units;
        bool dashesOnly = true;
        for (const auto& column : m_columns)
        {
            const std::string cell = column.first < cells.size() ? cells[column.first] : "";
            if (const auto unit = io::FindUnit(cell))
            {
                units.emplace(column.first, *unit);
            }
            else if (cell.find_first_not_of("-[]() ") != std::string::npos)
            {
                return false;
            }
            dashesOnly =
                dashesOnly && (column.second.IsText() || cell.find('-') != std::string::npos);
        }
        if (units.empty() && !dashesOnly)
        {
            return false;
        }
        for (const auto& [index, unit] : units)
        {
            m_columns.at(index).SetUnit(unit, records.Line(), true);
        }
        m_units = cells;
        return true;
    }

    void WarnOfUnreadColumns(const Table& table) const
    {
        constexpr size_t MOST_SHOWN = 12;
        std::vector<std::string> unread;
        for (auto index = m_unread.begin(); index != m_unread.end() && unread.size() < MOST_SHOWN;
             ++index)
        {
            const std::string& name = m_names[*index];
            unread.push_back(name.empty() ? "number " + std::to_string(*index + 1) : Quoted(name));
        }
        std::vector<std::string> read;
        for (const auto& column : table.texts)
        {
            read.push_back(column.first);
        }
        for (const auto& column : table.columns)
        {
            read.push_back(column.first);
        }
        if (!unread.empty())
        {
            io::Warn((unread.size() > 1 ? "the columns " : "the column ") + io::Join(unread, ", ") +
                     (m_unread.size() > MOST_SHOWN ? " and more" : "") +
                     (unread.size() > 1 ? " are" : " is") + " not read, only " +
                     io::Join(read, ", ") + "; rename what should be read, and delete the rest");
        }
    }

    std::vector<std::string> m_names;
    std::vector<std::string> m_units;         ///< the row of units, if there is one
    std::map<size_t, ColumnReader> m_columns; ///< by the index of the cell
    std::set<size_t> m_unread;                ///< the other columns that are not empty
    NumberReader m_numbers;
};

} // namespace

size_t
Table::Rows() const
{
    return lines.size();
}

bool
Table::Has(const std::string& column) const
{
    return columns.count(column) + texts.count(column) > 0;
}

std::string
Table::Where(size_t row) const
{
    return path + ": line " + std::to_string(lines.at(row));
}

Table
ReadTable(const std::string& path, const std::vector<TableColumn>& wanted)
{
    Table table;
    table.path = path;
    io::WhileReading(path, [&] {
        const std::string text = io::ReadCsvText(path);
        auto [records, header] = FindHeader(text, wanted);
        RowReader rows(records.Cells(), header);
        while (records.Next())
        {
            rows.Read(records, table);
        }
        rows.Finish(records.Delimiter(), table);
    });
    return table;
}

} // namespace ns3::bmm
