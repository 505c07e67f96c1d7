// SPDX-License-Identifier: GPL-2.0-only

#include "ris-remote-optimizer.h"

#include "../io/bmm-design-contents.h"
#include "../io/bmm-text.h"
#include "../io/bmm-warning.h"

#include "ns3/bmm-names.h"
#include "ns3/simulator.h"

#include <cerrno>
#include <cstdlib>
#include <unistd.h>

namespace ns3
{
namespace
{

constexpr auto VARIABLE = "RIS_REMOTE_OPTIMIZER";

/// Sends a line, and waits for the answer.
void
Exchange(int socket, const std::string& line)
{
    const auto transfers = [](const auto& call, ssize_t bytes) {
        ssize_t done = 0;
        while ((done = call()) < 0 && errno == EINTR)
        {
        }
        return done == bytes;
    };
    char answer = 0;
    if (!transfers([&] { return write(socket, line.data(), line.size()); }, line.size()) ||
        !transfers([&] { return read(socket, &answer, 1); }, 1))
    {
        throw bmm::Error(std::string("the optimizer that ") + VARIABLE + " names does not answer");
    }
}

} // namespace

bool
RisHasRemoteOptimizer()
{
    return std::getenv(VARIABLE) != nullptr;
}

bmm::Result
RisAskRemoteOptimizer(const bmm::Problem& problem)
{
    const std::string setting = std::getenv(VARIABLE);
    const std::string folder = setting.substr(setting.find(':') + 1);
    bmm::ProblemWriter writer(folder + "/problem.npz");
    writer.Append(problem);
    writer.Commit();
    Exchange(std::atoi(setting.c_str()),
             bmm::io::NumberText(Simulator::Now().GetSeconds()) + " " +
                 bmm::NameOf(problem.objective) + " " + bmm::NameOf(problem.power) + "\n");

    bmm::Result result;
    bmm::io::WhileReading("the optimizer's design", [&] {
        const bmm::io::DesignContents design(bmm::io::ListVariables(folder + "/design.npz"),
                                             {},
                                             problem,
                                             1);
        if (design.Snapshots() != 1)
        {
            bmm::io::Refuse("W and theta have " + std::to_string(design.Snapshots()) +
                            " snapshots, where one is due");
        }
        design.CheckCoefficients();
        design.CheckPower(0, problem);
        result.design = design.Snapshot(0);
    });
    return result;
}

} // namespace ns3
