// SPDX-License-Identifier: GPL-2.0-only

#include "../sounding/ris-sounder.h"
#include "ris-pilot-estimator.h"
#include "ris-power-merit.h"

#include "ns3/ris-error.h"
#include "ns3/simulator.h"

namespace ns3
{

/// A beam of the codebook: along the rows and the columns of a grid, a range of phase steps from
/// one group to the next, in radians.
struct RisSweepBeam
{
    Eigen::Array2d centre{0, 0};
    Eigen::Array2d width{2 * M_PI, 2 * M_PI};
};

namespace
{

using bmm::Index;
using Beam = RisSweepBeam;

/// The first step of a search splits each axis into up to this many beams. Fewer would be too wide
/// to stand out from the scattered paths. Later steps halve the axes.
constexpr Index FIRST_SPLIT = 4;

/// A beam is measured at two opposite phases. The mean of those powers lacks the term in which the
/// beam meets the direct path, and so ranks the beams whatever that path's phase is.
constexpr Index PATTERNS_PER_BEAM = 2;

/// The power is a sinusoid in the phase of the beam, which this many samples determine.
constexpr Index ROTATIONS = 3;
constexpr int ROTATIONS_COMPARED = 24;

constexpr int NEIGHBOURS = 4;
/// Once no neighbour is better, one is tried only in every so many periods.
constexpr int SETTLED_PERIODS = 4;

/// A sweep may take this share of a period, but always enough for its smallest step.
constexpr double MOST_SWEEP_SHARE = 0.5;
constexpr Index LEAST_PATTERNS = 2 * PATTERNS_PER_BEAM + ROTATIONS;

Eigen::Array2d
SizeOf(const RisSounding::Grid& grid)
{
    return {double(grid.rows), double(grid.columns)};
}

/// Neighbouring narrow beams are half their width apart.
Eigen::Array2d
GetResolution(const RisSounding::Grid& grid)
{
    return (SizeOf(grid) > 1).select(M_PI / SizeOf(grid), 2 * M_PI);
}

/// A quadratic term widens the beam: the phase step runs through its range across the surface.
bmm::Vector
MakePattern(const Beam& beam, const RisSounding::Grid& grid, double rotation)
{
    const Eigen::Array2d size = SizeOf(grid);
    const Eigen::Array2d curvature = (beam.width - 2 * M_PI / size).max(0) / (2 * size);
    return bmm::Vector::NullaryExpr(grid.rows * grid.columns, [&](Index group) {
        const Index row = group / grid.columns;
        const Eigen::Array2d place = Eigen::Array2d(row, group % grid.columns) - (size - 1) / 2;
        return std::polar(1.0, rotation + (beam.centre * place + curvature * place.square()).sum());
    });
}

/// The narrower beams that make up `beam`, at most `most` of them; none if it is narrow already.
std::vector<Beam>
Split(const Beam& beam, const RisSounding::Grid& grid, Index most)
{
    constexpr double ROUNDING = 1e-9;
    const double finest = (beam.width == 2 * M_PI).all() ? FIRST_SPLIT : 2;
    Eigen::Array2d parts = (beam.width / GetResolution(grid) - ROUNDING).ceil().max(1).min(finest);
    while (parts.prod() > double(most))
    {
        parts[(parts[1] > parts[0] || (parts[1] == parts[0] && beam.width[1] < beam.width[0]))
                  ? 1
                  : 0] -= 1;
    }
    std::vector<Beam> beams;
    for (Index i = 0; parts.prod() > 1 && i < Index(parts.prod()); ++i)
    {
        const Index row = i / Index(parts[1]);
        const Eigen::Array2d place = (Eigen::Array2d(row, i % Index(parts[1])) + 0.5) / parts - 0.5;
        beams.push_back({beam.centre + place * beam.width, beam.width / parts});
    }
    return beams;
}

/// The phase of the best merit, from each link's power at the ROTATIONS.
double
FindRotation(const Eigen::MatrixXd& powers, const RisPowerMerit& merit)
{
    std::pair<double, double> best(-1, 0);
    for (int i = 0; i < ROTATIONS_COMPARED; ++i)
    {
        const double rotation = 2 * M_PI * i / ROTATIONS_COMPARED;
        const Eigen::VectorXd weights = Eigen::VectorXd::NullaryExpr(ROTATIONS, [&](Index j) {
            return (1 + 2 * std::cos(rotation - 2 * M_PI * double(j) / ROTATIONS)) / ROTATIONS;
        });
        best =
            std::max(best, {merit.Get(powers.leftCols(ROTATIONS).lazyProduct(weights)), rotation});
    }
    return best.second;
}

} // namespace

/**
 * The Csi sweep. For each surface, it searches a codebook of beams from wide to narrow, in steps
 * that fit the period, and then follows the best beam by trying its neighbours. In every period, it
 * turns that beam's phase to suit the direct path.
 */
class RisSweepEstimator : public RisPilotEstimator
{
  public:
    static TypeId GetTypeId();
    void Sound(RisSounding& sounding) override;

