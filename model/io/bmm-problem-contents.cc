// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-problem-contents.h"

#include "../bmm/surface/bmm-surface-model.h"
#include "../bmm/system/bmm-active-surfaces.h"
#include "array/bmm-coefficients.h"
#include "array/bmm-standard-names.h"
#include "bmm-file-limits.h"
#include "bmm-sizes.h"
#include "bmm-surface-kinds.h"
#include "bmm-text.h"
#include "bmm-warning.h"

#include <algorithm>
#include <sstream>
#include <utility>

namespace ns3::bmm::io
{
namespace
{

/// The latest version of the file format. A release that changes the meaning of a variable, or adds
/// one that an earlier reader must not overlook, has to write a higher number.
constexpr double LATEST_FORMAT = 2;

/// The version that the file states, if any.
std::optional<double>
ReadFormat(Variables& file)
{
    const auto named = file.Optional("ris_format");
    if (!named)
    {
        return std::nullopt;
    }
    const Complex format = Count(named->variable.shape) == 1 ? file.LoadDense(*named)[0] : 0;
    if (format != 1.0 && format != LATEST_FORMAT)
    {
        Refuse("ris_format is neither 1 nor 2: the file needs a later release of this module");
    }
    return format.real();
}

/// The first of the file's variables that choose a kind of surface, or nothing.
std::string
FindKindChoice(Variables& file)
{
    for (const SurfaceKind& kind : GetSurfaceKinds())
    {
        if (!kind.variables.empty() && file.Optional(kind.variables[0].name))
        {
            return kind.variables[0].name;
        }
    }
    return "";
}

bool
NeedsOnlyCascades(const std::vector<Surface>& surfaces)
{
    return std::all_of(surfaces.begin(), surfaces.end(), [](const Surface& surface) {
        return MakeSurfaceModel(surface)->NeedsOnlyCascades();
    });
}

Variables&
WithKnownFormat(Variables& file)
{
    ReadFormat(file);
    return file;
}

} // namespace

ProblemContents::ProblemContents(std::vector<Variable> variables, const ReadOptions& options)
    : ProblemContents(Variables(std::move(variables), options, ProblemVariables()), options)
{
    for (size_t s = 0; s < m_snapshots; ++s)
    {
        Within(m_snapshots > 1 ? "snapshot " + std::to_string(s + 1) : "", [&] { Check(s); });
    }
    if (!m_guessedFrom.empty())
    {
        Warn(m_guessedFrom + " chooses the kind of surface, although ris_format is absent; set "
                             "that to 2 if it is meant, and to 1 if it is not");
    }
}

ProblemContents::ProblemContents(Variables&& file, const ReadOptions& options)
    : m_channels(WithKnownFormat(file), options),
      m_layout(file, options, m_channels),
      m_rowStarts(Starts(m_layout.links, &Link::antennas)),
      m_columnStarts(Starts(m_layout.transmitters, &Transmitter::antennas)),
      m_elementStarts(Starts(m_layout.surfaces, &Surface::elements))
{
    FindHops(file, options);
    m_snapshots = std::max(m_channels.Snapshots(), m_between ? m_between->Pages() : 1);
    ReadFormat2(file);
    CountSnapshotValues();
    m_channels.Reserve(file, m_snapshots, m_layout.resources.size());
    if (m_between)
    {
        m_between->CheckPages(m_snapshots, m_layout.resources.size());
        file.Reserve(m_between->GetNamedVariable());
    }
    if (const auto named = file.Optional("theta0"))
    {
        m_initialPhases = LoadCoefficients(file, *named, m_channels.Elements(), m_snapshots);
        m_initialPhases->CheckCount(m_snapshots);
        if (ListActiveElements(m_layout.surfaces).empty())
        {
            CheckPassive(*m_initialPhases, *named);
        }
    }
    ReadPerSnapshot(file, "weights", m_layout.links.size(), "link");
    if (!options.noiseDbm)
    {
        ReadPerSnapshot(file, "noise", m_layout.links.size(), "link");
    }
    if (!options.powerDbm)
    {
        ReadPerSnapshot(file, "power", m_layout.transmitters.size(), "transmitter");
    }
    m_channels.Load(file);
    if (m_between)
    {
        m_between->Load(file);
    }
    m_used = file.Used();
}

void
ProblemContents::ReadFormat2(Variables& file)
{
    const auto names = ListFormat2Variables();
    const auto given = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
        return bool(file.Optional(name));
    });
    if (given == names.end() || m_layout.surfaces.empty())
    {
        return;
    }
    // A workspace may hold a variable of such a name for another purpose.
    const std::optional<double> format = ReadFormat(file);
    m_guessedFrom = format ? "" : FindKindChoice(file);
    if (format != LATEST_FORMAT && m_guessedFrom.empty())
    {
        return Warn(*given + " is not read, since ris_format is " + (format ? "1" : "absent") +
                    "; if it is meant, set that to 2");
    }
    ReadSurfaceKinds(file, m_layout.surfaces);
    if (m_channels.IsCascade() && !NeedsOnlyCascades(m_layout.surfaces))
    {
        Refuse("an active or connected surface needs G and Hr apart, not cascade");
    }
    m_surroundings.emplace(file,
                           m_layout.surfaces,
                           m_layout.links.size(),
                           m_layout.transmitters.size(),
                           m_layout.resources.size(),
                           m_snapshots);
}

