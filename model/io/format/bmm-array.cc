// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-array.h"

#include "../bmm-text.h"
#include "bmm-byte-reader.h"

#include "ns3/bmm-file-limits.h"

#include <algorithm>

namespace ns3::bmm::io
{

uint64_t
Count(const Shape& shape)
{
    uint64_t count = 1;
    for (uint64_t size : shape)
    {
        if (__builtin_mul_overflow(count, size, &count))
        {
            count = UINT64_MAX;
        }
    }
    return count;
}

uint64_t
Size(const Shape& shape, size_t axis)
{
    return axis < shape.size() ? shape[axis] : 1;
}

std::string
ShapeText(const Shape& shape)
{
    std::string text = std::to_string(Size(shape, 0));
    for (size_t axis = 1; axis < std::max<size_t>(shape.size(), 2); ++axis)
    {
        text += "x" + std::to_string(Size(shape, axis));
    }
    return text;
}

void
Require(bool holds, std::string_view fault)
{
    if (!holds)
    {
        Refuse("the file is cut off or damaged: " + std::string(fault));
    }
}

std::vector<uint64_t>
SparsePositions(const Shape& shape, std::vector<uint64_t> rows, const std::vector<uint64_t>& starts)
{
    Require(shape.size() == 2 && !starts.empty() && starts.size() - 1 == shape[1] && starts[0] == 0,
            "a sparse array lacks columns");
    for (size_t column = 0; column < shape[1]; ++column)
    {
        Require(starts[column] <= starts[column + 1] && starts[column + 1] <= rows.size(),
                "a sparse array's columns are out of order");
        for (uint64_t i = starts[column]; i < starts[column + 1]; ++i)
        {
            Require(rows[i] < shape[0], "a sparse array has a bad index");
            rows[i] += column * shape[0];
        }
    }
    rows.resize(starts.back());
    return rows;
}

void
CheckVariableCount(uint64_t count)
{
    if (count > limits::VARIABLES)
    {
        Refuse("it has more variables than the limit of " + std::to_string(limits::VARIABLES));
    }
}

void
AddVariable(std::vector<Variable>& variables, Variable variable)
{
    constexpr size_t longestName = 1024;
    CheckVariableCount(variables.size() + 1);
    // A very long name is truncated to bound the memory use, since each field of a struct repeats
    // the struct's name. The module never looks for a name of that length.
    variable.name = variable.name.substr(0, longestName);
    variables.push_back(std::move(variable));
}

std::vector<Variable>
ListVariables(const std::string& path)
{
    const InputFile file(path, limits::FILE_BYTES);
    if (file.Size() == 0)
    {
        Refuse("the file is empty");
    }
    const std::string head = file.Read(0, std::min<uint64_t>(file.Size(), 128));
    const auto holds = [&head](size_t at, std::string_view bytes) {
        return at <= head.size() && head.compare(at, bytes.size(), bytes) == 0;
    };
    if (holds(0, "PK"))
    {
        return ListNpz(file);
    }
    if (holds(124, {"\0\1IM", 4}) || holds(124, {"\1\0MI", 4}))
    {
        return ListMat5(file);
    }
    if (holds(124, {"\0\2IM", 4}) || holds(124, {"\2\0MI", 4}))
    {
        return ListMat73(path);
    }
    if (holds(0, "#") || holds(0, "%") || holds(0, "\xEF\xBB\xBF#") || holds(0, "\xEF\xBB\xBF%"))
    {
        return ListOctaveText(file);
    }
    if (holds(0, "MATLAB"))
    {
        Refuse("the file is cut off or damaged in its header");
    }
    if (holds(0, "\x93NUMPY"))
    {
        Refuse("a .npy file holds one array; save all of them with numpy.savez");
    }
    Refuse("it is no MAT file (5 to 7.3), .npz file or Octave text file; in MATLAB or Octave, "
           "save it with -v7");
}

} // namespace ns3::bmm::io
