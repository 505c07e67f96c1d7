// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_ARRAY_H
#define BMM_ARRAY_H

#include <complex>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace ns3::bmm::io
{

using Shape = std::vector<uint64_t>;

/**
 * The product of the dimensions. It saturates at UINT64_MAX rather than overflowing, because the
 * dimensions may come from a damaged file.
 */
uint64_t Count(const Shape& shape);

/// The size along an axis, or 1 if the shape has no such axis.
uint64_t Size(const Shape& shape, size_t axis);

/// Whether at most one axis has another length than 1.
bool IsVectorShape(const Shape& shape);

/// Formats a shape for a message, for example as "4x100x10".
std::string ShapeText(const Shape& shape);

/// An array's values in column-major order, converted from whichever type the file uses.
struct Numbers
{
    std::vector<std::complex<double>> values;
    bool sparse{false};
    std::vector<uint64_t> positions; ///< if sparse, the column-major index of each value
};

/// All `count` values of an array, with the zeros of a sparse one written out.
std::vector<std::complex<double>> ToDense(Numbers numbers, uint64_t count);

/**
 * Converts MATLAB's compressed sparse column form to Numbers::positions. `rows` holds the row of
 * each value, and `starts` holds the index in `rows` at which each column starts.
 */
std::vector<uint64_t> SparsePositions(const Shape& shape,
                                      std::vector<uint64_t> rows,
                                      const std::vector<uint64_t>& starts);

/// An entry in a file's table of contents. Its numbers are read only when they are asked for.
struct Variable
{
    std::string name; ///< "outer.inner" for the field of a struct
    Shape shape;
    uint64_t stored{0};            ///< how many numbers `load` returns at most
    std::function<Numbers()> load; ///< empty unless the variable is an array of numbers

    /**
     * Set only for a container, which is a cell array or an array of structs. It lists what the
     * Count(shape) entries hold, entry after entry. The contents of a cell have the container's
     * name, and a field has that name with ".field" appended.
     */
    std::function<std::vector<Variable>()> open{};
    /// Why the variable cannot be read, if there is more to say than that it holds no numbers.
    std::string unreadable{};

    /// For the arrays of a container that are gathered into one: the container's own dimensions
    /// other than 1, which are also the last ones of `shape`.
    Shape index{};
    /// The gathered arrays, in column-major order. Null for a plain array.
    std::shared_ptr<const std::vector<Variable>> entries{};
    /// The file that holds the variable, if several files are read together.
    std::string file{};
    /// Whether its format keeps trailing axes of length 1, as numpy does and MATLAB does not.
    bool keepsAxes{false};
};

/// Converts values from row-major (C) order to column-major (Fortran) order.
std::vector<std::complex<double>> ToColumnMajor(std::vector<std::complex<double>> values,
                                                const Shape& shape);

/// Throws an Error if a file has more variables than limits::VARIABLES.
void CheckVariableCount(uint64_t count);

/// Appends to a table of contents, or throws an Error if that would exceed limits::VARIABLES.
void AddVariable(std::vector<Variable>& variables, Variable variable);

/// The highest compression ratio that deflate can reach: 258 bytes from two bits.
constexpr uint64_t BEST_DEFLATE_RATIO = 1032;

/// The limit on the nesting depth of structs, and on the number of dimensions of an array.
constexpr size_t MAX_DEPTH = 32;

/**
 * Lists the variables of a file in any supported format, which is detected from the file's first
 * bytes. Error messages do not name the file; the caller adds its name.
 */
std::vector<Variable> ListVariables(const std::string& path);

/// Unless `holds` is true, throws an Error that reports the file as damaged and names the `fault`.
void Require(bool holds, std::string_view fault);

class InputFile;

std::vector<Variable> ListMat5(const InputFile& file);
std::vector<Variable> ListMat73(const std::string& path);
std::vector<Variable> ListHdf5(const std::string& path);
/// Lists the one array of a .npy file under the given name.
std::vector<Variable> ListNpy(const InputFile& file, const std::string& name);
std::vector<Variable> ListNpz(const InputFile& file);
std::vector<Variable> ListOctaveText(const InputFile& file);

} // namespace ns3::bmm::io

#endif // BMM_ARRAY_H
