// SPDX-License-Identifier: GPL-2.0-only

#include "../bmm/surface/bmm-surface-model.h"
#include "../bmm/system/bmm-active-surfaces.h"
#include "../bmm/system/bmm-surface-order.h"
#include "bmm-problem-file.h"
#include "bmm-sizes.h"
#include "bmm-surface-kinds.h"
#include "bmm-surroundings.h"
#include "bmm-text.h"
#include "format/bmm-array-writer.h"

#include <algorithm>

namespace ns3::bmm
{
namespace
{

using io::FixedArray;

/**
 * Collects named row vectors for the file. A vector is left out if all its values were added as
 * `assumed`, which means that they equal the reader's default.
 */
class Rows
{
  public:
    void Add(const std::string& name, Complex value, bool assumed = false)
    {
        auto& [values, needed] = m_rows[name];
        values.push_back(value);
        needed = needed || !assumed;
    }

    std::vector<FixedArray> Needed() const
    {
        std::vector<FixedArray> arrays;
        for (const auto& [name, row] : m_rows)
        {
            if (row.second)
            {
                arrays.push_back({name, {1, row.first.size()}, row.first});
            }
        }
        return arrays;
    }

  private:
    std::map<std::string, std::pair<std::vector<Complex>, bool>> m_rows;
};

void
AddSurfaces(Rows& rows, const std::vector<Surface>& surfaces)
{
    const PhaseSet ideal;
    for (const Surface& surface : surfaces)
    {
        if (surface.model != Surface().model && GetSurfaceKind(surface.model).variables.empty())
        {
            io::Refuse("a problem file cannot hold a surface of the model " + surface.model);
        }
        if (!surface.groups.empty())
        {
            io::Refuse("a problem file cannot hold groups of elements; clear Surface::groups");
        }
        const PhaseSet& phases = surface.phases;
        rows.Add("elements", surface.elements);
        rows.Add("phase_counts", phases.values.size(), phases.values.empty());
        for (Complex value : phases.values)
        {
            rows.Add("phase_values", value);
        }
        rows.Add("amplitude_min", phases.minAmplitude, phases.minAmplitude == ideal.minAmplitude);
        rows.Add("amplitude_exponent", phases.exponent, phases.exponent == ideal.exponent);
        rows.Add("amplitude_offset", phases.offset, phases.offset == ideal.offset);
    }
}

/// The parameters of the surfaces' kinds. A noise becomes watts over `bandwidth`.
void
AddKinds(Rows& rows, const std::vector<Surface>& surfaces, double bandwidth)
{
    for (const SurfaceKind& kind : GetSurfaceKinds())
    {
        for (const SurfaceKind::Variable& variable : kind.variables)
        {
            for (const Surface& surface : surfaces)
            {
                const bool isOfKind = surface.model == kind.name;
                const double value = isOfKind ? GetParameters(surface).at(variable.name) : 0;
                rows.Add(variable.name,
                         value * (variable.perBandwidth ? bandwidth : 1),
                         !isOfKind || std::isinf(value));
            }
        }
    }
}

/// The frequency, bandwidth and turn of each resource, where the surfaces depend on them.
void
AddSurroundings(Rows& rows, const Problem& problem)
{
    const bool amplifies = !ListActiveElements(problem.surfaces).empty();
    const bool needsFrequency = io::DependsOnFrequency(problem.surfaces);
    const Resource& first = problem.resources[0];
    std::map<Index, Index> turns; // numbered anew from 1
    for (const Resource& resource : problem.resources)
    {
        if (amplifies && !(resource.ambient.isZero(0) && resource.reserved.isZero(0)))
        {
            io::Refuse("a problem file cannot hold ambient or reserved power at an active surface");
        }
        const Index turn = turns.emplace(resource.turn, turns.size() + 1).first->second;
        rows.Add("resource_frequency", resource.frequency, !needsFrequency);
        rows.Add("resource_bandwidth",
                 resource.bandwidth / first.bandwidth,
                 !amplifies || resource.bandwidth == first.bandwidth);
        rows.Add("resource_turn", turn, !amplifies || turn == 1);
    }
}

/// The side of each link or of each transmitter, with a column for each surface.
FixedArray
ListSides(const Problem& problem, bool ofLinks)
{
    FixedArray array{ofLinks ? "link_side" : "tx_side", {0, problem.surfaces.size()}, {}};
    for (Index s = 0; s < Index(problem.surfaces.size()); ++s)
    {
        for (const Resource& resource : problem.resources)
        {
            const Eigen::MatrixXi& sides = ofLinks ? resource.rxSides : resource.txSides;
            for (const Range antennas :
                 ofLinks ? ReceiverRows(resource.links)
                         : RangesOf(resource.transmitters, &Transmitter::antennas))
            {
                const int side = sides.size() > 0 ? sides(antennas.first, s) : 1;
                if (sides.size() > 0 && (BlockOf(sides, antennas, {s, 1}).array() != side).any())
                {
                    io::Refuse("a problem file cannot hold an array with antennas on both sides of "
                               "a surface");
                }
                array.values.emplace_back(side);
            }
        }
    }
    array.shape[0] = array.values.size() / problem.surfaces.size();
    return array;
}

/**
 * Stacks the matrices of all power constraints along a third dimension. A matrix smaller than the
 * largest is placed at the top left and padded with zeros.
 */
FixedArray
StackForms(const std::vector<const Matrix*>& forms)
{
    Index side = 0;
    for (const Matrix* form : forms)
    {
        side = std::max(side, form->rows());
    }
    FixedArray array{"constraint_forms", {uint64_t(side), uint64_t(side), forms.size()}, {}};
    array.values.resize(io::Count(array.shape));
    for (size_t j = 0; j < forms.size(); ++j)
    {
        Eigen::Map<Matrix>(&array.values[j * side * side], side, side)
            .topLeftCorner(forms[j]->rows(), forms[j]->cols()) = *forms[j];
    }
    return array;
}

/// The variables that all snapshots share.
std::vector<FixedArray>
Structure(const Problem& problem)
{
    Rows rows;
    AddSurfaces(rows, problem.surfaces);
    if (io::NeedsFormat2(problem.surfaces))
    {
        rows.Add("ris_format", 2);
        AddKinds(rows, problem.surfaces, problem.resources[0].bandwidth);
        AddSurroundings(rows, problem);
    }
    std::vector<const Matrix*> forms;
    const bool oneResource = problem.resources.size() == 1;
    Index transmitters = 0;
    for (size_t q = 0; q < problem.resources.size(); ++q)
    {
        for (const Link& link : problem.resources[q].links)
        {
            if (link.sharesAntennas)
            {
                io::Refuse("a problem file cannot hold links that share their antennas");
            }
            rows.Add("link_user", std::max<Index>(link.user + 1, 0), link.user < 0);
            rows.Add("rx_antennas", link.antennas);
            rows.Add("streams", link.streams);
            rows.Add("link_tx", transmitters + link.transmitter + 1);
            rows.Add("link_resource", q + 1, oneResource);
        }
        for (const Transmitter& transmitter : problem.resources[q].transmitters)
        {
            if (transmitter.fixedPower)
            {
                io::Refuse("a problem file cannot hold a transmitter whose power is fixed");
            }
            ++transmitters;
            rows.Add("tx_antennas", transmitter.antennas);
            rows.Add("tx_resource", q + 1, oneResource);
            for (const PowerConstraint& constraint : transmitter.constraints)
            {
                rows.Add("constraint_tx", transmitters);
                rows.Add("constraint_limits", constraint.limit);
                forms.push_back(&constraint.form);
            }
        }
    }
    auto arrays = rows.Needed();
    if (!forms.empty())
    {
        arrays.push_back(StackForms(forms));
    }
    return arrays;
}

/**
 * The noise powers, weights, transmit powers and sides. The first snapshot's values are always
 * written, and a quantity that changes later is also written per snapshot, as `snapshot_NAME`.
 */
std::vector<FixedArray>
Conditions(const Problem& problem)
{
    Rows rows;
    for (const Resource& resource : problem.resources)
    {
        for (const Link& link : resource.links)
        {
            rows.Add("noise", link.noise);
            rows.Add("weights", link.weight);
        }
        for (const Transmitter& transmitter : resource.transmitters)
        {
            rows.Add("power", transmitter.power);
        }
    }
    auto arrays = rows.Needed();
    const auto hasTwoSides = [](const Surface& surface) {
        return MakeSurfaceModel(surface)->HasTwoSides();
    };
    if (std::any_of(problem.surfaces.begin(), problem.surfaces.end(), hasTwoSides))
    {
        arrays.insert(arrays.end(), {ListSides(problem, true), ListSides(problem, false)});
    }
    return arrays;
}

} // namespace

class ProblemWriter::Impl
{
  public:
    explicit Impl(const std::string& path)
        : m_writer(path)
    {
    }

