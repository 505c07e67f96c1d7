// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-users.h"

namespace ns3::bmm
{
namespace
{

class SmoothUtilityOfTotals : public SmoothUtility
{
  public:
    SmoothUtilityOfTotals(const Utility& utility, const Users& users)
        : SmoothUtility(utility, users.weights),
          m_users(users),
          m_ofTotals(utility.MakeSmooth(users.weights)),
          m_byTotals(users.weights.size())
    {
    }

    double Value(const Eigen::VectorXd& values, Eigen::VectorXd& derivatives) override
    {
        const double value = m_ofTotals->Value(m_users.Sum(values), m_byTotals);
        derivatives = m_users.Spread(m_byTotals);
        return value;
    }

    double Curvature(double value, double derivative) const override
    {
        return m_ofTotals->Curvature(value, derivative);
    }

    double Gap() const override
    {
        return m_ofTotals->Gap();
    }

    void Tighten() override
    {
        m_ofTotals->Tighten();
    }

    void Reset() override
    {
        m_ofTotals->Reset();
    }

  private:
    const Users& m_users;
    std::unique_ptr<SmoothUtility> m_ofTotals;
    Eigen::VectorXd m_byTotals;
};

} // namespace

std::vector<Users::Member>
Users::ListMembers(const Problem& problem)
{
    const Utility& utility = GetUtility(problem.objective);
    const bool totals = !utility.UsesSinr() && utility.GetForm() != Utility::Form::WEIGHTED_SUM;
    std::vector<Member> members;
    members.reserve(problem.resources.empty()
                        ? 0
                        : problem.resources.size() * problem.resources[0].links.size());
    std::map<Index, std::pair<double, double>> sums; // of each user's weights, and of its links
    for (const Resource& resource : problem.resources)
    {
        for (const Link& link : resource.links)
        {
            if (!totals || link.user < 0)
            {
                members.push_back({-1, 1, utility.WeightOf(link)});
                continue;
            }
            members.push_back({link.user, link.weight, 0});
            sums[link.user].first += link.weight;
            ++sums[link.user].second;
        }
    }
    for (Member& member : members)
    {
        if (member.user >= 0)
        {
            Link whole;
            whole.weight = sums[member.user].first / sums[member.user].second;
            member.share = whole.weight > 0 ? member.share / whole.weight : 1;
            member.weight = member.share > 0 ? utility.WeightOf(whole) : 0;
        }
    }
    return members;
}

Users::Users(const std::vector<Member>& links)
    : weights(links.size()),
      m_shares(links.size())
{
    std::map<Index, Index> numbers;
    Index count = 0;
    m_userOf.reserve(links.size());
    for (const auto& [given, share, weight] : links)
    {
        const Index user = given < 0 ? count : numbers.emplace(given, count).first->second;
        count = std::max(count, user + 1);
        weights[user] = weight;
        m_shares[Index(m_userOf.size())] = share;
        m_userOf.push_back(user);
    }
    if (count == weights.size() && m_shares.isOnes(0))
    {
        m_userOf.clear();
    }
    weights.conservativeResize(count);
    m_linkCounts.resize(AreSingle() ? 0 : count);
    for (const Index user : m_userOf)
    {
        ++m_linkCounts[user];
    }
}

Eigen::VectorXd
Users::Sum(const Eigen::VectorXd& ofLinks) const
{
    if (AreSingle())
    {
        return ofLinks;
    }
    Eigen::VectorXd totals = Eigen::VectorXd::Zero(weights.size());
    for (Index k = 0; k < ofLinks.size(); ++k)
    {
        totals[m_userOf[k]] += m_shares[k] * ofLinks[k];
    }
    return totals;
}

Eigen::VectorXd
Users::Spread(const Eigen::VectorXd& ofUsers) const
{
    if (AreSingle())
    {
        return ofUsers;
    }
    Eigen::VectorXd ofLinks = m_shares;
    for (Index k = 0; k < ofLinks.size(); ++k)
    {
        ofLinks[k] *= ofUsers[m_userOf[k]];
    }
    return ofLinks;
}

std::unique_ptr<SmoothUtility>
Users::MakeSmooth(const Utility& utility) const
{
    if (AreSingle())
    {
        return utility.MakeSmooth(weights);
    }
    return std::make_unique<SmoothUtilityOfTotals>(utility, *this);
}

void
Users::Normalize()
{
    weights /= weights.maxCoeff();
    if (!AreSingle())
    {
        m_shares /= Sum(Eigen::VectorXd::Ones(m_shares.size())).maxCoeff();
    }
}

} // namespace ns3::bmm
