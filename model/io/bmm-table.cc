// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-table.h"

#include "bmm-file-limits.h"
#include "bmm-text.h"
#include "format/bmm-byte-reader.h"

#include <algorithm>
#include <cmath>

namespace ns3::bmm
{
namespace
{

using io::Quoted;
using io::Refuse;

/// The header must be among this many non-empty records at the top of the file.
constexpr size_t HEADER_RECORDS = 1000;

/**
 * Converts UTF-16 or UTF-32 text to UTF-8, one code unit at a time. Text in any other encoding is
 * returned unchanged, which is enough because numbers and column names are ASCII.
 */
std::string
ToSingleByteText(std::string bytes)
{
    // Line ends, digits and delimiters are ASCII, so UTF-16 and UTF-32 can be recognized by zero
    // bytes at regular positions.
    const size_t end = std::min<size_t>(bytes.size(), 4096) / 4 * 4;
    size_t zeros[4] = {};
    for (size_t i = 0; i < end; ++i)
    {
        zeros[i % 4] += bytes[i] == 0 ? 1 : 0;
    }
    const auto mostly = [&](size_t place) { return zeros[place] > end / 8; };
    if (!mostly(0) && !mostly(3))
    {
        return bytes;
    }
    const size_t width = mostly(1) && mostly(2) ? 4 : 2;
    if (bytes.size() % width != 0)
    {
        Refuse("the file is cut off within a character");
    }
    std::string text;
    for (size_t at = 0; at < bytes.size(); at += width)
    {
        const uint64_t code = io::DecodeUnsigned({&bytes[at], width}, mostly(0));
        const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : 2;
        text += static_cast<char>(more == 0 ? code : (0xff80 >> more) | code >> (6 * more));
        for (int i = more - 1; i >= 0; --i)
        {
            text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3f));
        }
    }
    return text;
}

/**
 * Replaces the typographic signs and spaces that spreadsheets and word processors insert by their
 * ASCII equivalents, and normalizes the line ends.
 */
std::string
NormalizeText(std::string_view text)
{
    const std::pair<std::string_view, std::string_view> spellings[] = {
        {"\r\n", "\n"},
        {"\r", "\n"},
        {"\x1a", ""},          // DOS's end of file
        {"\xEF\xBB\xBF", ""},  // byte-order mark
        {"\xE2\x80\x8B", ""},  // zero-width space
        {"\xE2\x88\x92", "-"}, // minus sign
        {"\xE2\x80\x93", "-"}, // en dash
        {"\xE2\x80\xAF", " "}, // narrow no-break space
        {"\xC2\xA0", " "},     // no-break space
        {"\xC2\xB0", " deg"},
        {"\xA0", " "}, // no-break space and (below) degree sign in Windows code pages
        {"\xB0", " deg"},
    };
    std::string plain;
    while (!text.empty())
    {
        std::pair change{text.substr(0, 1), text.substr(0, 1)};
        const bool usual = text[0] >= ' ' && text[0] <= '~';
        for (size_t i = 0; !usual && i < std::size(spellings); ++i)
        {
            if (text.substr(0, spellings[i].first.size()) == spellings[i].first)
            {
                change = spellings[i];
                break;
            }
        }
        plain += change.second;
        text.remove_prefix(change.first.size());
    }
    return plain;
}

/// Splits CSV text into records (rows) of trimmed cells, with the quoting rules of RFC 4180.
class Records
{
  public:
    Records(std::string_view text, char delimiter)
        : m_text(text),
          m_delimiter(delimiter)
    {
    }

    /// Moves to the next record that is not empty.
    bool Next()
    {
        while (m_at < m_text.size())
        {
            m_line = m_nextLine;
            m_cells.clear();
            do
            {
                if (m_cells.size() > MOST_CELLS)
                {
                    Refuse("line " + std::to_string(m_line) + " has too many cells");
                }
                m_cells.push_back(ReadCell());
            } while (m_at < m_text.size() && m_text[m_at++] == m_delimiter);
            ++m_nextLine;
            if (std::any_of(m_cells.begin(), m_cells.end(), [](auto& c) { return !c.empty(); }))
            {
                return true;
            }
        }
        return false;
    }

    const std::vector<std::string>& Cells() const
    {
        return m_cells;
    }

    size_t Line() const
    {
        return m_line;
    }

    char Delimiter() const
    {
        return m_delimiter;
    }

  private:
    static constexpr size_t MOST_CELLS = 1 << 16;

