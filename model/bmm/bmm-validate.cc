// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-problem.h"
#include "objective/bmm-utility.h"
#include "surface/bmm-surface-model.h"
#include "system/bmm-power-constraints.h"
#include "system/bmm-surface-order.h"

#include <set>

namespace ns3::bmm
{
namespace
{

/// A value may exceed its limit by this share, as one that was stored in single precision does.
constexpr double SINGLE_PRECISION = 1e-6;

/// Names a part of the problem in messages. It builds no text unless a check fails.
struct Part
{
    const char* kind;
    size_t index;
    const Part* within;

    std::string Name() const
    {
        return kind + (" " + std::to_string(index + 1)) + (within ? " of " + within->Name() : "");
    }

    void Require(bool holds, const char* fault) const
    {
        if (!holds)
        {
            throw Error(Name() + " " + fault);
        }
    }
};

bool
IsPositive(double value)
{
    return value > 0 && std::isfinite(value);
}

void
CheckMatrix(const Matrix& matrix, Index rows, Index cols, const char* name, const Part* of)
{
    const auto subject = [&] { return name + (of ? " of " + of->Name() : ""); };
    if ((matrix.rows() != rows || matrix.cols() != cols) && (matrix.size() > 0 || rows * cols > 0))
    {
        throw Error(subject() + " is " + std::to_string(matrix.rows()) + " x " +
                    std::to_string(matrix.cols()) + ", not " + std::to_string(rows) + " x " +
                    std::to_string(cols));
    }
    if (!std::isfinite(SumOfSquares(matrix.data(), matrix.size())))
    {
        throw Error(subject() + (matrix.allFinite() ? " holds a number that is too large"
                                                    : " holds a number that is not finite"));
    }
}

void
CheckSurface(const Surface& surface, const Part& part)
{
    const PhaseSet& set = surface.phases;
    part.Require(surface.elements > 0, "has no elements");
    part.Require(set.minAmplitude >= 0 && set.minAmplitude <= 1,
                 "has a least amplitude outside [0, 1]");
    part.Require(set.exponent >= 0 && std::isfinite(set.exponent + set.offset),
                 "has an amplitude curve with a negative exponent or a number that is not finite");
    for (const Complex value : set.values)
    {
        part.Require(
            std::norm(value) <= 1 + SINGLE_PRECISION,
            "allows a reflection coefficient that is not finite or has an amplitude above 1");
    }
    const std::set<Index> groups(surface.groups.begin(), surface.groups.end());
    part.Require(groups.empty() ||
                     (Index(surface.groups.size()) == surface.elements && *groups.begin() == 0 &&
                      *groups.rbegin() + 1 == Index(groups.size())),
                 "needs a group for each element, numbered from 0 without gaps");
    try
    {
        if (!MakeSurfaceModel(surface)->IsPassiveDiagonal() && !groups.empty())
        {
            throw Error("has the model " + surface.model +
                        ", whose elements cannot share their coefficients in groups");
        }
    }
    catch (const Error& error)
    {
        throw Error(part.Name() + " " + error.what());
    }
}

void
CheckTransmitter(const Transmitter& transmitter, const Part& part)
{
    part.Require(transmitter.antennas > 0, "has no antennas");
    part.Require(IsPositive(transmitter.power), "has a power that is not positive and finite");
    for (size_t j = 0; j < transmitter.constraints.size(); ++j)
    {
        const Part constraint{"power constraint", j, &part};
        const auto& [form, limit] = transmitter.constraints[j];
        constraint.Require(IsPositive(limit), "has a limit that is not positive and finite");
        CheckMatrix(form, transmitter.antennas, transmitter.antennas, "the form", &constraint);
        try
        {
            PowerConstraints::Factor(form);
        }
        catch (const Error& error)
        {
            throw Error("the form of " + constraint.Name() + " " + error.what());
        }
    }
}

void
CheckLink(const Link& link, size_t transmitters, const Part& part)
{
    part.Require(static_cast<size_t>(link.transmitter) < transmitters,
                 "has a transmitter that does not exist");
    part.Require(link.antennas > 0, "has no receive antennas");
    part.Require(link.streams > 0, "has no streams");
    part.Require(IsPositive(link.noise), "has a noise power that is not positive and finite");
    part.Require(link.weight >= 0 && std::isfinite(link.weight),
                 "has a weight that is negative or not finite");
}

/// Checks a link that is received by the antennas of the one before it.
void
CheckSharing(const Resource& resource, size_t index, const Part& part)
{
    const std::vector<Link>& links = resource.links;
    part.Require(index > 0, "shares antennas, but no link comes before it");
    part.Require(links[index].antennas == links[index - 1].antennas &&
                     links[index].noise == links[index - 1].noise,
                 "shares antennas, but differs from the link before it in their number or noise");
    for (size_t k = 0; resource.cancellation && k < links.size(); ++k)
    {
        for (const size_t own : {index - 1, index})
        {
            part.Require(
                k == own || links[k].transmitter != links[own].transmitter,
                "is decoded with cancellation, for which each link to its antennas needs a "
                "transmitter of its own");
        }
    }
}

void
CheckSides(const Eigen::MatrixXi& sides, Index antennas, size_t surfaces, const std::string& name)
{
    if (sides.size() > 0 && (sides.rows() != antennas || sides.cols() != Index(surfaces)))
    {
        throw Error(name + " needs a row for each antenna and a column for each surface");
    }
    if (sides.size() > 0 && (sides.minCoeff() < 1 || sides.maxCoeff() > 2))
    {
        throw Error(name + " has a side that is neither 1 nor 2");
    }
}

/// Checks what only some kinds of surface need of a resource.
void
CheckSurroundings(const Resource& resource, const std::vector<Surface>& surfaces)
{
    if (!(resource.frequency >= 0 && std::isfinite(resource.frequency) &&
          IsPositive(resource.bandwidth)))
    {
        throw Error(
            "a resource has a negative frequency, or a bandwidth that is not positive and finite");
    }
    for (const Eigen::VectorXd* watts : {&resource.ambient, &resource.reserved})
    {
        if (watts->size() > 0 && (watts->size() != CountElements(surfaces) ||
                                  !(watts->minCoeff() >= 0) || !std::isfinite(watts->sum())))
        {
            throw Error("a resource's ambient or reserved power needs a finite number from 0 for "
                        "each element");
        }
    }
    CheckSides(resource.txSides, resource.direct.cols(), surfaces.size(), "txSides");
    CheckSides(resource.rxSides, resource.direct.rows(), surfaces.size(), "rxSides");
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        const Part part{"surface", s, nullptr};
        const auto model = MakeSurfaceModel(surfaces[s]);
        part.Require(!model->HasTwoSides() || resource.rxSides.size() > 0,
                     "has two sides, but rxSides is missing");
        for (const auto& [from, to, gain] : resource.between)
        {
            part.Require(
                model->CanHaveHopsToOthers() || (size_t(from) != s && size_t(to) != s),
                "is active or has two sides, and so cannot have a hop to or from another surface");
        }
    }
}

void
CheckResource(const Resource& resource, const std::vector<Surface>& surfaces, const Part* part)
{
    if (resource.links.empty())
    {
        throw Error((part ? part->Name() : "the problem") + " has no links");
    }
    Index columns = 0;
    for (size_t t = 0; t < resource.transmitters.size(); ++t)
    {
        CheckTransmitter(resource.transmitters[t], {"transmitter", t, part});
        columns += resource.transmitters[t].antennas;
    }
    Index rows = 0;
    for (size_t k = 0; k < resource.links.size(); ++k)
    {
        CheckLink(resource.links[k], resource.transmitters.size(), {"link", k, part});
        if (resource.links[k].sharesAntennas)
        {
            CheckSharing(resource, k, {"link", k, part});
            continue;
        }
        rows += resource.links[k].antennas;
    }
    const Index elements = CountElements(surfaces);
    CheckMatrix(resource.direct, rows, columns, "the direct channel", part);
    CheckMatrix(resource.toSurfaces, elements, columns, "the channel to the surfaces", part);
    CheckMatrix(resource.fromSurfaces, rows, elements, "the channel from the surfaces", part);
    for (size_t h = 0; h < resource.between.size(); ++h)
    {
        const auto& [from, to, gain] = resource.between[h];
        const Part hop{"surface-to-surface hop", h, part};
        hop.Require(static_cast<size_t>(from) < surfaces.size() &&
                        static_cast<size_t>(to) < surfaces.size(),
                    "has a surface that does not exist");
        CheckMatrix(gain, surfaces[to].elements, surfaces[from].elements, "the gain", &hop);
    }
    ForwardOrder(resource.between, surfaces.size());
    CheckSurroundings(resource, surfaces);
}

} // namespace

void
Validate(const Problem& problem)
{
    GetUtility(problem.objective).GetCost(problem, CountElements(problem.surfaces));
    if (problem.power != PowerSet::TOTAL && problem.power != PowerSet::PER_ANTENNA)
    {
        throw Error("the limit on the power is of an unknown kind");
    }
    if (problem.resources.empty())
    {
        throw Error("the problem has no links");
    }
    for (size_t s = 0; s < problem.surfaces.size(); ++s)
    {
        CheckSurface(problem.surfaces[s], {"surface", s, nullptr});
    }
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        const Part part{"resource", r, nullptr};
        CheckResource(problem.resources[r],
                      problem.surfaces,
                      problem.resources.size() > 1 ? &part : nullptr);
    }
}

} // namespace ns3::bmm
