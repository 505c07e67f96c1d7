// SPDX-License-Identifier: GPL-2.0-only

// Reads MAT 7.3 files with the HDF5 library. An array is an HDF5 dataset with its dimensions
// reversed, and a struct or a sparse array is a group. The matio library is not used, because its
// version 1.5.23 loses every variable after a function handle and misreads the class attributes
// that h5py writes.

#include "../bmm-text.h"
#include "bmm-array.h"

#ifdef RIS_HAVE_HDF5

#include <algorithm>
#include <exception>
#include <hdf5.h>
#include <memory>
#include <mutex>

namespace ns3::bmm::io
{
namespace
{

/// Serializes the calls to HDF5, since not every build of it is thread-safe.
std::recursive_mutex g_mutex;

/// While it exists, holds the mutex and keeps HDF5 from printing error messages.
class Access
{
  public:
    Access()
    {
        H5Eget_auto2(H5E_DEFAULT, &m_printer, &m_data);
        H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    }

    ~Access()
    {
        // After an error, printing stays off: a damaged file can make HDF5 leak resources, which it
        // would otherwise report when the program exits.
        if (std::uncaught_exceptions() == 0)
        {
            H5Eset_auto2(H5E_DEFAULT, m_printer, m_data);
        }
    }

  private:
    std::lock_guard<std::recursive_mutex> m_lock{g_mutex};
    H5E_auto2_t m_printer{nullptr};
    void* m_data{nullptr};
};

template <class Status>
Status
Checked(Status status)
{
    Require(status >= 0, "HDF5 cannot read it");
    return status;
}

/// Shares ownership of an HDF5 identifier of any kind. The last copy releases it.
class Handle
{
  public:
    explicit Handle(hid_t id)
        : m_id(new hid_t(Checked(id)), [](const hid_t* open) {
              const Access access;
              H5Idec_ref(*open);
              delete open;
          })
    {
    }

    operator hid_t() const
    {
        return *m_id;
    }

  private:
    std::shared_ptr<const hid_t> m_id;
};

/// Opens an HDF5 attribute, which must hold exactly one value. Returns nothing if it is absent.
std::optional<Handle>
Attribute(hid_t object, const char* name)
{
    if (Checked(H5Aexists(object, name)) == 0)
    {
        return std::nullopt;
    }
    const Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
    Require(H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) == 1,
            "an attribute has a bad size");
    return attribute;
}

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
    if (!attribute)
    {
        return otherwise;
    }
    const Handle type(H5Aget_type(*attribute));
    if (Checked(H5Tis_variable_str(type)) > 0)
    {
        char* text = nullptr;
        Checked(H5Aread(*attribute, type, &text));
        const std::unique_ptr<char, herr_t (*)(void*)> owner(text, H5free_memory);
        return text != nullptr ? text : "";
    }
    Require(H5Tget_class(type) == H5T_STRING, "a class has no name");
    std::string text(H5Tget_size(type), 0);
    Checked(H5Aread(*attribute, type, text.data()));
    return text.c_str();
}

bool
IsNumeric(const std::string& name)
{
    static const auto classes =
        Split("double single logical int8 int16 int32 int64 uint8 uint16 uint32 uint64", " ");
    return std::find(classes.begin(), classes.end(), name) != classes.end();
}

Shape
ShapeOf(hid_t dataset)
{
    hsize_t sizes[H5S_MAX_RANK];
    const Handle space(H5Dget_space(dataset));
    const int rank = Checked(H5Sget_simple_extent_dims(space, sizes, nullptr));
    Require(H5Sget_simple_extent_type(space) != H5S_NULL, "an array has no size");
    return {std::make_reverse_iterator(sizes + rank), std::make_reverse_iterator(sizes + 0)};
}