    std::string ReadCell()
    {
        std::string cell;
        bool blank = true;
        for (bool quoted = false; m_at < m_text.size(); ++m_at)
        {
            const char c = m_text[m_at];
            if (!quoted && (c == m_delimiter || c == '\n'))
            {
                break;
            }
            if (c == '"' && (quoted || blank || m_text[m_at - 1] == '"'))
            {
                quoted = !quoted;
                if (quoted && m_text.find('"', m_at + 1) == std::string_view::npos)
                {
                    Refuse("line " + std::to_string(m_nextLine) + " opens a quote that never ends");
                }
                continue;
            }
            m_nextLine += c == '\n' ? 1 : 0;
            blank = blank && c == ' ';
            cell += c;
        }
        return std::string(io::Trim(cell));
    }

    std::string_view m_text;
    char m_delimiter;
    size_t m_at{0};
    size_t m_line{0};
    size_t m_nextLine{1};
    std::vector<std::string> m_cells;
};

/// Normalizes a column name: "Phase (deg)", "phaseDeg" and "PHASE_DEG" all give "phasedeg".
std::string
Key(const std::string& name)
{
    std::string key = io::Lower(name);
    const auto other = [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); };
    key.erase(std::remove_if(key.begin(), key.end(), other), key.end());
    return key;
}

/// Where the wanted columns are.
struct Header
{
    std::map<size_t, std::string> names; ///< by the index of the cell
    std::string missing;                 ///< the first required column that is not there
    std::string doubled;                 ///< a column that is there more than once
};

Header
Match(const std::vector<std::string>& cells, const std::vector<TableColumn>& wanted)
{
    Header header;
    for (const auto& [names, required] : wanted)
    {
        const size_t before = header.names.size();
        for (size_t i = 0; i < cells.size(); ++i)
        {
            for (const auto& name : names)
            {
                if (Key(cells[i]) == Key(name))
                {
                    header.names[i] = name;
                }
            }
        }
        if (header.names.size() > before + 1)
        {
            header.doubled = io::Join(names, " or ");
        }
        if (header.names.size() == before && required && header.missing.empty())
        {
            header.missing = io::Join(names, " or ");
        }
    }
    return header;
}

/**
 * Finds the header, which is the record that names the most wanted columns under any of the
 * possible delimiters. Returns a reader positioned at that record, and the columns found.
 */
std::pair<Records, Header>
FindHeader(std::string_view text, const std::vector<TableColumn>& wanted)
{
    std::pair best{Records(text, ','), Match({}, wanted)};
    // The comma is tried last, so that it loses a tie: in a table with only one column, a comma is
    // a decimal mark and not a delimiter.
    for (char delimiter : {'\t', ';', '|', ','})
    {
        Records records(text, delimiter);
        for (size_t i = 0; i < HEADER_RECORDS && records.Next(); ++i)
        {
            const Header header = Match(records.Cells(), wanted);
            if (header.names.size() > best.second.names.size())
            {
                best = {records, header};
            }
        }
    }
    const auto& [records, header] = best;
    const std::string line = "line " + std::to_string(records.Line());
    if (!header.missing.empty() || header.names.empty())
    {
        Refuse((header.names.empty() ? "no header line names the column "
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
    double Read(std::string cell, const std::string& column, size_t line)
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

void
ReadRows(std::string_view text, const std::vector<TableColumn>& wanted, Table& table)
{
    auto [records, header] = FindHeader(text, wanted);
    const std::vector<std::string> names = records.Cells();
    NumberReader numbers;
    while (records.Next())
    {
        const auto& cells = records.Cells();
        if (cells == names || cells[0].substr(0, 2) == "# ")
        {
            continue;
        }
        for (size_t i = cells.size(); i > names.size() || (i > 0 && names[i - 1].empty()); --i)
        {
            if (!cells[i - 1].empty())
            {
                Refuse("line " + std::to_string(records.Line()) + " has more cells than the " +
                       "header; with decimal commas, put semicolons between cells");
            }
        }
        for (const auto& [index, name] : header.names)
        {
            const std::string cell = index < cells.size() ? cells[index] : "";
            table.columns[name].push_back(numbers.Read(cell, name, records.Line()));
        }
        table.lines.push_back(records.Line());
    }
    numbers.Finish(records.Delimiter());
    if (table.lines.empty())
    {
        Refuse("the table has no rows below its header");
    }
}

} // namespace

size_t
Table::Rows() const
{
    return lines.size();
}

bool
Table::Has(const std::string& column) const
{
    return columns.count(column) > 0;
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
    io::Within(path, [&] {
        const io::InputFile file(path, limits::TABLE_BYTES);
        const std::string bytes = file.Read(0, file.Size());
        if (bytes.compare(0, 4, "PK\3\4") == 0 || bytes.compare(0, 4, "\xD0\xCF\x11\xE0") == 0)
        {
            Refuse("it is a workbook or an archive; save the sheet as CSV");
        }
        ReadRows(NormalizeText(ToSingleByteText(bytes)), wanted, table);
    });
    return table;
}

} // namespace ns3::bmm
