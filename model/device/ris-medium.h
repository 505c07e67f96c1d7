// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_MEDIUM_H
#define RIS_MEDIUM_H

#include "../channel/ris-channel-table.h"
#include "ris-arrival.h"
#include "ris-network.h"

namespace ns3
{

/**
 * Carries the transmissions of a RisNetwork to its PHYs, with one event for each PHY that is
 * addressed. The signals also pass the spectrum channel, which takes an event for each pair of
 * PHYs, only if another PHY or a trace listens there, or if it has losses of its own.
 */
class RisMedium
{
  public:
    explicit RisMedium(RisNetwork& network);

    /// Has the cells reuse the band, whether or not they hear each other. The threshold is that of
    /// RisNetworkEnds, and `owners` has the base station of each surface.
    void SetCells(double threshold, std::vector<Ptr<RisNetDevice>> owners);

    /// Whether a link that has resource blocks to itself may hear more than its own noise: other
    /// groups of GroupLinks(), or an active surface.
    bool IsDisturbed() const;

    /// The present channels, without the paths below this threshold. Its users are the receivers
    /// of the network's links, in their order.
    RisChannelTable& GetTable(double threshold);

    /// The index of a link's base station in such a table.
    size_t GetStation(const RisLink& link) const
    {
        return m_stationOfLink[link.GetIndex()];
    }

    /// The network's links, in groups that each have the whole band. After SetCells() they are the
    /// cells; otherwise no group's senders reach another's receivers.
    std::vector<std::vector<Ptr<RisLink>>> GroupLinks(RisDirection direction);

    /// A link's channel at a frequency in Hz, as of the last GroupLinks().
    Eigen::MatrixXcd GetChannel(const RisLink& link, RisDirection direction, double frequency);

    /// The SINRs that the blocks of a transmission would have without other systems' signals, by
    /// their indices.
    std::map<size_t, RisArrival::Sinrs> Predict(RisTransmission transmission);

    /// Sends from now to the end of the slot.
    void Transmit(RisTransmission transmission);

  private:
    /// The effective channels that the spectrum channel has delivered to each PHY.
    using Delivered = std::map<std::pair<const RisPhy*, const RisEmission*>, Eigen::MatrixXcd>;

    /// Of the whole band, in Hz.
    double GetBandwidth() const;
    /// Sets each emission's `end`, and returns that of each transport block's addressee.
    std::vector<size_t> FindEnds(RisTransmission& transmission) const;
    /// The active surfaces' noise at an addressee, at the samples of a transmission; null if there
    /// is none.
    RisArrival::GetAmplifiedNoise MeasureNoise(RisChannelTable& table,
                                               const RisTransmission& transmission,
                                               size_t addressee) const;

    /// Tells the senders and the active surfaces what they radiate.
    void NoteRadiation(RisChannelTable& table,
                       const RisTransmission& transmission,
                       Time duration) const;

    /// Whether a PHY or a trace that is not the network's own listens on the spectrum channel.
    bool HasListeners() const;
    /// Starts each sender's signal on the spectrum channel. What arrives goes to `delivered`, if
    /// that is not null.
    void StartSignals(const std::shared_ptr<const RisTransmission>& transmission,
                      Time duration,
                      const std::shared_ptr<Delivered>& delivered);

    RisNetwork& m_network;
    bool m_byCell{false};
    double m_threshold{0};
    std::vector<Ptr<RisNetDevice>> m_owners;
    std::map<double, RisChannelTable> m_tables; ///< by threshold
    std::vector<Ptr<RisPhy>> m_stations;
    std::vector<size_t> m_stationOfLink;
    std::map<const RisPhy*, size_t> m_ends; ///< each PHY's index among the stations or the users
};

/// Writes the channel from a table's sender to its receiver times `precoder` to `streams`, and
/// returns the watts that the direct path adds at each antenna if it is left out.
double RisPropagate(RisChannelTable& table,
                    const Eigen::MatrixXcd& channel,
                    RisDirection direction,
                    size_t sender,
                    size_t receiver,
                    const Eigen::MatrixXcd& precoder,
                    Eigen::MatrixXcd& streams);

} // namespace ns3

#endif // RIS_MEDIUM_H
