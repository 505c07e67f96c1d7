// SPDX-License-Identifier: GPL-2.0-only

#include "ris-sharing.h"

#include "../../bmm/objective/bmm-utility.h"
#include "../../bmm/surface/bmm-surface-model.h"
#include "../../bmm/system/bmm-evaluate.h"
#include "../../bmm/system/bmm-surface-order.h"
#include "../../channel/ris-stacked-hops.h"
#include "../../common/ris-random.h"

#include <algorithm>
#include <set>

namespace ns3
{

namespace
{

size_t
CountUsers(const RisUsers& users)
{
    size_t count = 0;
    for (const auto& ofResource : users)
    {
        count = std::max(count, *std::max_element(ofResource.begin(), ofResource.end()) + 1);
    }
    return count;
}

/// The user of each element. Strips of columns keep a patch compact, so its beam is wide.
std::vector<size_t>
AssignElements(const bmm::Problem& problem,
               const Eigen::MatrixXd& benefits,
               const std::vector<bmm::Index>& columns)
{
    std::vector<size_t> owners;
    for (size_t s = 0; s < problem.surfaces.size(); ++s)
    {
        const bool wanted = benefits.col(s).maxCoeff() >= RIS_LEAST_BENEFIT;
        std::vector<size_t> users;
        for (Eigen::Index user = 0; user < benefits.rows(); ++user)
        {
            if (!wanted || benefits(user, s) >= RIS_LEAST_BENEFIT)
            {
                users.push_back(user);
            }
        }
        const bmm::Index elements = problem.surfaces[s].elements;
        const std::vector<bmm::Index>& groups = problem.surfaces[s].groups;
        std::map<bmm::Index, size_t> ownerOfGroup; // that of its first element
        for (bmm::Index n = 0; n < elements; ++n)
        {
            const bmm::Index byColumn = n % columns[s] * (elements / columns[s]) + n / columns[s];
            const size_t owner = users[byColumn * users.size() / elements];
            owners.push_back(groups.empty() ? owner
                                            : ownerOfGroup.emplace(groups[n], owner).first->second);
        }
    }
    return owners;
}

/// Cuts the elements that `mask` has as 0 off from all paths.
void
Mask(bmm::Resource& resource, const Eigen::VectorXd& mask, const std::vector<bmm::Range>& surfaces)
{
    resource.toSurfaces = mask.asDiagonal() * resource.toSurfaces;
    for (bmm::SurfaceHop& hop : resource.between)
    {
        hop.gain = bmm::RowsOf(mask, surfaces[hop.to]).asDiagonal() * hop.gain;
    }
}

} // namespace

bmm::Resource
RisIsolateLink(const bmm::Resource& resource, size_t link)
{
    const bmm::Index transmitter = resource.links[link].transmitter;
    const bmm::Range rows = bmm::ReceiverRows(resource.links)[link];
    const bmm::Range columns =
        bmm::RangesOf(resource.transmitters, &bmm::Transmitter::antennas)[transmitter];
    bmm::Resource alone{{resource.transmitters[transmitter]},
                        {resource.links[link]},
                        bmm::BlockOf(resource.direct, rows, columns),
                        bmm::ColumnsOf(resource.toSurfaces, columns),
                        bmm::RowsOf(resource.fromSurfaces, rows),
                        resource.between};
    if (resource.rxSides.size() > 0)
    {
        alone.txSides = bmm::RowsOf(resource.txSides, columns);
        alone.rxSides = bmm::RowsOf(resource.rxSides, rows);
    }
    alone.frequency = resource.frequency;
    alone.bandwidth = resource.bandwidth;
    alone.turn = resource.turn;
    alone.ambient = resource.ambient;
    alone.reserved = resource.reserved;
    alone.links[0].transmitter = 0;
    alone.links[0].weight = 1;
    alone.links[0].sharesAntennas = false;
    alone.transmitters[0].fixedPower = false;
    return alone;
}

Eigen::MatrixXd
RisMeasureBenefits(const bmm::Problem& problem, const RisUsers& users)
{
    const std::vector<bmm::Range> surfaces = bmm::ElementRanges(problem.surfaces);
    Eigen::MatrixXd benefits = Eigen::MatrixXd::Zero(CountUsers(users), surfaces.size());
    for (size_t r = 0; r < users.size(); ++r)
    {
        for (size_t k = 0; k < users[r].size(); ++k)
        {
            const bmm::Resource link = RisIsolateLink(problem.resources[r], k);
            const Eigen::VectorXd byElement = RisBoundAmplitudes(link);
            const double total = link.direct.norm() + byElement.sum();
            auto own = benefits.row(users[r][k]);
            for (size_t s = 0; s < surfaces.size() && total > 0; ++s)
            {
                own[s] = std::max(own[s], bmm::RowsOf(byElement, surfaces[s]).sum() / total);
            }
            // A path over several surfaces may be the link's best, and needs all of them.
            for (const bmm::SurfaceHop& hop : link.between)
            {
                own[hop.from] = own[hop.to] = 1;
            }
        }
    }
    return benefits;
}

bmm::Vector
RisDesignPatches(const bmm::Problem& problem,
                 RisUsers users,
                 const std::vector<bmm::Index>& columns,
                 bmm::Options options,
                 const RisSolver& solve)
{
    std::map<size_t, size_t> numbers; // without gaps
    for (auto& ofResource : users)
    {
        for (size_t& user : ofResource)
        {
            user = numbers.emplace(user, numbers.size()).first->second;
        }
    }
    const std::vector<size_t> owners =
        AssignElements(problem, RisMeasureBenefits(problem, users), columns);
    const std::vector<bmm::Range> surfaces = bmm::ElementRanges(problem.surfaces);
    if (options.warmStart)
    {
        options.warmStart = bmm::Design{{}, options.warmStart->theta};
    }
    bmm::Vector theta(owners.size());
    for (const size_t user : std::set(owners.begin(), owners.end()))
    {
        const Eigen::VectorXd mask =
            Eigen::VectorXd::NullaryExpr(theta.size(),
                                         [&](Eigen::Index n) { return double(owners[n] == user); });
        bmm::Problem own = bmm::WithoutResources(problem);
        for (size_t r = 0; r < users.size(); ++r)
        {
            for (size_t k = 0; k < users[r].size(); ++k)
            {
                if (users[r][k] == user)
                {
                    Mask(own.resources.emplace_back(RisIsolateLink(problem.resources[r], k)),
                         mask,
                         surfaces);
                }
            }
        }
        theta = (mask.array() > 0).select(solve(own, options).design.theta, theta);
    }
    return theta;
}

bmm::Result
RisDesignTurns(const bmm::Problem& problem,
               const std::vector<size_t>& turnOfResource,
               const bmm::Options& options,
               const RisSolver& solve,
               std::vector<bmm::Vector>& patterns)
{
    const size_t turns = *std::max_element(turnOfResource.begin(), turnOfResource.end()) + 1;
    const bool warm = options.warmStart && patterns.size() == turns;
    patterns.resize(turns);
    bmm::Result all;
    all.design.precoders.resize(problem.resources.size());
    std::vector<bmm::Range> links;
    for (const bmm::Resource& resource : problem.resources)
    {
        links.push_back({all.rates.size(), bmm::Index(resource.links.size())});
        all.rates.resize(all.rates.size() + links.back().size);
    }
    Eigen::VectorXd utilities(turns);
    for (size_t turn = 0; turn < turns; ++turn)
    {
        std::vector<size_t> resources;
        bmm::Problem own = bmm::WithoutResources(problem);
        bmm::Options ownOptions = options;
        ownOptions.seed = RisDeriveSeed(options.seed, turn + 1);
        ownOptions.holdPhases = options.holdPhases && warm;
        ownOptions.warmStart = warm ? std::optional(bmm::Design{{}, patterns[turn]}) : std::nullopt;
        for (size_t r = 0; r < turnOfResource.size(); ++r)
        {
            if (turnOfResource[r] != turn)
            {
                continue;
            }
            resources.push_back(r);
            own.resources.push_back(problem.resources[r]);
            if (warm && !options.warmStart->precoders.empty())
            {
                ownOptions.warmStart->precoders.push_back(options.warmStart->precoders[r]);
            }
        }
        const bmm::Result result = solve(own, ownOptions);
        bmm::Index first = 0;
        for (size_t i = 0; i < resources.size(); ++i)
        {
            const bmm::Range range = links[resources[i]];
            all.design.precoders[resources[i]] = result.design.precoders[i];
            bmm::RowsOf(all.rates, range) = result.rates.segment(first, range.size);
            first += range.size;
        }
        patterns[turn] = result.design.theta;
        utilities[turn] = bmm::Evaluate(own, result.design).utility;
        all.iterations += result.iterations;
        all.seconds += result.seconds;
        all.stop = all.stop == bmm::StopReason::ITERATION_LIMIT ? all.stop : result.stop;
    }
    const bmm::Utility& utility = bmm::GetUtility(problem.objective);
    all.objective = utility.Combine(utilities, Eigen::VectorXd::Ones(turns));
    if (utility.GetBaseObjective())
    {
        // Turns are for stock devices, whose fixed power leaves no objective with a target.
        all.objective /= utility.GetCost(problem, bmm::CountElements(problem.surfaces))
                             .Of(bmm::CountWatts(all.design));
    }
    return all;
}

bmm::Vector
RisMergePatterns(const bmm::Surface& surface, const std::vector<bmm::Vector>& patterns)
{
    if (patterns.size() == 1)
    {
        return patterns.front();
    }
    bmm::Vector sum = bmm::Vector::Zero(surface.elements);
    for (const bmm::Vector& pattern : patterns)
    {
        sum += pattern;
    }
    // Where discrete phases cancel, any of them is as good as the others.
    constexpr double CANCELLED_POWER = 1e-18;
    return bmm::NearestOrOff(surface,
                             (sum.array().abs2() > CANCELLED_POWER)
                                 .select(sum.array().sign(), patterns.front().array()));
}

} // namespace ns3