  private:
    struct Surface
    {
        RisSounding::Grid grid;
        std::optional<Beam> search{}; ///< how far a search has come, if one is under way
        std::optional<Beam> best{};
        Time nextSearch{};
        int trials{0};   ///< of neighbours
        int failures{0}; ///< the last trials in a row, and the periods that have had none since
    };

    /// Takes the next step for the surface that is at the place `turn` of this period's order.
    void Continue(RisSounding& sounding, size_t turn);
    void Narrow(RisSounding& sounding, size_t turn, const std::vector<Beam>& beams);
    void Follow(RisSounding& sounding, size_t turn);
    /// Appends a surface's beam at evenly spaced phases, with the other surfaces as in m_pattern.
    void Append(RisSounding& sounding,
                size_t surface,
                const Beam& beam,
                Index phases,
                bmm::Matrix& patterns) const;

    size_t GetSurface(size_t turn) const
    {
        return (m_periods + turn) % m_surfaces.size();
    }

    Time m_searchPeriod;
    std::vector<Surface> m_surfaces;
    size_t m_periods{0};
    bmm::Vector m_pattern;
    Index m_budget{0}; ///< the patterns that this period has left for the sweep
};

NS_OBJECT_ENSURE_REGISTERED(RisSweepEstimator);

TypeId
RisSweepEstimator::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisSweepEstimator")
            .SetParent<RisPilotEstimator>()
            .SetGroupName("Ris")
            .AddConstructor<RisSweepEstimator>()
            .AddAttribute("SearchPeriod",
                          "The time between searches of the whole codebook. In between, only the "
                          "neighbours of the best beam are tried.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&RisSweepEstimator::m_searchPeriod),
                          MakeTimeChecker(Seconds(0)));
    return tid;
}

void
RisSweepEstimator::Sound(RisSounding& sounding)
{
    const Index room = sounding.CountPatternsLeft();
    if (room <= LEAST_PATTERNS)
    {
        RisFail("a sweep needs " + std::to_string(LEAST_PATTERNS + 1) +
                " patterns, but its period holds " + std::to_string(room) +
                "; use a longer period");
    }
    m_budget = std::max(LEAST_PATTERNS, Index(MOST_SWEEP_SHARE * double(room)));
    m_pattern = sounding.GetPattern();
    const std::vector<RisSounding::Grid>& grids = sounding.GetGrids();
    m_surfaces.resize(grids.size());
    for (size_t s = 0; s < grids.size(); ++s)
    {
        Surface& surface = m_surfaces[s];
        if ((SizeOf(surface.grid) != SizeOf(grids[s])).any())
        {
            surface = {grids[s]};
        }
        if (!surface.search && Simulator::Now() >= surface.nextSearch)
        {
            surface.search = Beam();
            surface.nextSearch = Simulator::Now() + m_searchPeriod;
        }
    }
    ++m_periods;
    Continue(sounding, 0);
}

