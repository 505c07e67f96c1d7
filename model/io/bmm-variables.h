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

/// A file's variable in the part that the format gives it.
struct Role
{
    std::string name; ///< the format's
    Variable variable;

    /// For messages: "Hr", or "Hr ('data.g' in the file)".
    std::string Label() const;
};

/**
 * Finds the format's variables in a file: under the names that the user maps them to, else in any
 * letter case, at the top or inside structs. Messages do not name the file.
 */
class Variables
{
  public:
    Variables(const std::string& path, std::map<std::string, std::string> renamed);

    /// Looks everywhere, but first beside the variables that were found before.
    Role Required(const std::string& name);
    /// Looks only at the top and beside the required variables. An empty array counts as absent.
    std::optional<Role> Optional(const std::string& name) const;

    /// Counts the variable against the limit on a file's numbers, before any is loaded.
    void Reserve(const Role& role);
    /// The numbers, all finite, and if sparse in the order of their positions.
    Numbers Load(const Role& role);
    /// The numbers, with the zeros of a sparse array too.
    std::vector<Complex> LoadDense(const Role& role);

  private:
    const Variable* Find(const std::string& name, bool everywhere) const;

    std::vector<Variable> m_variables;
    std::map<std::string, std::string> m_renamed;
    std::vector<std::string> m_homes; ///< the structs, with their dots, of the required variables
    std::set<std::string> m_reserved;
    uint64_t m_values{0};
};

/// Matrices along a third dimension of pages (snapshots) and a fourth of layers (resources).
class Stack
{
  public:
    explicit Stack(Role role);

    void Transpose();
    void Conjugate();

    const Role& GetRole() const;
    uint64_t Rows() const;
    uint64_t Columns() const;
    uint64_t Pages() const;
    /// Whether it is one row or one column, which way round files do not agree on.
    bool IsVector() const;
    /// "G is 100x4x10", in the file's order.
    std::string Describe() const;

    /// Turns a vector to fit, or refuses another size. `meaning` is as "antennas x streams".
    void Fit(uint64_t rows, uint64_t columns, const std::string& meaning);
    /// Refuses pages and layers other than these many, or one for all.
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

    Role m_role;
    bool m_transposed{false};
    bool m_conjugated{false};
    Numbers m_numbers;
};

/// A column of values for each snapshot, or one vector for all.
class Columns
{
  public:
    /// `item` says what a row stands for, as "element".
    Columns(Variables& file, const Role& role, uint64_t rows, const std::string& item);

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

/// Refuses `count` of `what` if that is over `limit`.
void CheckLimit(const std::string& label, uint64_t count, uint64_t limit, const std::string& what);

} // namespace ns3::bmm::io

#endif // BMM_VARIABLES_H
