// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_ARRAY_H
#define RIS_ARRAY_H

#include "ris-aperture.h"

#include "ns3/node.h"
#include "ns3/object.h"
#include "ns3/phased-array-model.h"

#include <optional>

namespace ns3
{

/**
 * @ingroup ris-channel
 * A uniform linear or planar array of antennas, centred on its node's position. An
 * element has the index row * Columns + column. The row index grows along the attribute Up, and the
 * column index along the cross product Up x Normal.
 *
 * The antennas are isotropic and vertically polarized, unless the attribute Antenna gives them a
 * stock pattern. With the attribute PhasedArray, they are that array's elements, as one row.
 */
class RisArray : public Object
{
  public:
    static TypeId GetTypeId();

    uint32_t GetRows() const;
    uint32_t GetColumns() const;
    uint32_t GetNElements() const;

    /// The node that carries the array. It is null before the array is added to a scene, and for
    /// the antenna that a scene gives to a mobility model without a node.
    Ptr<Node> GetNode() const;

    /// An identifier that is unique in the array's scene, and the same from run to run.
    uint32_t GetId() const
    {
        return m_id;
    }

    /// The array's present position, orientation and element layout. The spacing attributes are
    /// converted to metres with the wavelength of `carrier`, in Hz.
    virtual RisAperture GetAperture(double carrier) const;

  protected:
    /// Adds the attributes of size, spacing and orientation to `tid`, with the given defaults;
    /// `side` is that of both Rows and Columns. ns-3 keeps one default per attribute and class, so
    /// RisSurface registers these attributes itself to have defaults of its own.
    static TypeId AddGeometry(TypeId tid, uint32_t side, double spacing, const Vector& normal);

    void DoDispose() override;

  private:
    friend class RisAntennaViews;
    friend class RisPaths;
    friend class RisScene;
    friend class RisSceneState;

    /// The array's axes, cached with the values of Normal and Up that they were computed from.
    struct Orientation
    {
        Eigen::Vector3d normal;
        Eigen::Vector3d up;
        Eigen::Matrix3d axes;
    };

    void SetRows(uint32_t rows);
    void SetColumns(uint32_t columns);
    /// Is called before the number of elements changes.
    virtual void NotifyResize();

    /// The description of the stock antenna, renewed if that has changed; null if there is none.
    const std::shared_ptr<const RisStockAntenna>& GetStockAntenna(double carrier) const;

    uint32_t m_rows{1};
    uint32_t m_columns{1};
    double m_rowSpacing{0};
    double m_columnSpacing{0};
    Vector m_normal;
    Vector m_up;
    bool m_turnWithNode{false};
    Ptr<AntennaModel> m_antenna;
    Ptr<PhasedArrayModel> m_phasedArray;

    uint32_t m_id{0};
    /// Identifies the array in the scene's caches. Arrays that stand for a node's several stock
    /// antennas share its id, but not their keys.
    uint32_t m_key{0};
    /// The carrier of the phased array's own band, as a multiple of the scene's.
    double m_bandFactor{1};
    mutable std::shared_ptr<const RisStockAntenna> m_stockAntenna;
    Ptr<Node> m_node;
    mutable Ptr<MobilityModel> m_mobility;
    mutable std::optional<Orientation> m_axes;
};

} // namespace ns3

#endif // RIS_ARRAY_H
