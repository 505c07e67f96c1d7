// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_STACK_H
#define BMM_STACK_H

#include "bmm-variables.h"

namespace ns3::bmm::io
{

/**
 * A variable that holds a stack of matrices. Its third dimension ("pages") indexes the snapshots,
 * and its fourth ("layers") indexes the resources.
 */
class Stack
{
  public:
    explicit Stack(NamedVariable named);

    void Transpose();
    void Conjugate();

    const NamedVariable& GetNamedVariable() const;
    /// Whether the file has the columns before the rows.
    bool IsTurned() const;
    bool IsConjugated() const;
    uint64_t Rows() const;
    uint64_t Columns() const;
    uint64_t Pages() const;
    /// Whether each matrix is a single row or column. Files store vectors in either orientation.
    bool IsVector() const;
    /// Text such as "G is 100x4x10" for messages, with the dimensions in the file's order.
    std::string Describe() const;
    /// What each axis in the file is taken for.
    std::vector<std::string> Axes() const;
    /// Describe(), and what each axis was taken for.
    std::string DescribeAxes() const;

    /**
     * Requires the size `rows` x `columns`. A vector is transposed if that makes it fit, and any
     * other mismatch throws an Error. `meaning` explains the size in the message, for example
     * "antennas x streams".
     */
    void Fit(uint64_t rows, uint64_t columns, const std::string& meaning);
    /**
     * Throws an Error unless the numbers of pages and layers are the given ones. Either may also be
     * 1, in which case all snapshots or all resources share the same matrix.
     */
    void CheckPages(uint64_t pages, uint64_t layers) const;

    void Load(Variables& file);
    /// Whether any of the loaded numbers has an imaginary part.
    bool IsComplex() const;
    Matrix Block(uint64_t page, uint64_t layer, Index row, Index column, Index rows, Index columns)
        const;
    /// Calls `visit` with the row and the column of each entry that is not zero.
    void ForEachNonZero(uint64_t page,
                        uint64_t layer,
                        const std::function<void(Index, Index)>& visit) const;

  private:
    uint64_t Offset(uint64_t page, uint64_t layer) const;

    NamedVariable m_named;
    bool m_transposed{false};
    bool m_conjugated{false};
    Numbers m_numbers;
};

/// A variable with one column of values per snapshot, or one vector that all snapshots share.
class Columns
{
  public:
    /// Loads the variable. `item` tells error messages what a row stands for, such as "element".
    Columns(Variables& file, const NamedVariable& named, uint64_t rows, const std::string& item);

    uint64_t Rows() const;
    uint64_t Count() const;
    void CheckCount(uint64_t snapshots) const;
    const std::vector<Complex>& Values() const;
    const Complex& At(uint64_t row, uint64_t snapshot) const;
    Vector Column(uint64_t snapshot) const;

  private:
    std::string m_label;
    uint64_t m_rows;
    std::vector<Complex> m_values;
};

} // namespace ns3::bmm::io

#endif // BMM_STACK_H
