// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_STACKED_HOPS_H
#define RIS_STACKED_HOPS_H

#include "ris-scene.h"

namespace ns3
{

/// An array, seen from its elements or from behind fixed weights.
struct RisWeightedArray
{
    RisWeightedArray(Ptr<RisArray> array = nullptr) // NOLINT(google-explicit-constructor)
        : array(array)
    {
    }

    Eigen::Index CountInputs() const
    {
        return weights.size() > 0 ? weights.cols() : array->GetNElements();
    }

    Ptr<RisArray> array;
    Eigen::MatrixXcd weights; ///< elements x inputs; empty if each element is an input
};

/// RisScene::GetHops() between the inputs of weighted arrays. With `surfaces`, which are indices
/// among the scene's, it has only those.
bmm::Resource RisStackHops(RisScene& scene,
                           const std::vector<RisWeightedArray>& transmitters,
                           const std::vector<RisWeightedArray>& receivers,
                           double frequency,
                           const std::vector<size_t>* surfaces = nullptr);

/// For each element, a bound on the amplitude that it adds to the channel. Aligned phases nearly
/// reach their sum.
inline Eigen::VectorXd
RisBoundAmplitudes(const bmm::Resource& hops)
{
    return hops.toSurfaces.rowwise().norm().cwiseProduct(
        hops.fromSurfaces.colwise().norm().transpose());
}

} // namespace ns3

#endif // RIS_STACKED_HOPS_H
