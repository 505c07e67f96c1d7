// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SCENE_H
#define RIS_SCENE_H

#include "ris-surface.h"

#include "ns3/random-variable-stream.h"
#include "ns3/ris-hop-model.h"

#include <memory>

namespace ns3
{

class RisSceneState;

/**
 * The surfaces, the nodes' antennas and the hops among them: the one channel that the optimizer,
 * the devices and the loss models all read. A scene lasts until Simulator::Destroy, and has the
 * Config path /$ns3::RisScene. Its hop models start as the paper's.
 *
 * The channel is a function of the nodes, the attributes, RngRun and the time. It does not depend
 * on what was asked before, in this simulation or an earlier one.
 */
class RisScene : public Object
{
  public:
    static TypeId GetTypeId();
    RisScene();
    ~RisScene() override;

    /// The simulation's scene. It is an error if there is none, or more than one.
    static Ptr<RisScene> GetOnly();

    /// The carrier, in Hz.
    double GetFrequency() const;
    Time GetCoherenceTime() const;

    /// Aggregates the surface to the node.
    void AddSurface(Ptr<Node> node, Ptr<RisSurface> surface);
    const std::vector<Ptr<RisSurface>>& GetSurfaces() const;

    /// Adds the hop from one surface to the next, seen from the transmitters. Refuses a cycle.
    void Connect(Ptr<RisSurface> from, Ptr<RisSurface> to);

    void SetAntennas(Ptr<Node> node, Ptr<RisArray> antennas);

    /// A node has one isotropic antenna until it is given others.
    Ptr<RisArray> GetAntennas(Ptr<Node> node);

    /// Those of the model's node, or one antenna that follows a model with no node.
    Ptr<RisArray> GetAntennas(Ptr<const MobilityModel> mobility);

    /**
     * Marks the node as a transmitter: its hops to surfaces are TO_SURFACE, and paths over several
     * surfaces start at it. Between equals, they start at the end that makes them shorter.
     */
    void MarkTransmitter(Ptr<Node> node);

    /// Whether its node is marked, or has an eNB or a Wi-Fi access point. A node whose first
    /// RisNetDevice has links that start at it is marked.
    bool IsTransmitter(const RisArray& array) const;

    void SetHopModel(RisHopKind kind, Ptr<RisHopModel> model);

    /// For the hops between two nodes, either way, whatever their kind.
    void SetHopModel(Ptr<Node> a, Ptr<Node> b, Ptr<RisHopModel> model);

    /// One hop's complex amplitudes, as `to` x `from`, at a frequency in Hz.
    Eigen::MatrixXcd GetHop(Ptr<RisArray> from, Ptr<RisArray> to, double frequency);

    /// The direct hop plus all paths over surfaces, under the phases in force, as `to` x `from`.
    Eigen::MatrixXcd GetChannel(Ptr<RisArray> from, Ptr<RisArray> to, double frequency);

    /// Differs from its last value whenever GetChannel may. Its cost does not depend on the arrays'
    /// sizes.
    uint64_t GetRevision(Ptr<RisArray> from, Ptr<RisArray> to);

    /// All hops from `transmitters` to `receivers`. The lists of the result are left empty.
    /// Connected surfaces are passed in the order that holds for most pairs of the two.
    bmm::Resource GetHops(const std::vector<Ptr<RisArray>>& transmitters,
                          const std::vector<Ptr<RisArray>>& receivers,
                          double frequency);

    /// Call it once the hop models are set. Returns the number of streams taken.
    int64_t AssignStreams(int64_t stream);

  private:
    friend class RisHelper;
    friend class RisNetwork;
    friend class RisSceneState;

    void SetFrequency(double frequency);
    void SetCoherenceTime(Time time);
    Ptr<RisHopModel>& GetModel(RisHopKind kind);
    bool IsModelGiven(RisHopKind kind);
    /// Adds a surface that has its node, unless the scene has it already.
    void Include(Ptr<RisSurface> surface);
    /// Takes over what the script has set on a scene of an earlier simulation.
    void Succeed(RisScene& earlier);
    /// Runs when the simulation starts, and when a surface is added.
    void Start();
    void Retire();
    void NotifyConstructionCompleted() override;
    void NotifyNewAggregate() override;
    void DoDispose() override;

    double m_frequency{0};
    bool m_frequencyGiven{false}; ///< by the script
    bool m_frequencyOpen{false};  ///< neither the script, nor a default, nor a device has set it
    bool m_coherenceTimeGiven{false};
    bool m_bandFixed{false};                         ///< a RisNetwork lies around the frequency
    std::array<Ptr<RisHopModel>, 4> m_initialModels; ///< by kind: those from the defaults
    Time m_coherenceTime;
    Ptr<RisHopModel> m_direct;
    Ptr<RisHopModel> m_toSurface;
    Ptr<RisHopModel> m_betweenSurfaces;
    Ptr<RisHopModel> m_fromSurface;
    std::vector<Ptr<RisSurface>> m_surfaces;
    std::unique_ptr<RisSceneState> m_state;
};

} // namespace ns3

#endif // RIS_SCENE_H
