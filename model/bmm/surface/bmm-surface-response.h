// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SURFACE_RESPONSE_H
#define BMM_SURFACE_RESPONSE_H

#include "ns3/bmm-problem.h"

#include <optional>

namespace ns3::bmm
{

/// A smaller frequency than this was not given in Hz.
constexpr double LEAST_HERTZ = 1e6;

/// How a wave meets a surface.
struct Passage
{
    double frequency{0}; ///< as Resource::frequency
    bool through{false}; ///< whether it leaves on the other side
};

/// The amplifiers of an active surface.
struct Amplifier
{
    Index elements; ///< how many have one; they are the surface's first
    double power;   ///< the most watts that leave those together
    double noise;   ///< that enters each, per unit of Resource::bandwidth
    double gain;    ///< the largest amplitude; it may be infinite
};

/**
 * What a surface does to a wave, and how its coefficients are stored. The defaults are those of a
 * passive surface with one coefficient for each element. Every surface is reciprocal, so its
 * scattering matrix is symmetric.
 */
class SurfaceResponse
{
  public:
    using Coefficients = Eigen::Ref<Vector>;
    using GivenCoefficients = Eigen::Ref<const Vector>;

    virtual ~SurfaceResponse() = default;

    /// Whether all the defaults hold. Soundings, groups and patches are made for such surfaces.
    virtual bool IsPassiveDiagonal() const
    {
        return true;
    }

    virtual Index CountCoefficientsPerElement() const
    {
        return 1;
    }

    /// Whether it serves both of its sides.
    virtual bool HasTwoSides() const
    {
        return false;
    }

    virtual std::optional<Amplifier> GetAmplifier() const
    {
        return std::nullopt;
    }

    /// Whether its effect follows from the product of each element's two hops, as if it had no
    /// others.
    bool NeedsOnlyCascades() const
    {
        return !GetAmplifier() && (HasTwoSides() || CountCoefficientsPerElement() == 1);
    }

    /// Whether it can have hops with other surfaces. Those have no sides, and carry no noise.
    bool CanHaveHopsToOthers() const
    {
        return !HasTwoSides() && !GetAmplifier();
    }

    /// A warning that completes "surface 1 ...", if its parameters are allowed but hardly meant for
    /// a frequency, which is as Resource::frequency.
    virtual std::string GetAdvice(double frequency) const
    {
        return "";
    }

    /// Multiplies `waves`, which has a row for each element, by the scattering matrix.
    virtual void Scatter(const GivenCoefficients& theta,
                         Passage passage,
                         Eigen::Ref<Matrix> waves) const;

    /// The diagonal of the matrix for reflection, which a design file has as `theta`.
    virtual Vector GetDiagonal(const GivenCoefficients& theta) const
    {
        return theta;
    }

    /// The coefficients with which each element scales its own wave by this, for one side and at
    /// one frequency. They need not be allowed ones.
    virtual Vector FromDiagonal(const Vector& diagonal, Passage passage) const
    {
        return diagonal;
    }

    /// What a design file has beside the diagonal, with a column for each element.
    virtual Matrix GetDesignArray(const GivenCoefficients& theta) const
    {
        return theta.transpose();
    }

    /// The coefficients for these two. `array` may have further rows.
    virtual Vector FromDesignArray(const Vector& diagonal, const Matrix& array) const
    {
        return diagonal;
    }
};

} // namespace ns3::bmm

#endif // BMM_SURFACE_RESPONSE_H
