// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stock-antenna.h"

#include "ris-phased-array.h"

namespace ns3
{

RisStockAntenna::RisStockAntenna(Ptr<AntennaModel> pattern)
    : m_pattern(pattern)
{
}

RisStockAntenna::RisStockAntenna(Ptr<const PhasedArrayModel> array, double wavelength)
    : m_array(array),
      m_wavelength(wavelength)
{
    for (Eigen::Index n = 0; n < RisCountElements(*array); ++n)
    {
        m_offsets.emplace_back(wavelength * RisToEigen(array->GetElementLocation(n)));
        m_polarizations.push_back(RisGetPolarization(*array, n));
        m_dualPolarized = m_dualPolarized || m_polarizations.back() == 1;
    }
}

bool
RisStockAntenna::Describes(const Ptr<AntennaModel>& pattern) const
{
    return pattern == m_pattern;
}

bool
RisStockAntenna::Describes(const Ptr<const PhasedArrayModel>& array, double wavelength) const
{
    const auto isInPlace = [&](Eigen::Index n) {
        return m_offsets[n] == wavelength * RisToEigen(array->GetElementLocation(n));
    };
    // This runs for every signal. Two elements fix the layout and the orientation of a grid.
    const Eigen::Index count = m_offsets.size();
    return array == m_array && wavelength == m_wavelength && RisCountElements(*array) == count &&
           isInPlace(count - 1) && isInPlace(count > 1);
}

Eigen::Matrix2d
RisStockAntenna::GetFields(const Eigen::Vector3d& direction) const
{
    const Angles toward(direction.isZero(0) ? Vector(1, 0, 0)
                                            : Vector(direction.x(), direction.y(), direction.z()));
    Eigen::Matrix2d fields = Eigen::Matrix2d::Zero();
    if (!m_array)
    {
        fields(0, 0) = std::pow(10.0, m_pattern->GetGainDb(toward) / 20);
        return fields;
    }
    fields.row(0) = RisGetField(*m_array, toward, 0);
    if (m_dualPolarized)
    {
        fields.row(1) = RisGetField(*m_array, toward, 1);
    }
    return fields;
}

bool
RisStockAntenna::HasHorizontalField() const
{
    // A tilted array has none in some planes, so the direction lies in no plane of symmetry.
    const Eigen::Vector3d oblique(0.83, 0.47, 0.29);
    return m_array && !GetFields(oblique).col(1).isZero(0);
}

Ptr<const PhasedArrayModel>
RisGetPhasedArray(const RisAperture& aperture)
{
    return aperture.antenna ? aperture.antenna->GetArray() : nullptr;
}

Eigen::ArrayXXd
RisGetSightCoupling(const RisAperture& from, const RisAperture& to)
{
    if (!from.antenna && !to.antenna && !to.horizontal)
    {
        return {};
    }
    const Eigen::Vector3d way = to.centre - from.centre;
    const Eigen::MatrixX2d receiving = to.Fields(-way);
    Eigen::MatrixX2d sending = from.Fields(way);
    Eigen::ArrayXXd coupling(to.Size(), from.Size());
    for (Eigen::Index i = 0; i < to.Size(); ++i)
    {
        if (to.elementArea > 0 && from.antenna)
        {
            sending = from.Fields(way + to.Offset(i));
        }
        coupling.row(i) = receiving(i, 0) * sending.col(0) - receiving(i, 1) * sending.col(1);
    }
    return coupling;
}

Eigen::Matrix2d
RisSampleFields(const RisAperture& from, const RisAperture& to, bool allRound)
{
    Eigen::Matrix2d sample = Eigen::Matrix2d::Zero();
    Eigen::Vector3d way = to.centre - from.centre;
    for (const RisAperture* end : {&from, &to})
    {
        // A phased array that turns moves its elements, which its aperture shows.
        const int azimuths = !end->antenna ? 0 : allRound && !end->antenna->GetArray() ? 3 : 1;
        for (int i = 0; i < azimuths; ++i)
        {
            const std::complex<double> turned =
                std::complex(way.x(), way.y()) * std::polar(1.0, i * 2 * M_PI / 3);
            // The factor keeps the sum from staying the same when two terms trade places.
            sample = 2 * sample + end->antenna->GetFields({turned.real(), turned.imag(), way.z()});
        }
        way = -way;
    }
    return sample;
}

} // namespace ns3