void
ProblemContents::FindHops(Variables& file, const ReadOptions& options)
{
    const auto named = file.Optional("D");
    if (!named)
    {
        return;
    }
    Stack stack = Oriented(*named, options);
    // Unless it is a plain matrix, a variable called d is taken to be unrelated, such as a
    // distance, and not the channel D in lower case.
    if (named->variable.name.back() == 'd' && !file.IsMapped("D") &&
        (stack.IsVector() || !named->variable.load || named->variable.entries))
    {
        return;
    }
    if (m_channels.IsCascade())
    {
        Refuse(stack.Describe() + ", but hops between surfaces need G and Hr apart, not cascade; " +
               "--variables=D= leaves it out");
    }
    const uint64_t elements = m_channels.Elements();
    stack.Fit(elements, elements, "elements x elements; --variables=D= leaves it out");
    m_between = std::move(stack);
}

void
ProblemContents::ReadPerSnapshot(Variables& file,
                                 const std::string& quantity,
                                 size_t count,
                                 const char* item)
{
    auto named = file.Optional("snapshot_" + quantity);
    if (!named)
    {
        // In an array of structs, each snapshot has one value for all items, or one for each.
        named = file.Optional(quantity);
        if (!named || !named->perSnapshot)
        {
            return;
        }
        count = Count(named->variable.shape) / named->variable.shape.back();
    }
    const Columns& columns =
        m_perSnapshot.emplace(quantity, Columns(file, *named, count, item)).first->second;
    columns.CheckCount(m_snapshots);
    const std::string label = named->Label();
    for (Complex value : columns.Values())
    {
        CheckPowerOrWeight(quantity, label, value);
    }
}

void
ProblemContents::CountSnapshotValues()
{
    for (const auto& members : m_layout.resources)
    {
        const uint64_t rows = m_rowStarts[members.endLink] - m_rowStarts[members.firstLink];
        m_snapshotValues += rows * m_channels.Elements();
        for (size_t t : members.transmitters)
        {
            const uint64_t antennas = m_layout.transmitters[t].antennas;
            const uint64_t forms = m_layout.transmitters[t].constraints.size();
            m_snapshotValues += antennas * (rows + m_channels.Elements() + forms * antennas);
        }
    }
    CheckLimit("Hd, G, Hr", m_snapshotValues, limits::SNAPSHOT_VALUES, "numbers a snapshot");
}

void
ProblemContents::Update(double& value, const char* quantity, size_t row, uint64_t snapshot) const
{
    if (const auto found = m_perSnapshot.find(quantity); found != m_perSnapshot.end())
    {
        value = found->second.At(row % found->second.Rows(), snapshot).real();
    }
}

std::vector<SurfaceHop>
ProblemContents::Hops(uint64_t snapshot, size_t q, uint64_t& values) const
{
    const auto surfaceOf = [this](Index element) {
        return std::upper_bound(m_elementStarts.begin(), m_elementStarts.end(), element) -
               m_elementStarts.begin() - 1;
    };
    const std::string label = m_between->GetNamedVariable().Label();
    std::set<std::pair<Index, Index>> pairs;
    m_between->ForEachNonZero(snapshot, q, [&](Index row, Index column) {
        pairs.emplace(surfaceOf(column), surfaceOf(row));
    });
    for (const auto& [from, to] : pairs)
    {
        if (from == to)
        {
            Refuse(label + " has a cycle: it joins surface " + std::to_string(from + 1) +
                   " to itself; check `elements`");
        }
        values += m_layout.surfaces[from].elements * m_layout.surfaces[to].elements;
    }
    CheckLimit(label, values, limits::SNAPSHOT_VALUES, "numbers a snapshot");
    std::vector<SurfaceHop> hops;
    for (const auto& [from, to] : pairs)
    {
        hops.push_back({from,
                        to,
                        m_between->Block(snapshot,
                                         q,
                                         m_elementStarts[to],
                                         m_elementStarts[from],
                                         m_layout.surfaces[to].elements,
                                         m_layout.surfaces[from].elements)});
    }
    return hops;
}

