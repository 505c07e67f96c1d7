// SPDX-License-Identifier: GPL-2.0-only

#include "ris-random.h"

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>

namespace ns3
{

uint64_t
RisDrawSeed(UniformRandomVariable& stream)
{
    const auto high = static_cast<uint64_t>(stream.GetValue(0, 0x1p32));
    return high << 32 | static_cast<uint64_t>(stream.GetValue(0, 0x1p32));
}

uint64_t
RisDeriveSeed(uint64_t seed, uint64_t label)
{
    // Output number `label` of the SplitMix64 generator.
    uint64_t z = seed + (label + 1) * 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

Eigen::MatrixXcd
RisGaussianMatrix(Eigen::Index rows, Eigen::Index columns, uint64_t seed)
{
    boost::random::mt19937_64 engine(seed);
    boost::random::normal_distribution<double> normal(0, M_SQRT1_2);
    Eigen::MatrixXcd matrix(rows, columns);
    for (Eigen::Index i = 0; i < matrix.size(); ++i)
    {
        matrix(i) = {normal(engine), normal(engine)};
    }
    return matrix;
}

} // namespace ns3
