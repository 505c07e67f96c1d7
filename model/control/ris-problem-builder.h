// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PROBLEM_BUILDER_H
#define RIS_PROBLEM_BUILDER_H

#include "ris-stock-link.h"

#include "ns3/ris-network.h"

namespace ns3
{

/// Turns links into the resources of a bmm::Problem, and its design back into grants for the links.
class RisProblemBuilder
{
  public:
    /// One resource for each subband that has some of `links`, then one for each stock link.
    RisProblemBuilder(Ptr<RisScene> scene,
                      const std::vector<Ptr<RisLink>>& links,
                      const std::vector<double>& weights,
                      const std::vector<RisStockLink>& stockLinks);

    /// Adds a resource for the uplink of a link. Its sender finds its own beam, so it only affects
    /// the phases.
    void AddUplink(Ptr<RisLink> link, double weight);

    bool IsEmpty() const;

    /// How many links the resources have in all.
    size_t CountLinks() const;

    /// The resources, with the true hops between the antennas as they are now.
    std::vector<bmm::Resource> MeasureHops() const;

    /**
     * Stock devices form no beam, and receive the mean power over the pairs of their antennas. This
     * rewrites their resources, as MeasureHops() gave them, so that the optimizer sees that power.
     */
    void RemoveStockBeams(std::vector<bmm::Resource>& resources) const;

    /// The network's part of a design, with the SINRs that it has on the problem's channel.
    std::vector<RisGrant> ToGrants(const bmm::Problem& problem, const bmm::Design& design) const;

    /// Precoders per resource; zero for links with no grant. Stock links get their whole power.
    std::vector<bmm::Matrix> ToPrecoders(const std::vector<RisGrant>& grants) const;

  private:
    /// Where a link lies in its resource's precoder.
    struct LinkPosition
    {
        Ptr<RisLink> link;  ///< null where the design gives no grant
        bmm::Index antenna; ///< its transmitter's first
        bmm::Index stream;  ///< its first
    };

    struct ResourceLayout
    {
        uint32_t subband{0};
        double frequency{0};
        bool stock{false};   ///< the receiver gets the mean over the pairs of antennas
        bool swapped{false}; ///< a stock link that is posed from its receiver to its transmitter
        bmm::Resource description; ///< as the optimizer gets it, but without its hops
        std::vector<Ptr<RisArray>> transmitters;
        std::vector<Ptr<RisArray>> receivers;
        std::vector<LinkPosition> positions; ///< one per link
        bmm::Index antennas{0};
        bmm::Index streams{0};

        /// Returns the new transmitter's index.
        bmm::Index AddTransmitter(Ptr<RisArray> array,
                                  double power,
                                  std::vector<bmm::PowerConstraint> constraints);
        void AddLink(Ptr<RisLink> link, Ptr<RisArray> array, bmm::Link numbers);
    };

    void AddStockLink(const RisStockLink& link);
    void AddSubbands(const std::vector<Ptr<RisLink>>& links, const std::vector<double>& weights);

    Ptr<RisScene> m_scene;
    std::vector<ResourceLayout> m_layouts;
};

} // namespace ns3

#endif // RIS_PROBLEM_BUILDER_H
