// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_RANDOM_H
#define RIS_RANDOM_H

#include "ns3/random-variable-stream.h"

#include <Eigen/Core>
#include <functional>

namespace ns3
{

/// 64 bits from an ns-3 stream.
uint64_t RisDrawSeed(UniformRandomVariable& stream);

/// A seed for the part called `label` of what `seed` stands for.
uint64_t RisDeriveSeed(uint64_t seed, uint64_t label);

/// A seed for what `seed` stands for at this position.
uint64_t RisSeedAt(uint64_t seed, const Eigen::Vector3d& position);

/// A number between 0 and 1, both excluded, as a function of the seed alone.
double RisUniform(uint64_t seed);

/// The parts of the module that have random streams of their own.
enum class RisStreamOwner
{
    SCENE,
    CONTROLLER,
    PHY,
};

/**
 * The stream number of a part to which AssignStreams has given none. The module takes none of
 * ns-3's automatic streams: their numbers depend on all that was made before, in earlier runs too,
 * and to take one would change the draws of the script's own models.
 */
int64_t RisDefaultStream(RisStreamOwner owner, uint64_t index = 0);

/// A variable on this stream, made without taking an automatic one.
Ptr<UniformRandomVariable> RisUniformVariable(int64_t stream);

/// Runs `make`. The random variables that it creates get streams that follow from `seed`, in place
/// of automatic ones.
void RisWithSeededStreams(uint64_t seed, const std::function<void()>& make);

/// Independent CN(0, 1) entries, as a function of the seed alone.
Eigen::MatrixXcd RisGaussianMatrix(Eigen::Index rows, Eigen::Index columns, uint64_t seed);

} // namespace ns3

#endif // RIS_RANDOM_H
