// SPDX-License-Identifier: GPL-2.0-only
//
// The kernels, for registers of LANES doubles. bmm-kernels.cc includes this file once for each
// instruction set, in an unnamed namespace. A pack of L lanes holds L / 2 complex numbers.

#define BMM_INLINE __attribute__((always_inline)) inline
#define BMM_UNROLLED BMM_PRAGMA(GCC unroll 16)

template <int L>
struct PackOf
{
    typedef double Type __attribute__((vector_size(8 * L)));
};

template <int L>
using Pack = typename PackOf<L>::Type;

template <int L>
BMM_INLINE Pack<L>
Load(const void* from)
{
    Pack<L> pack;
    std::memcpy(&pack, from, sizeof(pack));
    return pack;
}

template <int L>
BMM_INLINE void
Put(void* to, Pack<L> pack, Store store = Store::SET)
{
    if (store != Store::SET)
    {
        pack = store == Store::ADD ? Load<L>(to) + pack : Load<L>(to) - pack;
    }
    std::memcpy(to, &pack, sizeof(pack));
}

/// Lane i of the result is lane (i & AND) ^ XOR of `pack`.
template <int AND, int XOR, class From, size_t... I>
BMM_INLINE Pack<sizeof...(I)>
Permute(From pack, std::index_sequence<I...>)
{
#if defined(__clang__) || __GNUC__ >= 12
    return __builtin_shufflevector(pack, pack, ((I & AND) ^ XOR)...);
#else
    return Pack<sizeof...(I)>{pack[(I & AND) ^ XOR]...};
#endif
}

/// Exchanges real and imaginary parts.
template <int L>
BMM_INLINE Pack<L>
Swap(Pack<L> pack)
{
    return Permute<7, 1>(pack, std::make_index_sequence<L>());
}

/// -1 in the real lanes and 1 in the imaginary ones, so that Swap(z) * Signs() is j z.
template <int L>
BMM_INLINE Pack<L>
Signs()
{
    return Permute<1, 0>(Pack<2>{-1, 1}, std::make_index_sequence<L>());
}

/// a b with `signs` from Signs(), and a conj(b) with their negative.
template <int L>
BMM_INLINE Pack<L>
Times(Pack<L> a, Pack<L> b, Pack<L> signs)
{
    constexpr auto lanes = std::make_index_sequence<L>();
    return a * Permute<6, 0>(b, lanes) + Swap<L>(a) * (signs * Permute<6, 1>(b, lanes));
}

/// The sum of a pack's complex numbers.
template <int L>
BMM_INLINE Pack<2>
Fold(Pack<L> pack)
{
    if constexpr (L == 2)
    {
        return pack;
    }
    else
    {
        constexpr auto half = std::make_index_sequence<L / 2>();
        return Fold<L / 2>(Permute<7, 0>(pack, half) + Permute<7, L / 2>(pack, half));
    }
}

BMM_INLINE double
Sum(Pack<LANES> pack)
{
    const Pack<2> pair = Fold<LANES>(pack);
    return pair[0] + pair[1];
}

/// The product a b or a b^H, a tile at a time. It is stored, or reduced against `other`.
template <bool DIAGONAL>
struct Product
{
    const Input& a;
    const Complex* b;
    Index innerStep;  ///< in b
    Index columnStep; ///< in b
    Index columns;
    double sign; ///< -1 conjugates b
    Complex* out;
    const Complex* other;
    Index stride; ///< of `other` if DIAGONAL, else of `out`
    Store store;

