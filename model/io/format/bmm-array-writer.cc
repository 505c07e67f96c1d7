// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-array-writer.h"

#include "../bmm-text.h"
#include "bmm-byte-reader.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <unistd.h>
#include <utility>
#include <zlib.h>

namespace ns3::bmm::io
{
namespace
{

using Take = std::function<void(const std::vector<double>&)>;

/// An array to be written, in the form that both the MAT and the .npz writer take.
struct Source
{
    std::string name;
    Shape shape;
    bool complex;
    std::function<void(const Take&)> replay; ///< supplies the values, like Spool::Replay()
};

/// The size limit of a variable. MATLAB cannot read more than 2 GiB from a Level 5 variable.
constexpr uint64_t MAT5_VARIABLE_BYTES = (uint64_t{1} << 31) - 1024;

/// Encodes integers as little-endian bytes. Each is given as its value and its width in bytes.
std::string
Pack(std::initializer_list<std::pair<uint64_t, int>> fields)
{
    std::string bytes;
    for (const auto& [value, count] : fields)
    {
        for (int i = 0; i < count; ++i)
        {
            bytes += static_cast<char>(value >> (8 * i));
        }
    }
    return bytes;
}

/// Encodes the values at `first`, `first + step` and so on as little-endian doubles.
std::string
Pack(const std::vector<double>& values, size_t first = 0, size_t step = 1)
{
    std::string bytes(values.size() / step * sizeof(double), 0);
    for (size_t i = first, at = 0; i < values.size(); i += step, at += sizeof(double))
    {
        std::memcpy(&bytes[at], &values[i], sizeof(double));
        if (HostIsBigEndian())
        {
            std::reverse(&bytes[at], &bytes[at] + sizeof(double));
        }
    }
    return bytes;
}

void
WriteMat5(std::ostream& out, const std::vector<Source>& arrays)
{
    enum : uint64_t
    {
        INT8 = 1,
        INT32 = 5,
        UINT32 = 6,
        DOUBLE = 9,
        MATRIX = 14,
        CLASS_DOUBLE = 6,
        FLAG_COMPLEX = 0x800,
    };

    const auto element = [](uint64_t type, const std::string& data) {
        return Pack({{type, 4}, {data.size(), 4}}) + data + std::string(-data.size() % 8, 0);
    };
    std::string title = "MATLAB 5.0 MAT-file, written by the ris module of ns-3";
    title.resize(116, ' ');
    out << title << Pack({{0, 8}, {0x100, 2}}) << "IM";
    for (const auto& array : arrays)
    {
        std::string sizes;
        for (uint64_t size : array.shape)
        {
            sizes += Pack({{size, 4}});
        }
        const uint64_t flags = CLASS_DOUBLE + (array.complex ? FLAG_COMPLEX : uint64_t{0});
        const std::string header =
            element(UINT32, Pack({{flags, 8}})) + element(INT32, sizes) + element(INT8, array.name);
        const size_t parts = array.complex ? 2 : 1;
        const uint64_t partBytes = Count(array.shape) * sizeof(double);
        out << Pack({{MATRIX, 4}, {header.size() + parts * (8 + partBytes), 4}}) << header;
        for (size_t part = 0; part < parts; ++part)
        {
            out << Pack({{DOUBLE, 4}, {partBytes, 4}});
            array.replay([&](const auto& values) { out << Pack(values, part, parts); });
        }
    }
}

std::string
NpyHeader(const Source& array)
{
    std::string text = std::string("{'descr': '") + (array.complex ? "<c16" : "<f8") +
                       "', 'fortran_order': True, 'shape': (";
    for (uint64_t size : array.shape)
    {
        text += std::to_string(size) + ", ";
    }
    text += ")}";
    // With the ten bytes before it and its newline, the header fills a multiple of 64 bytes.
    text += std::string(-(text.size() + 11) % 64, ' ') + "\n";
    return "\x93NUMPY" + Pack({{1, 2}, {text.size(), 2}}) + text;
}

/// Writes an uncompressed zip archive, always with the 64-bit sizes of Zip64 (zip version 4.5).
void
WriteNpz(std::ostream& out, const std::vector<Source>& arrays)
{
    constexpr uint64_t version = 45;
    constexpr uint64_t firstDate = 0x21; // 1980-01-01, so that equal arrays give equal files
    constexpr uint64_t elsewhere = UINT32_MAX;
    std::string directory;
    uint64_t offset = 0;
    for (const auto& array : arrays)
    {
        uLong crc = 0;
        uint64_t bytes = 0;
        const auto sum = [&](const std::string& data) {
            crc = crc32_z(crc, reinterpret_cast<const Bytef*>(data.data()), data.size());
            bytes += data.size();
        };
        sum(NpyHeader(array));
        array.replay([&](const auto& values) { sum(Pack(values)); });

        const std::string name = array.name + ".npy";
        const std::string common = Pack({{version, 2}, {0, 6}, {firstDate, 2}, {crc, 4}}) +
                                   Pack({{elsewhere, 4}, {elsewhere, 4}, {name.size(), 2}});
        const std::string sizes = Pack({{bytes, 8}, {bytes, 8}});
        const std::string local =
            "PK\3\4" + common + Pack({{20, 2}}) + name + Pack({{1, 2}, {16, 2}}) + sizes;
        out << local << NpyHeader(array);
        array.replay([&](const auto& values) { out << Pack(values); });
        directory += "PK\1\2" + Pack({{version, 2}}) + common +
                     Pack({{28, 2}, {0, 6}, {0, 4}, {elsewhere, 4}}) + name +
                     Pack({{1, 2}, {24, 2}}) + sizes + Pack({{offset, 8}});
        offset += local.size() + bytes;
    }
    const uint64_t count = arrays.size();
    out << directory << "PK\6\6" << Pack({{44, 8}, {version, 2}, {version, 2}, {0, 8}})
        << Pack({{count, 8}, {count, 8}, {directory.size(), 8}, {offset, 8}});
    out << "PK\6\7" << Pack({{0, 4}, {offset + directory.size(), 8}, {1, 4}});
    out << "PK\5\6" << Pack({{0, 4}, {count, 2}, {count, 2}, {directory.size(), 4}})
        << Pack({{std::min(offset, elsewhere), 4}, {0, 2}});
}

Source
SourceOf(const FixedArray& array)
{
    const bool complex = std::any_of(array.values.begin(), array.values.end(), [](auto value) {
        return value.imag() != 0;
    });
    std::vector<double> parts;
    for (const auto& value : array.values)
    {
        parts.push_back(value.real());
        if (complex)
        {
            parts.push_back(value.imag());
        }
    }
    return {array.name, array.shape, complex, [parts](const Take& take) { take(parts); }};
}

} // namespace

Spool::Spool(const std::string& folder,
             std::string name,
             Shape slice,
             bool complex,
             uint64_t layers)
    : m_name(std::move(name)),
      m_slice(std::move(slice)),
      m_complex(complex),
      m_layers(layers)
{
    std::string path = folder + "/.ris-XXXXXX";
    const int descriptor = mkstemp(path.data());
    if (descriptor < 0)
    {
        Refuse(std::string("cannot be written: ") + std::strerror(errno));
    }
    m_file.open(path, std::ios::in | std::ios::out | std::ios::binary);
    unlink(path.c_str());
    close(descriptor);
    Check();
}

void
Spool::Check() const
{
    if (!m_file)
    {
        Refuse(std::string("cannot be written: ") + std::strerror(errno));
    }
}

void
Spool::Add(const double* values, uint64_t count)
{
    m_file.write(reinterpret_cast<const char*>(values), count * sizeof(double));
    m_bytes += count * sizeof(double);
    Check();
}

void
Spool::Add(const std::complex<double>* values, uint64_t count)
{
    Add(reinterpret_cast<const double*>(values), 2 * count);
}

const std::string&
Spool::Name() const
{
    return m_name;
}

bool
Spool::IsComplex() const
{
    return m_complex;
}

uint64_t
Spool::Bytes() const
{
    return m_bytes;
}

Shape
Spool::ShapeWith(uint64_t snapshots) const
{
    Shape shape = m_slice;
    shape.push_back(snapshots);
    if (m_layers > 1)
    {
        shape.push_back(m_layers);
    }
    return shape;
}

void
Spool::Replay(uint64_t snapshots, const Take& take)
{
    constexpr uint64_t chunk = 1 << 13;
    // With one layer, the buffered values are already in output order. With several, the buffer is
    // ordered by snapshot and then by layer, and the output by layer and then by snapshot.
    const uint64_t runs = m_layers > 1 ? snapshots : 1;
    const uint64_t run = m_bytes / sizeof(double) / (m_layers * runs);
    std::vector<double> values;
    for (uint64_t layer = 0; layer < m_layers; ++layer)
    {
        for (uint64_t i = 0; i < runs; ++i)
        {
            m_file.seekg((i * m_layers + layer) * run * sizeof(double));
            for (uint64_t done = 0; done < run; done += values.size())
            {
                values.resize(std::min(chunk, run - done));
                m_file.read(reinterpret_cast<char*>(values.data()), values.size() * sizeof(double));
                Check();
                take(values);
            }
        }
    }
}

bool
FixedArray::operator==(const FixedArray& other) const
{
    return name == other.name && shape == other.shape && values == other.values;
}

ArrayWriter::ArrayWriter(const std::string& path)
    : m_path(path),
      m_npz(Lower(std::filesystem::path(path).extension().string()) == ".npz"),
      m_output(path)
{
    // The spools are kept in the output file's directory, because the system's temporary directory
    // may be held in memory. That one is used only if the output is a device or a pipe.
    namespace fs = std::filesystem;
    std::error_code ignored;
    const fs::path target = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
    const bool special = fs::is_other(fs::status(path, ignored));
    m_folder = special ? fs::temp_directory_path(ignored) : target.parent_path();
}

void
ArrayWriter::Put(const FixedArray& array)
{
    m_fixed.push_back(array);
}

Spool&
ArrayWriter::Series(const std::string& name, const Shape& slice, bool complex, uint64_t layers)
{
    for (auto& spool : m_spools)
    {
        if (spool.Name() == name)
        {
            if (const Shape first = spool.ShapeWith(1);
                !std::equal(slice.begin(), slice.end(), first.begin()))
            {
                Refuse(name + " changes its size in snapshot " + std::to_string(m_snapshots + 1));
            }
            return spool;
        }
    }
    // A series that starts after the first snapshot is optional. It goes to the front, because
    // Commit() must write the required variables last.
    const auto place = m_snapshots == 0 ? m_spools.end() : m_spools.begin();
    return *m_spools.emplace(place, m_folder, name, slice, complex, layers);
}

bool
ArrayWriter::Has(const std::string& series) const
{
    return std::any_of(m_spools.begin(), m_spools.end(), [&series](const Spool& spool) {
        return spool.Name() == series;
    });
}

void
ArrayWriter::CheckRoom(uint64_t snapshots) const
{
    for (const auto& spool : m_spools)
    {
        const uint64_t numbers = Count(spool.ShapeWith(snapshots)) * (spool.IsComplex() ? 2 : 1);
        if (!m_npz && numbers * sizeof(double) > MAT5_VARIABLE_BYTES)
        {
            Refuse("with snapshot " + std::to_string(snapshots) + ", " + spool.Name() +
                   " passes the 2 GiB that a MAT file allows; write .npz");
        }
    }
}

void
ArrayWriter::AddSnapshot(const std::function<void()>& add)
{
    Within(m_path, [&] {
        if (!m_consistent)
        {
            Refuse("it is already written, or an earlier snapshot failed");
        }
        // Checked beforehand too, so that the snapshots that fit can still be committed.
        CheckRoom(m_snapshots + 1);
        m_consistent = false;
        add();
        CheckRoom(m_snapshots + 1);
        m_consistent = true;
        ++m_snapshots;
    });
}

uint64_t
ArrayWriter::Snapshots() const
{
    return m_snapshots;
}

const std::string&
ArrayWriter::Path() const
{
    return m_path;
}

void
ArrayWriter::Commit()
{
    Within(m_path, [this] {
        if (!std::exchange(m_consistent, false))
        {
            Refuse("it is already written, or a snapshot failed");
        }
        if (m_snapshots == 0)
        {
            Refuse("there is no snapshot to write");
        }
        std::vector<Source> arrays;
        for (auto& spool : m_spools)
        {
            arrays.push_back({spool.Name(),
                              spool.ShapeWith(m_snapshots),
                              spool.IsComplex(),
                              [&](const Take& take) { spool.Replay(m_snapshots, take); }});
        }
        // The fixed arrays go first and the required series last. A file that is truncated between
        // two variables then lacks a required one, so the reader notices the damage.
        for (const auto& array : m_fixed)
        {
            arrays.insert(arrays.begin(), SourceOf(array));
        }
        (m_npz ? WriteNpz : WriteMat5)(m_output.Stream(), arrays);
    });
    m_output.Commit();
    m_spools.clear();
}

} // namespace ns3::bmm::io
