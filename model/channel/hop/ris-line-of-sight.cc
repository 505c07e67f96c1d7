// SPDX-License-Identifier: GPL-2.0-only

#include "ris-line-of-sight.h"

#include "../../bmm/numeric/bmm-kernels.h"
#include "../../common/ris-constants.h"

#include <cmath>

namespace ns3
{

namespace
{

/// The offsets of all elements from the centre, one per row.
Eigen::MatrixX3d
Offsets(const RisAperture& array)
{
    Eigen::MatrixX3d offsets(array.Size(), 3);
    if (array.antenna)
    {
        for (Eigen::Index n = 0; n < array.Size(); ++n)
        {
            offsets.row(n) = array.Offset(n);
        }
        return offsets;
    }
    const Eigen::Vector3d first = array.Offset(0);
    for (Eigen::Index row = 0, n = 0; row < array.rows; ++row)
    {
        for (Eigen::Index column = 0; column < array.columns; ++column, ++n)
        {
            offsets.row(n) = first + row * array.rowStep + column * array.columnStep;
        }
    }
    return offsets;
}

} // namespace

Eigen::MatrixXcd
RisPhasors(const Eigen::ArrayXXd& turns)
{
    const Eigen::ArrayXXd angles = turns * (-2 * M_PI);
    Eigen::MatrixXcd phasors(turns.rows(), turns.cols());
    bmm::BestKernels().phasors(phasors.data(), angles.data(), angles.size());
    return phasors;
}

RisLineOfSight::RisLineOfSight(const RisAperture& from, const RisAperture& to)
    : m_lengths(to.Size(), from.Size()),
      m_patterns(to.Size(), from.Size()),
      m_surfaces((from.elementArea > 0) + (to.elementArea > 0))
{
    const double referenceFrequency = RIS_SPEED_OF_LIGHT; // its wavelength is 1 m
    const Eigen::MatrixX3d offsets = Offsets(to);
    for (Eigen::Index j = 0; j < from.Size(); ++j)
    {
        const Eigen::Vector3d toCentre = to.centre - from.centre - from.Offset(j);
        for (Eigen::Index i = 0; i < to.Size(); ++i)
        {
            const Eigen::Vector3d way = toCentre + offsets.row(i).transpose();
            const double length = m_lengths(i, j) = way.norm();
            const Eigen::Vector3d direction = way * (length > 0 ? 1 / length : 0);
            m_patterns(i, j) = from.ElementGain(direction, referenceFrequency) *
                               to.ElementGain(-direction, referenceFrequency);
        }
    }
    m_patterns = m_patterns.sqrt();
}

Eigen::MatrixXcd
RisLineOfSight::GetPhasors(double frequency) const
{
    return RisPhasors(m_lengths * (1 / RisWavelength(frequency)));
}

Eigen::ArrayXXd
RisLineOfSight::GetAmplitudes(double frequency) const
{
    const double wavelength = RisWavelength(frequency);
    const double near = wavelength / (4 * M_PI);
    return (m_patterns * (near / std::pow(wavelength, m_surfaces)) / m_lengths.max(near)).min(1);
}

Eigen::MatrixXcd
RisPlaneWave(const RisAperture& from, const RisAperture& to, double frequency)
{
    const Eigen::Vector3d way = to.centre - from.centre;
    const Eigen::VectorXcd arriving =
        RisPropagationPhasor(way.norm(), frequency) * to.Response(-way.normalized(), frequency);
    return arriving * from.Response(way.normalized(), frequency).transpose();
}

double
RisSightElementGain(const RisAperture& from, const RisAperture& to, double frequency)
{
    const Eigen::Vector3d way = to.centre - from.centre;
    return from.ElementGain(way.normalized(), frequency) *
           to.ElementGain(-way.normalized(), frequency);
}

double
RisGetRadius(const RisAperture& array)
{
    return std::max(array.Offset(0).norm(), array.Offset(array.Size() - 1).norm());
}

Eigen::MatrixXcd
RisSightPhasors(const RisAperture& from, const RisAperture& to, double frequency)
{
    // A phase error below this, in radians, changes a beam's gain by about 0.001 dB or less. The
    // plane-wave approximation errs by up to pi radius^2 / (wavelength distance).
    constexpr double NEGLIGIBLE_PHASE = 0.02;
    const double radius = RisGetRadius(from) + RisGetRadius(to);
    const double distance = (to.centre - from.centre).norm();
    return M_PI * radius * radius <= NEGLIGIBLE_PHASE * RisWavelength(frequency) * distance
               ? RisPlaneWave(from, to, frequency)
               : RisLineOfSight(from, to).GetPhasors(frequency);
}

double
RisFriisAmplitude(double distance, double frequency)
{
    const double near = RisWavelength(frequency) / (4 * M_PI);
    return near / std::max(distance, near);
}

} // namespace ns3
