// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PHASED_CHANNEL_H
#define RIS_PHASED_CHANNEL_H

#include "../hop/ris-matrix-source.h"
#include "ris-reflected-series.h"

#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-signal-parameters.h"

#include <deque>

namespace ns3
{

/// Whether ns-3 would conjugate the beam of `own` on its link with `other`; see
/// RIS_CONJUGATES_ONE_BEAM. Until a signal has settled that, it is true for the receiver.
bool RisConjugatesBeam(RisScene& scene, const RisArray& own, const RisArray& other, bool receives);

/**
 * Notes that a design depends on the channel between two phased arrays. The stock loss model's
 * conjugation and Doppler shift follow the direction in which its matrices were last generated,
 * which a design cannot foresee. For this pair they no longer do.
 */
void RisNoteDesignedPair(RisScene& scene, const RisArray& station, const RisArray& user);

/// The work and the state of a RisPhasedArraySpectrumPropagationLossModel.
class RisPhasedChannel : public std::enable_shared_from_this<RisPhasedChannel>
{
  public:
    using End = RisMatrixSource::End;

    /// The channel between two arrays' ports.
    struct Ports
    {
        Eigen::Index rows;      ///< the receiver's ports
        Eigen::Index columns;   ///< the sender's ports
        Eigen::MatrixXcd gains; ///< the columns of the matrix, in one column per band
    };

    /// Makes the scene's loss model the channel's only one for phased arrays, unless it is already.
    /// The channel's own models become its RisSceneState::ChannelHop.
    static void Join(Ptr<SpectrumChannel> channel, Ptr<RisScene> scene);

    /// The same, if a script has added the scene's loss model to the channel. Returns that
    /// scene, or null.
    static Ptr<RisScene> JoinIfAdded(Ptr<SpectrumChannel> channel);

    /// The same, if it is a spectrum channel that has any loss model for phased arrays.
    static void JoinIfPhased(Ptr<Channel> channel, Ptr<RisScene> scene);

    void SetScene(Ptr<RisScene> scene);
    Ptr<RisScene> GetNamedScene() const;

    /// Creates a ThreeGppChannelModel whose GetChannel() gives this channel.
    Ptr<MatrixBasedChannelModel> MakeChannelModel();

    /// The channel of one signal with both beams, relative to the channel's own path loss.
    Ports Receive(const SpectrumSignalParameters& signal, const End& from, const End& to);

  private:
    class ChannelModel;

    struct Pair
    {
        Eigen::ArrayXd frequencies;
        uint64_t directRevision{0};
        RisBandSeries direct;
    };

    RisScene& FindScene();
    /// Passes what a script has set on the result of MakeChannelModel() on to its own model.
    void ForwardSettings();
    /// `others` are the stock models for phased arrays that the channel had.
    void TakeOver(Ptr<SpectrumChannel> channel,
                  const std::vector<Ptr<PhasedArraySpectrumPropagationLossModel>>& others);
    void OnGain(Ptr<const MobilityModel> from,
                Ptr<const MobilityModel> to,
                double gainDb,
                double lossDb);
    Ptr<RisArray> GetArray(const End& end);
    /// Asks the direct hop's matrix model, if it has one, as a stock loss model would.
    const RisMatrixSource::Answer* AskMatrixModel(const End& from,
                                                  const End& to,
                                                  const RisArray& sender,
                                                  const RisArray& receiver);
    /// The linear gain that the channel's PropagationLossModel has applied to this signal, if any.
    std::optional<double> TakeAppliedGain(const SpectrumSignalParameters& signal,
                                          const End& from,
                                          const End& to);
    Ptr<const MatrixBasedChannelModel::ChannelMatrix> GetMatrices(const End& from, const End& to);

    Ptr<RisScene> m_scene;
    SpectrumChannel* m_channel{nullptr}; ///< not a Ptr, since the channel owns the loss model
    /// The script's own loss model, which disposes of its ChannelModel when it is freed.
    Ptr<Object> m_former;
    Ptr<MatrixBasedChannelModel> m_formerMatrices;
    ChannelModel* m_shown{nullptr};       ///< the last result of MakeChannelModel(), while it lives
    Time m_forwarded;                     ///< when ForwardSettings() was last called for a signal
    Ptr<PropagationLossModel> m_lossless; ///< added to a channel that had no path loss model
    double m_centre{0};                   ///< of the last signal's bands, in Hz
    double m_width{0};
    /// The path gains of the signals that are on their way, by sender and receiver.
    std::map<std::pair<const Object*, const Object*>, std::deque<double>> m_appliedGains;
    std::map<std::tuple<uint32_t, uint32_t, SpectrumModelUid_t>, Pair> m_pairs;
    RisReflectedSeries m_reflections;
};

} // namespace ns3

#endif // RIS_PHASED_CHANNEL_H
