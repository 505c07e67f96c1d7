// SPDX-License-Identifier: GPL-2.0-only

// The optimizer's results against answers that are known by other means.

#include "ris-bmm-test-problems.h"

#include <numeric>

using namespace ns3;
using namespace ns3::bmm;
using namespace ns3::bmm::test;

namespace
{

constexpr Method OWN_METHODS[] = {Method::FAST, Method::BMM, Method::BMM_SERIAL, Method::SQUAREM};

void
OneUserGetsAlignedPhases(RisTest& t)
{
    const Problem problem = Draws(1).Make(Downlink(1, 1, {12}), 0.5);
    const Resource& hops = problem.resources[0];
    double amplitude = std::abs(hops.direct(0, 0));
    for (Index n = 0; n < 12; ++n)
    {
        amplitude += std::abs(hops.fromSurfaces(0, n) * hops.toSurfaces(n, 0));
    }
    for (const auto method : {Method::FAST,
                              Method::BMM,
                              Method::BMM_SERIAL,
                              Method::SQUAREM,
                              Method::WMMSE_RCG,
                              Method::FP})
    {
        t.Near(Solve(problem, Using(method, 20000, 1e-12)).objective,
               std::log2(1 + 0.5 * amplitude * amplitude),
               1e-6,
               NameOf(method));
    }
}

void
AWeakDirectPathIsAlignedToo(RisTest& t)
{
    for (uint64_t seed = 1; seed <= 100; ++seed)
    {
        Problem problem = Draws(seed).Make(Downlink(1, 1, {256}), 1);
        Resource& hops = problem.resources[0];
        const double reflected =
            hops.fromSurfaces.transpose().cwiseProduct(hops.toSurfaces).cwiseAbs().sum();
        hops.direct *= 0.01 * reflected / hops.direct.norm();
        t.Near(Solve(problem).objective,
               std::log2(1 + std::pow(1.01 * reflected, 2)),
               2e-3,
               "bit/s/Hz with the default tolerance");
    }
}

// The largest |h + sum_n c_n theta_n| is the largest projection on some direction, and for a given
// direction each element chooses alone.
void
OneUserGetsTheBestOfARealResponse(RisTest& t)
{
    PhaseSet curve;
    curve.minAmplitude = 0.2;
    PhaseSet list;
    list.values = {0.9, std::polar(0.4, 1.5), std::polar(0.7, 3.5)};
    for (const PhaseSet& set : {curve, list})
    {
        Problem problem = Draws(2).Make(Downlink(1, 1, {16}), 1);
        problem.surfaces[0].phases = set;
        const Resource& hops = problem.resources[0];
        const auto values = set.values.empty() ? set.Quantized(8).values : set.values;
        double amplitude = 0;
        for (int step = 0; step < 200; ++step)
        {
            const Complex turn = std::polar(1.0, 2 * M_PI * step / 200);
            double sum = (turn * hops.direct(0, 0)).real();
            for (Index n = 0; n < 16; ++n)
            {
                const Complex path = turn * hops.fromSurfaces(0, n) * hops.toSurfaces(n, 0);
                double most = -1e9;
                for (const Complex value : values)
                {
                    most = std::max(most, (path * value).real());
                }
                sum += most;
            }
            amplitude = std::max(amplitude, sum);
        }
        const double best = std::log2(1 + amplitude * amplitude);
        t.Near(Solve(problem).objective, best, 0.003 * best, "the rate");
    }
}

void
NearestIsNearest(RisTest& t)
{
    Draws draws(3);
    PhaseSet curve;
    curve.minAmplitude = 0.2;
    const PhaseSet fine = curve.Quantized(11);
    for (int draw = 0; draw < 100; ++draw)
    {
        const Complex target = draws.Gaussian(1, 1, draw % 2 ? 0.3 : 2)(0, 0);
        const Complex nearest = curve.Nearest(target);
        t.Near(std::abs(curve.At(std::arg(nearest)) - nearest), 0, 1e-12, "off the curve");
        t.AtMost(std::abs(nearest - target),
                 std::abs(fine.Nearest(target) - target) + 1e-12,
                 "the distance");
    }
    t.Near(std::abs(PhaseSet().Quantized(2).Nearest({-0.1, -1e12}) - Complex(0, -1)),
           0,
           1e-15,
           "2 bits");
}

void
OneLinkGetsWaterFilling(RisTest& t)
{
    // Singular values 2, 1 and 0.1 between two Fourier matrices. The water level is 2.125.
    Problem problem = Draws(4).Make({{3}, {{0, 3, 3, 1, 1}}, {}}, 3);
    Matrix fourier(3, 3);
    Matrix gains = Matrix::Zero(3, 3);
    for (Index i = 0; i < 9; ++i)
    {
        const Index turns = i / 3 * (i % 3);
        fourier(i) = std::polar(1 / std::sqrt(3), 2 * M_PI * static_cast<double>(turns) / 3);
    }
    gains(0, 0) = 2;
    gains(1, 1) = 1;
    gains(2, 2) = 0.1;
    problem.resources[0].direct = Times(fourier, Times(gains, fourier));
    for (const auto method : OWN_METHODS)
    {
        for (const auto& [step, name] : Names<PrecoderStep>())
        {
            Options options = Using(method, 5000, 1e-12);
            options.precoderStep = step;
            t.Near(Solve(problem, options).objective,
                   std::log2(4 * 2.125) + std::log2(2.125),
                   1e-6,
                   NameOf(method) + ", " + name);
        }
    }
}

// The uplink with MMSE receivers has the same max-min SINR, and its powers are a fixed point.
void
MaxMinMatchesDuality(RisTest& t)
{
    for (const Index users : {2, 5})
    {
        Problem problem = Draws(5).Make(Downlink(users, 3, {}), 4);
        const Matrix& h = problem.resources[0].direct;
        std::vector<double> powers(users, 1);
        double sinr = 0;
        for (int round = 0; round < 40; ++round)
        {
            std::vector<double> needs(users);
            for (Index k = 0; k < users; ++k)
            {
                Matrix others = h;
                for (Index j = 0; j < users; ++j)
                {
                    others.row(j) *= j == k ? 0 : std::sqrt(powers[j]);
                }
                Matrix covariance = Times(others.adjoint(), others);
                covariance += Matrix::Identity(3, 3);
                Matrix filter = h.row(k).adjoint();
                Eliminate(covariance, filter);
                needs[k] = 1 / Times(h.row(k), filter)(0, 0).real();
            }
            sinr = 4 / std::accumulate(needs.begin(), needs.end(), 0.0);
            for (Index k = 0; k < users; ++k)
            {
                powers[k] = sinr * needs[k];
            }
        }
        for (const auto method : {Method::FAST, Method::BMM, Method::SQUAREM, Method::LOGSUMEXP})
        {
            const double share = method == Method::LOGSUMEXP ? 3e-3 : 3e-4; // it only approximates
            problem.objective = Objective::MIN_SINR;
            t.Near(Solve(problem, Using(method)).objective, sinr, share * sinr, NameOf(method));
            problem.objective = Objective::MIN_RATE;
            const double rate = std::log2(1 + sinr);
            t.Near(Solve(problem, Using(method)).objective, rate, share * rate, NameOf(method));
        }
    }
}

void
TinyDiscreteProblemsMatchExhaustiveSearch(RisTest& t)
{
    Draws draws(6);
    for (const auto objective : {Objective::WSR, Objective::MIN_RATE})
    {
        for (const auto& [bits, elements] : {std::pair{1, 8}, std::pair{2, 4}})
        {
            for (int draw = 0; draw < 4; ++draw)
            {
                Problem problem = draws.Make(Downlink(2, 2, {elements}), 5);
                problem.objective = objective;
                PhaseSet& set = problem.surfaces[0].phases = PhaseSet().Quantized(bits);
                Options held;
                held.holdPhases = true;
                held.warmStart = Design{{}, Vector(elements)};
                double best = 0;
                for (int code = 0; code < 256; ++code)
                {
                    for (int n = 0; n < elements; ++n)
                    {
                        held.warmStart->theta[n] = set.values[(code >> (n * bits)) % (1 << bits)];
                    }
                    best = std::max(best, Solve(problem, held).objective);
                }
                Options options;
                t.AtLeast(Solve(problem, options).objective, 0.97 * best, "one start");
                options.starts = 16;
                t.Near(Solve(problem, options).objective, best, 0.005 * best, "16 starts");
            }
        }
    }
}

// No feasible direction ascends: turning any phase, or moving the precoder along its sphere.
void
FinalDesignsAreStationary(RisTest& t)
{
    Draws draws(7);
    for (const auto objective : {Objective::WSR, Objective::SUM_SINR})
    {
        Shape shape = Downlink(2, 3, {3, 2});
        shape.hops = {{0, 1}};
        Problem problem = draws.Make(shape, 0.5);
        problem.objective = objective;
        for (const auto method : OWN_METHODS)
        {
            const Result result = Solve(problem, Using(method, 20000, 1e-13));
            t.True(result.stop != StopReason::ITERATION_LIMIT, NameOf(method) + " converges");
            for (Index variable = 0; variable < 5 + 12; ++variable)
            {
                const auto moved = [&](double step) {
                    Design design = result.design;
                    Matrix& precoder = design.precoders[0];
                    if (variable < 5)
                    {
                        design.theta[variable] *= std::polar(1.0, step);
                    }
                    else
                    {
                        reinterpret_cast<double*>(precoder.data())[variable - 5] += step;
                        precoder *= std::sqrt(0.5) / precoder.norm();
                    }
                    return Recompute(problem, design).objective;
                };
                t.Near((moved(1e-5) - moved(-1e-5)) / 2e-5,
                       0,
                       1e-4 * result.objective,
                       NameOf(method));
            }
        }
    }
}

RisTestSuite g_suite(
    "ris-bmm-answers",
    {{"one user gets aligned phases", OneUserGetsAlignedPhases},
     {"a weak direct path is aligned too", AWeakDirectPathIsAlignedToo},
     {"one user gets the best of a real response", OneUserGetsTheBestOfARealResponse},
     {"the nearest coefficient is nearest", NearestIsNearest},
     {"one link gets water-filling", OneLinkGetsWaterFilling},
     {"max-min matches duality", MaxMinMatchesDuality},
     {"tiny discrete problems match exhaustive search", TinyDiscreteProblemsMatchExhaustiveSearch},
     {"final designs are stationary", FinalDesignsAreStationary}});

} // namespace
