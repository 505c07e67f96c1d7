// SPDX-License-Identifier: GPL-2.0-only

// The optimizer with active, STAR, connected and varactor surfaces, and the objectives of power.

#include "ris-bmm-test-checks.h"

using namespace ns3;
using namespace ns3::bmm;
using namespace ns3::bmm::test;

namespace
{

constexpr double CARRIER = 3.5e9; ///< of the varactor's defaults
constexpr double FREE_SPACE_OHMS = 377;
constexpr double L1 = 2.5e-9;
constexpr double L2 = 0.7e-9;

double
Db(double ratio)
{
    return 10 * std::log10(ratio);
}

Complex
Varactor(double farads, double frequency)
{
    const Complex jw(0, 2 * M_PI * frequency);
    const Complex impedance = 1.0 / (1.0 / (jw * L1) + 1.0 / (jw * L2 + 1.0 / (jw * farads) + 1.0));
    return (impedance - FREE_SPACE_OHMS) / (impedance + FREE_SPACE_OHMS);
}

/// The capacitance that gives a coefficient at the carrier.
double
Farads(Complex theta)
{
    const double omega = 2 * M_PI * CARRIER;
    const Complex series =
        1.0 / ((1.0 - theta) / (FREE_SPACE_OHMS * (1.0 + theta)) - 1.0 / Complex(0, omega * L1));
    return 1 / (omega * (omega * L2 - series.imag()));
}

/// A problem with one surface of this kind, both sides in use, and resources at several
/// frequencies.
Problem
Make(Draws& draws, const Shape& shape, double power, const Surface& kind)
{
    Problem problem = draws.Make(shape, power);
    problem.surfaces[0].model = kind.model;
    problem.surfaces[0].parameters = kind.parameters;
    if (kind.parameters.count("amplifier_power"))
    {
        problem.surfaces[0].parameters["amplifier_power"] *= power;
    }
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        Resource& resource = problem.resources[r];
        resource.frequency = CARRIER * (1 + 0.02 * double(r));
        resource.txSides.setOnes(resource.direct.cols(), 1);
        resource.txSides.bottomRows(resource.direct.cols() - shape.transmitters[0]).setConstant(2);
        resource.rxSides.setOnes(resource.direct.rows(), 1);
        resource.rxSides.bottomRows(shape.links.back().antennas).setConstant(2);
    }
    return problem;
}

/// Two transmitters with links of several antennas and streams, on two resources.
Shape
TwoCells()
{
    return {{2, 2}, {{1, 2, 2, 0.5, 1}, {0, 1, 1, 1, 0.7}}, {4}, {}, 2};
}

/// The examples of every registered kind, but the passive ones with other than ideal elements.
std::vector<Surface>
Kinds()
{
    std::vector<Surface> kinds{Surface()};
    for (const Surface& example : SurfaceExamples(/*all=*/true))
    {
        if (!GetSurfaceKind(example.model).variables.empty())
        {
            kinds.push_back(example);
        }
    }
    return kinds;
}

Index
CountAmplifiers(const Surface& surface)
{
    const auto count =
        Index(surface.model == "active" ? GetParameters(surface).at("amplifier_elements") : -1);
    return count == 0 ? surface.elements : std::max<Index>(count, 0);
}

/// The scattering matrix of the only surface, from the layout that Design::theta documents.
Matrix
Scattering(const Surface& surface, const Vector& theta, bool through, double frequency)
{
    const Index each = theta.size() / surface.elements;
    Matrix matrix = Matrix::Zero(surface.elements, surface.elements);
    for (Index n = 0; n < surface.elements; ++n)
    {
        for (Index i = 0; surface.model == "connected" && i < each; ++i)
        {
            matrix(n / each * each + i, n) = theta[n * each + i];
        }
        if (surface.model != "connected")
        {
            matrix(n, n) = surface.model == "star"       ? theta[2 * n + through]
                           : surface.model == "varactor" ? Varactor(Farads(theta[n]), frequency)
                                                         : theta[n];
        }
    }
    return matrix;
}

