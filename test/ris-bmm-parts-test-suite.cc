// SPDX-License-Identifier: GPL-2.0-only

// The optimizer's inner parts: kernels, channels, minorizers and gradients.

#include "../model/bmm/method/paper/bmm-precoder-qcqp.h"
#include "ris-bmm-test-checks.h"

using namespace ns3;
using namespace ns3::bmm;
using namespace ns3::bmm::test;

namespace
{

void
Same(RisTest& t, Matrix actual, const Matrix& expected, const std::string& what)
{
    actual -= expected;
    t.AtMost(actual.norm(), 1e-12 * (1 + expected.norm()), what);
}

void
ProductsMatchEigen(RisTest& t)
{
    Draws draws(1);
    for (const Kernels* kernels : AvailableKernels())
    {
        const std::string name = kernels->name;
        for (const auto& [rows, inner, columns] :
             {std::array<Index, 3>{1, 1, 1}, {4, 4, 4}, {31, 5, 7}, {3, 0, 2}, {263, 6, 3}})
        {
            // The windows lie inside larger matrices, so strides differ from heights.
            const Matrix whole = draws.Gaussian(rows + 3, inner);
            const auto window = whole.middleRows(1, rows);
            const Matrix a = window;
            const Matrix b = draws.Gaussian(inner, columns);
            const Matrix bAdjoint = b.adjoint();
            const Matrix c = draws.Gaussian(rows, columns);
            const Vector scale = draws.Gaussian(rows, 1);
            const Matrix product = a.lazyProduct(b);
            Matrix out = c;
            kernels->multiply(out, window, b, false, Store::SET);
            Same(t, out, product, name + ": a b");
            kernels->multiply(out, window, bAdjoint, true, Store::ADD);
            Same(t, out, product * 2.0, name + ": a b^H, added");
            kernels->multiply(out, window, b, false, Store::SUBTRACT);
            Same(t, out, product, name + ": a b, subtracted");

            const Matrix scaled = scale.asDiagonal() * c;
            kernels->scaleRows(out, scale.data(), false, c);
            Same(t, out, scaled, name + ": scaled rows");
            kernels->scaleRows(out, scale.data(), true, c);
            Same(t, out, Vector(scale.conjugate()).asDiagonal() * c, name + ": conjugate scale");

            const Matrix aAdjoint = a.adjoint();
            out = b;
            kernels->contract(out, window, scale.data(), c, Store::SET);
            Same(t, out, aAdjoint.lazyProduct(scaled), name + ": a^H diag c");
            out.setZero();
            kernels->contract(out, window, nullptr, c, Store::SUBTRACT);
            Same(t, out * -1.0, aAdjoint.lazyProduct(c), name + ": a^H c, subtracted");

            Vector diagonal = scale;
            kernels->addDiagonal(diagonal.data(), window, b, c);
            Same(t,
                 diagonal,
                 scale + product.cwiseProduct(c.conjugate()).rowwise().sum(),
                 name + ": diagonal");
        }
    }
}

void
SplitProductsMatchEigen(RisTest& t)
{
    Draws draws(11);
    for (const Kernels* kernels : AvailableKernels())
    {
        for (const auto& [size, rows, columns] :
             {std::array<Index, 3>{1, 1, 1}, {8, 4, 4}, {30, 7, 3}, {263, 3, 6}, {520, 2, 5}})
        {
            // The columns of a, those of b, and the scale.
            const Matrix all = draws.Gaussian(size, rows + columns + 1);
            const Index length = (size + SPLIT_BLOCK - 1) / SPLIT_BLOCK * SPLIT_BLOCK;
            Eigen::MatrixXf split = Eigen::MatrixXf::Constant(2 * length, all.cols(), NAN);
            std::vector<const float*> starts;
            for (Index c = 0; c < all.cols(); ++c)
            {
                kernels->split(&split(0, c), length, &all(0, c), size, 2);
                starts.push_back(&split(0, c));
            }
            const SplitColumns left{starts.data(), rows, length};
            const SplitColumns right{&starts[rows], columns, length};
            const Matrix a = all.leftCols(rows);
            const Matrix b = all.middleCols(rows, columns);
            const Vector scale = all.rightCols(1);
            const auto near = [&](Matrix actual, const Matrix& expected, const std::string& what) {
                actual -= expected;
                t.AtMost(actual.norm(), 1e-6 * expected.norm(), kernels->name + what);
            };
            Matrix product = draws.Gaussian(rows, columns);
            kernels->contractSplit(product.data(), left, starts.back(), right);
            near(product, Times(a.adjoint(), scale.asDiagonal() * b) * 8.0, ": a^H diag b");

            const Matrix small = draws.Gaussian(rows, columns);
            const auto* parts = reinterpret_cast<const double*>(small.data());
            const std::vector<float> factors(parts, parts + 2 * small.size());
            std::vector<float> diagonal(2 * length, NAN);
            kernels->diagonalSplit(diagonal.data(), left, factors.data(), right);
            Vector sum = scale;
            kernels->addJoined(sum.data(), size, diagonal.data(), length, 0.25);
            near(sum,
                 scale + Times(a, small).cwiseProduct(b.conjugate()).rowwise().sum(),
                 ": diagonal");
        }
    }
}

void
OtherKernelsMatchPlainCode(RisTest& t)
{
    Draws draws(2);
    for (const Kernels* kernels : AvailableKernels())
    {
        const std::string name = kernels->name;
        for (const Index size : {1, 4, 21, 37})
        {
            const Matrix root = draws.Gaussian(size, size);
            Matrix a = Times(root, root.adjoint());
            a += Matrix::Identity(size, size);
            Matrix inverse = Matrix::Identity(size, size);
            const double logarithm = Eliminate(a, inverse) * M_LN2;
            Matrix factor(size, size);
            t.Near(kernels->inverseFactor(factor, a, 1), logarithm, 1e-11, name + ": log det");
            Same(t, Times(factor, factor.adjoint()), inverse, name + ": inverse");

            std::vector<double> x(size);
            std::vector<double> y(size);
            double dot = 0;
            double square = 0;
            for (Index i = 0; i < size; ++i)
            {
                x[i] = 10 * draws.Normal();
                y[i] = draws.Normal();
                dot += x[i] * y[i];
                square += x[i] * x[i];
            }
            Vector phasors(size);
            kernels->phasors(phasors.data(), x.data(), size);
            for (Index i = 0; i < size; ++i)
            {
                t.Near(std::abs(phasors[i] - std::polar(1.0, x[i])), 0, 1e-14, name + ": phasor");
            }
            t.Near(kernels->dot(x.data(), y.data(), size), dot, 1e-11, name + ": dot");
            const double updated = kernels->addAndDot(y.data(), 3, x.data(), x.data(), size);
            t.Near(updated, dot + 3 * square, 1e-10, name + ": add and dot");
            t.Near(kernels->dot(x.data(), y.data(), size),
                   updated,
                   1e-10,
                   name + ": the sum is kept");
        }
    }
}

void
ChannelIsTheSumOfItsPaths(RisTest& t)
{
    Draws draws(3);
    Shape shape = Downlink(3, 2, {3, 2, 4, 1});
    shape.hops = {{0, 1}, {3, 1}, {2, 0}, {2, 1}, {0, 3}};
    const Problem problem = draws.Make(shape, 1);
    const NormalizedProblem normalized(problem);
    State state(normalized);
    state.design.theta = draws.Phases(10);
    state.UpdateChannels();
    const Matrix paths = SumOfPaths(problem, problem.resources[0], state.design.theta);
    Same(t, Channel(problem, 0, state.design.theta), paths, "Channel()");
    Same(t, state.channels[0].Channel(), paths, "the methods' channel");
}

void
MinorizersLieBelowAndTouch(RisTest& t)
{
    Draws draws(4);
    for (const Shape& shape :
         {Mixed(), Downlink(5, 2, {6}), Downlink(2, 4, {1}), Downlink(2, 1, {4})})
    {
        // Each objective meets each kind of surface, without groups and with them.
        const auto objectives = LinkObjectives();
        const size_t combinations = objectives.size() * SurfaceExamples().size();
        for (size_t i = 0; i < 2 * combinations; ++i)
        {
            Problem problem = draws.Make(shape, 5);
            problem.objective = objectives[i % objectives.size()].first;
            UseExamples(problem, i / objectives.size());
            if (i >= combinations)
            {
                UseGroups(problem);
            }
            CheckMinorizers(t, problem, draws);
        }
    }
}

void
GradientsMatchFiniteDifferences(RisTest& t)
{
    Draws draws(5);
    for (const auto& [objective, name] : LinkObjectives())
    {
        for (size_t i = 0; i < 4 * SurfaceExamples().size(); ++i)
        {
            const bool general = i % 2 == 1;
            Problem problem = draws.Make(Mixed(), 5);
            problem.objective = objective;
            UseExamples(problem, i / 2);
            if (i >= 2 * SurfaceExamples().size())
            {
                UseGroups(problem);
            }
            if (general)
            {
                problem.power = PowerSet::PER_ANTENNA;
                draws.Constrain(problem);
            }
            CheckGradients(t, problem, draws, name);
        }
    }
}

// What the methods assume of every surface model, beyond its derivatives.
void
SurfaceModelsKeepTheirContract(RisTest& t)
{
    Draws draws(7);
    constexpr Index ELEMENTS = 50;
    for (const Surface& surface : SurfaceExamples())
    {
        const auto model = MakeSurfaceModel(surface);
        const auto projected = [&](Vector theta) {
            model->Project(theta);
            return theta;
        };
        const Vector targets = draws.Gaussian(ELEMENTS, 1);
        const Vector nearest = projected(targets);
        for (Index n = 0; n < ELEMENTS; ++n)
        {
            t.AtMost(std::abs(nearest[n] - targets[n]),
                     (nearest.array() - targets[n]).abs().minCoeff() + 1e-9,
                     surface.model + ": no other allowed coefficient is nearer");
        }
        Vector theta = draws.Phases(ELEMENTS);
        Random random(1);
        model->Randomize(random, theta);
        t.AtMost((projected(theta) - theta).norm(), 1e-6, surface.model + ": random coefficients");
        if (model->GetDiscreteValues().empty())
        {
            const Index count = ELEMENTS * model->CountVariablesPerElement();
            Vector derivatives(count);
            model->SetOrigin(nearest);
            model->Evaluate(Eigen::VectorXd(draws.Gaussian(count, 1, 5).real()),
                            theta,
                            derivatives);
            t.AtMost((projected(theta) - theta).norm(), 1e-6, surface.model + ": any variables");
        }
    }
}

void
UtilitiesKeepTheirContract(RisTest& t)
{
    Draws draws(8);
    const auto positive = [&] { return Eigen::VectorXd(draws.Gaussian(4, 1).cwiseAbs()); };
    for (const auto& [objective, name] : LinkObjectives())
    {
        const Utility& utility = GetUtility(objective);
        for (int draw = 0; draw < 10; ++draw)
        {
            const Eigen::VectorXd weights = positive();
            const Eigen::VectorXd values = positive();
            const Eigen::VectorXd others = positive();
            const double value = utility.Combine(values, weights);
            Eigen::VectorXd derivatives(4);
            utility.Differentiate(values, weights, derivatives);
            t.AtLeast(derivatives.minCoeff(), 0, name + " does not fall");
            t.Near(utility.Combine(3 * values, weights), 3 * value, 1e-12, name + " scales");
            t.AtMost(utility.Combine(others, weights),
                     value + derivatives.dot(others - values) + 1e-12,
                     name + " lies below its tangent");
            t.Near((utility.Combine(values + 1e-7 * others, weights) - value) / 1e-7,
                   derivatives.dot(others),
                   1e-4,
                   name + ": a finite difference");
        }
    }
}

// At the optimum the gradient is sum_j gamma_j Omega_j W, with gamma >= 0 and none on a slack
// limit.
void
GeneralPowerMeetsTheOptimalityConditions(RisTest& t)
{
    Draws draws(6);
    for (int draw = 0; draw < 5; ++draw)
    {
        Problem problem = draws.Make(Downlink(3, 4, {}), 1);
        draws.Constrain(problem);
        const Transmitter& transmitter = problem.resources[0].transmitters[0];
        const PowerConstraints limits(transmitter, PowerSet::TOTAL);
        const Matrix root = draws.Gaussian(4, 2);
        const Matrix curvature = Times(root, root.adjoint());
        Matrix gradient = draws.Gaussian(4, 3, 3);
        Matrix w = Matrix::Zero(4, 3);
        PrecoderQcqp(limits).Maximize({{{0, 3}, curvature}}, gradient, w);

        const auto& [binding, bindingLimit] = transmitter.constraints[0];
        const auto& [slack, slackLimit] = transmitter.constraints[1];
        const auto load = [&](const Matrix& form) {
            return Times(w.adjoint(), Times(form, w)).trace().real();
        };
        t.Near(w.squaredNorm(), 1, 1e-8, "the total power");
        t.Near(load(binding), bindingLimit, 1e-8, "the limit that binds");
        t.AtMost(load(slack), 0.5 * slackLimit, "the slack limit");

        gradient -= Times(curvature, w);
        Matrix normals(12, 2);
        normals.col(0) = Eigen::Map<const Vector>(w.data(), 12);
        normals.col(1) = Eigen::Map<const Vector>(Times(binding, w).data(), 12);
        const Matrix wanted = Eigen::Map<const Vector>(gradient.data(), 12);
        Matrix gamma = Times(normals.adjoint(), wanted);
        Eliminate(Times(normals.adjoint(), normals), gamma);
        Matrix rest = Times(normals, gamma);
        rest -= wanted;
        t.AtMost(rest.norm(), 1e-6 * wanted.norm(), "the gradient outside the normals");
        for (Index j = 0; j < 2; ++j)
        {
            t.Near(std::arg(gamma(j, 0)), 0, 1e-6, "the angle of a multiplier");
        }
    }
}

RisTestSuite g_suite("ris-bmm-parts",
                     {{"products match Eigen", ProductsMatchEigen},
                      {"split products match Eigen", SplitProductsMatchEigen},
                      {"other kernels match plain code", OtherKernelsMatchPlainCode},
                      {"the channel is the sum of its paths", ChannelIsTheSumOfItsPaths},
                      {"minorizers lie below and touch", MinorizersLieBelowAndTouch},
                      {"gradients match finite differences", GradientsMatchFiniteDifferences},
                      {"surface models keep their contract", SurfaceModelsKeepTheirContract},
                      {"utilities keep their contract", UtilitiesKeepTheirContract},
                      {"general power meets the optimality conditions",
                       GeneralPowerMeetsTheOptimalityConditions}});

} // namespace
