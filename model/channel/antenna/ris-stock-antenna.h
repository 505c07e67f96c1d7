// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STOCK_ANTENNA_H
#define RIS_STOCK_ANTENNA_H

#include "ns3/antenna-model.h"
#include "ns3/phased-array-model.h"
#include "ns3/ris-aperture.h"

#include <vector>

namespace ns3
{

/**
 * The stock antenna of a RisAperture: an AntennaModel, which is the pattern of all its elements, or
 * a PhasedArrayModel, which also places them. The positions are a snapshot. The fields are read
 * from the antenna at each call.
 */
class RisStockAntenna
{
  public:
    explicit RisStockAntenna(Ptr<AntennaModel> pattern);

    /// `wavelength`, in metres, is the unit of the array's element locations.
    RisStockAntenna(Ptr<const PhasedArrayModel> array, double wavelength);

    bool Describes(const Ptr<AntennaModel>& pattern) const;

    /// Whether this is the array, and it has neither changed its layout nor turned.
    bool Describes(const Ptr<const PhasedArrayModel>& array, double wavelength) const;

    /// The phased array, or null for an AntennaModel.
    const Ptr<const PhasedArrayModel>& GetArray() const
    {
        return m_array;
    }

    /// The position in metres of an element of the phased array, relative to its node.
    const Eigen::Vector3d& GetOffset(Eigen::Index element) const
    {
        return m_offsets[element];
    }

    /// The row of GetFields() that applies to an element.
    int GetPolarization(Eigen::Index element) const
    {
        return m_array ? m_polarizations[element] : 0;
    }

    /// The vertical and the horizontal field toward a direction, with one row per polarization.
    Eigen::Matrix2d GetFields(const Eigen::Vector3d& direction) const;

    bool HasHorizontalField() const;

  private:
    Ptr<AntennaModel> m_pattern;
    Ptr<const PhasedArrayModel> m_array;
    double m_wavelength{0};
    std::vector<Eigen::Vector3d> m_offsets;
    std::vector<int> m_polarizations;
    bool m_dualPolarized{false};
};

/// The aperture's phased array, or null if it has none.
Ptr<const PhasedArrayModel> RisGetPhasedArray(const RisAperture& aperture);

/**
 * The factors, as `to` x `from`, by which the antennas' patterns and polarizations weight the
 * line of sight: F_to^T diag(1, -1) F_from, as in 3GPP TR 38.901, (7.5-29). Each element of a
 * surface lies in its own direction. The result is empty if all factors are 1. `from` must not be a
 * surface unless `to` is one.
 */
Eigen::ArrayXXd RisGetSightCoupling(const RisAperture& from, const RisAperture& to);

/**
 * A sample of both ends' fields that changes when an antenna is turned or replaced. ns-3's antennas
 * do not report that. It is taken along the line of sight and, if `allRound`, in two more azimuths.
 */
Eigen::Matrix2d RisSampleFields(const RisAperture& from, const RisAperture& to, bool allRound);

} // namespace ns3

#endif // RIS_STOCK_ANTENNA_H
