// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-iteration.h"

#include "../../system/bmm-power-control.h"
#include "../bmm-start.h"
#include "bmm-amplifier-block.h"
#include "bmm-group-block.h"
#include "bmm-phase-block.h"
#include "bmm-precoder-block.h"

namespace ns3::bmm
{

std::vector<std::unique_ptr<Block>>
MakeBlocks(State& state, PrecoderStep step, bool serial)
{
    std::vector<std::unique_ptr<Block>> blocks;
    blocks.push_back(std::make_unique<PrecoderBlock>(state, step));
    for (size_t s = 0; s < state.problem.surfaces.size(); ++s)
    {
        const NormalizedSurface& surface = state.problem.surfaces[s];
        if (surface.model->GetAmplifier())
        {
            blocks.push_back(std::make_unique<AmplifierBlock>(state, s, serial));
        }
        else if (!surface.form)
        {
            blocks.push_back(std::make_unique<PhaseBlock>(state, s, serial));
        }
        else
        {
            blocks.push_back(std::make_unique<GroupBlock>(state, s, serial));
        }
    }
    return blocks;
}

BmmIteration::BmmIteration(State& state, PrecoderStep step, bool serial)
    : m_state(state),
      m_blocks(MakeBlocks(state, step, serial)),
      m_mirrorAscents(m_blocks.size(), MirrorAscent(state)),
      m_backtrackings(m_blocks.size(), Backtracking(state)),
      m_derivatives(state.problem.users.weights.size())
{
}

double
BmmIteration::Run()
{
    const std::optional<PowerCost>& cost = m_state.problem.cost;
    for (size_t block = 0; block < m_blocks.size(); ++block)
    {
        // For a ratio, this price is Dinkelbach's: a step that pays it raises the ratio.
        m_state.pricePerWatt = !cost ? 0 : cost->target ? 1 : m_state.objective * cost->perWatt;
        m_state.problem.HasTarget() ? LowerPower(block) : Update(block);
    }
    if (cost && !cost->target)
    {
        ControlPower(m_state); // at a high SINR, a step on the minorizer hardly changes the power
    }
    return m_state.objective;
}

void
BmmIteration::LowerPower(size_t block)
{
    const auto control = [this] { return TryPowerControl(m_state); };
    control();
    m_blocks[block]->Anchor();
    m_backtrackings[block].Ascend(*m_blocks[block], PriceTargets(m_state), control);
}

void
BmmIteration::Update(size_t block)
{
    const NormalizedProblem& problem = m_state.problem;
    Block& variables = *m_blocks[block];
    variables.Anchor();
    switch (problem.utility.GetForm())
    {
    case Utility::Form::WEIGHTED_SUM:
        variables.Maximize(problem.weights, 1);
        variables.Commit();
        break;
    case Utility::Form::MINIMUM:
        m_mirrorAscents[block].Maximize(variables);
        break;
    case Utility::Form::SMOOTH:
        problem.utility.Differentiate(problem.users.Sum(m_state.values),
                                      problem.users.weights,
                                      m_derivatives);
        m_backtrackings[block].Ascend(variables, problem.users.Spread(m_derivatives), [this] {
            return m_state.objective;
        });
        break;
    }
}

void
IterateBmm(const Run& run, PrecoderStep step, bool serial)
{
    BmmIteration iteration(run.state, step, serial);
    double before = 0;
    do
    {
        before = run.state.objective;
        iteration.Run();
        run.monitor.Offer(run.state.design, run.state.objective);
    } while (run.monitor.Continue(before, run.state.objective));
}

void
RunBmm(const Run& run)
{
    StartPrecoders(run);
    IterateBmm(run, run.options.precoderStep, /*serial=*/false);
}

void
RunSerialBmm(const Run& run)
{
    StartPrecoders(run);
    IterateBmm(run, run.options.precoderStep, /*serial=*/true);
}

} // namespace ns3::bmm
