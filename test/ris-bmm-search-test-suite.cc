// SPDX-License-Identifier: GPL-2.0-only

// How the method `fast` selects users and streams, and the parts that make that quick.

#include "../model/bmm/method/fast/bmm-eigenmodes.h"
#include "../model/bmm/method/fast/bmm-subset-rating.h"
#include "../model/bmm/method/fast/bmm-user-selection.h"
#include "ris-bmm-test-checks.h"

using namespace ns3;
using namespace ns3::bmm;
using namespace ns3::bmm::test;

namespace
{

Shape
Pairs(Index count, Index antennas, std::vector<Index> surfaces)
{
    Shape shape{std::vector<Index>(count, antennas), {}, std::move(surfaces)};
    for (Index k = 0; k < count; ++k)
    {
        shape.links.push_back({k, antennas, antennas, 1, 1});
    }
    return shape;
}

void
TheDualUplinkHasTheDownlinksValues(RisTest& t)
{
    Draws draws(1);
    Shape shape = Downlink(5, 3, {4, 3});
    shape.hops = {{0, 1}};
    shape.resources = 2;
    shape.links[1] = {0, 1, 1, 0.3, 2};
    for (const auto& [objective, name] : LinkObjectives())
    {
        for (const double power : {1e-3, 5.0, 1e3})
        {
            Problem problem = draws.Make(shape, power);
            problem.objective = objective;
            const NormalizedProblem normalized(problem);
            State state(normalized);
            SurfaceVariables surfaces(normalized, draws.Phases(7));
            DualUplink uplink(state, surfaces);
            const Subset all{0, 1, 2, 3, 4};
            uplink.served = {all, normalized.utility.NeedsEveryLink() ? all : Subset{1, 4}};
            Eigen::VectorXd x(uplink.Size());
            for (double& variable : x)
            {
                variable = 1 + 0.2 * draws.Normal();
            }
            CheckGradient(t, uplink, x, name);
            uplink.Value(x);
            uplink.WritePrecoders();
            const Design design = normalized.Export(state.design);
            const Outcome plain = Recompute(problem, design);
            for (Index k = 0; k < state.values.size(); ++k)
            {
                const double value = state.values[k];
                const double nats = normalized.utility.UsesSinr() ? std::log1p(value) : value;
                t.Near(plain.rates[k] * M_LN2, nats, 1e-8 * nats + 1e-13, name + ": a link");
            }
            t.Near(design.precoders[1].squaredNorm(), power, 1e-9 * power, name + ": the power");
        }
    }
}

// With equal weights, the update by one link is exact.
void
MovesAreRatedAsTheirSubsets(RisTest& t)
{
    const Matrix channel = Draws(2).Gaussian(7, 4, 3);
    SubsetRating rating(false);
    rating.SetChannel(channel, Eigen::VectorXd::Ones(7));
    const Subset subset{1, 2, 5};
    const auto moves = rating.RankMoves(subset);
    t.True(moves.size() == 4 + 3 + 3 * 4, "every addition, drop and exchange");
    double before = HUGE_VAL;
    for (const auto& move : moves)
    {
        const Subset other = move.Apply(subset);
        const auto count = static_cast<Index>(other.size());
        Matrix rows(count, 4);
        for (Index k = 0; k < count; ++k)
        {
            rows.row(k) = channel.row(other[k]) / std::sqrt(count);
        }
        Matrix inverse = Matrix::Identity(count, count);
        Eliminate(Times(rows, rows.adjoint()) + inverse, inverse);
        t.Near(move.value, -std::log(inverse.diagonal().real().prod()), 1e-10, "a move's value");
        t.AtMost(move.value, std::exchange(before, move.value), "the best first");
    }
}

void
SelectionMatchesExhaustiveSearch(RisTest& t)
{
    Draws draws(3);
    double found = 0;
    double best = 0;
    for (int draw = 0; draw < 10; ++draw)
    {
        Problem problem = draws.Make(Downlink(7, 3, {40}), 300);
        found += Checked(t, problem, {}, "seven users").objective;
        double ofDraw = 0;
        for (unsigned subset = 1; subset < 1U << 7; ++subset)
        {
            for (size_t k = 0; k < 7; ++k)
            {
                problem.resources[0].links[k].weight = subset >> k & 1;
            }
            ofDraw =
                std::max(ofDraw, __builtin_popcount(subset) == 3 ? Solve(problem).objective : 0);
        }
        best += ofDraw;
    }
    t.AtLeast(found, 0.995 * best, "against the best three users");
}

void
SinglePrecisionIsNearDouble(RisTest& t)
{
    Draws draws(4);
    for (const Shape& shape : {Downlink(5, 3, {30, 7}), Uplink({1, 2, 1}, 3, {300})})
    {
        for (const double unit : {1.0, 1e-30})
        {
            Problem problem = draws.Make(shape, 5);
            problem.resources[0].cancellation = true;
            problem.resources[0].toSurfaces *= unit;
            problem.resources[0].fromSurfaces /= unit;
            if (unit < 1)
            {
                UseGroups(problem);
            }
            const NormalizedProblem normalized(problem);
            const Vector theta = draws.Phases(normalized.elements);
            CascadedChannel channel(normalized.resources[0]);
            Matrix byChannel = draws.Gaussian(channel.Channel().rows(), channel.Channel().cols());
            byChannel.row(1).setZero();
            byChannel.col(0).setZero();
            Matrix channels[2];
            Vector gradients[2];
            for (const int single : {0, 1})
            {
                t.True(channel.UseSinglePrecision(single ? 1e8 : 1e-3) == single, "by the SNR");
                channel.Update(theta);
                channels[single] = channel.Channel();
                channel.AddGradient(byChannel, gradients[single].setZero(theta.size()));
            }
            t.AtMost((channels[1] -= channels[0]).norm(), 1e-6 * channels[0].norm(), "the channel");
            t.AtMost((gradients[1] -= gradients[0]).norm(), 1e-6 * gradients[0].norm(), "gradient");
        }
    }
}

// These surfaces are large enough for single precision, and what is reported is exact all the same.
void
LargerSurfacesHold(RisTest& t)
{
    Draws draws(5);
    for (const Shape& shape : {Downlink(5, 3, {40}), Pairs(3, 2, {36}), Uplink({1, 1, 2}, 2, {33})})
    {
        size_t count = 0;
        for (const auto& [objective, name] : LinkObjectives())
        {
            for (const double power : {1e-3, 1e3, 1e7})
            {
                Problem problem = draws.Make(shape, power);
                problem.objective = objective;
                problem.power = ++count % 2 ? PowerSet::TOTAL : PowerSet::PER_ANTENNA;
                UseExamples(problem, count % 4 == 0 ? count / 4 : 0);
                for (const unsigned iterations : {1, 30, 400})
                {
                    const Options options = Using(Method::FAST, iterations);
                    const Result result = Checked(t, problem, options, "a larger surface", 1e-7);
                    t.AtMost(result.iterations, iterations, "the limit");
                }
            }
        }
    }
}

void
RateOffsetsKeepTheGradient(RisTest& t)
{
    Draws draws(6);
    Shape shape = Pairs(3, 2, {5});
    shape.links[2] = {2, 1, 1, 1, 1};
    const Problem problem = draws.Make(shape, 5);
    const NormalizedProblem normalized(problem);
    State state(normalized);
    Randomize(state, draws);
    const double sinr = std::expm1(state.values[2]);
    Eigen::VectorXd offsets = Eigen::VectorXd::Constant(5, 0.03);
    offsets[1] = 1;
    state.minorizers[0].SetRateOffsets(offsets);
    state.UpdateLinks();
    t.Near(state.values[2], std::log1p(sinr / 0.03), 1e-12, "the rate with an offset");
    state.design.precoders[0] *= 0.7; // away from the amplitudes' bound
    state.UpdateLinks();
    SurfaceVariables surfaces(normalized, state.design.theta);
    JointObjective joint(state, surfaces);
    Eigen::VectorXd x = Eigen::VectorXd::Zero(joint.Size());
    joint.Anchor(x);
    CheckGradient(t, joint, x, "rates with offsets");
}

void
SeparatedStreamsKeepTheirRate(RisTest& t)
{
    Draws draws(7);
    const Problem problem = draws.Make(Pairs(2, 2, {3}), 50);
    const NormalizedProblem normalized(problem);
    State state(normalized);
    Randomize(state, draws);
    const Eigen::VectorXd before = state.values;
    std::vector<Eigen::VectorXd> sinrs;
    SeparateStreams(state, &sinrs);
    state.UpdateLinks();
    for (const Index k : {0, 1})
    {
        const double first = sinrs[0][2 * k];
        const double second = sinrs[0][2 * k + 1];
        t.Near(state.values[k], before[k], 1e-12, "the rate");
        t.Near(std::log1p(first) + std::log1p(second), before[k], 1e-12, "the streams' rates");
        t.AtLeast(first, second, "the strongest first");
    }
}

// A strong surface can null all six cross links, so each link gains log2 100 from 20 dB more power.
void
PhasesNullTheCrossLinks(RisTest& t)
{
    Draws draws(8);
    for (int draw = 0; draw < 4; ++draw)
    {
        Problem problem = draws.Make(Pairs(3, 1, {48}), 1e3);
        problem.resources[0].fromSurfaces *= 3;
        const double before = Solve(problem).objective;
        for (Transmitter& transmitter : problem.resources[0].transmitters)
        {
            transmitter.power *= 100;
        }
        t.Near(Solve(problem).objective - before, 3 * std::log2(100), 0.5, "three streams' gain");
    }
}

// Three pairs with two antennas fit three streams if they align them, and otherwise two.
void
BeamsAlignTheInterference(RisTest& t)
{
    Draws draws(9);
    constexpr int DRAWS = 8;
    double streams = 0;
    for (int draw = 0; draw < DRAWS; ++draw)
    {
        const Problem problem = draws.Make(Pairs(3, 2, {}), 1e6);
        streams += Checked(t, problem, {}, "three pairs").objective / std::log2(1e6) / DRAWS;
    }
    t.AtLeast(streams, 2.7, "the sum rate over that of a clear stream");
}

void
AnUplinkCountsTheReceiversAntennas(RisTest& t)
{
    Draws draws(10);
    const auto isCrowded = [&](Index antennas, bool cancellation, double firstWeight) {
        Problem problem = draws.Make(Uplink({1, 1, 1}, antennas, {4}), 10);
        problem.resources[0].cancellation = cancellation;
        problem.resources[0].links[0].weight = firstWeight;
        return IsCrowded(NormalizedProblem(problem));
    };
    t.True(!isCrowded(3, false, 1), "an antenna for each user");
    t.True(isCrowded(2, false, 1), "too few antennas");
    t.True(!isCrowded(2, true, 1) && !isCrowded(2, true, 0.5), "cancellation, the heaviest last");
    t.True(isCrowded(2, true, 2), "cancellation, the heaviest first");
}

void
AnUplinkStartsFromItsArraysLogDet(RisTest& t)
{
    Draws draws(11);
    const Problem problem = draws.Make(Uplink({1, 1, 1}, 2, {4}), 10);
    const NormalizedProblem normalized(problem);
    State state(normalized);
    const Vector theta = draws.Phases(4);
    SurfaceVariables surfaces(normalized, theta);
    LogDetInitializer initializer(state, surfaces);
    initializer.SetShares(normalized.weights);
    const Matrix channel = SumOfPaths(problem, problem.resources[0], theta);
    Matrix identity = Matrix::Identity(2, 2);
    Eigen::VectorXd x = Eigen::VectorXd::Zero(4);
    t.Near(initializer.Value(x),
           M_LN2 * Eliminate(Times(channel, channel.adjoint()) * 10.0 + identity, identity),
           1e-12,
           "log det(I + H Q H^H)");
}

// At a high SNR one antenna serves one user on a subband, so even turns are a lower bound.
void
UsersTakeDifferentSubbands(RisTest& t)
{
    Draws draws(12);
    for (const Index receivers : {1, 2})
    {
        Shape shape{{1}, {}, {}, {}, 24};
        for (Index user = 0; user < 3; ++user)
        {
            shape.links.push_back({0, receivers, 1, 1, 1, false, user});
        }
        Problem problem = draws.Make(shape, 1e3);
        problem.objective = Objective::MIN_RATE;
        double totals[3] = {};
        for (Index r = 0; r < 24; ++r)
        {
            const auto own = problem.resources[r].direct.middleRows(r % 3 * receivers, receivers);
            totals[r % 3] += std::log2(1 + 1e3 * own.squaredNorm());
        }
        t.AtLeast(Checked(t, problem, {}, "subbands").objective,
                  *std::min_element(totals, totals + 3),
                  "against turns");
    }
}

// One antenna at each end is best served if every path has the direct one's phase.
void
AlignedPhasesMatchAngles(RisTest& t)
{
    Draws draws(13);
    Problem single = draws.Make(Downlink(1, 1, {150, 51}), 1);
    Resource& hops = single.resources[0];
    hops.toSurfaces(3, 0) = 0;
    double amplitude = std::abs(hops.direct(0, 0));
    for (Index n = 0; n < 201; ++n)
    {
        amplitude += std::abs(hops.fromSurfaces(0, n) * hops.toSurfaces(n, 0));
    }
    const double rate = std::log2(1 + amplitude * amplitude);
    t.Near(Checked(t, single, {}, "one link", 1e-7).objective,
           rate,
           1e-4 * rate,
           "the closed form");

    // A tolerance that needs double precision makes the search use angles.
    enum Kind
    {
        SCATTERED,
        RANK_ONE,
        DARK,
        NO_DIRECT_PATH,
    };

    size_t count = 0;
    for (const auto& [objective, name] : LinkObjectives())
    {
        for (const Kind kind : {SCATTERED, RANK_ONE, DARK, NO_DIRECT_PATH})
        {
            Problem problem = draws.Make(Downlink(2, 2, {403}), 10);
            problem.objective = objective;
            problem.power = ++count % 3 ? PowerSet::TOTAL : PowerSet::PER_ANTENNA;
            Resource& resource = problem.resources[0];
            if (kind == RANK_ONE)
            {
                resource.toSurfaces.col(1) = resource.toSurfaces.col(0);
            }
            resource.toSurfaces *= kind == DARK ? 0 : 1;
            resource.direct *= kind == NO_DIRECT_PATH ? 0 : 1;
            const std::string what = name + ", kind " + std::to_string(kind);
            t.AtLeast(Checked(t, problem, {}, what, 1e-7).objective,
                      0.97 * Solve(problem, Using(Method::FAST, 0, 5e-7)).objective,
                      what);
            t.AtMost(Checked(t, problem, Using(Method::FAST, 2), what, 1e-7).iterations,
                     2,
                     "the limit");
        }
    }
}

// Every sign of every element is tried, with every set of transmitters at full power.
void
OneBitMatchesExhaustiveSearch(RisTest& t)
{
    constexpr int PAIRS = 3;
    constexpr int ELEMENTS = 10;
    constexpr double POWER = 1e4;
    Draws draws(14);
    for (int draw = 0; draw < 4; ++draw)
    {
        Problem problem = draws.Make(Pairs(PAIRS, 1, {ELEMENTS}), POWER);
        problem.surfaces[0].phases = problem.surfaces[0].phases.Quantized(1);
        Resource& resource = problem.resources[0];
        resource.fromSurfaces *= 3;
        double best = 0;
        Vector theta(ELEMENTS);
        for (int signs = 0; signs < 1 << ELEMENTS; ++signs)
        {
            for (int n = 0; n < ELEMENTS; ++n)
            {
                theta[n] = problem.surfaces[0].phases.values[signs >> n & 1];
            }
            const Matrix channel = SumOfPaths(problem, resource, theta);
            for (int on = 1; on < 1 << PAIRS; ++on)
            {
                double sum = 0;
                for (int k = 0; k < PAIRS; ++k)
                {
                    double powers[2] = {1, 0}; // of the disturbance and the signal
                    for (int j = 0; j < PAIRS; ++j)
                    {
                        powers[j == k] += (on >> j & 1) * POWER * std::norm(channel(k, j));
                    }
                    sum += std::log2(1 + powers[1] / powers[0]);
                }
                best = std::max(best, sum);
            }
        }
        t.AtLeast(Checked(t, problem, {}, "one bit").objective, 0.999 * best, "the sum rate");
    }
}

RisTestSuite g_suite(
    "ris-bmm-search",
    {{"the dual uplink has the downlink's values", TheDualUplinkHasTheDownlinksValues},
     {"moves are rated as their subsets", MovesAreRatedAsTheirSubsets},
     {"selection matches exhaustive search", SelectionMatchesExhaustiveSearch},
     {"single precision is near double", SinglePrecisionIsNearDouble},
     {"larger surfaces hold", LargerSurfacesHold},
     {"aligned phases match angles", AlignedPhasesMatchAngles},
     {"one bit matches exhaustive search", OneBitMatchesExhaustiveSearch},
     {"rate offsets keep the gradient", RateOffsetsKeepTheGradient},
     {"separated streams keep their rate", SeparatedStreamsKeepTheirRate},
     {"phases null the cross links", PhasesNullTheCrossLinks},
     {"beams align the interference", BeamsAlignTheInterference},
     {"an uplink counts the receiver's antennas", AnUplinkCountsTheReceiversAntennas},
     {"an uplink starts from its array's log det", AnUplinkStartsFromItsArraysLogDet},
     {"users take different subbands", UsersTakeDifferentSubbands}});

} // namespace
