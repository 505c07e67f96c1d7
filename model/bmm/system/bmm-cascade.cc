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
        ordered.push_back({surfaces[hop->from], surfaces[hop->to], &hop->gain, size_t(hop->from)});
    }
    return ordered;
}

void
PassForward(const std::vector<Hop>& hops, const Vector& theta, Matrix& arriving, Matrix& scratch)
{
    for (const auto& [from, to, gain, source] : hops)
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
Reflect(const std::vector<Hop>& hops,
        const std::vector<Scatterer>& surfaces,
        Passage passage,
        Matrix incident)
{
    for (const auto& [from, to, gain, source] : hops)
    {
        Matrix leaving = RowsOf(incident, from);
        surfaces[source].response.Scatter(surfaces[source].theta, passage, leaving);
        Multiply(RowsOf(incident, to), *gain, leaving, Store::ADD);
    }
    for (const auto& [elements, response, theta] : surfaces)
    {
        response.Scatter(theta, passage, RowsOf(incident, elements));
    }
    return incident;
}

} // namespace ns3::bmm
