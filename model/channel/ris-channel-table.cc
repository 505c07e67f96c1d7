// SPDX-License-Identifier: GPL-2.0-only

#include "ris-channel-table.h"

#include "../bmm/numeric/bmm-kernels.h"
#include "ris-trajectory.h"

#include "ns3/ris-error.h"

namespace ns3
{

namespace
{

std::vector<bmm::Range>
ListAntennas(const std::vector<RisNetworkEnds::End>& ends)
{
    return bmm::RangesOf(ends, [](const auto& end) { return end.array->GetNElements(); });
}

} // namespace

RisChannelTable::RisChannelTable(RisScene& scene)
    : m_scene(scene),
      m_state(RisSceneState::Of(scene))
{
}

bool
RisChannelTable::HaveHopsChanged()
{
    const RisSceneState::Setting setting = m_state.GetSetting();
    bool changed = std::exchange(m_setting, setting) != setting || m_changesUnseen;
    size_t count = 0;
    const auto renew = [&](const Ptr<RisArray>& array) {
        m_placed.resize(std::max(m_placed.size(), count + 1));
        m_drawn.resize(m_placed.size());
        RisSceneState::Placed placed{array, array->GetAperture(m_scene.GetFrequency())};
        Drawn drawn{RisHeldSince(placed.aperture, TimeStep(std::get<0>(setting))),
                    m_scene.IsTransmitter(*array),
                    m_drawn[count].followed};
        changed = changed || drawn.transmitter != m_drawn[count].transmitter ||
                  !(drawn.held == m_drawn[count].held) ||
                  (drawn.followed && !(placed.aperture == m_placed[count].aperture));
        m_placed[count] = std::move(placed);
        m_drawn[count++] = std::move(drawn);
    };
    for (const auto* side : {&m_ends.stations, &m_ends.users})
    {
        for (const auto& end : *side)
        {
            renew(end.array);
        }
    }
    for (const auto& surface : m_scene.GetSurfaces())
    {
        renew(surface);
    }
    m_placed.resize(count);
    m_drawn.resize(count);
    return changed;
}

void
RisChannelTable::Update(RisNetworkEnds ends)
{
    const bool sameEnds = ends == m_ends;
    m_ends = std::move(ends);
    const uint64_t revision =
        m_state.paths.GetCoefficientRevision() + m_state.paths.GetGraphRevision();
    if (std::exchange(m_surfaceRevision, revision) != revision)
    {
        m_amplifiers = RisListAmplifiers(m_scene);
        m_channels.clear();
        m_noises.clear();
    }
    const std::vector<double> gains = BoundGains();
    if (HaveHopsChanged() || !sameEnds || !HasPlainPaths() || gains != m_gains)
    {
        m_gains = gains;
        m_changesUnseen = false;
        for (Drawn& drawn : m_drawn)
        {
            drawn.followed = false;
        }
        m_rows = ListAntennas(m_ends.users);
        m_columns = ListAntennas(m_ends.stations);
        m_paths = RisSelectPaths(m_scene, m_ends, m_placed, m_gains);
        m_direct.clear();
        m_channels.clear();
        m_noises.clear();
    }
}

std::vector<double>
RisChannelTable::BoundGains() const
{
    std::vector<double> bounds(m_scene.GetSurfaces().size(), 1);
    for (size_t i = 0; i < m_amplifiers.size() && m_ends.threshold > 0; ++i)
    {
        bounds[m_amplifiers[i].index] =
            std::exp2(std::ceil(std::log2(std::max(m_amplifiers[i].gains.mean(), 1.0))));
    }
    return bounds;
}

bool
RisChannelTable::IsKept(size_t end, size_t surface) const
{
    const auto& paths = m_paths.reflected[surface];
    return std::any_of(paths.begin(), paths.end(), [&](const RisPathSelection::Reflected& path) {
        return end == GetEndOfUser(path.user) ||
               std::binary_search(path.stations.begin(), path.stations.end(), end);
    });
}

const Eigen::MatrixXcd&
RisChannelTable::GetNoise(size_t end, double frequency, bool foreign)
{
    Eigen::MatrixXcd& covariance = m_noises[{end, frequency, foreign}];
    if (covariance.size() > 0)
    {
        return covariance;
    }
    const size_t cell = end < m_columns.size() ? end : m_ends.users[end - m_columns.size()].cell;
    covariance.setZero(m_placed[end].aperture.Size(), m_placed[end].aperture.Size());
    for (const RisAmplifiers& amplifiers : m_amplifiers)
    {
        const size_t place = GetPlaceOfSurface(amplifiers.index);
        if ((foreign && m_ends.surfaceCells[amplifiers.index] == cell) ||
            amplifiers.gains.isZero(0))
        {
            continue;
        }
        if (m_state.HasHorizontalPaths(*m_placed[end].array))
        {
            RisFail("RisNetDevices take one polarization at an active surface; set its "
                    "Polarization to vertical");
        }
        if (!amplifiers.surface->Reflects(false))
        {
            continue;
        }
        if (IsKept(end, amplifiers.index))
        {
            amplifiers.AddNoise(UseHop(end, place).GetGain(frequency), covariance);
        }
        else
        {
            covariance.diagonal().array() += amplifiers.gains.sum() * amplifiers.noise *
                                             m_state.GetMeanGain(m_placed[end], m_placed[place]);
        }
    }
    return covariance;
}

void
RisChannelTable::AddIncident(size_t end,
                             size_t surface,
                             double frequency,
                             const Eigen::MatrixXcd& precoder,
                             Eigen::VectorXd& watts)
{
    const size_t place = GetPlaceOfSurface(surface);
    if (!IsKept(end, surface))
    {
        watts.array() +=
            m_state.GetMeanGain(m_placed[end], m_placed[place]) * precoder.squaredNorm();
        return;
    }
    Eigen::MatrixXcd arriving(watts.size(), precoder.cols());
    bmm::Multiply(arriving, UseHop(end, place).GetGain(frequency), precoder);
    for (Eigen::Index stream = 0; stream < arriving.cols(); ++stream)
    {
        watts += arriving.col(stream).cwiseAbs2();
    }
}

bool
RisChannelTable::HasPlainPaths() const
{
    return m_state.edges.empty() &&
           std::none_of(m_placed.begin(), m_placed.end(), [this](const auto& placed) {
               return m_state.HasHorizontalPaths(*placed.array);
           });
}

RisHopCache&
RisChannelTable::UseHop(size_t a, size_t b)
{
    RisHopCache& hop = m_state.GetDrawnHop(m_placed[a].array, m_placed[b].array);
    for (const size_t end : {a, b})
    {
        m_drawn[end].followed |= bool(hop.GetDraw().holds);
        m_changesUnseen |= m_placed[end].aperture.antenna || hop.GetDraw().isCurrent;
    }
    return hop;
}

const Eigen::MatrixXcd&
RisChannelTable::GetDirect(double frequency)
{
    Eigen::MatrixXcd& direct = m_direct[frequency];
    if (direct.size() > 0)
    {
        return direct;
    }
    direct.setZero(m_rows.back().first + m_rows.back().size,
                   m_columns.back().first + m_columns.back().size);
    for (size_t t = 0; t < m_columns.size(); ++t)
    {
        for (size_t u = 0; u < m_rows.size(); ++u)
        {
            if (m_paths.leftOut(u, t) >= 0)
            {
                continue;
            }
            const RisArray& station = *m_ends.stations[t].array;
            const RisArray& user = *m_ends.users[u].array;
            const Eigen::MatrixXcd& gain = UseHop(t, GetEndOfUser(u)).GetGain(frequency);
            const double factor = m_state.GetLastDirectFactor(station, user);
            auto block = bmm::BlockOf(direct, m_rows[u], m_columns[t]);
            if (m_state.IsGeneratedDirection(station, user))
            {
                block = gain * factor;
            }
            else
            {
                block = gain.transpose() * factor;
            }
        }
    }
    return direct;
}

void
RisChannelTable::AddReflected(size_t surface,
                              const Eigen::VectorXcd& theta,
                              const std::vector<RisPathSelection::Reflected>& paths,
                              double frequency,
                              Eigen::MatrixXcd& channel)
{
    const RisSurface& reflector = *m_scene.GetSurfaces()[surface];
    if (!reflector.Reflects(false) || theta.isZero(0))
    {
        return;
    }
    const size_t index = GetPlaceOfSurface(surface);
    const bmm::SurfaceResponse& response = RisSceneState::GetResponse(reflector);
    std::vector<RisHopCache*> incident(m_columns.size());
    // The scattering matrix is symmetric, so it is applied to the user's hop, once for each
    // passage.
    std::array<Eigen::MatrixXcd, 2> outgoing;
    for (const auto& [user, stations] : paths)
    {
        RisHopCache& back = UseHop(GetEndOfUser(user), index);
        std::array<bool, 2> known{};
        for (const size_t t : stations)
        {
            incident[t] = incident[t] ? incident[t] : &UseHop(t, index);
            const bool through =
                response.HasTwoSides() && back.IsFromBehind() != incident[t]->IsFromBehind();
            if (!std::exchange(known[through], true))
            {
                outgoing[through] = back.GetGain(frequency);
                response.Scatter(theta, {frequency, through}, outgoing[through]);
                outgoing[through] = outgoing[through].conjugate();
            }
            bmm::AdjointMultiply(bmm::BlockOf(channel, m_rows[user], m_columns[t]),
                                 outgoing[through],
                                 incident[t]->GetGain(frequency),
                                 bmm::Store::ADD);
        }
    }
}

const Eigen::MatrixXcd&
RisChannelTable::Get(double frequency)
{
    Eigen::MatrixXcd& channel = m_channels[frequency];
    if (channel.size() > 0)
    {
        return channel;
    }
    channel = GetDirect(frequency);
    if (HasPlainPaths())
    {
        for (size_t surface = 0; surface < m_paths.reflected.size(); ++surface)
        {
            AddReflected(surface,
                         m_scene.GetSurfaces()[surface]->GetReflections(),
                         m_paths.reflected[surface],
                         frequency,
                         channel);
        }
        return channel;
    }
    for (size_t t = 0; t < m_columns.size(); ++t)
    {
        for (size_t u = 0; u < m_rows.size(); ++u)
        {
            bmm::BlockOf(channel, m_rows[u], m_columns[t]) +=
                m_state.GetReflected(m_ends.stations[t].array, m_ends.users[u].array, frequency);
        }
    }
    return channel;
}

Eigen::MatrixXcd
RisChannelTable::GetWithoutOwnAmplifiers(double frequency, bool downlink)
{
    Eigen::MatrixXcd channel = Get(frequency);
    for (const RisAmplifiers& amplifiers : m_amplifiers)
    {
        const size_t cell = m_ends.surfaceCells[amplifiers.index];
        std::vector<RisPathSelection::Reflected> own;
        for (const RisPathSelection::Reflected& path : m_paths.reflected[amplifiers.index])
        {
            if (downlink && m_ends.users[path.user].cell == cell)
            {
                own.push_back(path);
            }
            if (!downlink && std::binary_search(path.stations.begin(), path.stations.end(), cell))
            {
                own.push_back({path.user, {cell}});
            }
        }
        Eigen::VectorXcd opposite = -amplifiers.surface->GetReflections();
        opposite.tail(opposite.size() - amplifiers.gains.size()).setZero();
        AddReflected(amplifiers.index, opposite, own, frequency, channel);
    }
    return channel;
}

} // namespace ns3
