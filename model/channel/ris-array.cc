// SPDX-License-Identifier: GPL-2.0-only

#include "ris-array.h"

#include "antenna/ris-phased-array.h"
#include "antenna/ris-stock-antenna.h"
#include "ris-trajectory.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/ris-error.h"
#include "ns3/uinteger.h"

#include <Eigen/Geometry>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisArray");
NS_OBJECT_ENSURE_REGISTERED(RisArray);

namespace
{

/// A right-handed orthonormal frame, as columns: `forward`, the direction of `up` x `forward`, and
/// the direction perpendicular to both that is nearest to `up`.
Eigen::Matrix3d
Axes(const Eigen::Vector3d& forward, const Eigen::Vector3d& up)
{
    constexpr double PARALLEL_SINE = 1e-9;
    constexpr double VERTICAL_COSINE = 0.5;
    Eigen::Matrix3d axes;
    axes.col(0) = forward.normalized();
    Eigen::Vector3d side = up.normalized().cross(axes.col(0));
    if (side.norm() < PARALLEL_SINE)
    {
        const bool vertical = std::abs(axes(2, 0)) > VERTICAL_COSINE;
        side = Eigen::Vector3d::Unit(vertical ? 1 : 2).cross(axes.col(0));
    }
    axes.col(1) = side.normalized();
    axes.col(2) = axes.col(0).cross(axes.col(1));
    return axes;
}

} // namespace

TypeId
RisArray::GetTypeId()
{
    static TypeId tid =
        AddGeometry(TypeId("ns3::RisArray")
                        .SetParent<Object>()
                        .SetGroupName("Ris")
                        .AddConstructor<RisArray>(),
                    1,
                    0.5,
                    Vector(1, 0, 0))
            .AddAttribute(
                "Antenna",
                "An ns-3 AntennaModel that gives every element its pattern, or null for "
                "isotropic elements. It has its own orientation, and does not follow Normal.",
                PointerValue(),
                MakePointerAccessor(&RisArray::m_antenna),
                MakePointerChecker<AntennaModel>())
            .AddAttribute(
                "PhasedArray",
                "An ns-3 PhasedArrayModel that gives the elements their number, positions, "
                "pattern and polarization, in place of all other attributes; or null.",
                PointerValue(),
                MakePointerAccessor(&RisArray::m_phasedArray),
                MakePointerChecker<PhasedArrayModel>());
    return tid;
}

TypeId
RisArray::AddGeometry(TypeId tid, uint32_t side, double spacing, const Vector& normal)
{
    return tid
        .AddAttribute("Rows",
                      "The number of rows of elements.",
                      UintegerValue(side),
                      MakeUintegerAccessor(&RisArray::SetRows, &RisArray::GetRows),
                      MakeUintegerChecker<uint32_t>(1, 65535))
        .AddAttribute("Columns",
                      "The number of columns of elements.",
                      UintegerValue(side),
                      MakeUintegerAccessor(&RisArray::SetColumns, &RisArray::GetColumns),
                      MakeUintegerChecker<uint32_t>(1, 65535))
        .AddAttribute("RowSpacing",
                      "The distance between adjacent rows, in wavelengths of the scene's "
                      "carrier.",
                      DoubleValue(spacing),
                      MakeDoubleAccessor(&RisArray::m_rowSpacing),
                      MakeDoubleChecker<double>(1e-6))
        .AddAttribute("ColumnSpacing",
                      "The distance between adjacent columns, in wavelengths of the scene's "
                      "carrier.",
                      DoubleValue(spacing),
                      MakeDoubleAccessor(&RisArray::m_columnSpacing),
                      MakeDoubleChecker<double>(1e-6))
        .AddAttribute("Normal",
                      "The direction that the array faces (its broadside), as a vector of "
                      "any nonzero length.",
                      VectorValue(normal),
                      MakeVectorAccessor(&RisArray::m_normal),
                      MakeVectorChecker())
        .AddAttribute("Up",
                      "The direction in which the row index grows, after projection onto the "
                      "array's plane. If it is parallel to Normal, +y is used for an array "
                      "that faces up or down, and +z for any other.",
                      VectorValue(Vector(0, 0, 1)),
                      MakeVectorAccessor(&RisArray::m_up),
                      MakeVectorChecker())
        .AddAttribute("TurnWithNode",
                      "Whether the array rotates with its node. Normal and Up are then in "
                      "the node's own frame, whose +x is its last horizontal direction of "
                      "travel, and whose +z is up.",
                      BooleanValue(false),
                      MakeBooleanAccessor(&RisArray::m_turnWithNode),
                      MakeBooleanChecker());
}

