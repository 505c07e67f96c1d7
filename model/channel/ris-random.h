// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_RANDOM_H
#define RIS_RANDOM_H

#include "ns3/random-variable-stream.h"

#include <Eigen/Core>

namespace ns3
{

/// 64 bits from an ns-3 stream.
uint64_t RisDrawSeed(UniformRandomVariable& stream);

/// A seed for the part called `label` of what `seed` stands for.
uint64_t RisDeriveSeed(uint64_t seed, uint64_t label);

/// Independent CN(0, 1) entries, as a function of the seed alone.
Eigen::MatrixXcd RisGaussianMatrix(Eigen::Index rows, Eigen::Index columns, uint64_t seed);

} // namespace ns3

#endif // RIS_RANDOM_H
