// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-subset-rating.h"

#include <algorithm>
#include <tuple>

namespace ns3::bmm
{

Subset
SubsetRating::Move::Apply(Subset subset) const
{
    subset.erase(std::remove(subset.begin(), subset.end(), leaving), subset.end());
    if (entering != NONE)
    {
        subset.insert(std::lower_bound(subset.begin(), subset.end(), entering), entering);
    }
    return subset;
}

SubsetRating::SubsetRating(bool sinrs)
    : m_sinrs(sinrs)
{
}

void
SubsetRating::SetChannel(const Matrix& channel, const Eigen::VectorXd& weights)
{
    const Index links = channel.rows();
    m_antennas = channel.cols();
    m_weights = weights;
    m_cross = channel;
    for (Index k = 0; k < links; ++k)
    {
        m_cross.row(k) *= std::sqrt(weights[k]);
    }
    m_gram.resize(links, links);
    MultiplyAdjoint(m_gram, m_cross, m_cross);
    m_errors.resize(links);
    for (Matrix* scratch : {&m_square, &m_factor, &m_cross, &m_white})
    {
        scratch->resize(links, links);
    }
}

double
SubsetRating::SumWeights(const Subset& subset) const
{
    double sum = 0;
    for (const Index link : subset)
    {
        sum += m_weights[link];
    }
    return sum;
}

double
SubsetRating::ValueOf(double error) const
{
    return m_sinrs ? 1 / error - 1 : -std::log(error);
}

void
SubsetRating::Factor(const Subset& subset, double scale)
{
    const auto count = static_cast<Index>(subset.size());
    for (Index j = 0; j < count; ++j)
    {
        for (Index i = j; i < count; ++i)
        {
            m_square(i, j) = m_gram(subset[i], subset[j]) * scale + (i == j ? 1.0 : 0.0);
        }
    }
    InverseFactor(m_factor.topLeftCorner(count, count), m_square.topLeftCorner(count, count), 1);
    for (Index i = 0; i < count; ++i)
    {
        m_errors[i] = 0;
        for (Index j = i; j < count; ++j)
        {
            m_errors[i] += std::norm(m_factor(i, j));
        }
    }
}

double
SubsetRating::Rate(const Subset& subset)
{
    Factor(subset, 1 / SumWeights(subset));
    m_values.setZero(m_weights.size());
    for (size_t i = 0; i < subset.size(); ++i)
    {
        m_values[subset[i]] = ValueOf(m_errors[i]);
    }
    return m_weights.dot(m_values);
}

// A new row and column c of I + E E^H has the Schur complement s. The new link's error is 1 / s,
// and each other's grows by |u_k|^2 / s with u = (I + E E^H)^-1 c. The factorization assumes a new
// link of the mean weight, and the last term corrects the powers for its true one, to first order.
void
SubsetRating::ListAdditions(const Subset& base, Index leaving, std::vector<Move>& moves)
{
    const auto count = static_cast<Index>(base.size());
    const Index links = m_weights.size();
    const double sum = SumWeights(base);
    const double scale = 1 / (sum + (count > 0 ? sum / static_cast<double>(count) : 1));
    Factor(base, scale);
    for (Index j = 0; j < links; ++j)
    {
        for (Index i = 0; i < count; ++i)
        {
            m_cross(i, j) = m_gram(base[i], j) * scale;
        }
    }
    const auto factor = m_factor.topLeftCorner(count, count);
    AdjointMultiply(m_white.topRows(count), factor, m_cross.topRows(count));
    Multiply(m_cross.topRows(count), factor, m_white.topRows(count));
    for (Index j = 0; j < links; ++j)
    {
        if (j == leaving || std::binary_search(base.begin(), base.end(), j))
        {
            continue;
        }
        const double correction = 1 / (scale * (sum + m_weights[j]));
        const auto weighted = [&](Index link, double error) {
            const double sinr = (1 / error - 1) * correction;
            return m_weights[link] * (m_sinrs ? sinr : std::log(1 + sinr));
        };
        double own = m_gram(j, j).real() * scale;
        for (Index i = 0; i < count; ++i)
        {
            own -= std::norm(m_white(i, j));
        }
        const double error = 1 / (1 + std::max(own, 0.0));
        double value = weighted(j, error);
        for (Index i = 0; i < count; ++i)
        {
            value +=
                weighted(base[i], std::min(1.0, m_errors[i] + std::norm(m_cross(i, j)) * error));
        }
        moves.push_back({std::isnan(value) ? 0 : value, leaving, j});
    }
}

Subset
SubsetRating::SelectGreedily()
{
    Subset subset;
    std::vector<Move> moves;
    double value = -1;
    while (static_cast<Index>(subset.size()) < std::min(m_antennas, m_weights.size()))
    {
        moves.clear();
        ListAdditions(subset, NONE, moves);
        const Move& best = *std::max_element(moves.begin(), moves.end(), [](auto& a, auto& b) {
            return a.value < b.value;
        });
        if (best.value <= value)
        {
            break;
        }
        value = best.value;
        subset = best.Apply(std::move(subset));
    }
    return subset;
}

std::vector<SubsetRating::Move>
SubsetRating::RankMoves(const Subset& subset)
{
    std::vector<Move> moves;
    const auto count = static_cast<Index>(subset.size());
    const Index outside = m_weights.size() - count;
    moves.reserve((count + 1) * (outside + 1));
    if (outside > 0 && count < m_antennas)
    {
        ListAdditions(subset, NONE, moves);
    }
    Subset base;
    for (Index i = 0; i < count; ++i)
    {
        base = subset;
        base.erase(base.begin() + i);
        if (const double value = count > 1 ? Rate(base) : 0; value > 0)
        {
            moves.push_back({value, subset[i], NONE});
        }
        if (outside > 0)
        {
            ListAdditions(base, subset[i], moves);
        }
    }
    std::sort(moves.begin(), moves.end(), [](const Move& a, const Move& b) {
        return std::tie(b.value, a.leaving, a.entering) < std::tie(a.value, b.leaving, b.entering);
    });
    return moves;
}

} // namespace ns3::bmm
