// SPDX-License-Identifier: GPL-2.0-only

#include "ris-python-arrays.h"

#include "../model/io/bmm-coefficient-arrays.h"

#include "ns3/bmm-file-limits.h"

#include <pybind11/complex.h>

namespace ns3::python
{
namespace py = pybind11;

namespace
{

template <class Value>
using ColumnMajor = py::array_t<Value, py::array::f_style | py::array::forcecast>;

template <class Value>
ColumnMajor<Value>
MakeArray(std::vector<py::ssize_t> shape, size_t snapshots, bool snapshotAxis)
{
    if (snapshotAxis)
    {
        shape.push_back(snapshots);
    }
    return ColumnMajor<Value>(shape);
}

/// An array with one column for each snapshot, which `column` gives.
template <class Value, class Item, class Column>
ColumnMajor<Value>
MakeColumns(const std::vector<Item>& items, bool snapshotAxis, const Column& column)
{
    auto array = MakeArray<Value>({column(items.at(0)).size()}, items.size(), snapshotAxis);
    Value* next = array.mutable_data();
    for (const Item& item : items)
    {
        next = std::copy_n(column(item).data(), column(item).size(), next);
    }
    return array;
}

/// The value of each snapshot as an array, or that of the only one as a number.
template <class Value>
py::object
MakeNumbers(const std::vector<bmm::Result>& results, bool snapshotAxis, Value bmm::Result::*member)
{
    if (!snapshotAxis)
    {
        return py::cast(results.at(0).*member);
    }
    auto array = MakeArray<Value>({1}, results.size(), true);
    std::transform(results.begin(), results.end(), array.mutable_data(), std::mem_fn(member));
    return std::move(array);
}

/// The precoders of all resources side by side, with zeros below those that have fewer antennas.
py::array
MakePrecoders(const std::vector<bmm::Result>& results, bool snapshotAxis)
{
    bmm::Index antennas = 0;
    bmm::Index streams = 0;
    for (const bmm::Matrix& precoder : results.at(0).design.precoders)
    {
        antennas = std::max(antennas, precoder.rows());
        streams += precoder.cols();
    }
    auto array = MakeArray<bmm::Complex>({antennas, streams}, results.size(), snapshotAxis);
    Eigen::Map<bmm::Matrix> all(array.mutable_data(), antennas, streams * results.size());
    all.setZero();
    bmm::Index column = 0;
    for (const bmm::Result& result : results)
    {
        for (const bmm::Matrix& precoder : result.design.precoders)
        {
            all.block(0, column, precoder.rows(), precoder.cols()) = precoder;
            column += precoder.cols();
        }
    }
    return std::move(array);
}

/// Adds `theta`, and the variables that other kinds of surface have beside it.
void
AddCoefficients(const bmm::Problem& problem,
                const std::vector<bmm::Result>& results,
                bool snapshotAxis,
                py::dict& fields)
{
    std::vector<bmm::Complex*> ends; // of what each array has been given
    for (const bmm::Result& result : results)
    {
        size_t index = 0;
        for (const auto& [name, isMatrix, isReal, values] :
             bmm::io::SplitCoefficients(problem.surfaces, result.design.theta))
        {
            if (index == ends.size())
            {
                using Shape = std::vector<py::ssize_t>;
                const Shape shape =
                    isMatrix ? Shape{values.rows(), values.cols()} : Shape{values.cols()};
                auto array = MakeArray<bmm::Complex>(shape, results.size(), snapshotAxis);
                ends.push_back(array.mutable_data());
                fields[name.c_str()] = isReal ? py::object(array.attr("real")) : py::object(array);
            }
            ends[index] = std::copy_n(values.data(), values.size(), ends[index]);
            ++index;
        }
    }
}

} // namespace

InputArrays::InputArrays(const py::dict& arrays)
{
    for (const auto& [name, object] : arrays)
    {
        const auto given = object.cast<py::array>();
        bmm::io::Variable& variable = m_variables.emplace_back();
        variable.name = name.cast<std::string>();
        variable.shape.assign(given.shape(), given.shape() + given.ndim());
        variable.stored = given.size();
        variable.keepsAxes = true;
        // A broadcast array can be far larger than the memory. The reader refuses it by its size.
        const bmm::Complex* values = nullptr;
        if (variable.stored <= bmm::limits::VALUES)
        {
            const ColumnMajor<bmm::Complex> converted(given);
            m_owners.push_back(converted);
            values = converted.data();
        }
        variable.load = [values, count = variable.stored] {
            if (values == nullptr)
            {
                throw bmm::Error("it has more numbers than the limit");
            }
            return bmm::io::Numbers{{values, values + count}, false, {}};
        };
    }
}

const std::vector<bmm::io::Variable>&
InputArrays::GetVariables() const
{
    return m_variables;
}

py::dict
ToArrays(const bmm::Problem& problem, const std::vector<bmm::Result>& results, bool snapshotAxis)
{
    using bmm::Result;
    py::dict fields;
    fields["W"] = MakePrecoders(results, snapshotAxis);
    AddCoefficients(problem, results, snapshotAxis, fields);
    fields["rate"] = MakeColumns<double>(
        results,
        snapshotAxis,
        [](auto& r) -> auto& { return r.rates; });
    fields["objective"] = MakeNumbers(results, snapshotAxis, &Result::objective);
    fields["iterations"] = MakeNumbers(results, snapshotAxis, &Result::iterations);
    fields["seconds"] = MakeNumbers(results, snapshotAxis, &Result::seconds);
    if (problem.objective == bmm::Objective::MIN_POWER)
    {
        fields["least_sinr"] = MakeNumbers(results, snapshotAxis, &Result::leastSinr);
        py::list met;
        for (const Result& result : results)
        {
            met.append(result.stop != bmm::StopReason::TARGET_MISSED);
        }
        fields["target_met"] =
            snapshotAxis ? py::array(met).attr("reshape")(1, -1) : py::object(met[0]);
    }
    return fields;
}

py::array
ToArray(const std::vector<Eigen::VectorXd>& rates, bool snapshotAxis)
{
    return MakeColumns<double>(
        rates,
        snapshotAxis,
        [](auto& column) -> auto& { return column; });
}

} // namespace ns3::python
