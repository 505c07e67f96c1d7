// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_RAY_HOP_MODEL_H
#define RIS_RAY_HOP_MODEL_H

#include "ris-hop-model.h"

#include "ns3/node-container.h"

#include <map>
#include <memory>
#include <set>

namespace ns3
{

struct RisRayTable;

/**
 * @ingroup ris-channel
 * Hops from a table of rays, as a ray tracer exports them. Each ray is a plane wave across both
 * arrays, weighted by their elements' patterns, and serves both directions. The manual's page on
 * ray tracing has the format. The rays do not follow nodes that move.
 *
 * A name in the table stands for the node that got it from SetName(). If that is never called, it
 * stands for the node that has it in ns3::Names, or else for the node with that id.
 */
class RisRayHopModel : public RisHopModel
{
  public:
    static TypeId GetTypeId();

    void SetName(Ptr<Node> node, const std::string& name);

    /// A hop that has no rays is zero, and gets a warning. This leaves out the warnings for the
    /// direct hops among these nodes, such as users that never send to each other.
    void AllowNoRaysAmong(const NodeContainer& nodes);

    /// The pairs of nodes that have rays, each in the direction of its first one. It is an error if
    /// a name in the table stands for no node.
    std::vector<std::pair<Ptr<Node>, Ptr<Node>>> GetPairs();

    RisHop Draw(const RisHopRequest& request, std::any& memory) override;
    bool CoversAllPoints() const override;

  private:
    void SetPath(std::string path);
    std::string GetPath() const;
    /// Finds the node of each name in the table, unless that has been done.
    void FindNodes();
    std::string GetName(const RisAperture& end) const;
    void WarnOfNoRays(const RisHopRequest& request);

    std::shared_ptr<const RisRayTable> m_table;
    std::map<std::string, uint32_t> m_givenIds; ///< from SetName()
    std::map<uint32_t, std::string> m_names;    ///< of the nodes that the table has, by id
    std::vector<std::set<uint32_t>> m_silentGroups;
    std::set<std::pair<uint32_t, uint32_t>> m_warned;
};

} // namespace ns3

#endif // RIS_RAY_HOP_MODEL_H
