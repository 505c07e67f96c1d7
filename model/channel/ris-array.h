// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_ARRAY_H
#define RIS_ARRAY_H

#include "ris-aperture.h"

#include "ns3/node.h"
#include "ns3/object.h"

#include <optional>

namespace ns3
{

/**
 * A linear or planar array of isotropic antennas, centred on its node. Elements are numbered
 * row * Columns + column. Rows count along Up, and columns along Up x Normal.
 */
class RisArray : public Object
{
  public:
    static TypeId GetTypeId();

    uint32_t GetRows() const;
    uint32_t GetColumns() const;
    uint32_t GetNElements() const;

    /// Null for the antenna of a mobility model that has no node.
    Ptr<Node> GetNode() const;

    /// Unique in its scene, and the same from run to run.
    uint32_t GetId() const;

    /// Where the elements are now. Spacings count in wavelengths of `carrier`, in Hz.
    virtual RisAperture GetAperture(double carrier) const;

  protected:
    /// Adds the attributes of size and orientation, with these defaults. ns-3 has one default per
    /// attribute and class.
    static TypeId AddGeometry(TypeId tid, uint32_t side, double spacing, const Vector& normal);

    void DoDispose() override;

  private:
    friend class RisScene;
    friend class RisSceneState;

    /// The axes that follow from these values of Normal and Up.
    struct Orientation
    {
        Eigen::Vector3d normal;
        Eigen::Vector3d up;
        Eigen::Matrix3d axes;
    };

    uint32_t m_rows{1};
    uint32_t m_columns{1};
    double m_rowSpacing{0};
    double m_columnSpacing{0};
    Vector m_normal;
    Vector m_up;
    bool m_turnWithNode{false};

    uint32_t m_id{0};
    Ptr<Node> m_node;
    mutable Ptr<MobilityModel> m_mobility;
    mutable std::optional<Orientation> m_axes;
};

} // namespace ns3

#endif // RIS_ARRAY_H
