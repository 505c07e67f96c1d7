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

/// A transmitter's precoder for one contiguous frequency band.
struct RisPrecodedBand
{
    double low{0};             ///< Hz
    double high{0};            ///< Hz
    double frequency{0};       ///< the frequency in Hz whose channel applies to the whole band
    Eigen::MatrixXcd precoder; ///< antennas x streams, in sqrt(W)

    /// The width in Hz of the overlap between this band and the one with these edges.
    double Overlap(double otherLow, double otherHigh) const
    {
        return std::max(0.0, std::min(high, otherHigh) - std::max(low, otherLow));
    }
};

/// A precoded signal, which is transmitted from the antenna array of the transmitter's node.
struct RisPrecodedSignal : public SpectrumSignalParameters
{
    std::shared_ptr<const std::vector<RisPrecodedBand>> bands;
    /// In a receiver's copy of the signal, the effective channel H W of each band (receive antennas
    /// x streams), if a loss model has computed it. It is mutable because loss models get the
    /// signal as const.
    mutable std::vector<Eigen::MatrixXcd> effectiveChannels;
};

} // namespace ns3

#endif // RIS_PRECODED_SIGNAL_H
