// SPDX-License-Identifier: GPL-2.0-only

// What Solve() promises for every problem and option.

#include "ris-bmm-test-checks.h"

using namespace ns3;
using namespace ns3::bmm;
using namespace ns3::bmm::test;

namespace
{

void
EveryCombinationHolds(RisTest& t)
{
    Draws draws(1);
    Shape cascade = Downlink(2, 3, {3, 3});
    cascade.hops = {{0, 1}};
    const Shape shapes[] = {Downlink(3, 2, {}), Downlink(4, 2, {5}), cascade, Mixed()};
    unsigned count = 0;
    for (size_t shape = 0; shape < std::size(shapes); ++shape)
    {
        for (const auto& [objective, name] : LinkObjectives())
        {
            for (int power = 0; power < 3; ++power)
            {
                for (size_t set = 0; set < (shape == 0 ? 1 : SurfaceExamples().size()); ++set)
                {
                    Problem problem = draws.Make(shapes[shape], 8);
                    problem.objective = objective;
                    problem.power = power == 1 ? PowerSet::PER_ANTENNA : PowerSet::TOTAL;
                    if (power == 2)
                    {
                        draws.Constrain(problem);
                    }
                    if (set > 0)
                    {
                        UseExamples(problem, set);
                    }
                    const std::string what = "problem " + std::to_string(++count);
                    for (const auto method : MethodsFor(problem))
                    {
                        Options options = Using(method, method == Method::FAST ? 300 : 3);
                        options.precoderStep =
                            count % 3 ? PrecoderStep::EXACT : PrecoderStep::CLOSED_FORM;
                        t.AtLeast(Checked(t, problem, options, what).objective, 1e-9, what);
                    }
                    CheckIterationsAscend(t, problem, draws, what);
                }
            }
        }
    }
}

void
GroupsHold(RisTest& t)
{
    Draws draws(2);
    for (const Shape& shape : {Downlink(3, 2, {6}), Mixed()})
    {
        for (const auto& [objective, name] : LinkObjectives())
        {
            for (size_t set = 0; set < SurfaceExamples().size(); ++set)
            {
                Problem problem = draws.Make(shape, 8);
                problem.objective = objective;
                UseExamples(problem, set);
                UseGroups(problem);
                for (const auto method : MethodsFor(problem))
                {
                    const Vector theta =
                        Checked(t, problem, Using(method, 30), "groups").design.theta;
                    t.True(theta[0] == theta[2], "a group has one coefficient");
                }
                CheckIterationsAscend(t, problem, draws, "groups");
            }
        }
    }
}

/// Between single antennas, each group's sum is aligned with the direct path.
void
GroupsAreAligned(RisTest& t)
{
    Draws draws(3);
    Problem problem = draws.Make(Downlink(1, 1, {24}), 8);
    problem.surfaces[0].groups = TileGroups(4, 6, 6);
    t.True(problem.surfaces[0].groups[8] == 0 && problem.surfaces[0].groups[9] == 1 &&
               problem.surfaces[0].groups[12] == 2,
           "tiles of 2 x 3");
    const Resource& hops = problem.resources[0];
    Vector sums = Vector::Zero(4);
    for (Index n = 0; n < 24; ++n)
    {
        sums[problem.surfaces[0].groups[n]] += hops.fromSurfaces(n) * hops.toSurfaces(n);
    }
    const double aligned = std::abs(hops.direct(0)) + sums.cwiseAbs().sum();
    for (const Method method :
         {Method::FAST, Method::BMM_SERIAL, Method::SQUAREM, Method::WMMSE_RCG})
    {
        Options options = Using(method, 5000);
        options.tolerance = 1e-10;
        t.Near(Channel(problem, 0, Solve(problem, options).design.theta).norm(),
               aligned,
               1e-4 * aligned,
               NameOf(method));
    }
    problem.surfaces[0].groups[0] = 5;
    t.Throws([&] { Solve(problem); }, "without gaps");
}

void
DegenerateProblemsHold(RisTest& t)
{
    Draws draws(2);
    std::vector<std::pair<std::string, Problem>> problems{
        {"one of everything", draws.Make(Downlink(1, 1, {1}), 1)},
        {"more streams than antennas",
         draws.Make({{2}, {{0, 1, 3, 1, 1}, {0, 3, 4, 1, 1}}, {4}}, 1)},
        {"an idle transmitter", draws.Make({{2, 2}, {{1, 1, 1, 1, 1}}, {4}}, 1)},
        {"many turns", draws.Make({{1}, {{}}, {8}, {}, 30}, 1)}};
    const auto add = [&](const char* name) -> Resource& {
        return problems.emplace_back(name, draws.Make(Downlink(3, 2, {4}), 1)).second.resources[0];
    };
    add("a zero weight").links[1].weight = 0;
    add("zero weights").links.assign(3, {0, 1, 1, 1, 0});
    add("no direct path").direct.setZero();
    add("a dark surface").toSurfaces.setZero();
    Resource& blocked = add("a blocked link");
    blocked.direct.row(0).setZero();
    blocked.fromSurfaces.row(0).setZero();
    Resource& twins = add("two links with one channel");
    twins.direct.row(0) = twins.direct.row(1);
    twins.fromSurfaces.row(0) = twins.fromSurfaces.row(1);
    Resource& nothing = add("no channel");
    nothing.direct.setZero();
    nothing.fromSurfaces.setZero();
    for (auto& [name, problem] : problems)
    {
        for (const auto& objective : LinkObjectives())
        {
            problem.objective = objective.first;
            for (const auto method : MethodsFor(problem))
            {
                const Result result = Checked(t, problem, Using(method, 20), name);
                if (name == "a blocked link")
                {
                    t.AtLeast(result.rates.sum(), 0.1, "the other links are served");
                }
            }
        }
    }
}

void
UnitsChangeNoRate(RisTest& t)
{
    for (const auto& [objective, name] : LinkObjectives())
    {
        Problem problem = Draws(3).Make(Downlink(3, 3, {8}), 10);
        problem.objective = objective;
        for (const double scale : {1e-8, 1e8})
        {
            Problem scaled = problem;
            Resource& resource = scaled.resources[0];
            resource.direct *= scale;
            resource.toSurfaces *= scale;
            resource.links.assign(3, {0, 1, 1, scale * scale, 1});
            for (const auto method : MethodsFor(problem))
            {
                const Result plain = Solve(problem, Using(method, 10));
                const Result other = Solve(scaled, Using(method, 10));
                for (Index k = 0; k < 3; ++k)
                {
                    t.Near(other.rates[k], plain.rates[k], 1e-6, NameOf(method) + ", " + name);
                }
            }
        }
    }
}

void
EverySnrHolds(RisTest& t)
{
    for (const Shape& shape : {Downlink(2, 3, {6}), Downlink(4, 2, {6}), Mixed()})
    {
        for (const auto& [objective, name] : LinkObjectives())
        {
            for (const auto& [power, powerName] : Names<PowerSet>())
            {
                for (const double db : {-40, 40, 80})
                {
                    Problem problem = Draws(4).Make(shape, std::pow(10, db / 10));
                    problem.objective = objective;
                    problem.power = power;
                    for (const auto method : MethodsFor(problem))
                    {
                        const auto what = std::to_string(db) + " dB, " + powerName;
                        Checked(t,
                                problem,
                                Using(method, method == Method::FAST ? 300 : 4),
                                what,
                                1e-5);
                    }
                }
            }
        }
    }
}

void
WarmStartsReachColdQuality(RisTest& t)
{
    Draws draws(5);
    const Shape shape = Downlink(6, 3, {24});
    double sums[4][2] = {};
    unsigned iterations[2] = {};
    for (int draw = 0; draw < 20; ++draw)
    {
        const Problem problem = draws.Make(shape, 10);
        Problem before[4] = {problem, draws.Make(shape, 10), problem, problem};
        before[0].resources[0].direct += draws.Gaussian(6, 3, 0.1);
        for (Index k = 0; k < 5; ++k)
        {
            before[2].resources[0].links[k].weight = 0;
            before[3].resources[0].links[k].weight = k < 3 ? 0.05 : 1;
        }
        const Result cold = Solve(problem);
        for (int kind = 0; kind < 4; ++kind)
        {
            Options options;
            options.warmStart = Solve(before[kind]).design;
            if (kind == 3 && draw % 2 == 0)
            {
                options.warmStart->weights.clear(); // as in a design that a caller has put together
            }
            const Result warm = Solve(problem, options);
            t.AtLeast(warm.objective, ObjectiveValue(problem, *options.warmStart), "never worse");
            sums[kind][0] += cold.objective;
            sums[kind][1] += warm.objective;
            iterations[0] += kind == 0 ? cold.iterations : 0;
            iterations[1] += kind == 0 ? warm.iterations : 0;
        }
    }
    const char* kinds[] = {"a like channel", "another channel", "idle links", "other weights"};
    for (int kind = 0; kind < 4; ++kind)
    {
        t.AtLeast(sums[kind][1], 0.99 * sums[kind][0], kinds[kind]);
    }
    t.AtMost(iterations[1], iterations[0] / 3.0, "iterations from the design for a like channel");
}

void
IdleLinksComeBack(RisTest& t)
{
    const Problem problem = Draws(6).Make(Downlink(3, 4, {8}), 100);
    Problem idle = problem;
    idle.resources[0].links[1].weight = 0;
    for (const auto method : MethodsFor(problem))
    {
        Options options = Using(method, 50);
        options.warmStart = Solve(idle, options).design;
        t.True(options.warmStart->precoders[0].col(1).isZero(0), "an idle link gets no power");
        t.AtLeast(Checked(t, problem, options, "after idling").rates[1], 2, NameOf(method));
    }
}

void
GivenPhasesAreKept(RisTest& t)
{
    Draws draws(7);
    Problem problem = draws.Make(Downlink(2, 2, {5}), 5);
    Options options = Using(Method::RANDOM);
    options.initialPhases = draws.Phases(5);
    options.warmStart = Design{{}, draws.Gaussian(5, 1, 0.3)};
    Vector difference = Solve(problem, options).design.theta;
    difference -= options.initialPhases;
    t.AtMost(difference.norm(), 1e-14, "the phases of random");

    problem.surfaces[0].phases = PhaseSet().Quantized(1);
    options.holdPhases = true;
    for (const auto method : {Method::FAST, Method::BMM, Method::FP, Method::RANDOM})
    {
        options.method = method;
        t.True(Checked(t, problem, options, "held").design.theta == options.warmStart->theta,
               "held phases stay, though they are off the set");
    }
}

void
ThreadsChangeNothing(RisTest& t)
{
    const auto source = [](size_t index, Problem& problem, Options&) {
        problem = Draws(index).Make(Downlink(4, 2, {8}), 10);
    };
    Options options;
    options.starts = 3;
    const auto serial = SolveMany(5, source, options);
    options.threads = 8;
    const auto parallel = SolveMany(5, source, options);
    for (size_t i = 0; i < 5; ++i)
    {
        t.True(serial[i].design.theta == parallel[i].design.theta &&
                   serial[i].design.precoders == parallel[i].design.precoders &&
                   serial[i].iterations == parallel[i].iterations,
               "the same design");
    }
    const auto failing = [&](size_t index, Problem& problem, Options& own) {
        source(index, problem, own);
        problem.resources[0].links[index % 4].noise = index >= 2 ? 0 : 1;
    };
    t.Throws([&] { SolveMany(20, failing, options); }, "link 3 has a noise");
}

void
ResultsSayWhyTheyStopped(RisTest& t)
{
    const Problem problem = Draws(8).Make(Downlink(3, 3, {16}), 1);
    for (const auto method : {Method::FAST, Method::BMM})
    {
        const Result cut = Solve(problem, Using(method, 3));
        t.True(cut.stop == StopReason::ITERATION_LIMIT, "the limit");
        t.True(cut.iterations == 3 && cut.history.size() == 4,
               "a first point and three iterations");
        t.True(Solve(problem, Using(method)).stop == StopReason::CONVERGED, "convergence");
    }
}

void
MistakesAreNamed(RisTest& t)
{
    const auto refuses = [&](void (*spoil)(Problem&, Resource&, Options&), const char* words) {
        Problem problem = Draws(9).Make(Mixed(), 1);
        Options options;
        spoil(problem, problem.resources[1], options);
        t.Throws([&] { Solve(problem, options); }, words);
    };
    using P = Problem&;
    using R = Resource&;
    using O = Options&;
    refuses([](P p, R, O) { p.resources.clear(); }, "no links");
    refuses([](P, R r, O) { r.direct(0, 0) = NAN; }, "direct channel of resource 2 holds");
    refuses([](P, R r, O) { r.toSurfaces.resize(2, 5); }, "is 2 x 5, not 9 x 5");
    refuses([](P, R r, O) { r.transmitters[1].power = 0; }, "transmitter 2 of resource 2");
    refuses([](P, R r, O) { r.links[2].weight = -1; }, "link 3 of resource 2 has a weight");
    refuses([](P, R r, O) { r.links[0].transmitter = -1; }, "transmitter that does not exist");
    refuses([](P, R r, O) { r.between.push_back({1, 2, Matrix::Zero(4, 2)}); }, "1 -> 2 -> 3 -> 1");
    refuses(
        [](P, R r, O) {
            r.transmitters[1].constraints = {{Matrix::Identity(2, 2) * -1.0, 1}};
        },
        "not Hermitian and positive semidefinite");
    refuses([](P p, R, O) { p.surfaces[1].phases.values = {2.0}; }, "surface 2 allows");
    refuses([](P, R, O o) { o.holdPhases = true; }, "without a warm start");
    refuses([](P, R, O o) { o.initialPhases.setOnes(3); }, "initial phases number 3");
    refuses([](P, R, O o) { o.method = Method::LOGSUMEXP; }, "logsumexp is made for");
    refuses(
        [](P p, R, O o) {
            o.method = Method::FP;
            p.surfaces[0].phases.values = {1.0};
        },
        "fp is made for continuous phases");
}

RisTestSuite g_suite("ris-bmm-solve",
                     {{"every combination holds", EveryCombinationHolds},
                      {"groups hold", GroupsHold},
                      {"groups are aligned", GroupsAreAligned},
                      {"degenerate problems hold", DegenerateProblemsHold},
                      {"units change no rate", UnitsChangeNoRate},
                      {"every SNR holds", EverySnrHolds},
                      {"warm starts reach cold quality", WarmStartsReachColdQuality},
                      {"idle links come back", IdleLinksComeBack},
                      {"given phases are kept", GivenPhasesAreKept},
                      {"threads change nothing", ThreadsChangeNothing},
                      {"results say why they stopped", ResultsSayWhyTheyStopped},
                      {"mistakes are named", MistakesAreNamed}});

} // namespace
