// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_BYTE_READER_H
#define BMM_BYTE_READER_H

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct z_stream_s;

namespace ns3::bmm::io
{

/**
 * A regular file that is open for reading. Copies share the file descriptor. There is no current
 * position: each read gives its own offset.
 */
class InputFile
{
  public:
    InputFile(const std::string& path, uint64_t byteLimit);

    uint64_t Size() const;
    /// Reads `count` bytes at `offset`, or throws an Error if the file is too short.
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

    /// Whether Decode() supports this type.
    bool IsKnown() const;
    double Decode(const char* data) const;
};

/// Decodes the whole of `bytes` as one unsigned integer.
uint64_t DecodeUnsigned(std::string_view bytes, bool bigEndian = false);

bool HostIsBigEndian();

/// Reads a range of a file's bytes sequentially, and decompresses it if it is compressed.
class ByteReader
{
  public:
    enum class Coding
    {
        PLAIN,
        ZLIB,    ///< with a header and a checksum
        DEFLATE, ///< with neither, as in a zip archive
    };

    /// Throws an Error if the range extends past the end of the file.
    ByteReader(const InputFile& file, uint64_t offset, uint64_t bytes, Coding coding);
    ByteReader(const ByteReader&) = delete;
    ByteReader& operator=(const ByteReader&) = delete;
    ~ByteReader();

    /**
     * Throws an Error if the rest of the range cannot hold `count` bytes, even at the highest
     * compression ratio. It lets a size from the file be checked before memory is allocated.
     */
    void Expect(uint64_t count) const;
    std::string Read(uint64_t count);
    void Skip(uint64_t count);
    /// Passes each of the next `count` numbers to `take`, with its index.
    void ReadNumbers(const NumberType& type,
                     uint64_t count,
                     const std::function<void(uint64_t, double)>& take);
    /// Decompresses the end of the stream, so that zlib verifies its checksum.
    void Finish();

    /// The number of bytes read or skipped so far, counted after decompression.
    uint64_t Position() const;
    /// The CRC-32 of what was read.
    uint32_t Crc() const;

  private:
    /// Returns fewer than `count` bytes only at the end of the compressed stream.
    std::string Inflate(uint64_t count);

    InputFile m_file;
    uint64_t m_next;     ///< file offset of the next compressed input, or of an uncompressed range
    uint64_t m_end;      ///< file offset of the end of the range
    uint64_t m_capacity; ///< upper bound on the range's size after decompression
    uint64_t m_position{0};
    uint32_t m_crc{0};
    std::unique_ptr<z_stream_s> m_zlib;
    std::string m_input;
    bool m_ended{false};
};

} // namespace ns3::bmm::io

#endif // BMM_BYTE_READER_H
