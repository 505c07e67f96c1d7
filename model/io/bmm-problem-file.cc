// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-problem-file.h"

#include "bmm-file-limits.h"
#include "bmm-layout.h"
#include "bmm-sizes.h"
#include "bmm-text.h"

#include <algorithm>
#include <array>
#include <utility>

namespace ns3::bmm
{
namespace
{

using io::Refuse;
using io::Stack;

/**
 * The version of the file format, which is also assumed for a file without `ris_format`. A release
 * that changes the meaning of a variable must write a higher number.
 */
constexpr double FORMAT = 1;

void
CheckOptions(const ReadOptions& options)
{
    const auto channels = io::Split("Hd G Hr D", " ");
    const auto all = io::Split(
        "Hd G Hr D power noise elements tx_antennas rx_antennas link_tx streams weights theta0 "
        "link_resource tx_resource constraint_forms constraint_limits constraint_tx phase_bits "
        "phase_values phase_counts amplitude_min amplitude_exponent amplitude_offset "
        "snapshot_weights snapshot_power snapshot_noise",
        " ");
    const auto check = [](const char* option, const std::string& name, const auto& known) {
        if (std::find(known.begin(), known.end(), name) == known.end())
        {
            Refuse(option + (": " + io::Quoted(name)) + " is not one of " + io::Join(known, ", "));
        }
    };
    for (const auto& renamed : options.variables)
    {
        check("--variables", renamed.first, all);
    }
    for (const auto& name : options.transposed)
    {
        check("--transpose", name, channels);
    }
    for (const auto& name : options.conjugated)
    {
        check("--conjugate", name, channels);
    }
}

void
CheckFormat(io::Variables& file)
{
    if (const auto named = file.Optional("ris_format"))
    {
        if (io::Count(named->variable.shape) != 1 || file.LoadDense(*named)[0] != FORMAT)
        {
            Refuse("ris_format is not 1: the file needs a later release of this module");
        }
    }
}

Stack
Oriented(const io::NamedVariable& named, const ReadOptions& options)
{
    Stack stack(named);
    if (options.transposed.count(named.name) > 0)
    {
        stack.Transpose();
    }
    if (options.conjugated.count(named.name) > 0)
    {
        stack.Conjugate();
    }
    return stack;
}

/// The channels Hd, G and Hr, in this order.
using Channels = std::array<Stack*, 3>;

/// Whether the sizes are consistent when channel i is transposed for each set bit i of
/// `transposeMask`.
bool
Agree(const Channels& channels, unsigned transposeMask)
{
    std::array<uint64_t, 3> rows{};
    std::array<uint64_t, 3> columns{};
    for (size_t i = 0; i < channels.size(); ++i)
    {
        rows[i] = channels[i]->Rows();
        columns[i] = channels[i]->Columns();
        if ((transposeMask >> i & 1) != 0)
        {
            std::swap(rows[i], columns[i]);
        }
    }
    return columns[0] == columns[1] && rows[0] == rows[2] && rows[1] == columns[2];
}

/**
 * Makes the channels' sizes consistent by transposing as few of them as possible. Only vectors are
 * transposed; if that is not enough, throws an Error that describes the mismatch.
 */
void
Align(const Channels& channels)
{
    // A file with no surface may give G and Hr as MATLAB's [], which is 0x0 and not 0xT or Rx0.
    if (io::Count({channels[1]->Rows(), channels[1]->Columns()}) == 0 &&
        io::Count({channels[2]->Rows(), channels[2]->Columns()}) == 0)
    {
        return;
    }
    std::string hint;
    for (unsigned transposeMask : {0, 2, 4, 1, 6, 3, 5, 7})
    {
        std::vector<Stack*> transposed;
        std::vector<std::string> matrices;
        for (size_t i = 0; i < channels.size() && Agree(channels, transposeMask); ++i)
        {
            if ((transposeMask >> i & 1) != 0)
            {
                transposed.push_back(channels[i]);
                if (!channels[i]->IsVector())
                {
                    matrices.push_back(channels[i]->GetNamedVariable().name);
                }
            }
        }
        if (Agree(channels, transposeMask) && matrices.empty())
        {
            std::for_each(transposed.begin(), transposed.end(), std::mem_fn(&Stack::Transpose));
            return;
        }
        if (hint.empty() && !matrices.empty())
        {
            hint = "; " + io::Join(matrices, " and ") + (matrices.size() > 1 ? " look" : " looks") +
                   " transposed: see --transpose and --conjugate";
        }
    }
    if (hint.empty() && channels[2]->Pages() > 1 && channels[1]->Rows() == channels[2]->Rows())
    {
        hint = "; snapshots belong in the last dimension";
    }
    Refuse("sizes disagree: " + channels[0]->Describe() + ", " + channels[1]->Describe() + " and " +
           channels[2]->Describe() + ", where RxT, NxT and RxN are due" + hint);
}

} // namespace

struct ProblemFile::Contents
{
    Contents(io::Variables& file, const ReadOptions& options)
        : direct(Oriented(file.Required("Hd"), options)),
          toSurfaces(Oriented(file.Required("G"), options)),
          fromSurfaces(Oriented(file.Required("Hr"), options)),
          elements(CheckSizes()),
          layout(file, options, direct.Rows(), direct.Columns(), elements),
          rowStarts(io::Starts(layout.links, &Link::antennas)),
          columnStarts(io::Starts(layout.transmitters, &Transmitter::antennas)),
          elementStarts(io::Starts(layout.surfaces, &Surface::elements))
    {
        FindHops(file, options);
        std::vector<Stack*> channels{&direct, &toSurfaces, &fromSurfaces};
        if (between)
        {
            channels.push_back(&*between);
        }
        for (const Stack* channel : channels)
        {
            snapshots = std::max(snapshots, channel->Pages());
        }
        for (const Stack* channel : channels)
        {
            channel->CheckPages(snapshots, layout.resources.size());
        }
        CountSnapshotValues();
        for (const Stack* channel : channels)
        {
            file.Reserve(channel->GetNamedVariable());
        }
        ReadInitialPhases(file);
        ReadPowersAndWeights(file, options);
        for (Stack* channel : channels)
        {
            channel->Load(file);
        }
    }