/// The same rates from a problem with no surface: its paths join the direct ones, and the
/// amplifiers' noise is whitened away.
Outcome
RecomputeKind(const Problem& problem, const Design& design)
{
    const Surface& surface = problem.surfaces[0];
    const Index amplifiers = CountAmplifiers(surface);
    Problem bare = problem;
    bare.surfaces.clear();
    for (Resource& resource : bare.resources)
    {
        Matrix reflected;
        for (const bool through : {true, false})
        {
            reflected = Times(resource.fromSurfaces,
                              Scattering(surface, design.theta, through, resource.frequency));
            const Matrix paths = Times(reflected, resource.toSurfaces);
            for (Index i = 0; i < paths.size(); ++i)
            {
                const bool crosses =
                    resource.rxSides(i % paths.rows(), 0) != resource.txSides(i / paths.rows(), 0);
                resource.direct(i) += crosses == through ? paths(i) : 0.0;
            }
        }
        Index row = 0;
        for (Link& link : resource.links)
        {
            const Matrix leak = reflected.block(row, 0, link.antennas, amplifiers);
            Matrix noise = Times(leak, leak.adjoint()) *
                           (amplifiers > 0 ? surface.parameters.at("amplifier_noise") : 0);
            noise.diagonal().array() += std::exchange(link.noise, 1);
            // Gaussian elimination decorrelates the antennas one after another.
            for (Index j = 0; j < link.antennas; ++j)
            {
                for (Index i = j + 1; i < link.antennas; ++i)
                {
                    const Complex factor = noise(i, j) / noise(j, j);
                    noise.row(i) -= factor * noise.row(j);
                    resource.direct.row(row + i) -= factor * resource.direct.row(row + j);
                }
                resource.direct.row(row + j) /= std::sqrt(noise(j, j).real());
            }
            row += link.antennas;
        }
    }
    return Recompute(bare, design);
}

void
CheckCoefficients(RisTest& t, const Problem& problem, const Design& design, const std::string& what)
{
    const Surface& surface = problem.surfaces[0];
    const SurfaceKind::Parameters parameters = GetParameters(surface);
    const Matrix front = Scattering(surface, design.theta, false, CARRIER);
    const Matrix back = Scattering(surface, design.theta, true, CARRIER);
    double output = 0;
    for (Index n = 0; n < surface.elements; ++n)
    {
        if (n < CountAmplifiers(surface))
        {
            t.AtMost(std::abs(front(n, n)),
                     parameters.at("amplifier_gain") * (1 + 1e-9),
                     what + ": a gain");
            for (size_t r = 0; r < problem.resources.size(); ++r)
            {
                const Matrix arriving =
                    Times(problem.resources[r].toSurfaces.row(n), design.precoders[r]);
                output += std::norm(front(n, n)) *
                          (arriving.squaredNorm() + parameters.at("amplifier_noise"));
            }
            t.AtMost(output, parameters.at("amplifier_power") * (1 + 1e-9), what + ": the budget");
        }
        else if (surface.model == "star")
        {
            const Complex product = front(n, n) * std::conj(back(n, n));
            const double mode = parameters.at("two_sided");
            t.Near(std::norm(front(n, n)) + std::norm(back(n, n)), 1, 1e-9, what + ": no loss");
            t.Near(mode == 3   ? std::abs(product)
                   : mode == 2 ? product.real()
                               : 0,
                   0,
                   1e-9,
                   what + ": the coupling");
        }
        else if (surface.model == "varactor")
        {
            t.Near(std::abs(front(n, n) - design.theta[n]),
                   0,
                   1e-9,
                   what + ": on the circuit's curve");
            t.Near(Farads(design.theta[n]),
                   1.41e-12,
                   0.94e-12 * (1 + 1e-7),
                   what + ": 0.47 to 2.35 pF");
        }
        else
        {
            t.Near(Times(front.adjoint(), front.col(n)).cwiseAbs().sum(),
                   1,
                   1e-9,
                   what + ": unitary");
            t.Near(front.col(n).norm(), 1, 1e-9, what + ": no loss");
            t.Near((front.col(n) - front.row(n).transpose()).norm(), 0, 1e-9, what + ": symmetric");
        }
    }
}

