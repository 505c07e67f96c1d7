// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SCENE_STATE_H
#define RIS_SCENE_STATE_H

#include "../bmm/surface/bmm-surface-response.h"
#include "antenna/ris-antenna-views.h"
#include "loss/ris-stock-amplification.h"
#include "ris-paths.h"
#include "ris-scene.h"

#include "ns3/spectrum-channel.h"

#include <list>
#include <set>

namespace ns3
{

/// The internal state of a RisScene: the nodes' antennas, the current realization of each hop, and
/// the cached reflected channels.
class RisSceneState
{
  public:
    using IdPair = std::pair<uint32_t, uint32_t>;

    explicit RisSceneState(RisScene& scene);
    static RisSceneState& Of(const RisScene& scene);

    /// The scenes of this simulation.
    static std::vector<Ptr<RisScene>> GetAll();

    /// Creates an array of one isotropic antenna, whatever defaults the user has set for RisArray.
    static Ptr<RisArray> MakeSingleAntenna();

    /// The array id of a node's antennas, 2 * node id, or of its surface, 2 * node id + 1.
    static uint32_t GetId(const Node& node, bool surface);

    static uint32_t GetNodeId(uint32_t arrayId);

    /// Whether a node counts as a transmitter; see RisScene::IsTransmitter().
    struct Role
    {
        bool transmitter{false};
        uint32_t devicesSeen{0}; ///< how many of the node's devices have been checked
    };

    Role& GetRole(const Node& node);

    /// The single antenna of a mobility model that has no node, such as a point of a radio map.
    Ptr<RisArray> GetNodelessAntenna(Ptr<const MobilityModel> mobility);

    /// What a surface's model does to a wave.
    static const bmm::SurfaceResponse& GetResponse(const RisSurface& surface)
    {
        return surface.GetResponse();
    }

    /// Reports that a surface's amplifiers send on a signal from now on.
    static void NoteOutput(RisSurface& surface, double watts, Time duration)
    {
        surface.NoteOutput(watts, duration);
    }

    /// What identifies an array in caches: unlike its id, it differs between a node's antennas.
    static uint32_t GetKey(const RisArray& array);

    /**
     * The array that stands for a stock PHY's antenna, or `own` if that is null or has no effect.
     * @param own the array of the PHY's node
     * @param antenna an AntennaModel or a PhasedArrayModel
     * @param frequency the PHY's carrier in Hz, whose wavelength spaces a phased array
     * @param channel the PHY's channel, which may have an entry in `channelHops`; or null
     */
    Ptr<RisArray> GetView(const Ptr<RisArray>& own,
                          const Ptr<const Object>& antenna,
                          double frequency,
                          const Channel* channel = nullptr);

    /// RisAntennaViews::GetFixedCopy(). The hops of copies that are no longer asked for are freed.
    Ptr<RisArray> GetFixedCopy(const Ptr<RisArray>& array,
                               uint32_t number,
                               const Eigen::Vector3d& position);

    /// The models that a script has put on a channel for phased arrays. They give the direct hops
    /// on that channel, unless the script has set a hop model for those too.
    struct ChannelHop
    {
        Ptr<RisHopModel> fading;      ///< the hop without its path loss
        Ptr<SpectrumChannel> channel; ///< keeps its PropagationLossModel, which is the path loss
    };

    /// The channel's models if they give the direct hop between these arrays; otherwise null.
    const ChannelHop* FindChannelHop(const RisArray& a, const RisArray& b) const;

    /// The linear gain of a channel's PropagationLossModel, outside of any signal.
    double GetPathGain(SpectrumChannel& channel, const RisArray& from, const RisArray& to) const;

    /// The model that gives the direct hop between these arrays.
    const Ptr<RisHopModel>& GetDirectModel(const RisArray& a, const RisArray& b) const;

    /// Makes free space the model of the hops that touch a surface, where the script has set none.
    void DefaultToFreeSpace();

    /// Whether the hop models can give the channel from this array to any point.
    bool CoversAllPoints(const RisArray& array) const;

    /// Whether the hops between a node's antennas and all surfaces depend on the geometry alone.
    bool HasGeometricHops(const RisArray& array) const;

