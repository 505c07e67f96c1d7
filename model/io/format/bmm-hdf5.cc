// SPDX-License-Identifier: GPL-2.0-only

#ifdef RIS_HAVE_HDF5

#include "bmm-hdf5.h"

#include "../bmm-text.h"
#include "../bmm-warning.h"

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
    // would supply any amount of fill values for data that was never written.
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

/// Warns of a dataset that was filled only in part, as when the program that wrote it was stopped.
void
WarnOfMissingChunks([[maybe_unused]] hid_t dataset)
{
#if H5_VERSION_GE(1, 10, 5)
    const Handle layout(H5Dget_create_plist(dataset));
    if (H5Pget_layout(layout) != H5D_CHUNKED)
    {
        return;
    }
    const Handle space(H5Dget_space(dataset));
    Shape chunks = ShapeOfSpace(space);
    hsize_t sizes[H5S_MAX_RANK];
    const size_t rank = Checked(H5Pget_chunk(layout, H5S_MAX_RANK, sizes));
    for (size_t i = 0; i < std::min(rank, chunks.size()); ++i)
    {
        Require(sizes[i] > 0, "a chunk is empty");
        chunks[i] = (chunks[i] + sizes[i] - 1) / sizes[i];
    }
    hsize_t written = 0;
    Checked(H5Dget_num_chunks(dataset, space, &written));
    if (written < Count(chunks))
    {
        std::array<char, 256> name{};
        H5Iget_name(dataset, name.data(), name.size());
        Warn("only " + std::to_string(written) + " of the " + std::to_string(Count(chunks)) +
             " chunks of " + Quoted(name.data()) + " were ever written, and the others are read " +
             "as its fill value; cut it to the part that holds data");
    }
#endif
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
        WarnOfMissingChunks(dataset);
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

Handle
OpenRoot(const std::string& path)
{
    const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
    Require(file >= 0, "HDF5 cannot open it; or else another program has it open for writing");
    return Handle(H5Gopen2(Handle(file), "/", H5P_DEFAULT));
}

Opener
MemberOpener(const Handle& group, const std::string& member)
{
    return [group, member] { return Handle(H5Oopen(group, member.c_str(), H5P_DEFAULT)); };
}

std::vector<std::string>
Members(hid_t group, H5L_type_t type)
{
    std::pair<H5L_type_t, std::vector<std::string>> search{type, {}};
    const auto add = [](hid_t, const char* name, const H5L_info_t* link, void* data) -> herr_t {
        auto& [wanted, names] = *static_cast<decltype(search)*>(data);
        // MATLAB keeps the contents of cells and objects under names that start with a hash.
        if (link->type == wanted && name[0] != '#')
        {
            names.emplace_back(name);
        }
        return 0;
    };
    H5G_info_t info;
    Checked(H5Gget_info(group, &info));
    CheckVariableCount(info.nlinks);
    Checked(H5Literate(group, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, add, &search));
    return search.second;
}

std::string
ReadWord(hid_t object)
{
    constexpr size_t LONGEST = 256;
    const bool isAttribute = H5Iget_type(object) == H5I_ATTR;
    const Handle type(isAttribute ? H5Aget_type(object) : H5Dget_type(object));
    const Handle space(isAttribute ? H5Aget_space(object) : H5Dget_space(object));
    Require(H5Tget_class(type) == H5T_STRING && H5Tget_size(type) <= LONGEST &&
                H5Sget_simple_extent_npoints(space) == 1,
            "a class has no name");
    if (!isAttribute)
    {
        CheckStorage(object, 1);
    }
    const auto read = [&](void* into) {
        Checked(isAttribute ? H5Aread(object, type, into)
                            : H5Dread(object, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, into));
    };
    if (Checked(H5Tis_variable_str(type)) > 0)
    {
        char* text = nullptr;
        read(&text);
        const std::unique_ptr<char, herr_t (*)(void*)> owner(text, H5free_memory);
        return text != nullptr ? text : "";
    }
    std::array<char, LONGEST + 1> word{};
    read(word.data());
    return word.data();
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
