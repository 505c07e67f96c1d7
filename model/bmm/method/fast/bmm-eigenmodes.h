// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_EIGENMODES_H
#define BMM_EIGENMODES_H

#include "../../system/bmm-state.h"

namespace ns3::bmm
{

/**
 * Mixes each link's beams so that its streams reach the receiver nearly orthogonal, the strongest
 * first. That changes no link's value and no load, but a stream that is not worth its power then
 * has a column of its own. Returns whether any link has several streams; the state's links are then
 * out of date.
 * @param state is up to date
 * @param sinrs if not null, gets the SINR of each stream of each resource
 */
bool SeparateStreams(State& state, std::vector<Eigen::VectorXd>* sinrs = nullptr);

} // namespace ns3::bmm

#endif // BMM_EIGENMODES_H