Resource
ProblemContents::MakeResource(uint64_t snapshot, size_t q) const
{
    const auto& members = m_layout.resources[q];
    Resource resource;
    for (size_t k = members.firstLink; k < members.endLink; ++k)
    {
        Link& link = resource.links.emplace_back(m_layout.links[k]);
        Update(link.weight, "weights", k, snapshot);
        Update(link.noise, "noise", k, snapshot);
    }
    for (size_t t : members.transmitters)
    {
        resource.transmitters.push_back(m_layout.transmitters[t]);
        Update(resource.transmitters.back().power, "power", t, snapshot);
    }
    if (m_surroundings)
    {
        m_surroundings->Apply(resource, q, snapshot, members.firstLink, members.transmitters);
    }
    const Index row = m_rowStarts[members.firstLink];
    const Index rows = m_rowStarts[members.endLink] - row;
    const auto columns = Starts(resource.transmitters, &Transmitter::antennas);
    resource.direct.resize(rows, columns.back());
    resource.toSurfaces.resize(m_channels.Elements(), columns.back());
    resource.fromSurfaces =
        m_channels.fromSurfaces.Block(snapshot, q, row, 0, rows, m_channels.Elements());
    for (size_t i = 0; i < members.transmitters.size(); ++i)
    {
        const Index first = m_columnStarts[members.transmitters[i]];
        const Index count = resource.transmitters[i].antennas;
        resource.direct.middleCols(columns[i], count) =
            m_channels.direct.Block(snapshot, q, row, first, rows, count);
        resource.toSurfaces.middleCols(columns[i], count) =
            m_channels.toSurfaces.Block(snapshot, q, 0, first, m_channels.Elements(), count);
    }
    return resource;
}

Problem
ProblemContents::Snapshot(size_t snapshot) const
{
    CheckIndex(snapshot);
    Problem problem;
    problem.surfaces = m_layout.surfaces;
    uint64_t values = m_snapshotValues;
    for (size_t q = 0; q < m_layout.resources.size(); ++q)
    {
        problem.resources.push_back(MakeResource(snapshot, q));
        if (m_between)
        {
            problem.resources.back().between = Hops(snapshot, q, values);
        }
    }
    return problem;
}

void
ProblemContents::Check(uint64_t snapshot) const
{
    Problem problem = Snapshot(snapshot);
    std::vector<std::vector<SurfaceHop>> hops;
    for (Resource& resource : problem.resources)
    {
        hops.push_back(std::exchange(resource.between, {}));
    }
    Validate(problem);
    if (m_between)
    {
        for (size_t q = 0; q < hops.size(); ++q)
        {
            problem.resources[q].between = std::move(hops[q]);
        }
        Within(m_between->GetNamedVariable().Label(), [&] { Validate(problem); });
    }
}

void
ProblemContents::CheckIndex(size_t index) const
{
    if (index >= m_snapshots)
    {
        Refuse("there is no snapshot " + std::to_string(index + 1) + " in a file of " +
               std::to_string(m_snapshots));
    }
}

size_t
ProblemContents::Snapshots() const
{
    return m_snapshots;
}

bool
ProblemContents::HasSnapshotAxis() const
{
    return m_snapshots > 1 || m_channels.HasSnapshotAxis();
}

Vector
ProblemContents::InitialPhases(size_t index) const
{
    CheckIndex(index);
    return m_initialPhases ? m_initialPhases->Column(index) : Vector();
}

std::string
ProblemContents::DescribeLevel(const std::string& quantity, std::vector<double> watts) const
{
    if (const auto varying = m_perSnapshot.find(quantity); varying != m_perSnapshot.end())
    {
        watts.clear();
        for (Complex value : varying->second.Values())
        {
            watts.push_back(value.real());
        }
    }
    const auto [least, most] = std::minmax_element(watts.begin(), watts.end());
    const auto used = std::find_if(m_used.begin(), m_used.end(), [&](const NamedVariable& named) {
        return named.name == quantity;
    });
    std::ostringstream line;
    line.precision(4);
    const auto write = [&line](double value) {
        line << value << " W (" << 10 * std::log10(value) + 30 << " dBm)";
    };
    line << (used != m_used.end() ? used->Label() : quantity) << " is ";
    write(*least);
    if (*most > *least)
    {
        line << " to ";
        write(*most);
    }
    line << (quantity == "power" ? " per transmitter" : " per receive antenna")
         << (used != m_used.end() ? "" : ", from --" + quantity + "-dbm");
    return line.str();
}

std::vector<std::string>
ProblemContents::Describe() const
{
    std::vector<std::string> lines = m_channels.Describe();
    if (m_between)
    {
        lines.push_back(m_between->DescribeAxes());
    }
    std::vector<double> power;
    for (const Transmitter& transmitter : m_layout.transmitters)
    {
        power.push_back(transmitter.power);
    }
    std::vector<double> noise;
    for (const Link& link : m_layout.links)
    {
        noise.push_back(link.noise);
    }
    lines.insert(lines.end(), {DescribeLevel("power", power), DescribeLevel("noise", noise)});
    std::vector<std::string> others;
    for (const NamedVariable& named : m_used)
    {
        if (!Contains({"Hd", "G", "Hr", "D", "cascade", "power", "noise"}, named.name))
        {
            others.push_back(named.DescribeSize());
        }
    }
    if (!others.empty())
    {
        lines.push_back(Join(others, ", "));
    }
    return lines;
}

} // namespace ns3::bmm::io
