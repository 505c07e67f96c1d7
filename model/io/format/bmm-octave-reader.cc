// SPDX-License-Identifier: GPL-2.0-only

// Reads the text format that Octave's `save` writes by default. Each variable has header lines of
// the form "# keyword: value", followed by its numbers.

#include "../bmm-text.h"
#include "bmm-array.h"
#include "bmm-byte-reader.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace ns3::bmm::io
{
namespace
{

constexpr auto TOO_FEW = "it has fewer numbers than its size calls for";

/// Reads characters, words and lines from some offset of a file.
class Scanner
{
  public:
    static constexpr int END = -1;

    Scanner(const InputFile& file, uint64_t offset)
        : m_file(file),
          m_start(offset)
    {
    }

    uint64_t Offset() const
    {
        return m_start + m_next;
    }

    int Peek()
    {
        if (m_next == m_buffer.size())
        {
            m_start += std::exchange(m_next, 0);
            m_buffer = m_file.Read(m_start, std::min(BUFFER_BYTES, m_file.Size() - m_start));
        }
        return m_buffer.empty() ? END : static_cast<unsigned char>(m_buffer[m_next]);
    }

    void Skip(uint64_t count)
    {
        for (; count > 0 && Peek() != END; --count)
        {
            ++m_next;
        }
    }

    /// Reads the rest of the line and moves to the next. Only the start of a long line is returned.
    std::string Line()
    {
        std::string line;
        for (int c = Peek(); c != END && c != '\n'; ++m_next, c = Peek())
        {
            if (line.size() < LONGEST)
            {
                line += static_cast<char>(c);
            }
        }
        Skip(1);
        return line;
    }

    /// Reads the next whitespace-delimited word, skipping any comment lines before it.
    std::string Word()
    {
        for (int c = Peek(); c != END && (c <= ' ' || c == '#' || c == '%'); c = Peek())
        {
            if (c <= ' ')
            {
                Skip(1);
            }
            else
            {
                Require(Line().find(" name:") == std::string::npos, TOO_FEW);
            }
        }
        Require(Peek() != END, TOO_FEW);
        std::string word;
        for (int c = Peek(); c > ' ' && word.size() < LONGEST; ++m_next, c = Peek())
        {
            word += static_cast<char>(c);
        }
        return word;
    }

  private:
    static constexpr size_t LONGEST = 1024;
    /// Small, because each of a cell array's many entries is read by a scanner of its own.
    static constexpr uint64_t BUFFER_BYTES = 4096;

    InputFile m_file;
    uint64_t m_start; ///< file offset of the first byte of m_buffer
    std::string m_buffer;
    size_t m_next{0};
};

double
Real(std::string_view word)
{
    const auto value = word == "NA" ? NAN : ParseNumber(word);
    if (!value)
    {
        Refuse(Quoted(word) + " is not a number");
    }
    return *value;
}

/// Parses a real value such as "1.5" or a complex value such as "(1.5,-2)".
std::complex<double>
Value(std::string_view word)
{
    const size_t comma = word.find(',');
    if (word.front() != '(' || word.back() != ')' || comma == std::string_view::npos)
    {
        return Real(word);
    }
    return {Real(word.substr(1, comma - 1)), Real(word.substr(comma + 1, word.size() - comma - 2))};
}

uint64_t
ParseCount(std::string_view word)
{
    const double value = Real(word);
    Require(value >= 0 && value < 0x1p63 && value == std::floor(value), "a bad size or index");
    return static_cast<uint64_t>(value);
}

/// A variable's keywords, and where its numbers start.
struct Entry
{
    std::string name;
    std::string type;
    std::map<std::string, uint64_t> sizes; ///< "rows", "columns", "nnz", "length"
    Shape dimensions;                      ///< if "ndims" gives them
    uint64_t offset{0};

    bool Is(const char* word) const
    {
        return type.find(word) != std::string::npos;
    }

    uint64_t Get(const std::string& keyword, uint64_t absent) const
    {
        return sizes.count(keyword) > 0 ? sizes.at(keyword) : absent;
    }

    Shape GetShape() const
    {
        return dimensions.empty() ? Shape{Get("rows", 1), Get("columns", 1)} : dimensions;
    }

    /// How many numbers the file lists.
    uint64_t Stored() const
    {
        const Shape shape = GetShape();
        return Is("sparse")     ? Get("nnz", 0)
               : Is("diagonal") ? std::min(Size(shape, 0), Size(shape, 1))
                                : Count(shape);
    }

    /// The number of following entries that are this struct's fields or this cell array's cells.
    uint64_t Children() const
    {
        return Is("cell") ? Count(GetShape()) : Is("string") ? 0 : Get("length", 0);
    }
};

/// The offset of the file's text, after the UTF-8 byte-order mark that some editors add.
uint64_t
SkipByteOrderMark(const InputFile& file)
{
    constexpr std::string_view MARK = "\xEF\xBB\xBF";
    return file.Size() >= MARK.size() && file.Read(0, MARK.size()) == MARK ? MARK.size() : 0;
}

/// Reads the entries from some offset on, including those inside structs and cell arrays.
class EntryReader
{
  public:
    EntryReader(const InputFile& file, uint64_t offset)
        : m_scanner(file, offset)
    {
        ReadToName(m_next);
    }

    /// Returns nothing at the end of the file.
    std::optional<Entry> Next()
    {
        if (!m_named)
        {
            return std::nullopt;
        }
        Entry entry = m_next;
        ReadToName(entry);
        return entry;
    }

  private:
    /// Adds keywords to `entry`, up to the next entry's name.
    void ReadToName(Entry& entry)
    {
        for (m_named = false; m_scanner.Peek() != Scanner::END;)
        {
            const std::string line = m_scanner.Line();
            const size_t colon = line.find(':');
            if (colon == std::string::npos || (line[0] != '#' && line[0] != '%'))
            {
                continue;
            }
            const std::string keyword(Trim(std::string_view(line).substr(1, colon - 1)));
            const std::string value(Trim(std::string_view(line).substr(colon + 1)));
            if (keyword == "name")
            {
                m_next = {value, {}, {}, {}, m_scanner.Offset()};
                m_named = true;
                return;
            }
            Within(Quoted(entry.name), [&] { Add(entry, keyword, value); });
        }
    }

    void Add(Entry& entry, const std::string& keyword, const std::string& value)
    {
        if (keyword == "type" && entry.type.empty())
        {
            entry.type = value;
        }
        else if (keyword == "ndims")
        {
            Require(ParseCount(value) <= MAX_DEPTH, "it has too many dimensions");
            entry.dimensions.resize(ParseCount(value));
            for (uint64_t& size : entry.dimensions)
            {
                size = ParseCount(m_scanner.Word());
            }
        }
        else if (keyword == "rows" || keyword == "columns" || keyword == "nnz" ||
                 keyword == "length")
        {
            entry.sizes[keyword] = ParseCount(value);
        }
        else
        {
            return;
        }
        entry.offset = m_scanner.Offset();
        // The contents of a string are skipped, since they could be mistaken for header lines.
        if (entry.Is("string") && (keyword == "length" || keyword == "ndims"))
        {
            m_scanner.Skip(keyword == "length" ? ParseCount(value) : Count(entry.dimensions));
        }
    }

    Scanner m_scanner;
    Entry m_next;
    bool m_named{false};
};

Numbers
Load(const InputFile& file, const Entry& entry)
{
    const Shape shape = entry.GetShape();
    const uint64_t count = entry.Stored();
    const uint64_t rows = Size(shape, 0);
    Require(count <= (file.Size() - entry.offset) / 2, TOO_FEW);
    Scanner scanner(file, entry.offset);
    Numbers numbers;
    numbers.sparse = entry.Is("sparse") || entry.Is("diagonal");
    numbers.values.resize(count);
    for (uint64_t i = 0; i < count; ++i)
    {
        if (numbers.sparse)
        {
            const uint64_t row = entry.Is("sparse") ? ParseCount(scanner.Word()) - 1 : i;
            const uint64_t column = entry.Is("sparse") ? ParseCount(scanner.Word()) - 1 : i;
            Require(row < rows && column < Size(shape, 1), "a bad size or index");
            numbers.positions.push_back(column * rows + row);
        }
        // With "rows" and "columns" the numbers come row by row.
        const bool byRows = !numbers.sparse && entry.dimensions.empty();
        numbers.values[byRows ? i % shape[1] * rows + i / shape[1] : i] = Value(scanner.Word());
    }
    for (; scanner.Peek() != Scanner::END && scanner.Peek() <= ' '; scanner.Skip(1))
    {
    }
    Require(scanner.Peek() == Scanner::END || scanner.Peek() == '#' || scanner.Peek() == '%',
            "it has more numbers than its size calls for");
    return numbers;
}

/// A range, such as 1:4, is stored as its base, limit and increment.
void
DescribeRange(const InputFile& file, const Entry& entry, Variable& variable)
{
    Scanner scanner(file, entry.offset);
    const double base = Real(scanner.Word());
    const double limit = Real(scanner.Word());
    const double step = Real(scanner.Word());
    // If the increment is 0, the second number is the length and not the limit.
    const double length = step == 0 ? limit : std::floor((limit - base) / step + 1e-9) + 1;
    if (length < 0x1p63)
    {
        variable.stored = length > 0 ? static_cast<uint64_t>(length) : 0;
        variable.shape = {1, variable.stored};
        variable.load = [base, step, count = variable.stored] {
            Numbers numbers;
            for (uint64_t i = 0; i < count; ++i)
            {
                numbers.values.emplace_back(base + i * step);
            }
            return numbers;
        };
    }
}

std::vector<Variable> ListEntries(const InputFile& file,
                                  const Entry* container,
                                  const std::string& containerName);

Variable
Describe(const InputFile& file, const Entry& entry, const std::string& name)
{
    Variable variable{name, entry.GetShape(), entry.Stored(), {}};
    Require(!entry.type.empty(), Quoted(name) + " has no type");
    if (entry.Is("range"))
    {
        Within(Quoted(name), [&] { DescribeRange(file, entry, variable); });
    }
    else if ((entry.Is("matrix") || entry.Is("scalar") || entry.Is("bool")) &&
             !entry.Is("struct") && !entry.Is("permutation"))
    {
        variable.load = [file, entry] { return Load(file, entry); };
    }
    else if (entry.Is("cell") || (entry.Is("struct") && !entry.Is("scalar struct")))
    {
        // An array of structs is stored as one struct in which each field is a cell array.
        variable.shape = entry.Is("cell") ? variable.shape : Shape();
        variable.open = [file, entry, name] { return ListEntries(file, &entry, name); };
    }
    return variable;
}

/// Lists what `container` holds, or the whole file if that is null.
std::vector<Variable>
ListEntries(const InputFile& file, const Entry* container, const std::string& containerName)
{
    /// A struct or a container whose entries are being read.
    struct Parent
    {
        std::string name;
        bool listed; ///< whether its entries are listed, or only passed over
        bool isCell;
        uint64_t left;
    };

    std::vector<Parent> parents;
    if (container != nullptr)
    {
        CheckVariableCount(container->Children());
        if (container->Children() == 0)
        {
            return {};
        }
        parents.push_back({containerName, true, container->Is("cell"), container->Children()});
    }
    std::vector<Variable> variables;
    EntryReader reader(file, container != nullptr ? container->offset : SkipByteOrderMark(file));
    while (const auto entry =
               container != nullptr && parents.empty() ? std::nullopt : reader.Next())
    {
        const bool listed = parents.empty() || parents.back().listed;
        std::string name = entry->name;
        if (!parents.empty())
        {
            name = !listed ? "" : parents.back().name + (parents.back().isCell ? "" : "." + name);
            --parents.back().left;
        }
        if (listed)
        {
            AddVariable(variables, Describe(file, *entry, name));
        }
        Require(parents.size() < 8 * MAX_DEPTH, "its structs nest too deeply");
        parents.push_back({name, listed && entry->Is("scalar struct"), false, entry->Children()});
        while (!parents.empty() && parents.back().left == 0)
        {
            parents.pop_back();
        }
    }
    Require(parents.empty(), "a struct or a cell lacks its last entries");
    return variables;
}

} // namespace

std::vector<Variable>
ListOctaveText(const InputFile& file)
{
    // A missing final newline means that the file is truncated: Octave ends each variable with
    // blank lines, and a text editor keeps at least the last newline.
    Require(file.Read(file.Size() - 1, 1) == "\n", "its last line does not end");
    return ListEntries(file, nullptr, "");
}

} // namespace ns3::bmm::io
