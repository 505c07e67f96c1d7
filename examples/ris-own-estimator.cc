// SPDX-License-Identifier: GPL-2.0-only

// Plugs an estimator of your own into the paper's downlink. This one switches the groups on one by
// one, which is the oldest scheme, and far noisier than the module's ls. Compare the two with a low
// --pilot-power.

#include "ns3/pointer.h"
#include "ns3/ris-pilot-estimator.h"
#include "ns3/ris-scenario.h"

#include <iostream>

using namespace ns3;

namespace
{

// [estimator]
class OnOffEstimator : public RisPilotEstimator
{
  public:
    void Sound(RisSounding& sounding) override
    {
        // In the first pattern, all groups are off. Each later one has one group on.
        const bmm::Index groups = sounding.GetPattern().size();
        bmm::Matrix patterns = bmm::Matrix::Zero(groups, 1 + groups);
        patterns.rightCols(groups).setIdentity();
        sounding.SendPilots(patterns,
                            [&sounding, groups](const std::vector<bmm::Matrix>& received) {
                                std::vector<RisChannelEstimate> estimates;
                                for (bmm::Matrix pilots : received)
                                {
                                    pilots.rightCols(groups).colwise() -= pilots.col(0);
                                    estimates.push_back({pilots});
                                }
                                sounding.Finish(estimates);
                            });
    }
};

// [end]

int
Main(int argc, char* argv[])
{
    RisScenario scenario;
    scenario.options.knowledge.group = 25;
    RisCommandLine commandLine(__FILE__,
                               "The downlink with an estimator that is not the module's.");
    scenario.options.AddTo(commandLine);
    commandLine.Parse(argc, argv);
    scenario.prepare = [](Ptr<RisController> controller) {
        controller->SetAttribute("Estimator", PointerValue(CreateObject<OnOffEstimator>()));
    };
    scenario.Report(std::cout);
    return 0;
}

} // namespace

int
main(int argc, char* argv[])
{
    return RisRunProgram(argc, argv, Main);
}
