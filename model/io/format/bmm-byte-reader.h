// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_BYTE_READER_H
#define BMM_BYTE_READER_H

#include <complex>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

struct z_stream_s;

namespace ns3::bmm::io
{

/// An open regular file. Copies share it, and it has no position.
class InputFile
{
  public:
    InputFile(const std::string& path, uint64_t byteLimit);

    uint64_t Size() const;
    /// Refuses the file as cut off if it ends before these bytes do.
    std::string Read(uint64_t offset, uint64_t count) const;

  private:
    std::shared_ptr<const int> m_descriptor;
    uint64_t m_size{0};
};

/// How a file stores a real number.
struct NumberType
{
    char kind{'f'}; ///< 'f' floating, 'i' signed or 'u' unsigned
    size_t bytes{8};
    bool bigEndian{false};

    /// Whether Decode() knows this type.
    bool IsKnown() const;
    double Decode(const char* data) const;
};

/// The unsigned integer that is all of `bytes`.
uint64_t DecodeUnsigned(std::string_view bytes, bool bigEndian = false);

bool HostIsBigEndian();

/// Reads a part of a file from its start, inflating it on the way if it is compressed.
class ByteReader
{
  public:
    enum class Coding
    {
        PLAIN,
        ZLIB,    ///< with a header and a checksum
        DEFLATE, ///< bare, as in a zip archive
    };

    /// Refuses the file as cut off if the part lies beyond its end.
    ByteReader(const InputFile& file, uint64_t offset, uint64_t bytes, Coding coding);
    ByteReader(const ByteReader&) = delete;
    ByteReader& operator=(const ByteReader&) = delete;
    ~ByteReader();

    /// Refuses a claim that `count` more bytes follow if the part cannot hold that many.
    void Expect(uint64_t count) const;
    std::string Read(uint64_t count);
    void Skip(uint64_t count);
    /// Passes each of the next `count` numbers to `take`, with its index.
    void ReadNumbers(const NumberType& type,
                     uint64_t count,
                     const std::function<void(uint64_t, double)>& take);
    /// Inflates what is left, which makes zlib compare its checksum.
    void Finish();

    /// Counts bytes after inflation.
    uint64_t Position() const;
    /// The CRC-32 of what was read.
    uint32_t Crc() const;

  private:
    /// Returns less than `count` only at the end of the compressed stream.
    std::string Inflate(uint64_t count);

    InputFile m_file;
    uint64_t m_next;     ///< offset in the file
    uint64_t m_end;      ///< offset in the file
    uint64_t m_capacity; ///< the most bytes that the part can give
    uint64_t m_position{0};
    uint32_t m_crc{0};
    std::unique_ptr<z_stream_s> m_zlib;
    std::string m_input;
    bool m_ended{false};
};

} // namespace ns3::bmm::io

#endif // BMM_BYTE_READER_H
