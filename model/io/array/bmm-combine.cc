// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-combine.h"

#include "../bmm-text.h"

#include "ns3/bmm-file-limits.h"
#include "ns3/bmm-problem.h"

#include <algorithm>
#include <map>

namespace ns3::bmm::io
{
namespace
{

/// Formats a column-major position as MATLAB subscripts, which count from 1: "(2,1,7)".
std::string
PlaceText(uint64_t position, const Shape& shape)
{
    std::vector<std::string> indices;
    for (uint64_t size : shape)
    {
        indices.push_back(std::to_string(position % size + 1));
        position /= size;
    }
    return "(" + (shape.empty() ? "1" : Join(indices, ",")) + ")";
}

/// `shape` with dimensions of 1 appended, up to `rank`.
Shape
Padded(Shape shape, size_t rank)
{
    shape.resize(std::max(shape.size(), rank), 1);
    return shape;
}

Numbers
Concatenate(const std::vector<Variable>& entries)
{
    Numbers all;
    for (size_t i = 0; i < entries.size(); ++i)
    {
        if (entries[i].shape != entries[0].shape)
        {
            Refuse("its entry " + std::to_string(i + 1) + " is " + ShapeText(entries[i].shape) +
                   " and its first is " + ShapeText(entries[0].shape) + "; entries may differ " +
                   "only if --axes names their index as link, transmitter or surface");
        }
    }
    for (size_t i = 0; i < entries.size(); ++i)
    {
        Within("entry " + std::to_string(i + 1), [&] {
            const auto values = LoadFiniteValues(entries[i]);
            all.values.insert(all.values.end(), values.begin(), values.end());
        });
    }
    return all;
}

/// One variable of the given arrays, which lie along `index` in column-major order.
Variable
Stacked(const std::string& name, std::vector<Variable> entries, const Shape& index)
{
    Variable stacked{name, {}, 0, {}};
    size_t rank = 0;
    for (const Variable& entry : entries)
    {
        rank = std::max(rank, entry.shape.size());
        // The sum cannot overflow, and is over the limit if one entry is.
        stacked.stored += std::min(std::max(entry.stored, Count(entry.shape)), UINT64_MAX >> 24);
    }
    for (Variable& entry : entries)
    {
        entry.shape = Padded(entry.shape, rank);
    }
    stacked.shape = entries[0].shape;
    stacked.shape.insert(stacked.shape.end(), index.begin(), index.end());
    stacked.index = index;
    stacked.entries = std::make_shared<const std::vector<Variable>>(std::move(entries));
    stacked.load = [entries = stacked.entries] { return Concatenate(*entries); };
    return stacked;
}

/// Gathers what the entries of a container of the size `shape` hold under one name.
Variable
GatherOne(const std::vector<Variable>& held, const Shape& shape)
{
    if (Count(shape) == 1 && held.size() == 1)
    {
        return held[0];
    }
    Variable failed{held[0].name, shape, 0, {}};
    std::vector<Variable> entries;
    for (const Variable& one : held)
    {
        if (!one.load || one.index != held[0].index || held.size() != Count(shape))
        {
            failed.unreadable = !one.unreadable.empty() ? one.unreadable
                                : held[0].load          ? "its entries are not all alike"
                                                        : "";
            return failed;
        }
        const auto own = EntriesOf(one);
        entries.insert(entries.end(), own.begin(), own.end());
    }
    Shape index = held[0].index;
    std::copy_if(shape.begin(), shape.end(), std::back_inserter(index), [](uint64_t size) {
        return size != 1;
    });
    return Stacked(held[0].name, std::move(entries), index);
}

/// The contents of a container by name, with the containers among them already gathered.
std::map<std::string, std::vector<Variable>>
Contents(const Variable& container, uint64_t& opened)
{
    if (opened > limits::ENTRIES)
    {
        Refuse("the file's cell and struct arrays have more entries than the limit of " +
               std::to_string(limits::ENTRIES));
    }
    // A container that cannot be opened may have cost as much work as the largest that can.
    opened += limits::VARIABLES;
    const std::vector<Variable> listed = container.open();
    opened -= limits::VARIABLES - std::min<uint64_t>(listed.size(), limits::VARIABLES);
    std::map<std::string, std::vector<Variable>> contents;
    for (const Variable& variable : listed)
    {
        for (Variable& held : variable.open ? Gather(variable, opened) : std::vector{variable})
        {
            contents[held.name].push_back(std::move(held));
        }
    }
    return contents;
}

Numbers
LoadParts(const Variable& real, const Variable& imaginary)
{
    if (real.shape != imaginary.shape)
    {
        Refuse("its real part is " + ShapeText(real.shape) + " but its imaginary part is " +
               ShapeText(imaginary.shape));
    }
    Numbers numbers{LoadFiniteValues(real), false, {}};
    const auto second = LoadFiniteValues(imaginary);
    for (size_t i = 0; i < second.size(); ++i)
    {
        if (numbers.values[i].imag() != 0 || second[i].imag() != 0)
        {
            Refuse(Quoted(real.name) + " and " + Quoted(imaginary.name) + " must both be real");
        }
        numbers.values[i].imag(second[i].real());
    }
    return numbers;
}

Variable
Joined(const std::string& name, const Variable& real, const Variable& imaginary)
{
    if (real.entries && real.index == imaginary.index)
    {
        std::vector<Variable> entries;
        for (size_t i = 0; i < real.entries->size(); ++i)
        {
            entries.push_back(Joined(name, (*real.entries)[i], (*imaginary.entries)[i]));
        }
        return Stacked(name, std::move(entries), real.index);
    }
    return {name,
            real.shape,
            std::max({real.stored, imaginary.stored, Count(real.shape)}),
            [real, imaginary] { return LoadParts(real, imaginary); }};
}

/// If `name` ends like that of a real part, gives the array's name and the imaginary part's.
std::optional<std::pair<std::string, std::string>>
SplitRealPart(const std::string& name)
{
    if (const size_t mark = name.rfind("Real"); name.size() > 4 && mark == name.size() - 4 &&
                                                name[mark - 1] != '_' && name[mark - 1] != '.')
    {
        return std::pair{name.substr(0, mark), Lower(name.substr(0, mark)) + "imag"};
    }
    const size_t mark = name.find_last_of("_.");
    if (mark == std::string::npos || mark == 0)
    {
        return std::nullopt;
    }
    const std::string ending = Lower(name.substr(mark + 1));
    if (ending != "real" && ending != "re")
    {
        return std::nullopt;
    }
    return std::pair{name.substr(0, mark),
                     Lower(name.substr(0, mark + 1)) + (ending == "real" ? "imag" : "im")};
}

} // namespace

std::vector<Variable>
Gather(const Variable& container, uint64_t& opened)
{
    std::vector<Variable> gathered;
    try
    {
        for (const auto& named : Contents(container, opened))
        {
            gathered.push_back(GatherOne(named.second, container.shape));
        }
    }
    catch (const Error& error)
    {
        gathered.assign(1, {container.name, container.shape, 0, {}});
        gathered[0].unreadable = error.what();
    }
    if (gathered.empty())
    {
        gathered.push_back({container.name, container.shape, 0, {}});
    }
    for (Variable& variable : gathered)
    {
        variable.file = container.file;
    }
    return gathered;
}

void
JoinParts(std::vector<Variable>& variables)
{
    std::multimap<std::string, size_t> places; // by the name in lower case
    for (size_t i = 0, count = variables.size(); i < count; ++i)
    {
        const auto names = SplitRealPart(variables[i].name);
        if (!names || !variables[i].load)
        {
            continue;
        }
        for (size_t j = places.size(); j < count; ++j)
        {
            places.emplace(Lower(variables[j].name), j);
        }
        // Letter case tells h from H, and several files may have the same names. The parts may
        // also lie in a file each.
        const auto find = [&](const std::string& lower) -> Variable* {
            Variable* found = nullptr;
            size_t looked = 0;
            constexpr size_t MOST_NAMESAKES = 64;
            for (auto [at, end] = places.equal_range(lower); at != end && looked++ < MOST_NAMESAKES;
                 ++at)
            {
                Variable& other = variables[at->second];
                if (other.name.rfind(names->first, 0) == 0 &&
                    (found == nullptr || other.file == variables[i].file))
                {
                    found = &other;
                }
            }
            return found;
        };
        const Variable* imaginary = find(names->second);
        Variable* whole = find(Lower(names->first));
        if (imaginary != nullptr && imaginary->load && (!whole || (!whole->load && !whole->open)))
        {
            Variable joined = Joined(names->first, variables[i], *imaginary);
            joined.file = variables[i].file;
            (whole != nullptr ? *whole : variables.emplace_back()) = std::move(joined);
        }
    }
}

std::optional<std::string>
FindImaginaryPart(const std::vector<Variable>& variables, const Variable& variable)
{
    const auto names = SplitRealPart(variable.name);
    const std::string lower = Lower(variable.name);
    const auto isItsRealPart = [prefix = lower + "_re"](const Variable& other) {
        return Lower(other.name).rfind(prefix, 0) == 0;
    };
    if (std::any_of(variables.begin(), variables.end(), isItsRealPart))
    {
        return std::nullopt; // it has been joined from both parts
    }
    for (const Variable& other : variables)
    {
        const std::string name = Lower(other.name);
        const bool isPart =
            names ? name == names->second : name == lower + "_imag" || name == lower + "_im";
        if (isPart && other.shape == variable.shape)
        {
            return other.name;
        }
    }
    return std::nullopt;
}

std::vector<Variable>
EntriesOf(const Variable& variable)
{
    return variable.entries ? *variable.entries : std::vector{variable};
}

std::vector<Complex>
LoadFiniteValues(const Variable& variable)
{
    Numbers numbers = Count(variable.shape) > 0 ? variable.load() : Numbers();
    if (const std::string fault = FindNonFinite(numbers, variable.shape); !fault.empty())
    {
        Refuse("the array is not finite: " + fault);
    }
    return ToDense(std::move(numbers), Count(variable.shape));
}

std::string
FindNonFinite(const Numbers& numbers, const Shape& shape)
{
    for (size_t i = 0; i < numbers.values.size(); ++i)
    {
        const Complex value = numbers.values[i];
        if (!std::isfinite(value.real()) || !std::isfinite(value.imag()))
        {
            const bool nan = std::isnan(value.real()) || std::isnan(value.imag());
            return std::string("it has ") + (nan ? "NaN" : "Inf") + " at " +
                   PlaceText(numbers.sparse ? numbers.positions[i] : i, shape);
        }
    }
    return "";
}

} // namespace ns3::bmm::io
