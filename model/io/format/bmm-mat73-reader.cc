// SPDX-License-Identifier: GPL-2.0-only

// Reads MAT 7.3 files with the HDF5 library. An array is an HDF5 dataset with its dimensions
// reversed, and a struct or a sparse array is a group. The matio library is not used, because its
// version 1.5.23 loses every variable after a function handle and misreads the class attributes
// that h5py writes.

#include "../bmm-text.h"
#include "bmm-array.h"

#ifdef RIS_HAVE_HDF5

#include "bmm-hdf5.h"

#include <algorithm>

namespace ns3::bmm::io
{
namespace
{

using namespace hdf5;

std::optional<uint64_t>
NumberAttribute(hid_t object, const char* name)
{
    uint64_t value = 0;
    if (const auto attribute = Attribute(object, name))
    {
        Checked(H5Aread(*attribute, H5T_NATIVE_UINT64, &value));
        return value;
    }
    return std::nullopt;
}

/// The object's MATLAB class, such as "double", or `otherwise` if the file gives none.
std::string
ClassOf(hid_t object, const char* otherwise)
{
    const auto attribute = Attribute(object, "MATLAB_class");
    return attribute ? ReadWord(*attribute) : otherwise;
}

bool
IsNumeric(const std::string& name)
{
    static const auto classes =
        Split("double single logical int8 int16 int32 int64 uint8 uint16 uint32 uint64", " ");
    return Contains(classes, name);
}

void
DescribeSparse(const Handle& group, uint64_t rows, Variable& variable)
{
    const auto names = Members(group);
    const auto open = [&](const char* name) -> std::optional<Handle> {
        if (!Contains(names, name))
        {
            return std::nullopt;
        }
        return Handle(H5Dopen2(group, name, H5P_DEFAULT));
    };
    // A sparse array that is all zeros has only its column starts, "jc", and no "ir" or "data".
    const auto starts = open("jc");
    const auto indices = open("ir");
    const auto data = open("data");
    Require(starts && indices.has_value() == data.has_value(), "a sparse array lacks a part");
    variable.shape = {rows, Count(ReversedShapeOf(*starts)) - 1};
    variable.stored =
        data ? std::max(Count(ReversedShapeOf(*indices)), Count(ReversedShapeOf(*data))) : 0;
    variable.load = [starts, indices, data, shape = variable.shape] {
        const Access access;
        Numbers numbers{{}, true, {}};
        if (data)
        {
            numbers.positions = SparsePositions(shape, ReadIndices(*indices), ReadIndices(*starts));
            numbers.values = ReadValues(*data);
            Require(numbers.values.size() >= numbers.positions.size(), "it lacks values");
            numbers.values.resize(numbers.positions.size());
        }
        return numbers;
    };
}

void
DescribeDense(const Opener& open, hid_t dataset, Variable& variable)
{
    variable.shape = ReversedShapeOf(dataset);
    // For an empty array, the dataset holds the array's dimensions instead of values.
    if (NumberAttribute(dataset, "MATLAB_empty").value_or(0) != 0)
    {
        Require(Count(variable.shape) <= MAX_DEPTH, "an array has too many dimensions");
        variable.shape = ReadIndices(dataset);
        Require(Count(variable.shape) == 0, "an empty array has a size");
    }
    variable.stored = Count(variable.shape);
    variable.load = [open] {
        const Access access;
        return Numbers{ReadValues(open()), false, {}};
    };
}

bool
HoldsReferences(hid_t object)
{
    return H5Iget_type(object) == H5I_DATASET &&
           H5Tget_class(Handle(H5Dget_type(object))) == H5T_REFERENCE;
}

/// Whether `object` is a field of an array of structs: a dataset of references, with no class.
bool
IsFieldOfArray(hid_t object)
{
    return HoldsReferences(object) && ClassOf(object, "").empty();
}

void List(const Opener& open,
          const std::string& name,
          size_t depth,
          std::vector<Variable>& variables);

/// A container whose entries are the objects that a dataset of references points to.
Variable
DescribeContainer(const Opener& open, const std::string& name, size_t depth)
{
    Variable container{name, ReversedShapeOf(open()), 0, {}};
    container.open = [open, name, depth] {
        const Access access;
        const Handle dataset = open();
        CheckVariableCount(Count(ReversedShapeOf(dataset)));
        std::vector<Variable> variables;
        for (const hobj_ref_t reference : ReadReferences(dataset))
        {
            const auto entry = [dataset, reference] {
                return Handle(H5Rdereference2(dataset, H5P_DEFAULT, H5R_OBJECT, &reference));
            };
            List(entry, name, depth + 1, variables);
        }
        return variables;
    };
    return container;
}

/// Lists the fields of a struct. If it is an array of structs, makes `variable` a container
/// instead.
void
ListFields(const Handle& group, size_t depth, Variable& variable, std::vector<Variable>& variables)
{
    std::vector<Variable> fields;
    for (const auto& member : Members(group))
    {
        const Opener open = MemberOpener(group, member);
        const std::string name = variable.name + "." + member;
        if (IsFieldOfArray(open()))
        {
            AddVariable(fields, DescribeContainer(open, name, depth));
        }
        else
        {
            List(open, name, depth + 1, variables);
        }
    }
    if (!fields.empty())
    {
        variable.open = [fields] { return fields; };
    }
}

void
List(const Opener& open, const std::string& name, size_t depth, std::vector<Variable>& variables)
{
    const Handle object = open();
    const bool isGroup = H5Iget_type(object) == H5I_GROUP;
    const std::string kind = ClassOf(object, isGroup ? "struct" : "double");
    Variable variable{name, {}, 0, {}};
    if (const auto rows = NumberAttribute(object, "MATLAB_sparse"); rows && isGroup)
    {
        DescribeSparse(object, *rows, variable);
    }
    else if (isGroup && kind == "struct" && depth < MAX_DEPTH)
    {
        ListFields(object, depth, variable, variables);
    }
    else if (HoldsReferences(object))
    {
        variable = depth < MAX_DEPTH ? DescribeContainer(open, name, depth) : variable;
    }
    else if (!isGroup && IsNumeric(kind))
    {
        DescribeDense(open, object, variable);
    }
    AddVariable(variables, std::move(variable));
}

} // namespace

std::vector<Variable>
ListMat73(const std::string& path)
{
    const Access access;
    std::vector<Variable> variables;
    const Handle file = OpenRoot(path);
    for (const auto& member : Members(file))
    {
        List(MemberOpener(file, member), member, 0, variables);
    }
    return variables;
}

} // namespace ns3::bmm::io

#else

std::vector<ns3::bmm::io::Variable>
ns3::bmm::io::ListMat73(const std::string& path)
{
    Refuse("MAT 7.3 needs HDF5, which this build lacks; save the file with -v7, or as .npz");
}

#endif
