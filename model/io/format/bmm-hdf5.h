// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_HDF5_H
#define BMM_HDF5_H

// What the readers of MAT 7.3 and of plain HDF5 files need from the HDF5 library. Each function
// must be called while an Access exists, and throws an Error if the library reports one.

#include "bmm-array.h"

#include <hdf5.h>
#include <mutex>
#include <optional>

namespace ns3::bmm::io::hdf5
{

/// While it exists, no other thread calls HDF5 through this module, and HDF5 prints no errors.
class Access
{
  public:
    Access();
    ~Access();

  private:
    std::lock_guard<std::recursive_mutex> m_lock;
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
    explicit Handle(hid_t id);

    operator hid_t() const
    {
        return *m_id;
    }

  private:
    std::shared_ptr<const hid_t> m_id;
};

/// Opens an object on each call, so that a large file's objects need not all stay open.
using Opener = std::function<Handle()>;

Opener MemberOpener(const Handle& group, const std::string& member);

/// Opens a file for reading, and returns its root group.
Handle OpenRoot(const std::string& path);

/// The names of a group's own members, or of its soft links, or of its links to other files.
std::vector<std::string> Members(hid_t group, H5L_type_t type = H5L_TYPE_HARD);

/// Reads an attribute or a dataset that holds one short string, the name of a class.
std::string ReadWord(hid_t object);

/// Opens an attribute, which must hold exactly one value. Returns nothing if it is absent.
std::optional<Handle> Attribute(hid_t object, const char* name);

/// The dimensions of a dataspace in HDF5's order, in which the last index varies fastest.
Shape ShapeOfSpace(hid_t space);

/// The dimensions of a dataset in the order of MATLAB and Octave.
Shape ReversedShapeOf(hid_t dataset);

/// Whether values of this type are real or complex numbers.
bool IsNumber(hid_t type);

/// Reads a whole dataset of real or complex numbers, in the order of the file.
std::vector<std::complex<double>> ReadValues(hid_t dataset);
std::vector<uint64_t> ReadIndices(hid_t dataset);
std::vector<hobj_ref_t> ReadReferences(hid_t dataset);

} // namespace ns3::bmm::io::hdf5

#endif // BMM_HDF5_H
