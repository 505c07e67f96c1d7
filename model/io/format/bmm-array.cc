// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-array.h"

#include "../bmm-text.h"
#include "bmm-byte-reader.h"

#include "ns3/bmm-file-limits.h"

#include <algorithm>
#include <filesystem>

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

bool
IsVectorShape(const Shape& shape)
{
    return std::count_if(shape.begin(), shape.end(), [](auto size) { return size != 1; }) <= 1;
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

std::vector<std::complex<double>>
ToColumnMajor(std::vector<std::complex<double>> values, const Shape& shape)
{
    if (shape.size() <= 1)
    {
        return values;
    }
    Shape strides(shape.size(), 1);
    for (size_t axis = 1; axis < shape.size(); ++axis)
    {
        strides[axis] = strides[axis - 1] * shape[axis - 1];
    }
    std::vector<std::complex<double>> reordered(values.size());
    Shape index(shape.size(), 0);
    uint64_t place = 0;
    for (const auto& value : values)
    {
        reordered[place] = value;
        for (size_t axis = shape.size(); axis-- > 0;)
        {
            place += strides[axis];
            if (++index[axis] < shape[axis])
            {
                break;
            }
            place -= strides[axis] * shape[axis];
            index[axis] = 0;
        }
    }
    return reordered;
}

std::vector<std::complex<double>>
ToDense(Numbers numbers, uint64_t count)
{
    if (!numbers.sparse)
    {
        return std::move(numbers.values);
    }
    std::vector<std::complex<double>> values(count);
    for (size_t i = 0; i < numbers.values.size(); ++i)
    {
        values[numbers.positions[i]] = numbers.values[i];
    }
    return values;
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
    if (holds(0, "\x93NUMPY"))
    {
        return ListNpy(file, std::filesystem::path(path).stem());
    }
    if (holds(0, "\x89HDF"))
    {
        return ListHdf5(path);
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
    // An HDF5 file may begin with a block of its writer's own, of 512 bytes times a power of two.
    constexpr std::string_view HDF5 = "\x89HDF\r\n\x1a\n";
    for (uint64_t at = 512; at + HDF5.size() <= file.Size(); at *= 2)
    {
        if (file.Read(at, HDF5.size()) == HDF5)
        {
            return ListHdf5(path);
        }
    }
    if (holds(0, "\x80"))
    {
        Refuse("it looks like a pickle, which is never loaded; save the arrays with numpy.savez");
    }
    Refuse("it is no MAT file (5 to 7.3), .npz, .npy, HDF5 or Octave text file; in MATLAB or "
           "Octave, save it with -v7");
}

} // namespace ns3::bmm::io
