// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_FREE_SPACE_HOP_MODEL_H
#define RIS_FREE_SPACE_HOP_MODEL_H

#include "ris-hop-model.h"

namespace ns3
{

/**
 * @ingroup ris-channel
 * A pure line-of-sight hop: the Friis equation between each pair of elements, with the elements'
 * radiation pattern and effective area. If the attribute PathLoss is set, its loss replaces the
 * Friis loss between the centres of the arrays. If the ChannelConditionModel reports no line of
 * sight, the hop is zero.
 */
class RisFreeSpaceHopModel : public RisPathLossHopModel
{
  public:
    static TypeId GetTypeId();
    RisHop Draw(const RisHopRequest& request, std::any& memory) override;
    bool DrawsVariants() const override;

  private:
    std::string m_waves;
};

} // namespace ns3

#endif // RIS_FREE_SPACE_HOP_MODEL_H
