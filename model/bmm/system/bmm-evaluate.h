// SPDX-License-Identifier: GPL-2.0-only

// The plain evaluator. It follows the definitions, in the problem's own units, and uses nothing
// that a method keeps. Every rate that the optimizer reports comes from here.

#ifndef BMM_EVALUATE_H
#define BMM_EVALUATE_H

#include "ns3/bmm-problem.h"

namespace ns3::bmm
{

/// What a link's antennas receive, in units of its noise.
struct Reception
{
    Matrix signal;     ///< X: antennas x the link's own streams
    Matrix covariance; ///< Y, of the noise and of all other streams
};

/// The reception of each link of one resource.
std::vector<Reception> Receive(const Problem& problem, Index resource, const Design& design);

/// What a design achieves.
struct Evaluation
{
    Eigen::VectorXd rates; ///< of each link, in bit/s/Hz
    double objective{0};
    double utility{0}; ///< of the links' values, before the power is counted
};

Evaluation Evaluate(const Problem& problem, const Design& design);

/// The transmit power of all resources.
double CountWatts(const Design& design);

/// The elements of the surfaces that are not switched off as a whole.
Index CountElementsInUse(const std::vector<Surface>& surfaces, const Vector& theta);

} // namespace ns3::bmm

#endif // BMM_EVALUATE_H
