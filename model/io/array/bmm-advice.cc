// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-advice.h"

#include "../bmm-text.h"
#include "bmm-standard-names.h"

#include <algorithm>
#include <array>
#include <limits>

namespace ns3::bmm::io
{
namespace
{

// The search is kept small: it tries the largest arrays, if they have few enough axes.
constexpr size_t MOST_ARRAYS = 8;
constexpr size_t MOST_AXES = 5;

// How unlikely each departure from the standard layout is. The reading with the least sum wins, so
// only their proportions matter.
constexpr double COST_OF_TRANSPOSE = 2;
constexpr double COST_OF_AXES = 3;
constexpr double COST_OF_SWAPPED_AXES = 1;
constexpr double COST_OF_EXTRA_AXIS = 1.5;    ///< such as link or part
constexpr double COST_OF_INNER_SNAPSHOTS = 2; ///< snapshots neither first nor last
constexpr double COST_OF_NO_SNAPSHOTS = 0.5;
constexpr double COST_OF_RENAMING = 2.5; ///< of a channel that was found under its own name
/// The cost of renaming a channel that the user has named, or any if all were found.
constexpr double COST_OF_REMAPPING = 20;
constexpr double COST_OF_CASCADE = 8; ///< high, because it leaves an array unexplained
constexpr double COST_OF_NO_DIRECT_PATH = 9;
constexpr double COST_OF_FEW_ELEMENTS = 2; ///< fewer elements than antennas
constexpr double COST_OF_COINCIDENCE = 8;  ///< exactly as many antennas as snapshots

/// The lengths of a problem's dimensions by their names, such as "rx".
using Sizes = std::map<std::string, uint64_t>;

/// One way to read an array as a standard variable.
struct Reading
{
    std::string name;
    const Variable* variable{nullptr}; ///< null for a channel that is left out
    std::vector<std::string> axes{};
    Sizes sizes{};

    enum
    {
        STANDARD,
        TRANSPOSED,
        NAMED_AXES
    } layout{STANDARD};

    bool swapped{false}; ///< whether the columns come before the rows
    double cost{0};
};

/// Whether each axis that is longer than 1 has the name that `standard` gives it.
bool
Follows(const std::vector<std::string>& axes, const std::vector<std::string>& standard)
{
    for (size_t i = 0; i < axes.size(); ++i)
    {
        if (axes[i] != "1" && (i >= standard.size() || axes[i] != standard[i]))
        {
            return false;
        }
    }
    return true;
}

/// Completes a reading whose axes have been chosen.
Reading
Judge(Reading reading)
{
    const auto& axes = reading.axes;
    const auto place = [&](const std::string& axis) {
        return static_cast<size_t>(std::find(axes.begin(), axes.end(), axis) - axes.begin());
    };
    std::vector<std::string> standard;
    double cost = COST_OF_AXES + (Contains(axes, "part") ? COST_OF_EXTRA_AXIS : 0);
    for (const auto& [inner, outer] : StandardLayout(reading.name))
    {
        const Shape& shape = reading.variable->shape;
        standard.push_back(inner);
        if (inner != "resource" && (inner != "snapshot" || Contains(axes, inner)))
        {
            reading.sizes[inner] = Count({Size(shape, place(inner)), Size(shape, place(outer))});
        }
        cost += Contains(axes, outer) ? COST_OF_EXTRA_AXIS : 0;
    }
    reading.swapped = Contains(axes, standard[0]) && place(standard[0]) > place(standard[1]);
    const bool inside = place("snapshot") > 0 && place("snapshot") + 1 < axes.size();
    cost += (reading.swapped ? COST_OF_SWAPPED_AXES : 0) + (inside ? COST_OF_INNER_SNAPSHOTS : 0);
    reading.cost += Contains(axes, "snapshot") ? 0 : COST_OF_NO_SNAPSHOTS;
    // The index of a container of cascaded channels is the snapshot wherever it stands.
    const bool isCascade = reading.name == "cascade";
    if (!Follows(axes, standard) || (isCascade && reading.variable->entries))
    {
        std::swap(standard[0], standard[1]);
        const bool transposed = Follows(axes, standard) && !isCascade && reading.name != "W";
        reading.layout = transposed ? Reading::TRANSPOSED : Reading::NAMED_AXES;
        reading.cost += transposed ? COST_OF_TRANSPOSE : cost;
    }
    return reading;
}

/// Names the remaining axes in every possible way, and keeps the cheapest reading for each size.
void
Enumerate(Reading& reading, const std::vector<std::string>& names, std::map<Sizes, Reading>& best)
{
    const Shape& shape = reading.variable->shape;
    if (reading.axes.size() == shape.size())
    {
        const Reading judged = Judge(reading);
        Reading& kept = best.emplace(judged.sizes, judged).first->second;
        kept = judged.cost < kept.cost ? judged : kept;
        return;
    }
    const uint64_t size = shape[reading.axes.size()];
    for (const auto& name : size == 1 ? std::vector<std::string>{"1"} : names)
    {
        if (size == 1 || (!Contains(reading.axes, name) && (name != "part" || size == 2)))
        {
            reading.axes.push_back(name);
            Enumerate(reading, names, best);
            reading.axes.pop_back();
        }
    }
}

void
AddReadings(std::vector<Reading>& readings,
            const std::string& name,
            const Variable& variable,
            double cost)
{
    std::vector<std::string> names;
    for (const auto& [inner, outer] : StandardLayout(name))
    {
        names.insert(names.end(), {inner, outer});
    }
    names.emplace_back("part");
    // Resources and surfaces need further variables, so they are not guessed.
    for (const char* rare : {"", "resource", "surface"})
    {
        names.erase(std::remove(names.begin(), names.end(), rare), names.end());
    }
    std::map<Sizes, Reading> best;
    Reading reading{name, &variable};
    reading.cost = cost;
    if (variable.shape.size() <= MOST_AXES)
    {
        Enumerate(reading, names, best);
    }
    for (const auto& sized : best)
    {
        readings.push_back(sized.second);
    }
}

/// Finds the cheapest choice of one reading for each channel in which all sizes agree.
class Search
{
  public:
    void Run(const std::vector<const std::vector<Reading>*>& channels)
    {
        m_channels = channels;
        Extend({}, 0);
    }

