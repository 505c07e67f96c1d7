// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-variables.h"

#include "../bmm-text.h"
#include "../bmm-warning.h"
#include "bmm-axes.h"
#include "bmm-combine.h"
#include "bmm-standard-names.h"

#include "ns3/bmm-file-limits.h"

#include <algorithm>
#include <filesystem>
#include <numeric>

namespace ns3::bmm::io
{
namespace
{

/// Whether `name` is `path`, or its end after a dot. A slash, as in HDF5, counts as a dot.
bool
EndsWithName(std::string_view path, std::string_view name, bool anyCase = false)
{
    const auto plain = [anyCase](char c) {
        return c == '/' ? '.' : anyCase && c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
    };
    const size_t start = path.size() - name.size();
    return path.size() >= name.size() && (start == 0 || plain(path[start - 1]) == '.') &&
           std::equal(name.begin(), name.end(), path.begin() + start, [&](char a, char b) {
               return plain(a) == plain(b);
           });
}

/// A variable's name after that of its file: "run/direct.H" for H in run/direct.mat.
std::string
QualifiedName(const Variable& variable)
{
    const std::filesystem::path file(variable.file);
    const std::string stem = (file.parent_path() / file.stem()).string();
    return file.stem() == variable.name && file.extension() == ".npy" ? stem
                                                                      : stem + "." + variable.name;
}

/// Whether the user's name for a variable matches. It may begin with the name of the file.
bool
IsCalled(const Variable& variable, const std::string& name, bool anyCase)
{
    return EndsWithName(variable.name, name, anyCase) ||
           (!variable.file.empty() && EndsWithName(QualifiedName(variable), name, anyCase));
}

/// Whether two files hold the same numbers under one name, as when each has the transmit power.
bool
AreCopies(const Variable& a, const Variable& b)
{
    const auto isSmall = [](const Variable& variable) {
        return variable.load && std::max(variable.stored, Count(variable.shape)) <= limits::LINKS;
    };
    return a.file != b.file && isSmall(a) && isSmall(b) &&
           LoadFiniteValues(a) == LoadFiniteValues(b);
}

std::string
NotNumeric(const NamedVariable& named)
{
    const std::string& reason = named.variable.unreadable;
    return named.Label() + " is not an array of numbers" + (reason.empty() ? "" : ": " + reason);
}

/// The prefix that names a variable's struct: "data." for "data.G", and empty at the top level.
std::string
StructPrefixOf(const std::string& name)
{
    return name.substr(0, name.rfind('.') + 1);
}

void
SortByPosition(Numbers& numbers)
{
    std::vector<size_t> order(numbers.values.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&numbers](size_t a, size_t b) {
        return numbers.positions[a] < numbers.positions[b];
    });
    Numbers sorted{{}, true, {}};
    for (size_t i : order)
    {
        if (!sorted.positions.empty() && sorted.positions.back() == numbers.positions[i])
        {
            Refuse("the file is damaged: a sparse array has two values in one place");
        }
        sorted.positions.push_back(numbers.positions[i]);
        sorted.values.push_back(numbers.values[i]);
    }
    numbers = std::move(sorted);
}

} // namespace

void
CheckLimit(const std::string& label, uint64_t count, uint64_t limit, const std::string& what)
{
    if (count > limit)
    {
        Refuse(label + ": " + std::to_string(count) + " " + what + " are over the limit of " +
               std::to_string(limit));
    }
}

std::string
NamedVariable::Label() const
{
    return variable.name == name ? name : name + " (" + Quoted(variable.name) + " in the file)";
}

std::string
NamedVariable::DescribeSize() const
{
    return Label() + " is " +
           (axes.empty() ? ShapeText(variable.shape)
                         : ShapeText(storedShape) + " as " + Join(axes, "/"));
}

std::vector<std::string>
SplitPaths(const std::string& input)
{
    std::error_code error;
    const auto paths = Split(input, ",");
    return paths.size() < 2 || std::filesystem::exists(input, error) ? std::vector{input} : paths;
}

std::vector<Variable>
ListFiles(const std::string& input)
{
    const auto paths = SplitPaths(input);
    if (paths.size() == 1)
    {
        return ListVariables(input);
    }
    std::vector<Variable> variables;
    for (const auto& path : paths)
    {
        Within(path, [&] {
            for (Variable& variable : ListVariables(path))
            {
                variable.file = path;
                AddVariable(variables, std::move(variable));
            }
        });
    }
    return variables;
}

std::vector<Variable>
WithFiles(std::vector<Variable> own, const std::string& input)
{
    if (input.empty())
    {
        return own;
    }
    std::vector<Variable> all = ListFiles(input);
    for (Variable& variable : own)
    {
        variable.file = ARGUMENTS_FILE;
        all.push_back(std::move(variable));
    }
    return all;
}

