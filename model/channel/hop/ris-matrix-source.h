// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_MATRIX_SOURCE_H
#define RIS_MATRIX_SOURCE_H

#include "ris-matrix-hop-model.h"
#include "ris-taps.h"

#include <map>

namespace ns3
{

/// The ChannelModel of a RisMatrixHopModel: it asks that model, and reads its answers.
class RisMatrixSource
{
  public:
    /// What a model is given for one end of a hop.
    struct End
    {
        Ptr<const MobilityModel> mobility;
        Ptr<const PhasedArrayModel> array;
    };

    struct Answer
    {
        Ptr<const MatrixBasedChannelModel::ChannelMatrix> matrix;
        Ptr<const MatrixBasedChannelModel::ChannelParams> params;
        Time generated;
        /// Whether it is for a signal from the end that the matrices have as their receiver. The
        /// stock loss models then give each end the other's velocity, and a script's results are
        /// to stay as they are.
        bool reverseSignal{false};
    };

    /// An answer in the direction of a hop, with one entry or column for each of its matrices.
    struct Clusters
    {
        Eigen::MatrixXcd gains; ///< as RisTaps::gains
        Eigen::ArrayXd delays;  ///< seconds
        /// Unit vectors from either end out along the cluster; empty if the model has no angles.
        Eigen::Matrix3Xd departures;
        Eigen::Matrix3Xd arrivals;
        Eigen::ArrayXd scattererSpeeds; ///< 2 alpha D of 3GPP TR 37.885, Sec. 6.2.3, in m/s
    };

    /// The hop model's source, prepared for a carrier in Hz; null if it has no ChannelModel.
    static std::shared_ptr<RisMatrixSource> Of(RisMatrixHopModel& hopModel, double carrier);

    /// Creates the hop model for the ChannelModel of a channel's phased-array loss model.
    static Ptr<RisMatrixHopModel> MakeHopModel(Ptr<MatrixBasedChannelModel> model);

    /// Asks the model, as a stock loss model does once for each signal, with the sender first.
    /// Without `asStock`, the answer is never marked as a `reverseSignal`.
    const Answer& AskForSignal(const End& from, const End& to, bool asStock);

    /// Has Recall() ask again because an array has changed, unless a signal has just done so.
    void Outdate(const End& from, const End& to);

    /**
     * The answer that the model has given at this instant, in either direction, or else a new one.
     * Asking twice could change the model's state, and so the results of a script.
     */
    const Answer& Recall(const End& from, const End& to);

    Clusters Read(const Answer& answer, const End& from, const End& to) const;

    /// The carrier in Hz for which the model's phases hold.
    double GetCarrier() const
    {
        return m_carrier;
    }

    /// Whether the model is given single antennas, whose paths are then steered by their angles.
    bool UsesAngles() const
    {
        return m_usesAngles;
    }

  private:
    struct Kept
    {
        Answer answer;
        Time asked;
        std::array<const PhasedArrayModel*, 2> arrays{}; ///< by id; never dereferenced
        Vector positions;                                ///< the sum of both ends'
        bool forSignal{false};
    };

    Kept& Find(const End& from, const End& to);
    Kept& Ask(const End& from, const End& to);
    static Kept Identify(const End& from, const End& to);
    /// Whether the model's TypeId has this word in its name.
    bool IsNamed(const std::string& word) const;
    void SetUp(const RisMatrixHopModel& hopModel, double carrier);

    Ptr<MatrixBasedChannelModel> m_model;
    double m_carrier{0};
    bool m_usesAngles{false};
    bool m_isSionna{false};
    double m_angleUnit{0};              ///< in radians
    std::map<uint64_t, Kept> m_answers; ///< by the model's key for the pair of arrays
};

} // namespace ns3

#endif // RIS_MATRIX_SOURCE_H
