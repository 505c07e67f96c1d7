// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_ARRIVAL_H
#define RIS_ARRIVAL_H

#include "ris-link-model.h"
#include "ris-signal.h"

namespace ns3
{

/// What a PHY hears of a slot's transmission, on the resource blocks of its own transport blocks.
class RisArrival
{
  public:
    /// Writes the channel times the precoder of an emission, as antennas x streams. It adds to
    /// `diffuse` the watts that arrive at each antenna besides. Returns false if nothing arrives.
    using Propagate = std::function<bool(const RisTransmission::Sample& sample,
                                         const RisEmission& emission,
                                         Eigen::MatrixXcd& streams,
                                         double& diffuse)>;
    /// The covariance in watts on one resource block of the active surfaces' noise, at a frequency
    /// in Hz.
    using GetAmplifiedNoise = std::function<Eigen::MatrixXcd(double frequency)>;

    /// The watts of noise and of other systems' signals on some resource blocks.
    using GetNoise = std::function<double(uint32_t firstBlock, uint32_t blocks)>;

    /// The SINRs of one transport block.
    struct Sinrs
    {
        std::vector<RisSinrSample> samples;
        std::vector<uint32_t> subbands; ///< of each sample
    };

    /**
     * @param transmission all that is on the air
     * @param isOwn whether the transport block with this index is for the PHY
     * @param antennas of the PHY
     * @param propagate the channel to it
     */
    RisArrival(const RisTransmission& transmission,
               const std::function<bool(size_t)>& isOwn,
               Eigen::Index antennas,
               const Propagate& propagate);

    void AddNoise(const GetAmplifiedNoise& getNoise);

    /**
     * The SINRs behind an MMSE filter, by the index of the transport block. The earlier streams of
     * a link are cancelled, and with `cancellation` those of earlier links too.
     */
    std::map<size_t, Sinrs> GetSinrs(const RisTransmission& transmission,
                                     bool cancellation,
                                     const GetNoise& getNoise) const;

  private:
    /// Resource blocks on which the same streams are wanted.
    struct Band
    {
        uint32_t subband;
        uint32_t firstBlock;
        uint32_t blocks;
        double frequency;
        /// The covariance of all unwanted streams and amplified noise.
        Eigen::MatrixXcd interference;
        std::map<size_t, Eigen::VectorXcd> wanted{}; ///< by transport block
    };

    std::vector<Band> m_bands;
};

} // namespace ns3

#endif // RIS_ARRIVAL_H