    /// The current hop between two arrays. Hops are reciprocal, so only one direction is generated:
    /// the matrix is for `a` to `b` if IsGeneratedDirection(a, b), and for `b` to `a` otherwise.
    RisHopCache& GetDrawnHop(const Ptr<RisArray>& a, const Ptr<RisArray>& b);

    /// An array, with its geometry at the present time.
    struct Placed
    {
        Ptr<RisArray> array;
        RisAperture aperture;
    };

    /// The mean power gain of a hop's entries. The hop is drawn only if its model cannot tell that.
    double GetMeanGain(const Placed& a, const Placed& b);

    /// What all hops depend on, besides their arrays and their models' attributes.
    using Setting =
        std::tuple<int64_t, double, uint64_t, std::array<Ptr<RisHopModel>, 4>, uint64_t, uint64_t>;

    /// The coherence interval, the carrier, the seed, the models, and counts of other changes.
    Setting GetSetting();

    /**
     * Calls `visit` this many times, each while all hops are another variant of the true ones. An
     * array that moves is then where it will be at a random time within `horizon`. The true hops
     * are not touched, and the variants' fading is the same at each call.
     */
    void ForEachVariant(uint32_t count, Time horizon, const std::function<void()>& visit);

    /// Whether the hop is generated in the direction from `from` to `to`, and not in the reverse
    /// one. Hops are generated from antennas to a surface, along a connection between surfaces, and
    /// otherwise in the order of GetLabel().
    bool IsGeneratedDirection(const RisArray& from, const RisArray& to) const;

    /// The hop's `to` x `from` matrix as its model generated it, without GetLastDirectFactor().
    /// A surface's elements have the horizontal polarization, or else the vertical one.
    Eigen::MatrixXcd GetDrawnGain(const Ptr<RisArray>& from,
                                  const Ptr<RisArray>& to,
                                  double frequency,
                                  bool horizontal = false);

    /// Whether the array has a horizontal field, and some surface reflects that.
    bool HasHorizontalPaths(const RisArray& array) const;

    /// The sum over all paths that include at least one surface, as a `to` x `from` matrix.
    Eigen::MatrixXcd GetReflected(const Ptr<RisArray>& from,
                                  const Ptr<RisArray>& to,
                                  double frequency);

    /// A counter that changes whenever GetReflected() may have changed for given coefficients.
    uint64_t GetReflectedHopRevision(const Ptr<RisArray>& from, const Ptr<RisArray>& to);

    /// Whether a signal from `from` to `to` passes the hops between surfaces in the direction in
    /// which they were connected. If not, its reflected channel is the transpose of that from
    /// `to` to `from`.
    bool IsUpstream(const RisArray& from, const RisArray& to) const;

    /// Whether that holds for at least half of all pairs of an array in `from` and one in `to`. It
    /// warns if the pairs disagree.
    bool IsUpstream(const std::vector<Ptr<RisArray>>& from,
                    const std::vector<Ptr<RisArray>>& to) const;

    /// The arguments with which the direct hop's PathLoss is evaluated for a stock device's signal.
    struct Signal
    {
        double txPowerDbm{0};
        std::optional<double> lossFrequency; ///< Hz; see RisGetSignalGain()
        bool onAir{false};                   ///< false if a script only queries the loss model
    };

    /**
     * The factor by which the amplitude of the direct hop is scaled for one signal. The direct path
     * between stock devices must behave as it does without this module, so the hop's PathLoss model
     * is evaluated for each signal, with that signal's power and direction. The factor is the
     * square root of that gain over the gain that the hop was generated with.
     */
    double GetDirectFactor(const Ptr<RisArray>& from,
                           const Ptr<RisArray>& to,
                           const Signal& signal);

    /// That factor for the last signal from `from` to `to`, if the PathLoss model is random or of a
    /// type that the module does not know. For a ChannelHop, it is its path loss. Otherwise it
    /// is 1.
    double GetLastDirectFactor(const RisArray& from, const RisArray& to) const;

    /// Reports a device's carrier frequency in Hz. A scene whose Frequency was never set adopts it.
    /// Otherwise a scene with surfaces warns if it is in another band.
    void NoteCarrier(double frequency);

    /// Reports a transmission at an unknown frequency. Warns if the scene's Frequency
    /// was never set.
    void NoteUnknownCarrier() const;

    /// Adds the surfaces of each scene that is otherwise unused to the scenes that are in use. Such
    /// a scene arises when a script installs its surfaces with a second RisHelper.
    static void ShareSurfaces();

