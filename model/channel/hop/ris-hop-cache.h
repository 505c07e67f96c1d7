// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_HOP_CACHE_H
#define RIS_HOP_CACHE_H

#include "ris-hop-model.h"

#include <map>

namespace ns3
{

/// Sets the request's `interval` and `start` to the present coherence interval.
void RisSetPresentInterval(RisHopRequest& request);

/// The same for a copy.
RisHopRequest RisInPresentInterval(RisHopRequest request);

/// The request as a hop model gets it: a two-sided surface faces the other end. The hop so is that
/// of a surface on that side, with its pattern, its rays and its side of a wall.
RisHopRequest RisFaceOtherEnd(RisHopRequest request);

/// What tells one draw of a hop's fading from the next: its interval, or its variant. Variants
/// count down from the last interval, which no simulation reaches.
inline uint64_t
RisGetFadingLabel(const RisHopRequest& request)
{
    return request.variant > 0 ? ~request.variant : request.interval;
}

/// The current realization of the hop between one pair of arrays.
class RisHopCache
{
  public:
    /// Generates a new realization if the model, the arrays or the coherence interval require one.
    /// The request must have the present geometry of the arrays.
    void Update(const Ptr<RisHopModel>& model, const RisHopRequest& request);

    /// The hop's matrix at a frequency in Hz, as `to` x `from` of the last request.
    const Eigen::MatrixXcd& GetGain(double frequency);

    /// A counter that increases with each realization. Its values are unique across all hops.
    uint64_t GetRevision() const;

    /// For a hop from antennas to a surface, whether they were behind it when the hop was
    /// generated.
    bool IsFromBehind() const
    {
        return m_hop.behind ? *m_hop.behind : m_request.to.IsBehind(m_request.from.centre);
    }

    const RisHop& GetDraw() const;

  private:
    bool Holds(const RisHopRequest& request) const;
    /// Whether a stock antenna has turned, or changed its pattern, since the last realization.
    bool HaveFieldsChanged() const;
    /// If the last realization was of a fading hop (RisHop::holds is empty), returns the request
    /// with the arrays frozen as by RisHeldSince(). Otherwise returns it unchanged.
    RisHopRequest FreezeIfFading(RisHopRequest request) const;

    Ptr<RisHopModel> m_model;
    RisHopRequest m_request;
    std::any m_memory;
    RisHop m_hop;
    Eigen::ArrayXXd m_coupling; ///< the antennas' factors on a hop that lacks them; or empty
    Eigen::Matrix2d m_fields;   ///< from RisSampleFields()
    std::map<double, Eigen::MatrixXcd> m_gains; ///< by frequency
    uint64_t m_revision{0};
};

} // namespace ns3

#endif // RIS_HOP_CACHE_H
