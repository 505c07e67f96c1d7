// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-passive-surface.h"

namespace ns3::bmm
{
namespace
{

/// The paper's surface: any phase, at an amplitude of 1.
class IdealSurface : public PassiveSurface
{
  public:
    using PassiveSurface::PassiveSurface;

    void Randomize(Random&, Coefficients) const override
    {
        // They are on the unit circle already.
    }

    bool IsUnitCircle() const override
    {
        return true;
    }

    void Evaluate(const Variables& x, Coefficients theta, Coefficients derivatives) const override
    {
        Rotate(x, theta);
        for (Index n = 0; n < theta.size(); ++n)
        {
            derivatives[n] = TimesJ(theta[n]);
        }
    }
};

} // namespace

std::unique_ptr<SurfaceModel>
MakeIdealSurface(const PhaseSet& set)
{
    return std::make_unique<IdealSurface>(set);
}

std::unique_ptr<SurfaceModel>
MakeIdealSurface()
{
    static const PhaseSet unitCircle;
    return MakeIdealSurface(unitCircle);
}

} // namespace ns3::bmm
