// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SEED_LABELS_H
#define RIS_SEED_LABELS_H

#include <cstdint>

namespace ns3
{

// The labels by which RisDeriveSeed() gives each part of a design a seed of its own.
constexpr uint64_t RIS_ESTIMATOR_SEED_LABEL = 0;
constexpr uint64_t RIS_PILOT_NOISE_SEED_LABEL = 1;
constexpr uint64_t RIS_PREDICTION_SEED_LABEL = 2;
constexpr uint64_t RIS_UPLINK_SEED_LABEL = 3;

} // namespace ns3

#endif // RIS_SEED_LABELS_H
