// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_GIVEN_CHANNEL_ESTIMATOR_H
#define RIS_GIVEN_CHANNEL_ESTIMATOR_H

#include "ris-channel-estimator.h"

namespace ns3
{

/**
 * The controller's default estimator, whose error variance and pilot overhead are given by the
 * user. The estimate of a hop H is sqrt(1 - error) H + sqrt(error) E, where the entries of E are
 * complex Gaussian with the mean power of the entries of H.
 */
class RisGivenChannelEstimator : public RisChannelEstimator
{
  public:
    /**
     * @param error the fraction of an estimate's power that is noise, from 0 to 1
     * @param pilotSymbols the symbols needed to estimate the direct path, and again for each
     *     element if the phases are designed
     */
    RisGivenChannelEstimator(double error, double pilotSymbols);

    double Estimate(bmm::Problem& problem, const Request& request) override;

  private:
    double m_error;
    double m_pilotSymbols;
};

} // namespace ns3

#endif // RIS_GIVEN_CHANNEL_ESTIMATOR_H
