// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SOUNDING_H
#define RIS_SOUNDING_H

#include "ns3/bmm-problem.h"
#include "ns3/nstime.h"

#include <functional>

namespace ns3
{

/**
 * @ingroup ris-control
 * What an estimator believes of the channel of one resource. The R x T channel is written as one
 * column, in which the receive antenna r and the transmit antenna t have the row r + R t.
 */
struct RisChannelEstimate
{
    /// The direct channel, followed by a column for each group: what that group adds to the channel
    /// when its coefficient is 1. After RisSounding::FinishWithPattern(), the channel alone.
    bmm::Matrix coefficients;
    /// For each row, the variance of the error of the whole channel, for which the design then
    /// allows. Empty to take the estimate as exact.
    Eigen::VectorXd errorVariances{};
};

/**
 * @ingroup ris-control
 * One period's chance for a RisPilotEstimator to learn the channel. It gives no access to the true
 * channel: the estimator has the surfaces show patterns, and gets what is received under them.
 *
 * A pattern has one coefficient for each group of elements, surface after surface, and a matrix of
 * patterns has one in each column. SendPilots() and MeasurePowers() take simulated time. They
 * return at once, and call their function when that time has passed. That function must go on with
 * one of them, or end the sounding with Finish() or FinishWithPattern(). The sounding lives until
 * then.
 */
class RisSounding
{
  public:
    /// How the groups of one surface lie. A group has the number row * columns + column.
    struct Grid
    {
        bmm::Index rows;
        bmm::Index columns;
    };

    /// Gets a matrix for each resource. Its column for a pattern is the channel under that pattern,
    /// laid out as in RisChannelEstimate, plus noise.
    using OnPilots = std::function<void(const std::vector<bmm::Matrix>& received)>;

    /// Gets links x patterns: the received power, as a mean over the link's pairs of antennas and
    /// in units of its noise power. It is NaN where a stock link has sent nothing.
    using OnPowers = std::function<void(const Eigen::MatrixXd& powers)>;

    virtual ~RisSounding() = default;

    /// The problem that is to be designed for, with zeros in all hops.
    virtual const bmm::Problem& GetLayout() const = 0;
    virtual const std::vector<Grid>& GetGrids() const = 0;
    /// The pattern that the surfaces had before the sounding. Its size is the number of groups.
    virtual const bmm::Vector& GetPattern() const = 0;
    /// How many more patterns fit into the period.
    virtual bmm::Index CountPatternsLeft() const = 0;
    /// The variance N0 / E of the noise in each row of a resource's pilots.
    virtual const Eigen::VectorXd& GetPilotNoise(size_t resource) const = 0;
    /// A seed for the estimator's own draws. It depends on RngRun, and differs for each sounding.
    virtual uint64_t GetSeed() const = 0;

    /// The patterns that the surfaces show when they are asked for these: the nearest coefficients
    /// that their elements can take. An exact zero stays, and switches its group off.
    virtual bmm::Matrix Realize(bmm::Matrix patterns) const = 0;

    /**
     * The channel's statistics, which cost nothing: the layout's resources, `count` times over,
     * each time with other fading from the hop models. Antennas that move are at random points of
     * the way that they will go within `horizon`.
     */
    virtual bmm::Problem DrawStatistics(uint32_t count, Time horizon) const = 0;

    /// Has all users send pilots under each pattern in turn. No data is sent meanwhile.
    virtual void SendPilots(const bmm::Matrix& patterns, OnPilots then) = 0;

    /// Gets the powers under each pattern in turn. Between RisNetDevices they are those of pilots,
    /// and between stock devices those of the frames that are sent anyway.
    virtual void MeasurePowers(const bmm::Matrix& patterns, OnPowers then) = 0;

    /// Has the optimizer design phases and precoders from an estimate of each resource.
    virtual void Finish(const std::vector<RisChannelEstimate>& estimates) = 0;

    /// Has the surfaces take this pattern, and the optimizer design only the precoders, from an
    /// estimate of each resource's channel under it.
    virtual void FinishWithPattern(const bmm::Vector& pattern,
                                   const std::vector<RisChannelEstimate>& estimates) = 0;
};

} // namespace ns3

#endif // RIS_SOUNDING_H
