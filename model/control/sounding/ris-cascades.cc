// SPDX-License-Identifier: GPL-2.0-only

#include "ris-cascades.h"

#include "../../bmm/system/bmm-evaluate.h"
#include "../../bmm/system/bmm-surface-order.h"
#include "../../common/ris-random.h"
#include "../../device/ris-mmse.h"

namespace ns3
{

namespace
{

using bmm::Index;

void
AllowForError(bmm::Resource& resource, const Eigen::VectorXd& variances)
{
    std::vector<double> streams(resource.transmitters.size());
    for (const bmm::Link& link : resource.links)
    {
        streams[link.transmitter] += double(link.streams);
    }
    for (size_t k = 0; k < resource.links.size(); ++k)
    {
        bmm::Link& link = resource.links[k];
        for (size_t t = 0; t < streams.size(); ++t)
        {
            // A receiver knows its own streams' true channel. Their power is not known before the
            // design, so all streams of a transmitter count alike.
            const double own = Index(t) == link.transmitter ? double(link.streams) / streams[t] : 0;
            link.noise += (1 - own) * resource.transmitters[t].power *
                          variances(RisListRows(resource, k, t)).mean();
        }
    }
}

} // namespace

bmm::Matrix
RisGetCoefficients(const bmm::Resource& hops, const bmm::Groups& groups)
{
    bmm::Matrix coefficients = bmm::Matrix::Zero(hops.direct.size(), 1 + groups.Count());
    coefficients.col(0) = RisAsColumn(hops.direct);
    for (Index n = 0; n < hops.toSurfaces.rows(); ++n)
    {
        Eigen::Map<bmm::Matrix>(&coefficients(0, 1 + groups.OfElement(n)),
                                hops.direct.rows(),
                                hops.direct.cols()) +=
            hops.fromSurfaces.col(n).lazyProduct(hops.toSurfaces.row(n));
    }
    return coefficients;
}

void
RisClearHops(bmm::Resource& resource)
{
    resource.direct.setZero();
    resource.toSurfaces.setZero();
    resource.fromSurfaces.setZero();
    for (bmm::SurfaceHop& hop : resource.between)
    {
        hop.gain.setZero();
    }
}

void
RisSetEstimate(bmm::Resource& resource,
               const RisChannelEstimate& estimate,
               const bmm::Groups& groups)
{
    const Index rows = resource.direct.rows();
    const Index columns = resource.direct.cols();
    bmm::Matrix rest = estimate.coefficients;
    resource.direct = Eigen::Map<bmm::Matrix>(rest.data(), rows, columns);
    resource.between.clear();
    std::vector<Index> pairs(groups.Count()); // how many each group has had
    bmm::Matrix sum;
    for (Index n = 0; rest.cols() > 1 && n < resource.toSurfaces.rows(); ++n)
    {
        const Index group = groups.OfElement(n);
        if (pairs[group]++ < std::min(rows, columns))
        {
            Eigen::Map<bmm::Matrix> left(&rest(0, 1 + group), rows, columns);
            sum = left;
            const bmm::Vector beam = RisStrongestBeam(sum);
            resource.toSurfaces.row(n) = beam.adjoint();
            resource.fromSurfaces.col(n) = sum.lazyProduct(beam);
            left -= resource.fromSurfaces.col(n).lazyProduct(beam.adjoint());
        }
    }
    if (estimate.errorVariances.size() > 0)
    {
        AllowForError(resource, estimate.errorVariances);
    }
}

void
RisPredictRates(const bmm::Problem& estimate,
                const std::vector<RisEstimateError>& errors,
                uint64_t seed,
                bmm::Result& result)
{
    constexpr int DRAWS = 16;
    constexpr double NEGLIGIBLE = 1e-3; // of the noise
    bmm::Problem drawn = bmm::WithoutResources(estimate);
    // The surfaces' paths join the direct ones, and what they draw joins the static power.
    drawn.surfaces.clear();
    drawn.consumption.staticPower +=
        estimate.consumption.elementPower *
        double(bmm::CountElementsInUse(estimate.surfaces, result.design.theta));
    std::vector<bmm::Matrix> means;
    bool matters = false;
    for (size_t r = 0; r < errors.size(); ++r)
    {
        const auto& [variances, links] = errors[r];
        const double power = result.design.precoders[r].squaredNorm();
        matters = matters || (variances.size() > 0 &&
                              std::any_of(links.begin(),
                                          links.end(),
                                          [&, most = variances.maxCoeff()](const bmm::Link& link) {
                                              return most * power > NEGLIGIBLE * link.noise;
                                          }));
    }
    for (size_t r = 0; matters && r < errors.size(); ++r)
    {
        means.push_back(bmm::Channel(estimate, Index(r), result.design.theta));
        drawn.resources.push_back(
            {estimate.resources[r].transmitters, errors[r].links, {}, {}, {}, {}});
    }
    for (int draw = 0; matters && draw < DRAWS; ++draw)
    {
        for (size_t r = 0; r < errors.size(); ++r)
        {
            const Eigen::VectorXd& variances = errors[r].variances;
            bmm::Matrix& channel = drawn.resources[r].direct = means[r];
            Eigen::Map<bmm::Vector>(channel.data(), variances.size()) +=
                variances.cwiseSqrt().asDiagonal() *
                RisGaussianMatrix(variances.size(),
                                  1,
                                  RisDeriveSeed(seed, draw * errors.size() + r));
        }
        const bmm::Evaluation one = bmm::Evaluate(drawn, {result.design.precoders, {}});
        result.rates += (one.rates - result.rates) / (draw + 1);
        result.objective += (one.objective - result.objective) / (draw + 1);
    }
}

// The matrices of rank r have r (R + T - r) of the R T dimensions.
double
RisGetKeptNoise(const bmm::Resource& resource, Index groupSize)
{
    const Index rows = resource.direct.rows();
    const Index columns = resource.direct.cols();
    const Index rank = std::min({groupSize, rows, columns});
    return double(rank * (rows + columns - rank)) / double(rows * columns);
}

std::vector<Index>
RisListRows(const bmm::Resource& resource, size_t link, size_t transmitter)
{
    const bmm::Range rows = bmm::RangesOf(resource.links, &bmm::Link::antennas)[link];
    const bmm::Range columns =
        bmm::RangesOf(resource.transmitters, &bmm::Transmitter::antennas)[transmitter];
    std::vector<Index> entries;
    for (Index i = 0; i < rows.size * columns.size; ++i)
    {
        entries.push_back(rows.first + i % rows.size +
                          resource.direct.rows() * (columns.first + i / rows.size));
    }
    return entries;
}

} // namespace ns3
