// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_VARIABLES_H
#define BMM_VARIABLES_H

#include "../format/bmm-array.h"

#include "ns3/bmm-problem-file.h"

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

    /// If Arrange() has brought the variable into its standard layout: what each axis in the file
    /// is. Otherwise this is empty, as are the next two members.
    std::vector<std::string> axes{};
    Shape storedShape{};
    /// For each axis such as "link" that was named: the antennas or elements of each of its items.
    std::map<std::string, std::vector<Index>> groups{};

    /// Whether it lies in a cell or struct array whose index counts the snapshots.
    bool perSnapshot{false};

    /// The name to show in messages, such as "Hr" or "Hr ('data.g' in the file)".
    std::string Label() const;
    /// Text such as "G is 100x4x10" for messages.
    std::string DescribeSize() const;
};

/// The files that `input` names: itself if there is such a path, or else its parts between commas.
std::vector<std::string> SplitPaths(const std::string& input);

/// Lists the variables of all the files that `input` names.
std::vector<Variable> ListFiles(const std::string& input);

/// Beside real files, arrays in memory are chosen as the variables of a file with this name.
constexpr const char* ARGUMENTS_FILE = "ns3ris-arguments";

/// Adds the variables of the files that `input` names, if any. Those of `own` then lie in
/// ARGUMENTS_FILE.
std::vector<Variable> WithFiles(std::vector<Variable> own, const std::string& input);

/**
 * Finds a file's variables by their standard names, or by the names that the user maps those to.
 * Letter case is ignored, although an exact match is preferred, and a variable may be at the top
 * level or inside a struct. Cell and struct arrays are opened only when a search needs them. Error
 * messages do not name the file; the caller adds its name.
 */
class Variables
{
  public:
    /// Of `options`, it uses the names and the axes of the variables in `standardNames`.
    Variables(std::vector<Variable> variables,
              const ReadOptions& options,
              const std::vector<std::string>& standardNames);

    /// Whether the user has given the file's name for this variable.
    bool IsMapped(const std::string& name) const;
    /// Whether the user has mapped this variable to no name, to say that it is absent.
    bool IsLeftOut(const std::string& name) const;

    /**
     * Searches the whole file, preferring the structs that hold the variables that this function
     * has found so far. Throws an Error if the variable is ambiguous or not numeric.
     */
    std::optional<NamedVariable> Search(const std::string& name);
    /// Like Search(), but throws an Error if the variable is missing.
    NamedVariable Required(const std::string& name);
    /**
     * Searches only the top level and the structs that hold required variables, unless the user has
     * mapped the name. An empty array counts as absent.
     */
    std::optional<NamedVariable> Optional(const std::string& name);

    /// The message for a missing variable, which lists the variables that might be meant.
    std::string DescribeMissing(const std::string& name) const;
    /// All variables, including the contents of cell and struct arrays.
    const std::vector<Variable>& All();
    /// The name of the variable that would be the imaginary part of this one, if there is one.
    std::optional<std::string> FindImaginaryPart(const Variable& variable) const;
    /// The name that selects this variable in `--variables`.
    std::string UniqueName(const Variable& variable) const;
    /// Records that the cell or struct array of this variable has one entry per snapshot. So then
    /// have the others of that size beside it.
    void NoteSnapshotIndex(const Variable& variable);

    /// Adds the variable's size to the file's total and checks the limit, without loading it.
    void Reserve(const NamedVariable& named);
    /// Loads the values and checks that they are finite. Sparse values are sorted by position.
    Numbers Load(const NamedVariable& named);
    /// Like Load(), but expands a sparse array to include its zeros.
    std::vector<Complex> LoadDense(const NamedVariable& named);
    /// The variables that have been reserved or loaded, without the means to load them again.
    const std::vector<NamedVariable>& Used() const;

  private:
    bool IsTaken(const Variable& variable, const std::string& name) const;
    /// The indices of the variables that match the name equally well, and better than all others.
    std::vector<size_t> BestMatches(const std::string& name, bool everywhere) const;
    std::optional<NamedVariable> Find(const std::string& name, bool everywhere);
    /// Replaces these containers by their gathered contents. Returns whether there was any.
    bool Open(const std::function<bool(size_t index)>& isChosen);
    void WarnIfUnrelated(const NamedVariable& named) const;

    std::vector<Variable> m_variables;
    std::map<std::string, std::string> m_renamed;
    std::map<std::string, std::string> m_axes;
    /// The name prefix, such as "data.", of each required variable found so far.
    std::vector<std::string> m_structPrefixes;
    /// The struct's prefix and the size of each container whose index counts the snapshots.
    std::set<std::pair<std::string, Shape>> m_snapshotIndices;
    std::vector<NamedVariable> m_used;
    uint64_t m_values{0};
    uint64_t m_opened{0};
};

/**
 * Throws an Error if `count` exceeds `limit`. In the message, `label` names the variable and `what`
 * names the things counted.
 */
void CheckLimit(const std::string& label, uint64_t count, uint64_t limit, const std::string& what);

} // namespace ns3::bmm::io

#endif // BMM_VARIABLES_H
