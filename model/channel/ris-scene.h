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
 * @ingroup ris-channel
 * The propagation environment: the surfaces, the nodes' antenna arrays, and the hops (channel
 * matrices) between them. The optimizer, the devices and the loss models all read the channel from
 * here. A scene lasts until Simulator::Destroy, and has the Config path `/$ns3::RisScene`. By
 * default, every hop follows the paper's Rician model, RisRicianHopModel.
 *
 * The channel is a function of the nodes, the attributes, RngRun and the time. It does not depend
 * on earlier queries, in this simulation or a previous one.
 *
 * A matrix that is described as `to` x `from` has one row per element of the array `to`, and one
 * column per element of the array `from`.
 */
class RisScene : public Object
{
  public:
    static TypeId GetTypeId();
    RisScene();
    ~RisScene() override;

    /// The simulation's scene. It is an error if there is none, or more than one.
    static Ptr<RisScene> GetOnly();

    /// The carrier frequency, in Hz.
    double GetFrequency() const;
    Time GetCoherenceTime() const;

    /// Adds the surface to the scene and aggregates it to the node, which can have only one.
    void AddSurface(Ptr<Node> node, Ptr<RisSurface> surface);
    const std::vector<Ptr<RisSurface>>& GetSurfaces() const;

    /// Lets `from` reflect signals onto `to`, in that order as seen from the transmitters. It is an
    /// error if the connections would form a cycle.
    void Connect(Ptr<RisSurface> from, Ptr<RisSurface> to);

    void SetAntennas(Ptr<Node> node, Ptr<RisArray> antennas);

    /// The node's array. It is one isotropic antenna unless SetAntennas() has been called.
    Ptr<RisArray> GetAntennas(Ptr<Node> node);

    /// The array of the mobility model's node. A mobility model without a node gets one isotropic
    /// antenna that moves with it.
    Ptr<RisArray> GetAntennas(Ptr<const MobilityModel> mobility);

    /// The node's array as a stock PHY with this AntennaModel or PhasedArrayModel sees it. Its hops
    /// have the same paths as the node's own, each weighted by the antenna in its direction.
    Ptr<RisArray> GetAntennas(Ptr<Node> node, Ptr<const Object> antenna);

    /**
     * Marks the node as a transmitter, such as a base station. Its hops with surfaces are then of
     * the kind TO_SURFACE, and its signals pass several surfaces in the order given to Connect().
     * If both ends of a link are transmitters, or neither is, that order applies from the end for
     * which it gives the shorter paths.
     */
    void MarkTransmitter(Ptr<Node> node);

    /// Whether the array's node is marked as a transmitter, or has a stock base station such as an
    /// eNB or a Wi-Fi access point. A node is marked automatically if its first RisNetDevice is the
    /// transmitter of a link.
    bool IsTransmitter(const RisArray& array) const;

    void SetHopModel(RisHopKind kind, Ptr<RisHopModel> model);

    /// Sets the model of all hops between two nodes, in both directions. It takes precedence over
    /// the model for their kind.
    void SetHopModel(Ptr<Node> a, Ptr<Node> b, Ptr<RisHopModel> model);

    /// The `to` x `from` matrix of one hop's complex amplitude gains, at a frequency in Hz. At a
    /// surface, it is that of the vertical polarization.
    Eigen::MatrixXcd GetHop(Ptr<RisArray> from, Ptr<RisArray> to, double frequency);

    /// The end-to-end `to` x `from` channel matrix at a frequency in Hz: the direct hop plus all
    /// paths over surfaces, with their present reflection coefficients.
    Eigen::MatrixXcd GetChannel(Ptr<RisArray> from, Ptr<RisArray> to, double frequency);

    /// The covariance matrix in W/Hz of the noise that the active surfaces send to these antennas,
    /// at a frequency in Hz.
    Eigen::MatrixXcd GetAmplifiedNoise(Ptr<RisArray> antennas, double frequency);

    /// Whether the antennas are behind the surface. Under fading, that changes with the hop between
    /// them.
    bool IsBehind(Ptr<RisArray> antennas, Ptr<RisSurface> surface);

    /// A counter that changes whenever the result of GetChannel() may have changed. Unless a hop is
    /// due for a new realization, its cost does not depend on the sizes of the arrays.
    uint64_t GetRevision(Ptr<RisArray> from, Ptr<RisArray> to);

    /// All hops from `transmitters` to `receivers` at a frequency in Hz, stacked as the optimizer
    /// takes them. The result's lists of transmitters and links are left empty. The hops between
    /// surfaces have the direction that applies to most pairs of a transmitter and a receiver.
    /// Each element of a surface has the one mix of polarizations that carries the most power.
    bmm::Resource GetHops(const std::vector<Ptr<RisArray>>& transmitters,
                          const std::vector<Ptr<RisArray>>& receivers,
                          double frequency);

    /// Fixes the random streams of the scene and its hop models, so call it after those models are
    /// set. Returns the number of streams used.
    int64_t AssignStreams(int64_t stream);

  private:
    friend class RisHelper;
    friend class RisNetwork;
    friend class RisSceneState;

    void SetFrequency(double frequency);
    void SetCoherenceTime(Time time);
    Ptr<RisHopModel>& GetModel(RisHopKind kind);
    bool IsModelGiven(RisHopKind kind);
    /// Whether the model is the scene's own choice: neither a call nor a default has set one.
    bool HasDefaultModel(RisHopKind kind);
    void SetDefaultModel(RisHopKind kind, Ptr<RisHopModel> model);
    /// Adds a surface that is already aggregated to a node, unless the scene has it.
    void Include(Ptr<RisSurface> surface);
    /// Copies the frequency, the coherence time and the hop models from the scene of an earlier
    /// simulation, where the script had set them.
    void CopySettingsFrom(RisScene& earlier);
    /// Starts to record the nodes' trajectories, and shares surfaces between scenes. It is
    /// scheduled when the scene is created, so it normally runs as the simulation starts.
    void Start();
    void OnSimulatorDestroy();
    void NotifyConstructionCompleted() override;
    void NotifyNewAggregate() override;
    void DoDispose() override;

    double m_frequency{0};
    bool m_frequencyGiven{false}; ///< the script has set Frequency
    /// Neither the script, a default nor a device has set Frequency.
    bool m_frequencyIsDefault{false};
    bool m_coherenceTimeGiven{false};
    /// A RisNetwork has its band around the frequency, so stock devices must not change it.
    bool m_bandFixed{false};
    std::array<Ptr<RisHopModel>, 4> m_initialModels; ///< the default model of each RisHopKind
    std::array<bool, 4> m_initialModelIsOwn{};       ///< no attribute default has set it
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