    void Append(const Problem& problem)
    {
        io::Within(m_writer.Path(), [&] { Validate(problem); });
        const auto structure = Structure(problem);
        io::Within(m_writer.Path(), [&] {
            if (m_writer.Snapshots() > 0 && structure != m_structure)
            {
                io::Refuse("snapshot " + std::to_string(m_writer.Snapshots() + 1) +
                           " has other links, antennas, surfaces or constraints than the first");
            }
        });
        const auto conditions = Conditions(problem);
        if (m_writer.Snapshots() == 0)
        {
            m_structure = structure;
            m_conditions = conditions;
        }
        m_writer.AddSnapshot([&] {
            AddConditions(conditions);
            AddHops(problem);
            AddChannels(problem);
        });
    }

    void Commit()
    {
        for (const auto* arrays : {&m_conditions, &m_structure})
        {
            for (const auto& array : *arrays)
            {
                m_writer.Put(array);
            }
        }
        m_writer.Commit();
    }

  private:
    void AddConditions(const std::vector<FixedArray>& conditions)
    {
        for (size_t i = 0; i < conditions.size(); ++i)
        {
            const std::string name = "snapshot_" + conditions[i].name;
            if (m_writer.Has(name) || !(conditions[i] == m_conditions[i]))
            {
                auto& spool = m_writer.Series(name, {conditions[i].values.size()}, false);
                const uint64_t missed = spool.Bytes() == 0 ? m_writer.Snapshots() : 0;
                for (uint64_t s = 0; s <= missed; ++s)
                {
                    for (Complex value : (s < missed ? m_conditions : conditions)[i].values)
                    {
                        const double real = value.real();
                        spool.Add(&real, 1);
                    }
                }
            }
        }
    }