/// Solves, and checks that the design is feasible and that its rates are the reported ones.
Result
CheckedKind(RisTest& t, const Problem& problem, const Options& options, std::string what)
{
    what += ", " + problem.surfaces[0].model + ", " + NameOf(options.method) + ", " +
            NameOf(problem.objective);
    Result result = Solve(problem, options);
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        CheckPower(t, problem, r, result.design.precoders[r], what);
    }
    CheckCoefficients(t, problem, result.design, what);
    Problem ofRates = problem;
    ofRates.objective =
        GetUtility(problem.objective).GetBaseObjective().value_or(problem.objective);
    const Outcome plain = RecomputeKind(ofRates, result.design);
    for (size_t k = 0; k < plain.rates.size(); ++k)
    {
        t.Near(result.rates[k], plain.rates[k], 1e-6 * plain.rates[k] + 1e-12, what + ": a rate");
    }
    if (ofRates.objective == problem.objective)
    {
        t.Near(result.objective,
               plain.objective,
               1e-6 * plain.objective + 1e-12,
               what + ": the objective");
    }
    return result;
}

void
DesignsAreFeasibleAndTrue(RisTest& t)
{
    Draws draws(1);
    for (const Surface& kind : Kinds())
    {
        for (const auto& [objective, name] : Names<Objective>())
        {
            for (const int db : {-40, 0, 40, 80})
            {
                const double power = std::pow(10, db / 10);
                const bool general = (db / 40 + int(objective)) % 2 != 0;
                Problem problem =
                    Make(draws, general ? TwoCells() : Downlink(2, 2, {4}), power, kind);
                problem.objective = objective;
                problem.targetSinr = 0.01 * std::min(power, 1e4);
                for (const Method method : {Method::FAST, Method::BMM})
                {
                    CheckedKind(t, problem, Using(method, 8), std::to_string(db) + " dB");
                }
            }
        }
    }
}

void
StepsAndGradientsHold(RisTest& t)
{
    Draws draws(2);
    for (const Surface& kind : Kinds())
    {
        for (const auto& [objective, name] : LinkObjectives())
        {
            for (const int db : {-40, 0, 40, 80})
            {
                // A lone transmitter is held at full power, so its amplitude has no gradient.
                const Shape pairs{{2, 2}, {{0}, {1}}, {4}};
                const bool general = (db / 40 + int(objective)) % 2 != 0;
                const double snr = std::pow(10, db / 10);
                Problem problem = Make(draws, general ? TwoCells() : pairs, snr, kind);
                problem.objective = objective;
                const std::string what =
                    kind.model + ", " + name + ", " + std::to_string(db) + " dB";
                // The covariances have a condition number of about the SNR, which scales their
                // rounding.
                CheckMinorizers(t, problem, draws, what, 1e-15 * snr);
                CheckIterationsAscend(t, problem, draws, what);
                CheckGradients(t, problem, draws, what, 1e-6 * std::sqrt(std::max(snr, 1.0)));
            }
        }
    }
}

/// One antenna at each end, and no direct path.
Problem
SingleLink(Draws& draws, Index elements, const Surface& kind)
{
    Problem problem = Make(draws, Downlink(1, 1, {elements}), 1, kind);
    problem.resources[0].direct.setZero();
    problem.resources[0].fromSurfaces = draws.Gaussian(1, elements);
    problem.objective = Objective::MIN_SINR;
    return problem;
}

Surface
Connected(Index size)
{
    return {1, {}, "connected", {{"group_size", double(size)}}};
}

