// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_NR_LINK_MODEL_H
#define RIS_NR_LINK_MODEL_H

#include "ris-link-model.h"

namespace ns3
{

/**
 * @ingroup ris-device
 * A link model with NR's modulation and coding, in both directions. It does not need 5G-LENA.
 *
 * RisBlockFormat::scheme is the MCS index of 3GPP TS 38.214, Table 5.1.3.1-2, from 0 to 27, so the
 * highest modulation is 256-QAM. Transport block sizes follow its section 5.1.3.2 for one layer,
 * with `(168 - Overhead) * share` resource elements per resource block.
 *
 * A transport block is split into LDPC code blocks as in TS 38.212, section 5.2.2, and is lost if
 * any of them is. A code block of k bits, CRCs included, in n symbols is lost with the probability
 * `Q((n I - k) / sqrt(n V))`. In this normal approximation, I and V are the mutual information and
 * the dispersion of the QAM constellation, at the SINR less the attribute ImplementationMargin.
 */
class RisNrLinkModel : public RisLinkModel
{
  public:
    static TypeId GetTypeId();
    RisBlockFormat Select(double sinr, uint32_t resourceBlocks, double share) override;
    double GetErrorProbability(const RisBlockFormat& format, double sinr) override;

    /// Averages the mutual information of the format's QAM constellation (MIESM), at the SINRs
    /// less the implementation margin.
    double GetEffectiveSinr(const RisBlockFormat& format,
                            const std::vector<RisSinrSample>& samples) override;

  private:
    void SetMarginDb(double marginDb);
    double GetMarginDb() const;

    /// The number of resource elements that carry data, each one QAM symbol.
    double CountSymbols(uint32_t resourceBlocks, double share) const;

    uint32_t m_overhead{0}; ///< in resource elements per resource block
    double m_marginDb{0};
    double m_margin{1}; ///< m_marginDb as a linear ratio
};

} // namespace ns3

#endif // RIS_NR_LINK_MODEL_H
