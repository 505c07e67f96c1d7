// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_RESOURCES_H
#define RIS_STOCK_RESOURCES_H

#include "ris-stock-ends.h"
#include "ris-stock-groups.h"

#include "ns3/bmm-solve.h"

namespace ns3
{

/// Converts stock links into resources of a bmm::Problem, and a design into their beams.
class RisStockResources
{
  public:
    /// What a design is to include.
    struct Scope
    {
        bool interference{false}; ///< between cells; otherwise each link is a resource
        bool beams{false};        ///< of the links that take them
    };

    /// What a design means for the links.
    struct Outcome
    {
        std::vector<double> snrs; ///< by link
        std::vector<double> sinrs;
        std::vector<std::function<void()>> beamSetters; ///< to be called in order
    };

    RisStockResources(Ptr<RisScene> scene, std::vector<RisStockLink> links, Scope scope);

    const std::vector<RisStockLink>& GetLinks() const
    {
        return m_links;
    }

    /// It has one group per resource.
    const RisStockGroups& GetGroups() const
    {
        return m_groups;
    }

    /// Whether some links would share a resource if the scope included interference.
    bool HasInterference() const;

    /// Whether all links are between phased arrays that keep their own beams.
    bool HoldsAllBeams() const;

    /// A resource with the true hops at the current time.
    bmm::Resource Measure(size_t group) const;

    /**
     * Rewrites a measured resource so that the optimizer cannot assume a beamforming gain where the
     * devices have no beams. Their received power is the mean over all pairs of antennas.
     */
    void RemoveBeams(size_t group, bmm::Resource& resource) const;

    /// The precoder of a rewritten resource that spreads each link's full power over its antennas.
    bmm::Matrix MakeEvenPrecoder(size_t group) const;

    /**
     * @param problem has the rewritten resources from the index `first` on
     * @param design has their precoders
     * @param patterns the coefficients in each turn; empty if those of `design` serve all
     */
    Outcome Evaluate(const bmm::Problem& problem,
                     size_t first,
                     bmm::Design design,
                     const std::vector<bmm::Vector>& patterns) const;

    /// Whether the resources are the links, one each and in their order.
    bool IsByLink() const;

    /// Gives each link a resource of its own, from the index `first` on, with its precoder and its
    /// rate in its own turn.
    void SplitByLink(size_t first, bmm::Problem& problem, bmm::Result& result) const;

  private:
    bool Interfere(size_t a, size_t b) const;
    /// Whether the transmitter of the link `listener` defers to that of `talker`.
    bool Senses(size_t listener, size_t talker) const;
    bmm::Resource MeasureAveraged(size_t link) const;

    /// Adds what a group's resource needs for the noise and the budgets of active surfaces.
    void PrepareForAmplifiers(size_t group, bmm::Resource& resource) const;

    Ptr<RisScene> m_scene;
    std::vector<RisStockLink> m_links;
    std::vector<RisStockEnds> m_ends;
    RisStockGroups m_groups;
};

} // namespace ns3

#endif // RIS_STOCK_RESOURCES_H
