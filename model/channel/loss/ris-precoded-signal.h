// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PRECODED_SIGNAL_H
#define RIS_PRECODED_SIGNAL_H

#include "ns3/spectrum-signal-parameters.h"

#include <Eigen/Core>
#include <algorithm>
#include <memory>
#include <vector>

namespace ns3
{

/// What a transmitter radiates in one stretch of spectrum.
struct RisPrecodedBand
{
    double low{0};             ///< Hz
    double high{0};            ///< Hz
    double frequency{0};       ///< where the channel is taken for the whole band, in Hz
    Eigen::MatrixXcd precoder; ///< antennas x streams, in sqrt(W)

    /// The width, in Hz, that it shares with the stretch between these frequencies.
    double Overlap(double otherLow, double otherHigh) const
    {
        return std::max(0.0, std::min(high, otherHigh) - std::max(low, otherLow));
    }
};

/// A signal from the antennas of its transmitter's node, with precoders.
struct RisPrecodedSignal : public SpectrumSignalParameters
{
    std::shared_ptr<const std::vector<RisPrecodedBand>> bands;
    /// In a receiver's copy, the scene's channel times each band's precoder, if a loss model has
    /// worked it out. That model sees the signal as const.
    mutable std::vector<Eigen::MatrixXcd> heard;
};

} // namespace ns3

#endif // RIS_PRECODED_SIGNAL_H
