// SPDX-License-Identifier: GPL-2.0-only

#include "ris-given-channel-estimator.h"

#include "../../bmm/system/bmm-surface-order.h"
#include "../../common/ris-random.h"

#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisGivenChannelEstimator");

namespace
{

/// Calls `visit` with each hop in `matrix`: the block whose columns are one of the ranges in
/// `sources`, and whose rows are one of those in `sinks`.
template <class Visit>
void
ForEachBlock(bmm::Matrix& matrix,
             const std::vector<bmm::Range>& sources,
             const std::vector<bmm::Range>& sinks,
             const Visit& visit)
{
    for (const bmm::Range columns : sources)
    {
        for (const bmm::Range rows : sinks)
        {
            visit(bmm::BlockOf(matrix, rows, columns));
        }
    }
}

} // namespace

RisGivenChannelEstimator::RisGivenChannelEstimator(double error, double pilotSymbols)
    : m_error(error),
      m_pilotSymbols(pilotSymbols)
{
}

double
RisGivenChannelEstimator::Estimate(bmm::Problem& problem, const Request& request)
{
    NS_LOG_FUNCTION(this << request.designsPhases);
    uint64_t hops = 0;
    const auto addError = [&](Eigen::Ref<bmm::Matrix> hop) {
        const double amplitude = std::sqrt(m_error * hop.squaredNorm() / hop.size());
        const uint64_t seed = RisDeriveSeed(request.seed, hops++);
        hop = std::sqrt(1 - m_error) * hop +
              amplitude * RisGaussianMatrix(hop.rows(), hop.cols(), seed);
    };
    for (size_t r = 0; r < problem.resources.size() && m_error > 0; ++r)
    {
        bmm::Resource& resource = problem.resources[r];
        const auto surfaces = bmm::ElementRanges(problem.surfaces);
        const auto transmitters = bmm::RangesOf(resource.transmitters, &bmm::Transmitter::antennas);
        const auto receivers = bmm::RangesOf(resource.links, &bmm::Link::antennas);
        ForEachBlock(resource.direct, transmitters, receivers, addError);
        ForEachBlock(resource.toSurfaces, transmitters, surfaces, addError);
        ForEachBlock(resource.fromSurfaces, surfaces, receivers, addError);
        for (auto& hop : resource.between)
        {
            addError(hop.gain);
        }
    }
    return m_pilotSymbols *
           (1 + (request.designsPhases ? bmm::CountElements(problem.surfaces) : 0));
}

} // namespace ns3
