// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_DIAGONAL_FORM_H
#define BMM_DIAGONAL_FORM_H

#include "ns3/bmm-problem.h"

#include <memory>

namespace ns3::bmm
{

class SurfaceModel;

/**
 * A surface in one problem, as the methods see it. Every surface's channel is linear in its
 * coefficients, so it is that of a diagonal surface with other hops. Those have a row for each way
 * through the surface, and each row has one of the coefficients. The methods so need to know of no
 * sides, no groups and no frequencies.
 */
class DiagonalForm
{
  public:
    virtual ~DiagonalForm() = default;

    virtual Index CountRows() const = 0;
    virtual Index CountCoefficients() const = 0;

    /// The values that those coefficients can take. The form has to outlive the model.
    virtual std::unique_ptr<SurfaceModel> MakeModel() const = 0;

    /// The coefficient of a row in one of the problem's resources.
    virtual Index FindCoefficient(size_t resource, Index row) const
    {
        return row;
    }

    /// Turns a hop to the surface, with a row for each element, into one with the form's rows.
    virtual Matrix ConvertIncident(size_t resource, const Matrix& hop) const
    {
        return hop;
    }

    /// The same for the transpose of a hop from the surface.
    virtual Matrix ConvertOutgoing(size_t resource, const Matrix& hop) const
    {
        return hop;
    }

    /// By how much the product of the two hops' norms has grown.
    virtual double GetGrowthOfNorms() const
    {
        return 1;
    }

    /// From the surface's part of Design::theta to the form's coefficients. They need not be
    /// allowed.
    virtual Vector Import(const Vector& theta) const = 0;

    /// The way back, for allowed coefficients.
    virtual Vector Export(const Vector& coefficients) const = 0;
};

} // namespace ns3::bmm

#endif // BMM_DIAGONAL_FORM_H
