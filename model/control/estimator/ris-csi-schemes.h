// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CSI_SCHEMES_H
#define RIS_CSI_SCHEMES_H

#include <string>
#include <utility>
#include <vector>

namespace ns3
{

/// The values of the attribute Csi that need a sounding, each with the TypeId of its estimator.
inline constexpr std::pair<const char*, const char*> RIS_SOUNDING_SCHEMES[]{
    {"ls", "ns3::RisLeastSquaresEstimator"},
    {"lmmse", "ns3::RisLmmseEstimator"},
    {"sweep", "ns3::RisSweepEstimator"},
    {"statistical", "ns3::RisStatisticalEstimator"},
    {"blind", "ns3::RisBlindEstimator"},
};

/// All values of the attribute Csi.
inline std::vector<std::string>
RisListCsiSchemes()
{
    std::vector<std::string> names{"given"};
    for (const auto& [name, type] : RIS_SOUNDING_SCHEMES)
    {
        names.emplace_back(name);
    }
    return names;
}

} // namespace ns3

#endif // RIS_CSI_SCHEMES_H
