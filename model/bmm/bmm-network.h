// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_NETWORK_H
#define BMM_NETWORK_H

#include "bmm-objective.h"
#include "bmm-power-limits.h"
#include "bmm-surface-order.h"

namespace ns3::bmm
{

/// A link of a Band.
struct Receiver
{
    Range rows;    ///< of the channel
    Range streams; ///< columns of the precoder
    Index sender;  ///< into Band::senders
    Index link;    ///< among the links of all bands
    Index origin;  ///< its first column in the problem's precoder
};

/// A transmitter of a Band.
struct Sender
{
    Range antennas;   ///< columns of the channel, rows of the precoder
    Range streams;    ///< of all its links
    Range receivers;  ///< into Band::receivers
    Index origin;     ///< its first row in the problem's precoder
    double amplitude; ///< the square root of its power
    PowerLimits limits;
};

struct Hop
{
    Range from;
    Range to;
    const Matrix* gain;
};

/// A Resource with unit noise and power, and with each transmitter's links next to each other.
struct Band
{
    size_t resource{0};
    std::vector<Sender> senders;
    std::vector<Receiver> receivers;
    Index streams{0};
    Matrix direct;         ///< R x T
    Matrix incident;       ///< G: N x T, and some rows of padding
    Matrix outgoing;       ///< Hr^H: N x R, and the same padding
    std::vector<Hop> hops; ///< in forward order
};

/// A sender's own part of a band's precoder.
template <class Precoder>
auto
BlockOf(Precoder& precoder, const Sender& sender)
{
    return precoder.block(sender.antennas.first,
                          sender.streams.first,
                          sender.antennas.size,
                          sender.streams.size);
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
 * then idle. Its designs have one precoder for each Band, in the Band's units and order.
 */
class Network
{
  public:
    /// With `held` phases, the network is that of their channels and has no surface.
    explicit Network(const Problem& problem, const Vector* held = nullptr);

    /// Precoders of zeros, and phases that are yet to be set.
    Design Blank() const;
    /// The precoders of `design`, which is the problem's. They may exceed the limits.
    void Import(const Design& design, std::vector<Matrix>& precoders) const;
    /// The problem's design for one of the network.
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
    std::vector<Band> bands;
    std::vector<Range> surfaces; ///< each one's elements
    std::vector<const PhaseSet*> phaseSets;
    Index elements{0};
    Eigen::VectorXd weights; ///< of each link; the largest is 1, and all are 1 for a minimum
    double unit{1};          ///< turns Combine() into the problem's objective

  private:
    /// Adds the band of a resource, unless it has no link that matters.
    void AddBand(size_t index, std::vector<double>& linkWeights);

    const Problem& m_problem;
    const Vector* m_held;
};

} // namespace ns3::bmm

#endif // BMM_NETWORK_H
