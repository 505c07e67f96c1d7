// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_RANDOM_H
#define RIS_RANDOM_H

#include "ns3/random-variable-stream.h"

#include <Eigen/Core>
#include <functional>

namespace ns3
{

/// Draws a 64-bit seed from an ns-3 random variable.
uint64_t RisDrawSeed(UniformRandomVariable& stream);

/// Derives a new seed from `seed` and `label`. Different labels give unrelated seeds.
uint64_t RisDeriveSeed(uint64_t seed, uint64_t label);

/// Derives a new seed from `seed` and a position. The same position always gives the same seed.
uint64_t RisSeedAt(uint64_t seed, const Eigen::Vector3d& position);

/// A uniform sample from the open interval (0, 1) that depends only on the seed.
double RisUniform(uint64_t seed);

/// The parts of the module that have random streams of their own.
enum class RisStreamOwner
{
    SCENE,
    CONTROLLER,
    PHY,
};

/**
 * The random stream number that a component uses unless AssignStreams gives it one. `index`
 * distinguishes components of the same kind.
 *
 * The module avoids ns-3's automatically assigned streams. Their numbers depend on all random
 * variables created before, even in earlier simulations of the same process, and taking one would
 * change the random numbers of the script's own models.
 */
int64_t RisDefaultStream(RisStreamOwner owner, uint64_t index = 0);

/// Creates a uniform random variable on this stream, without using up an automatic stream number.
Ptr<UniformRandomVariable> RisUniformVariable(int64_t stream);

/**
 * Runs `make`. The random variables that it creates get stream numbers derived from `seed` instead
 * of automatically assigned ones.
 */
void RisWithSeededStreams(uint64_t seed, const std::function<void()>& make);

/// A matrix of i.i.d. CN(0, 1) entries that depends only on its size and the seed.
Eigen::MatrixXcd RisGaussianMatrix(Eigen::Index rows, Eigen::Index columns, uint64_t seed);

} // namespace ns3

#endif // RIS_RANDOM_H
