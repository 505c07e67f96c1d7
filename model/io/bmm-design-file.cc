// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-design-file.h"

#include "../bmm/surface/bmm-surface-model.h"
#include "../bmm/system/bmm-surface-order.h"
#include "array/bmm-standard-names.h"
#include "bmm-coefficient-arrays.h"
#include "bmm-design-contents.h"
#include "bmm-sizes.h"
#include "bmm-surface-kinds.h"
#include "bmm-text.h"
#include "bmm-warning.h"
#include "format/bmm-array-writer.h"

#include <algorithm>

namespace ns3::bmm
{

DesignWriter::DesignWriter(const std::string& path)
    : m_writer(std::make_unique<io::ArrayWriter>(path))
{
}

DesignWriter::DesignWriter(DesignWriter&&) noexcept = default;
DesignWriter& DesignWriter::operator=(DesignWriter&&) noexcept = default;
DesignWriter::~DesignWriter() = default;

void
DesignWriter::Append(const Problem& problem, const Result& result)
{
    const io::DesignSizes sizes(problem);
    const Design& design = result.design;
    std::vector<std::pair<Index, Index>> precoders;
    for (const Matrix& precoder : design.precoders)
    {
        precoders.emplace_back(precoder.rows(), precoder.cols());
    }
    if (precoders != sizes.precoders ||
        design.theta.size() != CountCoefficients(problem.surfaces) ||
        uint64_t(result.rates.size()) != sizes.links)
    {
        io::Refuse(m_writer->Path() + ": a result does not have the sizes of its problem");
    }
    const auto arrays = io::SplitCoefficients(problem.surfaces, design.theta);
    for (const SurfaceKind& kind : GetSurfaceKinds())
    {
        const std::string& name = kind.designArray.name;
        const bool needed = std::any_of(arrays.begin(), arrays.end(), [&](const auto& array) {
            return array.name == name;
        });
        if (m_writer->Snapshots() > 0 && !name.empty() && needed != m_writer->Has(name))
        {
            io::Refuse(m_writer->Path() + ": only some of its designs would have " + name +
                       "; give each kind of surface a file of its own");
        }
    }
    if (m_writer->Snapshots() == 0 && io::NeedsFormat2(problem.surfaces))
    {
        m_writer->Put({"ris_format", {1, 1}, {2}});
    }
    // Whether a file has these follows from its first snapshot.
    const bool hasTarget = m_writer->Snapshots() == 0 ? problem.objective == Objective::MIN_POWER
                                                      : m_writer->Has("least_sinr");
    m_writer->AddSnapshot([&] {
        if (hasTarget)
        {
            const double met = result.stop != StopReason::TARGET_MISSED;
            m_writer->Series("least_sinr", {1}, false).Add(&result.leastSinr, 1);
            m_writer->Series("target_met", {1}, false).Add(&met, 1);
        }
        const double iterations = result.iterations;
        m_writer->Series("iterations", {1}, false).Add(&iterations, 1);
        m_writer->Series("seconds", {1}, false).Add(&result.seconds, 1);
        m_writer->Series("rate", {sizes.links}, false).Add(result.rates.data(), sizes.links);
        for (const auto& [name, isMatrix, isReal, values] : arrays)
        {
            const io::Shape shape = isMatrix ? io::Shape{uint64_t(values.rows()), sizes.elements}
                                             : io::Shape{sizes.elements};
            io::Spool& spool = m_writer->Series(name, shape, !isReal);
            isReal ? spool.Add(Eigen::MatrixXd(values.real()).data(), values.size())
                   : spool.Add(values.data(), values.size());
        }
        auto& w = m_writer->Series("W", {sizes.antennas, sizes.streams}, true);
        for (const Matrix& precoder : design.precoders)
        {
            Matrix filled = Matrix::Zero(sizes.antennas, precoder.cols());
            filled.topRows(precoder.rows()) = precoder;
            w.Add(filled.data(), filled.size());
        }
    });
}

void
DesignWriter::Commit()
{
    m_writer->Commit();
}

DesignFile::DesignFile(const std::string& path,
                       const ProblemFile& problems,
                       const ReadOptions& options)
{
    io::CheckReadOptions(options);
    io::WhileReading(path, [&] {
        m_contents = std::make_shared<const io::DesignContents>(io::ListFiles(path),
                                                                options,
                                                                problems.Snapshot(0),
                                                                problems.Snapshots());
        if (m_contents->Snapshots() != 1 && m_contents->Snapshots() != problems.Snapshots())
        {
            io::Refuse("it has " + std::to_string(m_contents->Snapshots()) +
                       " snapshots, but the problem file has " +
                       std::to_string(problems.Snapshots()));
        }
        m_contents->CheckCoefficients();
        for (size_t s = 0; s < problems.Snapshots(); ++s)
        {
            m_contents->CheckPower(s, problems.Snapshot(s));
        }
    });
}

Design
DesignFile::Snapshot(size_t index) const
{
    return m_contents->Snapshot(index);
}

std::vector<std::string>
DesignFile::Describe() const
{
    return m_contents->Describe();
}

std::vector<Design>
ReadDesigns(const std::string& path, const Problem& shape)
{
    std::vector<Design> designs;
    io::WhileReading(path, [&] {
        const io::DesignContents contents(io::ListFiles(path), {}, shape, 1);
        for (size_t s = 0; s < contents.Snapshots(); ++s)
        {
            designs.push_back(contents.Snapshot(s));
        }
    });
    return designs;
}

} // namespace ns3::bmm
