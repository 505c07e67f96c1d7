// SPDX-License-Identifier: GPL-2.0-only

#include "ris-phased-array.h"

#include "../../common/ris-compat.h"

#include "ns3/ris-error.h"

#include <numeric>

namespace ns3
{

#if RIS_NS3_RELEASE >= 41

Eigen::Index
RisCountElements(const PhasedArrayModel& array)
{
    return array.GetNumElems();
}

int
RisGetPolarization(const PhasedArrayModel& array, Eigen::Index element)
{
    return array.GetElemPol(element);
}

Eigen::RowVector2d
RisGetField(const PhasedArrayModel& array, const Angles& toward, int polarization)
{
    const auto [horizontal, vertical] = array.GetElementFieldPattern(toward, polarization);
    return {vertical, horizontal};
}

std::vector<std::vector<Eigen::Index>>
RisGetPorts(const PhasedArrayModel& array)
{
    std::vector<std::vector<Eigen::Index>> ports(array.GetNumPorts());
    for (size_t port = 0; port < ports.size(); ++port)
    {
        ports[port].resize(array.GetNumElemsPerPort());
        for (size_t i = 0; i < ports[port].size(); ++i)
        {
            ports[port][i] = array.ArrayIndexFromPortIndex(port, i);
        }
    }
    return ports;
}

#else

Eigen::Index
RisCountElements(const PhasedArrayModel& array)
{
    return array.GetNumberOfElements();
}

int
RisGetPolarization(const PhasedArrayModel&, Eigen::Index)
{
    return 0;
}

Eigen::RowVector2d
RisGetField(const PhasedArrayModel& array, const Angles& toward, int)
{
    const auto [horizontal, vertical] = array.GetElementFieldPattern(toward);
    return {vertical, horizontal};
}

std::vector<std::vector<Eigen::Index>>
RisGetPorts(const PhasedArrayModel& array)
{
    std::vector<Eigen::Index> elements(RisCountElements(array));
    std::iota(elements.begin(), elements.end(), 0);
    return {elements};
}

#endif

PhasedArrayModel::ComplexVector
RisGetBeam(const PhasedArrayModel& array)
{
    if (!RisHasBeam(array))
    {
        RisFail("a phased array has no beam; call its SetBeamformingVector after its size is set");
    }
    return array.GetBeamformingVector();
}

Eigen::MatrixXcd
RisGetPortWeights(const PhasedArrayModel& array, const PhasedArrayModel::ComplexVector& beam)
{
#if RIS_NS3_RELEASE >= 38
    const Eigen::Index size = beam.GetSize();
#else
    const Eigen::Index size = beam.size();
#endif
    if (size != RisCountElements(array))
    {
        RisFail("a beam has " + std::to_string(size) + " weights for a phased array of " +
                std::to_string(RisCountElements(array)) + " elements");
    }
    const auto ports = RisGetPorts(array);
    Eigen::MatrixXcd weights = Eigen::MatrixXcd::Zero(size, ports.size());
    for (size_t port = 0; port < ports.size(); ++port)
    {
        for (const Eigen::Index element : ports[port])
        {
            weights(element, port) = beam[element - ports[port].front()];
        }
    }
    return weights;
}

PhasedArrayModel::ComplexVector
RisMakeBeam(const PhasedArrayModel& array, const Eigen::VectorXcd& weights)
{
    PhasedArrayModel::ComplexVector beam(RisCountElements(array));
    for (const auto& port : RisGetPorts(array))
    {
        for (size_t i = 0; i < port.size(); ++i)
        {
            beam[port[i]] = weights[i];
        }
    }
    return beam;
}

} // namespace ns3
