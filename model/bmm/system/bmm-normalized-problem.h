// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_NORMALIZED_PROBLEM_H
#define BMM_NORMALIZED_PROBLEM_H

#include "../objective/bmm-utility.h"
#include "../surface/bmm-surface-model.h"
#include "bmm-active-surfaces.h"
#include "bmm-cascade.h"
#include "bmm-power-constraints.h"
#include "bmm-surface-order.h"
#include "bmm-users.h"

#include <list>

namespace ns3::bmm
{

/// A link of a NormalizedResource.
struct NormalizedLink
{
    Range rows;        ///< of the channel
    Range streams;     ///< columns of the precoder
    Index transmitter; ///< into NormalizedResource::transmitters
    Index index;       ///< among the links of all resources
    Index origin;      ///< its first column in the problem's precoder
    Range array;       ///< its antennas' columns of NormalizedResource::outgoing
    /// The transmitters whose signals are cancelled before it is decoded.
    std::vector<Index> cancelled{};
    /// The streams in which its minorizer has no curvature: those, and its own if it is an SINR.
    std::vector<Range> flatStreams{};
};

/// A transmitter of a NormalizedResource.
struct NormalizedTransmitter
{
    Range antennas;   ///< columns of the channel, rows of the precoder
    Range streams;    ///< of all its links
    Range links;      ///< into NormalizedResource::links
    Index origin;     ///< its first row in the problem's precoder
    double amplitude; ///< the square root of its power
    PowerConstraints limits;
    bool fixedPower{false};
};

/// The amplifiers of one surface, as sources of noise in a NormalizedResource.
struct NoiseSources
{
    Range rows;            ///< of the hops
    Index coefficient;     ///< of the first of those
    Eigen::VectorXd watts; ///< that enter each
};

/**
 * A Resource with unit noise and power, and with each transmitter's links next to each other. Each
 * link has rows of its own in the channel, even if it shares its antennas. Those rows are zero for
 * the transmitters that are cancelled before it, so that a method needs to know of neither.
 */
struct NormalizedResource
{
    size_t origin{0}; ///< its index among the problem's resources
    std::vector<NormalizedTransmitter> transmitters;
    std::vector<NormalizedLink> links;
    Index streams{0};
    Index elements{0};     ///< N, the rows of the surfaces in their DiagonalForm
    Matrix direct;         ///< R x T
    Matrix incident;       ///< G: N x T, and some rows of padding
    Matrix outgoing;       ///< Hr^H: a column for each antenna, and the same padding
    std::vector<Hop> hops; ///< in forward order
    /// The coefficient of each of the N rows; empty if row n has the coefficient n, and there are
    /// no others.
    std::vector<Index> coefficients;
    std::vector<NoiseSources> amplifiers;

    Index FindCoefficient(Index row) const
    {
        return coefficients.empty() ? row : coefficients[row];
    }

    /// Whether any links share their antennas.
    bool SharesAntennas() const
    {
        return outgoing.cols() < direct.rows();
    }

    /// Sets the entries of a matrix in the channel's shape to zero where signals are cancelled.
    void Cancel(Matrix& channel) const;
};

/// A transmitter's own part of a resource's precoder.
template <class Precoder>
auto
BlockOf(Precoder& precoder, const NormalizedTransmitter& transmitter)
{
    return precoder.block(transmitter.antennas.first,
                          transmitter.streams.first,
                          transmitter.antennas.size,
                          transmitter.streams.size);
}

/// A surface of a NormalizedProblem.
struct NormalizedSurface
{
    /// A model of its own, for a search that sets an origin.
    std::unique_ptr<SurfaceModel> MakeModel() const
    {
        return form ? form->MakeModel() : MakeSurfaceModel(*description);
    }

    Range elements; ///< its coefficients
    Range rows;     ///< of the hops
    const Surface* description;
    std::unique_ptr<const DiagonalForm> form; ///< null if it is taken as it is
    std::unique_ptr<const SurfaceModel> model{};
};

/**
 * The limit on what leaves one surface's amplifiers in one turn. Its load, which may be at most 1,
 * is the sum over them of |theta|^2 times their inflow.
 */
struct AmplifierBudget
{
    /// The signals of one resource.
    struct Feed
    {
        size_t resource;
        Matrix incident; ///< its G for the amplifiers, over the root of the budget
    };

