// SPDX-License-Identifier: GPL-2.0-only
//
// The kernels in single precision, as a part of bmm-kernels-body.h. Real and imaginary parts lie
// apart, so that a product needs no permutation.

/// AVX-512 keeps the width of AVX2, since the sums across wider packs cost what those would save.
inline constexpr int WIDTH = LANES == 2 ? 4 : SPLIT_BLOCK;

typedef float Floats __attribute__((vector_size(4 * WIDTH)));
typedef float Four __attribute__((vector_size(16)));

BMM_INLINE Floats
LoadFloats(const float* from)
{
    Floats pack;
    std::memcpy(&pack, from, sizeof(pack));
    return pack;
}

BMM_INLINE void
PutFloats(float* to, Floats pack)
{
    std::memcpy(to, &pack, sizeof(pack));
}

/// Lanes A to D of `x` and `y` side by side.
template <int A, int B, int C, int D, class From>
BMM_INLINE Four
Pick(From x, From y)
{
#if defined(__clang__) || __GNUC__ >= 12
    return __builtin_shufflevector(x, y, A, B, C, D);
#else
    constexpr int N = sizeof(From) / sizeof(float);
    return Four{(A < N ? x : y)[A % N],
                (B < N ? x : y)[B % N],
                (C < N ? x : y)[C % N],
                (D < N ? x : y)[D % N]};
#endif
}

BMM_INLINE Four
FoldToFour(Floats pack)
{
    const Four low = Pick<0, 1, 2, 3>(pack, pack);
    return WIDTH == 4 ? low : low + Pick<WIDTH - 4, WIDTH - 3, WIDTH - 2, WIDTH - 1>(pack, pack);
}

/// Adds the sum of the complex numbers with these parts to `out`.
BMM_INLINE void
AddSum(Complex* out, Floats real, Floats imaginary)
{
    const Four x = FoldToFour(real);
    const Four y = FoldToFour(imaginary);
    const Four halves = Pick<0, 4, 1, 5>(x, y) + Pick<2, 6, 3, 7>(x, y);
    const Four sum = halves + Pick<2, 3, 0, 1>(halves, halves);
    Put<2>(out, Pack<2>{sum[0], sum[1]}, Store::ADD);
}

inline void
SplitKernel(float* out, Index length, const Complex* a, Index size, double scale)
{
    const auto* parts = reinterpret_cast<const double*>(a);
    Index i = 0;
    for (; i + 4 <= size; i += 4)
    {
        const double* from = parts + 2 * i;
        Four halves[2];
        BMM_UNROLLED
        for (int h = 0; h < 2; ++h)
        {
            Pack<4> pack;
            std::memcpy(&pack, from + 4 * h, sizeof(pack));
            halves[h] = __builtin_convertvector(pack * scale, Four);
        }
        const Four real = Pick<0, 2, 4, 6>(halves[0], halves[1]);
        const Four imaginary = Pick<1, 3, 5, 7>(halves[0], halves[1]);
        std::memcpy(out + i, &real, sizeof(real));
        std::memcpy(out + length + i, &imaginary, sizeof(imaginary));
    }
    for (; i < length; ++i)
    {
        out[i] = i < size ? static_cast<float>(parts[2 * i] * scale) : 0;
        out[length + i] = i < size ? static_cast<float>(parts[2 * i + 1] * scale) : 0;
    }
}

inline void
AddJoinedKernel(Complex* out, Index size, const float* a, Index length, double scale)
{
    Index i = 0;
    for (; i + 4 <= size; i += 4)
    {
        Four real;
        Four imaginary;
        std::memcpy(&real, a + i, sizeof(real));
        std::memcpy(&imaginary, a + length + i, sizeof(imaginary));
        const Four halves[] = {Pick<0, 4, 1, 5>(real, imaginary),
                               Pick<2, 6, 3, 7>(real, imaginary)};
        BMM_UNROLLED
        for (int h = 0; h < 2; ++h)
        {
            void* to = out + i + 2 * h;
            Pack<4> pack;
            std::memcpy(&pack, to, sizeof(pack));
            pack += __builtin_convertvector(halves[h], Pack<4>) * scale;
            std::memcpy(to, &pack, sizeof(pack));
        }
    }
    for (; i < size; ++i)
    {
        out[i] += Complex(a[i] * scale, a[length + i] * scale);
    }
}

/// Rows that stay in the cache while every column uses them.
inline constexpr Index SPLIT_CHUNK = 256;

