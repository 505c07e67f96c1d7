// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_ARRAY_WRITER_H
#define BMM_ARRAY_WRITER_H

#include "bmm-array.h"

#include "ns3/bmm-output-file.h"

#include <fstream>
#include <list>

namespace ns3::bmm::io
{

/// One array of a file that is being written. Its numbers wait on disk, in a file with no name.
class Spool
{
  public:
    /// The array is `slice` x snapshots, and x `layers` if there are several.
    Spool(const std::string& folder, std::string name, Shape slice, bool complex, uint64_t layers);

    /// Takes numbers snapshot by snapshot, and within a snapshot layer by layer.
    void Add(const double* values, uint64_t count);
    void Add(const std::complex<double>* values, uint64_t count);

    const std::string& Name() const;
    bool IsComplex() const;
    uint64_t Bytes() const;
    Shape ShapeWith(uint64_t snapshots) const;

    /// Passes on all numbers in the array's order, each imaginary part after its real part.
    void Replay(uint64_t snapshots, const std::function<void(const std::vector<double>&)>& take);

  private:
    void Check() const;

    std::string m_name;
    Shape m_slice;
    bool m_complex;
    uint64_t m_layers;
    uint64_t m_bytes{0};
    std::fstream m_file;
};

/// An array that does not grow with the snapshots.
struct FixedArray
{
    std::string name;
    Shape shape;
    std::vector<std::complex<double>> values; ///< written as real numbers if all are

    bool operator==(const FixedArray& other) const;
};

/**
 * Writes arrays that grow snapshot by snapshot, in constant memory. The format is .npz if the path
 * ends so, else MAT 5.
 */
class ArrayWriter
{
  public:
    explicit ArrayWriter(const std::string& path);

    void Put(const FixedArray& array);
    /// The spool of this name, which the first call makes.
    Spool& Series(const std::string& name, const Shape& slice, bool complex, uint64_t layers = 1);
    bool Has(const std::string& series) const;

    /// Runs `add`, which gives each series one snapshot. After a failure in it nothing is written.
    void AddSnapshot(const std::function<void()>& add);
    uint64_t Snapshots() const;
    const std::string& Path() const;
    void Commit();

  private:
    void CheckRoom(uint64_t snapshots) const;

    std::string m_path;
    bool m_npz;
    OutputFile m_output;
    std::string m_folder; ///< of the spools
    std::vector<FixedArray> m_fixed;
    std::list<Spool> m_spools;
    uint64_t m_snapshots{0};
    bool m_whole{true}; ///< every series has m_snapshots snapshots
};

} // namespace ns3::bmm::io

#endif // BMM_ARRAY_WRITER_H
