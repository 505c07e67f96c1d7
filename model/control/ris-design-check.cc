// SPDX-License-Identifier: GPL-2.0-only

#include "ris-design-check.h"

#include "../bmm/surface/bmm-surface-model.h"
#include "../bmm/system/bmm-feasibility.h"
#include "../bmm/system/bmm-groups.h"
#include "../bmm/system/bmm-surface-order.h"

#include "ns3/ris-error.h"

namespace ns3
{

namespace
{

/// The tolerance on reflection coefficients, which allows for a design saved in single precision.
constexpr double ROUNDING = 1e-5;
/// A coefficient that moves further than this was not merely saved with few digits.
constexpr double NOTICEABLE_CHANGE = 0.01;

} // namespace

size_t
RisCountLinks(const bmm::Problem& problem)
{
    size_t count = 0;
    for (const bmm::Resource& resource : problem.resources)
    {
        count += resource.links.size();
    }
    return count;
}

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
                design.theta.size() == bmm::CountCoefficients(problem.surfaces);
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
        RisChecked([&] {
            bmm::CheckPrecoder("the optimizer's design",
                               resources[r],
                               problem.power,
                               design.precoders[r]);
        });
    }
}

bool
RisProjectPhases(const bmm::Problem& problem, bmm::Vector& theta)
{
    bool changed = false;
    bmm::Index n = 0;
    for (const auto& surface : problem.surfaces)
    {
        const bmm::Groups groups({surface});
        const bmm::Vector own = theta.segment(n, bmm::CountCoefficients(surface));
        const bmm::Vector taken = groups.Expand(bmm::NearestOrOff(surface, groups.Average(own)));
        for (bmm::Index i = 0; i < taken.size(); ++i, ++n)
        {
            if (std::abs(taken[i] - theta[n]) > NOTICEABLE_CHANGE)
            {
                RisWarn("the optimizer's theta has coefficients that the elements cannot take, so "
                        "the nearest that they can are simulated");
            }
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
