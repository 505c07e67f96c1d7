// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PROBLEM_BUILDER_H
#define RIS_PROBLEM_BUILDER_H

#include "stock/ris-stock-resources.h"

#include "ns3/ris-network.h"

namespace ns3
{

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
    };

    /// Creates one resource for each subband that any of `links` uses, followed by those of the
    /// stock links. `weights` has one entry for each of `links`.
    RisProblemBuilder(Ptr<RisScene> scene,
                      const std::vector<Ptr<RisLink>>& links,
                      const std::vector<double>& weights,
                      RisStockResources stock);

    /// Adds a resource for a link's uplink. The user chooses its own uplink beamformer and gets no
    /// grant, so this resource affects only the phases.
    void AddUplink(Ptr<RisLink> link, double weight);

    bool IsEmpty() const;

    const RisStockResources& GetStock() const;
    size_t GetFirstStockResource() const;

    /// For each link of each resource, the number of its user. The users of the stock links come
    /// first, and each link of the network is one more.
    std::vector<std::vector<size_t>> ListUsers() const;

    /// Returns the resources with the true hops at the current time.
    std::vector<bmm::Resource> MeasureHops() const;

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

    /// Applies RisStockResources::RemoveBeams() to the result of MeasureHops().
    void RemoveStockBeams(std::vector<bmm::Resource>& resources) const;

    /// Returns the grants for the network's downlinks, with the SINRs that the design achieves on
    /// the channel of `problem`.
    std::vector<RisGrant> ToGrants(const bmm::Problem& problem, const bmm::Design& design) const;

    /// Assembles one precoder matrix per resource from the grants. A downlink without a grant gets
    /// zeros. Stock links and uplinks get their full power, spread evenly over the antennas.
    std::vector<bmm::Matrix> ToPrecoders(const std::vector<RisGrant>& grants) const;

  private:
    /// The position of a link's block in the precoder matrix of its resource.
    struct LinkPosition
    {
        Ptr<RisLink> link;
        bmm::Index antenna; ///< the row of its transmitter's first antenna
        bmm::Index stream;  ///< the column of its first stream
    };

    struct ResourceLayout
    {
        uint32_t subband{0};
        double frequency{0};
        double blocks{0};   ///< its width in resource blocks
        bool uplink{false}; ///< its link gets no grant
        /// The resource that the optimizer gets, without its channel matrices.
        bmm::Resource description;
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

    /// Lists what one of the functions gives for each resource, in the order of the problem.
    template <class OfLayout, class OfStockGroup>
    auto ForEachResource(const OfLayout& ofLayout, const OfStockGroup& ofStockGroup) const;
    void AddSubbands(const std::vector<Ptr<RisLink>>& links, const std::vector<double>& weights);

    Ptr<RisScene> m_scene;
    RisStockResources m_stock;
    std::vector<ResourceLayout> m_layouts; ///< the subbands, and then the uplinks
    size_t m_subbands{0};
};

/// The present coefficients of all surfaces of a scene.
bmm::Vector RisGetAllReflections(const RisScene& scene);

} // namespace ns3

#endif // RIS_PROBLEM_BUILDER_H
