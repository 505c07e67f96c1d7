// SPDX-License-Identifier: GPL-2.0-only

// The extension module ns3ris._core. It takes arrays by their standard names and options as text,
// and the package's Python code gives it its public form.

#include "../helper/program/ris-solve-job.h"
#include "../model/bmm/surface/bmm-surface-model.h"
#include "../model/io/array/bmm-standard-names.h"
#include "../model/io/bmm-design-contents.h"
#include "../model/io/bmm-sizes.h"
#include "../model/io/bmm-surface-kinds.h"
#include "../model/io/bmm-text.h"
#include "../model/io/bmm-warning.h"
#include "ris-python-arrays.h"

#include "ns3/bmm-names.h"

#include <chrono>
#include <pybind11/stl.h>
#include <thread>
#include <utility>

namespace ns3::python
{
namespace
{

namespace io = bmm::io;
namespace py = pybind11;

/// An option's name, its value, and the keyword that the user has typed for it.
using Options = std::vector<std::tuple<std::string, std::string, std::string>>;

/// Lets a long computation end at Ctrl-C. Call it often, without Python's global lock.
class InterruptCheck
{
  public:
    void operator()()
    {
        // Python runs its signal handlers only in a thread of its own.
        if (std::this_thread::get_id() == m_thread && Clock::now() > m_due)
        {
            const py::gil_scoped_acquire lock;
            if (PyErr_CheckSignals() != 0)
            {
                throw py::error_already_set();
            }
            m_due = Clock::now() + INTERVAL;
        }
    }

  private:
    using Clock = std::chrono::steady_clock;
    /// Long enough that waiting for the lock costs little, and too short for a person to notice.
    static constexpr std::chrono::milliseconds INTERVAL{100};

