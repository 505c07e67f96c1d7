// SPDX-License-Identifier: GPL-2.0-only

// Reads NumPy's .npy format, which holds one array, and its .npz format, which is a zip archive of
// .npy files.

#include "../bmm-text.h"
#include "bmm-array.h"
#include "bmm-byte-reader.h"

#include <algorithm>
#include <cmath>

namespace ns3::bmm::io
{
namespace
{

constexpr auto PICKLE = "it holds Python objects, and a pickle is never loaded; save plain arrays";

/// The little-endian integer of `bytes` bytes at `offset` in a zip record.
uint64_t
Field(std::string_view record, size_t offset, size_t bytes)
{
    Require(offset + bytes <= record.size(), "a zip record is too short");
    return DecodeUnsigned(record.substr(offset, bytes));
}

/// A file in the archive, or the whole of a .npy file.
struct Member
{
    std::string name;
    uint64_t offset{0}; ///< where its data starts in the archive
    uint64_t bytes{0};  ///< its size in the archive, which may be compressed
    uint64_t inflated{0};
    std::optional<uint32_t> crc;
    ByteReader::Coding coding{ByteReader::Coding::PLAIN};
};

/// The offset of the central directory, and the number of its records.
std::pair<uint64_t, uint64_t>
FindDirectory(const InputFile& file)
{
    constexpr size_t endBytes = 22;
    constexpr size_t locatorBytes = 20;
    const uint64_t tailBytes = std::min<uint64_t>(file.Size(), 0xffff + endBytes + locatorBytes);
    const std::string tail = file.Read(file.Size() - tailBytes, tailBytes);
    const size_t end = tail.rfind("PK\5\6", tail.size() - endBytes);
    if (tail.size() < endBytes || end == std::string::npos)
    {
        Refuse("the file is cut off: the zip directory at its end is missing");
    }
    if (end >= locatorBytes && tail.compare(end - locatorBytes, 4, "PK\6\7") == 0)
    {
        const std::string zip64 = file.Read(Field(tail, end - locatorBytes + 8, 8), 56);
        return {Field(zip64, 48, 8), Field(zip64, 32, 8)};
    }
    return {Field(tail, end + 16, 4), Field(tail, end + 10, 2)};
}

/// Reads the central directory's record at `offset`, and advances `offset` to the next record.
Member
ReadMember(const InputFile& file, uint64_t& offset)
{
    const std::string record = file.Read(offset, 46);
    Require(record.compare(0, 4, "PK\1\2") == 0, "the zip directory is out of place");
    Member member;
    member.name = file.Read(offset + record.size(), Field(record, 28, 2));
    offset += record.size() + member.name.size();
    const std::string extra = file.Read(offset, Field(record, 30, 2));
    offset += extra.size() + Field(record, 32, 2);

    const uint64_t method = Field(record, 10, 2);
    if ((Field(record, 8, 2) & 1) != 0 || (method != 0 && method != 8))
    {
        Refuse(Quoted(member.name) + " is encrypted, or compressed otherwise than numpy does");
    }
    member.coding = method == 0 ? ByteReader::Coding::PLAIN : ByteReader::Coding::DEFLATE;
    member.crc = Field(record, 16, 4);
    member.bytes = Field(record, 20, 4);
    member.inflated = Field(record, 24, 4);
    member.offset = Field(record, 42, 4);
    // The Zip64 extra field (ID 1) holds each of these values that did not fit into 32 bits.
    for (size_t at = 0; at + 4 <= extra.size(); at += 4 + Field(extra, at + 2, 2))
    {
        size_t next = at + 4;
        for (uint64_t* value : {&member.inflated, &member.bytes, &member.offset})
        {
            if (Field(extra, at, 2) == 1 && *value == UINT32_MAX)
            {
                *value = Field(extra, next, 8);
                next += 8;
            }
        }
    }
    const std::string local = file.Read(member.offset, 30);
    Require(local.compare(0, 4, "PK\3\4") == 0, "a zip member is out of place");
    Require(file.Read(member.offset + local.size(), Field(local, 26, 2)) == member.name,
            "a zip member has two names");
    member.offset += local.size() + Field(local, 26, 2) + Field(local, 28, 2);
    return member;
}

/// The header of a .npy file.
struct NpyLayout
{
    Shape shape;
    NumberType type;
    bool complex{false};
    bool fortranOrder{false};
};

/// The text after `key` and its colon in a Python dictionary literal.
std::string_view
After(std::string_view dictionary, const std::string& key)
{
    const size_t at =
        std::min(dictionary.rfind("'" + key + "'"), dictionary.rfind('"' + key + '"'));
    const size_t colon = dictionary.find(':', at);
    Require(colon != std::string_view::npos, "an array's header is incomplete");
    return Trim(dictionary.substr(colon + 1));
}

NpyLayout
ReadHeader(ByteReader& reader)
{
    const std::string start = reader.Read(8);
    Require(start.compare(0, 6, "\x93NUMPY") == 0, "an array has no header");
    const uint64_t length = DecodeUnsigned(reader.Read(start[6] == 1 ? 2 : 4));
    Require(length <= 1 << 16, "an array's header is too long");
    const std::string dictionary = reader.Read(length);

    NpyLayout header;
    header.fortranOrder = After(dictionary, "fortran_order").substr(0, 4) == "True";
    const std::string_view tuple = After(dictionary, "shape");
    for (const auto& word : Split(tuple.substr(0, tuple.find(')')), "(,L"))
    {
        const double size = ParseNumber(word).value_or(-1);
        Require(size >= 0 && size < 0x1p63 && size == std::floor(size) &&
                    header.shape.size() < MAX_DEPTH,
                "an array has a bad shape");
        header.shape.push_back(static_cast<uint64_t>(size));
    }
    // A number's type is a byte order, a letter and a size in bytes, in quotes: '<c16'.
    const std::string_view type = After(dictionary, "descr");
    header.type.kind = 0;
    if (type.size() > 3 && (type[0] == '\'' || type[0] == '"'))
    {
        const double bytes = ParseNumber(type.substr(3, type.find(type[0], 3) - 3)).value_or(0);
        header.complex = type[2] == 'c';
        header.type.kind = header.complex ? 'f' : type[2] == 'b' ? 'u' : type[2];
        header.type.bytes = bytes >= 1 && bytes <= 16 ? size_t(bytes) / (1 + header.complex) : 0;
        header.type.bigEndian = type[1] == '>';
    }
    return header;
}

Numbers
Load(const InputFile& file, const Member& member)
{
    ByteReader reader(file, member.offset, member.bytes, member.coding);
    const NpyLayout header = ReadHeader(reader);
    const uint64_t parts = header.complex ? 2 : 1;
    const uint64_t count = Count(header.shape);
    const uint64_t bytes = Count({count, parts, header.type.bytes});
    reader.Expect(bytes);
    Require(reader.Position() + bytes == member.inflated,
            "its size and the amount of its data disagree");
    Numbers numbers;
    auto& values = numbers.values;
    values.reserve(count);
    reader.ReadNumbers(header.type, count * parts, [&values, parts](uint64_t index, double value) {
        (index & (parts - 1)) == 0 ? values.push_back(value) : values.back().imag(value);
    });
    Require(!member.crc || reader.Crc() == member.crc, "its checksum is wrong");
    if (!header.fortranOrder)
    {
        values = ToColumnMajor(std::move(values), header.shape);
    }
    return numbers;
}

Variable
Describe(const InputFile& file, const Member& member, const std::string& name)
{
    ByteReader reader(file, member.offset, member.bytes, member.coding);
    const NpyLayout header = ReadHeader(reader);
    Variable variable{name, header.shape, Count(header.shape), {}};
    variable.keepsAxes = true;
    if (header.type.IsKnown())
    {
        variable.load = [file, member] { return Load(file, member); };
    }
    else if (header.type.kind == 'O')
    {
        variable.unreadable = PICKLE;
    }
    return variable;
}

} // namespace

std::vector<Variable>
ListNpy(const InputFile& file, const std::string& name)
{
    Member whole;
    whole.bytes = whole.inflated = file.Size();
    return {Describe(file, whole, name)};
}

std::vector<Variable>
ListNpz(const InputFile& file)
{
    std::vector<Variable> variables;
    auto [offset, members] = FindDirectory(file);
    CheckVariableCount(members);
    for (; members > 0; --members)
    {
        const Member member = ReadMember(file, offset);
        const size_t stem = member.name.size() - std::min<size_t>(member.name.size(), 4);
        Variable variable{member.name, {}, 0, {}};
        if (member.name.substr(stem) == ".npy")
        {
            variable.name.resize(stem);
            std::replace(variable.name.begin(), variable.name.end(), '/', '.');
            Within(Quoted(variable.name),
                   [&] { variable = Describe(file, member, variable.name); });
        }
        else if (member.name.substr(stem) == ".pkl") // as torch.save writes
        {
            variable.unreadable = PICKLE;
        }
        AddVariable(variables, std::move(variable));
    }
    return variables;
}

} // namespace ns3::bmm::io