void
ConnectedSurfacesMeetTheirClosedForm(RisTest& t)
{
    constexpr Index ELEMENTS = 64;
    constexpr int DRAWS = 40;
    // Finitely many elements add the variance of a group's amplitude to the limit for many.
    const auto mean = [](double gain, double size) {
        return gain * M_PI * M_PI / 16 * ELEMENTS * (ELEMENTS - size) + ELEMENTS * size;
    };
    for (const auto& [size, gain] : {std::pair<Index, double>{2, 1.266},
                                     {4, 1.431},
                                     {8, 1.523},
                                     {ELEMENTS, 16 / (M_PI * M_PI)}})
    {
        Draws draws(3);
        double connected = 0;
        double diagonal = 0;
        for (int draw = 0; draw < DRAWS; ++draw)
        {
            Problem problem = SingleLink(draws, ELEMENTS, Connected(size));
            Resource& resource = problem.resources[0];
            connected += Solve(problem).objective;
            diagonal += std::pow(
                resource.fromSurfaces.cwiseAbs().row(0).dot(resource.toSurfaces.cwiseAbs().col(0)),
                2);
            resource.direct = draws.Gaussian(1, 1, 10);
            double amplitude = std::abs(resource.direct(0));
            for (Index first = 0; first < ELEMENTS; first += size)
            {
                amplitude += resource.fromSurfaces.middleCols(first, size).norm() *
                             resource.toSurfaces.middleRows(first, size).norm();
            }
            t.Near(std::sqrt(Solve(problem).objective) / amplitude, 1, 2e-3, "the amplitude");
        }
        t.Near(connected / diagonal / (mean(gain, double(size)) / mean(1, 1)),
               1,
               0.03,
               "the gain in Rayleigh fading of groups of " + std::to_string(size));
    }
}

void
AnEvenSplitCostsThreeDb(RisTest& t)
{
    for (const double mode : {1, 2})
    {
        Draws draws(4);
        const Problem alone = SingleLink(draws, 16, Surface());
        // The same link on each side, in turns of their own.
        Problem both = alone;
        both.surfaces[0] = {16, {}, "star", {{"two_sided", mode}}};
        both.resources.push_back(both.resources[0]);
        both.resources[0].rxSides.setOnes();
        t.Near(Db(Solve(alone).objective / CheckedKind(t, both, {}, "a split").objective),
               3.01,
               0.02,
               "dB below a reflecting surface");
    }
}

void
AmplifiersMeetThePublishedLimits(RisTest& t)
{
    constexpr Index ELEMENTS = 256;
    constexpr int DRAWS = 40;
    constexpr double NOISE = 1e-13;
    constexpr double HOP = 1e-7;
    Draws draws(5);
    double passive = 0;
    double active = 0;
    for (int draw = 0; draw < DRAWS; ++draw)
    {
        Problem problem = SingleLink(draws, ELEMENTS, Surface());
        Resource& resource = problem.resources[0];
        resource.toSurfaces *= std::sqrt(HOP);
        resource.fromSurfaces *= std::sqrt(HOP);
        resource.links[0].noise = NOISE;
        resource.transmitters[0].power = 2;
        passive += Solve(problem).objective / DRAWS;

        // The published figure is for equal gains that use up the budget.
        resource.transmitters[0].power = 1;
        const double gain = 1 / std::sqrt(resource.toSurfaces.squaredNorm() + ELEMENTS * NOISE);
        problem.surfaces[0] = {
            ELEMENTS,
            {},
            "active",
            {{"amplifier_power", 1}, {"amplifier_noise", NOISE}, {"amplifier_gain", gain}}};
        Design equal{{Matrix::Ones(1, 1)}, Vector(ELEMENTS)};
        double optimum = 0; // of any gains, by the inequality of Cauchy and Schwarz
        for (Index n = 0; n < ELEMENTS; ++n)
        {
            const Complex path = resource.fromSurfaces(n) * resource.toSurfaces(n);
            equal.theta[n] = std::polar(gain, -std::arg(path));
            optimum += std::norm(path) / (NOISE * (std::norm(resource.fromSurfaces(n)) +
                                                   std::norm(resource.toSurfaces(n)) + NOISE));
        }
        active += ObjectiveValue(problem, equal) / DRAWS;
        problem.surfaces[0].parameters.erase("amplifier_gain");
        t.Near(Db(Solve(problem).objective / optimum), 0, 0.02, "dB from the best gains");
    }
    t.Near(Db(passive), 39.08, 0.2, "the passive SNR");
    t.Near(Db(active), 78.97, 0.2, "the active SNR");
}

