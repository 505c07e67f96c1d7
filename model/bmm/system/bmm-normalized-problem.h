// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_NORMALIZED_PROBLEM_H
#define BMM_NORMALIZED_PROBLEM_H

#include "../objective/bmm-utility.h"
#include "bmm-power-constraints.h"
#include "bmm-surface-order.h"

namespace ns3::bmm
{

/// A link of a NormalizedResource.
struct NormalizedLink
{
    Range rows;        ///< of the channel
    Range streams;     ///< columns of the precoder
    Index transmitter; ///< into NormalizedResource::transmitters
    Index index;       ///< among the links of all resources
    Index origin;      ///< its first column in the problem's precoder
};

/// A transmitter of a NormalizedResource.
struct NormalizedTransmitter
{
    Range antennas;   ///< columns of the channel, rows of the precoder
    Range streams;    ///< of all its links
    Range links;      ///< into NormalizedResource::links
    Index origin;     ///< its first row in the problem's precoder
    double amplitude; ///< the square root of its power
    PowerConstraints limits;
};

struct Hop
{
    Range from;
    Range to;
    const Matrix* gain;
};

/// A Resource with unit noise and power, and with each transmitter's links next to each other.
struct NormalizedResource
{
    size_t origin{0};
    std::vector<NormalizedTransmitter> transmitters;
    std::vector<NormalizedLink> links;
    Index streams{0};
    Matrix direct;         ///< R x T
    Matrix incident;       ///< G: N x T, and some rows of padding
    Matrix outgoing;       ///< Hr^H: N x R, and the same padding
    std::vector<Hop> hops; ///< in forward order
};

/// A transmitter's own part of a resource's precoder.
template <class Precoder>
auto
BlockOf(Precoder& precoder, const NormalizedTransmitter& transmitter)
{
    return precoder.block(transmitter.antennas.first,
                          transmitter.streams.first,
                          transmitter.antennas.size,
                          transmitter.streams.size);
}

template <class Dense>
auto
RowsOf(Dense& matrix, Range rows)
{
    return matrix.middleRows(rows.first, rows.size);
}

template <class Dense>
auto
ColumnsOf(Dense& matrix, Range columns)
{
    return matrix.middleCols(columns.first, columns.size);
}

template <class Dense>
auto
BlockOf(Dense& matrix, Range rows, Range columns)
{
    return matrix.block(rows.first, columns.first, rows.size, columns.size);
}

/**
 * A Problem in the form that the methods work on. It leaves out what cannot matter: links with no
 * weight or no channel, streams beyond a link's antennas, and transmitters and resources that are
 * then idle. Its designs have one precoder for each NormalizedResource, in the NormalizedResource's
 * units and order.
 */
class NormalizedProblem
{
  public:
    /// With `held` phases, the problem is that of their channels and has no surface.
    explicit NormalizedProblem(const Problem& problem, const Vector* held = nullptr);

    /// Precoders of zeros, and phases that are yet to be set.
    Design Blank() const;
    /// The precoders of `design`, which is the problem's. They may exceed the limits.
    void Import(const Design& design, std::vector<Matrix>& precoders) const;
    /// The problem's design for one of the problem.
    Design Export(const Design& design) const;

    /// Whether the problem's weights are those of `design` but for a factor, or it names none.
    bool HasWeightsLike(const Design& design) const;

    /// The objective of the links' values.
    double Combine(const Eigen::VectorXd& values) const
    {
        return IsMinimum(objective) ? values.minCoeff() : weights.dot(values);
    }

    /// Replaces each coefficient by the nearest one allowed.
    void Project(Vector& theta) const;

    Objective objective;
    std::vector<NormalizedResource> resources;
    std::vector<Range> surfaces; ///< each one's elements
    std::vector<const PhaseSet*> phaseSets;
    Index elements{0};
    Eigen::VectorXd weights; ///< of each link; the largest is 1, and all are 1 for a minimum
    double unit{1};          ///< turns Combine() into the problem's objective

  private:
    /// Adds the resource of a resource, unless it has no link that matters.
    void AddResource(size_t index, std::vector<double>& linkWeights);

    const Problem& m_problem;
    const Vector* m_held;
};

} // namespace ns3::bmm

#endif // BMM_NORMALIZED_PROBLEM_H
