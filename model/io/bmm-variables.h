// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_VARIABLES_H
#define BMM_VARIABLES_H

#include "format/bmm-array.h"

#include "ns3/bmm-problem.h"

#include <map>
#include <optional>
#include <set>

namespace ns3::bmm::io
{

/// A variable of a file, together with the standard name (such as "Hr") that it is read as.
struct NamedVariable
{
    std::string name; ///< the standard name, which may differ from the name in the file
    Variable variable;

    /// The name to show in messages, such as "Hr" or "Hr ('data.g' in the file)".
    std::string Label() const;
};

/**
 * Finds a file's variables by their standard names, or by the names that the user maps those to.
 * Letter case is ignored, although an exact match is preferred, and a variable may be at the top
 * level or inside a struct. Error messages do not name the file; the caller adds its name.
 */
class Variables
{
  public:
    Variables(const std::string& path, std::map<std::string, std::string> renamed);

    /**
     * Searches the whole file, preferring the structs that hold the required variables found so
     * far. Throws an Error if the variable is missing, ambiguous or not numeric.
     */
    NamedVariable Required(const std::string& name);
    /**
     * Searches only the top level and the structs that hold required variables, unless the user has
     * mapped the name. An empty array counts as absent.
     */
    std::optional<NamedVariable> Optional(const std::string& name) const;

    /// Adds the variable's size to the file's total and checks the limit, without loading it.
    void Reserve(const NamedVariable& named);
    /// Loads the values and checks that they are finite. Sparse values are sorted by position.
    Numbers Load(const NamedVariable& named);
    /// Like Load(), but expands a sparse array to include its zeros.
    std::vector<Complex> LoadDense(const NamedVariable& named);

  private:
    const Variable* Find(const std::string& name, bool everywhere) const;

    std::vector<Variable> m_variables;
    std::map<std::string, std::string> m_renamed;
    /// The name prefix, such as "data.", of each required variable found so far.
    std::vector<std::string> m_structPrefixes;
    std::set<std::string> m_reserved;
    uint64_t m_values{0};
};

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
    uint64_t Rows() const;
    uint64_t Columns() const;
    uint64_t Pages() const;
    /// Whether each matrix is a single row or column. Files store vectors in either orientation.
    bool IsVector() const;
    /// Text such as "G is 100x4x10" for messages, with the dimensions in the file's order.
    std::string Describe() const;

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

/**
 * Throws an Error if `count` exceeds `limit`. In the message, `label` names the variable and `what`
 * names the things counted.
 */
void CheckLimit(const std::string& label, uint64_t count, uint64_t limit, const std::string& what);

} // namespace ns3::bmm::io

#endif // BMM_VARIABLES_H
