// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PROBLEM_H
#define BMM_PROBLEM_H

#include "ns3/ris-binding.h"

#include <Eigen/Core>
#include <complex>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

/// The optimizer: a Problem in, a Design out. Nothing in this namespace needs a simulation.
namespace ns3::bmm
{

using ns3::get; // for structured bindings

using Complex = std::complex<double>;
using Index = Eigen::Index;
using Matrix = Eigen::MatrixXcd;
using Vector = Eigen::VectorXcd;

/**
 * @ingroup ris-optimizer
 * A bad problem, option or file. The message is one line that names the cause.
 */
class Error : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

/**
 * @ingroup ris-optimizer
 * What is optimized. With X for a link's own signal and Y for the covariance of its noise and
 * interference, its SINR is tr(X^H Y^-1 X), which is the usual one when it has one stream.
 * Named() also knows the objectives that have been registered without an enumerator.
 */
enum class Objective
{
    WSR,        ///< weighted sum rate
    MIN_RATE,   ///< smallest rate of a user, whatever its weight
    SUM_SINR,   ///< weighted sum of SINRs
    MIN_SINR,   ///< smallest SINR; weights play no part
    MIN_POWER,  ///< least transmit power in watts that gives every link Problem::targetSinr
    EFFICIENCY, ///< weighted sum rate per watt of Problem::consumption
};

/**
 * @ingroup ris-optimizer
 * How Transmitter::power limits a precoder.
 */
enum class PowerSet
{
    TOTAL,       ///< the sum over the antennas
    PER_ANTENNA, ///< each antenna gets an equal share
};

/**
 * @ingroup ris-optimizer
 * The most bits of a phase that options and attributes take.
 */
constexpr unsigned MOST_PHASE_BITS = 16;

/**
 * @ingroup ris-optimizer
 * The reflection coefficients that an element can take: one of `values`, or, when that is empty,
 * beta(phi) exp(j phi) for any phi, with
 * beta(phi) = (1 - minAmplitude) ((sin(phi - offset) + 1) / 2)^exponent + minAmplitude.
 */
struct PhaseSet
{
    std::vector<Complex> values;
    double minAmplitude{1};                   ///< 1 is the ideal element
    double exponent{1.6};                     ///< steepness of the amplitude's dip
    double offset{0.43 * 3.1415926535897932}; ///< radians

    /// beta(phase) exp(j phase), whatever `values` holds.
    Complex At(double phase) const;
    /// The allowed coefficient nearest to `target` in the complex plane.
    Complex Nearest(Complex target) const;
    /// This set with `values` at the 2^bits phases 2 pi i / 2^bits of At(); unchanged for 0 bits.
    PhaseSet Quantized(unsigned bits) const;
};

/**
 * @ingroup ris-optimizer
 * A surface: how many elements it has, and which coefficients they can take. The models are
 * "passive", "active", "star", "connected" and "varactor". The manual's page "Kinds of surface"
 * lists their parameters.
 */
struct Surface
{
    Index elements{0};
    PhaseSet phases;              ///< of the model "passive"
    std::string model{"passive"}; ///< the name of a registered surface model
    /// The model's parameters by name, where they differ from its defaults.
    std::map<std::string, double> parameters{};
    /// Each element's group, numbered from 0 without gaps. The elements of a group share one
    /// coefficient. Empty if each element has its own.
    std::vector<Index> groups{};
};

/**
 * @ingroup ris-optimizer
 * Surface::groups for a surface whose element `row * columns + column` stands in that row and
 * column. Each group is a tile of `size` elements, as square as can be, and the tiles are numbered
 * row after row. Throws an Error if no such tile divides the surface.
 */
std::vector<Index> TileGroups(Index rows, Index columns, Index size);

/**
 * @ingroup ris-optimizer
 * The paper's general power constraint tr(form W W^H) <= limit, on one transmitter's precoder.
 */
struct PowerConstraint
{
    Matrix form;     ///< antennas x antennas, Hermitian and positive semidefinite
    double limit{0}; ///< watts
};

/**
 * @ingroup ris-optimizer
 * An antenna array that sends, with its limits on the power.
 */
struct Transmitter
{
    Index antennas{1};
    double power{1};                          ///< watts, shared out as Problem::power says
    std::vector<PowerConstraint> constraints; ///< hold in addition to `power`
    /// Whether it always sends at its tightest limit, as a device without power control does. It
    /// is silent only if none of its links has both a weight and a channel.
    bool fixedPower{false};
};

/**
 * @ingroup ris-optimizer
 * A receiver and the streams that are meant for it.
 */
struct Link
{
    Index transmitter{0}; ///< index into Resource::transmitters
    Index antennas{1};    ///< of the receiver
    Index streams{1};
    double noise{1}; ///< watts per receive antenna
    double weight{1};
    /// Whether it is received by the antennas of the link before it, as in an uplink. It then has
    /// that link's `antennas` and `noise`, and no rows of its own in the hops.
    bool sharesAntennas{false};
    /// Links with the same number, from 0, belong to one user, as its subbands do. An objective of
    /// rates then sees their total, in which each counts by its weight over their mean weight.
    Index user{-1};
};

/**
 * @ingroup ris-optimizer
 * The hop from one surface to another. These hops form no cycle.
 */
struct SurfaceHop
{
    Index from{0}; ///< index into Problem::surfaces
    Index to{0};
    Matrix gain; ///< elements of `to` x elements of `from`
};

/**
 * @ingroup ris-optimizer
 * Links that interfere with each other: a subband, or a turn on a shared channel. With R receive
 * antennas, T transmit antennas and N elements in all, each in the order of its list, the channel
 * is direct + fromSurfaces (I - diag(theta) D)^-1 diag(theta) toSurfaces, where D holds `between`.
 */
struct Resource
{
    std::vector<Transmitter> transmitters;
    std::vector<Link> links;
    Matrix direct;       ///< R x T
    Matrix toSurfaces;   ///< N x T
    Matrix fromSurfaces; ///< R x N
    std::vector<SurfaceHop> between;
    /// Whether links that share antennas are decoded in their order, and each is cancelled before
    /// the next. Each of them then needs a transmitter of its own.
    bool cancellation{false};
    /// The side of each STAR surface that each transmit antenna is on, 1 or 2, as T x surfaces. If
    /// it is empty, all are on side 1.
    Eigen::MatrixXi txSides{};
    /// The same for the receive antennas, as R x surfaces. A STAR surface needs it.
    Eigen::MatrixXi rxSides{};
    /// In Hz, for elements that change with it. 0 is the frequency that their coefficients are for.
    double frequency{0};
    /// An amplifier's noise counts this many times here. Keep it at 1 if that noise is in watts,
    /// and give the width in Hz if it is a density.
    double bandwidth{1};
    /// Resources with the same number are on the air at once, as subbands are. They share an
    /// amplifier's budget, which holds in each turn.
    Index turn{0};
    /// The watts that reach each of the N elements from outside the problem, as from other cells;
    /// none if it is empty. An amplifier sends them on as it does its own noise.
    Eigen::VectorXd ambient{};
    /// Further watts at each element, which no link hears, but for which an amplifier's budget has
    /// to leave room; none if it is empty.
    Eigen::VectorXd reserved{};
};

/**
 * @ingroup ris-optimizer
 * The watts that a system draws: transmit power / efficiency + staticPower + N elementPower. The
 * defaults are round numbers, and not those of any device.
 */
struct Consumption
{
    static constexpr double LEAST_EFFICIENCY = 1e-9; ///< that options and attributes take

