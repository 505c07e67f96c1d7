// SPDX-License-Identifier: GPL-2.0-only

#include "ris-antenna-views.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/isotropic-antenna-model.h"
#include "ns3/ris-error.h"

namespace ns3
{

namespace
{

/// The wavelength that spaces a phased array is rounded to steps of this ratio from the scene's. A
/// signal's spectrum and its device may name slightly different carriers, but need the same array.
constexpr double BAND_STEP = 1.005;

/// Positions differ by rounding alone if they do by less than this many metres, or by less than
/// this share of their distance from the origin.
constexpr double SAME_POSITION = 1e-10;
constexpr double SAME_POSITION_SHARE = 1e-14;

bool
HasNoEffect(AntennaModel& antenna)
{
    return typeid(antenna) == typeid(IsotropicAntennaModel) &&
           antenna.GetGainDb(Angles(0.0, 0.0)) == 0;
}

} // namespace

RisAntennaViews::~RisAntennaViews()
{
    for (const auto& [antenna, view] : m_views)
    {
        view->Dispose();
    }
    for (const auto& [number, copy] : m_fixedCopies)
    {
        copy->Dispose();
    }
}

bool
RisAntennaViews::HasStockAntenna(const RisArray& array)
{
    return array.m_antenna || array.m_phasedArray;
}

void
RisAntennaViews::Follow(Ptr<RisArray>& view, const RisArray& original)
{
    if (!view)
    {
        view = CreateObject<RisArray>();
        view->m_id = original.m_id;
        view->m_key = FIRST_KEY + m_views.size() + m_fixedCopies.size();
        view->m_node = original.m_node;
        view->m_mobility = original.m_mobility;
    }
    view->m_rows = original.m_rows;
    view->m_columns = original.m_columns;
    view->m_rowSpacing = original.m_rowSpacing;
    view->m_columnSpacing = original.m_columnSpacing;
    view->m_normal = original.m_normal;
    view->m_up = original.m_up;
    view->m_turnWithNode = original.m_turnWithNode;
}

Ptr<RisArray>
RisAntennaViews::Get(const Ptr<RisArray>& own, const Ptr<const Object>& antenna, double band)
{
    const auto pattern = DynamicCast<AntennaModel>(ConstCast<Object>(antenna));
    const auto phased = DynamicCast<PhasedArrayModel>(ConstCast<Object>(antenna));
    if (!antenna || (pattern && HasNoEffect(*pattern)))
    {
        return own;
    }
    if (!pattern && !phased)
    {
        RisFail("a " + antenna->GetInstanceTypeId().GetName() +
                " is neither an AntennaModel nor a PhasedArrayModel");
    }
    auto& view = m_views[{own->m_key, PeekPointer(pattern), phased ? phased->GetId() : 0}];
    Follow(view, *own);
    view->m_antenna = pattern;
    view->m_phasedArray = phased;
    view->m_bandFactor =
        phased ? std::pow(BAND_STEP, std::round(std::log(band) / std::log(BAND_STEP))) : 1;
    return view;
}

Ptr<RisArray>
RisAntennaViews::GetFixedCopy(const Ptr<RisArray>& array,
                              uint32_t number,
                              const Eigen::Vector3d& position)
{
    auto& copy = m_fixedCopies[{array->m_key, number}];
    const bool isNew = !copy;
    Follow(copy, *array);
    copy->m_turnWithNode = false; // a phased array has its own orientation
    copy->m_phasedArray = array->m_phasedArray;
    copy->m_bandFactor = array->m_bandFactor;
    if (isNew)
    {
        copy->m_mobility = CreateObject<ConstantPositionMobilityModel>();
    }
    if ((RisToEigen(copy->m_mobility->GetPosition()) - position).norm() >
        std::max(SAME_POSITION, SAME_POSITION_SHARE * position.norm()))
    {
        copy->m_mobility->SetPosition({position.x(), position.y(), position.z()});
    }
    return copy;
}

} // namespace ns3
