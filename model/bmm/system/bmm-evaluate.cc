// SPDX-License-Identifier: GPL-2.0-only

#include "../numeric/bmm-kernels.h"
#include "../objective/bmm-utility.h"
#include "bmm-surface-order.h"

#include "ns3/bmm-problem.h"

#include <limits>

namespace ns3::bmm
{
namespace
{

/// The rate in nats and the SINR of a link that hears `heard`, in units of its noise amplitude.
std::pair<double, double>
RateAndSinr(Matrix heard, Range own)
{
    const Matrix signal = heard.middleCols(own.first, own.size);
    heard.middleCols(own.first, own.size).setZero();
    if (heard.rows() == 1)
    {
        const double sinr = signal.squaredNorm() / (1 + heard.squaredNorm());
        return {std::log1p(sinr), sinr};
    }
    Matrix covariance = Matrix::Identity(heard.rows(), heard.rows());
    Matrix factor(heard.rows(), heard.rows());
    Matrix white(heard.rows(), own.size);
    MultiplyAdjoint(covariance, heard, heard, Store::ADD);
    InverseFactor(factor, covariance, 1);
    AdjointMultiply(white, factor, signal);
    Matrix gain = Matrix::Identity(own.size, own.size);
    AdjointMultiply(gain, white, white, Store::ADD);
    factor.resize(own.size, own.size);
    return {InverseFactor(factor, gain, 1), white.squaredNorm()};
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
    if (theta.size() == 0)
    {
        return channel;
    }
    const auto ranges = ElementRanges(problem.surfaces);
    Matrix leaving(theta.size(), channel.cols());
    BestKernels().scaleRows(leaving, theta.data(), false, hops.toSurfaces);
    for (const SurfaceHop* hop : ForwardOrder(hops.between, ranges.size()))
    {
        const Range from = ranges[hop->from];
        const Range to = ranges[hop->to];
        Matrix arriving(to.size, channel.cols());
        Multiply(arriving, hop->gain, leaving.middleRows(from.first, from.size));
        BestKernels().scaleRows(arriving, theta.data() + to.first, false, arriving);
        leaving.middleRows(to.first, to.size) += arriving;
    }
    Multiply(channel, hops.fromSurfaces, leaving, Store::ADD);
    return channel;
}

Evaluation
Evaluate(const Problem& problem, const Design& design)
{
    if (design.precoders.size() != problem.resources.size())
    {
        throw Error("the design does not have one precoder for each resource");
    }
    const bool minimum = IsMinimum(problem.objective);
    double objective = minimum ? std::numeric_limits<double>::infinity() : 0;
    std::vector<double> rates;
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        const auto& links = problem.resources[r].links;
        const Matrix channel = Channel(problem, static_cast<Index>(r), design.theta);
        const Index streams = CountStreams(problem.resources[r]);
        const Matrix& precoder = design.precoders[r];
        if (precoder.rows() != channel.cols() || precoder.cols() != streams)
        {
            throw Error("a precoder is not " + std::to_string(channel.cols()) + " x " +
                        std::to_string(streams) + ", transmit antennas x streams");
        }
        Matrix received(channel.rows(), streams);
        Multiply(received, channel, precoder);
        Index row = 0;
        Index column = 0;
        for (const auto& link : links)
        {
            const auto [nats, sinr] =
                RateAndSinr(received.middleRows(row, link.antennas) * (1 / std::sqrt(link.noise)),
                            {column, link.streams});
            rates.push_back(nats / M_LN2);
            const double value = UsesSinr(problem.objective) ? sinr : rates.back();
            objective = minimum ? std::min(objective, value) : objective + link.weight * value;
            row += link.antennas;
            column += link.streams;
        }
    }
    return {Eigen::Map<Eigen::VectorXd>(rates.data(), static_cast<Index>(rates.size())), objective};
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
