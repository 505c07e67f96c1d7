// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-evaluate.h"

#include "../numeric/bmm-kernels.h"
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

} // namespace

Matrix
Channel(const Problem& problem, Index resource, const Vector& theta)
{
    const Resource& hops = problem.resources.at(resource);
    if (theta.size() != CountElements(problem.surfaces))
    {
        throw Error("there are " + std::to_string(theta.size()) + " reflection coefficients for " +
                    std::to_string(CountElements(problem.surfaces)) + " elements");
    }
    Matrix channel = hops.direct;
    if (theta.size() > 0 && hops.between.empty())
    {
        // Some elements at a time, so that a large surface needs no copy of its hop.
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
    else if (theta.size() > 0)
    {
        const auto between = OrderHops(hops.between, ElementRanges(problem.surfaces));
        Multiply(channel, hops.fromSurfaces, Reflect(between, theta, hops.toSurfaces), Store::ADD);
    }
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
    return {ToEigen(rates), values.empty() ? 0 : Users(counted).Combine(utility, ToEigen(values))};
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
