// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_HOP_MODEL_H
#define RIS_HOP_MODEL_H

#include "ns3/channel-condition-model.h"
#include "ns3/nstime.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/ris-aperture.h"
#include "ns3/ris-binding.h"

#include <any>
#include <functional>
#include <limits>
#include <optional>

namespace ns3
{

struct RisTaps;

/**
 * @ingroup ris-channel
 * The place of a hop in the network, which selects its hop model. A hop between a surface and a
 * node's antennas is TO_SURFACE if RisScene::IsTransmitter() holds for the antennas, and
 * FROM_SURFACE otherwise. The kind is the same in the downlink and the uplink.
 */
enum class RisHopKind
{
    DIRECT,
    TO_SURFACE,
    BETWEEN_SURFACES,
    FROM_SURFACE,
};

/**
 * @ingroup ris-channel
 * The input from which a hop model generates a realization. For a fading hop, the arrays are at
 * their positions at the start of the coherence interval, or at their last course change if
 * that is later.
 */
struct RisHopRequest
{
    RisAperture from;
    RisAperture to;
    RisHopKind kind{RisHopKind::DIRECT};
    double carrier{0};    ///< Hz
    uint64_t interval{0}; ///< the index of the coherence interval, from 0
    Time start;           ///< the time at which that interval starts
    /// The seed for the hop's random numbers. It is derived from the scene's random stream and the
    /// two arrays, and is the same in every interval.
    uint64_t seed{0};
    Time coherenceTime{}; ///< the length of a coherence interval
    /// 0 for the true hop. Other numbers ask for other realizations of its fading, which estimators
    /// take as the channel's statistics; see RisHopModel::DrawsVariants().
    uint64_t variant{0};
};

/**
 * @ingroup ris-channel
 * One realization of the hop between two arrays. The channel is reciprocal: the scene uses the
 * transpose for the reverse direction, such as the uplink.
 */
struct RisHop
{
    /// Returns the complex amplitude gains at a frequency in Hz, with one row per element of the
    /// request's `to` and one column per element of its `from`.
    std::function<Eigen::MatrixXcd(double frequency)> gain;
    /**
     * Called in each later coherence interval, and returns whether this realization is still valid.
     * A hop that has this function is also generated again as soon as either array moves. Leave it
     * empty for block fading, where a realization lasts exactly one interval.
     */
    std::function<bool()> holds;
    /// The linear power gain that the model's PathLoss gave, if the hop's power is proportional to
    /// it. For each signal of a stock device, the direct hop is then rescaled to the gain that
    /// PathLoss gives for that signal.
    std::optional<double> pathGain{};
    /// If `gain` is a sum of delayed paths, by how many seconds the last one arrives after the line
    /// of sight would. The hop may then be interpolated over frequency. Otherwise it is infinite.
    double excessDelay{std::numeric_limits<double>::infinity()};
    /// Whether `gain` includes RisAperture::Fields() of both ends, as a model that knows the
    /// directions of its paths can. Otherwise the scene applies those along the line of sight.
    bool hasFields{false};
    /// If set, it is called at every use of the hop, which is generated again if it returns false.
    std::function<bool()> isCurrent{};
    /// The delayed taps that make up `gain`, which the module's own models give for speed.
    std::shared_ptr<const RisTaps> taps{};

    /// For a hop from antennas to a STAR surface, whether they are behind it. By default that
    /// follows from the positions.
    std::optional<bool> behind{};
};

/**
 * @ingroup ris-channel
 * The base class of the models that generate hops, the channel matrices between two arrays. One
 * model can serve many pairs of arrays; the scene caches each pair's realization.
 */
class RisHopModel : public Object
{
  public:
    static TypeId GetTypeId();

    /**
     * Generates one realization of a hop.
     * @param request the two arrays, the carrier, the coherence interval and the seed
     * @param memory storage for the model's own use, which the scene keeps for each pair of arrays
     *        from one call to the next; it is empty at first
     * @return the realization
     */
    virtual RisHop Draw(const RisHopRequest& request, std::any& memory) = 0;

    /// Fixes the random streams of the stock models that this one uses. Returns the number
    /// of streams used.
    virtual int64_t AssignStreams(int64_t stream);

    /// Whether the model can give the hop to any point, as a coverage map needs. The default is
    /// true.
    virtual bool CoversAllPoints() const;

    /**
     * Whether Draw() gives other fading for each RisHopRequest::variant, under the same path loss
     * and line-of-sight state. By default it does not, and each variant is then requested with a
     * `seed` and an `interval` of its own.
     */
    virtual bool DrawsVariants() const;

    /**
     * The mean power gain of the hop's entries between isotropic antennas, if that is known without
     * a draw. A large network does not draw the hops that this shows to be weak. By default it is
     * unknown.
     */
    virtual std::optional<double> GetMeanGain(const RisHopRequest& request);
};

/**
 * @ingroup ris-channel
 * A fully blocked hop, whose matrix is zero at all times and frequencies.
 */
class RisBlockedHopModel : public RisHopModel
{
  public:
    static TypeId GetTypeId();
    RisHop Draw(const RisHopRequest& request, std::any& memory) override;
};

/**
 * @ingroup ris-channel
 * The base class of the hop models that can take their path loss from a stock PropagationLossModel
 * (the attribute PathLoss), and their line-of-sight state from a stock ChannelConditionModel.
 */
class RisPathLossHopModel : public RisHopModel
{
  public:
    static TypeId GetTypeId();
    int64_t AssignStreams(int64_t stream) override;

  protected:
    /// The path gain and the line-of-sight state that the stock models give for a hop.
    struct Conditions
    {
        /// The linear power gain between the centres of the arrays; empty if PathLoss is not set.
        std::optional<double> gain;
        bool lineOfSight{true};
    };

    /// Evaluates the stock models. For the random models of ns-3 that the module knows, the result
    /// depends on the request alone, and not on earlier calls.
    Conditions GetConditions(const RisHopRequest& request) const;

    /// A function for RisHop::holds that is true while the stock models still give `conditions`.
    std::function<bool()> WhileUnchanged(const RisHopRequest& request,
                                         const Conditions& conditions) const;

    void DoDispose() override;

    Ptr<PropagationLossModel> m_pathLoss;
    Ptr<ChannelConditionModel> m_conditionModel;

  private:
    friend class RisSceneState;
};

} // namespace ns3

RIS_BIND_MEMBERS(ns3::RisHopRequest,
                 &S::from,
                 &S::to,
                 &S::kind,
                 &S::carrier,
                 &S::interval,
                 &S::start,
                 &S::seed);
RIS_BIND_MEMBERS(ns3::RisHop, &S::gain, &S::holds);

#endif // RIS_HOP_MODEL_H
