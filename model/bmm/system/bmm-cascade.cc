// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-cascade.h"

#include "../numeric/bmm-kernels.h"
#include "bmm-surface-order.h"

namespace ns3::bmm
{

std::vector<Hop>
OrderHops(const std::vector<SurfaceHop>& hops, const std::vector<Range>& surfaces)
{
    std::vector<Hop> ordered;
    for (const SurfaceHop* hop : ForwardOrder(hops, surfaces.size()))
    {
        ordered.push_back({surfaces[hop->from], surfaces[hop->to], &hop->gain});
    }
    return ordered;
}

void
PassForward(const std::vector<Hop>& hops, const Vector& theta, Matrix& arriving, Matrix& scratch)
{
    for (const auto& [from, to, gain] : hops)
    {
        if (scratch.rows() < from.size || scratch.cols() < arriving.cols())
        {
            scratch.resizeLike(arriving);
        }
        auto leaving = scratch.topLeftCorner(from.size, arriving.cols());
        BestKernels().scaleRows(leaving, &theta[from.first], false, RowsOf(arriving, from));
        Multiply(RowsOf(arriving, to), *gain, leaving, Store::ADD);
    }
}

Matrix
Reflect(const std::vector<Hop>& hops, const Vector& theta, Matrix incident)
{
    Matrix scratch;
    PassForward(hops, theta, incident, scratch);
    BestKernels().scaleRows(incident, theta.data(), false, incident);
    return incident;
}

} // namespace ns3::bmm
