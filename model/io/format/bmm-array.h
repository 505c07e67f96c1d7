// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_ARRAY_H
#define BMM_ARRAY_H

#include <complex>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace ns3::bmm::io
{

using Shape = std::vector<uint64_t>;

/// The product of the sizes. It saturates, as they may come from a file.
uint64_t Count(const Shape& shape);

/// The size along an axis, which is 1 past the last.
uint64_t Size(const Shape& shape, size_t axis);

/// As "4x100x10".
std::string ShapeText(const Shape& shape);

/// An array's numbers, of whatever type in the file, with the first index running fastest.
struct Numbers
{
    std::vector<std::complex<double>> values;
    bool sparse{false};
    std::vector<uint64_t> positions; ///< if sparse, the place of each value in the array
};

/// Numbers::positions from MATLAB's form: each value's row, and where each column starts in them.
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
};

/// Refuses a file with more variables than the limit.
void CheckVariableCount(uint64_t count);

/// Adds to a table of contents, within the limit.
void AddVariable(std::vector<Variable>& variables, Variable variable);

/// The best ratio that deflate can reach: 258 bytes from two bits.
constexpr uint64_t BEST_DEFLATE_RATIO = 1032;

/// Structs nest no deeper than this, and arrays have no more dimensions.
constexpr size_t MAX_DEPTH = 32;

/**
 * The table of contents of a file in any of the formats, which its first bytes tell apart.
 * Messages do not name the file.
 */
std::vector<Variable> ListVariables(const std::string& path);

/// Unless `holds`, refuses the file as damaged.
void Require(bool holds, std::string_view fault);

class InputFile;

std::vector<Variable> ListMat5(const InputFile& file);
std::vector<Variable> ListMat73(const std::string& path);
std::vector<Variable> ListNpz(const InputFile& file);
std::vector<Variable> ListOctaveText(const InputFile& file);

} // namespace ns3::bmm::io

#endif // BMM_ARRAY_H