void
TheVaractorHasThePublishedValues(RisTest& t)
{
    const Surface surface{1, {}, "varactor"};
    for (const auto& [picofarads, degrees, db] : {std::array{0.66, 134.6, -0.22},
                                                  {0.85, 38.7, -2.43},
                                                  {0.91, -40.1, -2.88},
                                                  {1.07, -134.5, -0.75}})
    {
        const Vector setting = Vector::Constant(1, Varactor(picofarads * 1e-12, CARRIER));
        const Complex theta = ScatteringMatrix(surface, setting, false, 3e9)(0);
        t.Near(std::arg(theta) * 180 / M_PI, degrees, 0.06, "the phase at 3 GHz");
        t.Near(Db(std::norm(theta)), db, 0.006, "the amplitude at 3 GHz");
    }
}

void
LimitsAgree(RisTest& t)
{
    Draws draws(6);
    std::map<Index, double> totals;
    for (int draw = 0; draw < 8; ++draw)
    {
        Problem problem = Make(draws, Downlink(3, 3, {16}), 10, Surface());
        problem.resources[0].rxSides.setOnes();
        const double diagonal = Solve(problem).objective;
        for (const double mode : {1, 2, 3})
        {
            problem.surfaces[0] = {16, {}, "star", {{"two_sided", mode}}};
            t.Near(Solve(problem).objective,
                   diagonal,
                   1e-9,
                   "a STAR surface with everyone in front");
        }
        for (const Index size : {1, 2, 4, 8, 16})
        {
            problem.surfaces[0] = Connected(size);
            problem.surfaces[0].elements = 16;
            const double value = CheckedKind(t, problem, {}, "groups").objective;
            totals[size] += value;
            t.True(size > 1 || std::abs(value - diagonal) < 1e-9, "groups of one");
        }
    }
    for (const Index size : {2, 4, 8, 16})
    {
        t.AtLeast(totals[size], totals[size / 2], "larger groups");
    }
}

/// The least power for one target at unit noise: the fixed point of the dual uplink's powers.
double
DualOptimum(const Matrix& channel, double target)
{
    const Index users = channel.rows();
    Eigen::VectorXd powers = Eigen::VectorXd::Zero(users);
    for (int step = 0; step < 3000; ++step)
    {
        Matrix covariance = Times(channel.adjoint(), powers.asDiagonal() * channel);
        covariance.diagonal().array() += 1;
        Matrix solved = channel.adjoint();
        Eliminate(covariance, solved);
        powers = (Times(channel, solved).diagonal().real() * (1 + 1 / target)).cwiseInverse();
    }
    return powers.sum();
}

void
TheLeastPowerIsTheDualOptimum(RisTest& t)
{
    Draws draws(7);
    for (const double target : {0.1, 3.0, 100.0})
    {
        Problem problem = draws.Make(Downlink(3, 4, {}), 1e4);
        problem.objective = Objective::MIN_POWER;
        problem.targetSinr = target;
        const double least = DualOptimum(problem.resources[0].direct, target);
        const Result met = Solve(problem);
        t.Near(met.objective / least, 1, 1e-5, "the power");
        t.Near(met.design.precoders[0].squaredNorm() / least, 1, 1e-5, "the precoder's power");
        t.Near(met.rates.minCoeff(), std::log2(1 + target), 1e-5, "the least rate");

        // With just that power, a higher target is missed, and this one is what can be reached.
        problem.resources[0].transmitters[0].power = least;
        problem.targetSinr = 2 * target;
        const Result missed = Solve(problem);
        t.True(met.stop != StopReason::TARGET_MISSED && missed.stop == StopReason::TARGET_MISSED,
               "the reason to stop");
        t.Near(missed.leastSinr / target, 1, 2e-3, "the SINR that can be met");
    }
}

