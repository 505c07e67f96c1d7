// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-passive-surface.h"

namespace ns3::bmm
{
namespace
{

/// A list of values. Its smooth relaxation is the circle about their mean that fits them best.
class DiscreteSurface : public PassiveSurface
{
  public:
    using PassiveSurface::PassiveSurface;

    void Randomize(Random& random, Coefficients theta) const override
    {
        for (Index n = 0; n < theta.size(); ++n)
        {
            theta[n] = m_set.values[random.Next() % m_set.values.size()];
        }
    }

    const std::vector<Complex>& GetDiscreteValues() const override
    {
        return m_set.values;
    }

    void SetOrigin(const Eigen::Ref<const Vector>& theta) override
    {
        const Eigen::Map<const Vector> values(m_set.values.data(),
                                              static_cast<Index>(m_set.values.size()));
        m_centre = values.mean();
        m_radius = std::sqrt((values.array() - m_centre).abs2().mean());
        PassiveSurface::SetOrigin(Vector(theta.array() - m_centre));
    }

    void Evaluate(const Variables& x, Coefficients theta, Coefficients derivatives) const override
    {
        Rotate(x, theta);
        for (Index n = 0; n < theta.size(); ++n)
        {
            const Complex spoke = theta[n] * m_radius;
            theta[n] = m_centre + spoke;
            derivatives[n] = TimesJ(spoke);
        }
    }

  private:
    Complex m_centre;
    double m_radius{1};
};

} // namespace

std::unique_ptr<SurfaceModel>
MakeDiscreteSurface(const PhaseSet& set)
{
    return std::make_unique<DiscreteSurface>(set);
}

} // namespace ns3::bmm
