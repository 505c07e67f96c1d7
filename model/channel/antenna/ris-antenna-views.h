// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_ANTENNA_VIEWS_H
#define RIS_ANTENNA_VIEWS_H

#include "ns3/ris-array.h"

#include <map>

namespace ns3
{

/**
 * The arrays that stand for stock devices' antennas. ns-3 gives an antenna to each PHY, and a node
 * can have several, so each gets a RisArray of its own: a view of the node's array through that
 * antenna. A view has the node's array id, so its hops have the node's fading and path loss.
 */
class RisAntennaViews
{
  public:
    /// The keys of views start here, above those of nodes and below those of antennas without one.
    static constexpr uint32_t FIRST_KEY = 1U << 30;

    ~RisAntennaViews();

    static bool HasStockAntenna(const RisArray& array);

    /**
     * @param own the node's array, which is the result if `antenna` is null or has no effect
     * @param antenna an AntennaModel or a PhasedArrayModel
     * @param band the ratio of the antenna's carrier to the scene's
     */
    Ptr<RisArray> Get(const Ptr<RisArray>& own, const Ptr<const Object>& antenna, double band);

    /**
     * A copy of `array` that is at rest at a position, for samples of the channel along a course.
     * @param array a result of Get() for a phased array
     * @param number tells the copies of one array apart
     * @param position in metres
     */
    Ptr<RisArray> GetFixedCopy(const Ptr<RisArray>& array,
                               uint32_t number,
                               const Eigen::Vector3d& position);

  private:
    /// Gives `view` the node and the attributes of `original`, after creating it if it is null.
    void Follow(Ptr<RisArray>& view, const RisArray& original);

    /// The key of the node's array, and either an AntennaModel or the id of a phased array. Copies
    /// of a phased array have its id, and so share one view.
    std::map<std::tuple<uint32_t, const AntennaModel*, uint32_t>, Ptr<RisArray>> m_views;
    std::map<std::pair<uint32_t, uint32_t>, Ptr<RisArray>> m_fixedCopies; ///< by key and number
};

} // namespace ns3

#endif // RIS_ANTENNA_VIEWS_H
