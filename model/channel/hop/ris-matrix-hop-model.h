// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_MATRIX_HOP_MODEL_H
#define RIS_MATRIX_HOP_MODEL_H

#include "ris-hop-model.h"

#include "ns3/matrix-based-channel-model.h"

#include <memory>

namespace ns3
{

class RisMatrixSource;

/**
 * @ingroup ris-channel
 * A hop from one of ns-3's MatrixBasedChannelModel classes, such as ThreeGppChannelModel, NYUSIM's,
 * qd-channel's or Sionna's. The model is asked for the matrices between the hop's two arrays, and a
 * surface appears to it as a phased array. Each matrix gets its delay and its Doppler shift as in
 * ThreeGppSpectrumPropagationLossModel.
 *
 * ChannelModel and PathLoss are the script's own objects, so their random draws depend on the order
 * in which hops are needed. Leave PathLoss null only if the matrices include the path loss. A model
 * whose Frequency was never set gets the scene's. One that has no ChannelConditionModel gets that
 * of this model, or else that of PathLoss.
 */
class RisMatrixHopModel : public RisPathLossHopModel
{
  public:
    static TypeId GetTypeId();
    RisMatrixHopModel();
    ~RisMatrixHopModel() override;

    RisHop Draw(const RisHopRequest& request, std::any& memory) override;
    int64_t AssignStreams(int64_t stream) override;
    bool CoversAllPoints() const override;

  protected:
    void DoDispose() override;

    Ptr<MatrixBasedChannelModel> m_channelModel;

  private:
    friend class RisMatrixSource;

    std::string m_steering;
    /// Whether a channel's own loss model applies the path loss, and the script has set all up.
    bool m_ownedByChannel{false};
    std::shared_ptr<RisMatrixSource> m_source;
};

} // namespace ns3

#endif // RIS_MATRIX_HOP_MODEL_H
