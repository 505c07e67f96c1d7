// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PROBLEM_BUILDER_H
#define RIS_PROBLEM_BUILDER_H

#include "ris-stock-link.h"

#include "ns3/ris-network.h"

namespace ns3
{

/// How links map to a bmm::Problem: which are in which resource, and where their rows and columns
/// lie.
class RisProblemBuilder
{
  public:
    /// One resource for each subband that has some of `links`, then one for each stock link.
    RisProblemBuilder(Ptr<RisScene> scene,
                      const std::vector<Ptr<RisLink>>& links,
                      const std::vector<double>& weights,
                      const std::vector<RisStockLink>& stockLinks);

    /// A resource for the reverse direction of a link. Its sender finds its own beam, so it only
    /// shapes the phases.
    void AddUplink(Ptr<RisLink> link, double weight);

    bool IsEmpty() const;

    /// How many links the resources have in all.
    size_t CountLinks() const;

    /**
     * The resources, with the hops as they are now. An `error` mixes noise into each hop:
     * sqrt(1 - error) hop + sqrt(error) noise, where the noise has the mean power of its entries.
     */
    std::vector<bmm::Resource> Measure(double error = 0, uint64_t seed = 0) const;

    /// Refuses a design of other sizes, or one that breaks a limit on the power.
    void Check(const bmm::Problem& problem, const bmm::Design& design) const;

    /// The network's part of a design, with the SINRs that it has on the problem's channel.
    std::vector<RisGrant> ToGrants(const bmm::Problem& problem, const bmm::Design& design) const;

    /// Precoders per resource; zero for links with no grant. Stock links get their whole power.
    std::vector<bmm::Matrix> ToPrecoders(const std::vector<RisGrant>& grants) const;

  private:
    struct Place
    {
        Ptr<RisLink> link;  ///< null where the design gives no grant
        bmm::Index antenna; ///< its transmitter's first
        bmm::Index row;
        bmm::Index stream;
    };

    struct Part
    {
        uint32_t subband{0};
        double frequency{0};
        bool stock{false};   ///< the receiver gets the mean over the pairs of antennas
        bool swapped{false}; ///< a stock link that is posed from its receiver to its transmitter
        bmm::Resource lists; ///< without its hops
        std::vector<Ptr<RisArray>> transmitters;
        std::vector<Ptr<RisArray>> receivers;
        std::vector<Place> places; ///< one per link
        bmm::Index antennas{0};
        bmm::Index rows{0};
        bmm::Index streams{0};

        /// Returns the new transmitter's index.
        bmm::Index AddTransmitter(Ptr<RisArray> array,
                                  double power,
                                  std::vector<bmm::PowerConstraint> constraints);
        void AddLink(Ptr<RisLink> link, Ptr<RisArray> array, bmm::Link numbers);
    };

    void AddStockLink(const RisStockLink& link);
    void Blur(const Part& part,
              bmm::Resource& resource,
              double error,
              uint64_t seed,
              uint64_t& hops) const;
    void AddSubbands(const std::vector<Ptr<RisLink>>& links, const std::vector<double>& weights);

    Ptr<RisScene> m_scene;
    std::vector<Part> m_parts;
};

} // namespace ns3

#endif // RIS_PROBLEM_BUILDER_H