void
RisArray::SetRows(uint32_t rows)
{
    NotifyResize();
    m_rows = rows;
}

void
RisArray::SetColumns(uint32_t columns)
{
    NotifyResize();
    m_columns = columns;
}

void
RisArray::NotifyResize()
{
}

uint32_t
RisArray::GetRows() const
{
    return m_phasedArray ? 1 : m_rows;
}

uint32_t
RisArray::GetColumns() const
{
    return m_phasedArray ? RisCountElements(*m_phasedArray) : m_columns;
}

uint32_t
RisArray::GetNElements() const
{
    return GetRows() * GetColumns();
}

Ptr<Node>
RisArray::GetNode() const
{
    return m_node;
}

const std::shared_ptr<const RisStockAntenna>&
RisArray::GetStockAntenna(double carrier) const
{
    if (m_phasedArray)
    {
        const Ptr<const PhasedArrayModel> array = m_phasedArray;
        const double wavelength = RisWavelength(carrier * m_bandFactor);
        if (!m_stockAntenna || !m_stockAntenna->Describes(array, wavelength))
        {
            m_stockAntenna = std::make_shared<RisStockAntenna>(array, wavelength);
        }
    }
    else if (!m_antenna)
    {
        m_stockAntenna = nullptr;
    }
    else if (!m_stockAntenna || !m_stockAntenna->Describes(m_antenna))
    {
        m_stockAntenna = std::make_shared<RisStockAntenna>(m_antenna);
    }
    return m_stockAntenna;
}

RisAperture
RisArray::GetAperture(double carrier) const
{
    if (!m_mobility)
    {
        if (!m_node)
        {
            RisFail("an array is used before it is added to a scene");
        }
        m_mobility = m_node->GetObject<MobilityModel>();
        if (!m_mobility)
        {
            RisFail("node " + std::to_string(m_node->GetId()) + " has no MobilityModel");
        }
    }
    if (!(RisToEigen(m_normal).squaredNorm() > 0))
    {
        RisFail("the Normal of an array is zero");
    }
    if (!m_axes || m_axes->normal != RisToEigen(m_normal) || m_axes->up != RisToEigen(m_up))
    {
        m_axes = {RisToEigen(m_normal),
                  RisToEigen(m_up),
                  Axes(RisToEigen(m_normal), RisToEigen(m_up))};
    }
    Eigen::Matrix3d axes = m_axes->axes;
    if (m_turnWithNode)
    {
        axes = Axes(RisTrajectory::Of(m_mobility).GetHeading(), Eigen::Vector3d::UnitZ()) * axes;
    }
    const double wavelength = RisWavelength(carrier);
    RisAperture aperture;
    aperture.mobility = m_mobility;
    aperture.id = m_id;
    aperture.rows = GetRows();
    aperture.columns = GetColumns();
    aperture.centre = RisToEigen(m_mobility->GetPosition());
    aperture.normal = axes.col(0);
    aperture.antenna = GetStockAntenna(carrier);
    if (!m_phasedArray)
    {
        aperture.columnStep = axes.col(1) * (m_columnSpacing * wavelength);
        aperture.rowStep = axes.col(2) * (m_rowSpacing * wavelength);
    }
    return aperture;
}

void
RisArray::DoDispose()
{
    NS_LOG_FUNCTION(this);
    m_node = nullptr;
    m_mobility = nullptr;
    m_antenna = nullptr;
    m_phasedArray = nullptr;
    m_stockAntenna = nullptr;
}

} // namespace ns3
