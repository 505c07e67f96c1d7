// SPDX-License-Identifier: GPL-2.0-only

#include "../bmm-methods.h"
#include "../paper/bmm-iteration.h"
#include "../paper/bmm-precoder-block.h"

namespace ns3::bmm
{
namespace
{

/// Searches along the circles of the phases for a higher weighted sum rate, with the precoders
/// held.
class PhaseSearch
{
  public:
    explicit PhaseSearch(State& state)
        : m_state(state),
          m_slopes(state.problem.resources.size()),
          m_byChannels(state.problem.resources.size())
    {
    }

    /// The Riemannian gradient, as the derivative by each phase.
    void Gradient(Eigen::VectorXd& gradient)
    {
        const Vector& theta = m_state.design.theta;
        m_work.setZero(theta.size());
        for (size_t b = 0; b < m_slopes.size(); ++b)
        {
            m_state.minorizers[b].Slope(m_state.problem.weights, m_slopes[b]);
            m_byChannels[b].resizeLike(m_state.channels[b].Channel());
            MultiplyAdjoint(m_byChannels[b], m_slopes[b], m_state.design.precoders[b]);
            m_state.channels[b].AddGradient(m_byChannels[b], m_work);
        }
        gradient = 2 * m_work.cwiseProduct(theta.conjugate()).imag();
    }

    /// Armijo's rule, from twice the last step. If no step gains, the state stays as it is.
    bool Advance(const Eigen::VectorXd& direction, double slope)
    {
        if (!(slope > 1e-14 * m_state.objective && slope > 1e-200))
        {
            return false;
        }
        const double before = m_state.objective;
        m_start = m_state.design.theta;
        m_length = std::min(2 * m_length, 1 / direction.cwiseAbs().maxCoeff());
        for (int cut = 0; cut < 40; ++cut, m_length /= 2)
        {
            m_turns = m_length * direction;
            BestKernels().phasors(m_work.data(), m_turns.data(), m_turns.size());
            BestKernels().scaleRows(m_state.design.theta, m_work.data(), false, m_start);
            if (m_state.Evaluate() >= before + 0.3 * m_length * slope)
            {
                return true;
            }
        }
        m_length = std::numeric_limits<double>::max();
        m_state.design.theta = m_start;
        m_state.Evaluate();
        return false;
    }

  private:
    State& m_state;
    std::vector<Matrix> m_slopes;
    std::vector<Matrix> m_byChannels;
    Vector m_work;
    Vector m_start;
    Eigen::VectorXd m_turns;
    double m_length{std::numeric_limits<double>::max()};
};

constexpr int INNER_STEPS = 50;
constexpr double INNER_TOLERANCE = 1e-4;

/// One step of the precoders' block for the weighted sum rate.
double
Improve(State& state, PrecoderBlock& block)
{
    block.Anchor();
    block.Maximize(state.problem.weights, 1);
    return block.Commit();
}

/// WMMSE's update is the exact step on the minorizer.
void
Wmmse(State& state, PrecoderBlock& block)
{
    for (int step = 0; step < INNER_STEPS; ++step)
    {
        const double before = state.objective;
        if (!(Improve(state, block) > before * (1 + INNER_TOLERANCE)))
        {
            break;
        }
    }
}

} // namespace

// Each block is solved in turn: the precoders by WMMSE, the phases by Polak and Ribiere's rule.
void
RunWmmseRcg(const Run& run)
{
    StartFromZeroForcing(run);
    State& state = run.state;
    PrecoderBlock precoders(state, PrecoderStep::EXACT);
    PhaseSearch phases(state);
    Eigen::VectorXd gradient;
    Eigen::VectorXd previous;
    Eigen::VectorXd direction;
    double before = 0;
    do
    {
        before = state.objective;
        Wmmse(state, precoders);
        phases.Gradient(gradient);
        direction = gradient;
        for (int step = 0; step < INNER_STEPS; ++step)
        {
            const double last = state.objective;
            if (!phases.Advance(direction, direction.dot(gradient)) ||
                state.objective < last * (1 + INNER_TOLERANCE))
            {
                break;
            }
            previous.swap(gradient);
            phases.Gradient(gradient);
            const double memory = gradient.dot(gradient - previous) / previous.squaredNorm();
            direction = gradient + std::max(memory, 0.0) * direction;
            if (direction.dot(gradient) <= 0)
            {
                direction = gradient;
            }
        }
        run.monitor.Offer(state.design, state.objective);
    } while (run.monitor.Continue(before, state.objective));
}

// The auxiliary variables of fractional programming are those of the minorizer. The precoders take
// one prox-linear step from an extrapolated point, and the phases one gradient step.
void
RunFractional(const Run& run)
{
    StartFromZeroForcing(run);
    State& state = run.state;
    auto& precoders = state.design.precoders;
    PrecoderBlock block(state, PrecoderStep::CLOSED_FORM);
    PhaseSearch phases(state);
    auto previous = precoders;
    Eigen::VectorXd gradient;
    double age = 0;
    double before = 0;
    do
    {
        before = state.objective;
        previous.swap(precoders);
        for (size_t b = 0; b < precoders.size(); ++b)
        {
            precoders[b] = previous[b] + age / (age + 3) * (previous[b] - precoders[b]);
        }
        ++age;
        state.ScaleToLimits(false);
        state.UpdateLinks();
        if (Improve(state, block) < before)
        {
            age = 0;
            precoders = previous;
            state.UpdateLinks();
            Improve(state, block);
        }
        phases.Gradient(gradient);
        phases.Advance(gradient, gradient.squaredNorm());
        run.monitor.Offer(state.design, state.objective);
    } while (run.monitor.Continue(before, state.objective));
}

// BMM on -log(sum_k exp(-t value_k)) / t. Its minorizer is the links' weighted sum with more
// curvature, which is found by doubling. Whenever it comes to rest, t grows.
void
RunLogSumExp(const Run& run)
{
    StartFromZeroForcing(run);
    State& state = run.state;
    const auto blocks = MakeBlocks(state, run.options.precoderStep, false);
    std::vector<double> stiffnesses(blocks.size(), 1);
    Eigen::VectorXd weights;
    Eigen::VectorXd shares;
    Design kept;
    for (const double relativeSharpness : {10, 50, 250, 1250})
    {
        const double sharpness = relativeSharpness / std::max(state.values.mean(), 1e-100);
        const auto smoothed = [&] {
            shares = (sharpness * (state.objective - state.values.array())).max(-100).exp();
            return state.objective - std::log(shares.mean()) / sharpness;
        };
        double before = 0;
        do
        {
            before = smoothed();
            for (size_t i = 0; i < blocks.size(); ++i)
            {
                const double start = smoothed();
                double& stiffness = stiffnesses[i];
                weights = shares / shares.sum();
                kept = state.design;
                blocks[i]->Anchor();
                for (stiffness = std::max(1.0, stiffness * 0.7); stiffness < 1e9; stiffness *= 2)
                {
                    blocks[i]->Maximize(weights, stiffness);
                    blocks[i]->Commit();
                    if (smoothed() >= start)
                    {
                        break;
                    }
                }
                if (stiffness >= 1e9)
                {
                    stiffness = 1;
                    state.design = kept;
                    state.Evaluate();
                }
            }
            run.monitor.Offer(state.design, state.objective);
        } while (run.monitor.Continue(before, smoothed()));
        if (run.monitor.Exhausted())
        {
            return;
        }
    }
}

} // namespace ns3::bmm
