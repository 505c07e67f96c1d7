// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PROBLEM_BUILDER_H
#define RIS_PROBLEM_BUILDER_H

#include "stock/ris-stock-resources.h"

#include "ns3/ris-network.h"

namespace ns3
{

/// The links of a network that make up a resource, in its order.
struct RisResourceLinks
{
    uint32_t subband;
    RisDirection direction;
    std::vector<Ptr<RisLink>> links{};
};

/// The bmm::Resource::turn of the uplinks. The downlinks have 0, and stock links negative ones.
constexpr bmm::Index RIS_UPLINK_TURN = 1;

/// Some of a scene's surfaces, by their indices.
struct RisSurfaceChoice
{
    std::vector<size_t> designed;
    /// Those of other cells whose reflections count as a part of the direct channel.
    std::vector<size_t> others{};
};

/// Converts links into the resources of a bmm::Problem, and the resulting design into grants for
/// the links. A resource is a set of links that interfere with each other.
class RisProblemBuilder
{
  public:
    /// The pilots that the users of the network's links send under one pattern.
    struct Pilots
    {
        /// More than one only if the users have more antennas than a subband has subcarriers.
        bmm::Index symbols{1};
        std::vector<Eigen::VectorXd> noise; ///< as RisSounding::GetPilotNoise(), by resource
        std::vector<Ptr<RisPhy>> senders;   ///< one for each link
        double joules{0};                   ///< that each of those sends
    };

    /// Creates one resource for each subband that any of `links` uses, followed by those of the
    /// stock links. `weights` has one entry for each of `links`. Without `surfaces`, all are
    /// designed.
    RisProblemBuilder(Ptr<RisScene> scene,
                      const std::vector<Ptr<RisLink>>& links,
                      const std::vector<double>& weights,
                      RisStockResources stock,
                      std::optional<RisSurfaceChoice> surfaces = {});

    bool IsEmpty() const;

    /// The surfaces of the problem.
    const std::vector<Ptr<RisSurface>>& GetSurfaces() const;
    /// The present coefficients of those.
    bmm::Vector GetReflections() const;

    /// The network's links in each of the first resources.
    std::vector<RisResourceLinks> ListLinks() const;

    const RisStockResources& GetStock() const;
    size_t GetFirstStockResource() const;

    /// For each link of each resource, the number of its user. The users of the stock links come
    /// first, and each link of the network is one more.
    std::vector<std::vector<size_t>> ListUsers() const;
    /// That number for one of the network's links.
    size_t GetUser(const RisLink& link) const;

    /// Returns the resources with the true hops at the current time.
    std::vector<bmm::Resource> MeasureHops() const;

    /**
     * Adds `factor` times what the other cells' surfaces reflect to the direct channels.
     * @param resources like those of MeasureHops(), which include it once
     * @param factor 1 to add it, or -1 to take it off
     * @param present whether to use the coefficients that those surfaces have now, and not those
     *        that they had when this builder was made, as MeasureHops() does
     */
    void AddOtherSurfaces(std::vector<bmm::Resource>& resources, double factor, bool present) const;

    /// The arrays at the ends of the network's links, resource after resource.
    std::vector<Ptr<RisArray>> ListArrays() const;

    /// Whether any of those, or a surface, moves.
    bool HasMovingArrays() const;

    /// A counter that changes whenever a hop of the network's links does.
    uint64_t GetHopRevision() const;

    /// For a `power` in watts, which each user spreads over its antennas and its subbands.
    Pilots DescribePilots(double power) const;

    /// Copies the hops and the noise of the downlinks that both builders have from `given`, which
    /// are the resources of `other`, into this builder's `resources`.
    void CopyDownlinks(const RisProblemBuilder& other,
                       const std::vector<bmm::Resource>& given,
                       std::vector<bmm::Resource>& resources) const;

    /// This builder's resources, from those of one that has the same surfaces and further links.
    std::vector<bmm::Resource> Select(const RisProblemBuilder& all,
                                      const std::vector<bmm::Resource>& given) const;

    /// Applies RisStockResources::RemoveBeams() to the result of MeasureHops().
    void RemoveStockBeams(std::vector<bmm::Resource>& resources) const;

    /// Returns the grants for the network's downlinks, with the SINRs that the design achieves on
    /// the channel of `problem`.
    std::vector<RisGrant> ToGrants(const bmm::Problem& problem, const bmm::Design& design) const;

    /// Assembles one precoder matrix per resource from the grants. A downlink without a grant gets
    /// zeros. Stock links get their full power, spread evenly over the antennas.
    std::vector<bmm::Matrix> ToPrecoders(const std::vector<RisGrant>& grants) const;

  private:
    /// The place of a link in its resource.
    struct LinkPosition
    {
        Ptr<RisLink> link;
        bmm::Index antenna; ///< the row of its transmitter's first antenna
    };

    struct ResourceLayout
    {
        uint32_t subband{0};

        double blocks{0}; ///< its width in resource blocks
        /// The resource that the optimizer gets, without its channel matrices.
        bmm::Resource description;
        std::vector<Ptr<RisNetDevice>> stations;
        std::vector<Ptr<RisArray>> transmitters; ///< of those
        std::vector<Ptr<RisArray>> receivers;
        std::vector<LinkPosition> positions; ///< one per link
        bmm::Index antennas{0};

        /// Returns the new transmitter's index.
        bmm::Index AddTransmitter(Ptr<RisArray> array,
                                  double power,
                                  std::vector<bmm::PowerConstraint> constraints);
        void AddLink(Ptr<RisLink> link, Ptr<RisArray> array, bmm::Link numbers);
    };

    /// Lists what one of the functions gives for each resource, in the order of the problem.
    template <class OfLayout, class OfStockGroup>
    auto ForEachResource(const OfLayout& ofLayout, const OfStockGroup& ofStockGroup) const;
    bmm::Resource StackHops(const ResourceLayout& layout,
                            const std::vector<size_t>& surfaces) const;
    void AddSubbands(const std::vector<Ptr<RisLink>>& links, const std::vector<double>& weights);
    /// The index of a subband's layout, or the number of layouts if no link uses it.
    size_t FindSubband(uint32_t subband) const;

    Ptr<RisScene> m_scene;
    RisStockResources m_stock;
    RisSurfaceChoice m_choice;
    std::vector<Ptr<RisSurface>> m_surfaces; ///< the designed ones
    std::vector<Ptr<RisSurface>> m_others;
    bmm::Vector m_othersReflections;
    std::vector<ResourceLayout> m_layouts; ///< of the subbands
};

/// The grants for the links of one resource, with the SINRs that the design achieves there.
std::vector<RisGrant> RisMakeGrants(const bmm::Problem& problem,
                                    const bmm::Design& design,
                                    size_t resource,
                                    const RisResourceLinks& links);

/// Puts the precoders that `grants` has for a resource's links into one matrix.
bmm::Matrix RisAssemblePrecoder(const bmm::Resource& resource,
                                const RisResourceLinks& links,
                                const std::vector<RisGrant>& grants);

} // namespace ns3

#endif // RIS_PROBLEM_BUILDER_H
