// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stacked-hops.h"

#include "hop/ris-taps.h"
#include "ris-scene-state.h"

#include "ns3/ris-error.h"

#include <algorithm>
#include <numeric>

namespace ns3
{

namespace
{

using Ends = std::vector<RisWeightedArray>;

/// If one mix of polarizations per element leaves out more than this share of the reflected
/// channel, a design's predictions can be off by 0.1 dB.
constexpr double MOST_LEFT_OUT = 0.01;

/// Two eigenvalues that differ by less than about this share of their sum count as equal.
constexpr double SAME_EIGENVALUE = 1e-9;

Eigen::Index
CountInputs(const Ends& ends)
{
    Eigen::Index sum = 0;
    for (const auto& end : ends)
    {
        sum += end.CountInputs();
    }
    return sum;
}

std::vector<Ptr<RisArray>>
GetArrays(const Ends& ends)
{
    std::vector<Ptr<RisArray>> arrays;
    for (const auto& end : ends)
    {
        arrays.push_back(end.array);
    }
    return arrays;
}

/// The hops that `hop` gives from all sources to all sinks, as one matrix between their inputs.
template <class Hop>
Eigen::MatrixXcd
Tile(const Ends& sources, const Ends& sinks, const Hop& hop)
{
    Eigen::MatrixXcd all(CountInputs(sinks), CountInputs(sources));
    Eigen::Index column = 0;
    for (const auto& from : sources)
    {
        Eigen::Index row = 0;
        for (const auto& to : sinks)
        {
            Eigen::MatrixXcd gain = hop(from.array, to.array);
            if (from.weights.size() > 0)
            {
                gain = RisProduct(gain, from.weights);
            }
            if (to.weights.size() > 0)
            {
                gain = RisProduct(to.weights.transpose(), gain);
            }
            all.block(row, column, gain.rows(), gain.cols()) = gain;
            row += to.CountInputs();
        }
        column += from.CountInputs();
    }
    return all;
}

/// The hops that touch a surface, in one polarization. A surface that absorbs it has none, so that
/// it passes on neither a signal nor its amplifiers' noise.
bmm::Resource
StackPolarization(RisScene& scene,
                  const Ends& transmitters,
                  const Ends& receivers,
                  double frequency,
                  const std::vector<size_t>& chosen,
                  bool horizontal)
{
    RisSceneState& state = RisSceneState::Of(scene);
    const auto hop = [&](const Ptr<RisArray>& from, const Ptr<RisArray>& to) {
        Eigen::MatrixXcd gain = state.GetDrawnGain(from, to, frequency, horizontal);
        for (const auto& surface : {DynamicCast<RisSurface>(from), DynamicCast<RisSurface>(to)})
        {
            if (surface && !surface->Reflects(horizontal))
            {
                gain.setZero();
            }
        }
        return gain;
    };
    const auto& all = scene.GetSurfaces();
    Ends surfaces;
    for (const size_t s : chosen)
    {
        surfaces.emplace_back(all[s]);
    }
    const auto indexOf = [&chosen](size_t s) {
        return bmm::Index(std::find(chosen.begin(), chosen.end(), s) - chosen.begin());
    };
    bmm::Resource resource;
    resource.toSurfaces = Tile(transmitters, surfaces, hop);
    resource.fromSurfaces = Tile(surfaces, receivers, hop);
    const bool forward = state.IsUpstream(GetArrays(transmitters), GetArrays(receivers));
    for (auto [from, to] : state.paths.GetEdges())
    {
        if (!forward)
        {
            std::swap(from, to);
        }
        if (size_t(std::max(indexOf(from), indexOf(to))) < chosen.size())
        {
            resource.between.push_back({indexOf(from), indexOf(to), hop(all[from], all[to])});
        }
    }
    return resource;
}

/**
 * An element reflects A B^T, where A and B have its hops from and to it in the two polarizations as
 * their columns. The optimizer takes a matrix of rank one for each element, so this puts the best
 * such approximation into `hops`. It is exact if either side has one polarization. Returns the
 * share of the amplitude that is left out, since that part may add to the rest in phase.
 */
double
MixPolarizations(bmm::Resource& hops, const bmm::Resource& horizontal)
{
    double total = 0;
    double kept = 0;
    Eigen::MatrixX2cd a(hops.fromSurfaces.rows(), 2);
    Eigen::MatrixX2cd b(hops.toSurfaces.cols(), 2);
    for (Eigen::Index n = 0; n < hops.toSurfaces.rows(); ++n)
    {
        a << hops.fromSurfaces.col(n), horizontal.fromSurfaces.col(n);
        b << hops.toSurfaces.row(n).transpose(), horizontal.toSurfaces.row(n).transpose();
        // The first left singular vector of A B^T is A x, with x the first eigenvector of this.
        const Eigen::Matrix2cd gram = a.adjoint().lazyProduct(a);
        const Eigen::Matrix2cd m =
            Eigen::Matrix2cd(b.transpose().lazyProduct(b.conjugate())) * gram;
        const double trace = m.trace().real();
        const double determinant = (m(0, 0) * m(1, 1) - m(0, 1) * m(1, 0)).real();
        const double smaller =
            trace / 2 - std::sqrt(std::max(0.0, trace * trace / 4 - determinant));
        const Eigen::Matrix2cd range = m - smaller * Eigen::Matrix2cd::Identity();
        const bool equal = range.norm() <= SAME_EIGENVALUE * trace;
        const Eigen::Vector2cd x =
            equal ? Eigen::Vector2cd(1, 0)
                  : range.col(range.col(1).norm() > range.col(0).norm()).normalized();
        const Eigen::VectorXcd outgoing = a.lazyProduct(x);
        const double power = outgoing.squaredNorm();
        const Eigen::Vector2cd mix = (x.adjoint() * gram).transpose() * (power > 0 ? 1 / power : 0);
        hops.fromSurfaces.col(n) = outgoing;
        hops.toSurfaces.row(n) = b.lazyProduct(mix).transpose();
        total += trace;
        kept += trace - smaller;
    }
    return total > 0 ? std::sqrt(std::max(0.0, 1 - kept / total)) : 0;
}

/// Over hops between surfaces a signal keeps its polarization, so this keeps the stronger one in
/// `hops`. Returns the share of the amplitude that is left out, since the two may add up in phase.
double
ChoosePolarization(bmm::Resource& hops, const bmm::Resource& horizontal)
{
    const double vertical = hops.toSurfaces.squaredNorm() * hops.fromSurfaces.squaredNorm();
    const double other =
        horizontal.toSurfaces.squaredNorm() * horizontal.fromSurfaces.squaredNorm();
    if (other > vertical)
    {
        hops = horizontal;
    }
    return vertical + other > 0 ? std::sqrt(std::min(vertical, other) / (vertical + other)) : 0;
}

/// The side of each of these surfaces that each input is on.
Eigen::MatrixXi
ListSides(RisScene& scene, const Ends& ends, const std::vector<size_t>& chosen)
{
    Eigen::MatrixXi sides = Eigen::MatrixXi::Ones(CountInputs(ends), Eigen::Index(chosen.size()));
    for (Eigen::Index s = 0; s < sides.cols(); ++s)
    {
        const Ptr<RisSurface>& surface = scene.GetSurfaces()[chosen[s]];
        Eigen::Index row = 0;
        for (size_t i = 0; i < ends.size() && RisSceneState::GetResponse(*surface).HasTwoSides();
             ++i)
        {
            sides.block(row, s, ends[i].CountInputs(), 1)
                .setConstant(1 + scene.IsBehind(ends[i].array, surface));
            row += ends[i].CountInputs();
        }
    }
    return sides;
}

} // namespace

bmm::Resource
RisStackHops(RisScene& scene,
             const Ends& transmitters,
             const Ends& receivers,
             double frequency,
             const std::vector<size_t>* surfaces)
{
    std::vector<size_t> all(surfaces ? 0 : scene.GetSurfaces().size());
    std::iota(all.begin(), all.end(), 0);
    const std::vector<size_t>& chosen = surfaces ? *surfaces : all;
    const auto isPolarized = [&scene](const RisWeightedArray& end) {
        return RisSceneState::Of(scene).HasHorizontalPaths(*end.array);
    };
    const auto anySurface = [&](const auto& holds) {
        return std::any_of(chosen.begin(), chosen.end(), [&](size_t s) {
            return holds(RisSceneState::GetResponse(*scene.GetSurfaces()[s]));
        });
    };
    Eigen::MatrixXcd direct = Tile(transmitters, receivers, [&](const auto& from, const auto& to) {
        return scene.GetHop(from, to, frequency);
    });
    bmm::Resource hops =
        StackPolarization(scene, transmitters, receivers, frequency, chosen, false);
    if (std::any_of(transmitters.begin(), transmitters.end(), isPolarized) ||
        std::any_of(receivers.begin(), receivers.end(), isPolarized))
    {
        if (anySurface([](const auto& response) { return !response.NeedsOnlyCascades(); }))
        {
            RisFail("an active or connected surface cannot be designed for two polarizations; set "
                    "its Polarization to vertical");
        }
        const bmm::Resource horizontal =
            StackPolarization(scene, transmitters, receivers, frequency, chosen, true);
        const double leftOut =
            (hops.between.empty() ? MixPolarizations : ChoosePolarization)(hops, horizontal);
        if (leftOut > MOST_LEFT_OUT)
        {
            RisWarn("a design takes one polarization for each element of a surface, so its "
                    "predictions are inexact for these antennas; if you need exact ones, set the "
                    "surface's Polarization to one");
        }
    }
    hops.direct = std::move(direct);
    hops.frequency = frequency;
    if (anySurface([](const auto& response) { return response.HasTwoSides(); }))
    {
        hops.txSides = ListSides(scene, transmitters, chosen);
        hops.rxSides = ListSides(scene, receivers, chosen);
    }
    return hops;
}

} // namespace ns3