    const std::vector<Reading>& Best() const
    {
        return m_best;
    }

  private:
    bool Fits(const Reading& reading, const Sizes& sizes) const
    {
        const auto isTaken = [&](const Reading* other) {
            return other->variable == reading.variable;
        };
        const auto differs = [&](const auto& size) {
            return sizes.count(size.first) > 0 && sizes.at(size.first) != size.second;
        };
        return std::none_of(m_chosen.begin(), m_chosen.end(), isTaken) &&
               std::none_of(reading.sizes.begin(), reading.sizes.end(), differs);
    }

    void Extend(const Sizes& sizes, double cost)
    {
        if (m_chosen.size() == m_channels.size())
        {
            Offer(sizes, cost);
            return;
        }
        for (const Reading& reading : *m_channels[m_chosen.size()])
        {
            if (cost + reading.cost <= m_cost && Fits(reading, sizes))
            {
                Sizes more = sizes;
                more.insert(reading.sizes.begin(), reading.sizes.end());
                m_chosen.push_back(&reading);
                Extend(more, cost + reading.cost);
                m_chosen.pop_back();
            }
        }
    }

    void Offer(const Sizes& sizes, double cost)
    {
        const uint64_t elements = sizes.at("element");
        cost += elements < std::max(sizes.at("rx"), sizes.at("tx")) ? COST_OF_FEW_ELEMENTS : 0;
        const uint64_t snapshots = sizes.count("snapshot") > 0 ? sizes.at("snapshot") : 0;
        cost +=
            snapshots == sizes.at("rx") || snapshots == sizes.at("tx") ? COST_OF_COINCIDENCE : 0;
        if (elements > 1 && (cost < m_cost || (cost == m_cost && elements > m_elements)))
        {
            m_cost = cost;
            m_elements = elements;
            m_best.clear();
            for (const Reading* reading : m_chosen)
            {
                m_best.push_back(*reading);
            }
        }
    }

