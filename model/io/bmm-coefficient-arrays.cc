// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-coefficient-arrays.h"

#include "../bmm/surface/bmm-surface-model.h"
#include "../bmm/system/bmm-surface-order.h"

#include <algorithm>

namespace ns3::bmm::io
{

std::vector<CoefficientArray>
SplitCoefficients(const std::vector<Surface>& surfaces, const Vector& theta)
{
    const std::vector<Range> coefficients = CoefficientRanges(surfaces);
    const std::vector<Range> elements = ElementRanges(surfaces);
    std::vector<CoefficientArray> variables{
        {"theta", false, false, Matrix(1, CountElements(surfaces))}};
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        ColumnsOf(variables[0].values, elements[s]) =
            MakeSurfaceModel(surfaces[s])->GetDiagonal(RowsOf(theta, coefficients[s])).transpose();
    }
    for (size_t s = 0; s < surfaces.size(); ++s)
    {
        const SurfaceKind::DesignArray& array = GetSurfaceKind(surfaces[s].model).designArray;
        if (array.name.empty() && coefficients[s].size > elements[s].size)
        {
            throw Error("a design file cannot hold the coefficients of the model " +
                        surfaces[s].model);
        }
        if (array.name.empty())
        {
            continue;
        }
        auto variable =
            std::find_if(variables.begin(), variables.end(), [&](const CoefficientArray& one) {
                return one.name == array.name;
            });
        if (variable == variables.end())
        {
            // In a variable of matrices, the other surfaces' elements are groups of one.
            const Matrix others = variables[0].values * double(array.isMatrix);
            variable =
                variables.insert(variable, {array.name, array.isMatrix, array.isReal, others});
        }
        const Matrix own =
            MakeSurfaceModel(surfaces[s])->GetDesignArray(RowsOf(theta, coefficients[s]));
        Matrix grown =
            Matrix::Zero(std::max(own.rows(), variable->values.rows()), variable->values.cols());
        grown.topRows(variable->values.rows()) = variable->values;
        BlockOf(grown, {0, own.rows()}, elements[s]) = own;
        variable->values = std::move(grown);
    }
    return variables;
}

} // namespace ns3::bmm::io
