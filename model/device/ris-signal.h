// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SIGNAL_H
#define RIS_SIGNAL_H

#include "../channel/loss/ris-precoded-signal.h"
#include "ris-block-report.h"
#include "ris-link-model.h"

#include <functional>

namespace ns3
{

class RisPhy;

/// A transport block in transmission, with what its receiver needs to decode and acknowledge it.
struct RisTransportBlock
{
    const RisPhy* addressee;
    RisBlockFormat format;
    Ptr<RisLinkModel> linkModel;
    RisBlockReport report; ///< the receiver fills in `sinr` and `decoded`
    std::function<void(bool decoded, double sinr)> acknowledge;
};

/// What a RisPhy sends in one slot.
struct RisSignal : public RisPrecodedSignal
{
    Ptr<SpectrumSignalParameters> Copy() const override
    {
        return Create<RisSignal>(*this);
    }

    /// For each band, one transport block per stream, in the order of the precoder's columns.
    std::shared_ptr<const std::vector<std::vector<RisTransportBlock>>> blocks;
};

} // namespace ns3

#endif // RIS_SIGNAL_H