    /// Checks the channels' sizes and returns the total number of reflecting elements.
    uint64_t CheckSizes()
    {
        Align({&direct, &toSurfaces, &fromSurfaces});
        if (direct.Rows() == 0 || direct.Columns() == 0)
        {
            Refuse(direct.Describe() + ", which is empty; for no direct path, give zeros");
        }
        const std::string label = direct.GetNamedVariable().Label();
        io::CheckLimit(label, direct.Rows(), limits::ANTENNAS, "receive antennas");
        io::CheckLimit(label, direct.Columns(), limits::ANTENNAS, "transmit antennas");
        const uint64_t count = toSurfaces.Columns() == 0 ? 0 : toSurfaces.Rows();
        io::CheckLimit(toSurfaces.GetNamedVariable().Label(), count, limits::ELEMENTS, "elements");
        return count;
    }

    void FindHops(const io::Variables& file, const ReadOptions& options)
    {
        const auto named = file.Optional("D");
        if (!named)
        {
            return;
        }
        Stack stack = Oriented(*named, options);
        // A scalar, vector or non-numeric variable called d is taken to be unrelated, such as a
        // distance, and not the channel D in lower case.
        if (named->variable.name.back() == 'd' && options.variables.count("D") == 0 &&
            (stack.IsVector() || !named->variable.load))
        {
            return;
        }
        stack.Fit(elements, elements, "elements x elements; --variables=D= leaves it out");
        between = std::move(stack);
    }

    void CountSnapshotValues()
    {
        for (const auto& members : layout.resources)
        {
            const uint64_t rows = rowStarts[members.endLink] - rowStarts[members.firstLink];
            snapshotValues += rows * elements;
            for (size_t t : members.transmitters)
            {
                const uint64_t antennas = layout.transmitters[t].antennas;
                const uint64_t forms = layout.transmitters[t].constraints.size();
                snapshotValues += antennas * (rows + elements + forms * antennas);
            }
        }
        io::CheckLimit("Hd, G, Hr", snapshotValues, limits::SNAPSHOT_VALUES, "numbers a snapshot");
    }

