// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SHARING_H
#define RIS_SHARING_H

// Designs in which the users of a surface take turns, or each get a patch of it.

#include "ns3/bmm-solve.h"

namespace ns3
{

using RisSolver = std::function<bmm::Result(const bmm::Problem&, const bmm::Options&)>;

/// For each link of each resource, the number of its user, from 0.
using RisUsers = std::vector<std::vector<size_t>>;

/// A surface whose share of a link's amplitude is below this changes its power by less than 0.3 dB,
/// and is left to the users that need it.
constexpr double RIS_LEAST_BENEFIT = 0.03;

/// The resource with one of its links, at the weight 1, and that link's transmitter.
bmm::Resource RisIsolateLink(const bmm::Resource& resource, size_t link);

/// How much each surface can do for each user, as users x surfaces: its share of the amplitude that
/// all paths have together when they are aligned, on the link of the user where it is largest.
Eigen::MatrixXd RisMeasureBenefits(const bmm::Problem& problem, const RisUsers& users);

/**
 * Splits each surface into strips of columns, one for each user that benefits from it, and designs
 * each user's strips for its links alone. Returns the coefficients of all elements.
 * @param problem the links of all users
 * @param users their numbers
 * @param columns the number of columns of each surface
 * @param options of the solver; a warm start needs only its phases
 * @param solve the solver
 */
bmm::Vector RisDesignPatches(const bmm::Problem& problem,
                             RisUsers users,
                             const std::vector<bmm::Index>& columns,
                             bmm::Options options,
                             const RisSolver& solve);

/**
 * Designs each turn by itself, and returns the precoders and the rates of all resources. Its
 * `theta` is left empty.
 * @param problem the resources of all turns
 * @param turnOfResource numbered from 0
 * @param options of the solver; a warm start needs only its precoders
 * @param solve the solver
 * @param patterns the earlier coefficients of each turn, or none; gets the new ones
 */
bmm::Result RisDesignTurns(const bmm::Problem& problem,
                           const std::vector<size_t>& turnOfResource,
                           const bmm::Options& options,
                           const RisSolver& solve,
                           std::vector<bmm::Vector>& patterns);

/// The coefficients for a signal to several users: each element takes the phase of the sum of their
/// patterns. Each of K users then gets about pi / 4K of the power that its own pattern gives.
bmm::Vector RisMergePatterns(const bmm::Surface& surface, const std::vector<bmm::Vector>& patterns);

} // namespace ns3

#endif // RIS_SHARING_H
