// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_HOP_CACHE_H
#define RIS_HOP_CACHE_H

#include "ris-hop-model.h"

#include <map>

namespace ns3
{

/// The request with the number and the start of the coherence interval that holds now.
RisHopRequest RisInPresentInterval(RisHopRequest request);

/// The current draw of the hop between one pair of arrays.
class RisHopCache
{
  public:
    /// Draws the hop anew if its model, its ends or the coherence interval call for it.
    /// @param request with the arrays as they stand now
    void Update(Ptr<RisHopModel> model, const RisHopRequest& request);

    /// As `to` x `from` of the last request.
    const Eigen::MatrixXcd& GetGain(double frequency);

    /// Grows with each draw. No two draws have the same, even of different hops.
    uint64_t GetRevision() const;

    const RisHop& GetDraw() const;
    Ptr<RisHopModel> GetModel() const;

  private:
    bool Holds(const RisHopRequest& request) const;
    /// The request as the last draw's kind of hop takes it: a fading one holds the arrays still.
    RisHopRequest Adapt(RisHopRequest request) const;

    Ptr<RisHopModel> m_model;
    RisHopRequest m_request;
    std::any m_memory;
    RisHop m_hop;
    std::map<double, Eigen::MatrixXcd> m_gains; ///< by frequency
    uint64_t m_revision{0};
};

} // namespace ns3

#endif // RIS_HOP_CACHE_H
