// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SCENE_STATE_H
#define RIS_SCENE_STATE_H

#include "ris-paths.h"
#include "ris-scene.h"

#include <list>
#include <set>

namespace ns3
{

/// What a RisScene keeps out of its header: the antennas, the drawn hops, and the sums over paths.
class RisSceneState
{
  public:
    using IdPair = std::pair<uint32_t, uint32_t>;

    explicit RisSceneState(RisScene& scene);
    static RisSceneState& Of(const RisScene& scene);

    /// The scenes of this simulation.
    static std::vector<Ptr<RisScene>> GetAll();

    /// A node's antennas have the id 2 * node, and its surface the next.
    static uint32_t GetId(const Node& node, bool surface);

    struct Role
    {
        bool transmitter{false};
        uint32_t devicesSeen{0}; ///< none of the node's first so many makes it one
    };

    Role& GetRole(const Node& node);

    /// The antenna of a mobility model that has no node.
    Ptr<RisArray> GetLooseAntenna(Ptr<const MobilityModel> mobility);

    /// The hop as it is now, in the one direction in which it is drawn.
    RisHopCache& GetDrawnHop(const Ptr<RisArray>& a, const Ptr<RisArray>& b);

    /// The hop as drawn, as `to` x `from`.
    Eigen::MatrixXcd GetDrawnGain(const Ptr<RisArray>& from,
                                  const Ptr<RisArray>& to,
                                  double frequency);

    /// The sum over the paths that touch a surface, as `to` x `from`.
    Eigen::MatrixXcd GetReflected(const Ptr<RisArray>& from,
                                  const Ptr<RisArray>& to,
                                  double frequency);

    /// Changes whenever GetDrawnGain or GetReflected may.
    uint64_t GetDrawnRevision(const Ptr<RisArray>& from, const Ptr<RisArray>& to);

    /// Whether the paths over several surfaces between these two start at `from`.
    bool IsUpstream(const RisArray& from, const RisArray& to) const;

    /// The same for most pairs of these. It warns if the pairs differ.
    bool IsUpstream(const std::vector<Ptr<RisArray>>& from,
                    const std::vector<Ptr<RisArray>>& to) const;

    /// How one signal of a stock device asks the direct hop's PathLoss.
    struct Signal
    {
        double txPowerDbm{0};
        std::optional<double> lossFrequency; ///< as for RisGetSignalGain
        bool onAir{false};                   ///< false if a script only looks at the loss model
    };

    /**
     * The factor on the amplitude of the drawn direct hop for one signal. The direct path between
     * stock devices is the script's own, so its PathLoss is asked for each signal, with that
     * signal's power and direction.
     */
    double GetDirectFactor(const Ptr<RisArray>& from,
                           const Ptr<RisArray>& to,
                           const Signal& signal);

    /// That factor for the last signal, where it cannot be foreseen; otherwise 1.
    double GetLastDirectFactor(const RisArray& from, const RisArray& to) const;

    /// A device works at this frequency in Hz. A scene whose Frequency was never set takes it.
    void NoteCarrier(double frequency);

    /// A device sends, at a frequency that the module cannot tell. Warns if the scene has none.
    void NoteUnknownCarrier() const;

    /// Gives the surfaces of a scene that has nothing else, as a second RisHelper makes one, to the
    /// scenes that are in use.
    static void ShareSurfaces();

    RisPaths paths;
    std::set<IdPair> edges;
    std::map<uint32_t, Ptr<RisArray>> antennas;    ///< by node
    std::map<IdPair, Ptr<RisHopModel>> pairModels; ///< by the nodes, the lower first
    Ptr<UniformRandomVariable> stream;
    std::optional<uint64_t> seed;
    std::vector<std::function<void()>> onAggregate; ///< called when a network or controller joins
    uint64_t factorChanges{0};                      ///< of GetLastDirectFactor
    bool inUse{false};   ///< a hop was drawn, or a loss model names the scene
    bool retired{false}; ///< its simulation has ended

  private:
    /// What the PathLoss gave the last signal.
    struct Heard
    {
        double value;
        /// Whether `value` is the amplitude itself, as for a random model, whose draw for the hop
        /// says nothing of it. Otherwise it is a factor on the hop's.
        bool absolute;
    };

    void GatherSurfaces();
    /// Toward a surface, and along an edge of the graph.
    bool IsDrawnAs(const RisArray& from, const RisArray& to) const;
    RisHopCache& UpdateHop(const Ptr<RisArray>& from, const Ptr<RisArray>& to);
    RisHopKind GetKind(const RisArray& from, const RisArray& to) const;
    Ptr<RisHopModel> ChooseModel(const RisHopRequest& request) const;
    /// What an array's draws depend on.
    static uint64_t GetLabel(const RisArray& array);

    RisScene& m_scene;
    std::vector<Role> m_roles; ///< by node
    Ptr<RisHopModel> m_blocked;
    std::map<IdPair, RisHopCache> m_hops;
    std::map<IdPair, Heard> m_heard; ///< by sender and receiver
    std::map<Ptr<const MobilityModel>, Ptr<RisArray>> m_looseAntennas;
    std::list<uint32_t> m_recentLoose; ///< ids of those that have hops, the latest first
};

/// One antenna, whatever defaults the user has set for arrays.
Ptr<RisArray> RisSingleAntenna();

} // namespace ns3

#endif // RIS_SCENE_STATE_H
