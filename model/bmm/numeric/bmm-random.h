// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_RANDOM_H
#define BMM_RANDOM_H

#include "bmm-kernels.h"

#include <cstdint>

namespace ns3::bmm
{

/// SplitMix64. It costs nothing to seed, and its draws do not depend on the standard library.
class Random
{
  public:
    explicit Random(uint64_t seed)
        : m_state(seed)
    {
    }

    /// The seed of the `index`th of several independent sequences.
    static uint64_t Derive(uint64_t seed, uint64_t index)
    {
        return Random(Random(seed).Next() + index).Next();
    }

    uint64_t Next()
    {
        uint64_t bits = m_state += 0x9e3779b97f4a7c15;
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return bits ^ (bits >> 31);
    }

    /// In [0, 1).
    double Uniform()
    {
        return static_cast<double>(Next() >> 11) * 0x1p-53;
    }

    /// In [0, 2 pi).
    Eigen::VectorXd Angles(Index count)
    {
        Eigen::VectorXd angles(count);
        for (Index i = 0; i < count; ++i)
        {
            angles[i] = 2 * M_PI * Uniform();
        }
        return angles;
    }

    /// Uniform on the unit circle.
    Vector Phasors(Index count)
    {
        const Eigen::VectorXd angles = Angles(count);
        Vector phasors(count);
        BestKernels().phasors(phasors.data(), angles.data(), count);
        return phasors;
    }

  private:
    uint64_t m_state;
};

} // namespace ns3::bmm

#endif // BMM_RANDOM_H