    double efficiency{0.4};    ///< of the transmitters' amplifiers, in (0, 1]
    double staticPower{0.1};   ///< watts
    double elementPower{1e-3}; ///< watts
};

/**
 * @ingroup ris-optimizer
 * A system to design for; the paper's three are cases of it. Its resources share the surfaces'
 * coefficients and their amplifiers' budgets, and nothing else.
 */
struct Problem
{
    std::vector<Surface> surfaces; ///< may be empty
    std::vector<Resource> resources;
    Objective objective{Objective::WSR};
    PowerSet power{PowerSet::TOTAL};
    double targetSinr{1};      ///< of Objective::MIN_POWER; not in dB
    Consumption consumption{}; ///< of Objective::EFFICIENCY
};

/**
 * @ingroup ris-optimizer
 * The precoders and the reflection coefficients for a Problem.
 */
struct Design
{
    /// Per resource, T x streams in sqrt(W), links in order; zero outside a link's transmitter.
    std::vector<Matrix> precoders;
    /**
     * The coefficients, element after element; all zero stands for no surface. Most elements have
     * one. An element of a STAR surface has two: what it reflects, and what it lets through. One of
     * a connected surface has its column of its group's matrix. ScatteringMatrix() unpacks them.
     */
    Vector theta;
    /// Each link's weight in the problem that Solve() made this for, or empty. As a warm start, the
    /// design's user selection is kept only under similar weights.
    std::vector<double> weights{};
};

/**
 * @ingroup ris-optimizer
 * Throws an Error unless sizes agree, numbers are finite and in range, and hops form no cycle.
 */
void Validate(const Problem& problem);

/**
 * @ingroup ris-optimizer
 * How many entries of Design::theta belong to a surface.
 */
Index CountCoefficients(const Surface& surface);

/**
 * @ingroup ris-optimizer
 * The elements x elements matrix from the waves that reach a surface to those that leave it.
 * @param surface the description
 * @param theta its entries of Design::theta
 * @param through whether they leave a STAR surface on the other side
 * @param frequency as Resource::frequency
 */
Matrix ScatteringMatrix(const Surface& surface,
                        const Vector& theta,
                        bool through = false,
                        double frequency = 0);

/**
 * @ingroup ris-optimizer
 * The R x T channel of one resource under the coefficients `theta`.
 */
Matrix Channel(const Problem& problem, Index resource, const Vector& theta);

/**
 * @ingroup ris-optimizer
 * Each link's rate in bit/s/Hz, resource after resource.
 */
Eigen::VectorXd Rates(const Problem& problem, const Design& design);

/**
 * @ingroup ris-optimizer
 * The problem's objective, with rates in bit/s/Hz, SINRs as plain ratios and powers in watts.
 */
double ObjectiveValue(const Problem& problem, const Design& design);

} // namespace ns3::bmm

RIS_BIND_MEMBERS(ns3::bmm::Problem, &S::surfaces, &S::resources, &S::objective, &S::power);
RIS_BIND_MEMBERS(ns3::bmm::Surface, &S::elements, &S::phases);
RIS_BIND_MEMBERS(ns3::bmm::Transmitter, &S::antennas, &S::power, &S::constraints);
RIS_BIND_MEMBERS(ns3::bmm::Link, &S::transmitter, &S::antennas, &S::streams, &S::noise, &S::weight);
RIS_BIND_MEMBERS(ns3::bmm::Resource,
                 &S::transmitters,
                 &S::links,
                 &S::direct,
                 &S::toSurfaces,
                 &S::fromSurfaces,
                 &S::between);

#endif // BMM_PROBLEM_H
