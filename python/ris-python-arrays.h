// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_PYTHON_ARRAYS_H
#define RIS_PYTHON_ARRAYS_H

// Converts between numpy's arrays and the module's variables and results.

#include "../model/io/format/bmm-array.h"

#include "ns3/bmm-solve.h"

#include <pybind11/numpy.h>

namespace ns3::python
{

/**
 * Presents numpy arrays as the variables of a file. The variables can be loaded without Python's
 * global lock, as long as this object exists.
 */
class InputArrays
{
  public:
    /// `arrays` maps standard names to arrays of numbers, of any type and memory order.
    explicit InputArrays(const pybind11::dict& arrays);

    const std::vector<bmm::io::Variable>& GetVariables() const;

  private:
    std::vector<pybind11::object> m_owners;
    std::vector<bmm::io::Variable> m_variables;
};

/**
 * The fields of ns3ris.Result by their names, with the shapes that a design file has.
 *
 * @param problem one of those that were solved
 * @param results one for each snapshot
 * @param snapshotAxis false to leave out the last axis of each array, which then has length 1
 */
pybind11::dict ToArrays(const bmm::Problem& problem,
                        const std::vector<bmm::Result>& results,
                        bool snapshotAxis);

/// The links' rates, with one column for each snapshot unless `snapshotAxis` is false.
pybind11::array ToArray(const std::vector<Eigen::VectorXd>& rates, bool snapshotAxis);

} // namespace ns3::python

#endif // RIS_PYTHON_ARRAYS_H
