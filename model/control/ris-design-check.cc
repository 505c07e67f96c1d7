// SPDX-License-Identifier: GPL-2.0-only

#include "ris-design-check.h"

#include "../bmm/surface/bmm-surface-model.h"
#include "../bmm/system/bmm-surface-order.h"

#include "ns3/ris-error.h"

namespace ns3
{

namespace
{

/// The tolerance on power ratios and reflection coefficients. It allows for the rounding error of a
/// design that was saved in single precision.
constexpr double ROUNDING = 1e-5;
/// The share of a link's power that may come from the antennas of other transmitters.
constexpr double LEAK = 1e-9;

void
CheckLoad(double load, const std::string& limit)
{
    if (!(load <= 1 + ROUNDING))
    {
        RisFail("the optimizer's design takes " + std::to_string(load) + " times " + limit);
    }
}

void
CheckPower(const bmm::Transmitter& transmitter, bmm::PowerSet set, const bmm::Matrix& precoder)
{
    CheckLoad(precoder.squaredNorm() / transmitter.power, "a transmitter's power");
    if (set == bmm::PowerSet::PER_ANTENNA)
    {
        CheckLoad(precoder.rowwise().squaredNorm().maxCoeff() * precoder.rows() / transmitter.power,
                  "an antenna's share of the power");
    }
    for (const auto& [form, limit] : transmitter.constraints)
    {
        const double used =
            precoder.conjugate().cwiseProduct(form.lazyProduct(precoder)).sum().real();
        CheckLoad(used > 0 ? used / limit : 0, "the limit of a power constraint on its antennas");
    }
}

void
CheckPrecoder(const bmm::Resource& resource, bmm::PowerSet set, const bmm::Matrix& precoder)
{
    const auto antennas = bmm::RangesOf(resource.transmitters, &bmm::Transmitter::antennas);
    const auto streams = bmm::RangesOf(resource.links, &bmm::Link::streams);
    for (size_t k = 0; k < streams.size(); ++k)
    {
        const auto own =
            bmm::BlockOf(precoder, antennas[resource.links[k].transmitter], streams[k]);
        if (bmm::ColumnsOf(precoder, streams[k]).squaredNorm() > own.squaredNorm() * (1 + LEAK))
        {
            RisFail("the optimizer's design sends a link's streams from the antennas of "
                    "another transmitter");
        }
    }
    for (size_t t = 0; t < antennas.size(); ++t)
    {
        CheckPower(resource.transmitters[t], set, bmm::RowsOf(precoder, antennas[t]));
    }
}

} // namespace

std::vector<bmm::Index>
RisListSizes(const bmm::Problem& problem)
{
    std::vector<bmm::Index> sizes;
    for (const auto& surface : problem.surfaces)
    {
        sizes.push_back(surface.elements);
    }
    for (const auto& resource : problem.resources)
    {
        for (const auto& transmitter : resource.transmitters)
        {
            sizes.push_back(transmitter.antennas);
        }
        for (const auto& link : resource.links)
        {
            sizes.insert(sizes.end(), {link.transmitter, link.antennas, link.streams});
        }
    }
    return sizes;
}

void
RisCheckEstimate(const bmm::Problem& problem,
                 const std::vector<bmm::Index>& sizes,
                 double pilotSymbols)
{
    if (RisListSizes(problem) != sizes)
    {
        RisFail("the estimator has changed the numbers of links, antennas or elements");
    }
    if (!(pilotSymbols >= 0) || std::isinf(pilotSymbols))
    {
        RisFail("the estimator's pilots take a time that is negative or not finite");
    }
    try
    {
        bmm::Validate(problem);
    }
    catch (const bmm::Error& error)
    {
        RisFail(std::string("in the estimator's problem, ") + error.what());
    }
}

void
RisCheckDesign(const bmm::Problem& problem, const bmm::Design& design)
{
    const auto& resources = problem.resources;
    bool fits = design.precoders.size() == resources.size() &&
                design.theta.size() == bmm::CountElements(problem.surfaces);
    for (size_t r = 0; fits && r < resources.size(); ++r)
    {
        fits = design.precoders[r].rows() == resources[r].direct.cols() &&
               design.precoders[r].cols() == bmm::CountStreams(resources[r]);
    }
    if (!fits)
    {
        RisFail("the optimizer's design does not have the sizes of its problem");
    }
    if (!design.theta.allFinite())
    {
        RisFail("the optimizer's design has a phase that is not finite");
    }
    for (size_t r = 0; r < resources.size(); ++r)
    {
        CheckPrecoder(resources[r], problem.power, design.precoders[r]);
    }
}

bool
RisProjectPhases(const bmm::Problem& problem, bmm::Vector& theta)
{
    bool changed = false;
    bmm::Index n = 0;
    for (const auto& surface : problem.surfaces)
    {
        const bmm::Vector taken = bmm::NearestOrOff(surface, theta.segment(n, surface.elements));
        for (bmm::Index i = 0; i < taken.size(); ++i, ++n)
        {
            if (std::abs(taken[i] - theta[n]) > ROUNDING)
            {
                theta[n] = taken[i];
                changed = true;
            }
        }
    }
    return changed;
}

} // namespace ns3
