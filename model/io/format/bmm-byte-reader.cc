// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-byte-reader.h"

#include "../bmm-text.h"
#include "bmm-array.h"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

namespace ns3::bmm::io
{
namespace
{

constexpr auto ENDS_EARLY = "its compressed data ends early";
constexpr uint64_t CHUNK_BYTES = 1 << 16;

void
CheckSystem(bool succeeded)
{
    if (!succeeded)
    {
        Refuse(std::string("cannot be read: ") + std::strerror(errno));
    }
}

void
CheckWithin(const InputFile& file, uint64_t offset, uint64_t count)
{
    if (offset > file.Size() || count > file.Size() - offset)
    {
        Refuse("the file is cut off after " + std::to_string(file.Size()) + " bytes");
    }
}

template <class Float, class Bits>
double
FromBits(Bits bits)
{
    Float value;
    std::memcpy(&value, &bits, sizeof value);
    return value;
}

/// Decodes an IEEE 754 binary16 number, which is NumPy's float16.
double
FromHalf(uint64_t bits)
{
    const int exponent = (bits >> 10) & 31;
    const double fraction = bits & 1023;
    const double size = exponent == 31  ? (fraction == 0 ? INFINITY : NAN)
                        : exponent == 0 ? std::ldexp(fraction, -24)
                                        : std::ldexp(1024 + fraction, exponent - 25);
    return (bits >> 15) != 0 ? -size : size;
}

} // namespace

InputFile::InputFile(const std::string& path, uint64_t byteLimit)
{
    // Without O_NONBLOCK, opening a pipe waits for a writer.
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    CheckSystem(descriptor >= 0);
    m_descriptor.reset(new int(descriptor), [](const int* open) {
        close(*open);
        delete open;
    });
    struct stat status = {};
    CheckSystem(fstat(descriptor, &status) == 0);
    if (!S_ISREG(status.st_mode))
    {
        Refuse(S_ISDIR(status.st_mode) ? "it is a directory" : "it is not a regular file");
    }
    m_size = status.st_size;
    if (m_size > byteLimit)
    {
        Refuse("its " + std::to_string(m_size) + " bytes are over the limit of " +
               std::to_string(byteLimit));
    }
}

uint64_t
InputFile::Size() const
{
    return m_size;
}

std::string
InputFile::Read(uint64_t offset, uint64_t count) const
{
    CheckWithin(*this, offset, count);
    std::string bytes(count, 0);
    for (uint64_t done = 0; done < count;)
    {
        const ssize_t got = pread(*m_descriptor, &bytes[done], count - done, offset + done);
        if (got == 0)
        {
            Refuse("the file was cut off while it was read");
        }
        CheckSystem(got > 0 || errno == EINTR);
        done += std::max<ssize_t>(got, 0);
    }
    return bytes;
}

uint64_t
DecodeUnsigned(std::string_view bytes, bool bigEndian)
{
    uint64_t value = 0;
    for (size_t i = 0; i < bytes.size(); ++i)
    {
        value = value << 8 | static_cast<uint8_t>(bytes[bigEndian ? i : bytes.size() - 1 - i]);
    }
    return value;
}

bool
HostIsBigEndian()
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
}

bool
NumberType::IsKnown() const
{
    const bool wide = bytes == 2 || bytes == 4 || bytes == 8;
    return kind == 'f' ? wide : (kind == 'i' || kind == 'u') && (wide || bytes == 1);
}

double
NumberType::Decode(const char* data) const
{
    if (kind == 'f' && bytes == sizeof(double) && bigEndian == HostIsBigEndian())
    {
        double value;
        std::memcpy(&value, data, sizeof value);
        return value;
    }
    const uint64_t bits = DecodeUnsigned({data, bytes}, bigEndian);
    if (kind == 'f')
    {
        return bytes == 8   ? FromBits<double>(bits)
               : bytes == 4 ? FromBits<float>(static_cast<uint32_t>(bits))
                            : FromHalf(bits);
    }
    const uint64_t sign = uint64_t{1} << (8 * bytes - 1);
    return kind == 'i' ? static_cast<double>(static_cast<int64_t>((bits ^ sign) - sign))
                       : static_cast<double>(bits);
}

ByteReader::ByteReader(const InputFile& file, uint64_t offset, uint64_t bytes, Coding coding)
    : m_file(file),
      m_next(offset),
      m_end(offset + bytes),
      m_capacity(coding == Coding::PLAIN ? bytes : Count({bytes, BEST_DEFLATE_RATIO}))
{
    CheckWithin(file, offset, bytes);
    if (coding != Coding::PLAIN)
    {
        m_zlib = std::make_unique<z_stream>();
        if (inflateInit2(m_zlib.get(), coding == Coding::ZLIB ? MAX_WBITS : -MAX_WBITS) != Z_OK)
        {
            throw std::bad_alloc();
        }
    }
}

ByteReader::~ByteReader()
{
    if (m_zlib)
    {
        inflateEnd(m_zlib.get());
    }
}

void
ByteReader::Expect(uint64_t count) const
{
    Require(count <= m_capacity - m_position, "it holds less data than its sizes call for");
}

std::string
ByteReader::Inflate(uint64_t count)
{
    std::string bytes(count, 0);
    m_zlib->next_out = reinterpret_cast<Bytef*>(bytes.data());
    m_zlib->avail_out = count;
    while (m_zlib->avail_out > 0 && !m_ended)
    {
        if (m_zlib->avail_in == 0)
        {
            m_input = m_file.Read(m_next, std::min(CHUNK_BYTES, m_end - m_next));
            m_next += m_input.size();
            m_zlib->next_in = reinterpret_cast<Bytef*>(m_input.data());
            m_zlib->avail_in = m_input.size();
        }
        const int status = inflate(m_zlib.get(), Z_NO_FLUSH);
        m_ended = status == Z_STREAM_END;
        Require(status == Z_OK || m_ended, m_zlib->msg != nullptr ? m_zlib->msg : ENDS_EARLY);
    }
    bytes.resize(count - m_zlib->avail_out);
    return bytes;
}

std::string
ByteReader::Read(uint64_t count)
{
    Expect(count);
    std::string bytes = m_zlib ? Inflate(count) : m_file.Read(m_next + m_position, count);
    Require(bytes.size() == count, ENDS_EARLY);
    m_position += count;
    m_crc = crc32(m_crc, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    return bytes;
}

void
ByteReader::Skip(uint64_t count)
{
    Expect(count);
    const uint64_t target = m_position + count;
    while (m_zlib && m_position < target)
    {
        Read(std::min(CHUNK_BYTES, target - m_position));
    }
    m_position = target;
}

void
ByteReader::ReadNumbers(const NumberType& type,
                        uint64_t count,
                        const std::function<void(uint64_t, double)>& take)
{
    for (uint64_t index = 0; index < count;)
    {
        const auto chunk = Read(std::min(count - index, CHUNK_BYTES / type.bytes) * type.bytes);
        for (size_t at = 0; at < chunk.size(); at += type.bytes)
        {
            take(index++, type.Decode(&chunk[at]));
        }
    }
}

void
ByteReader::Finish()
{
    Require(!m_zlib || Inflate(CHUNK_BYTES).size() < CHUNK_BYTES,
            "it holds more data than its sizes call for");
}

uint64_t
ByteReader::Position() const
{
    return m_position;
}

uint32_t
ByteReader::Crc() const
{
    return m_crc;
}

} // namespace ns3::bmm::io
