// SPDX-License-Identifier: GPL-2.0-only

#include "ris-sounder.h"

#include "../../bmm/surface/bmm-surface-model.h"
#include "../../bmm/system/bmm-surface-order.h"
#include "../../channel/ris-scene-state.h"
#include "../../common/ris-random.h"
#include "../ris-seed-labels.h"

#include "ns3/ris-error.h"

namespace ns3
{

RisSounder::RisSounder(Setup setup)
    : m_setup(std::move(setup)),
      m_groups(m_setup.layout.surfaces)
{
    for (bmm::Resource& resource : m_setup.layout.resources)
    {
        RisClearHops(resource);
    }
    for (const auto& surface : m_setup.builder->GetSurfaces())
    {
        const auto [height, width] =
            bmm::ChooseTile(surface->GetRows(), surface->GetColumns(), m_setup.groupSize).value();
        m_grids.push_back({surface->GetRows() / height, surface->GetColumns() / width});
        m_before.push_back(surface->GetPattern());
    }
    m_pattern = m_groups.Average(m_setup.builder->GetReflections());
}

RisSounder&
RisSounder::Of(RisSounding& sounding)
{
    return dynamic_cast<RisSounder&>(sounding);
}

void
RisSounder::Run(const std::function<void()>& step)
{
    const auto self = shared_from_this(); // the controller lets go of it at the end
    m_state = State::DECIDING;
    RisChecked(step);
    if (m_state == State::DECIDING)
    {
        RisFail("the estimator has neither gone on with its sounding nor finished it");
    }
}

void
RisSounder::BeginMeasurement()
{
    if (std::exchange(m_state, State::MEASURING) != State::DECIDING)
    {
        RisFail("the estimator starts a measurement while another is under way, or after it has "
                "finished");
    }
}

const bmm::Problem&
RisSounder::GetLayout() const
{
    return m_setup.layout;
}

const std::vector<RisSounding::Grid>&
RisSounder::GetGrids() const
{
    return m_grids;
}

const bmm::Vector&
RisSounder::GetPattern() const
{
    return m_pattern;
}

uint64_t
RisSounder::GetSeed() const
{
    return RisDeriveSeed(m_setup.options.seed, RIS_ESTIMATOR_SEED_LABEL);
}

bmm::Matrix
RisSounder::Realize(bmm::Matrix patterns) const
{
    if (patterns.rows() != m_groups.Count() || !patterns.allFinite())
    {
        RisFail("the estimator's patterns need " + std::to_string(m_groups.Count()) +
                " rows, one for each group, and finite numbers");
    }
    for (size_t s = 0; s < m_grids.size(); ++s)
    {
        auto own = bmm::RowsOf(patterns, m_groups.OfSurface(s));
        const bmm::Vector nearest =
            bmm::NearestOrOff(m_setup.layout.surfaces[s], RisAsColumn(bmm::Matrix(own)));
        own = Eigen::Map<const bmm::Matrix>(nearest.data(), own.rows(), own.cols());
    }
    return patterns;
}

bmm::Problem
RisSounder::DrawStatistics(uint32_t count, Time horizon) const
{
    const bmm::Problem& layout = m_setup.layout;
    bmm::Problem all = bmm::WithoutResources(layout);
    RisSceneState::Of(*m_setup.scene).ForEachVariant(count, horizon, [&] {
        std::vector<bmm::Resource> resources = m_setup.builder->MeasureHops();
        m_setup.builder->RemoveStockBeams(resources);
        std::move(resources.begin(), resources.end(), std::back_inserter(all.resources));
    });
    return all;
}

void
RisSounder::Show(const std::function<bmm::Vector()>& getPattern)
{
    m_hasShown = true;
    for (size_t s = 0; s < m_grids.size(); ++s)
    {
        m_setup.builder->GetSurfaces()[s]->ShowLazily([weak = weak_from_this(), getPattern, s] {
            const auto self = weak.lock();
            if (!self)
            {
                return bmm::Vector(); // the simulation has ended
            }
            const bmm::Vector all = self->m_groups.Expand(getPattern());
            return bmm::Vector(bmm::RowsOf(all, bmm::ElementRanges(self->GetLayout().surfaces)[s]));
        });
    }
}

bool
RisSounder::FitsLayout(const std::vector<bmm::Resource>& resources) const
{
    const auto& known = m_setup.layout.resources;
    return std::equal(resources.begin(),
                      resources.end(),
                      known.begin(),
                      known.end(),
                      [](const auto& a, const auto& b) {
                          return a.direct.rows() == b.direct.rows() &&
                                 a.direct.cols() == b.direct.cols() &&
                                 a.toSurfaces.rows() == b.toSurfaces.rows() &&
                                 a.between.size() == b.between.size();
                      });
}

RisSounder::Outcome
RisSounder::MakeOutcome(const std::vector<RisChannelEstimate>& estimates, bmm::Index columns) const
{
    if (m_state != State::DECIDING)
    {
        RisFail("the estimator finishes while a measurement is under way, or for the second time");
    }
    Outcome outcome{m_setup.layout, {}};
    bmm::Problem& problem = outcome.estimate;
    if (estimates.size() != problem.resources.size())
    {
        RisFail("the estimator gives " + std::to_string(estimates.size()) + " estimates for " +
                std::to_string(problem.resources.size()) + " resources");
    }
    for (size_t r = 0; r < estimates.size(); ++r)
    {
        const auto& [coefficients, variances] = estimates[r];
        const bmm::Index rows = problem.resources[r].direct.size();
        if (coefficients.rows() != rows || coefficients.cols() != columns ||
            !coefficients.allFinite())
        {
            RisFail("the estimator's coefficients must be " + std::to_string(rows) + " x " +
                    std::to_string(columns) + " finite numbers");
        }
        if (variances.size() > 0 &&
            (variances.size() != rows || !variances.allFinite() || variances.minCoeff() < 0))
        {
            RisFail("the estimator's error variances must be " + std::to_string(rows) +
                    " finite numbers that are not negative");
        }
        outcome.errors.push_back({variances, problem.resources[r].links});
        RisSetEstimate(problem.resources[r], estimates[r], m_groups);
    }
    return outcome;
}

void
RisSounder::Finish(const std::vector<RisChannelEstimate>& estimates)
{
    End(MakeOutcome(estimates, 1 + m_groups.Count()));
}

void
RisSounder::FinishWithPattern(const bmm::Vector& pattern,
                              const std::vector<RisChannelEstimate>& estimates)
{
    Outcome outcome = MakeOutcome(estimates, 1);
    outcome.theta = m_groups.Expand(Realize(pattern));
    End(std::move(outcome));
}

void
RisSounder::End(std::optional<Outcome> outcome)
{
    const auto self = shared_from_this();
    m_state = State::OVER;
    for (size_t s = 0; s < m_before.size() && m_hasShown; ++s)
    {
        m_setup.builder->GetSurfaces()[s]->ShowLazily([before = m_before[s]] { return *before; });
    }
    m_setup.done(std::move(outcome));
}

} // namespace ns3
