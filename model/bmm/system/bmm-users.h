// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_USERS_H
#define BMM_USERS_H

#include "../objective/bmm-smooth-utility.h"

namespace ns3::bmm
{

/// Adds up the rates of the links that belong to one Link::user, before a utility sees them.
class Users
{
  public:
    /// What a link adds to its user's total.
    struct Member
    {
        Index user;    ///< as in Link::user
        double share;  ///< the factor on its rate
        double weight; ///< its user's weight, as the utility sees it
    };

    /// For each link of the problem, resource after resource. Under a weighted sum, and for SINRs,
    /// each link is a user of its own.
    static std::vector<Member> ListMembers(const Problem& problem);

    Users() = default;
    explicit Users(const std::vector<Member>& links);

    /// Whether each link is a user of its own.
    bool AreSingle() const
    {
        return m_userOf.empty();
    }

    /// The number of a link's user.
    Index Of(Index link) const
    {
        return AreSingle() ? link : m_userOf[link];
    }

    /// Whether the link's user has other links too.
    bool HasOthers(Index link) const
    {
        return !AreSingle() && m_linkCounts[m_userOf[link]] > 1;
    }

    /// Each user's total of the links' values.
    Eigen::VectorXd Sum(const Eigen::VectorXd& ofLinks) const;

    /// The transpose of Sum(): from the derivatives by the totals to those by the links' values.
    Eigen::VectorXd Spread(const Eigen::VectorXd& ofUsers) const;

    /// The utility of the totals.
    double Combine(const Utility& utility, const Eigen::VectorXd& ofLinks) const
    {
        return AreSingle() ? utility.Combine(ofLinks, weights)
                           : utility.Combine(Sum(ofLinks), weights);
    }

    /// What `fast` maximizes, as a function of the links' values. This object has to outlive it.
    std::unique_ptr<SmoothUtility> MakeSmooth(const Utility& utility) const;

    /// Scales the weights so that the largest is 1, and the shares so that no total exceeds its
    /// largest rate. The methods' tolerances then suit any number of subbands.
    void Normalize();

    Eigen::VectorXd weights; ///< of each user

  private:
    std::vector<Index> m_userOf;     ///< of each link; empty if all are single
    Eigen::VectorXd m_shares;        ///< of each link
    std::vector<Index> m_linkCounts; ///< of each user; empty if all are single
};

} // namespace ns3::bmm

#endif // BMM_USERS_H