    std::vector<const std::vector<Reading>*> m_channels;
    std::vector<const Reading*> m_chosen;
    std::vector<Reading> m_best;
    double m_cost{std::numeric_limits<double>::infinity()};
    uint64_t m_elements{0};
};

bool
IsSame(const Variable& variable, const NamedVariable& named)
{
    return variable.name == named.variable.name && variable.file == named.variable.file;
}

/// The arrays that may be channels: those found so far, and then the largest.
std::vector<const Variable*>
Candidates(Variables& file, const std::vector<NamedVariable>& found)
{
    const auto isFound = [&](const Variable* variable) {
        return std::any_of(found.begin(), found.end(), [&](auto& f) {
            return IsSame(*variable, f);
        });
    };
    std::vector<const Variable*> arrays;
    for (const Variable& variable : file.All())
    {
        // Optional variables such as theta0 are no candidates, but SimRIS's D is.
        const std::string last = variable.name.substr(variable.name.rfind('.') + 1);
        const bool isSetting = Contains(ProblemVariables(), last) &&
                               !Contains({"Hd", "G", "Hr", "D", "cascade"}, last);
        if (variable.load && Count(variable.shape) > (isFound(&variable) ? 0 : 1) && !isSetting)
        {
            arrays.push_back(&variable);
        }
    }
    std::stable_sort(arrays.begin(), arrays.end(), [&](auto* a, auto* b) {
        return std::pair(isFound(a), Count(a->shape)) > std::pair(isFound(b), Count(b->shape));
    });
    arrays.resize(std::min(arrays.size(), MOST_ARRAYS));
    return arrays;
}

/// The options that give these readings, as the end of a message.
std::string
Suggest(const std::vector<Reading>& readings,
        const std::function<std::string(const Variable&)>& nameOf)
{
    std::array<std::vector<std::string>, 3> values;
    auto& [renamed, transposed, axes] = values;
    std::vector<std::string> turned;
    for (const Reading& reading : readings)
    {
        const std::string own = reading.variable != nullptr ? nameOf(*reading.variable) : "";
        if (own != reading.name)
        {
            renamed.push_back(reading.name + "=" + own);
        }
        if (reading.layout == Reading::TRANSPOSED || (reading.swapped && reading.name != "cascade"))
        {
            turned.push_back(reading.name);
        }
        if (reading.layout == Reading::TRANSPOSED)
        {
            transposed.push_back(reading.name);
        }
        else if (reading.layout == Reading::NAMED_AXES)
        {
            axes.push_back(reading.name + ":" + Join(reading.axes, "/"));
        }
    }
    const std::array names{"--variables=", "--transpose=", "--axes="};
    std::vector<std::string> options;
    for (size_t i = 0; i < names.size(); ++i)
    {
        if (!values[i].empty())
        {
            options.push_back(ShellWord(names[i] + Join(values[i], ",")));
        }
    }
    if (options.empty())
    {
        return "";
    }
    return "; " + Join(options, " ") + " would fit" +
           (turned.empty() ? ""
                           : ", with --conjugate=" + Join(turned, ",") +
                                 " if your model takes the Hermitian transpose");
}

} // namespace

std::string
AdviseOnChannels(Variables& file, const std::vector<NamedVariable>& found)
{
    const auto arrays = Candidates(file, found);
    const auto foundFor = [&](const std::string& name) {
        return std::find_if(found.begin(), found.end(), [&](auto& f) { return f.name == name; });
    };
    std::map<std::string, std::vector<Reading>> readings;
    for (const std::string name : {"Hd", "G", "Hr", "cascade"})
    {
        const auto current = foundFor(name);
        const double renaming =
            file.IsMapped(name) || found.size() == 3 ? COST_OF_REMAPPING : COST_OF_RENAMING;
        for (const Variable* array : file.IsLeftOut(name) ? decltype(arrays)() : arrays)
        {
            const bool isNew = current == found.end();
            AddReadings(readings[name],
                        name,
                        *array,
                        isNew ? (name == "cascade" ? COST_OF_CASCADE : 0)
                              : (IsSame(*array, *current) ? 0 : renaming));
        }
    }
    std::vector<Reading> directOrNone = readings["Hd"];
    if (foundFor("Hd") == found.end())
    {
        directOrNone.push_back({"Hd"});
        directOrNone.back().cost = file.IsLeftOut("Hd") ? 0 : COST_OF_NO_DIRECT_PATH;
    }
    Search search;
    if (foundFor("cascade") == found.end())
    {
        search.Run({&readings["G"], &readings["Hr"], &directOrNone});
    }
    if (foundFor("G") == found.end() && foundFor("Hr") == found.end())
    {
        // Without a direct path to compare it with, any array would pass for a cascade.
        search.Run({&readings["cascade"], file.IsLeftOut("Hd") ? &directOrNone : &readings["Hd"]});
    }
    std::vector<Reading> best = search.Best();
    std::stable_partition(best.begin(), best.end(), [](auto& one) { return one.name == "Hd"; });
    return Suggest(best, [&](const Variable& variable) { return file.UniqueName(variable); });
}

std::string
AdviseOnAxes(const NamedVariable& named, uint64_t rows, uint64_t columns)
{
    const Variable stored{named.name,
                          named.axes.empty() ? named.variable.shape : named.storedShape,
                          0,
                          {}};
    std::vector<Reading> readings;
    AddReadings(readings, named.name, stored, 0);
    const auto& layout = StandardLayout(named.name);
    std::vector<Reading> best;
    for (const Reading& reading : readings)
    {
        if (reading.sizes.at(layout[0].inner) == rows &&
            reading.sizes.at(layout[1].inner) == columns &&
            (best.empty() || reading.cost < best[0].cost))
        {
            best = {reading};
        }
    }
    return Suggest(best, [](const Variable& variable) { return variable.name; });
}

} // namespace ns3::bmm::io
