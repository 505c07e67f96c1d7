// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_LEAST_SQUARES_ESTIMATOR_H
#define RIS_LEAST_SQUARES_ESTIMATOR_H

#include "../sounding/ris-pilot-code.h"
#include "../sounding/ris-sounder.h"
#include "ris-pilot-estimator.h"

namespace ns3
{

/**
 * Renews `code` unless it suits the sounding's surfaces. It is an error if they are connected, or
 * if the code does not fit the period; the message then names the smallest group that would.
 */
void RisPrepareCode(const RisSounder& sounder, std::shared_ptr<const RisPilotCode>& code);

/// The Csi ls: least squares from pilots under the patterns of a RisPilotCode.
class RisLeastSquaresEstimator : public RisPilotEstimator
{
  public:
    static TypeId GetTypeId();
    void Sound(RisSounding& sounding) override;

  private:
    std::shared_ptr<const RisPilotCode> m_code;
};

} // namespace ns3

#endif // RIS_LEAST_SQUARES_ESTIMATOR_H
