// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-channels.h"

#include "../bmm-text.h"
#include "../bmm-warning.h"
#include "bmm-advice.h"
#include "bmm-axes.h"
#include "bmm-cascade-factors.h"
#include "bmm-combine.h"

#include "ns3/bmm-file-limits.h"

#include <algorithm>

namespace ns3::bmm::io
{
namespace
{

/// Every choice of channels to transpose, the fewest first. The bits 0, 1 and 2 are Hd, G and Hr.
constexpr std::array<unsigned, 8> TURNS{0, 2, 4, 1, 6, 3, 5, 7};

bool
IsChosen(unsigned turns, size_t channel)
{
    return (turns >> channel & 1) != 0;
}

Stack
Zeros(const std::string& name, uint64_t rows, uint64_t columns)
{
    return Stack({name, {name, {rows, columns}, 0, [] { return Numbers{{}, true, {}}; }}});
}

/// Whether a channel is a single 0 in each snapshot, which stands for zeros of any size.
bool
IsScalarZero(const Stack& stack)
{
    const Variable& variable = stack.GetNamedVariable().variable;
    if (stack.Rows() != 1 || stack.Columns() != 1 ||
        std::max(variable.stored, Count(variable.shape)) > limits::VARIABLES)
    {
        return false;
    }
    std::vector<Complex> values;
    Within(stack.GetNamedVariable().Label(), [&] { values = LoadFiniteValues(variable); });
    return std::all_of(values.begin(), values.end(), [](Complex value) { return value == 0.0; });
}

const std::string&
NameOf(const Stack* stack)
{
    return stack->GetNamedVariable().name;
}

bool
HasNamedAxes(const Stack* stack)
{
    return !stack->GetNamedVariable().axes.empty();
}

} // namespace

Stack
Oriented(const NamedVariable& named, const ReadOptions& options)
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

Channels::Channels(Variables& file, const ReadOptions& options)
{
    const auto named = Find(file, "Hd");
    // MATLAB's [] says that there is no direct path.
    m_hasDirect = named && named->variable.shape != Shape{0, 0};
    if (m_hasDirect)
    {
        direct = Oriented(*named, options);
    }
    else if (!named && !file.IsLeftOut("Hd"))
    {
        Find(file, "G");
        Find(file, "Hr");
        Refuse(file.DescribeMissing("Hd") + AdviseOnChannels(file, m_found));
    }
    FindSurfaceChannels(file, options);
    CheckSizes(file);
    CollectGroups(file);
}

std::optional<NamedVariable>
Channels::Find(Variables& file, const std::string& name)
{
    auto named = file.Search(name);
    if (named)
    {
        m_found.push_back(*named);
    }
    return named;
}

void
Channels::FindSurfaceChannels(Variables& file, const ReadOptions& options)
{
    const bool wantsCascade = file.IsMapped("cascade");
    const auto g = wantsCascade ? std::nullopt : Find(file, "G");
    const auto hr = wantsCascade ? std::nullopt : Find(file, "Hr");
    if (g && hr)
    {
        if (options.conjugated.count("cascade") + options.axes.count("cascade") > 0)
        {
            Refuse("an option names cascade, but G and Hr are read; choose it with "
                   "--variables=cascade=NAME");
        }
        toSurfaces = Oriented(*g, options);
        fromSurfaces = Oriented(*hr, options);
        return;
    }
    if (!wantsCascade && (file.IsLeftOut("G") || file.IsLeftOut("Hr")))
    {
        if (!file.IsLeftOut("G") || !file.IsLeftOut("Hr"))
        {
            Refuse("G and Hr can only be left out together, for no surface");
        }
        toSurfaces = Zeros("G", 0, 0);
        fromSurfaces = Zeros("Hr", 0, 0);
        return;
    }
    auto cascade = g || hr ? std::nullopt : Find(file, "cascade");
    if (!cascade)
    {
        Refuse(file.DescribeMissing(wantsCascade ? "cascade" : (g ? "Hr" : "G")) +
               AdviseOnChannels(file, m_found));
    }
    for (const char* name : {"G", "Hr", "D"})
    {
        if (file.IsMapped(name) ||
            options.transposed.count(name) + options.conjugated.count(name) > 0)
        {
            Refuse(std::string("with cascade there is no ") + name + ", but an option names it");
        }
    }
    if (Count(cascade->variable.shape) == 0)
    {
        Refuse(cascade->DescribeSize() + ", which is empty");
    }
    if (cascade->axes.empty())
    {
        m_found.back() = *(cascade = Arrange(*cascade, {"element", "tx", "rx", "snapshot"}));
    }
    m_cascade = Oriented(*cascade, options);
    const auto factors = FactorCascade(*cascade);
    toSurfaces = Stack(factors.first);
    fromSurfaces = Stack(factors.second);
    if (m_cascade->IsConjugated())
    {
        toSurfaces.Conjugate();
        fromSurfaces.Conjugate();
    }
}

std::array<Stack*, 3>
Channels::All()
{
    return {&direct, &toSurfaces, &fromSurfaces};
}

std::array<const Stack*, 3>
Channels::All() const
{
    return {&direct, &toSurfaces, &fromSurfaces};
}

bool
Channels::HasSurface() const
{
    // A file with no surface may give G and Hr as MATLAB's [], which is 0x0 and not 0xT or Rx0.
    return Count({toSurfaces.Rows(), toSurfaces.Columns()}) > 0 ||
           Count({fromSurfaces.Rows(), fromSurfaces.Columns()}) > 0;
}

bool
Channels::Agree(unsigned turns) const
{
    std::array<uint64_t, 3> rows{};
    std::array<uint64_t, 3> columns{};
    for (size_t i = 0; i < rows.size(); ++i)
    {
        rows[i] = IsChosen(turns, i) ? All()[i]->Columns() : All()[i]->Rows();
        columns[i] = IsChosen(turns, i) ? All()[i]->Rows() : All()[i]->Columns();
    }
    return rows[1] == columns[2] &&
           (m_hasDirect ? columns[0] == columns[1] && rows[0] == rows[2] : !IsChosen(turns, 0));
}

bool
Channels::TurnVectorsToAgree()
{
    std::optional<unsigned> best;
    const auto elements = [this](unsigned turns) {
        return IsChosen(turns, 1) ? toSurfaces.Columns() : toSurfaces.Rows();
    };
    for (unsigned turns : TURNS)
    {
        bool allowed = Agree(turns);
        for (size_t i = 0; i < All().size(); ++i)
        {
            const bool isFixed =
                !All()[i]->IsVector() || HasNamedAxes(All()[i]) || (i > 0 && m_cascade);
            allowed = allowed && !(IsChosen(turns, i) && isFixed);
        }
        // Without Hd, two vectors also fit as one element between two arrays, which is not meant.
        if (allowed && (!best || (!m_hasDirect && elements(turns) > elements(*best))))
        {
            best = turns;
        }
    }
    m_guessedTurns = best.value_or(0);
    for (size_t i = 0; i < All().size(); ++i)
    {
        if (IsChosen(m_guessedTurns, i))
        {
            All()[i]->Transpose();
        }
    }
    return best.has_value();
}

void
Channels::RefuseSizes(Variables& file) const
{
    const std::string advice = AdviseOnChannels(file, m_found);
    if (m_cascade)
    {
        Refuse("sizes disagree: " + direct.Describe() + " and " + m_cascade->Describe() +
               ", where RxT and NxTxR are due" + advice);
    }
    std::string cause;
    if (const auto turns = std::find_if(TURNS.begin(),
                                        TURNS.end(),
                                        [this](unsigned choice) { return Agree(choice); });
        turns != TURNS.end())
    {
        std::vector<std::string> names;
        for (size_t i = 0; i < All().size(); ++i)
        {
            if (IsChosen(*turns, i))
            {
                names.push_back(NameOf(All()[i]));
            }
        }
        cause =
            "; " + Join(names, " and ") + (names.size() > 1 ? " look" : " looks") + " transposed";
    }
    else if (fromSurfaces.Pages() > 1 && toSurfaces.Rows() == fromSurfaces.Rows())
    {
        cause = "; without --axes, snapshots belong in the last dimension";
    }
    Refuse("sizes disagree: " + (m_hasDirect ? direct.Describe() + ", " : "") +
           toSurfaces.Describe() + " and " + fromSurfaces.Describe() + ", where " +
           (m_hasDirect ? "RxT, " : "") + "NxT and RxN are due" + cause + advice);
}

void
Channels::CheckSizes(Variables& file)
{
    if (!HasSurface() && !m_hasDirect)
    {
        Refuse("there is no direct path and no surface, so there is no channel");
    }
    if (HasSurface() && !TurnVectorsToAgree())
    {
        if (m_hasDirect && IsScalarZero(direct))
        {
            m_hasDirect = false;
            m_found.erase(m_found.begin());
        }
        if (m_hasDirect || !TurnVectorsToAgree())
        {
            RefuseSizes(file);
        }
    }
    if (!m_hasDirect)
    {
        direct = Zeros("Hd", fromSurfaces.Rows(), toSurfaces.Columns());
    }
    if (direct.Rows() == 0 || direct.Columns() == 0)
    {
        Refuse(direct.Describe() + ", which is empty; for no direct path, give 0");
    }
    const auto labelOf = [this](const Stack& otherwise) {
        return (m_hasDirect ? direct : otherwise).GetNamedVariable().Label();
    };
    CheckLimit(labelOf(fromSurfaces), direct.Rows(), limits::ANTENNAS, "receive antennas");
    CheckLimit(labelOf(toSurfaces), direct.Columns(), limits::ANTENNAS, "transmit antennas");
    CheckLimit(toSurfaces.GetNamedVariable().Label(), Elements(), limits::ELEMENTS, "elements");
}

void
Channels::CollectGroups(Variables& file)
{
    for (const NamedVariable& named : m_found)
    {
        for (const auto& [axis, sizes] : named.groups)
        {
            if (m_groups.emplace(axis, sizes).first->second != sizes)
            {
                Refuse(named.DescribeSize() + ", but another channel has other " + axis + "s");
            }
        }
        if (named.variable.entries && Stack(named).Axes().back() == "snapshot")
        {
            file.NoteSnapshotIndex(named.variable);
        }
    }
}

uint64_t
Channels::Elements() const
{
    return toSurfaces.Columns() == 0 ? 0 : toSurfaces.Rows();
}

uint64_t
Channels::Snapshots() const
{
    return std::max({direct.Pages(), toSurfaces.Pages(), fromSurfaces.Pages()});
}

bool
Channels::HasSnapshotAxis() const
{
    return std::any_of(m_found.begin(), m_found.end(), [](const NamedVariable& named) {
        return Contains(Stack(named).Axes(), "snapshot");
    });
}

const std::map<std::string, std::vector<Index>>&
Channels::Groups() const
{
    return m_groups;
}

bool
Channels::IsCascade() const
{
    return m_cascade.has_value();
}

void
Channels::Reserve(Variables& file, uint64_t snapshots, uint64_t resources) const
{
    try
    {
        for (const Stack* channel : All())
        {
            channel->CheckPages(snapshots, resources);
        }
    }
    catch (const Error& error)
    {
        Refuse(error.what() + AdviseOnChannels(file, m_found));
    }
    for (const NamedVariable& named : m_found)
    {
        file.Reserve(named);
    }
}

void
Channels::Load(Variables& file)
{
    for (Stack* channel : All())
    {
        channel->Load(file);
    }
    WarnOfTurnedVectors();
    WarnOfSquareMatrices();
    WarnOfPagesThatMayBeUsers();
    WarnOfRealChannels(file);
}

void
Channels::WarnOfRealChannels(const Variables& file) const
{
    std::vector<std::string> asParts;
    for (const Stack* channel : All())
    {
        const NamedVariable& named = channel->GetNamedVariable();
        if (channel->IsComplex())
        {
            continue;
        }
        if (const auto part = file.FindImaginaryPart(named.variable))
        {
            Warn(named.Label() + " is real, and " + Quoted(*part) + " is not read; to join them, " +
                 "save them as X_real and X_imag, and read X");
        }
        if (channel->Pages() == 2 && !HasNamedAxes(channel) && !named.variable.entries)
        {
            asParts.push_back(named.name + ":" + channel->Axes()[0] + "/" + channel->Axes()[1] +
                              "/part");
        }
    }
    if (asParts.size() > 1)
    {
        Warn("the channels are real, and their last axis is read as 2 snapshots; if it holds real "
             "and imaginary parts, give --axes=" +
             Join(asParts, ","));
    }
}

void
Channels::WarnOfTurnedVectors() const
{
    std::vector<std::string> names;
    for (size_t i = 0; i < All().size(); ++i)
    {
        const Stack* channel = All()[i];
        if (IsChosen(m_guessedTurns, i) && channel->IsTurned() && !channel->IsConjugated() &&
            channel->IsComplex())
        {
            names.push_back(NameOf(channel));
        }
    }
    if (!names.empty())
    {
        Warn(Join(names, " and ") + (names.size() > 1 ? " are" : " is") +
             " transposed to fit, but not conjugated; if your model takes the Hermitian " +
             "transpose, as in h^H w, give --conjugate=" + Join(names, ",") +
             ", and if not, say --transpose=" + Join(names, ",") +
             (m_hasDirect ? "" : "; for a single element, give --axes=G:element/tx"));
    }
}

void
Channels::WarnOfSquareMatrices() const
{
    const auto all = All();
    const auto turned = std::find_if(all.begin(), all.end(), std::mem_fn(&Stack::IsTurned));
    for (const Stack* channel : all)
    {
        const bool isGiven = channel == &direct ? m_hasDirect : !m_cascade;
        if (turned != all.end() && isGiven && channel->Rows() == channel->Columns() &&
            channel->Rows() > 1 && !channel->IsTurned() && !HasNamedAxes(channel))
        {
            const std::string& name = NameOf(channel);
            Warn(name + " is square, so its size cannot show whether it is transposed as " +
                 NameOf(*turned) + " is; if so, add it to --transpose, and perhaps to " +
                 "--conjugate, and if not, say --axes=" + name + ":" + Join(channel->Axes(), "/"));
        }
    }
}

void
Channels::WarnOfPagesThatMayBeUsers() const
{
    // Users share G, whereas independent snapshots seldom do.
    const bool isContainer = fromSurfaces.GetNamedVariable().variable.entries != nullptr;
    if (fromSurfaces.Pages() == 1 || toSurfaces.Pages() > 1 || HasNamedAxes(&fromSurfaces) ||
        (fromSurfaces.Rows() > 1 && !isContainer))
    {
        return;
    }
    std::vector<std::string> asUsers;
    for (const Stack* channel : {&direct, &fromSurfaces})
    {
        auto axes = channel->Axes();
        std::replace(axes.begin(), axes.end(), std::string("snapshot"), std::string("link"));
        if (channel->Pages() > 1)
        {
            asUsers.push_back(NameOf(channel) + ":" + Join(axes, "/"));
        }
    }
    Warn("the last axis of Hr is read as " + std::to_string(fromSurfaces.Pages()) +
         " snapshots that share G; if it counts the users, give --axes=" + Join(asUsers, ",") +
         ", and if not, say --axes=Hr:" + Join(fromSurfaces.Axes(), "/"));
}

std::vector<std::string>
Channels::Describe() const
{
    std::vector<std::string> lines{m_hasDirect ? direct.DescribeAxes() : "there is no direct path"};
    if (m_cascade)
    {
        lines.push_back(m_cascade->DescribeAxes());
    }
    else if (HasSurface())
    {
        lines.insert(lines.end(), {toSurfaces.DescribeAxes(), fromSurfaces.DescribeAxes()});
    }
    else
    {
        lines.emplace_back("there is no surface");
    }
    return lines;
}

} // namespace ns3::bmm::io