    Range coefficients;        ///< of the amplifiers; empty if they are held
    Eigen::VectorXd heldGains; ///< |theta|^2, if they are held
    Eigen::VectorXd idle;      ///< each one's inflow without the signals, over the budget
    std::vector<Feed> feeds{};
    bool hasFixedPower{false}; ///< whether a transmitter of its feeds has a fixed power
};

/**
 * A Problem in the form that the methods work on. Every noise and every transmitter's power is 1,
 * so that their tolerances suit any units. It leaves out what cannot matter: links with no weight
 * or no channel, streams beyond a link's antennas, and transmitters and resources that are then
 * idle. Its designs have one precoder for each NormalizedResource, in that one's units and order.
 * Each surface is in its DiagonalForm, so the methods take each coefficient for one element.
 */
class NormalizedProblem
{
  public:
    /// With `held` coefficients, the surfaces become part of the direct channel.
    explicit NormalizedProblem(const Problem& problem, const Vector* held = nullptr);
    NormalizedProblem(const NormalizedProblem&) = delete;
    NormalizedProblem& operator=(const NormalizedProblem&) = delete;

    /// A design with precoders and coefficients of zero.
    Design MakeEmptyDesign() const;
    /// Converts the precoders of a design for the original problem. They may exceed the limits.
    void Import(const Design& design, std::vector<Matrix>& precoders) const;
    /// Converts the coefficients of such a design. They need not be allowed.
    Vector Import(const Vector& theta) const;

    /// Converts a design into one for the original problem.
    Design Export(const Design& design) const;

    /// The objective for these values of the links, with rates in nats.
    double Combine(const Eigen::VectorXd& values) const
    {
        return users.Combine(utility, values);
    }

    /// The transmit power of a design.
    double CountWatts(const Design& design) const;

    /// Whether the objective is the least power for a target SINR.
    bool HasTarget() const
    {
        return cost && cost->target;
    }

    /// Whether the objective is zero unless this link is served.
    bool NeedsLink(Index link) const
    {
        return utility.NeedsEveryLink() && !users.HasOthers(link);
    }

    /// Replaces each coefficient by the nearest one allowed.
    void Project(Vector& theta) const;

    const Problem& original;
    const Utility& utility;

    std::vector<NormalizedResource> resources;
    std::vector<NormalizedSurface> surfaces;
    std::vector<AmplifierBudget> budgets;
    std::optional<PowerCost> cost; ///< if the objective counts the transmit power
    Index elements{0};             ///< the number of coefficients
    Users users;
    Eigen::VectorXd weights; ///< of each link's user, as the utility sees them; the largest is 1
    double unit{1};          ///< the factor from Combine() to the original problem's objective

  private:
    /// What the original problem's links count for.
    struct Members
    {
        std::vector<Users::Member> all;
        size_t seen{0}; ///< how many of those the resources so far have had
        std::vector<Users::Member> kept{};
        std::vector<Users::Member> blocked{}; ///< those with a weight, but no channel
    };

    /// A resource's hops for the surfaces' forms. It has no direct hop, transmitters or links.
    Resource ConvertHops(size_t index) const;

    /// A resource's direct hop. Held surfaces are a part of it, and their noise is whitened.
    Matrix GetDirectHop(size_t index) const;

    /// Adds a resource of the original problem, unless it has no link that matters.
    void AddResource(size_t index, Members& members);

    /// Tells a resource which coefficients its rows have, and which of them are noisy.
    void WireSurfaces(NormalizedResource& resource) const;

    void AddBudgets(const ActiveElements& active);
    /// Fills in the hops. `origins` has each link's index, and `rows` the rows, in the original.
    void ScaleHops(NormalizedResource& resource,
                   const Resource& hops,
                   const Matrix& direct,
                   const std::vector<size_t>& origins,
                   const std::vector<Range>& rows) const;
    void SetWeights(Members members);

    const Vector* m_held;
    Index m_rows{0};
    std::vector<ActiveElements> m_active;
    std::list<Resource> m_converted; ///< the results of ConvertHops(), if any surface has a form
};

} // namespace ns3::bmm

#endif // BMM_NORMALIZED_PROBLEM_H