    template <int L, int PACKS, int COLUMNS>
    BMM_INLINE void Tile(Index row, Index column) const
    {
        Pack<L> sums[PACKS][COLUMNS] = {};
        const Pack<L> signs = Signs<L>() * sign;
        const Complex* left = a.data + row;
        const Complex* right = b + column * columnStep;
        for (Index k = 0; k < a.cols; ++k, left += a.stride, right += innerStep)
        {
            BMM_UNROLLED
            for (int p = 0; p < PACKS; ++p)
            {
                const Pack<L> x = Load<L>(left + p * L / 2);
                const Pack<L> jx = Swap<L>(x) * signs;
                BMM_UNROLLED
                for (int c = 0; c < COLUMNS; ++c)
                {
                    const auto* y = reinterpret_cast<const double*>(right + c * columnStep);
                    sums[p][c] += x * y[0];
                    sums[p][c] += jx * y[1];
                }
            }
        }
        BMM_UNROLLED
        for (int p = 0; p < PACKS; ++p)
        {
            Pack<L> total = {};
            BMM_UNROLLED
            for (int c = 0; c < COLUMNS; ++c)
            {
                const Index at = row + p * L / 2 + (column + c) * stride;
                if constexpr (DIAGONAL)
                {
                    total += Times<L>(sums[p][c], Load<L>(other + at), -Signs<L>());
                }
                else
                {
                    Put<L>(out + at, sums[p][c], store);
                }
            }
            if constexpr (DIAGONAL)
            {
                Put<L>(out + row + p * L / 2, total, Store::ADD);
            }
        }
    }

    /// All rows from `row` on, in ever lower tiles.
    template <int L, int PACKS>
    BMM_INLINE void Rows(Index row) const
    {
        for (; row + PACKS * L / 2 <= a.rows; row += PACKS * L / 2)
        {
            Index column = 0;
            for (; column + 4 <= columns; column += 4)
            {
                Tile<L, PACKS, 4>(row, column);
            }
            for (; column < columns; ++column)
            {
                Tile<L, PACKS, 1>(row, column);
            }
        }
        if constexpr (PACKS > 1)
        {
            Rows<L, PACKS / 2>(row);
        }
        else if constexpr (L > 2)
        {
            Rows<L / 2, 1>(row);
        }
    }
};

/// Packs in a tile: AVX-512 has twice the registers.
inline constexpr int TALLEST = LANES == 8 ? 4 : 2;

inline void
MultiplyKernel(const Output& out, const Input& a, const Input& b, bool adjoint, Store store)
{
    eigen_assert(out.rows == a.rows && a.cols == (adjoint ? b.cols : b.rows) &&
                 out.cols == (adjoint ? b.rows : b.cols));
    const Index innerStep = adjoint ? b.stride : 1;
    const Index columnStep = adjoint ? 1 : b.stride;
    const double sign = adjoint ? -1 : 1;
    Product<
        false>{a, b.data, innerStep, columnStep, out.cols, sign, out.data, {}, out.stride, store}
        .Rows<LANES, TALLEST>(0);
}

inline void
AddDiagonalKernel(Complex* out, const Input& a, const Input& b, const Input& c)
{
    eigen_assert(a.cols == b.rows && c.rows == a.rows && c.cols == b.cols);
    Product<true>{a, b.data, 1, b.stride, b.cols, 1, out, c.data, c.stride, Store::ADD}
        .Rows<LANES, TALLEST>(0);
}

BMM_INLINE void
ScaleColumn(Complex* out, const Complex* scale, double sign, const Complex* a, Index size)
{
    Index i = 0;
    for (; i + LANES / 2 <= size; i += LANES / 2)
    {
        const Pack<LANES> signs = Signs<LANES>() * sign;
        Put<LANES>(out + i, Times<LANES>(Load<LANES>(a + i), Load<LANES>(scale + i), signs));
    }
    for (; i < size; ++i)
    {
        Put<2>(out + i, Times<2>(Load<2>(a + i), Load<2>(scale + i), Signs<2>() * sign));
    }
}

inline void
ScaleRowsKernel(const Output& out, const Complex* scale, bool conjugate, const Input& a)
{
    eigen_assert(out.rows == a.rows && out.cols == a.cols);
    for (Index c = 0; c < a.cols; ++c)
    {
        const double sign = conjugate ? -1 : 1;
        ScaleColumn(out.data + c * out.stride, scale, sign, a.data + c * a.stride, a.rows);
    }
}

