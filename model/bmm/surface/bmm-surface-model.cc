// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-surface-model.h"

#include <algorithm>
#include <sstream>

namespace ns3::bmm
{
namespace
{

std::vector<SurfaceKind>&
Registry()
{
    static std::vector<SurfaceKind> kinds;
    return kinds;
}

} // namespace

void
SurfaceResponse::Scatter(const GivenCoefficients& theta, Passage, Eigen::Ref<Matrix> waves) const
{
    BestKernels().scaleRows(waves, theta.data(), false, waves);
}

// Alone, an element adds about 2 |g d| cos(x - best) to the objective, where g is the gradient in
// its coefficient and d the coefficient's derivative. So its curvature is about 2 |g d|.
void
SurfaceModel::PullBack(const Point& point,
                       Eigen::Ref<Eigen::VectorXd> gradient,
                       Eigen::Ref<Eigen::VectorXd> curvatures) const
{
    const Index elements = point.theta.size();
    for (Index first = 0; first < gradient.size(); first += elements)
    {
        for (Index n = 0; n < elements; ++n)
        {
            const Complex g = point.byTheta[n];
            const Complex d = point.derivatives[first + n];
            const double along = g.imag() * d.imag() + g.real() * d.real();
            const double across = g.real() * d.imag() - g.imag() * d.real();
            gradient[first + n] = 2 * along;
            curvatures[first + n] = std::abs(across) + SHARE_OF_IMAGINARY_PART * std::abs(along);
        }
    }
}

const std::vector<Complex>&
SurfaceModel::GetDiscreteValues() const
{
    static const std::vector<Complex> none;
    return none;
}

bool
RegisterSurfaceKind(SurfaceKind kind)
{
    const auto& kinds = Registry();
    if (std::any_of(kinds.begin(), kinds.end(), [&](const auto& other) {
            return other.name == kind.name;
        }))
    {
        throw Error("two surface models are called " + kind.name);
    }
    if (kind.examples.empty())
    {
        kind.examples.push_back({1, {}, kind.name});
    }
    Registry().push_back(std::move(kind));
    return true;
}

const std::vector<SurfaceKind>&
GetSurfaceKinds()
{
    return Registry();
}

const SurfaceKind&
GetSurfaceKind(const std::string& name)
{
    for (const SurfaceKind& kind : Registry())
    {
        if (kind.name == name)
        {
            return kind;
        }
    }
    std::string known;
    for (const SurfaceKind& kind : Registry())
    {
        known += (known.empty() ? "" : ", ") + kind.name;
    }
    throw Error("has the model '" + name + "', which is not one of " + known);
}

SurfaceKind::Parameters
GetParameters(const Surface& surface)
{
    SurfaceKind::Parameters parameters = GetSurfaceKind(surface.model).defaults;
    for (const auto& [name, value] : surface.parameters)
    {
        if (parameters.count(name) == 0)
        {
            throw Error("has the parameter '" + name + "', which is unknown to its model " +
                        surface.model);
        }
        parameters[name] = value;
    }
    return parameters;
}

std::unique_ptr<SurfaceModel>
MakeSurfaceModel(const Surface& surface)
{
    const SurfaceKind& kind = GetSurfaceKind(surface.model);
    if (!kind.usesPhaseSet && (!surface.phases.values.empty() || surface.phases.minAmplitude != 1))
    {
        throw Error("has the model " + kind.name +
                    ", which takes no phase bits, element table or amplitude curve");
    }
    return kind.make(surface, GetParameters(surface));
}

Vector
NearestOrOff(const Surface& surface, const Vector& theta)
{
    const auto model = MakeSurfaceModel(surface);
    const Index cell = model->CountCoefficientsPerCell();
    Vector nearest = theta;
    model->Project(nearest);
    for (Index first = 0; first < theta.size(); first += cell)
    {
        if (std::all_of(&theta[first], &theta[first] + cell, [](Complex z) { return z == 0.0; }))
        {
            nearest.segment(first, cell).setZero();
        }
    }
    return nearest;
}

void
RequireParameter(bool holds,
                 const SurfaceKind::Parameters& parameters,
                 const std::string& name,
                 const std::string& rule)
{
    if (!holds)
    {
        std::ostringstream text;
        text << "has " << name << " = " << parameters.at(name) << ", which " << rule;
        throw Error(text.str());
    }
}

Index
CountCoefficients(const Surface& surface)
{
    return surface.elements * MakeSurfaceModel(surface)->CountCoefficientsPerElement();
}

Matrix
ScatteringMatrix(const Surface& surface, const Vector& theta, bool through, double frequency)
{
    if (theta.size() != CountCoefficients(surface))
    {
        throw Error("the surface has " + std::to_string(CountCoefficients(surface)) +
                    " coefficients, not " + std::to_string(theta.size()));
    }
    const auto model = MakeSurfaceModel(surface);
    Matrix waves = Matrix::Identity(surface.elements, surface.elements);
    model->Scatter(theta, {frequency, through}, waves);
    if (through && !model->HasTwoSides())
    {
        waves.setZero();
    }
    return waves;
}

} // namespace ns3::bmm
