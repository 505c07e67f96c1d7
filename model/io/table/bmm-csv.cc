// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-csv.h"

#include "../bmm-text.h"
#include "../format/bmm-byte-reader.h"

#include "ns3/bmm-file-limits.h"

#include <algorithm>

namespace ns3::bmm::io
{
namespace
{

constexpr size_t MOST_CELLS = 1 << 16;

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
        const uint64_t code = DecodeUnsigned({&bytes[at], width}, mostly(0));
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
        {"\xC2\xBA", " deg"}, // ordinal indicator, which many keyboards have instead
        {"\xCF\x80", " pi"},
        {"\xCE\x93", "gamma"},
        {"\xC2\xB2", "^2"}, // so that a squared magnitude does not pass for a magnitude
        {"\xB2", "^2"},
        {"\xA0", " "}, // no-break space and (below) degree sign in Windows code pages
        {"\xB0", " deg"},
    };
    std::string plain;
    while (!text.empty())
    {
        // A character is taken whole, so that its last byte does not pass for a Windows sign.
        const std::string_view character = text.substr(0, std::max<size_t>(Utf8Length(text), 1));
        std::pair change{character, character};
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

} // namespace

std::string
ReadCsvText(const std::string& path)
{
    const InputFile file(path, limits::TABLE_BYTES);
    const std::string bytes = file.Read(0, file.Size());
    if (bytes.compare(0, 4, "PK\3\4") == 0 || bytes.compare(0, 4, "\xD0\xCF\x11\xE0") == 0)
    {
        Refuse("it is a workbook or an archive; save the sheet as CSV");
    }
    return NormalizeText(ToSingleByteText(bytes));
}

Records::Records(std::string_view text, char delimiter)
    : m_text(text),
      m_delimiter(delimiter)
{
}

bool
Records::Next()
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

std::string
Records::ReadCell()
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
    return std::string(Trim(cell));
}

} // namespace ns3::bmm::io