/// Dot products of length `size` between columns of `a` and COLUMNS columns of `b`.
template <int COLUMNS>
struct Dots
{
    const Complex* a;
    Index aStride;
    const Complex* b;
    Index bStride;
    Index size;
    Complex* out;
    Index outStride;
    Store store;

    template <int ROWS>
    BMM_INLINE void Tile(Index row) const
    {
        Pack<LANES> real[ROWS][COLUMNS] = {};
        Pack<LANES> imaginary[ROWS][COLUMNS] = {};
        const Complex* left = a + row * aStride;
        Index i = 0;
        for (; i + LANES / 2 <= size; i += LANES / 2)
        {
            BMM_UNROLLED
            for (int c = 0; c < COLUMNS; ++c)
            {
                const Pack<LANES> y = Load<LANES>(b + c * bStride + i);
                BMM_UNROLLED
                for (int r = 0; r < ROWS; ++r)
                {
                    const Pack<LANES> x = Load<LANES>(left + r * aStride + i);
                    real[r][c] += x * y;
                    imaginary[r][c] += x * Swap<LANES>(y);
                }
            }
        }
        BMM_UNROLLED
        for (int c = 0; c < COLUMNS; ++c)
        {
            BMM_UNROLLED
            for (int r = 0; r < ROWS; ++r)
            {
                const Pack<2> re = Fold<LANES>(real[r][c]);
                const Pack<2> im = Fold<LANES>(imaginary[r][c]);
                Pack<2> sum = Pack<2>{re[0], im[0]} - Pack<2>{re[1], im[1]} * Signs<2>();
                for (Index k = i; k < size; ++k)
                {
                    const Pack<2> x = Load<2>(left + r * aStride + k);
                    sum += Times<2>(Load<2>(b + c * bStride + k), x, -Signs<2>());
                }
                Put<2>(out + row + r + c * outStride, sum, store);
            }
        }
    }

    BMM_INLINE void Rows(Index rows) const
    {
        Index row = 0;
        for (; row + TALLEST <= rows; row += TALLEST)
        {
            Tile<TALLEST>(row);
        }
        for (; row < rows; ++row)
        {
            Tile<1>(row);
        }
    }
};

inline void
ContractKernel(const Output& out, const Input& a, const Complex* scale, const Input& b, Store store)
{
    eigen_assert(a.rows == b.rows && out.rows == a.cols && out.cols == b.cols);
    constexpr Index CHUNK = 256; // rows that stay in the cache while every column uses them
    alignas(64) double buffer[4 * CHUNK];
    auto* scaled = reinterpret_cast<Complex*>(buffer);
    for (Index first = 0; first == 0 || first < a.rows; first += CHUNK)
    {
        const Index size = std::min(CHUNK, a.rows - first);
        for (Index column = 0; column < b.cols; column += 2)
        {
            const Index width = std::min<Index>(2, b.cols - column);
            const Complex* right = b.data + column * b.stride + first;
            for (Index c = 0; scale && c < width; ++c)
            {
                ScaleColumn(scaled + c * CHUNK, scale + first, 1, right + c * b.stride, size);
            }
            right = scale ? scaled : right;
            const Index stride = scale ? CHUNK : b.stride;
            Complex* to = out.data + column * out.stride;
            const Complex* left = a.data + first;
            if (width == 2)
            {
                Dots<2>{left, a.stride, right, stride, size, to, out.stride, store}.Rows(a.cols);
            }
            else
            {
                Dots<1>{left, a.stride, right, stride, size, to, out.stride, store}.Rows(a.cols);
            }
        }
        store = store == Store::SET ? Store::ADD : store;
    }
}

/// y -= conj(factor) x
BMM_INLINE void
Eliminate(Complex* y, Complex factor, const Complex* x, Index size)
{
    Index i = 0;
    for (; i + LANES / 2 <= size && size > 8; i += LANES / 2)
    {
        const Pack<LANES> v = Load<LANES>(x + i);
        const Pack<LANES> jv = Swap<LANES>(v) * Signs<LANES>();
        Put<LANES>(y + i, v * factor.real() - jv * factor.imag(), Store::SUBTRACT);
    }
    for (; i < size; ++i)
    {
        const Pack<2> v = Load<2>(x + i);
        const Pack<2> jv = Swap<2>(v) * Signs<2>();
        Put<2>(y + i, v * factor.real() - jv * factor.imag(), Store::SUBTRACT);
    }
}