/// Reads a whole dataset, converted to `type`.
template <class Value>
std::vector<Value>
Read(hid_t dataset, hid_t type)
{
    // Without these checks, HDF5 would read data from any external file that the dataset names, and
    // would supply fill values for data that was never written.
    const Handle layout(H5Dget_create_plist(dataset));
    Require(H5Pget_external_count(layout) == 0, "its data lies in another file");
    const uint64_t count = Count(ShapeOf(dataset));
    Require(Count({count, H5Tget_size(Handle(H5Dget_type(dataset)))}) <=
                Count({H5Dget_storage_size(dataset), BEST_DEFLATE_RATIO}),
            "it holds less data than its sizes call for");
    std::vector<Value> values(count);
    if (count > 0)
    {
        Checked(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
    }
    return values;
}

std::vector<std::complex<double>>
ReadValues(hid_t dataset)
{
    const Handle stored(H5Dget_type(dataset));
    if (H5Tget_class(stored) != H5T_COMPOUND)
    {
        const auto reals = Read<double>(dataset, H5T_NATIVE_DOUBLE);
        return {reals.begin(), reals.end()};
    }
    // MATLAB calls the parts of a complex number "real" and "imag"; h5py calls them "r" and "i".
    const bool matlab = H5Tget_member_index(stored, "real") >= 0;
    const Handle pair(H5Tcreate(H5T_COMPOUND, sizeof(std::complex<double>)));
    size_t offset = 0;
    for (const char* part : {matlab ? "real" : "r", matlab ? "imag" : "i"})
    {
        Require(H5Tget_member_index(stored, part) >= 0, "a complex number lacks a part");
        Checked(H5Tinsert(pair, part, offset, H5T_NATIVE_DOUBLE));
        offset += sizeof(double);
    }
    return Read<std::complex<double>>(dataset, pair);
}

/// The names of a group's direct members. Soft links and links to other files are not followed.
std::vector<std::string>
Members(hid_t group)
{
    std::vector<std::string> names;
    const auto add = [](hid_t, const char* name, const H5L_info_t* link, void* list) -> herr_t {
        // MATLAB keeps the contents of cells and objects under names that start with a hash.
        if (link->type == H5L_TYPE_HARD && name[0] != '#')
        {
            static_cast<std::vector<std::string>*>(list)->emplace_back(name);
        }
        return 0;
    };
    H5G_info_t info;
    Checked(H5Gget_info(group, &info));
    CheckVariableCount(info.nlinks);
    Checked(H5Literate(group, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, add, &names));
    return names;
}

void
DescribeSparse(const Handle& group, uint64_t rows, Variable& variable)
{
    const auto names = Members(group);
    const auto open = [&](const char* name) -> std::optional<Handle> {
        if (std::find(names.begin(), names.end(), name) == names.end())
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
    variable.shape = {rows, Count(ShapeOf(*starts)) - 1};
    variable.stored = data ? std::max(Count(ShapeOf(*indices)), Count(ShapeOf(*data))) : 0;
    variable.load = [starts, indices, data, shape = variable.shape] {
        const Access access;
        Numbers numbers{{}, true, {}};
        if (data)
        {
            numbers.positions = SparsePositions(shape,
                                                Read<uint64_t>(*indices, H5T_NATIVE_UINT64),
                                                Read<uint64_t>(*starts, H5T_NATIVE_UINT64));
            numbers.values = ReadValues(*data);
            Require(numbers.values.size() >= numbers.positions.size(), "it lacks values");
            numbers.values.resize(numbers.positions.size());
        }
        return numbers;
    };
}

void
DescribeDense(const Handle& group, const std::string& member, hid_t dataset, Variable& variable)
{
    variable.shape = ShapeOf(dataset);
    // For an empty array, the dataset holds the array's dimensions instead of values.
    if (NumberAttribute(dataset, "MATLAB_empty").value_or(0) != 0)
    {
        Require(Count(variable.shape) <= MAX_DEPTH, "an array has too many dimensions");
        variable.shape = Read<uint64_t>(dataset, H5T_NATIVE_UINT64);
        Require(Count(variable.shape) == 0, "an empty array has a size");
    }
    variable.stored = Count(variable.shape);
    variable.load = [group, member] {
        const Access access;
        return Numbers{ReadValues(Handle(H5Dopen2(group, member.c_str(), H5P_DEFAULT))), false, {}};
    };
}

void
List(const Handle& group, const std::string& prefix, size_t depth, std::vector<Variable>& variables)
{
    for (const auto& member : Members(group))
    {
        const Handle object(H5Oopen(group, member.c_str(), H5P_DEFAULT));
        const bool isGroup = H5Iget_type(object) == H5I_GROUP;
        const std::string kind = ClassOf(object, isGroup ? "struct" : "double");
        Variable variable{prefix + member, {}, 0, {}};
        if (const auto rows = NumberAttribute(object, "MATLAB_sparse"); rows && isGroup)
        {
            DescribeSparse(object, *rows, variable);
        }
        else if (isGroup && kind == "struct" && depth < MAX_DEPTH)
        {
            List(object, variable.name + ".", depth + 1, variables);
        }
        else if (!isGroup && IsNumeric(kind))
        {
            // Each field of an array of structs is a dataset of references, with no class.
            if (H5Tget_class(Handle(H5Dget_type(object))) == H5T_REFERENCE)
            {
                continue;
            }
            DescribeDense(group, member, object, variable);
        }
        AddVariable(variables, std::move(variable));
    }
}

} // namespace

std::vector<Variable>
ListMat73(const std::string& path)
{
    const Access access;
    std::vector<Variable> variables;
    List(Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT)), "", 0, variables);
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
