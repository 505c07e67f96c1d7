// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_KERNELS_H
#define BMM_KERNELS_H

#include "ns3/bmm-problem.h"

namespace ns3::bmm
{

/// A column-major window on an Eigen matrix, vector or block, which it does not own.
template <class Scalar>
struct Window
{
    template <class Block, class = decltype(std::declval<Block>().outerStride())>
    Window(Block&& block)
        : data(block.data()),
          rows(block.rows()),
          cols(block.cols()),
          stride(block.outerStride())
    {
        static_assert(!std::decay_t<Block>::IsRowMajor);
    }

    Scalar* data;
    Index rows;
    Index cols;
    Index stride;
};

using Input = Window<const Complex>;
using Output = Window<Complex>;

/// What a product does with the value that its output holds.
enum class Store
{
    SET,
    ADD,
    SUBTRACT,
};

/// The length of a split column is a multiple of this.
constexpr int SPLIT_BLOCK = 8;

/// Complex columns in single precision. Each has `length` real parts, and then the imaginary ones.
struct SplitColumns
{
    const float* const* columns;
    Index count;
    Index length;
};

/// The dense arithmetic of the optimizer, for one instruction set. None of it allocates.
struct Kernels
{
    const char* name;
    /// out = a b, or a b^H.
    void (*multiply)(const Output& out, const Input& a, const Input& b, bool adjoint, Store store);
    /// out = a^H diag(scale) b. A null `scale` is all ones.
    void (*contract)(const Output& out,
                     const Input& a,
                     const Complex* scale,
                     const Input& b,
                     Store store);
    /// out += diag(a b c^H).
    void (*addDiagonal)(Complex* out, const Input& a, const Input& b, const Input& c);
    /// out = diag(scale) a, or conj(diag(scale)) a.
    void (*scaleRows)(const Output& out, const Complex* scale, bool conjugate, const Input& a);
    /// See InverseFactor().
    double (*inverseFactor)(const Output& factor, const Output& a, double floor);
    /// out = exp(j angles).
    void (*phasors)(Complex* out, const double* angles, Index size);
    double (*dot)(const double* a, const double* b, Index size);
    /// y += scale x, and then returns the dot product of y and `next`.
    double (*addAndDot)(double* y, double scale, const double* x, const double* next, Index size);
    /// Multiplies and adds in registers alone, and returns the number of operations: the peak.
    double (*spin)(Index rounds);
    /// Writes `scale` times the `size` numbers of `a` as a split column, padded with zeros.
    void (*split)(float* out, Index length, const Complex* a, Index size, double scale);
    /// Adds `scale` times the first `size` numbers of the split column `a` to `out`.
    void (*addJoined)(Complex* out, Index size, const float* a, Index length, double scale);
    /// out = a^H diag(scale) b, without gaps between its columns. `scale` is a split column.
    void (*contractSplit)(Complex* out,
                          const SplitColumns& a,
                          const float* scale,
                          const SplitColumns& b);
    /// The split column out = diag(a b c^H). `b` has pairs of parts, column after column.
    void (*diagonalSplit)(float* out, const SplitColumns& a, const float* b, const SplitColumns& c);
};

/// The kernels that this processor can run, the fastest first and the portable ones last.
const std::vector<const Kernels*>& AvailableKernels();

inline const Kernels&
BestKernels()
{
    static const Kernels& best = *AvailableKernels().front();
    return best;
}

/// The squared norm of `size` consecutive numbers.
inline double
SumOfSquares(const Complex* numbers, Index size)
{
    const auto* parts = reinterpret_cast<const double*>(numbers);
    return BestKernels().dot(parts, parts, 2 * size);
}

/// out = a b
inline void
Multiply(const Output& out, const Input& a, const Input& b, Store store = Store::SET)
{
    BestKernels().multiply(out, a, b, false, store);
}

/// out = a b^H
inline void
MultiplyAdjoint(const Output& out, const Input& a, const Input& b, Store store = Store::SET)
{
    BestKernels().multiply(out, a, b, true, store);
}

/// out = a^H b
inline void
AdjointMultiply(const Output& out, const Input& a, const Input& b, Store store = Store::SET)
{
    BestKernels().contract(out, a, nullptr, b, store);
}

/**
 * Finds the upper triangular `factor` with factor factor^H = a^-1, and returns log det a. The
 * Hermitian `a`, which is overwritten, has no eigenvalue below `floor` > 0 but for rounding.
 */
inline double
InverseFactor(const Output& factor, const Output& a, double floor)
{
    return BestKernels().inverseFactor(factor, a, floor);
}

} // namespace ns3::bmm

#endif // BMM_KERNELS_H