/// Cholesky's elimination by columns, applied to the identity as well.
inline double
InverseFactorKernel(const Output& factor, const Output& a, double floor)
{
    eigen_assert(a.rows == a.cols && factor.rows == a.rows && factor.cols == a.cols);
    const Index size = a.rows;
    for (Index j = 0; j < size; ++j)
    {
        for (Index i = 0; i < size; ++i)
        {
            Put<2>(factor.data + i + j * factor.stride, Pack<2>{i == j ? 1.0 : 0.0, 0});
        }
    }
    double logarithm = 0;
    double product = 1;
    for (Index j = 0; j < size; ++j)
    {
        const Complex* column = a.data + j * a.stride;
        Complex* own = factor.data + j * factor.stride;
        const double pivot = std::max(column[j].real(), floor);
        const double inverse = 1 / pivot;
        for (Index i = j + 1; i < size; ++i)
        {
            const Complex ratio = column[i] * inverse;
            Eliminate(a.data + i * a.stride + i, ratio, column + i, size - i);
            Eliminate(factor.data + i * factor.stride, ratio, own, j + 1);
        }
        const double root = std::sqrt(inverse);
        for (Index i = 0; i <= j; ++i)
        {
            Put<2>(own + i, Load<2>(own + i) * root);
        }
        product *= pivot;
        if (product > 1e100 || product < 1e-100)
        {
            logarithm += std::log(std::exchange(product, 1.0));
        }
    }
    return logarithm + std::log(product);
}

/// The complex numbers of lanes FIRST and up.
template <int FIRST, class From, size_t... I>
BMM_INLINE From
Interleave(From real, From imaginary, std::index_sequence<I...>)
{
#if defined(__clang__) || __GNUC__ >= 12
    return __builtin_shufflevector(real, imaginary, (FIRST + I / 2 + I % 2 * sizeof...(I))...);
#else
    return From{(I % 2 ? imaginary : real)[FIRST + I / 2]...};
#endif
}

/// Taylor's series at a quarter of the angle's remainder in [-pi, pi], and then the double angle,
/// twice. Each series is one chain of operations, so several packs at once keep the units busy.
template <int PACKS>
BMM_INLINE void
PhasorPacks(Complex* out, const double* angles)
{
    constexpr double ROUND = 0x1.8p52; // adding it drops the fraction
    constexpr int LAST = 14;
    Pack<LANES> quarter[PACKS];
    Pack<LANES> square[PACKS];
    Pack<LANES> sine[PACKS];
    BMM_UNROLLED
    for (int p = 0; p < PACKS; ++p)
    {
        const Pack<LANES> angle = Load<LANES>(angles + p * LANES);
        const Pack<LANES> turns = (angle * (0.5 / M_PI) + ROUND) - ROUND;
        quarter[p] = angle * 0.25 - turns * M_PI_2;
        square[p] = quarter[p] * quarter[p];
        sine[p] = Pack<LANES>{} + INVERSE_FACTORIALS[LAST + 1];
    }
    Pack<LANES> cosine[PACKS];
    BMM_UNROLLED
    for (int p = 0; p < PACKS; ++p)
    {
        cosine[p] = INVERSE_FACTORIALS[LAST] - square[p] * INVERSE_FACTORIALS[LAST + 2];
    }
    BMM_UNROLLED
    for (int k = LAST - 2; k >= 0; k -= 2)
    {
        BMM_UNROLLED
        for (int p = 0; p < PACKS; ++p)
        {
            sine[p] = INVERSE_FACTORIALS[k + 1] - sine[p] * square[p];
            cosine[p] = INVERSE_FACTORIALS[k] - cosine[p] * square[p];
        }
    }
    BMM_UNROLLED
    for (int p = 0; p < PACKS; ++p)
    {
        const Pack<LANES> s = sine[p] * quarter[p];
        const Pack<LANES> halfSine = (s + s) * cosine[p];
        const Pack<LANES> halfCosine = 1 - (s + s) * s;
        const Pack<LANES> real = 1 - (halfSine + halfSine) * halfSine;
        const Pack<LANES> imaginary = (halfSine + halfSine) * halfCosine;
        constexpr auto lanes = std::make_index_sequence<LANES>();
        Put<LANES>(out + p * LANES, Interleave<0>(real, imaginary, lanes));
        Put<LANES>(out + p * LANES + LANES / 2, Interleave<LANES / 2>(real, imaginary, lanes));
    }
}

