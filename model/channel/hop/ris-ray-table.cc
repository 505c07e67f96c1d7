// SPDX-License-Identifier: GPL-2.0-only

#include "ris-ray-table.h"

#include "../../io/bmm-text.h"

#include "ns3/bmm-table.h"
#include "ns3/ris-error.h"

#include <algorithm>
#include <set>

namespace ns3
{

namespace
{

constexpr double RADIANS_PER_DEGREE = M_PI / 180;

/// Two rays are one path, traced in both directions, if they agree within this many seconds and
/// radians. Tracers export delays and angles with few digits.
constexpr double SAME_DELAY = 0.05e-9;
constexpr double SAME_ANGLE = 0.01;

/// A ray this late, in seconds, has come 3,000 km. Its delay must be in another unit.
constexpr double LONGEST_RAY_DELAY = 0.01;

/// Delays that are all below this many nanoseconds, but not all 0, are in another unit.
constexpr double SHORTEST_DELAY_NS = 1e-3;

/// Two rays are equally strong if their amplitudes differ by less than this share.
constexpr double SAME_AMPLITUDE = 1e-3;

const std::vector<bmm::TableColumn> COLUMNS{
    {{"from"}, true, {"source", "tx", "transmitter"}, true},
    {{"to"}, true, {"destination", "target", "rx", "receiver"}, true},
    {{"gain_db"}, false, {"path_gain"}},
    {{"loss_db"}, false, {"path_loss"}},
    {{"phase_deg"}},
    {{"delay_ns"}, true, {"tau", "time_of_arrival", "toa"}},
    {{"departure_azimuth_deg"}, true, {"aod", "azimuth_of_departure", "phi_t"}},
    {{"departure_elevation_deg"}, false, {"eod", "elevation_of_departure"}},
    {{"departure_zenith_deg"}, false, {"zod", "zenith_of_departure", "theta_t"}},
    {{"arrival_azimuth_deg"}, true, {"aoa", "azimuth_of_arrival", "phi_r"}},
    {{"arrival_elevation_deg"}, false, {"eoa", "elevation_of_arrival"}},
    {{"arrival_zenith_deg"}, false, {"zoa", "zenith_of_arrival", "theta_r"}},
};

/// The values of the column `name`, or else `origin` less those of the column `opposite`.
std::vector<double>
ReadEither(const bmm::Table& table,
           const std::string& name,
           const std::string& opposite,
           double origin)
{
    if (table.Has(name) == table.Has(opposite))
    {
        bmm::io::Refuse(table.path + ": the header needs one of the columns " + name + " and " +
                        opposite);
    }
    std::vector<double> values = table.columns.at(table.Has(name) ? name : opposite);
    for (double& value : values)
    {
        value = table.Has(name) ? value : origin - value;
    }
    return values;
}

/// The directions at one end, which is "departure" or "arrival".
std::vector<Eigen::Vector3d>
ReadDirections(const bmm::Table& table, const std::string& end)
{
    const auto zeniths = ReadEither(table, end + "_zenith_deg", end + "_elevation_deg", 90);
    const auto& azimuths = table.columns.at(end + "_azimuth_deg");
    std::vector<Eigen::Vector3d> directions;
    for (size_t row = 0; row < table.Rows(); ++row)
    {
        // Angles in radians with few digits may pass the pole a little.
        if (std::abs(zeniths[row] - 90) > 90 + SAME_ANGLE / RADIANS_PER_DEGREE)
        {
            bmm::io::Refuse(table.Where(row) + ": the " + end +
                            " is beyond the pole; an elevation is from -90 to 90 degrees, and a "
                            "zenith angle from 0 to 180");
        }
        directions.push_back(
            RisDirection3d(azimuths[row] * RADIANS_PER_DEGREE, zeniths[row] * RADIANS_PER_DEGREE));
    }
    return directions;
}

/// Whether the hop has a ray of this delay for which `matches` holds.
template <class Predicate>
bool
Has(const RisRayTable::Hop& hop, double delay, const Predicate& matches)
{
    for (size_t i = 0; i < hop.rays.size(); ++i)
    {
        if (std::abs(hop.delays[i] - delay) <= SAME_DELAY && matches(hop.rays[i]))
        {
            return true;
        }
    }
    return false;
}

/// Warns of rows that are valid, but that no tracer would give.
void
WarnOfUnlikelyRows(const bmm::Table& table)
{
    std::set<std::tuple<std::string, std::string, std::vector<double>>> seen;
    for (size_t row = 0; row < table.Rows(); ++row)
    {
        std::vector<double> values;
        for (const auto& column : table.columns)
        {
            values.push_back(column.second[row]);
        }
        if (std::all_of(values.begin(), values.end(), [](double value) { return value == 0; }))
        {
            RisWarn(table.Where(row) +
                        ": a row of zeros is a ray of 0 dB; delete rows that only pad",
                    table.path + " has zeros");
        }
        if (!seen.emplace(table.texts.at("from")[row], table.texts.at("to")[row], values).second)
        {
            RisWarn(table.Where(row) +
                        ": this ray is listed again, and adds up with itself; delete repeated rows",
                    table.path + " repeats rays");
        }
    }
    const std::vector<double>& delays = table.columns.at("delay_ns");
    if (const double longest = *std::max_element(delays.begin(), delays.end());
        longest > 0 && longest < SHORTEST_DELAY_NS)
    {
        RisWarn(table.path + ": all delays are below a picosecond; check the unit in the heading");
    }
}

} // namespace

RisRayTable::RisRayTable(const std::string& path)
    : path(path)
{
    const bmm::Table table = bmm::ReadTable(path, COLUMNS);
    const auto gains = ReadEither(table, "gain_db", "loss_db", 0);
    const auto departures = ReadDirections(table, "departure");
    const auto arrivals = ReadDirections(table, "arrival");
    for (size_t row = 0; row < table.Rows(); ++row)
    {
        const std::string& from = table.texts.at("from")[row];
        const std::string& to = table.texts.at("to")[row];
        const double delay = table.columns.at("delay_ns")[row] * 1e-9;
        if (from == to || gains[row] > 0 || delay < 0 || delay > LONGEST_RAY_DELAY)
        {
            bmm::io::Refuse(table.Where(row) + ": the ray from " + bmm::io::Quoted(from) + " to " +
                            bmm::io::Quoted(to) +
                            (from == to  ? " ends where it starts"
                             : delay < 0 ? " has a negative delay"
                             : delay > LONGEST_RAY_DELAY
                                 ? " has a delay above 10 ms; check the unit in the heading"
                                 : " has a gain above 0 dB; call a column of losses loss_db"));
        }
        const double phase = table.columns.at("phase_deg")[row] * RADIANS_PER_DEGREE;
        const RisRay ray{departures[row],
                         arrivals[row],
                         RisCopolar(std::polar(std::pow(10.0, gains[row] / 20), phase))};
        Hop& hop = hops[{from, to}];
        if (hop.rays.empty())
        {
            hop.where = table.Where(row);
            hop.order = hops.size() - 1;
        }
        hop.rays.push_back(ray);
        hop.delays.push_back(delay);
    }
    WarnOfUnlikelyRows(table);
    // A hop that was traced in both directions has each path once.
    for (auto later = hops.begin(); later != hops.end();)
    {
        const auto first = hops.find({later->first.second, later->first.first});
        if (first == hops.end() || first->second.order > later->second.order)
        {
            ++later;
            continue;
        }
        const Hop known = first->second;
        for (size_t i = 0; i < later->second.rays.size(); ++i)
        {
            const RisRay ray = RisReverse(later->second.rays[i]);
            const auto sameAngles = [&ray](const RisRay& other) {
                return (other.departure - ray.departure).norm() <= SAME_ANGLE &&
                       (other.arrival - ray.arrival).norm() <= SAME_ANGLE;
            };
            const auto sameStrength = [amplitude = ray.amplitude.norm()](const RisRay& other) {
                return std::abs(other.amplitude.norm() - amplitude) <= SAME_AMPLITUDE * amplitude;
            };
            if (!Has(known, later->second.delays[i], sameAngles))
            {
                if (Has(known, later->second.delays[i], sameStrength))
                {
                    RisWarn(later->second.where +
                                ": this hop is listed in both directions with equal rays at other "
                                "angles, which add up; list each hop once",
                            path + " has hops twice");
                }
                first->second.rays.push_back(ray);
                first->second.delays.push_back(later->second.delays[i]);
            }
        }
        later = hops.erase(later);
    }
}

} // namespace ns3