    /// Warns if there are surfaces and a channel for phased arrays, but no scene is in use.
    void WarnIfUnused() const;

    RisPaths paths;           ///< those that are vertically polarized at the surfaces
    RisPaths horizontalPaths; ///< with the same connections
    RisStockAmplification amplification;
    std::map<const Channel*, ChannelHop> channelHops;
    /// For each pair of phased arrays, by key, the one whose beam ns-3.47 and later conjugate.
    std::map<IdPair, uint32_t> conjugatedEnds;
    std::set<IdPair> designedPairs; ///< by key; see RisNoteDesignedPair()
    /// If set, gives the surfaces the patterns that serve two nodes, for as long as the result
    /// lives.
    std::function<std::shared_ptr<void>(const Ptr<Node>&, const Ptr<Node>&)> showPatternsFor;
    std::set<IdPair> edges; ///< RisPaths::GetEdges(), by the surfaces' array ids
    std::map<uint32_t, Ptr<RisArray>> antennas;    ///< by node
    std::map<IdPair, Ptr<RisHopModel>> pairModels; ///< by pair of node ids, the lower first
    uint64_t pairModelChanges{0};
    Ptr<UniformRandomVariable> stream;
    std::optional<uint64_t> seed;
    /// Called when a RisNetwork or a controller is aggregated to the scene.
    std::vector<std::function<void()>> onAggregate;
    uint64_t factorChanges{0}; ///< counts the updates of GetLastDirectFactor()
    bool inUse{false};         ///< a hop has been generated, or a loss model refers to the scene
    bool destroyed{false};     ///< its simulation has ended

  private:
    /// The result of the PathLoss model for the last signal in one direction of a direct hop.
    struct SignalLoss
    {
        double value;
        /// If true, `value` is the amplitude gain itself. That is used for a random model, whose
        /// sample for the signal is independent of its sample for the hop. If false, `value` is a
        /// factor on the hop's amplitude.
        bool absolute;
    };

    struct Variant
    {
        uint64_t number{0};
        double secondsAhead{0};
        std::map<std::pair<IdPair, bool>, RisHopCache> hops; ///< by keys and polarization
    };

    uint64_t GetSeed();
    void GatherSurfaces();
    /// Frees what is cached for the array with this key.
    void Forget(uint32_t key);
    /// Completes a request that has the arrays' apertures, and returns the model for it.
    const Ptr<RisHopModel>& CompleteRequest(const RisArray& from,
                                            const RisArray& to,
                                            RisHopRequest& request);
    RisHopCache& UpdateHop(const Ptr<RisArray>& from,
                           const Ptr<RisArray>& to,
                           bool horizontal = false);
    /// Whether signals between these arrays also have a horizontal polarization at the surfaces.
    bool UsesBothPolarizations(const RisArray& a, const RisArray& b) const;
    RisHopKind GetKind(const RisArray& from, const RisArray& to) const;
    const Ptr<RisHopModel>& ChooseModel(const RisArray& from,
                                        const RisArray& to,
                                        RisHopKind kind) const;
    /// The number by which an array enters the random seeds of its hops.
    static uint64_t GetLabel(const RisArray& array);

    RisScene& m_scene;
    std::vector<Role> m_roles; ///< by node
    Ptr<RisHopModel> m_blocked;
    RisAntennaViews m_views;
    std::map<uint32_t, Time> m_copiesInUse; ///< the time of each fixed copy's last use, by key
    Time m_nextCleanUp;
    std::map<uint32_t, const ChannelHop*> m_channelHopOf; ///< by the key of a view
    std::map<IdPair, RisHopCache> m_hops;                 ///< by the arrays' keys
    mutable std::set<std::tuple<const Channel*, uint32_t, uint32_t>> m_settledLosses;
    std::map<IdPair, RisHopCache> m_horizontalHops;
    Variant m_variant;
    std::map<IdPair, SignalLoss> m_lastSignalLoss; ///< by the keys of sender and receiver
    std::map<Ptr<const MobilityModel>, Ptr<RisArray>> m_nodelessAntennas;
    /// The ids of the antennas without a node whose hops are cached, most recently used first.
    std::list<uint32_t> m_recentNodeless;
};

} // namespace ns3

#endif // RIS_SCENE_STATE_H