    void AddHops(const Problem& problem)
    {
        const auto& resources = problem.resources;
        if (!m_writer.Has("D") && std::all_of(resources.begin(), resources.end(), [](auto& r) {
                return r.between.empty();
            }))
        {
            return;
        }
        const auto starts = io::Starts(problem.surfaces, &Surface::elements);
        const uint64_t n = starts.back();
        auto& spool = m_writer.Series("D", {n, n}, true, resources.size());
        Vector column = Vector::Zero(n);
        const uint64_t missed = spool.Bytes() == 0 ? m_writer.Snapshots() : 0;
        for (uint64_t i = 0; i < missed * resources.size() * n; ++i)
        {
            spool.Add(column.data(), n);
        }
        for (const Resource& resource : resources)
        {
            for (Index from = 0; from < Index(problem.surfaces.size()); ++from)
            {
                for (Index j = 0; j < problem.surfaces[from].elements; ++j)
                {
                    column.setZero();
                    for (const SurfaceHop& hop : resource.between)
                    {
                        if (hop.from == from)
                        {
                            column.segment(starts[hop.to], hop.gain.rows()) += hop.gain.col(j);
                        }
                    }
                    spool.Add(column.data(), n);
                }
            }
        }
    }

    /**
     * The resources' channels are placed side by side in G, stacked vertically in Hr, and arranged
     * block-diagonally in Hd.
     */
    void AddChannels(const Problem& problem)
    {
        const uint64_t n = CountElements(problem.surfaces);
        uint64_t r = 0;
        uint64_t t = 0;
        for (const Resource& resource : problem.resources)
        {
            r += resource.direct.rows();
            t += resource.direct.cols();
        }
        auto& direct = m_writer.Series("Hd", {r, t}, true);
        auto& toSurfaces = m_writer.Series("G", {n, t}, true);
        auto& fromSurfaces = m_writer.Series("Hr", {r, n}, true);
        Index row = 0;
        for (const Resource& resource : problem.resources)
        {
            Matrix columns = Matrix::Zero(r, resource.direct.cols());
            columns.middleRows(row, resource.direct.rows()) = resource.direct;
            row += resource.direct.rows();
            direct.Add(columns.data(), columns.size());
            toSurfaces.Add(resource.toSurfaces.data(), resource.toSurfaces.size());
        }
        for (uint64_t element = 0; element < n; ++element)
        {
            for (const Resource& resource : problem.resources)
            {
                fromSurfaces.Add(resource.fromSurfaces.col(element).data(),
                                 resource.fromSurfaces.rows());
            }
        }
    }

    io::ArrayWriter m_writer;
    std::vector<FixedArray> m_structure;
    std::vector<FixedArray> m_conditions; ///< the result of Conditions() for the first snapshot
};

ProblemWriter::ProblemWriter(const std::string& path)
    : m_impl(std::make_unique<Impl>(path))
{
}

ProblemWriter::ProblemWriter(ProblemWriter&&) noexcept = default;
ProblemWriter& ProblemWriter::operator=(ProblemWriter&&) noexcept = default;
ProblemWriter::~ProblemWriter() = default;

void
ProblemWriter::Append(const Problem& problem)
{
    m_impl->Append(problem);
}

void
ProblemWriter::Commit()
{
    m_impl->Commit();
}

} // namespace ns3::bmm