    std::thread::id m_thread{std::this_thread::get_id()};
    Clock::time_point m_due{Clock::now() + INTERVAL};
};

void
SetOptions(RisCommandLine& commandLine, const Options& options)
{
    for (const auto& [name, value, keyword] : options)
    {
        try
        {
            if (!commandLine.SetOption(name, value))
            {
                io::Refuse("unknown option");
            }
        }
        catch (const bmm::Error& error)
        {
            io::Refuse("--" + name + "=" + value + ": " + error.what() +
                       (keyword != name ? " (the argument " + keyword + ")" : ""));
        }
    }
}

void
Configure(RisSolveJob& job, const Options& options)
{
    constexpr uint32_t LARGEST_SEED = 4294944442; // ns-3's
    uint32_t seed = 1;
    uint64_t run = 1;
    if (!options.empty())
    {
        RisCommandLine commandLine("", "");
        job.AddTo(commandLine);
        commandLine.AddValue("RngSeed", "", seed, 1, LARGEST_SEED);
        commandLine.AddValue("RngRun", "", run);
        SetOptions(commandLine, options);
    }
    job.SetSeed(seed, run);
}

py::tuple
Solve(const py::dict& arrays, const Options& options)
{
    const InputArrays input(arrays);
    RisSolveJob job;
    std::vector<bmm::Result> results;
    std::vector<std::string> warnings;
    {
        const py::gil_scoped_release unlocked;
        Configure(job, options);
        warnings = io::CollectWarnings([&] {
            job.Prepare(input.GetVariables());
            results = job.Solve(InterruptCheck());
            const auto isCutShort = [](const bmm::Result& result) {
                return result.stop == bmm::StopReason::ITERATION_LIMIT;
            };
            if (job.optimizer.solver.iterations == 0 &&
                std::any_of(results.begin(), results.end(), isCutShort))
            {
                io::Warn("the method has stopped at its limit of iterations; raise `iterations`");
            }
        });
    }
    return py::make_tuple(ToArrays(job.GetProblem(0), results, job.GetProblems().HasSnapshotAxis()),
                          warnings);
}

/// If the links have several antennas and W has equally many columns for each, those are streams.
std::vector<bmm::Index>
GuessStreams(const std::vector<io::Variable>& variables,
             const bmm::ReadOptions& read,
             const bmm::Problem& problem)
{
    const io::DesignSizes sizes(problem);
    io::Variables file(variables, read, io::DesignVariables());
    const io::Shape shape = file.Required("W").variable.shape;
    const auto streams = static_cast<bmm::Index>(io::Size(shape, 1) / sizes.links);
    bool fits = streams > 1 && io::Size(shape, 1) % sizes.links == 0 &&
                sizes.streams == sizes.links && read.streams.empty() && !file.Optional("streams");
    for (const bmm::Resource& resource : problem.resources)
    {
        for (const bmm::Link& link : resource.links)
        {
            fits = fits && streams <= link.antennas;
        }
    }
    return fits ? std::vector{streams} : read.streams;
}

/// Warns if the arguments restrict a surface's coefficients, and `theta` has others.
void
WarnOfForbiddenCoefficients(const bmm::Problem& problem, const bmm::Vector& theta)
{
    constexpr double ROUNDING = 1e-3;
    bmm::Index n = 0;
    for (const bmm::Surface& surface : problem.surfaces)
    {
        const bmm::Vector own = theta.segment(n, bmm::CountCoefficients(surface));
        n += own.size();
        const bool isRestricted = !bmm::MakeSurfaceModel(surface)->IsUnitCircle();
        if (isRestricted &&
            ((bmm::NearestOrOff(surface, own) - own).array().abs() > ROUNDING).any())
        {
            io::Warn("theta has coefficients that the elements cannot take, and the rates are "
                     "for theta as it is; round it first");
            return;
        }
    }
}

/// The rates of each snapshot, and whether the arrays have an axis for the snapshots.
std::pair<std::vector<Eigen::VectorXd>, bool>
Evaluate(const std::vector<io::Variable>& variables, bmm::ReadOptions read, bmm::PowerSet limit)
{
    io::CheckReadOptions(read);
    // A rate does not depend on the limit of the power, so that is checked only if it is given.
    const bool hasPower = read.powerDbm || io::Variables(variables, read, {}).Optional("power");
    read.powerDbm = hasPower ? read.powerDbm : 0.0;
    io::ProblemContents problems(variables, read);
    if (const auto streams = GuessStreams(variables, read, problems.Snapshot(0));
        streams != read.streams)
    {
        read.streams = streams;
        problems = io::ProblemContents(variables, read);
    }
    const size_t count = problems.Snapshots();
    const io::DesignContents designs(variables, read, problems.Snapshot(0), count);
    if (count > 1 && designs.Snapshots() > 1 && designs.Snapshots() != count)
    {
        io::Refuse("W and theta have " + std::to_string(designs.Snapshots()) +
                   " snapshots, but the channels have " + std::to_string(count));
    }
    designs.CheckCoefficients();
    std::vector<Eigen::VectorXd> rates;
    InterruptCheck checkInterrupt;
    for (size_t s = 0; s < std::max(count, designs.Snapshots()); ++s)
    {
        checkInterrupt();
        bmm::Problem problem = problems.Snapshot(s % count);
        problem.power = limit;
        const bmm::Design design = designs.Snapshot(s);
        WarnOfForbiddenCoefficients(problem, design.theta);
        if (hasPower)
        {
            designs.CheckPower(s, problem);
        }
        if (!rates.emplace_back(bmm::Rates(problem, design)).allFinite())
        {
            io::Refuse("W gives a signal-to-noise ratio that is too large to compute with");
        }
    }
    return {std::move(rates), problems.HasSnapshotAxis() || designs.HasSnapshotAxis()};
}

py::tuple
Rates(const py::dict& arrays, const Options& options)
{
    const InputArrays input(arrays);
    std::pair<std::vector<Eigen::VectorXd>, bool> rates;
    std::vector<std::string> warnings;
    {
        const py::gil_scoped_release unlocked;
        bmm::ReadOptions read;
        RisCommandLine commandLine("", "");
        RisAddReadOptions(commandLine, read);
        bmm::PowerSet limit = bmm::PowerSet::TOTAL;
        commandLine.AddOption("power", "", "", [&limit](const std::string& name) {
            limit = bmm::Named<bmm::PowerSet>(name);
        });
        SetOptions(commandLine, options);
        warnings =
            io::CollectWarnings([&] { rates = Evaluate(input.GetVariables(), read, limit); });
    }
    return py::make_tuple(ToArray(rates.first, rates.second), warnings);
}

} // namespace
} // namespace ns3::python

PYBIND11_MODULE(_core, module)
{
    using namespace ns3;
    pybind11::register_local_exception_translator([](std::exception_ptr thrown) {
        try
        {
            std::rethrow_exception(std::move(thrown));
        }
        catch (const bmm::Error& error)
        {
            // A message may quote a path, which need not be valid UTF-8.
            const auto text = pybind11::reinterpret_steal<pybind11::object>(
                PyUnicode_DecodeFSDefault(error.what()));
            PyErr_SetObject(PyExc_ValueError, text.ptr());
        }
    });
    module.attr("PROBLEM_VARIABLES") = bmm::io::ProblemVariables();
    module.attr("KIND_VARIABLES") = bmm::io::ListKindVariables();
    module.attr("FORMAT_2_VARIABLES") = bmm::io::ListFormat2Variables();
    module.attr("ARGUMENTS_FILE") = bmm::io::ARGUMENTS_FILE;
    module.def("solve", &python::Solve);
    module.def("rates", &python::Rates);
}
