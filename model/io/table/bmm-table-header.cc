// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-table-header.h"

#include "../bmm-text.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::bmm::io
{
namespace
{

constexpr double DEGREES_PER_RADIAN = 180 / M_PI;

constexpr Unit PLAIN_RATIO{"linear", "", 1};

constexpr Unit UNITS[] = {
    {"deg", "deg", 1},
    {"degs", "deg", 1},
    {"degree", "deg", 1},
    {"degrees", "deg", 1},
    {"rad", "deg", DEGREES_PER_RADIAN},
    {"rads", "deg", DEGREES_PER_RADIAN},
    {"radian", "deg", DEGREES_PER_RADIAN},
    {"radians", "deg", DEGREES_PER_RADIAN},
    {"pi", "deg", 180},
    {"db", "db", 1},
    {"decibel", "db", 1},
    {"decibels", "db", 1},
    {"ns", "ns", 1},
    {"nsec", "ns", 1},
    {"ps", "ns", 1e-3},
    {"us", "ns", 1e3},
    {"ms", "ns", 1e6},
    {"s", "ns", 1e9},
    {"sec", "ns", 1e9},
    {"seconds", "ns", 1e9},
    {"m", "m", 1},
    {"metres", "m", 1},
    {"meters", "m", 1},
    {"cm", "m", 1e-2},
    {"mm", "m", 1e-3},
    {"km", "m", 1e3},
    PLAIN_RATIO,
    {"lin", "", 1},
    {"ratio", "", 1},
    {"percent", "", 0.01},
};

/// Words that may stand in a heading beside the quantity and its unit.
constexpr std::string_view FILLERS[] = {"in",
                                        "of",
                                        "reflection",
                                        "coefficient",
                                        "element",
                                        "shift",
                                        "response",
                                        "index",
                                        "measured",
                                        "s11"};

/// A longer cell is no heading. This also bounds the work of matching it.
constexpr size_t LONGEST_HEADING = 64;

/// Normalizes a heading: "Phase (deg)", "phaseDeg" and "PHASE_DEG" all give "phasedeg".
std::string
Key(const std::string& text)
{
    std::string key;
    for (char c : Lower(text))
    {
        if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9'))
        {
            key += c;
        }
        key += c == '%' ? "percent" : "";
        // The last byte of the micro sign and of the Greek mu. Without them, "µs" would be seconds.
        key += c == '\xB5' || c == '\xBC' ? "u" : "";
    }
    return key;
}

/// The quantity in a column's name: "phase" for "phase_deg".
std::string
QuantityOf(const std::string& name)
{
    return Key(name.substr(0, UnitOfName(name).base.empty() ? name.size() : name.rfind('_')));
}

/**
 * Whether `key` consists of `quantity`, at most one unit and any fillers, in any order. If so, sets
 * `unit` to the unit that it names.
 */
bool
Spells(std::string_view key, std::string_view quantity, std::optional<Unit>& unit)
{
    const auto begins = [key](std::string_view word) {
        return !word.empty() && key.substr(0, word.size()) == word;
    };
    if (begins(quantity) && Spells(key.substr(quantity.size()), "", unit))
    {
        return true;
    }
    for (const Unit& known : UNITS)
    {
        if ((!unit || *unit == known) && begins(known.word))
        {
            const auto before = std::exchange(unit, known);
            if (Spells(key.substr(known.word.size()), quantity, unit))
            {
                return true;
            }
            unit = before;
        }
    }
    for (std::string_view filler : FILLERS)
    {
        if (begins(filler) && Spells(key.substr(filler.size()), quantity, unit))
        {
            return true;
        }
    }
    return key.empty() && quantity.empty();
}

std::optional<Heading>
MatchHeading(const std::string& key, const TableColumn& column)
{
    std::vector<std::string> quantities;
    for (const auto& name : column.names)
    {
        if (key == Key(name))
        {
            const Unit unit = UnitOfName(name);
            return Heading{&column,
                           unit.base.empty() ? std::nullopt : std::optional(unit),
                           name,
                           0};
        }
        quantities.push_back(QuantityOf(name));
    }
    quantities.insert(quantities.end(), column.synonyms.begin(), column.synonyms.end());
    for (size_t i = 0; i < quantities.size() && !key.empty() && key.size() <= LONGEST_HEADING; ++i)
    {
        std::optional<Unit> unit;
        if (Spells(key, Key(quantities[i]), unit) && (!unit || NameForUnit(column, *unit)))
        {
            return Heading{&column, unit, "", (i < column.names.size() ? 1 : 3) + (unit ? 0 : 1)};
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<Unit>
FindUnit(const std::string& text)
{
    const std::string key = Key(text);
    const auto known = std::find_if(std::begin(UNITS), std::end(UNITS), [&](const Unit& unit) {
        return unit.word == key;
    });
    return known != std::end(UNITS) ? std::optional(*known) : std::nullopt;
}

Unit
UnitOfName(const std::string& name)
{
    const size_t mark = name.rfind('_');
    const auto unit = mark == std::string::npos ? std::nullopt : FindUnit(name.substr(mark));
    return unit && !unit->base.empty() ? *unit : PLAIN_RATIO;
}

std::optional<std::string>
NameForUnit(const TableColumn& column, const Unit& unit)
{
    std::optional<std::string> convertible;
    for (const auto& name : column.names)
    {
        if (UnitOfName(name) == unit)
        {
            return name;
        }
        convertible = !convertible && UnitOfName(name).base == unit.base ? name : convertible;
    }
    return convertible;
}

bool
Header::IsBetterThan(const Header& other) const
{
    const auto rank = [](const Header& header) {
        int vagueness = 0;
        for (const auto& placed : header.headings)
        {
            vagueness += placed.second.vagueness;
        }
        return std::pair(header.headings.size(), -vagueness);
    };
    return rank(*this) > rank(other);
}

Header
MatchHeader(const std::vector<std::string>& cells, const std::vector<TableColumn>& wanted)
{
    Header header;
    for (const TableColumn& column : wanted)
    {
        std::map<size_t, Heading> best;
        for (size_t i = 0; i < cells.size(); ++i)
        {
            const auto heading = MatchHeading(Key(cells[i]), column);
            if (heading && !best.empty() && heading->vagueness < best.begin()->second.vagueness)
            {
                best.clear();
            }
            if (heading && (best.empty() || heading->vagueness == best.begin()->second.vagueness))
            {
                best.emplace(i, *heading);
            }
        }
        const size_t before = header.headings.size();
        header.headings.insert(best.begin(), best.end());
        if (header.headings.size() > before + 1)
        {
            header.doubled = Join(column.names, " or ");
        }
        if (header.headings.size() == before && column.required && header.missing.empty())
        {
            header.missing = Join(column.names, " or ");
        }
    }
    return header;
}

} // namespace ns3::bmm::io
