// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-design-file.h"

#include "bmm-sizes.h"
#include "bmm-text.h"
#include "bmm-variables.h"
#include "format/bmm-array-writer.h"

namespace ns3::bmm
{
namespace
{

/// The dimensions that a design for a given problem must have.
struct DesignSizes
{
    explicit DesignSizes(const Problem& problem)
        : elements(io::Starts(problem.surfaces, &Surface::elements).back())
    {
        for (const Resource& resource : problem.resources)
        {
            const Index rows = io::Starts(resource.transmitters, &Transmitter::antennas).back();
            const Index columns = io::Starts(resource.links, &Link::streams).back();
            precoders.emplace_back(rows, columns);
            antennas = std::max<uint64_t>(antennas, rows);
            streams += columns;
            links += resource.links.size();
        }
    }

    uint64_t elements;
    uint64_t antennas{0}; ///< the largest number of transmit antennas in any resource
    uint64_t streams{0};
    uint64_t links{0};
    std::vector<std::pair<Index, Index>> precoders;
};

/**
 * Splits the file's `W` into one precoder per resource. Throws an Error if a link's columns are
 * nonzero outside the antennas of its own transmitter.
 */
std::vector<Matrix>
SplitPrecoders(Matrix w, const Problem& problem)
{
    std::vector<Matrix> precoders;
    Index first = 0;
    for (const Resource& resource : problem.resources)
    {
        const auto rows = io::Starts(resource.transmitters, &Transmitter::antennas);
        const auto columns = io::Starts(resource.links, &Link::streams);
        precoders.emplace_back(w.block(0, first, rows.back(), columns.back()));
        for (const Link& link : resource.links)
        {
            const Index antennas = resource.transmitters.at(link.transmitter).antennas;
            w.block(rows[link.transmitter], first, antennas, link.streams).setZero();
            first += link.streams;
        }
    }
    if ((w.array() != Complex(0)).any())
    {
        io::Refuse("W is not zero outside each link's own transmitter");
    }
    return precoders;
}

} // namespace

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
    const DesignSizes sizes(problem);
    const Design& design = result.design;
    std::vector<std::pair<Index, Index>> precoders;
    for (const Matrix& precoder : design.precoders)
    {
        precoders.emplace_back(precoder.rows(), precoder.cols());
    }
    if (precoders != sizes.precoders || uint64_t(design.theta.size()) != sizes.elements ||
        uint64_t(result.rates.size()) != sizes.links)
    {
        io::Refuse(m_writer->Path() + ": a result does not have the sizes of its problem");
    }
    m_writer->AddSnapshot([&] {
        const double iterations = result.iterations;
        m_writer->Series("iterations", {1}, false).Add(&iterations, 1);
        m_writer->Series("seconds", {1}, false).Add(&result.seconds, 1);
        m_writer->Series("rate", {sizes.links}, false).Add(result.rates.data(), sizes.links);
        m_writer->Series("theta", {sizes.elements}, true).Add(design.theta.data(), sizes.elements);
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

std::vector<Design>
ReadDesigns(const std::string& path, const Problem& shape)
{
    std::vector<Design> designs;
    io::Within(path, [&] {
        const DesignSizes sizes(shape);
        io::Variables file(path, {});
        io::Stack w(file.Required("W"));
        w.Fit(sizes.antennas, sizes.streams, "antennas x streams");
        const io::Columns theta(file, file.Required("theta"), sizes.elements, "element");
        const uint64_t snapshots = std::max(w.Pages(), theta.Count());
        w.CheckPages(snapshots, 1);
        theta.CheckCount(snapshots);
        w.Load(file);
        for (uint64_t s = 0; s < snapshots; ++s)
        {
            const Matrix all = w.Block(s, 0, 0, 0, sizes.antennas, sizes.streams);
            designs.push_back({SplitPrecoders(all, shape), theta.Column(s)});
        }
    });
    return designs;
}

} // namespace ns3::bmm
