// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_COMMON_TURN_H
#define BMM_COMMON_TURN_H

#include "../../numeric/bmm-lbfgs.h"
#include "bmm-surface-variables.h"

namespace ns3::bmm
{

/**
 * Turns all phases of each surface by the common angle that is best, if that gains clearly more
 * than `tolerance`, and returns whether it did. Where the surface's path is much stronger than the
 * direct one, the function is so flat in that angle that L-BFGS may stop near its minimum.
 */
bool TurnSurfaces(SmoothFunction& function,
                  Lbfgs& lbfgs,
                  const SurfaceVariables& surfaces,
                  double tolerance);

} // namespace ns3::bmm

#endif // BMM_COMMON_TURN_H
