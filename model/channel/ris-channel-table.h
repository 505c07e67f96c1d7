// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CHANNEL_TABLE_H
#define RIS_CHANNEL_TABLE_H

#include "../bmm/numeric/bmm-range.h"
#include "ris-amplifiers.h"
#include "ris-path-selection.h"

namespace ns3
{

/**
 * The channels between all base stations and all users of a network, as one matrix. It adds up the
 * scene's hops along the paths that are not left out. Whether it is still valid follows from the
 * arrays alone, so a slot in which nothing has changed asks for no hop.
 */
class RisChannelTable
{
  public:
    explicit RisChannelTable(RisScene& scene);

    /// Brings the table up to date. The other functions give the state of the last call.
    void Update(RisNetworkEnds ends);

    /// The downlink's matrix at a frequency in Hz. That of the uplink is its transpose.
    const Eigen::MatrixXcd& Get(double frequency);

    /// The same without what amplifiers send on to the receivers of their own cell, which are the
    /// users in the `downlink` and otherwise the base stations.
    Eigen::MatrixXcd GetWithoutOwnAmplifiers(double frequency, bool downlink);

    /// A user's rows of that matrix.
    bmm::Range GetRows(size_t user) const
    {
        return m_rows[user];
    }

    /// A base station's columns of that matrix.
    bmm::Range GetColumns(size_t station) const
    {
        return m_columns[station];
    }

    /// The mean gain of a direct path that is left out; 0 if the matrix has it.
    double GetLeftOutGain(size_t user, size_t station) const
    {
        return std::max(m_paths.leftOut(user, station), 0.0);
    }

    /// A user's index among all ends, where the stations come first.
    size_t GetEndOfUser(size_t user) const
    {
        return m_columns.size() + user;
    }

    /// The amplifiers of the active surfaces that have power.
    const std::vector<RisAmplifiers>& GetAmplifiers() const
    {
        return m_amplifiers;
    }

    /// The covariance in W/Hz of their noise at an end's antennas. With `foreign`, it has only that
    /// of the other cells' surfaces.
    const Eigen::MatrixXcd& GetNoise(size_t end, double frequency, bool foreign);

    /// Adds the watts that an end's signal brings to each element of a surface.
    void AddIncident(size_t end,
                     size_t surface,
                     double frequency,
                     const Eigen::MatrixXcd& precoder,
                     Eigen::VectorXd& watts);

    const RisNetworkEnds& GetEnds() const
    {
        return m_ends;
    }

    const RisPathSelection& GetPaths() const
    {
        return m_paths;
    }

  private:
    /// A surface's index among all places, where the ends come first.
    size_t GetPlaceOfSurface(size_t surface) const
    {
        return m_columns.size() + m_rows.size() + surface;
    }

    /// What the hops of an array were drawn for.
    struct Drawn
    {
        RisAperture held; ///< as a fading hop sees the array
        bool transmitter{false};
        bool followed{false}; ///< whether a hop follows the array's every move
    };

    /// Renews m_placed and m_drawn, and returns whether a hop may have changed.
    bool HaveHopsChanged();
    /// The hop between two entries of m_placed.
    RisHopCache& UseHop(size_t a, size_t b);
    /// Whether every path has at most one surface, and one polarization there.
    bool HasPlainPaths() const;
    /// A bound on the mean power gain of each surface's elements, for RisSelectPaths(). It changes
    /// in steps, so that not every design selects the paths anew.
    std::vector<double> BoundGains() const;

    /// Whether a path that is kept has the hop between this end and this surface. If not, the noise
    /// and the signals between the two count with their mean power.
    bool IsKept(size_t end, size_t surface) const;

    const Eigen::MatrixXcd& GetDirect(double frequency);
    /// Adds these paths over a surface, as if it had the coefficients `theta`.
    void AddReflected(size_t surface,
                      const Eigen::VectorXcd& theta,
                      const std::vector<RisPathSelection::Reflected>& paths,
                      double frequency,
                      Eigen::MatrixXcd& channel);

    RisScene& m_scene;
    RisSceneState& m_state;
    RisNetworkEnds m_ends;
    RisSceneState::Setting m_setting;
    std::vector<RisSceneState::Placed> m_placed; ///< the stations, the users and the surfaces
    std::vector<Drawn> m_drawn;                  ///< likewise
    bool m_changesUnseen{false}; ///< whether a hop can change while its arrays do not
    uint64_t m_surfaceRevision{0};
    std::vector<bmm::Range> m_rows;
    std::vector<bmm::Range> m_columns;
    RisPathSelection m_paths;
    std::vector<double> m_gains; ///< that those were selected for
    std::vector<RisAmplifiers> m_amplifiers;
    std::map<std::tuple<size_t, double, bool>, Eigen::MatrixXcd> m_noises; ///< of GetNoise()
    std::map<double, Eigen::MatrixXcd> m_direct;                           ///< by frequency
    std::map<double, Eigen::MatrixXcd> m_channels;                         ///< by frequency
};

} // namespace ns3

#endif // RIS_CHANNEL_TABLE_H
