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
#include <optional>

namespace ns3
{

/// The role of a hop. A surface's hop with a node goes TO_SURFACE if RisScene::IsTransmitter holds.
enum class RisHopKind
{
    DIRECT,
    TO_SURFACE,
    BETWEEN_SURFACES,
    FROM_SURFACE,
};

/// What a hop model is told when a hop is due. For a hop that fades, the arrays are as they stood
/// at the start of the coherence interval.
struct RisHopRequest
{
    RisAperture from;
    RisAperture to;
    RisHopKind kind{RisHopKind::DIRECT};
    double carrier{0};    ///< Hz
    uint64_t interval{0}; ///< the number of the coherence interval, from 0
    Time start;           ///< of that interval
    /// Derived from the scene's random stream and the two arrays; the same in every interval.
    uint64_t seed{0};
    Time coherenceTime{}; ///< the length of an interval
};

/// One draw of the hop between two arrays. The scene transposes it for the way back.
struct RisHop
{
    /// Complex amplitudes at a frequency in Hz, as elements of `to` x elements of `from`.
    std::function<Eigen::MatrixXcd(double frequency)> gain;
    /**
     * Asked in each later coherence interval: does this draw still hold? Such a hop is also drawn
     * anew as soon as an end moves. Leave it empty for fading that lasts exactly one interval.
     */
    std::function<bool()> holds;
    /// The power gain that this draw took from the model's PathLoss, if it is proportional to it. A
    /// stock device's signal then gets what the PathLoss gives for that signal.
    std::optional<double> pathGain{};
    /// Whether `gain` is a sum of delayed paths, which may be interpolated across a band.
    bool smooth{false};
};

/// Draws the hops between arrays.
class RisHopModel : public Object
{
  public:
    static TypeId GetTypeId();

    /// @param memory the model's own, per pair of arrays; kept from one draw to the next
    virtual RisHop Draw(const RisHopRequest& request, std::any& memory) = 0;

    /// Fixes the streams of stock models inside this one, and returns how many it took.
    virtual int64_t AssignStreams(int64_t stream);
};

/// No path at all.
class RisBlockedHopModel : public RisHopModel
{
  public:
    static TypeId GetTypeId();
    RisHop Draw(const RisHopRequest& request, std::any& memory) override;
};

/// Base of the hop models that can take their path loss and line of sight from stock models.
class RisPathLossHopModel : public RisHopModel
{
  public:
    static TypeId GetTypeId();
    int64_t AssignStreams(int64_t stream) override;

  protected:
    /// What the stock models say of a hop at present.
    struct Conditions
    {
        std::optional<double> gain; ///< power ratio between the centres; unset without a PathLoss
        bool lineOfSight{true};
    };

    /// A function of the request alone, even where ns-3's models are random.
    Conditions GetConditions(const RisHopRequest& request) const;

    /// For RisHop::holds: true while the stock models repeat `conditions`.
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
