// SPDX-License-Identifier: GPL-2.0-only

#include "ris-antenna-views.h"

#include "ns3/isotropic-antenna-model.h"
#include "ns3/ris-error.h"

namespace ns3
{

namespace
{

/// The wavelength that spaces a phased array is rounded to steps of this ratio from the scene's. A
/// signal's spectrum and its device may name slightly different carriers, but need the same array.
constexpr double BAND_STEP = 1.005;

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
}

bool
RisAntennaViews::HasStockAntenna(const RisArray& array)
{
    return array.m_antenna || array.m_phasedArray;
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
    if (!view)
    {
        view = CreateObject<RisArray>();
        view->m_id = own->m_id;
        view->m_key = FIRST_KEY + m_views.size();
        view->m_node = own->m_node;
        view->m_mobility = own->m_mobility;
    }
    view->m_rows = own->m_rows;
    view->m_columns = own->m_columns;
    view->m_rowSpacing = own->m_rowSpacing;
    view->m_columnSpacing = own->m_columnSpacing;
    view->m_normal = own->m_normal;
    view->m_up = own->m_up;
    view->m_turnWithNode = own->m_turnWithNode;
    view->m_antenna = pattern;
    view->m_phasedArray = phased;
    view->m_bandFactor =
        phased ? std::pow(BAND_STEP, std::round(std::log(band) / std::log(BAND_STEP))) : 1;
    return view;
}

} // namespace ns3
