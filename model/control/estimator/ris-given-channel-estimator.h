// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_GIVEN_CHANNEL_ESTIMATOR_H
#define RIS_GIVEN_CHANNEL_ESTIMATOR_H

#include "ris-channel-estimator.h"

namespace ns3
{

/**
 * The controller's default: the true hops with an error and a cost that the user gives. A hop H
 * becomes sqrt(1 - error) H + sqrt(error) E, where the Gaussian E has the mean power of H's
 * entries.
 */
class RisGivenChannelEstimator : public RisChannelEstimator
{
  public:
    /// @param error from 0 to 1
    /// @param pilotSymbols the air time to sound the direct path, and to sound each element
    RisGivenChannelEstimator(double error, double pilotSymbols);

    double Estimate(bmm::Problem& problem, const Request& request) override;

  private:
    double m_error;
    double m_pilotSymbols;
};

} // namespace ns3

#endif // RIS_GIVEN_CHANNEL_ESTIMATOR_H
