// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-feasibility.h"

#include "bmm-active-surfaces.h"

namespace ns3::bmm
{
namespace
{

/// The tolerance on power ratios, which allows for a design that was saved in single precision.
constexpr double LIMIT_ROUNDING = 1e-5;
/// The share of a link's power that may come from the antennas of other transmitters.
constexpr double LEAK = 1e-9;

void
CheckLoad(const std::string& subject, double load, const std::string& limit)
{
    if (!(load <= 1 + LIMIT_ROUNDING))
    {
        throw Error(subject + " takes " + std::to_string(load) + " times " + limit);
    }
}

void
CheckPower(const std::string& subject,
           const Transmitter& transmitter,
           PowerSet set,
           const Matrix& precoder)
{
    CheckLoad(subject, precoder.squaredNorm() / transmitter.power, "a transmitter's power");
    if (set == PowerSet::PER_ANTENNA)
    {
        CheckLoad(subject,
                  precoder.rowwise().squaredNorm().maxCoeff() * precoder.rows() / transmitter.power,
                  "an antenna's share of the power");
    }
    for (const auto& [form, limit] : transmitter.constraints)
    {
        const double used =
            precoder.conjugate().cwiseProduct(form.lazyProduct(precoder)).sum().real();
        CheckLoad(subject,
                  used > 0 ? used / limit : 0,
                  "the limit of a power constraint on its antennas");
    }
}

} // namespace

void
CheckPrecoder(const std::string& subject,
              const Resource& resource,
              PowerSet set,
              const Matrix& precoder)
{
    const auto antennas = RangesOf(resource.transmitters, &Transmitter::antennas);
    const auto streams = RangesOf(resource.links, &Link::streams);
    for (size_t k = 0; k < streams.size(); ++k)
    {
        const auto own = BlockOf(precoder, antennas[resource.links[k].transmitter], streams[k]);
        if (ColumnsOf(precoder, streams[k]).squaredNorm() > own.squaredNorm() * (1 + LEAK))
        {
            throw Error(subject + " sends a link's streams from the antennas of "
                                  "another transmitter");
        }
    }
    for (size_t t = 0; t < antennas.size(); ++t)
    {
        CheckPower(subject, resource.transmitters[t], set, RowsOf(precoder, antennas[t]));
    }
}

void
CheckBudgets(const std::string& subject, const Problem& problem, const Design& design)
{
    for (const ActiveElements& active : ListActiveElements(problem.surfaces))
    {
        CheckLoad(subject,
                  MeasureOutput(active, problem, design) / active.amplifier.power,
                  "the amplifier_power of surface " + std::to_string(active.surface + 1));
    }
}

} // namespace ns3::bmm
