// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-cascade-factors.h"

#include "../bmm-text.h"
#include "../bmm-warning.h"

#include <Eigen/Eigenvalues>
#include <sstream>

namespace ns3::bmm::io
{
namespace
{

/// A smaller share of the power may be lost to rounding, as in a file with four significant digits.
constexpr double NEGLIGIBLE_SHARE = 1e-6;

/// The unit vector v that maximizes |M v|, for a matrix that is scaled so that M^H M is finite.
Vector
StrongestInput(const Matrix& m)
{
    if (m.cols() == 1)
    {
        return Vector::Ones(1);
    }
    if (m.rows() < m.cols())
    {
        return m.adjoint().lazyProduct(StrongestInput(m.adjoint())).normalized();
    }
    const Matrix gram = m.adjoint().lazyProduct(m);
    return Eigen::SelfAdjointEigenSolver<Matrix>(gram).eigenvectors().rightCols(1);
}

struct Factors
{
    explicit Factors(const NamedVariable& cascade)
    {
        const Shape& shape = cascade.variable.shape;
        const uint64_t n = shape[0];
        const uint64_t t = shape[1];
        const uint64_t r = shape[2];
        const std::vector<Complex> products = cascade.variable.load().values;
        toSurfaces.values.resize(n * t * shape[3]);
        fromSurfaces.values.resize(r * n * shape[3]);
        long double whole = 0;
        long double lost = 0;
        using Strides = Eigen::Stride<Eigen::Dynamic, Eigen::Dynamic>;
        for (uint64_t i = 0; i < n * shape[3]; ++i)
        {
            const uint64_t snapshot = i / n;
            const uint64_t element = i % n;
            Matrix m =
                Eigen::Map<const Matrix, 0, Strides>(&products[snapshot * n * t * r + element],
                                                     r,
                                                     t,
                                                     Strides(n, n * t));
            const double scale = m.cwiseAbs().maxCoeff();
            if (!std::isnormal(scale))
            {
                Require(scale < 1, "a number is too large");
                continue;
            }
            m *= 1 / scale;
            const Vector input = StrongestInput(m);
            const Vector output = m.lazyProduct(input);
            const long double power = static_cast<long double>(scale) * scale;
            whole += power * m.squaredNorm();
            lost += power * std::max(0.0, m.squaredNorm() - output.squaredNorm());
            const double root = std::sqrt(scale);
            Eigen::Map<Vector>(&fromSurfaces.values[i * r], r) = root * output;
            for (uint64_t j = 0; j < t; ++j)
            {
                toSurfaces.values[(snapshot * t + j) * n + element] = root * std::conj(input[j]);
            }
        }
        if (lost > NEGLIGIBLE_SHARE * whole)
        {
            std::ostringstream share;
            share.precision(3);
            share << static_cast<double>(100 * lost / whole);
            Warn(cascade.Label() + " does not factor into G and Hr; the nearest factors lose " +
                 share.str() + "% of its power, and all rates are for those factors. Check that " +
                 "its axes are " + Join(cascade.axes, "/") + ", or name them with --axes");
        }
    }

    Numbers toSurfaces;
    Numbers fromSurfaces;
};

} // namespace

std::pair<NamedVariable, NamedVariable>
FactorCascade(const NamedVariable& cascade)
{
    const auto shared = std::make_shared<std::optional<Factors>>();
    const auto factor = [&](const char* name, const Shape& shape, Numbers Factors::*member) {
        const auto load = [shared, cascade, member] {
            if (!*shared)
            {
                shared->emplace(cascade);
            }
            return std::move(**shared.*member);
        };
        // The cascade counts toward the file's limit in place of its factors.
        return NamedVariable{name, {cascade.variable.name, shape, 0, load}};
    };
    const Shape& shape = cascade.variable.shape;
    return {factor("G", {shape[0], shape[1], shape[3]}, &Factors::toSurfaces),
            factor("Hr", {shape[2], shape[0], shape[3]}, &Factors::fromSurfaces)};
}

} // namespace ns3::bmm::io
