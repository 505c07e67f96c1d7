// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PASSIVE_SURFACE_H
#define BMM_PASSIVE_SURFACE_H

#include "bmm-surface-model.h"

namespace ns3::bmm
{

/// What the three kinds of passive surface share: a PhaseSet, and one angle for each element.
class PassiveSurface : public SurfaceModel
{
  public:
    explicit PassiveSurface(const PhaseSet& set);

    /// The paper's Lemma 5 for the ideal element, and its Section VII-D for discrete phases.
    void Project(Coefficients theta) const override;
    void SetOrigin(const Eigen::Ref<const Vector>& theta) override;

  protected:
    /// Writes exp(j (the origin's phase + x)) for each element.
    void Rotate(const Variables& x, Coefficients phasors) const;

    const PhaseSet& m_set;

  private:
    Vector m_origin; ///< of modulus 1
};

/// j z, without the cost of a complex product.
inline Complex
TimesJ(Complex z)
{
    return {-z.imag(), z.real()};
}

/// The point of the unit circle that is nearest to z.
inline Complex
PhaseOf(Complex z)
{
    return PhaseSet().Nearest(z);
}

/// The ideal element's model, for the other kinds' limits.
std::unique_ptr<SurfaceModel> MakeIdealSurface();
std::unique_ptr<SurfaceModel> MakeIdealSurface(const PhaseSet& set);
std::unique_ptr<SurfaceModel> MakeLossySurface(const PhaseSet& set);
std::unique_ptr<SurfaceModel> MakeDiscreteSurface(const PhaseSet& set);

} // namespace ns3::bmm

#endif // BMM_PASSIVE_SURFACE_H
