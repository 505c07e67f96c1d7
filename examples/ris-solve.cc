// SPDX-License-Identifier: GPL-2.0-only

// Designs precoders and phases for every snapshot (channel realization) of a problem file, with no
// network simulation.

#include "../helper/program/ris-solve-job.h"

#include "ns3/rng-seed-manager.h"

#include <iostream>

using namespace ns3;

static int
Main(int argc, char** argv)
{
    RisSolveJob job;
    RisCommandLine commandLine(__FILE__,
                               "Solves every snapshot of a problem file, with no simulation.");
    job.AddTo(commandLine);
    commandLine.Parse(argc, argv);
    if (job.input.empty() || job.output.empty())
    {
        throw bmm::Error(job.input.empty() ? "--input=PROBLEM is missing; see --help"
                                           : "--output=DESIGN is missing; see --help");
    }
    job.SetSeed(RngSeedManager::GetSeed(), RngSeedManager::GetRun());
    job.Prepare();
    job.PrintSummary(std::cout, job.Solve());
    return 0;
}

int
main(int argc, char** argv)
{
    return RisRunProgram(argc, argv, Main);
}