Variables::Variables(std::vector<Variable> variables,
                     const ReadOptions& options,
                     const std::vector<std::string>& standardNames)
    : m_variables(std::move(variables)),
      m_axes(options.axes)
{
    for (const auto& [name, own] : options.variables)
    {
        if (Contains(standardNames, name))
        {
            // The user may write an HDF5 path from its root, or the whole name of a .npy file.
            const bool isNpy = own.size() > 4 && own.compare(own.size() - 4, 4, ".npy") == 0;
            const size_t start = own.size() > 1 && own[0] == '/' ? 1 : 0;
            m_renamed[name] = own.substr(start, own.size() - start - (isNpy ? 4 : 0));
        }
    }
    JoinParts(m_variables);
}

bool
Variables::IsMapped(const std::string& name) const
{
    return m_renamed.count(name) > 0 && !IsLeftOut(name);
}

bool
Variables::IsLeftOut(const std::string& name) const
{
    const auto renamed = m_renamed.find(name);
    return renamed != m_renamed.end() && renamed->second.empty();
}

bool
Variables::IsTaken(const Variable& variable, const std::string& name) const
{
    // A variable that the user has mapped to another standard name is not also matched under its
    // own name. For example, SimRIS calls the direct channel D, which must be read as Hd and not
    // also as the channel between surfaces.
    return std::any_of(m_renamed.begin(), m_renamed.end(), [&](const auto& other) {
        return !other.second.empty() && IsCalled(variable, other.second, true) &&
               (IsCalled(variable, other.second, false) || !EndsWithName(variable.name, name));
    });
}

std::vector<size_t>
Variables::BestMatches(const std::string& name, bool everywhere) const
{
    const bool mapped = IsMapped(name);
    const std::string& wanted = mapped ? m_renamed.at(name) : name;
    std::vector<size_t> best;
    std::tuple<size_t, bool, bool> bestRank;
    for (size_t i = 0; i < m_variables.size(); ++i)
    {
        const Variable& variable = m_variables[i];
        if (mapped ? !IsCalled(variable, wanted, true)
                   : !EndsWithName(variable.name, wanted, true) || IsTaken(variable, name))
        {
            continue;
        }
        const std::string prefix = StructPrefixOf(variable.name);
        const size_t distance =
            std::find(m_structPrefixes.begin(), m_structPrefixes.end(), prefix) -
            m_structPrefixes.begin();
        if (distance == m_structPrefixes.size() && !prefix.empty() && !everywhere && !mapped)
        {
            continue;
        }
        const std::tuple rank{distance,
                              !IsCalled(variable, wanted, false),
                              variable.name.size() != wanted.size()};
        if (best.empty() || rank < bestRank)
        {
            best.clear();
            bestRank = rank;
        }
        if (rank == bestRank)
        {
            best.push_back(i);
        }
    }
    return best;
}

bool
Variables::Open(const std::function<bool(size_t)>& isChosen)
{
    bool any = false;
    for (size_t i = 0, count = m_variables.size(); i < count; ++i)
    {
        if (m_variables[i].open && isChosen(i))
        {
            auto gathered = Gather(m_variables[i], m_opened);
            m_variables[i] = std::move(gathered[0]);
            std::move(gathered.begin() + 1, gathered.end(), std::back_inserter(m_variables));
            any = true;
        }
    }
    if (any)
    {
        JoinParts(m_variables);
    }
    return any;
}

const std::vector<Variable>&
Variables::All()
{
    Open([](size_t) { return true; });
    return m_variables;
}

std::optional<NamedVariable>
Variables::Find(const std::string& name, bool everywhere)
{
    if (IsLeftOut(name))
    {
        return std::nullopt;
    }
    std::vector<size_t> best = BestMatches(name, everywhere);
    const auto mayHoldIt = [&](size_t index) {
        return best.empty() ? everywhere || IsMapped(name) : best.size() == 1 && best[0] == index;
    };
    while (Open(mayHoldIt))
    {
        best = BestMatches(name, everywhere);
    }
    if (best.empty())
    {
        return std::nullopt;
    }
    const Variable& first = m_variables[best[0]];
    for (size_t i = 1; i < best.size(); ++i)
    {
        if (!AreCopies(first, m_variables[best[i]]))
        {
            Refuse(name + " could be " + Quoted(UniqueName(first)) + " or " +
                   Quoted(UniqueName(m_variables[best[i]])) + "; choose with --variables=" + name +
                   "=NAME");
        }
    }
    NamedVariable named{name, first};
    named.perSnapshot =
        first.entries && m_snapshotIndices.count({StructPrefixOf(first.name), first.index}) > 0;
    if (const auto axes = m_axes.find(name);
        axes != m_axes.end() && first.load && Count(first.shape) > 0)
    {
        return Arrange(named, SplitAxes(axes->second));
    }
    return named;
}

std::optional<std::string>
Variables::FindImaginaryPart(const Variable& variable) const
{
    return io::FindImaginaryPart(m_variables, variable);
}

std::string
Variables::UniqueName(const Variable& variable) const
{
    const auto isNamesake = [&](const Variable& other) {
        return other.file != variable.file && other.name == variable.name;
    };
    return std::any_of(m_variables.begin(), m_variables.end(), isNamesake) ? QualifiedName(variable)
                                                                           : variable.name;
}

