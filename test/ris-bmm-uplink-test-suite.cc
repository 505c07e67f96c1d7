// SPDX-License-Identifier: GPL-2.0-only

// Links that share a receive array, and links that belong to one user.

#include "ris-bmm-test-checks.h"

#include "ns3/bmm-problem-file.h"

using namespace ns3;
using namespace ns3::bmm;
using namespace ns3::bmm::test;

namespace
{

/// Two arrays that hear each other's users, which are decoded out of their transmitters' order,
/// and a downlink between them, on two resources.
Shape
TwoCells()
{
    return {{1, 2, 2, 1, 2},
            {{3, 3, 1, 0.5, 1},
             {1, 3, 2, 0.5, 0.7, true},
             {4, 1, 1, 1, 1},
             {2, 2, 1, 2, 1.5},
             {0, 2, 1, 2, 0.4, true}},
            {4, 2},
            {{0, 1}},
            2};
}

void
SetCancellation(Problem& problem, bool cancellation)
{
    for (Resource& resource : problem.resources)
    {
        resource.cancellation = cancellation;
    }
}

/// Makes link k of every resource a link of user k.
void
JoinSubbands(Problem& problem)
{
    for (Resource& resource : problem.resources)
    {
        for (size_t k = 0; k < resource.links.size(); ++k)
        {
            resource.links[k].user = static_cast<Index>(k);
        }
    }
}

/// Calls `check` for each objective on uplinks of every kind, and on users with several links.
void
ForEveryKind(Draws& draws, const std::function<void(const Problem&, const std::string&)>& check)
{
    size_t count = 0;
    for (const Shape& shape : {Uplink({1, 1, 1}, 2, {6}), Uplink({2, 1}, 1, {4}), TwoCells()})
    {
        for (const auto& [objective, name] : LinkObjectives())
        {
            for (int kind = 0; kind < 4; ++kind)
            {
                Problem problem = draws.Make(shape, 5);
                problem.objective = objective;
                problem.power = ++count % 3 ? PowerSet::TOTAL : PowerSet::PER_ANTENNA;
                SetCancellation(problem, kind % 2 == 1);
                UseExamples(problem, count % 5 < 3 ? 0 : count);
                if (kind >= 2)
                {
                    UseGroups(problem);
                }
                if (shape.resources > 1 && (kind == 1 || kind == 2))
                {
                    JoinSubbands(problem);
                    problem.resources[0].links[1].weight *= 3;
                }
                check(problem, name + ", problem " + std::to_string(count));
            }
        }
    }
}

/// log2 det(I + X X^H / noise)
double
LogDet(const Matrix& x, double noise)
{
    Matrix covariance = Times(x, x.adjoint());
    covariance /= noise;
    covariance += Matrix::Identity(x.rows(), x.rows());
    Matrix none(x.rows(), 0);
    return Eliminate(covariance, none);
}

void
CancelledRatesAddUpToTheLogDet(RisTest& t)
{
    Draws draws(1);
    Shape shape = Uplink({2, 1, 3, 1}, 3, {5});
    std::swap(shape.links[0].transmitter, shape.links[2].transmitter);
    std::swap(shape.links[0].streams, shape.links[2].streams);
    for (Link& link : shape.links)
    {
        link.noise = 0.3;
    }
    Problem problem = draws.Make(shape, 4);
    SetCancellation(problem, true);
    for (const Method method : {Method::FAST, Method::BMM, Method::RANDOM})
    {
        const Result result = Checked(t, problem, Using(method, 20), "an uplink");
        const Matrix received =
            Times(SumOfPaths(problem, problem.resources[0], result.design.theta),
                  result.design.precoders[0]);
        t.Near(result.rates.sum(), LogDet(received, 0.3), 1e-9, "the sum of the rates");
        t.Near(result.rates[3], LogDet(received.rightCols(1), 0.3), 1e-9, "the last is alone");
    }
}

// With one antenna at each user, full power is best, and one element leaves one angle to search.
void
CancellationReachesTheSumCapacity(RisTest& t)
{
    Draws draws(2);
    for (const double power : {0.1, 10.0, 1e4})
    {
        Problem problem = draws.Make(Uplink({1, 1, 1, 1, 1}, 2, {1}), power);
        SetCancellation(problem, true);
        double best = 0;
        for (int step = 0; step < 720; ++step)
        {
            const Vector theta = Vector::Constant(1, std::polar(1.0, step * M_PI / 360));
            best =
                std::max(best, LogDet(SumOfPaths(problem, problem.resources[0], theta), 1 / power));
        }
        Options options;
        options.starts = 4;
        t.Near(Solve(problem, options).objective, best, 1e-3 * best, "the sum capacity");
    }
}

// The MMSE receiver of two users has SINR = p (|a|^2 - q |a^H b|^2 / (noise + q |b|^2)) / noise.
void
ALinearReceiverMatchesTheClosedForm(RisTest& t)
{
    Draws draws(3);
    Shape shape = Uplink({1, 1}, 3, {4});
    const double noise = shape.links[0].noise = shape.links[1].noise = 0.4;
    const Problem problem = draws.Make(shape, 5);
    const double powers[] = {2, 5};
    Design design{{Matrix::Zero(2, 2)}, draws.Phases(4)};
    design.precoders[0](0, 0) = std::sqrt(powers[0]);
    design.precoders[0](1, 1) = std::sqrt(powers[1]);
    const Matrix channel = SumOfPaths(problem, problem.resources[0], design.theta);
    for (const Index k : {0, 1})
    {
        const Vector a = channel.col(k);
        const Vector b = channel.col(1 - k);
        const double q = powers[1 - k];
        const double kept =
            a.squaredNorm() - q * std::norm(a.dot(b)) / (noise + q * b.squaredNorm());
        t.Near(Rates(problem, design)[k], std::log2(1 + powers[k] * kept / noise), 1e-12, "a rate");
    }
}

void
GradientsMatchFiniteDifferences(RisTest& t)
{
    Draws draws(4);
    ForEveryKind(draws, [&](const Problem& problem, const std::string& what) {
        CheckGradients(t, problem, draws, what);
    });
}

void
MinorizersLieBelowAndTouch(RisTest& t)
{
    Draws draws(5);
    ForEveryKind(draws, [&](const Problem& problem, const std::string&) {
        CheckMinorizers(t, problem, draws);
    });
}

void
EveryMethodAscendsAndIsFeasible(RisTest& t)
{
    Draws draws(6);
    ForEveryKind(draws, [&](const Problem& problem, const std::string& what) {
        for (const Method method : MethodsFor(problem))
        {
            const Options options = Using(method, method == Method::FAST ? 300 : 4);
            const Result result = Checked(t, problem, options, what);
            t.True(method == Method::RANDOM || method == Method::NONE ||
                       result.objective > result.history.front().objective,
                   what + ": " + NameOf(method) + " gains");
        }
        CheckIterationsAscend(t, problem, draws, what);
    });
}

void
ALinkWithoutWeightIsSilent(RisTest& t)
{
    Draws draws(7);
    for (const bool cancellation : {false, true})
    {
        for (Index silent = 0; silent < 3; ++silent)
        {
            Problem problem = draws.Make(Uplink({1, 1, 1}, 3, {4}), 5);
            SetCancellation(problem, cancellation);
            problem.resources[0].links[silent].weight = 0;
            const Result result = Checked(t, problem, {}, "a link without weight");
            t.Near(result.rates[silent], 0, 0, "its rate");
            t.AtLeast(result.objective, 1, "the others' rates");
        }
    }
}

/// One antenna serves two users on two subbands. `gains` has each subband's two power gains.
Problem
TwoSubbands(const std::array<std::array<double, 2>, 2>& gains)
{
    Problem problem;
    problem.objective = Objective::MIN_RATE;
    for (const auto& [first, second] : gains)
    {
        Resource& resource = problem.resources.emplace_back();
        resource.transmitters = {{1, 1, {}}};
        resource.links.resize(2);
        resource.direct.resize(2, 1);
        resource.direct << std::sqrt(first), std::sqrt(second);
    }
    JoinSubbands(problem);
    return problem;
}

void
MinRateCountsTotals(RisTest& t)
{
    const std::array<std::array<double, 2>, 2> gains{{{30, 4}, {6, 12}}};
    for (const double weight : {1.0, 3.0})
    {
        Problem problem = TwoSubbands(gains);
        for (Link& link : problem.resources[0].links)
        {
            link.weight = weight;
        }
        const double factors[] = {2 * weight / (1 + weight), 2 / (1 + weight)};
        constexpr int STEPS = 400;
        const auto rate = [&](int subband, int user, int step) {
            const double share = (user == 0 ? step : STEPS - step) / double(STEPS);
            const double gain = gains[subband][user];
            return factors[subband] * std::log2((1 + gain) / (1 + gain * (1 - share)));
        };
        double best = 0;
        for (int i = 0; i <= STEPS; ++i)
        {
            for (int j = 0; j <= STEPS; ++j)
            {
                best = std::max(
                    best,
                    std::min(rate(0, 0, i) + rate(1, 0, j), rate(0, 1, i) + rate(1, 1, j)));
            }
        }
        const Result result = Checked(t, problem, {}, "two subbands");
        t.Near(result.objective, best, 0.01 * best, "the best split of the power");
        t.Near(result.objective,
               std::min(factors[0] * result.rates[0] + factors[1] * result.rates[2],
                        factors[0] * result.rates[1] + factors[1] * result.rates[3]),
               1e-12,
               "the smaller total");
    }
}

void
AUserNeedsOnlyOneSubband(RisTest& t)
{
    Problem problem = TwoSubbands({{{15, 0}, {0, 7}}});
    for (const Method method : MethodsFor(problem))
    {
        t.Near(Checked(t, problem, Using(method), "blocked links").objective, 3, 1e-3, "log2 8");
    }
    problem.resources[1].links[1].user = -1;
    t.Near(Solve(problem).objective, 0, 0, "a user whose only link is blocked");
}

void
SumsAndSinrsIgnoreUsers(RisTest& t)
{
    Draws draws(8);
    for (const Objective objective : {Objective::WSR, Objective::SUM_SINR, Objective::MIN_SINR})
    {
        Problem problem = draws.Make(Mixed(), 5);
        problem.objective = objective;
        const double apart = Solve(problem).objective;
        JoinSubbands(problem);
        t.Near(Solve(problem).objective, apart, 0, NameOf(objective));
    }
}

void
BadSharingIsRefused(RisTest& t)
{
    Draws draws(9);
    const Problem good = draws.Make(Uplink({1, 1, 1}, 2, {3}), 1);
    const auto refused = [&](const std::function<void(Resource&)>& spoil, const char* words) {
        Problem problem = good;
        spoil(problem.resources[0]);
        t.Throws([&] { Validate(problem); }, words);
    };
    refused([](Resource& r) { r.links[0].sharesAntennas = true; },
            "link 1 shares antennas, but no link comes before it");
    refused([](Resource& r) { r.links[1].antennas = 1; }, "link 2 shares antennas, but differs");
    refused([](Resource& r) { r.links[2].noise = 2; }, "link 3 shares antennas, but differs");
    refused([](Resource& r) { r.links[2].sharesAntennas = false; }, "is 2 x 3, not 4 x 3");
    Problem problem = good;
    problem.resources[0].links[2].transmitter = 0;
    Checked(t, problem, {}, "two links of one transmitter, without cancellation");
    SetCancellation(problem, true);
    t.Throws([&] { Validate(problem); }, "needs a transmitter of its own");
}

void
UsersPassThroughAFile(RisTest& t)
{
    Problem problem = TwoSubbands({{{30, 4}, {6, 12}}});
    problem.resources[1].links[0].user = -1;
    for (const std::string name : {"users.mat", "users.npz"})
    {
        ProblemWriter writer(t.TempFile(name));
        writer.Append(problem);
        writer.Commit();
        Problem read = ProblemFile(t.TempFile(name)).Snapshot(0);
        read.objective = Objective::MIN_RATE;
        for (size_t k = 0; k < 4; ++k)
        {
            t.True(read.resources.at(k / 2).links.at(k % 2).user ==
                       problem.resources[k / 2].links[k % 2].user,
                   name + ": a link's user");
        }
        t.Near(Solve(read).objective, Solve(problem).objective, 1e-9, name + ": the objective");
    }
    ProblemWriter writer(t.TempFile("uplink.mat"));
    t.Throws(
        [&] {
            writer.Append(Draws(10).Make(Uplink({1, 1}, 2, {3}), 1));
        },
        "cannot hold links that share their antennas");
}

RisTestSuite g_suite("ris-bmm-uplink",
                     {{"cancelled rates add up to the log det", CancelledRatesAddUpToTheLogDet},
                      {"cancellation reaches the sum capacity", CancellationReachesTheSumCapacity},
                      {"a linear receiver matches the closed form",
                       ALinearReceiverMatchesTheClosedForm},
                      {"gradients match finite differences", GradientsMatchFiniteDifferences},
                      {"minorizers lie below and touch", MinorizersLieBelowAndTouch},
                      {"every method ascends and is feasible", EveryMethodAscendsAndIsFeasible},
                      {"a link without weight is silent", ALinkWithoutWeightIsSilent},
                      {"minrate counts totals", MinRateCountsTotals},
                      {"a user needs only one subband", AUserNeedsOnlyOneSubband},
                      {"sums and SINRs ignore users", SumsAndSinrsIgnoreUsers},
                      {"bad sharing is refused", BadSharingIsRefused},
                      {"users pass through a file", UsersPassThroughAFile}});

} // namespace
