// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_LAYOUT_H
#define BMM_LAYOUT_H

#include "array/bmm-channels.h"

namespace ns3::bmm::io
{

/**
 * Everything in a problem file except the channels: the surfaces, transmitters and links, the
 * antennas and elements that belong to each, and how the links are grouped into resources.
 */
struct Layout
{
    /// Reads the layout from `file`, for the antennas and elements that `channels` have.
    Layout(Variables& file, const ReadOptions& options, const Channels& channels);

    /// The links and transmitters, by their index in the file, that make up one resource.
    struct Members
    {
        size_t firstLink{0};
        size_t endLink{0}; ///< one past the last link
        std::vector<size_t> transmitters;
    };

    std::vector<Surface> surfaces;
    std::vector<Transmitter> transmitters;
    std::vector<Link> links; ///< Link::transmitter is an index within the link's resource
    std::vector<Members> resources;
};

/**
 * Returns `value` as a real number, or throws an Error if it is out of range. `quantity` names the
 * quantity: "weights" must not be negative, whereas "power", "noise" and "" (the limit of a power
 * constraint) must be positive. `label` names the variable in the message.
 */
double CheckPowerOrWeight(const std::string& quantity, const std::string& label, Complex value);

} // namespace ns3::bmm::io

#endif // BMM_LAYOUT_H