    void ReadInitialPhases(io::Variables& file)
    {
        if (const auto named = file.Optional("theta0"))
        {
            initialPhases.emplace(file, *named, elements, "element");
            initialPhases->CheckCount(snapshots);
            for (Complex value : initialPhases->Values())
            {
                // The margin allows for unit-modulus coefficients that were saved with few digits.
                if (std::norm(value) > 1.02)
                {
                    Refuse(named->Label() + " has an amplitude above 1: it looks like angles, " +
                           "where reflection coefficients exp(j angle) are due");
                }
            }
        }
    }

    void ReadPowersAndWeights(io::Variables& file, const ReadOptions& options)
    {
        const auto read = [&](const std::string& quantity, size_t count, const char* item) {
            if (const auto named = file.Optional("snapshot_" + quantity))
            {
                const auto& columns =
                    powersAndWeights.emplace(quantity, io::Columns(file, *named, count, item))
                        .first->second;
                columns.CheckCount(snapshots);
                const std::string label = named->Label();
                for (Complex value : columns.Values())
                {
                    io::CheckPowerOrWeight(quantity, label, value);
                }
            }
        };
        read("weights", layout.links.size(), "link");
        if (!options.noiseDbm)
        {
            read("noise", layout.links.size(), "link");
        }
        if (!options.powerDbm)
        {
            read("power", layout.transmitters.size(), "transmitter");
        }
    }

    /// Overwrites `value` if the file gives `quantity` ("weights", "noise" or "power") per
    /// snapshot.
    void Update(double& value, const char* quantity, size_t row, uint64_t snapshot) const
    {
        if (const auto found = powersAndWeights.find(quantity); found != powersAndWeights.end())
        {
            value = found->second.At(row, snapshot).real();
        }
    }

    /**
     * The channels between surfaces in resource `q`, which are the nonzero blocks of D. Their sizes
     * are added to `values`, the snapshot's running total, which is checked against its limit.
     */
    std::vector<SurfaceHop> Hops(uint64_t snapshot, size_t q, uint64_t& values) const
    {
        const auto surfaceOf = [this](Index element) {
            return std::upper_bound(elementStarts.begin(), elementStarts.end(), element) -
                   elementStarts.begin() - 1;
        };
        const std::string label = between->GetNamedVariable().Label();
        std::set<std::pair<Index, Index>> pairs;
        between->ForEachNonZero(snapshot, q, [&](Index row, Index column) {
            pairs.emplace(surfaceOf(column), surfaceOf(row));
        });
        for (const auto& [from, to] : pairs)
        {
            if (from == to)
            {
                Refuse(label + " has a cycle: it joins surface " + std::to_string(from + 1) +
                       " to itself; check `elements`");
            }
            values += layout.surfaces[from].elements * layout.surfaces[to].elements;
        }
        io::CheckLimit(label, values, limits::SNAPSHOT_VALUES, "numbers a snapshot");
        std::vector<SurfaceHop> hops;
        for (const auto& [from, to] : pairs)
        {
            hops.push_back({from,
                            to,
                            between->Block(snapshot,
                                           q,
                                           elementStarts[to],
                                           elementStarts[from],
                                           layout.surfaces[to].elements,
                                           layout.surfaces[from].elements)});
        }
        return hops;
    }