void
TwiceTheElementsSaveSixDb(RisTest& t)
{
    Draws draws(8);
    std::array<double, 2> watts{};
    for (const Index times : {1, 2})
    {
        // Lines of sight, from an array of four.
        Problem problem = draws.Make(Downlink(1, 4, {50 * times}), 1);
        Resource& resource = problem.resources[0];
        resource.direct.setZero();
        resource.toSurfaces = Times(draws.Phases(50 * times), draws.Phases(4).transpose());
        resource.fromSurfaces = draws.Phases(50 * times).transpose();
        problem.objective = Objective::MIN_POWER;
        problem.targetSinr = 10;
        watts[times - 1] = Solve(problem).objective;
    }
    t.Near(Db(watts[0] * 4 * 50 * 50 / 10), 0, 0.01, "the power of 50 elements");
    t.Near(Db(watts[0] / watts[1]), 6.02, 0.02, "the saving");
}

void
EfficiencyReachesASearchOverThePower(RisTest& t)
{
    Draws draws(9);
    for (const Surface& kind : Kinds())
    {
        Problem problem = Make(draws, Downlink(2, 4, {8}), 1, kind);
        problem.consumption = {0.5, 2, 0.1};
        double best = 0;
        for (int db = -10; db <= 20; ++db)
        {
            const double watts = problem.resources[0].transmitters[0].power =
                std::pow(10, db / 10.0);
            best = std::max(best, Solve(problem).objective / (watts / 0.5 + 2 + 8 * 0.1));
        }
        problem.objective = Objective::EFFICIENCY;
        const Result result = CheckedKind(t, problem, {}, "a search");
        t.Near(result.objective,
               result.rates.sum() / (result.design.precoders[0].squaredNorm() / 0.5 + 2.8),
               1e-9,
               "the formula");
        t.AtLeast(result.objective, 0.99 * best, "the efficiency with " + kind.model);
    }
}

/// Less power needs more gain here, a step that neither block can take alone.
void
BlockStepsFindTheEfficientPowerOfAmplifiers(RisTest& t)
{
    Draws draws(11);
    Problem problem =
        SingleLink(draws,
                   16,
                   {1, {}, "active", {{"amplifier_power", 1e-2}, {"amplifier_noise", 1e-5}}});
    const Resource& resource = problem.resources[0];
    problem.objective = Objective::EFFICIENCY;
    problem.consumption = {0.5, 0.1, 0};
    double best = 0;
    for (int db = -60; db <= 0; ++db)
    {
        const double watts = std::pow(10, db / 10.0);
        double snr = 0; // of the best gains, by the inequality of Cauchy and Schwarz
        for (Index n = 0; n < 16; ++n)
        {
            const double in = watts * std::norm(resource.toSurfaces(n));
            const double out = std::norm(resource.fromSurfaces(n));
            snr += in * out / (1e-5 * out + (in + 1e-5) / 1e-2);
        }
        best = std::max(best, std::log2(1 + snr) / (watts / 0.5 + 0.1));
    }
    for (const Method method : {Method::FAST, Method::BMM_SERIAL})
    {
        t.Near(Solve(problem, Using(method)).objective / best, 1, 0.01, NameOf(method));
    }
}

/// With one link, the best gains follow from the inequality of Cauchy and Schwarz.
void
AmbientPowerIsHeardAndReservedPowerIsNot(RisTest& t)
{
    Draws draws(12);
    Problem problem =
        SingleLink(draws, 8, {1, {}, "active", {{"amplifier_power", 4}, {"amplifier_noise", 0.1}}});
    Resource& resource = problem.resources[0];
    resource.ambient = draws.Gaussian(8, 1).cwiseAbs2();
    resource.reserved = draws.Gaussian(8, 1).cwiseAbs2();
    double snr = 0;
    for (Index n = 0; n < 8; ++n)
    {
        const double in = std::norm(resource.toSurfaces(n));
        const double out = std::norm(resource.fromSurfaces(n));
        const double noise = 0.1 + resource.ambient[n];
        snr += in * out / (noise * out + (in + noise + resource.reserved[n]) / 4);
    }
    for (const Method method : {Method::FAST, Method::BMM_SERIAL})
    {
        t.Near(Solve(problem, Using(method)).objective / snr, 1, 0.005, NameOf(method));
    }
}

