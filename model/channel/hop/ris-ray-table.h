// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_RAY_TABLE_H
#define RIS_RAY_TABLE_H

#include "ris-taps.h"

#include <map>
#include <string>
#include <vector>

namespace ns3
{

/// The contents of a file of rays.
struct RisRayTable
{
    /// The rays between two nodes, all in one direction.
    struct Hop
    {
        std::vector<RisRay> rays;
        std::vector<double> delays; ///< seconds
        std::string where;          ///< the file and the line of its first ray
        size_t order{0};            ///< how many hops begin before it in the file
    };

    /// Reads the file, and throws a bmm::Error that names the line if it is invalid.
    explicit RisRayTable(const std::string& path);

    std::string path;
    /// By the names of both ends. No pair is there in both orders.
    std::map<std::pair<std::string, std::string>, Hop> hops;
};

} // namespace ns3

#endif // RIS_RAY_TABLE_H