    /// Builds resource `q` of a snapshot, except for the channels between surfaces.
    Resource MakeResource(uint64_t snapshot, size_t q) const
    {
        const auto& members = layout.resources[q];
        Resource resource;
        for (size_t k = members.firstLink; k < members.endLink; ++k)
        {
            Link& link = resource.links.emplace_back(layout.links[k]);
            Update(link.weight, "weights", k, snapshot);
            Update(link.noise, "noise", k, snapshot);
        }
        for (size_t t : members.transmitters)
        {
            resource.transmitters.push_back(layout.transmitters[t]);
            Update(resource.transmitters.back().power, "power", t, snapshot);
        }
        const Index row = rowStarts[members.firstLink];
        const Index rows = rowStarts[members.endLink] - row;
        const auto columns = io::Starts(resource.transmitters, &Transmitter::antennas);
        resource.direct.resize(rows, columns.back());
        resource.toSurfaces.resize(elements, columns.back());
        resource.fromSurfaces = fromSurfaces.Block(snapshot, q, row, 0, rows, elements);
        for (size_t i = 0; i < members.transmitters.size(); ++i)
        {
            const Index first = columnStarts[members.transmitters[i]];
            const Index count = resource.transmitters[i].antennas;
            resource.direct.middleCols(columns[i], count) =
                direct.Block(snapshot, q, row, first, rows, count);
            resource.toSurfaces.middleCols(columns[i], count) =
                toSurfaces.Block(snapshot, q, 0, first, elements, count);
        }
        return resource;
    }

    Problem MakeProblem(uint64_t snapshot) const
    {
        Problem problem;
        problem.surfaces = layout.surfaces;
        uint64_t values = snapshotValues;
        for (size_t q = 0; q < layout.resources.size(); ++q)
        {
            problem.resources.push_back(MakeResource(snapshot, q));
            if (between)
            {
                problem.resources.back().between = Hops(snapshot, q, values);
            }
        }
        return problem;
    }

    /**
     * Validates a snapshot first without the channels between surfaces and then with them, so that
     * an error in the second step can be attributed to D.
     */
    void Check(uint64_t snapshot) const
    {
        Problem problem = MakeProblem(snapshot);
        std::vector<std::vector<SurfaceHop>> hops;
        for (Resource& resource : problem.resources)
        {
            hops.push_back(std::exchange(resource.between, {}));
        }
        Validate(problem);
        if (between)
        {
            for (size_t q = 0; q < hops.size(); ++q)
            {
                problem.resources[q].between = std::move(hops[q]);
            }
            io::Within(between->GetNamedVariable().Label(), [&] { Validate(problem); });
        }
    }

    void CheckIndex(size_t index) const
    {
        if (index >= snapshots)
        {
            Refuse("there is no snapshot " + std::to_string(index + 1) + " in a file of " +
                   std::to_string(snapshots));
        }
    }

    Stack direct;
    Stack toSurfaces;
    Stack fromSurfaces;
    uint64_t elements;
    io::Layout layout;
    std::vector<Index> rowStarts;     ///< each link's first row in Hd
    std::vector<Index> columnStarts;  ///< each transmitter's first column in Hd
    std::vector<Index> elementStarts; ///< each surface's first row in G
    std::optional<Stack> between;
    std::optional<io::Columns> initialPhases;
    std::map<std::string, io::Columns>
        powersAndWeights; ///< weights, noise or power, if given per snapshot
    uint64_t snapshots{1};
    uint64_t snapshotValues{0}; ///< numbers in one snapshot, not counting those of D
};

ProblemFile::ProblemFile(const std::string& path, const ReadOptions& options)
{
    CheckOptions(options);
    io::Within(path, [&] {
        io::Variables file(path, options.variables);
        CheckFormat(file);
        m_contents = std::make_shared<const Contents>(file, options);
        if (Snapshots() == 1)
        {
            m_contents->Check(0);
            return;
        }
        for (size_t s = 0; s < Snapshots(); ++s)
        {
            io::Within("snapshot " + std::to_string(s + 1), [&] { m_contents->Check(s); });
        }
    });
}

size_t
ProblemFile::Snapshots() const
{
    return m_contents->snapshots;
}

Problem
ProblemFile::Snapshot(size_t index) const
{
    m_contents->CheckIndex(index);
    return m_contents->MakeProblem(index);
}

Vector
ProblemFile::InitialPhases(size_t index) const
{
    m_contents->CheckIndex(index);
    return m_contents->initialPhases ? m_contents->initialPhases->Column(index) : Vector();
}

} // namespace ns3::bmm
