// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_LAYOUT_H
#define BMM_LAYOUT_H

#include "bmm-problem-file.h"
#include "bmm-variables.h"

namespace ns3::bmm::io
{

/// What a problem file says besides its channels: who has which antennas and elements.
struct Layout
{
    /// The sizes of the channels, R, T and N, are known and within the limits.
    Layout(Variables& file,
           const ReadOptions& options,
           uint64_t receiveAntennas,
           uint64_t transmitAntennas,
           uint64_t elements);

    /// The links and transmitters, by their index in the file, that make up one resource.
    struct Members
    {
        size_t firstLink{0};
        size_t endLink{0};
        std::vector<size_t> transmitters;
    };

    std::vector<Surface> surfaces;
    std::vector<Transmitter> transmitters;
    std::vector<Link> links; ///< Link::transmitter counts within the link's resource
    std::vector<Members> resources;
};

/// Refuses a value of `power`, `noise` or `weights`, which `level` names, that is out of range.
double CheckLevel(const std::string& level, const std::string& label, Complex value);

} // namespace ns3::bmm::io

#endif // BMM_LAYOUT_H
