// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_ARRAY_WRITER_H
#define BMM_ARRAY_WRITER_H

#include "bmm-array.h"

#include "ns3/bmm-output-file.h"

#include <fstream>
#include <list>

namespace ns3::bmm::io
{

/// Buffers the values of one output array in an unnamed temporary file until they are written.
class Spool
{
  public:
    /**
     * `slice` is the shape of one snapshot. The array has one more dimension for the snapshots and,
     * if `layers` is more than 1, a last one for the layers (resources).
     */
    Spool(const std::string& folder, std::string name, Shape slice, bool complex, uint64_t layers);

    /// Appends values. They must come snapshot by snapshot, and within a snapshot layer by layer.
    void Add(const double* values, uint64_t count);
    void Add(const std::complex<double>* values, uint64_t count);

    const std::string& Name() const;
    bool IsComplex() const;
    uint64_t Bytes() const;
    Shape ShapeWith(uint64_t snapshots) const;

    /**
     * Passes all values to `take` in chunks, in the array's column-major order. The real and
     * imaginary parts of a complex array are interleaved.
     */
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

/// An array that is written once per file rather than once per snapshot.
struct FixedArray
{
    std::string name;
    Shape shape;
    std::vector<std::complex<double>> values; ///< written as a real array if all are real

    bool operator==(const FixedArray& other) const;
};

/**
 * Writes arrays that grow by one snapshot at a time ("series"), buffering them on disk so that
 * memory use stays constant. The format is .npz if the path has that extension, or else MAT 5.
 */
class ArrayWriter
{
  public:
    explicit ArrayWriter(const std::string& path);

    void Put(const FixedArray& array);
    /// Returns the buffer of the series with this name, and creates it on the first call.
    Spool& Series(const std::string& name, const Shape& slice, bool complex, uint64_t layers = 1);
    bool Has(const std::string& series) const;

    /**
     * Runs `add`, which must append one snapshot to each series. If `add` throws, the file can no
     * longer be committed.
     */
    void AddSnapshot(const std::function<void()>& add);
    uint64_t Snapshots() const;
    const std::string& Path() const;
    void Commit();

  private:
    void CheckRoom(uint64_t snapshots) const;

    std::string m_path;
    bool m_npz;
    OutputFile m_output;
    std::string m_folder; ///< where the spools keep their temporary files
    std::vector<FixedArray> m_fixed;
    std::list<Spool> m_spools;
    uint64_t m_snapshots{0};
    /// Whether every series has exactly m_snapshots snapshots; false after Commit().
    bool m_consistent{true};
};

} // namespace ns3::bmm::io

#endif // BMM_ARRAY_WRITER_H
