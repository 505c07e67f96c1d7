// SPDX-License-Identifier: GPL-2.0-only

// Reads plain HDF5 files. An array has the axes that h5py shows, a group is read as a struct, and a
// numeric attribute is a variable of its group. Only what MATLAB or Octave has marked as its own
// has its axes reversed, as those programs show them.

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

/// The most numbers in an attribute that is read. Attributes hold settings, such as a power.
constexpr uint64_t ATTRIBUTE_VALUES = 1 << 13;

bool
HasAttribute(hid_t object, const char* name)
{
    return Checked(H5Aexists(object, name)) > 0;
}

std::vector<std::string>
AttributeNames(hid_t object)
{
    std::vector<std::string> names;
    const auto add = [](hid_t, const char* name, const H5A_info_t*, void* list) -> herr_t {
        static_cast<std::vector<std::string>*>(list)->emplace_back(name);
        return 0;
    };
    Checked(H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, add, &names));
    return names;
}

/// Lists a group's real-valued attributes, unless one of its `members` has the same name.
void
ListAttributes(const Handle& group,
               const std::string& prefix,
               std::vector<std::string> members,
               std::vector<Variable>& variables)
{
    std::sort(members.begin(), members.end());
    for (const auto& name : AttributeNames(group))
    {
        const Handle attribute(H5Aopen(group, name.c_str(), H5P_DEFAULT));
        const H5T_class_t kind = H5Tget_class(Handle(H5Aget_type(attribute)));
        const Shape shape = ShapeOfSpace(Handle(H5Aget_space(attribute)));
        if ((kind == H5T_INTEGER || kind == H5T_FLOAT) && Count(shape) <= ATTRIBUTE_VALUES &&
            !std::binary_search(members.begin(), members.end(), name))
        {
            const auto load = [attribute, shape] {
                const Access access;
                std::vector<double> reals(Count(shape));
                Checked(H5Aread(attribute, H5T_NATIVE_DOUBLE, reals.data()));
                return Numbers{ToColumnMajor({reals.begin(), reals.end()}, shape), false, {}};
            };
            AddVariable(variables, {prefix + name, shape, Count(shape), load});
        }
    }
}

void
DescribeDataset(const Opener& open, bool reversed, Variable& variable)
{
    const Handle dataset = open();
    if (!IsNumber(Handle(H5Dget_type(dataset))))
    {
        return;
    }
    // For an empty array, these programs store the array's dimensions instead of values.
    const bool empty =
        HasAttribute(dataset, "OCTAVE_EMPTY_MATRIX") || HasAttribute(dataset, "MATLAB_empty");
    variable.shape = empty      ? Shape{0, 0}
                     : reversed ? ReversedShapeOf(dataset)
                                : ShapeOfSpace(Handle(H5Dget_space(dataset)));
    variable.stored = Count(variable.shape);
    variable.keepsAxes = !reversed;
    variable.load = [open, reversed, shape = variable.shape] {
        const Access access;
        auto values = ReadValues(open());
        return Numbers{reversed ? std::move(values) : ToColumnMajor(std::move(values), shape),
                       false,
                       {}};
    };
}

void
List(const Handle& group, const std::string& prefix, size_t depth, std::vector<Variable>& variables)
{
    const auto members = Members(group);
    ListAttributes(group, prefix, members, variables);
    for (const H5L_type_t type : {H5L_TYPE_SOFT, H5L_TYPE_EXTERNAL})
    {
        for (const auto& link : Members(group, type))
        {
            Variable variable{prefix + link, {}, 0, {}};
            variable.unreadable = "it is a link, which is not followed; name its target instead";
            AddVariable(variables, std::move(variable));
        }
    }
    for (const auto& member : members)
    {
        Opener open = MemberOpener(group, member);
        Handle object = open();
        const auto matlabClass = Attribute(object, "MATLAB_class");
        // Octave's `save -hdf5` wraps each variable in a group with the members "type" and "value".
        const bool isOctave =
            H5Iget_type(object) == H5I_GROUP && HasAttribute(object, "OCTAVE_NEW_FORMAT");
        std::string type = matlabClass ? ReadWord(*matlabClass) : "";
        if (isOctave)
        {
            const auto parts = Members(object);
            Require(Contains(parts, "type") && Contains(parts, "value"), "a variable has no value");
            type = ReadWord(MemberOpener(object, "type")());
            open = MemberOpener(object, "value");
            object = open();
        }
        Variable variable{prefix + member, {}, 0, {}};
        const bool isGroup = H5Iget_type(object) == H5I_GROUP;
        if (isGroup && depth < MAX_DEPTH && (!isOctave || type == "scalar struct"))
        {
            List(object, variable.name + ".", depth + 1, variables);
        }
        else if (type != "char" && type.find("string") == std::string::npos)
        {
            if (H5Iget_type(object) == H5I_DATASET)
            {
                DescribeDataset(open, isOctave || matlabClass, variable);
            }
            if (isOctave && !variable.load)
            {
                variable.unreadable = "Octave's -hdf5 is read only for plain arrays; save with -v7";
            }
        }
        AddVariable(variables, std::move(variable));
    }
}

} // namespace

std::vector<Variable>
ListHdf5(const std::string& path)
{
    const Access access;
    std::vector<Variable> variables;
    List(OpenRoot(path), "", 0, variables);
    return variables;
}

} // namespace ns3::bmm::io

#else

std::vector<ns3::bmm::io::Variable>
ns3::bmm::io::ListHdf5(const std::string& path)
{
    Refuse("it is an HDF5 file, and this build lacks HDF5; save the arrays as .npz or MAT");
}

#endif
