// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-coefficients.h"

#include "../../bmm/surface/bmm-surface-model.h"
#include "../bmm-text.h"
#include "../bmm-warning.h"

#include "ns3/bmm-file-limits.h"

#include <algorithm>

namespace ns3::bmm::io
{
namespace
{

/// The margin above 1 allows for coefficients of modulus 1 that were saved with few digits.
constexpr double MOST_POWER_GAIN = 1.02;
/// Real coefficients are those of a one-bit surface: two amplitudes, and zero for an element that
/// is off. Real numbers with more distinct amplitudes are more likely angles.
constexpr size_t MOST_REAL_AMPLITUDES = 3;

/// The diagonal of each of a stack's matrices, or nothing if another entry is not zero.
std::optional<std::vector<Complex>>
Diagonals(const Stack& matrices)
{
    const uint64_t count = Count({matrices.Rows(), matrices.Pages()});
    CheckLimit(matrices.GetNamedVariable().Label(), count, limits::VALUES, "numbers");
    std::vector<Complex> values(count);
    bool isDiagonal = true;
    for (uint64_t page = 0; page < matrices.Pages() && isDiagonal; ++page)
    {
        matrices.ForEachNonZero(page, 0, [&](Index row, Index column) {
            isDiagonal = isDiagonal && row == column;
            if (isDiagonal)
            {
                values[page * matrices.Rows() + row] = matrices.Block(page, 0, row, row, 1, 1)(0);
            }
        });
    }
    return isDiagonal ? std::optional(std::move(values)) : std::nullopt;
}

} // namespace

Columns
LoadCoefficients(Variables& file, const NamedVariable& named, uint64_t elements, uint64_t snapshots)
{
    Stack matrices(named);
    if (elements < 2 || matrices.Rows() != elements || matrices.Columns() != elements)
    {
        return {file, named, elements, "element"};
    }
    matrices.CheckPages(matrices.Pages(), 1);
    matrices.Load(file);
    const auto diagonals = Diagonals(matrices);
    const bool mayBeColumns = named.axes.empty() && matrices.Pages() == 1;
    if (mayBeColumns && (!diagonals || snapshots == elements))
    {
        if (diagonals && *diagonals != std::vector<Complex>(elements))
        {
            Warn(named.DescribeSize() + " and diagonal, but is read as a column for each " +
                 "snapshot; if it is one matrix for all, give --axes=" + named.name +
                 ":element/element");
        }
        if (!diagonals && snapshots != elements)
        {
            Warn(named.DescribeSize() +
                 " but not diagonal, so it is read as a column for each of " +
                 std::to_string(elements) + " designs; if that is right, say --axes=" + named.name +
                 ":element/snapshot");
        }
        return {file, named, elements, "element"};
    }
    if (!diagonals)
    {
        Refuse(named.DescribeSize() +
               " but not diagonal, which a passive surface's matrix must be");
    }
    const auto load = [&diagonals] { return Numbers{*diagonals, false, {}}; };
    const Variable columns{named.variable.name, {elements, matrices.Pages()}, 0, load};
    return {file, {named.name, columns}, elements, "element"};
}

void
CheckPassive(const Columns& coefficients, const NamedVariable& named)
{
    const auto& values = coefficients.Values();
    const bool isReal =
        std::all_of(values.begin(), values.end(), [](Complex value) { return value.imag() == 0; });
    std::set<float> amplitudes;
    for (Complex value : values)
    {
        if (std::norm(value) > MOST_POWER_GAIN)
        {
            Refuse(named.Label() + " has an amplitude above 1: " +
                   (isReal
                        ? "it looks like angles, where reflection coefficients exp(j angle) are due"
                        : "a passive surface cannot amplify"));
        }
        if (isReal && amplitudes.size() <= MOST_REAL_AMPLITUDES)
        {
            amplitudes.insert(static_cast<float>(std::abs(value.real())));
        }
    }
    if (amplitudes.size() > MOST_REAL_AMPLITUDES)
    {
        Warn(named.Label() + " is real, and is read as reflection coefficients; if it holds " +
             "angles, save exp(j angle) instead");
    }
}

void
CheckGains(const Surface& surface, const Vector& theta, const std::string& label)
{
    const auto model = MakeSurfaceModel(surface);
    const auto amplifier = model->GetAmplifier();
    const Index each = model->CountCoefficientsPerElement();
    for (Index n = 0; n < surface.elements; ++n)
    {
        const bool amplifies = amplifier && n < amplifier->elements;
        const double most = amplifies ? amplifier->gain : 1;
        if (theta.segment(n * each, each).squaredNorm() > MOST_POWER_GAIN * most * most)
        {
            if (each > 1)
            {
                Refuse(GetSurfaceKind(surface.model).designArray.name +
                       " makes an element send on more power than it gets");
            }
            Refuse(label + " has an amplitude above " +
                   (amplifies ? "amplifier_gain" : "1 at an element without an amplifier"));
        }
    }
}

} // namespace ns3::bmm::io
