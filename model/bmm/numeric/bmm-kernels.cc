// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-kernels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <utility>

// The kernels' one source is compiled once for each instruction set. Only those functions get the
// wider instructions: a flag on the whole file would also change the inline code that it shares.
#define BMM_PRAGMA(words) _Pragma(#words)
#ifdef __clang__
#define BMM_BEGIN_TARGET(set)                                                                      \
    BMM_PRAGMA(clang attribute push(__attribute__((target(set))), apply_to = function))
#define BMM_END_TARGET BMM_PRAGMA(clang attribute pop)
#else
#define BMM_BEGIN_TARGET(set) BMM_PRAGMA(GCC push_options) BMM_PRAGMA(GCC target(set))
#define BMM_END_TARGET BMM_PRAGMA(GCC pop_options)
#endif

namespace ns3::bmm
{
namespace
{

constexpr auto INVERSE_FACTORIALS = [] {
    std::array<double, 17> inverses{1};
    for (size_t k = 1; k < inverses.size(); ++k)
    {
        inverses[k] = inverses[k - 1] / static_cast<double>(k);
    }
    return inverses;
}();

namespace portable
{
constexpr const char* NAME = "portable";
constexpr int LANES = 2;
#include "bmm-kernels-body.h"
} // namespace portable

#ifdef __x86_64__
BMM_BEGIN_TARGET("avx2,fma")

namespace avx2
{
constexpr const char* NAME = "avx2";
constexpr int LANES = 4;
#include "bmm-kernels-body.h"
} // namespace avx2

BMM_END_TARGET
BMM_BEGIN_TARGET("avx512f,avx512dq,avx512vl,avx2,fma")

namespace avx512
{
constexpr const char* NAME = "avx512";
constexpr int LANES = 8;
#include "bmm-kernels-body.h"
} // namespace avx512

BMM_END_TARGET
#endif

} // namespace

const std::vector<const Kernels*>&
AvailableKernels()
{
    static const auto available = [] {
        std::vector<const Kernels*> list;
#ifdef __x86_64__
        if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
        {
            list.push_back(&avx512::KERNELS);
        }
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        {
            list.push_back(&avx2::KERNELS);
        }
#endif
        list.push_back(&portable::KERNELS);
        return list;
    }();
    return available;
}

} // namespace ns3::bmm
