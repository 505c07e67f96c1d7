// SPDX-License-Identifier: GPL-2.0-only

// The sections on how the optimizer uses the machine: scaling, kernels and threads.

#include "../../model/bmm/numeric/bmm-kernels.h"
#include "ris-bench.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <sys/resource.h>

namespace ns3::bench
{
namespace
{

/// The median time of an iteration, which is insensitive to set-up time and to interruptions.
double
SecondsPerIteration(const bmm::Result& result)
{
    std::vector<double> spans;
    for (size_t i = 1; i < result.history.size(); ++i)
    {
        spans.push_back(result.history[i].seconds - result.history[i - 1].seconds);
    }
    std::sort(spans.begin(), spans.end());
    return spans.at(spans.size() / 2);
}

double
PeakMegabytes()
{
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6; // ru_maxrss is in KiB
}

} // namespace

void
Scaling(const Settings& settings)
{
    struct Size
    {
        bmm::Index users;
        bmm::Index antennas;
        bmm::Index elements;
        bool scaled; ///< whether the reflected paths keep the strength that 100 elements have
        int draws;
    };

    std::printf("%5s %8s %8s %10s %9s %13s %9s %8s\n",
                "users",
                "antennas",
                "elements",
                "iterations",
                "ms",
                "us/iteration",
                "added MB",
                "paths");
    const double baseline = PeakMegabytes();
    Generator generator(1);
    // With scaled paths only the problem's size changes, at 20 dBm. With the paper's, at 0 dBm, the
    // SNR grows with the surface too. The memory's peak cannot fall, so the sizes ascend.
    for (const auto& [users, antennas, elements, scaled, draws] : {Size{4, 4, 100, false, 16},
                                                                   Size{4, 4, 164, true, 16},
                                                                   Size{4, 4, 1000, false, 16},
                                                                   Size{4, 4, 1638, true, 16},
                                                                   Size{4, 4, 10000, false, 8},
                                                                   Size{4, 4, 16384, true, 8},
                                                                   Size{64, 32, 4096, true, 1}})
    {
        if (settings.quick && elements > 2000)
        {
            continue;
        }
        const int count = settings.quick ? 1 : draws;
        double iterations = 0;
        double seconds = 0;
        double perIteration = 0;
        for (int draw = 0; draw < count; ++draw)
        {
            bmm::Problem problem =
                DrawDownlink(users, antennas, elements, scaled ? 0.1 : 1e-3, generator);
            problem.resources[0].fromSurfaces *= scaled ? 100.0 / static_cast<double>(elements) : 1;
            const bmm::Result result = Timed(problem, {}, settings);
            iterations += result.iterations;
            seconds += result.seconds;
            perIteration += SecondsPerIteration(result);
        }
        std::printf("%5td %8td %8td %10.0f %9.3f %13.1f %9.1f %8s\n",
                    users,
                    antennas,
                    elements,
                    iterations / count,
                    1e3 * seconds / count,
                    1e6 * perIteration / count,
                    PeakMegabytes() - baseline,
                    scaled ? "scaled" : "paper's");
    }
}

void
Kernels(const Settings& settings)
{
    std::printf("%-9s %12s %-13s %21s %21s\n",
                "kernels",
                "peak GFLOP/s",
                "R x T x N",
                "channel, of the peak",
                "gradient, of the peak");
    const int trials = settings.quick ? 1 : 30;
    Generator generator(1);
    for (const bmm::Kernels* kernels : bmm::AvailableKernels())
    {
        double operations = 0;
        const double spinning = LeastSeconds(trials, [&] { operations = kernels->spin(100000); });
        const double peak = operations / spinning;
        for (const auto& [rows, columns, elements] :
             {std::array<bmm::Index, 3>{4, 4, 100}, {16, 16, 100}, {8, 16, 1028}, {64, 32, 4100}})
        {
            const bmm::Matrix outgoing = Gaussian(elements, rows, generator);
            const bmm::Matrix incident = Gaussian(elements, columns, generator);
            bmm::Matrix theta = Gaussian(elements, 1, generator);
            bmm::Matrix channel = Gaussian(rows, columns, generator);
            const bmm::Input a = outgoing;
            const bmm::Input b = incident;
            const bmm::Input small = channel;
            const bmm::Output out = channel;
            bmm::Complex* vector = theta.data();
            const auto work = static_cast<double>((8 * rows + 6) * columns * elements);
            const int calls = 1 + static_cast<int>(1e7 / work);
            const auto share = [&](auto kernel) {
                const double seconds = LeastSeconds(trials, [&] {
                    for (int call = 0; call < calls; ++call)
                    {
                        kernel();
                    }
                });
                return 100 * work * calls / seconds / peak;
            };
            const double forward =
                share([&] { kernels->contract(out, a, vector, b, bmm::Store::SET); });
            const double backward = share([&] { kernels->addDiagonal(vector, a, small, b); });
            std::printf("%-9s %12.1f %2td x %2td x %4td %19.0f%% %20.0f%%\n",
                        kernels->name,
                        peak / 1e9,
                        rows,
                        columns,
                        elements,
                        forward,
                        backward);
        }
    }
}

void
Threads(const Settings& settings)
{
    std::printf("%-16s %12s %13s %7s %10s\n",
                "case",
                "1 thread ms",
                "2 threads ms",
                "ratio",
                "identical");
    for (const auto& solved : settings.cases)
    {
        const size_t count = solved.problems.size() * (settings.quick ? 1 : 10);
        std::vector<bmm::Result> results[2];
        double seconds[2];
        for (unsigned i = 0; i < 2; ++i)
        {
            bmm::Options options;
            options.threads = i + 1;
            const auto source = [&](size_t index, bmm::Problem& problem, bmm::Options&) {
                problem = solved.problems[index % solved.problems.size()];
            };
            seconds[i] = LeastSeconds(settings.quick ? 1 : 5,
                                      [&] { results[i] = bmm::SolveMany(count, source, options); });
        }
        bool identical = true;
        for (size_t i = 0; i < count; ++i)
        {
            identical = identical && results[0][i].objective == results[1][i].objective;
        }
        std::printf("%-16s %12.1f %13.1f %7.2f %10s\n",
                    solved.name.c_str(),
                    1e3 * seconds[0],
                    1e3 * seconds[1],
                    seconds[0] / seconds[1],
                    identical ? "yes" : "NO");
    }
}

} // namespace ns3::bench
