// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_FREE_SPACE_HOP_MODEL_H
#define RIS_FREE_SPACE_HOP_MODEL_H

#include "ris-hop-model.h"

namespace ns3
{

/**
 * A line of sight and nothing else: Friis's law between each pair of elements, with the elements'
 * pattern and area. A PathLoss replaces Friis's law between the centres. With no line of sight the
 * hop is blocked.
 */
class RisFreeSpaceHopModel : public RisPathLossHopModel
{
  public:
    static TypeId GetTypeId();
    RisHop Draw(const RisHopRequest& request, std::any& memory) override;

  private:
    std::string m_waves;
};

} // namespace ns3

#endif // RIS_FREE_SPACE_HOP_MODEL_H