/// Adds the products of ROWS scaled columns, each of SPLIT_CHUNK rows, and COLUMNS columns of `b`.
template <int ROWS, int COLUMNS>
BMM_INLINE void
SplitDots(Complex* out,
          Index stride,
          const float* scaled,
          const float* const* b,
          Index length,
          Index first,
          Index size)
{
    Floats real[ROWS][COLUMNS] = {};
    Floats imaginary[ROWS][COLUMNS] = {};
    for (Index i = 0; i < size; i += WIDTH)
    {
        BMM_UNROLLED
        for (int c = 0; c < COLUMNS; ++c)
        {
            const Floats u = LoadFloats(b[c] + first + i);
            const Floats v = LoadFloats(b[c] + length + first + i);
            BMM_UNROLLED
            for (int r = 0; r < ROWS; ++r)
            {
                const Floats x = LoadFloats(scaled + 2 * r * SPLIT_CHUNK + i);
                const Floats y = LoadFloats(scaled + (2 * r + 1) * SPLIT_CHUNK + i);
                real[r][c] += x * u;
                imaginary[r][c] += x * v;
                real[r][c] -= y * v;
                imaginary[r][c] += y * u;
            }
        }
    }
    BMM_UNROLLED
    for (int c = 0; c < COLUMNS; ++c)
    {
        BMM_UNROLLED
        for (int r = 0; r < ROWS; ++r)
        {
            AddSum(out + r + c * stride, real[r][c], imaginary[r][c]);
        }
    }
}

/// The share of one chunk in ROWS rows of the product, from `row` on.
template <int ROWS>
BMM_INLINE void
SplitRows(Complex* out,
          const SplitColumns& a,
          const float* scale,
          const SplitColumns& b,
          Index row,
          Index first)
{
    const Index length = a.length;
    const Index size = std::min(SPLIT_CHUNK, length - first);
    alignas(64) float scaled[2 * ROWS * SPLIT_CHUNK];
    for (Index i = 0; i < size; i += WIDTH)
    {
        const Floats u = LoadFloats(scale + first + i);
        const Floats v = LoadFloats(scale + length + first + i);
        BMM_UNROLLED
        for (int r = 0; r < ROWS; ++r)
        {
            const Floats x = LoadFloats(a.columns[row + r] + first + i);
            const Floats y = LoadFloats(a.columns[row + r] + length + first + i);
            PutFloats(scaled + 2 * r * SPLIT_CHUNK + i, x * u + y * v);
            PutFloats(scaled + (2 * r + 1) * SPLIT_CHUNK + i, x * v - y * u);
        }
    }
    Index c = 0;
    for (out += row; c + 2 <= b.count; c += 2)
    {
        SplitDots<ROWS, 2>(out + c * a.count, a.count, scaled, b.columns + c, length, first, size);
    }
    if (c < b.count)
    {
        SplitDots<ROWS, 1>(out + c * a.count, a.count, scaled, b.columns + c, length, first, size);
    }
}

inline void
ContractSplitKernel(Complex* out, const SplitColumns& a, const float* scale, const SplitColumns& b)
{
    std::fill_n(out, a.count * b.count, 0);
    for (Index first = 0; first < a.length; first += SPLIT_CHUNK)
    {
        Index row = 0;
        for (; row + 2 <= a.count; row += 2)
        {
            SplitRows<2>(out, a, scale, b, row, first);
        }
        if (row < a.count)
        {
            SplitRows<1>(out, a, scale, b, row, first);
        }
    }
}

/// Adds the terms of ROWS columns of `a`, from `row` on, to the diagonal's entries from `i` on.
template <int ROWS>
BMM_INLINE void
SplitDiagonalTerms(Floats (&total)[2],
                   const SplitColumns& a,
                   const float* b,
                   const SplitColumns& c,
                   Index row,
                   Index i)
{
    Floats real[ROWS] = {};
    Floats imaginary[ROWS] = {};
    b += 2 * row;
    for (Index column = 0; column < c.count; ++column, b += 2 * a.count)
    {
        const Floats u = LoadFloats(c.columns[column] + i);
        const Floats v = LoadFloats(c.columns[column] + a.length + i);
        BMM_UNROLLED
        for (int r = 0; r < ROWS; ++r)
        {
            real[r] += u * b[2 * r];
            imaginary[r] -= v * b[2 * r];
            real[r] += v * b[2 * r + 1];
            imaginary[r] += u * b[2 * r + 1];
        }
    }
    BMM_UNROLLED
    for (int r = 0; r < ROWS; ++r)
    {
        const Floats x = LoadFloats(a.columns[row + r] + i);
        const Floats y = LoadFloats(a.columns[row + r] + a.length + i);
        total[0] += x * real[r] - y * imaginary[r];
        total[1] += x * imaginary[r] + y * real[r];
    }
}

inline void
DiagonalSplitKernel(float* out, const SplitColumns& a, const float* b, const SplitColumns& c)
{
    for (Index i = 0; i < a.length; i += WIDTH)
    {
        Floats total[2] = {};
        Index row = 0;
        for (; row + 4 <= a.count; row += 4)
        {
            SplitDiagonalTerms<4>(total, a, b, c, row, i);
        }
        if (row + 2 <= a.count)
        {
            SplitDiagonalTerms<2>(total, a, b, c, row, i);
            row += 2;
        }
        if (row < a.count)
        {
            SplitDiagonalTerms<1>(total, a, b, c, row, i);
        }
        PutFloats(out + i, total[0]);
        PutFloats(out + a.length + i, total[1]);
    }
}
