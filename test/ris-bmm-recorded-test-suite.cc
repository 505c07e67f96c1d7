// SPDX-License-Identifier: GPL-2.0-only

// Every method's results on seeded problems, against those in data/recorded-results.tsv. This does
// not show that they are right; it shows that a change has not altered them by accident.
//
// After a change that is meant to alter them, run this suite with RIS_RECORD=FILE in the
// environment. The file has all digits, so two of them from one machine can be compared exactly.

#include "../model/bmm/method/bmm-methods.h"
#include "ris-bmm-test-problems.h"

#include <fstream>
#include <map>

using namespace ns3;
using namespace ns3::bmm;
using namespace ns3::bmm::test;

namespace
{

/// Instruction sets round differently. A few iterations keep that small. Over a whole search it
/// grows until it shifts the iteration at which a method stops.
constexpr unsigned FEW_ITERATIONS = 5;
constexpr double TOLERANCE_AFTER_FEW = 1e-6;
constexpr double TOLERANCE_AT_THE_END = 2e-3;

/// Rounding can also decide a tie, as that of a transmitter that is exactly at its limit. A result
/// that differs is therefore computed again for this many changes in the last bits of the channel.
constexpr int RETRIES = 16;

struct Record
{
    Problem problem;
    Options options;
    double tolerance{0};

    double Compute(int retry) const
    {
        Problem nudged = problem;
        for (Resource& resource : nudged.resources)
        {
            resource.direct *= 1 + retry * 1e-15;
        }
        return Solve(nudged, options).objective;
    }
};

using Records = std::map<std::string, Record>;

std::map<std::string, Problem>
MakeProblems()
{
    Draws draws(1);
    Shape cascade = Downlink(2, 3, {6, 6});
    cascade.hops = {{0, 1}};
    const Shape pairs{{2, 2}, {{0, 2, 1, 1, 1}, {1, 2, 1, 1, 1}}, {12}};
    std::map<std::string, Problem> problems;
    problems["downlink"] = draws.Make(Downlink(3, 4, {20}), 3);
    problems["crowded"] = draws.Make(Downlink(5, 2, {12}), 3);
    problems["cascade"] = draws.Make(cascade, 1);
    problems["pairs"] = draws.Make(pairs, 3);
    problems["mixed"] = draws.Make(Mixed(), 0.3);
    (problems["per-antenna"] = problems["downlink"]).power = PowerSet::PER_ANTENNA;
    draws.Constrain(problems["general-power"] = problems["downlink"]);
    (problems["two-bits"] = problems["downlink"]).surfaces[0].phases = PhaseSet().Quantized(2);
    (problems["lossy"] = problems["downlink"]).surfaces[0].phases.minAmplitude = 0.2;
    return problems;
}

void
AddRecords(Records& records, const std::string& name, const Problem& problem)
{
    for (const auto& [method, methodName] : Names<Method>())
    {
        const std::string key = name + "/" + NameOf(problem.objective) + "/" + methodName;
        try
        {
            Solve(problem, Using(method, 1));
        }
        catch (const Error&)
        {
            continue; // a method that refuses the problem has no record, which is checked too
        }
        // With several transmitters, ties steer the steps of `fast`, so only its end is recorded.
        if (GetMethodInfo(method).run != RunFast || problem.resources[0].transmitters.size() == 1)
        {
            records[key + "/few"] = {problem, Using(method, FEW_ITERATIONS), TOLERANCE_AFTER_FEW};
        }
        else if (method != Method::FAST)
        {
            records[key + "/end"] = {problem, Using(method), TOLERANCE_AT_THE_END};
        }
        if (method == Method::FAST)
        {
            Options options;
            options.warmStart = Solve(problem, Using(Method::BMM, FEW_ITERATIONS)).design;
            records[key + "/warm"] = {problem, options, TOLERANCE_AT_THE_END};
            records[key + "/end"] = {problem, {}, TOLERANCE_AT_THE_END};
        }
    }
}

void
ResultsAreAsRecorded(RisTest& t)
{
    Records records;
    for (auto& [name, problem] : MakeProblems())
    {
        for (const auto objective :
             {Objective::WSR, Objective::MIN_RATE, Objective::SUM_SINR, Objective::MIN_SINR})
        {
            problem.objective = objective;
            AddRecords(records, name, problem);
        }
    }
    if (const char* path = std::getenv("RIS_RECORD"))
    {
        std::ofstream file(path);
        file.precision(17);
        for (const auto& [key, record] : records)
        {
            file << key << '\t' << record.Compute(0) << '\n';
        }
    }
    std::ifstream file(RIS_SOURCE_DIR "/test/data/recorded-results.tsv");
    std::string key;
    for (double recorded = 0; file >> key >> recorded; records.erase(key))
    {
        if (records.count(key) == 0)
        {
            t.True(false, key + " is refused");
            continue;
        }
        const Record& record = records[key];
        const double tolerance = record.tolerance * recorded;
        double objective = record.Compute(0);
        for (int retry = 1; retry <= RETRIES && std::abs(objective - recorded) > tolerance; ++retry)
        {
            objective = record.Compute(retry);
        }
        t.Near(objective, recorded, tolerance, key);
    }
    for (const auto& unrecorded : records)
    {
        t.True(false, unrecorded.first + " has no recorded result");
    }
}

RisTestSuite g_suite("ris-bmm-recorded", {{"results are as recorded", ResultsAreAsRecorded}});

} // namespace