/// Several resources share the budget, and the transmitters' beams aim at the surface.
Problem
SharedBudget(Draws& draws, Objective objective)
{
    const Surface kind{1, {}, "active", {{"amplifier_power", 1}, {"amplifier_noise", 0.05}}};
    Problem problem = Make(draws, {{3}, {{0}, {0}}, {4}, {}, 3}, 3, kind);
    problem.objective = objective;
    problem.targetSinr = 0.1;
    for (Resource& resource : problem.resources)
    {
        resource.direct *= 0.1;
    }
    return problem;
}

void
EveryMethodKeepsASharedBudget(RisTest& t)
{
    Draws draws(13);
    for (int draw = 0; draw < 12; ++draw)
    {
        for (const Objective objective : {Objective::MIN_POWER, Objective::EFFICIENCY})
        {
            const Problem problem = SharedBudget(draws, objective);
            CheckedKind(t,
                        problem,
                        Using(draw % 2 ? Method::BMM : Method::BMM_SERIAL, 25),
                        "blocks");
        }
        Problem fixed = SharedBudget(draws, Objective::WSR);
        for (Resource& resource : fixed.resources)
        {
            resource.transmitters[0].fixedPower = true;
        }
        CheckedKind(t, fixed, Using(Method::RANDOM), "a fixed power");
    }
}

void
AWarmStartIsNotLost(RisTest& t)
{
    Draws draws(14);
    for (int draw = 0; draw < 12; ++draw)
    {
        const bool least = draw % 2 != 0;
        const Problem problem =
            SharedBudget(draws, least ? Objective::MIN_POWER : Objective::EFFICIENCY);
        const Result cold = Solve(problem);
        for (const bool held : {false, true})
        {
            Options options;
            options.warmStart = cold.design;
            options.holdPhases = held;
            const Result warm = CheckedKind(t, problem, options, "a warm start");
            t.True(warm.stop != StopReason::TARGET_MISSED, "the target");
            t.AtLeast(std::pow(warm.objective / cold.objective, least ? -1 : 1),
                      1 - 1e-6,
                      "the objective");
        }
    }
}

/// Gains of zero are allowed, so no surface is a lower bound.
void
NoisyAmplifiersDoNoHarm(RisTest& t)
{
    Draws draws(15);
    for (int draw = 0; draw < 12; ++draw)
    {
        const Surface kind{1, {}, "active", {{"amplifier_power", 1e3}, {"amplifier_noise", 1e4}}};
        const Problem problem = Make(draws, Downlink(4, 4, {16}), 10, kind);
        t.AtLeast(CheckedKind(t, problem, {}, "noisy amplifiers").objective,
                  0.997 * Solve(problem, Using(Method::NONE)).objective,
                  "the sum rate");
    }
}

/// Such a start is a file's theta0, or the design from before a user has walked behind the surface.
void
AStartThatOnlyReflectsServesBothSides(RisTest& t)
{
    for (const double mode : {1, 2, 3})
    {
        Draws draws(16);
        Problem problem =
            Make(draws, Downlink(2, 2, {16}), 1, {1, {}, "star", {{"two_sided", mode}}});
        problem.resources[0].direct.setZero();
        problem.objective = Objective::MIN_RATE;
        Problem before = problem;
        before.resources[0].rxSides.setOnes();
        for (const Method method : {Method::FAST, Method::BMM_SERIAL})
        {
            Options given = Using(method, 300);
            Options warm = given;
            const double cold = Solve(problem, given).objective;
            given.initialPhases = Vector::Ones(16);
            warm.warmStart = Solve(before).design;
            t.AtLeast(CheckedKind(t, problem, given, "given").objective,
                      0.8 * cold,
                      "given phases");
            t.AtLeast(CheckedKind(t, problem, warm, "warm").objective, 0.8 * cold, "a warm start");
        }
    }
}

