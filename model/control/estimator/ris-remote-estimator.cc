// SPDX-License-Identifier: GPL-2.0-only

#include "../../io/format/bmm-array-writer.h"
#include "../ris-remote.h"
#include "ris-pilot-estimator.h"

#include "ns3/ris-error.h"

namespace ns3
{

namespace
{

void
Write(const std::string& path, const std::map<std::string, bmm::Matrix>& matrices)
{
    bmm::io::ArrayWriter writer(path);
    writer.AddSnapshot([&] {
        for (const auto& [name, matrix] : matrices)
        {
            writer.Series(name, {uint64_t(matrix.rows()), uint64_t(matrix.cols())}, true)
                .Add(matrix.data(), matrix.size());
        }
    });
    writer.Commit();
}

std::map<std::string, bmm::Matrix>
Read(const std::string& path)
{
    std::map<std::string, bmm::Matrix> matrices;
    for (const bmm::io::Variable& variable : bmm::io::ListVariables(path))
    {
        bmm::io::Require(variable.load && variable.shape.size() == 2, "an answer holds no matrix");
        matrices[variable.name] = Eigen::Map<const bmm::Matrix>(variable.load().values.data(),
                                                                bmm::Index(variable.shape[0]),
                                                                bmm::Index(variable.shape[1]));
    }
    return matrices;
}

class RemoteEstimator : public RisPilotEstimator
{
  public:
    void Sound(RisSounding& sounding) override
    {
        const bmm::Problem& layout = sounding.GetLayout();
        if (layout.resources.size() != 1)
        {
            RisFail("an estimator in Python takes one subband");
        }
        bmm::Matrix grids(sounding.GetGrids().size(), 2);
        for (bmm::Index s = 0; s < grids.rows(); ++s)
        {
            grids.row(s) << double(sounding.GetGrids()[s].rows),
                double(sounding.GetGrids()[s].columns);
        }
        const bmm::Matrix& channel = layout.resources[0].direct;
        Write(m_remote.GetPath("sounding.npz"),
              {{"grids", grids},
               {"pattern", sounding.GetPattern()},
               {"noise",
                sounding.GetPilotNoise(0)
                    .reshaped(channel.rows(), channel.cols())
                    .cast<bmm::Complex>()}});
        Ask("sound", sounding);
    }

  private:
    void Ask(const std::string& kind, RisSounding& sounding) const
    {
        m_remote.Ask(kind, std::to_string(sounding.CountPatternsLeft()));
        std::map<std::string, bmm::Matrix> answer = Read(m_remote.GetPath("answer.npz"));
        if (!answer.count("patterns"))
        {
            return sounding.Finish({{answer["coefficients"], answer["errors"].real().reshaped()}});
        }
        const bmm::Matrix shown = sounding.Realize(answer["patterns"]);
        sounding.SendPilots(shown,
                            [this, &sounding, shown](const std::vector<bmm::Matrix>& received) {
                                Write(m_remote.GetPath("pilots.npz"),
                                      {{"received", received[0]}, {"shown", shown}});
                                Ask("pilots", sounding);
                            });
    }

    RisRemote m_remote{RisRemote::ESTIMATOR};
};

} // namespace

Ptr<RisChannelEstimator>
RisMakeRemoteEstimator()
{
    return CreateObject<RemoteEstimator>();
}

} // namespace ns3
