// SPDX-License-Identifier: GPL-2.0-only

// Reads Level 5 MAT files, which MATLAB writes with -v6 and -v7. The matio library is not used,
// because it returns values for a variable that is truncated or smaller than its header says, and
// allocates as much memory as a header asks for.

#include "../bmm-text.h"
#include "bmm-array.h"
#include "bmm-byte-reader.h"

#include "ns3/bmm-file-limits.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::bmm::io
{
namespace
{

constexpr uint64_t HEADER_BYTES = 128;
constexpr uint64_t TAG_BYTES = 8;
constexpr uint64_t TYPE_MATRIX = 14;
constexpr uint64_t TYPE_COMPRESSED = 15;
constexpr uint64_t CLASS_CELL = 1;
constexpr uint64_t CLASS_STRUCT = 2;
constexpr uint64_t CLASS_SPARSE = 5;
constexpr uint64_t CLASS_LAST_NUMERIC = 15;
constexpr uint64_t CLASS_OPAQUE = 17;
constexpr uint64_t FLAG_LOGICAL = 0x200;
constexpr uint64_t FLAG_COMPLEX = 0x800;

// Bounds on what a damaged file can make the reader allocate. MATLAB's names have up to 63 letters.
constexpr uint64_t MOST_NAME_BYTES = 4096;
constexpr uint64_t MOST_FIELD_NAME_BYTES = 256; ///< a longer name is cut short
constexpr uint64_t MOST_FIELD_LIST_BYTES = 64 * limits::VARIABLES;

/// Where in the file a top-level variable lies.
struct Part
{
    InputFile file;
    uint64_t offset;
    uint64_t bytes;
    ByteReader::Coding coding;
    bool bigEndian;
};

/// What precedes the contents of an array.
struct MatrixHeader
{
    uint64_t end{0}; ///< position after the array
    uint64_t flags{0};
    uint64_t capacity{0}; ///< the most nonzero values that a sparse array can hold
    Shape shape;
    std::string name;

    uint64_t Class() const
    {
        return flags & 0xff;
    }
};

class Parser;

/**
 * The parser that the entries of a container share. They are read in the order of the file, so a
 * compressed container is decompressed once for each pass and not once for each entry.
 */
class Cursor
{
  public:
    explicit Cursor(Part part)
        : m_part(std::move(part))
    {
    }

    /// A parser that has not yet gone past `position`.
    Parser& Before(uint64_t position);

  private:
    Part m_part;
    /// Several, because fields are read in turn, such as the real and the imaginary part of each
    /// entry, in another order than the file has. The one that was used last is at the end.
    std::vector<std::shared_ptr<Parser>> m_parsers;
};

/// Parses the data elements of one top-level variable in sequence.
class Parser
{
  public:
    explicit Parser(const Part& part)
        : m_part(part),
          m_reader(part.file, part.offset, part.bytes, part.coding)
    {
    }

    /**
     * Adds the next array to `variables`, with its fields if it is a struct. An array that is
     * inside another (`depth` above 0) is listed under the name `field`. `cursor` is null unless
     * the array is inside a container.
     */
    void List(std::vector<Variable>& variables,
              const std::string& field,
              size_t depth,
              const std::shared_ptr<Cursor>& cursor)
    {
        SkipTo(std::max(m_padded, m_listed));
        const uint64_t start = m_reader.Position();
        const MatrixHeader header = ReadHeader();
        Variable variable{depth == 0 ? header.name : field, header.shape, 0, {}};
        if (header.Class() >= CLASS_SPARSE && header.Class() <= CLASS_LAST_NUMERIC)
        {
            const bool sparse = header.Class() == CLASS_SPARSE;
            variable.stored = sparse ? header.capacity : Count(header.shape);
            variable.load = [part = m_part, cursor, start] {
                return cursor ? cursor->Before(start).Load(start)
                              : Parser(part).LoadAndFinish(start);
            };
        }
        else if (header.Class() == CLASS_STRUCT && Count(header.shape) == 1 && depth < MAX_DEPTH)
        {
            for (const auto& name : ReadFieldNames())
            {
                List(variables, variable.name + "." + name, depth + 1, cursor);
                Require(m_listed <= header.end, "a field is larger than its struct");
            }
        }
        else if ((header.Class() == CLASS_STRUCT || header.Class() == CLASS_CELL) &&
                 depth < MAX_DEPTH)
        {
            variable.open = [part = m_part, cursor, start, depth, name = variable.name] {
                return cursor ? cursor->Before(start).Open(start, name, depth, cursor)
                              : Parser(part).OpenAndFinish(start, name, depth);
            };
        }
        // Skipping the array's data is deferred until something after it is needed, because it may
        // require decompressing gigabytes.
        m_listed = header.end;
        AddVariable(variables, std::move(variable));
    }

    /// The name of the array that comes next.
    std::string Name()
    {
        return ReadHeader().name;
    }

    uint64_t Position() const
    {
        return m_reader.Position();
    }

  private:
    struct Tag
    {
        uint64_t type;
        uint64_t bytes;
    };

    uint64_t ReadWord()
    {
        return DecodeUnsigned(m_reader.Read(4), m_part.bigEndian);
    }

    void SkipTo(uint64_t position)
    {
        if (position > m_reader.Position())
        {
            m_reader.Skip(position - m_reader.Position());
        }
    }

    Tag ReadTag()
    {
        SkipTo(m_padded);
        const uint64_t first = ReadWord();
        // In the small data element format, a 4-byte tag is followed by up to 4 bytes of data.
        const bool isShort = first >> 16 != 0;
        const uint64_t bytes = isShort ? first >> 16 : ReadWord();
        Require(!isShort || bytes <= 4, "a short element is too long");
        m_padded = m_reader.Position() + (isShort ? 4 : (bytes + 7) / 8 * 8);
        return {first & 0xffff, bytes};
    }

    std::string ReadText(uint64_t longest)
    {
        const Tag tag = ReadTag();
        Require(tag.bytes <= longest, "a header is too long");
        return m_reader.Read(tag.bytes);
    }

    MatrixHeader ReadHeader()
    {
        const Tag tag = ReadTag();
        Require(tag.type == TYPE_MATRIX, "it holds something other than variables");
        m_padded = 0;
        MatrixHeader header;
        header.end = m_reader.Position() + tag.bytes;
        if (tag.bytes == 0) // an empty field
        {
            header.flags = CLASS_LAST_NUMERIC;
            header.shape = {0, 0};
            return header;
        }
        Require(ReadTag().bytes == 8, "an array has no flags");
        header.flags = ReadWord();
        header.capacity = ReadWord();
        if (header.Class() != CLASS_OPAQUE)
        {
            const Tag sizes = ReadTag();
            Require(sizes.bytes <= 4 * MAX_DEPTH, "an array has too many dimensions");
            header.shape.resize(sizes.bytes / 4);
            for (uint64_t& size : header.shape)
            {
                size = ReadWord();
            }
        }
        header.name = ReadText(MOST_NAME_BYTES).c_str();
        return header;
    }

    std::vector<std::string> ReadFieldNames()
    {
        Require(ReadTag().bytes == 4, "a struct has no field names");
        const uint64_t width = ReadWord();
        const std::string text = ReadText(MOST_FIELD_LIST_BYTES);
        Require(text.empty() || (width > 0 && text.size() / width <= limits::VARIABLES),
                "a struct's field names have a wrong length");
        std::vector<std::string> names;
        for (size_t at = 0; at < text.size(); at += width)
        {
            names.emplace_back(text.substr(at, std::min(width, MOST_FIELD_NAME_BYTES)).c_str());
        }
        return names;
    }

    NumberType TypeOf(const Tag& tag) const
    {
        constexpr std::string_view kinds = "-iuiuiuf-f--iu";
        constexpr std::string_view sizes = "01122444080088";
        Require(tag.type < kinds.size() && kinds[tag.type] != '-', "numbers have an unknown type");
        return {kinds[tag.type], static_cast<size_t>(sizes[tag.type] - '0'), m_part.bigEndian};
    }

    /// Reads the real parts of `count` numbers, and then their imaginary parts if they have any.
    void ReadValues(const MatrixHeader& header, uint64_t count, Numbers& numbers)
    {
        auto& values = numbers.values;
        for (int part = 0; part < ((header.flags & FLAG_COMPLEX) != 0 ? 2 : 1); ++part)
        {
            const Tag tag = ReadTag();
            NumberType type = TypeOf(tag);
            // MATLAB tags the values of a logical sparse array as doubles but stores one byte each.
            if (numbers.sparse && (header.flags & FLAG_LOGICAL) != 0 &&
                tag.bytes < count * type.bytes)
            {
                type = {'u', 1, false};
            }
            const uint64_t bytes = Count({count, type.bytes});
            Require(numbers.sparse ? bytes <= tag.bytes : bytes == tag.bytes,
                    "its size and the amount of its data disagree");
            m_reader.Expect(bytes);
            values.reserve(count);
            m_reader.ReadNumbers(type, count, [&values, part](uint64_t index, double value) {
                part == 0 ? values.push_back(value) : values[index].imag(value);
            });
        }
    }

    std::vector<uint64_t> ReadIndices(uint64_t most)
    {
        const Tag tag = ReadTag();
        const NumberType type = TypeOf(tag);
        Require(tag.bytes / type.bytes <= most, "a sparse array has too many indices");
        std::vector<uint64_t> indices;
        m_reader.ReadNumbers(type, tag.bytes / type.bytes, [&indices](uint64_t, double value) {
            Require(value >= 0 && value <= UINT32_MAX, "a sparse array has a bad index");
            indices.push_back(static_cast<uint64_t>(value));
        });
        return indices;
    }

    /// Reads the numbers of the array that begins at the position `start`.
    Numbers Load(uint64_t start)
    {
        m_padded = start;
        const MatrixHeader header = ReadHeader();
        Numbers numbers;
        numbers.sparse = header.Class() == CLASS_SPARSE;
        if (numbers.sparse)
        {
            auto rows = ReadIndices(header.capacity);
            const auto starts = ReadIndices(Size(header.shape, 1) + 1);
            numbers.positions = SparsePositions(header.shape, std::move(rows), starts);
        }
        if (Count(header.shape) > 0)
        {
            ReadValues(header,
                       numbers.sparse ? numbers.positions.size() : Count(header.shape),
                       numbers);
        }
        Require(m_reader.Position() <= header.end, "its data runs past its end");
        m_listed = header.end;
        return numbers;
    }

    /// Lists the entries of the container that begins at the position `start`.
    std::vector<Variable> Open(uint64_t start,
                               const std::string& name,
                               size_t depth,
                               const std::shared_ptr<Cursor>& cursor)
    {
        m_padded = start;
        m_listed = 0;
        const MatrixHeader header = ReadHeader();
        std::vector<std::string> names{name};
        if (header.Class() == CLASS_STRUCT)
        {
            names = ReadFieldNames();
            for (std::string& field : names)
            {
                field.insert(0, name + ".");
            }
        }
        const uint64_t count = Count({Count(header.shape), names.size()});
        CheckVariableCount(count);
        std::vector<Variable> variables;
        for (uint64_t i = 0; i < count; ++i)
        {
            List(variables, names[i % names.size()], depth + 1, cursor);
            Require(m_listed <= header.end, "an entry is larger than its array");
        }
        m_listed = header.end;
        return variables;
    }

    Numbers LoadAndFinish(uint64_t start)
    {
        const uint64_t end = start > 0 ? ReadHeader().end : 0;
        Numbers numbers = Load(start);
        Finish(end);
        return numbers;
    }

    /// The checksum that this verifies covers the entries too, so loading them need not.
    std::vector<Variable> OpenAndFinish(uint64_t start, const std::string& name, size_t depth)
    {
        const uint64_t end = start > 0 ? ReadHeader().end : 0;
        auto variables = Open(start, name, depth, std::make_shared<Cursor>(m_part));
        Finish(end);
        return variables;
    }

    /// Verifies the checksum of a compressed variable, which ends at `end` or with the last array.
    void Finish(uint64_t end)
    {
        if (m_part.coding != ByteReader::Coding::PLAIN)
        {
            SkipTo(std::max(end, m_listed));
            m_reader.Finish();
        }
    }

    Part m_part;
    ByteReader m_reader;
    uint64_t m_padded{0}; ///< position after the data element whose tag was read last
    uint64_t m_listed{0}; ///< position after the array that was listed last
};

Parser&
Cursor::Before(uint64_t position)
{
    constexpr size_t MOST_PARSERS = 8;
    std::shared_ptr<Parser> nearest;
    for (const auto& parser : m_parsers)
    {
        if (parser->Position() <= position &&
            (!nearest || parser->Position() > nearest->Position()))
        {
            nearest = parser;
        }
    }
    if (nearest || m_parsers.size() == MOST_PARSERS)
    {
        m_parsers.erase(nearest ? std::find(m_parsers.begin(), m_parsers.end(), nearest)
                                : m_parsers.begin());
    }
    return *m_parsers.emplace_back(nearest ? nearest : std::make_shared<Parser>(m_part));
}

} // namespace

std::vector<Variable>
ListMat5(const InputFile& file)
{
    const bool bigEndian = file.Read(HEADER_BYTES - 2, 2) == "MI";
    std::vector<Variable> variables;
    for (uint64_t offset = HEADER_BYTES; offset < file.Size();)
    {
        const uint64_t type = DecodeUnsigned(file.Read(offset, 4), bigEndian);
        const uint64_t end =
            offset + TAG_BYTES + DecodeUnsigned(file.Read(offset + 4, 4), bigEndian);
        const bool compressed = type == TYPE_COMPRESSED;
        const uint64_t start = compressed ? offset + TAG_BYTES : offset;
        const Part part{file,
                        start,
                        std::min(end, file.Size()) - start,
                        compressed ? ByteReader::Coding::ZLIB : ByteReader::Coding::PLAIN,
                        bigEndian};
        if (end > file.Size())
        {
            std::string where;
            try
            {
                where = ", in " + Quoted(Parser(part).Name());
            }
            catch (const std::runtime_error&)
            {
                where = ", in a variable's header";
            }
            Refuse("the file is cut off after " + std::to_string(file.Size()) + " bytes" + where);
        }
        Parser(part).List(variables, "", 0, nullptr);
        offset = end;
    }
    return variables;
}

} // namespace ns3::bmm::io
