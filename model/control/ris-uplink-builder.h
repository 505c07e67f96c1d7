// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_UPLINK_BUILDER_H
#define RIS_UPLINK_BUILDER_H

#include "ris-problem-builder.h"
#include "sounding/ris-cascades.h"

namespace ns3
{

/// Turns what is known of the downlinks' hops into the resources of the uplinks. The channel is
/// reciprocal, and one set of pilots shows both directions.
class RisUplinkBuilder
{
  public:
    /// How the users of a cell share the uplink.
    enum class Access
    {
        CANCELLATION, ///< at once, and each is cancelled before the next is decoded
        LINEAR,       ///< at once, behind linear filters
        ORTHOGONAL,   ///< on resource blocks of their own, so each link is a resource
    };

    /// What is known of the downlinks.
    struct Downlinks
    {
        std::vector<RisResourceLinks> links;
        const std::vector<bmm::Resource>& resources;
        const std::vector<RisEstimateError>& errors; ///< empty if they are unknown
    };

    /**
     * @param downlinks of all `links`, and maybe of others
     * @param links that send in the uplink
     * @param weights one for each of those
     * @param access how they share it
     * @param usesWeights whether the objective does
     * @param fixedPower whether the design has to take the users' full power as given
     */
    RisUplinkBuilder(const Downlinks& downlinks,
                     const std::vector<Ptr<RisLink>>& links,
                     const std::vector<double>& weights,
                     Access access,
                     bool usesWeights,
                     bool fixedPower);

    /// The resources for these downlinks, which have the links of those given to the constructor.
    std::vector<bmm::Resource> MakeResources(const Downlinks& downlinks);

    /// The links of those resources.
    const std::vector<RisResourceLinks>& GetLinks() const
    {
        return m_lists;
    }

    /// The grants, link after link in the order of decoding. With orthogonal access there are none.
    std::vector<RisGrant> ToGrants(const bmm::Problem& problem, const bmm::Design& design) const;

  private:
    /// Adds a resource for those of `links` that the downlinks' resource has.
    void AddResource(const Downlinks& downlinks,
                     size_t index,
                     const std::vector<Ptr<RisLink>>& links,
                     std::vector<bmm::Resource>& resources);

    Access m_access;
    bool m_fixedPower; ///< as in bmm::Transmitter
    std::vector<RisSubband> m_subbands;
    std::map<Ptr<RisLink>, double> m_weights;
    std::vector<Ptr<RisLink>> m_order;      ///< of decoding
    std::map<Ptr<RisLink>, size_t> m_ranks; ///< in that order
    std::vector<RisResourceLinks> m_lists;
};

} // namespace ns3

#endif // RIS_UPLINK_BUILDER_H
