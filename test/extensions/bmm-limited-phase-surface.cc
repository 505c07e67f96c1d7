// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-surface-model.h"

#include <algorithm>

namespace ns3::bmm
{
namespace
{

/// Elements whose phase lies within +-limit, as a varactor's does. The phase is limit * sin(x).
class LimitedPhaseSurface : public SurfaceModel
{
  public:
    explicit LimitedPhaseSurface(double limit)
        : m_limit(limit)
    {
    }

    void Project(Coefficients theta) const override
    {
        for (Index n = 0; n < theta.size(); ++n)
        {
            theta[n] = std::polar(1.0, std::clamp(std::arg(theta[n]), -m_limit, m_limit));
        }
    }

    void SetOrigin(const Eigen::Ref<const Vector>& theta) override
    {
        constexpr double INSIDE = 0.95; // at the limit itself, an element would have no gradient
        m_origin = (theta.array().arg() / m_limit).min(INSIDE).max(-INSIDE).asin();
    }

    void Evaluate(const Variables& x, Coefficients theta, Coefficients derivatives) const override
    {
        for (Index n = 0; n < theta.size(); ++n)
        {
            theta[n] = std::polar(1.0, m_limit * std::sin(m_origin[n] + x[n]));
            derivatives[n] = theta[n] * Complex(0, m_limit * std::cos(m_origin[n] + x[n]));
        }
    }

  private:
    double m_limit; ///< radians
    Eigen::VectorXd m_origin;
};

std::unique_ptr<SurfaceModel>
Make(const Surface&, const SurfaceKind::Parameters& parameters)
{
    const double range = parameters.at("range");
    if (!(range > 0 && range <= 360))
    {
        throw Error("has a range outside (0, 360] degrees");
    }
    return std::make_unique<LimitedPhaseSurface>(range / 2 * M_PI / 180);
}

const bool g_registered = RegisterSurfaceKind({"limited-phase", {{"range", 270}}, Make});

} // namespace
} // namespace ns3::bmm
