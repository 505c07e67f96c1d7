// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_CSV_H
#define BMM_CSV_H

#include <string>
#include <string_view>
#include <vector>

namespace ns3::bmm::io
{

/**
 * Reads a CSV file as text with plain line ends, signs and spaces, whatever its encoding. Throws an
 * Error if it is too large, or is a workbook.
 */
std::string ReadCsvText(const std::string& path);

/// Splits CSV text into records (rows) of trimmed cells, with the quoting rules of RFC 4180.
class Records
{
  public:
    Records(std::string_view text, char delimiter);

    /// Moves to the next record that is not empty. Returns false at the end of the text.
    bool Next();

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
    std::string ReadCell();

    std::string_view m_text;
    char m_delimiter;
    size_t m_at{0};
    size_t m_line{0};
    size_t m_nextLine{1};
    std::vector<std::string> m_cells;
};

} // namespace ns3::bmm::io

#endif // BMM_CSV_H