void
RisSweepEstimator::Append(RisSounding& sounding,
                          size_t surface,
                          const Beam& beam,
                          Index phases,
                          bmm::Matrix& patterns) const
{
    const bmm::Range groups = RisSounder::Of(sounding).GetGroups().OfSurface(surface);
    for (Index i = 0; i < phases; ++i)
    {
        patterns.conservativeResize(m_pattern.size(), patterns.cols() + 1);
        patterns.rightCols(1) = m_pattern;
        bmm::RowsOf(patterns, groups).rightCols(1) =
            MakePattern(beam, m_surfaces[surface].grid, 2 * M_PI * double(i) / double(phases));
    }
}

void
RisSweepEstimator::Continue(RisSounding& sounding, size_t turn)
{
    if (turn == m_surfaces.size() || m_budget < ROTATIONS)
    {
        return SoundForPrecoders(sounding, m_pattern);
    }
    Surface& surface = m_surfaces[GetSurface(turn)];
    const Index affordable = (m_budget - ROTATIONS) / PATTERNS_PER_BEAM;
    if (surface.search && Split(*surface.search, surface.grid, 2).empty())
    {
        surface.best = std::exchange(surface.search, std::nullopt);
        surface.failures = 0;
    }
    if (surface.search && affordable >= 2)
    {
        return Narrow(sounding, turn, Split(*surface.search, surface.grid, affordable));
    }
    Follow(sounding, turn);
}

void
RisSweepEstimator::Narrow(RisSounding& sounding, size_t turn, const std::vector<Beam>& beams)
{
    bmm::Matrix patterns;
    for (const Beam& beam : beams)
    {
        Append(sounding, GetSurface(turn), beam, PATTERNS_PER_BEAM, patterns);
    }
    m_budget -= patterns.cols();
    sounding.MeasurePowers(patterns, [this, &sounding, turn, beams](const Eigen::MatrixXd& powers) {
        const RisPowerMerit merit(sounding.GetLayout());
        Index best = 0;
        Eigen::VectorXd::NullaryExpr(Index(beams.size()), [&](Index i) {
            return merit.Get(
                powers.middleCols(i * PATTERNS_PER_BEAM, PATTERNS_PER_BEAM).rowwise().mean());
        }).maxCoeff(&best);
        m_surfaces[GetSurface(turn)].search = beams[best];
        Continue(sounding, turn);
    });
}

void
RisSweepEstimator::Follow(RisSounding& sounding, size_t turn)
{
    const size_t s = GetSurface(turn);
    Surface& surface = m_surfaces[s];
    const Beam beam = surface.best ? *surface.best : surface.search.value();
    bmm::Matrix patterns;
    Append(sounding, s, beam, ROTATIONS, patterns);
    std::optional<Beam> neighbour;
    if (surface.best && m_budget >= ROTATIONS + PATTERNS_PER_BEAM &&
        (surface.failures++ < NEIGHBOURS || surface.failures % SETTLED_PERIODS == 0))
    {
        const int trial = surface.trials++ % NEIGHBOURS;
        const int axis = surface.grid.rows == 1 ? 1 : surface.grid.columns == 1 ? 0 : trial / 2;
        neighbour = beam;
        neighbour->centre[axis] += (trial % 2 ? 1 : -1) * GetResolution(surface.grid)[axis];
        Append(sounding, s, *neighbour, PATTERNS_PER_BEAM, patterns);
    }
    m_budget -= patterns.cols();
    sounding.MeasurePowers(
        patterns,
        [this, &sounding, turn, s, beam, neighbour](const Eigen::MatrixXd& powers) {
            const RisPowerMerit merit(sounding.GetLayout());
            Surface& own = m_surfaces[s];
            bmm::RowsOf(m_pattern, RisSounder::Of(sounding).GetGroups().OfSurface(s)) =
                MakePattern(beam, own.grid, FindRotation(powers, merit));
            if (neighbour && merit.Get(powers.rightCols(PATTERNS_PER_BEAM).rowwise().mean()) >
                                 merit.Get(powers.leftCols(ROTATIONS).rowwise().mean()))
            {
                own.best = neighbour;
                own.failures = 0;
                --own.trials; // the same direction comes next
            }
            Continue(sounding, turn + 1);
        });
}

} // namespace ns3
