// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_COMPAT_H
#define RIS_COMPAT_H

// What differs between the ns-3 releases that the module supports.

#include <complex>
#include <vector>

namespace ns3
{

/// Until ns-3.37, a 3GPP channel matrix is nested vectors.
using RisNestedClusters = std::vector<std::vector<std::vector<std::complex<double>>>>;

inline std::complex<double>
RisClusterGain(const RisNestedClusters& channel, size_t u, size_t s, size_t cluster)
{
    return channel[u][s][cluster];
}

inline size_t
RisClusterCount(const RisNestedClusters& channel)
{
    return channel[0][0].size();
}

/// Later it is a ComplexMatrixArray.
template <class MatrixArray>
std::complex<double>
RisClusterGain(const MatrixArray& channel, size_t u, size_t s, size_t cluster)
{
    return channel(u, s, cluster);
}

template <class MatrixArray>
size_t
RisClusterCount(const MatrixArray& channel)
{
    return channel.GetNumPages();
}

} // namespace ns3

#endif // RIS_COMPAT_H
