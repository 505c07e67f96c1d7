// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-iteration.h"

#include "bmm-phase-block.h"
#include "bmm-precoder-block.h"

#include <limits>

namespace ns3::bmm
{

std::vector<std::unique_ptr<Block>>
MakeBlocks(State& state, PrecoderStep step, bool serial)
{
    std::vector<std::unique_ptr<Block>> blocks;
    blocks.push_back(std::make_unique<PrecoderBlock>(state, step));
    for (size_t s = 0; s < state.problem.surfaces.size(); ++s)
    {
        blocks.push_back(std::make_unique<PhaseBlock>(state, s, serial));
    }
    return blocks;
}

BmmIteration::BmmIteration(State& state, PrecoderStep step, bool serial)
    : m_state(state),
      m_blocks(MakeBlocks(state, step, serial)),
      m_mirrors(m_blocks.size(), {state.problem.weights / state.problem.weights.sum()})
{
}

double
BmmIteration::Run()
{
    for (size_t i = 0; i < m_blocks.size(); ++i)
    {
        m_blocks[i]->Anchor();
        if (IsMinimum(m_state.problem.objective))
        {
            MaximizeMinimum(*m_blocks[i], m_mirrors[i]);
        }
        else
        {
            m_blocks[i]->Maximize(m_state.problem.weights, 1);
        }
        m_blocks[i]->Commit();
    }
    return m_state.objective;
}

// Any weights on the simplex give an upper bound on the block's max-min, and their maximizer gives
// a lower one. The step grows while the upper bound falls, and shrinks when it does not.
void
BmmIteration::MaximizeMinimum(Block& block, Mirror& mirror)
{
    const double start = m_state.objective;
    const double scale = std::max(start, 1e-100);
    double lower = start;
    double upper = std::numeric_limits<double>::infinity();
    m_best = m_state.design;
    m_weights = mirror.weights = mirror.weights.cwiseMax(1e-12);
    for (int round = 0; round < 100; ++round)
    {
        block.Maximize(m_weights, 1);
        m_bounds = m_state.values;
        block.AddGains(m_bounds);
        if (m_bounds.minCoeff() > lower)
        {
            lower = m_bounds.minCoeff();
            m_best = m_state.design;
        }
        if (const double bound = m_weights.dot(m_bounds); bound < upper)
        {
            upper = bound;
            mirror.weights = m_weights;
            m_slope = (m_bounds.array() - bound) / scale;
            mirror.step = std::min(mirror.step * 1.3, 1e9);
        }
        else
        {
            mirror.step = std::max(mirror.step * 0.4, 1e-3);
        }
        if (!(upper - lower > 0.3 * (lower - start) + 1e-9 * scale))
        {
            break;
        }
        m_weights = mirror.weights.array() * (-mirror.step * m_slope.array()).min(2).max(-2).exp();
        m_weights /= m_weights.sum();
    }
    m_state.design = m_best;
}

} // namespace ns3::bmm
