// SPDX-License-Identifier: GPL-2.0-only

#ifdef RIS_HAVE_HDF5

#include "bmm-hdf5.h"

#include "../bmm-text.h"

#include <algorithm>
#include <array>
#include <exception>

namespace ns3::bmm::io::hdf5
{
namespace
{

/// Serializes the calls to HDF5, since not every build of it is thread-safe.
std::recursive_mutex g_mutex;

/// Throws an Error unless the dataset's values are all in this file, and can be decompressed.
void
CheckStorage(hid_t dataset, uint64_t count)
{
    // Without these checks, HDF5 would read data from any external file that the dataset names, and
    // would supply fill values for data that was never written.
    const Handle layout(H5Dget_create_plist(dataset));
    Require(H5Pget_external_count(layout) == 0 && H5Pget_layout(layout) != H5D_VIRTUAL,
            "its data lies in another file");
    if (H5Pall_filters_avail(layout) == 0)
    {
        Refuse("it is compressed with a filter that this HDF5 library lacks; use gzip");
    }
    Require(Count({count, H5Tget_size(Handle(H5Dget_type(dataset)))}) <=
                Count({H5Dget_storage_size(dataset), BEST_DEFLATE_RATIO}),
            "it holds less data than its sizes call for");
}

/// Reads a whole dataset, converted to `type`.
template <class Value>
std::vector<Value>
Read(hid_t dataset, hid_t type)
{
    const uint64_t count = Count(ReversedShapeOf(dataset));
    CheckStorage(dataset, count);
    std::vector<Value> values(count);
    if (count > 0)
    {
        Checked(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
    }
    return values;
}

using PartNames = std::array<const char*, 2>;

/// The members of a compound type that are a complex number's real and imaginary parts.
std::optional<PartNames>
FindParts(hid_t type)
{
    // The first pair is MATLAB's and Octave's, and the second is h5py's.
    for (const PartNames& names : {PartNames{"real", "imag"}, {"r", "i"}, {"re", "im"}})
    {
        if (H5Tget_member_index(type, names[0]) >= 0 && H5Tget_member_index(type, names[1]) >= 0)
        {
            return names;
        }
    }
    return std::nullopt;
}

} // namespace

Access::Access()
    : m_lock(g_mutex)
{
    H5Eget_auto2(H5E_DEFAULT, &m_printer, &m_data);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Access::~Access()
{
    // After an error, printing stays off: a damaged file can make HDF5 leak resources, which it
    // would otherwise report when the program exits.
    if (std::uncaught_exceptions() == 0)
    {
        H5Eset_auto2(H5E_DEFAULT, m_printer, m_data);
    }
}

Handle::Handle(hid_t id)
    : m_id(new hid_t(Checked(id)), [](const hid_t* open) {
          const Access access;
          H5Idec_ref(*open);
          delete open;
      })
{
}

Opener
MemberOpener(const Handle& group, const std::string& member)
{
    return [group, member] { return Handle(H5Oopen(group, member.c_str(), H5P_DEFAULT)); };
}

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

Shape
ShapeOfSpace(hid_t space)
{
    hsize_t sizes[H5S_MAX_RANK];
    const int rank = Checked(H5Sget_simple_extent_dims(space, sizes, nullptr));
    return H5Sget_simple_extent_type(space) == H5S_NULL ? Shape{0, 0} : Shape(sizes, sizes + rank);
}

Shape
ReversedShapeOf(hid_t dataset)
{
    const Shape shape = ShapeOfSpace(Handle(H5Dget_space(dataset)));
    return {shape.rbegin(), shape.rend()};
}

bool
IsNumber(hid_t type)
{
    // h5py stores booleans as an enumeration.
    const H5T_class_t kind = H5Tget_class(type);
    return kind == H5T_INTEGER || kind == H5T_FLOAT || kind == H5T_ENUM ||
           (kind == H5T_COMPOUND && FindParts(type));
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
    const auto parts = FindParts(stored);
    Require(parts.has_value(), "a complex number lacks a part");
    const Handle pair(H5Tcreate(H5T_COMPOUND, sizeof(std::complex<double>)));
    Checked(H5Tinsert(pair, (*parts)[0], 0, H5T_NATIVE_DOUBLE));
    Checked(H5Tinsert(pair, (*parts)[1], sizeof(double), H5T_NATIVE_DOUBLE));
    return Read<std::complex<double>>(dataset, pair);
}

std::vector<uint64_t>
ReadIndices(hid_t dataset)
{
    return Read<uint64_t>(dataset, H5T_NATIVE_UINT64);
}

std::vector<hobj_ref_t>
ReadReferences(hid_t dataset)
{
    return Read<hobj_ref_t>(dataset, H5T_STD_REF_OBJ);
}

} // namespace ns3::bmm::io::hdf5

#endif
