// SPDX-License-Identifier: GPL-2.0-only

#include "ris-aperture.h"

#include "../common/ris-constants.h"
#include "antenna/ris-stock-antenna.h"

#include <cmath>

namespace ns3
{

/// A wave at exactly grazing incidence is not reflected. This margin keeps rounding errors from
/// changing that, or from moving a point of a surface's plane behind it.
static constexpr double GRAZING_COSINE = 1e-9;

Eigen::Index
RisAperture::Size() const
{
    return Eigen::Index{rows} * columns;
}

Eigen::Vector3d
RisAperture::Offset(Eigen::Index element) const
{
    if (antenna && antenna->GetArray())
    {
        return antenna->GetOffset(element);
    }
    const Eigen::Index row = element / columns;
    const Eigen::Index column = element % columns;
    return (column - (columns - 1) / 2.0) * columnStep + (row - (rows - 1) / 2.0) * rowStep;
}

double
RisAperture::ElementGain(const Eigen::Vector3d& direction, double frequency) const
{
    if (elementArea == 0)
    {
        return 1;
    }
    const double cosine = normal.dot(direction);
    if (cosine < GRAZING_COSINE)
    {
        return 0;
    }
    const double wavelength = RisWavelength(frequency);
    const double pattern = patternExponent == 1 ? cosine : std::pow(cosine, patternExponent);
    return 4 * M_PI * elementArea / (wavelength * wavelength) * pattern;
}

Eigen::MatrixX2d
RisAperture::Fields(const Eigen::Vector3d& direction) const
{
    Eigen::MatrixX2d fields = Eigen::MatrixX2d::Zero(Size(), 2);
    if (!antenna)
    {
        fields.col(horizontal).setOnes();
        return fields;
    }
    const Eigen::Matrix2d byPolarization = antenna->GetFields(direction);
    for (Eigen::Index n = 0; n < Size(); ++n)
    {
        fields.row(n) = byPolarization.row(antenna->GetPolarization(n));
    }
    return fields;
}

Eigen::VectorXcd
RisAperture::Response(const Eigen::Vector3d& direction, double frequency) const
{
    if (antenna && antenna->GetArray())
    {
        return Eigen::VectorXcd::NullaryExpr(Size(), [&](Eigen::Index n) {
            return RisPropagationPhasor(-antenna->GetOffset(n).dot(direction), frequency);
        });
    }
    const auto alongColumns = RisPropagationPhasor(-columnStep.dot(direction), frequency);
    const auto alongRows = RisPropagationPhasor(-rowStep.dot(direction), frequency);
    Eigen::VectorXcd response(Size());
    response[0] = RisPropagationPhasor(-Offset(0).dot(direction), frequency);
    for (Eigen::Index n = 1; n < Size(); ++n)
    {
        response[n] =
            n < columns ? response[n - 1] * alongColumns : response[n - columns] * alongRows;
    }
    return response;
}

bool
RisAperture::IsBehind(const Eigen::Vector3d& point) const
{
    return normal.dot(point - centre) < -GRAZING_COSINE * (point - centre).norm();
}

bool
RisAperture::operator==(const RisAperture& other) const
{
    return id == other.id && rows == other.rows && columns == other.columns &&
           centre == other.centre && normal == other.normal && columnStep == other.columnStep &&
           rowStep == other.rowStep && elementArea == other.elementArea &&
           patternExponent == other.patternExponent && antenna == other.antenna &&
           horizontal == other.horizontal && twoSided == other.twoSided;
}

double
RisWavelength(double frequency)
{
    return RIS_SPEED_OF_LIGHT / frequency;
}

std::complex<double>
RisPropagationPhasor(double distance, double frequency)
{
    const double turns = distance / RisWavelength(frequency);
    return std::polar(1.0, -2 * M_PI * (turns - std::floor(turns)));
}

} // namespace ns3
