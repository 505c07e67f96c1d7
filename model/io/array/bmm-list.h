// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_LIST_H
#define BMM_LIST_H

#include "../bmm-text.h"
#include "bmm-variables.h"

#include "ns3/bmm-file-limits.h"

#include <algorithm>
#include <cfloat>
#include <numeric>
#include <utility>

namespace ns3::bmm::io
{

/// A value that should be real, as a message shows it.
inline std::string
RealValueText(Complex value)
{
    return value.imag() != 0 ? "a complex value" : NumberText(value.real());
}

/// The values of a scalar or vector variable. The list is empty if the file has no such variable.
struct ValueList
{
    ValueList(Variables& file,
              const std::optional<NamedVariable>& named,
              uint64_t limit,
              const std::string& items)
    {
        if (!named)
        {
            return;
        }
        label = named->Label();
        file.Reserve(*named);
        Shape shape = named->variable.shape;
        const uint64_t snapshots = named->perSnapshot ? std::exchange(shape.back(), 1) : 1;
        if (Count(shape) == 0)
        {
            Refuse(label + " is empty");
        }
        if (!IsVectorShape(shape))
        {
            Refuse(label + " is " + ShapeText(shape) + " but should be a number or a vector");
        }
        CheckLimit(label, Count(shape), limit, items);
        values = file.LoadDense(*named);
        // The first snapshot stands for all. Powers and weights that vary are read again later.
        const auto second = values.begin() + values.size() / snapshots;
        if (!std::equal(second, values.end(), values.begin()) &&
            !Contains({"power", "noise", "weights"}, named->name))
        {
            Refuse(label + " differs between the snapshots");
        }
        values.erase(second, values.end());
    }

    /// A list that the user has given with this option.
    ValueList(const std::string& option, const std::vector<Index>& given)
        : label(option),
          values(given.begin(), given.end())
    {
        CheckLimit(label, values.size(), limits::LINKS, "values");
    }

    /**
     * Expands the list to one value for each of `count` items. A single value is repeated, and an
     * empty list is filled with `absent`. Any other length but `count` throws an Error.
     */
    ValueList& Expand(size_t count, const std::string& item, double absent)
    {
        if (values.size() <= 1)
        {
            values.assign(count, values.empty() ? absent : Complex(values[0]));
        }
        if (values.size() != count)
        {
            Refuse(label + " has " + std::to_string(values.size()) + " values but should have " +
                   (count > 1 ? "1 or " : "") + std::to_string(count) + ", one for each " + item);
        }
        return *this;
    }

    std::vector<double> Reals(double least, double most) const
    {
        std::vector<double> reals;
        for (Complex value : values)
        {
            if (value.imag() != 0 || value.real() < least || value.real() > most)
            {
                Refuse(label + " has " + RealValueText(value) + " where a number from " +
                       NumberText(least) + (most < DBL_MAX ? " to " + NumberText(most) : "") +
                       " is due");
            }
            reals.push_back(value.real());
        }
        return reals;
    }

    std::vector<Index> Integers(uint64_t least, uint64_t most) const
    {
        std::vector<Index> integers;
        for (double value : Reals(least, most))
        {
            if (value != std::floor(value))
            {
                Refuse(label + " has " + NumberText(value) + " where a whole number is due");
            }
            integers.push_back(static_cast<Index>(value));
        }
        return integers;
    }

    /**
     * The values as integers, each at least `least`, which must add up to `total`. `source` tells
     * the error message where that total comes from, such as "rows of G".
     */
    std::vector<Index> Parts(uint64_t least, uint64_t total, const std::string& source) const
    {
        auto parts = Integers(least, UINT32_MAX);
        const uint64_t sum = std::accumulate(parts.begin(), parts.end(), Index{0});
        if (sum != total)
        {
            Refuse(label + " adds up to " + std::to_string(sum) + ", not to the " +
                   std::to_string(total) + " " + source);
        }
        return parts;
    }

    std::string label;
    std::vector<Complex> values;
};

/// The values of the variable `name`, if the file has it.
inline ValueList
Optional(Variables& file, const std::string& name, uint64_t limit = limits::LINKS)
{
    return {file, file.Optional(name), limit, "values"};
}

} // namespace ns3::bmm::io

#endif // BMM_LIST_H
