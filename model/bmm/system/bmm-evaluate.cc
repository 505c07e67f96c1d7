// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-evaluate.h"

#include "../numeric/bmm-kernels.h"
#include "../surface/bmm-surface-model.h"
#include "bmm-active-surfaces.h"
#include "bmm-cascade.h"
#include "bmm-surface-order.h"
#include "bmm-users.h"

namespace ns3::bmm
{
namespace
{

struct LinkValues
{
    double rate; ///< log det(I + X^H Y^-1 X), in nats
    double sinr; ///< tr(X^H Y^-1 X)
};

/// It overwrites the covariance.
LinkValues
Measure(Reception& reception)
{
    if (!reception.covariance.allFinite())
    {
        return {NAN, NAN}; // Interference that has overflowed would otherwise give a rate of 0.
    }
    const Index streams = reception.signal.cols();
    Matrix factor(reception.covariance.rows(), reception.covariance.cols());
    Matrix white(reception.signal.rows(), streams);
    InverseFactor(factor, reception.covariance, 1);
    AdjointMultiply(white, factor, reception.signal);
    const double sinr = white.squaredNorm();
    if (std::min(white.rows(), streams) == 1)
    {
        return {std::log1p(sinr), sinr}; // exact at a very low SINR too
    }
    Matrix gain = Matrix::Identity(streams, streams);
    AdjointMultiply(gain, white, white, Store::ADD);
    factor.resize(streams, streams);
    return {InverseFactor(factor, gain, 1), sinr};
}

/// Adds Hr diag(theta) G, some elements at a time, so that a large surface needs no copy of its
/// hop.
void
AddDiagonalReflection(const Resource& hops, const Vector& theta, Matrix& channel)
{
    constexpr Index CHUNK = 256;
    Matrix leaving(std::min(CHUNK, theta.size()), channel.cols());
    for (Index first = 0; first < theta.size(); first += CHUNK)
    {
        const Range elements{first, std::min(CHUNK, theta.size() - first)};
        const auto part = leaving.topRows(elements.size);
        BestKernels().scaleRows(leaving.topRows(elements.size),
                                &theta[first],
                                false,
                                RowsOf(hops.toSurfaces, elements));
        Multiply(channel, ColumnsOf(hops.fromSurfaces, elements), part, Store::ADD);
    }
}

/// Adds the paths over surfaces of any kind.
void
AddScattering(const Resource& hops,
              const std::vector<Hop>& between,
              const std::vector<Scatterer>& surfaces,
              Matrix& channel)
{
    const auto hasTwoSides = [](const Scatterer& surface) {
        return surface.response.HasTwoSides();
    };
    const Matrix reflected = Reflect(between, surfaces, {hops.frequency, false}, hops.toSurfaces);
    if (std::none_of(surfaces.begin(), surfaces.end(), hasTwoSides))
    {
        return Multiply(channel, hops.fromSurfaces, reflected, Store::ADD);
    }
    if (hops.rxSides.rows() != channel.rows() || hops.rxSides.cols() != Index(surfaces.size()))
    {
        throw Error("a STAR surface needs rxSides, with a row for each receive antenna and a "
                    "column for each surface");
    }
    const Matrix passed = Reflect(between, surfaces, {hops.frequency, true}, hops.toSurfaces);
    for (Index s = 0; s < Index(surfaces.size()); ++s)
    {
        const Range elements = surfaces[s].elements;
        for (Index t = 0; t < channel.cols(); ++t)
        {
            const int side = hops.txSides.size() > 0 ? hops.txSides(t, s) : 1;
            for (Index r = 0; r < channel.rows(); ++r)
            {
                const Matrix& leaving = hops.rxSides(r, s) == side ? reflected : passed;
                Multiply(channel.block(r, t, 1, 1),
                         BlockOf(hops.fromSurfaces, {r, 1}, elements),
                         BlockOf(leaving, elements, {t, 1}),
                         Store::ADD);
            }
        }
    }
}

} // namespace

Matrix
Channel(const Problem& problem, Index resource, const Vector& theta)
{
    const Resource& hops = problem.resources.at(resource);
    std::vector<std::unique_ptr<SurfaceModel>> models;
    Index coefficients = 0;
    bool diagonal = hops.between.empty();
    for (const Surface& surface : problem.surfaces)
    {
        const SurfaceModel& model = *models.emplace_back(MakeSurfaceModel(surface));
        coefficients += surface.elements * model.CountCoefficientsPerElement();
        diagonal = diagonal && model.IsPassiveDiagonal();
    }
    if (theta.size() != coefficients)
    {
        const Index elements = CountElements(problem.surfaces);
        throw Error(
            "there are " + std::to_string(theta.size()) + " reflection coefficients for " +
            std::to_string(elements) + " elements" +
            (coefficients != elements ? ", which have " + std::to_string(coefficients) : ""));
    }
    Matrix channel = hops.direct;
    if (diagonal)
    {
        AddDiagonalReflection(hops, theta, channel);
        return channel;
    }
    const std::vector<Range> elements = ElementRanges(problem.surfaces);
    const std::vector<Range> ranges = CoefficientRanges(problem.surfaces);
    std::vector<Scatterer> surfaces;
    for (size_t s = 0; s < models.size(); ++s)
    {
        surfaces.push_back({elements[s], *models[s], RowsOf(theta, ranges[s])});
    }
    AddScattering(hops, OrderHops(hops.between, elements), surfaces, channel);
    return channel;
}

std::vector<Reception>
Receive(const Problem& problem, Index resource, const Design& design)
{
    const Matrix channel = Channel(problem, resource, design.theta);
    const Index streams = CountStreams(problem.resources[resource]);
    const Matrix& precoder = design.precoders[resource];
    if (precoder.rows() != channel.cols() || precoder.cols() != streams)
    {
        throw Error("a precoder is not " + std::to_string(channel.cols()) + " x " +
                    std::to_string(streams) + ", transmit antennas x streams");
    }
    Matrix received(channel.rows(), streams);
    Multiply(received, channel, precoder);
    const std::vector<Link>& links = problem.resources[resource].links;
    std::vector<Reception> receptions;
    receptions.reserve(links.size());
    const std::vector<ActiveElements> active = ListActiveElements(problem.surfaces);
    Matrix heard;
    Index row = 0;
    Index column = 0;
    for (const Link& link : links)
    {
        if (!link.sharesAntennas)
        {
            heard = received.middleRows(row, link.antennas) * (1 / std::sqrt(link.noise));
            row += link.antennas;
        }
        auto own = heard.middleCols(column, link.streams);
        Reception& reception = receptions.emplace_back();
        reception.signal = own;
        own.setZero();
        reception.covariance.setIdentity(link.antennas, link.antennas);
        MultiplyAdjoint(reception.covariance, heard, heard, Store::ADD);
        if (!active.empty())
        {
            const Range rows{row - link.antennas, link.antennas};
            reception.covariance +=
                AmplifiedNoise(active, problem.resources[resource], design.theta, rows) /
                link.noise;
        }
        if (!problem.resources[resource].cancellation)
        {
            own = reception.signal;
        }
        column += link.streams;
    }
    return receptions;
}

Evaluation
Evaluate(const Problem& problem, const Design& design)
{
    if (design.precoders.size() != problem.resources.size())
    {
        throw Error("the design does not have one precoder for each resource");
    }
    const Utility& utility = GetUtility(problem.objective);
    std::vector<double> rates;
    std::vector<double> values;
    const std::vector<Users::Member> members = Users::ListMembers(problem);
    std::vector<Users::Member> counted;
    rates.reserve(members.size());
    values.reserve(members.size());
    counted.reserve(members.size());
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        for (Reception& reception : Receive(problem, static_cast<Index>(r), design))
        {
            const auto [nats, sinr] = Measure(reception);
            const Users::Member& member = members[rates.size()];
            rates.push_back(nats / M_LN2);
            if (member.weight > 0)
            {
                values.push_back(utility.UsesSinr() ? sinr : rates.back());
                counted.push_back(member);
            }
        }
    }
    const double combined = values.empty() ? 0 : Users(counted).Combine(utility, ToEigen(values));
    if (!utility.GetBaseObjective())
    {
        return {ToEigen(rates), combined, combined};
    }
    const PowerCost cost =
        utility.GetCost(problem, CountElementsInUse(problem.surfaces, design.theta));
    const double watts = cost.Of(CountWatts(design));
    return {ToEigen(rates), cost.target ? watts : combined / watts, combined};
}

double
CountWatts(const Design& design)
{
    double watts = 0;
    for (const Matrix& precoder : design.precoders)
    {
        watts += precoder.squaredNorm();
    }
    return watts;
}

Index
CountElementsInUse(const std::vector<Surface>& surfaces, const Vector& theta)
{
    const std::vector<Range> ranges = CoefficientRanges(surfaces);
    Index elements = 0;
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        elements += RowsOf(theta, ranges[s]).isZero(0) ? 0 : surfaces[s].elements;
    }
    return elements;
}

Eigen::VectorXd
Rates(const Problem& problem, const Design& design)
{
    return Evaluate(problem, design).rates;
}

double
ObjectiveValue(const Problem& problem, const Design& design)
{
    return Evaluate(problem, design).objective;
}

} // namespace ns3::bmm
