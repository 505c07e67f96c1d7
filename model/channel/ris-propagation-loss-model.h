// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PROPAGATION_LOSS_MODEL_H
#define RIS_PROPAGATION_LOSS_MODEL_H

#include "ris-scene.h"

#include "ns3/propagation-loss-model.h"

namespace ns3
{

/**
 * A scene's whole gain, direct path included, at its carrier: for Yans Wi-Fi and other channels
 * without a spectrum. It takes the place of the channel's loss model. With several antennas at an
 * end, the gain is the mean over the pairs of antennas.
 */
class RisPropagationLossModel : public PropagationLossModel
{
  public:
    static TypeId GetTypeId();

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;
    void DoDispose() override;

    mutable Ptr<RisScene> m_scene;
};

} // namespace ns3

#endif // RIS_PROPAGATION_LOSS_MODEL_H