std::string
Variables::DescribeMissing(const std::string& name) const
{
    constexpr size_t MOST_SHOWN = 12;
    // The likely variables come first: the largest arrays for a matrix, and the smallest otherwise.
    const bool isMatrix = !StandardLayout(name).empty();
    std::vector<const Variable*> likely;
    std::string unreadable;
    for (const Variable& variable : m_variables)
    {
        if (variable.load && Count(variable.shape) > 0)
        {
            likely.push_back(&variable);
        }
        else if (unreadable.empty() && !variable.unreadable.empty())
        {
            unreadable = "; " + Quoted(variable.name) + " cannot be read: " + variable.unreadable;
        }
    }
    std::stable_sort(likely.begin(), likely.end(), [isMatrix](auto* a, auto* b) {
        return isMatrix ? Count(a->shape) > Count(b->shape) : Count(a->shape) < Count(b->shape);
    });
    std::vector<std::string> shown;
    for (size_t i = 0; i < std::min(likely.size(), MOST_SHOWN); ++i)
    {
        shown.push_back(Quoted(UniqueName(*likely[i])) + " (" + ShapeText(likely[i]->shape) + ")");
    }
    const bool isLevel = name == "power" || name == "noise";
    return "the variable " + (IsMapped(name) ? Quoted(m_renamed.at(name)) + " for " : "") + name +
           " is missing; the file has " + (shown.empty() ? "no numbers" : Join(shown, ", ")) +
           (likely.size() > MOST_SHOWN ? " and more" : "") + unreadable + "; " +
           (isLevel ? "give --" + name + "-dbm, or " : "") + "name it with --variables=" + name +
           "=NAME";
}

void
Variables::WarnIfUnrelated(const NamedVariable& named) const
{
    // The first variable that was found, a channel, shows which struct holds the problem.
    const std::string prefix = StructPrefixOf(named.variable.name);
    if (!m_structPrefixes.empty() && m_structPrefixes[0].rfind(prefix, 0) != 0 &&
        !IsMapped(named.name))
    {
        const bool isLevel = named.name == "power" || named.name == "noise";
        Warn(named.name + " is taken from " + Quoted(named.variable.name) +
             ", which is not in the struct of the channels; if that is right, say " +
             ShellWord("--variables=" + named.name + "=" + named.variable.name) +
             (isLevel ? ", and if not, give --" + named.name + "-dbm" : ""));
    }
}

std::optional<NamedVariable>
Variables::Search(const std::string& name)
{
    auto named = Find(name, true);
    if (named && !named->variable.load)
    {
        Refuse(NotNumeric(*named));
    }
    if (named)
    {
        const std::string prefix = StructPrefixOf(named->variable.name);
        if (!Contains(m_structPrefixes, prefix))
        {
            WarnIfUnrelated(*named);
            m_structPrefixes.push_back(prefix);
        }
    }
    return named;
}

NamedVariable
Variables::Required(const std::string& name)
{
    if (IsLeftOut(name))
    {
        Refuse("the variable " + name + " is required, so --variables cannot leave it out");
    }
    auto named = Search(name);
    if (!named)
    {
        Refuse(DescribeMissing(name));
    }
    return *std::move(named);
}

std::optional<NamedVariable>
Variables::Optional(const std::string& name)
{
    auto named = Find(name, false);
    if (!named && IsMapped(name))
    {
        Refuse(DescribeMissing(name));
    }
    if (named && named->variable.load && Count(named->variable.shape) == 0)
    {
        return std::nullopt;
    }
    return named;
}

void
Variables::NoteSnapshotIndex(const Variable& variable)
{
    m_snapshotIndices.emplace(StructPrefixOf(variable.name), variable.index);
}

void
Variables::Reserve(const NamedVariable& named)
{
    if (!named.variable.load)
    {
        Refuse(NotNumeric(named) + "; --variables=" + named.name + "= leaves it out");
    }
    if (std::none_of(m_used.begin(), m_used.end(), [&](auto& used) {
            return used.name == named.name;
        }))
    {
        CheckLimit(named.Label(), named.variable.stored, limits::VALUES, "numbers");
        m_values += named.variable.stored;
        CheckLimit(named.Label(), m_values, limits::VALUES, "numbers in the file");
        m_used.push_back({named.name,
                          {named.variable.name, named.variable.shape, 0, {}},
                          named.axes,
                          named.storedShape});
    }
}

const std::vector<NamedVariable>&
Variables::Used() const
{
    return m_used;
}

Numbers
Variables::Load(const NamedVariable& named)
{
    Reserve(named);
    Numbers numbers;
    Within(named.Label(), [&] {
        if (Count(named.variable.shape) > 0)
        {
            numbers = named.variable.load();
        }
        if (numbers.sparse)
        {
            SortByPosition(numbers);
        }
    });
    if (const std::string fault = FindNonFinite(numbers, named.variable.shape); !fault.empty())
    {
        Refuse(named.Label() + " is not finite: " + fault);
    }
    return numbers;
}

std::vector<Complex>
Variables::LoadDense(const NamedVariable& named)
{
    const uint64_t count = Count(named.variable.shape);
    CheckLimit(named.Label(), count, limits::VALUES, "numbers");
    return ToDense(Load(named), count);
}

} // namespace ns3::bmm::io