inline void
PhasorsKernel(Complex* out, const double* angles, Index size)
{
    Index i = 0;
    for (; i + 3 * LANES <= size; i += 3 * LANES)
    {
        PhasorPacks<3>(out + i, angles + i);
    }
    for (; i + LANES <= size; i += LANES)
    {
        PhasorPacks<1>(out + i, angles + i);
    }
    if (i < size)
    {
        double rest[LANES] = {};
        Complex phasors[LANES];
        std::copy(angles + i, angles + size, rest);
        PhasorPacks<1>(phasors, rest);
        std::copy(phasors, phasors + (size - i), out + i);
    }
}

template <bool ADD, class Real>
BMM_INLINE double
DotAfter(Real* y, double scale, const double* x, const double* next, Index size)
{
    Pack<LANES> sums[2] = {};
    Index i = 0;
    for (; i + 2 * LANES <= size; i += 2 * LANES)
    {
        BMM_UNROLLED
        for (Index p = 0; p < 2; ++p)
        {
            Pack<LANES> value = Load<LANES>(y + i + p * LANES);
            if constexpr (ADD)
            {
                value += scale * Load<LANES>(x + i + p * LANES);
                Put<LANES>(y + i + p * LANES, value);
            }
            sums[p] += value * Load<LANES>(next + i + p * LANES);
        }
    }
    double sum = 0;
    for (; i < size; ++i)
    {
        if constexpr (ADD)
        {
            y[i] += scale * x[i];
        }
        sum += y[i] * next[i];
    }
    return sum + Sum(sums[0] + sums[1]);
}

inline double
DotKernel(const double* a, const double* b, Index size)
{
    return DotAfter<false>(a, 0, nullptr, b, size);
}

inline double
AddAndDotKernel(double* y, double scale, const double* x, const double* next, Index size)
{
    return DotAfter<true>(y, scale, x, next, size);
}

inline double
SpinKernel(Index rounds)
{
    constexpr int CHAINS = 12;
    Pack<LANES> chains[CHAINS];
    for (int c = 0; c < CHAINS; ++c)
    {
        chains[c] = Pack<LANES>{} + c;
    }
    for (Index round = 0; round < rounds; ++round)
    {
        BMM_UNROLLED
        for (auto& chain : chains)
        {
            chain = chain * 0.999 + 0.5;
        }
    }
    double total = 0;
    for (const auto& chain : chains)
    {
        total += Sum(chain);
    }
    // The test makes the loop's result needed.
    return total > 0 ? 2.0 * LANES * CHAINS * static_cast<double>(rounds) : 0;
}

#include "bmm-split-kernels-body.h"

inline constexpr Kernels KERNELS{NAME,
                                 MultiplyKernel,
                                 ContractKernel,
                                 AddDiagonalKernel,
                                 ScaleRowsKernel,
                                 InverseFactorKernel,
                                 PhasorsKernel,
                                 DotKernel,
                                 AddAndDotKernel,
                                 SpinKernel,
                                 SplitKernel,
                                 AddJoinedKernel,
                                 ContractSplitKernel,
                                 DiagonalSplitKernel};

#undef BMM_INLINE
#undef BMM_UNROLLED