void
AVaractorIsDesignedAtTheFrequencyInUse(RisTest& t)
{
    Draws draws(17);
    Problem problem = SingleLink(draws, 16, {1, {}, "varactor"});
    // Each element takes the capacitance that reaches farthest in a common direction.
    double best = 0;
    for (int degrees = 0; degrees < 360; degrees += 3)
    {
        double amplitude = 0;
        for (Index n = 0; n < 16; ++n)
        {
            const Resource& hops = problem.resources[0];
            const Complex path =
                hops.toSurfaces(n) * hops.fromSurfaces(n) * std::polar(1.0, degrees * M_PI / 180);
            double farthest = -HUGE_VAL;
            for (int step = 0; step <= 400; ++step)
            {
                const double farads = 0.47e-12 * std::pow(5, step / 400.0);
                farthest = std::max(farthest, (path * Varactor(farads, CARRIER)).real());
            }
            amplitude += farthest;
        }
        best = std::max(best, amplitude * amplitude);
    }
    for (const double stated : {2e9, CARRIER, 5e9})
    {
        problem.surfaces[0].parameters["varactor_frequency"] = stated;
        t.Near(Solve(problem).objective / best, 1, 0.03, "stated for " + std::to_string(stated));
    }
}

void
BadProblemsAreRefused(RisTest& t)
{
    Draws draws(10);
    const auto refuses =
        [&](const Surface& kind, const std::string& words, Method method = Method::FAST) {
            Problem problem = Make(draws, Downlink(2, 2, {6}), 1, kind);
            problem.resources[0].rxSides.resize(0, 0);
            t.Throws([&] { Solve(problem, Using(method)); }, words);
        };
    refuses(Connected(4), "group_size");
    refuses({1, {}, "active", {{"amplifier_power", -1}}}, "amplifier_power");
    refuses({1, {}, "star"}, "side");
    refuses({1, {}, "varactor", {{"varactor_frequency", 2.4}}}, "varactor_frequency");
    refuses(Connected(2), "wmmse-rcg", Named<Method>("wmmse-rcg"));

    Problem endless =
        Make(draws, Downlink(2, 2, {6}), 1, {1, {}, "active", {{"amplifier_noise", 0}}});
    endless.objective = Objective::MIN_POWER;
    t.Throws([&] { Solve(endless); }, "give amplifier_noise or amplifier_gain");
}

RisTestSuite g_suite(
    "ris-bmm-kinds",
    {{"designs are feasible and true", DesignsAreFeasibleAndTrue},
     {"steps and gradients hold", StepsAndGradientsHold},
     {"connected surfaces meet their closed form", ConnectedSurfacesMeetTheirClosedForm},
     {"an even split costs 3 dB", AnEvenSplitCostsThreeDb},
     {"amplifiers meet the published limits", AmplifiersMeetThePublishedLimits},
     {"the varactor has the published values", TheVaractorHasThePublishedValues},
     {"limits agree", LimitsAgree},
     {"the least power is the dual optimum", TheLeastPowerIsTheDualOptimum},
     {"twice the elements save 6 dB", TwiceTheElementsSaveSixDb},
     {"efficiency reaches a search over the power", EfficiencyReachesASearchOverThePower},
     {"block steps find the efficient power of amplifiers",
      BlockStepsFindTheEfficientPowerOfAmplifiers},
     {"ambient power is heard, and reserved power is not",
      AmbientPowerIsHeardAndReservedPowerIsNot},
     {"every method keeps a shared budget", EveryMethodKeepsASharedBudget},
     {"a warm start is not lost", AWarmStartIsNotLost},
     {"noisy amplifiers do no harm", NoisyAmplifiersDoNoHarm},
     {"a start that only reflects serves both sides", AStartThatOnlyReflectsServesBothSides},
     {"a varactor is designed at the frequency in use", AVaractorIsDesignedAtTheFrequencyInUse},
     {"bad problems are refused", BadProblemsAreRefused}});

} // namespace
