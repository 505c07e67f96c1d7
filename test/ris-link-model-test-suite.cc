// SPDX-License-Identifier: GPL-2.0-only

// Effective SINRs, the NR link model, and the LTE link model beyond LTE's bandwidths.

#include "../model/device/ris-qam.h"
#include "ris-test.h"

#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/lte-amc.h"
#include "ns3/random-variable-stream.h"
#include "ns3/ris-error.h"
#include "ns3/ris-finite-blocklength-link-model.h"
#include "ns3/ris-lte-link-model.h"
#include "ns3/ris-nr-link-model.h"
#include "ns3/uinteger.h"

#include <complex>
#include <map>

using namespace ns3;

namespace
{

using Samples = std::vector<RisSinrSample>;

double
FromDb(double db)
{
    return std::pow(10.0, db / 10);
}

double
ToDb(double ratio)
{
    return 10 * std::log10(ratio);
}

/// The SINR in dB at which a block of this format is lost with the probability `error`.
double
ThresholdDb(RisLinkModel& model, const RisBlockFormat& format, double error)
{
    double low = -30;
    double high = 50;
    while (high - low > 1e-4)
    {
        const double middle = (low + high) / 2;
        (model.GetErrorProbability(format, FromDb(middle)) <= error ? high : low) = middle;
    }
    return high;
}

/// Every format that Select() chooses at some SINR, by its scheme.
std::map<uint32_t, RisBlockFormat>
Formats(RisLinkModel& model, uint32_t resourceBlocks, double share)
{
    std::map<uint32_t, RisBlockFormat> formats;
    for (double db = -20; db < 45; db += 0.02)
    {
        const RisBlockFormat format = model.Select(FromDb(db), resourceBlocks, share);
        if (format.bytes > 0)
        {
            formats[format.scheme] = format;
        }
    }
    return formats;
}

/// A user's model, which has only the two functions that it must have.
class ShannonModel : public RisLinkModel
{
  public:
    RisBlockFormat Select(double sinr, uint32_t resourceBlocks, double share) override
    {
        return {resourceBlocks,
                share,
                static_cast<uint32_t>(21 * resourceBlocks * share * std::log2(1 + sinr))};
    }

    double GetErrorProbability(const RisBlockFormat& format, double sinr) override
    {
        return format.bytes > Select(sinr, format.resourceBlocks, format.share).bytes;
    }
};

/// A user's variant of a built-in model, which never expects more than 10 dB.
class CautiousModel : public RisLteLinkModel
{
  public:
    RisBlockFormat Select(double sinr, uint32_t resourceBlocks, double share) override
    {
        return RisLteLinkModel::Select(std::min(sinr, 10.0), resourceBlocks, share);
    }
};

std::vector<Ptr<RisLinkModel>>
AllModels()
{
    return {CreateObject<RisNrLinkModel>(),
            CreateObject<RisLteLinkModel>(),
            CreateObject<RisFiniteBlocklengthLinkModel>(),
            CreateObject<ShannonModel>()};
}

void
KnownInformation(RisTest& t)
{
    // The textbook limits of Eb/N0 for binary signalling, of which QPSK is two channels.
    for (const auto& [rate, db] : {std::pair{1 / 3.0, -0.495}, {0.5, 0.187}, {0.75, 1.626}})
    {
        t.Near(ToDb(RisQam::Get(2).GetSinr(2 * rate) / (2 * rate)), db, 0.005, "limit of Eb/N0");
    }
    for (const uint32_t bits : {2, 4, 6, 8})
    {
        const RisQam& qam = RisQam::Get(bits);
        t.Near(qam.GetMoments(0).information, 0, 0, "no signal");
        t.Near(qam.GetMoments(1e-5).information * M_LN2, 1e-5, 1e-8, "Shannon's at low SINR");
        t.Near(qam.GetMoments(INFINITY).information, bits, 1e-6, "the constellation's limit");
        t.AtMost(qam.GetSinr(bits), FromDb(3 * bits + 12), "the inverse where it saturates");
        for (double sinr = 1e-5; sinr < 8 << bits; sinr *= 1.07)
        {
            const double information = qam.GetMoments(sinr).information;
            t.AtMost(information, 1.001 * std::log2(1 + sinr), "below Shannon");
            t.Near(qam.GetSinr(information) / sinr, 1, 1e-6, "the inverse");
        }
    }
}

void
SampledInformation(RisTest& t)
{
    const auto normal = CreateObjectWithAttributes<NormalRandomVariable>("Stream", IntegerValue(1));
    constexpr int DRAWS = 25600;
    for (const auto& [bits, db] : {std::pair{2, 3}, {4, 10}, {6, 17}, {8, 12}, {8, 24}})
    {
        const int side = 1 << (bits / 2);
        std::vector<std::complex<double>> points;
        double power = 0;
        for (int i = 0; i < side * side; ++i)
        {
            const int row = i / side;
            points.emplace_back(2 * row + 1 - side, 2 * (i % side) + 1 - side);
            power += std::norm(points.back()) / (side * side);
        }
        const double noisePower = power / FromDb(db);
        double mean = 0;
        double square = 0;
        for (int draw = 0; draw < DRAWS; ++draw)
        {
            const std::complex<double> noise{normal->GetValue(0, noisePower / 2),
                                             normal->GetValue(0, noisePower / 2)};
            const std::complex<double> received = points[draw % points.size()] + noise;
            double sum = 0;
            for (const auto& point : points)
            {
                sum += std::exp((std::norm(noise) - std::norm(received - point)) / noisePower);
            }
            const double density = bits - std::log2(sum);
            mean += density / DRAWS;
            square += density * density / DRAWS;
        }
        // The tolerances are about four standard errors.
        const RisQam::Moments moments = RisQam::Get(bits).GetMoments(FromDb(db));
        t.Near(moments.information, mean, 0.035, "mutual information");
        t.Near(moments.dispersion / (square - mean * mean), 1, 0.08, "dispersion");
    }
}

void
EffectiveSinrs(RisTest& t)
{
    // 16^(1/4) * 1^(3/4) = 2
    t.Near(CreateObject<ShannonModel>()->GetEffectiveSinr({}, {{0.5, 15}, {1.5, 0}}),
           1,
           1e-12,
           "the default");
    // Half of the symbols carry all their bits and half none. That is 1 bit for QPSK, 2 for 16-QAM
    // and 3 for 64-QAM, whose known limits are 0.19, 5.12 and 9.0 dB.
    const Samples halfLost{{5, 0}, {5, 1e9}};
    const auto lte = CreateObject<RisLteLinkModel>();
    for (const auto& [mcs, db] : {std::pair{9U, 0.19}, {10, 5.12}, {16, 5.12}, {17, 9.0}})
    {
        t.Near(ToDb(lte->GetEffectiveSinr({10, 1, 1, mcs}, halfLost)), db, 0.03, "LTE");
    }
    const auto nr =
        CreateObjectWithAttributes<RisNrLinkModel>("ImplementationMargin", DoubleValue(2));
    for (const auto& [mcs, db] : {std::pair{4U, 0.19}, {5, 5.12}, {10, 5.12}, {11, 9.0}})
    {
        t.Near(ToDb(nr->GetEffectiveSinr({10, 1, 1, mcs}, halfLost)), db + 2, 0.03, "NR");
    }
    t.Near(nr->GetEffectiveSinr({2}, {{1, 1e3}, {1, 1e6}}), 1e3, 1, "saturated QPSK");

    for (const auto& model : AllModels())
    {
        t.Near(model->GetEffectiveSinr({}, {}), 0, 0, "no samples");
        for (const uint32_t mcs : {0, 10, 19, 27})
        {
            const RisBlockFormat format{3, 1, 1, mcs};
            for (const double sinr : {0.0, 1e-7, 0.3, 47.1, 1e9})
            {
                t.Near(model->GetEffectiveSinr(format, {{3, sinr}}), sinr, 0, "one sample");
                t.Near(model->GetEffectiveSinr(format, {{0.7, sinr}, {0, 5}, {2.3, sinr}}),
                       sinr,
                       0,
                       "equal samples");
            }
            double before = 0;
            for (double sinr = 1e-5; sinr < 1e7; sinr *= 1.1)
            {
                const double effective =
                    model->GetEffectiveSinr(format, {{1, sinr}, {2, 9 * sinr}});
                t.AtLeast(effective, std::max(before, sinr), "grows with the samples");
                t.AtMost(effective, 1.001 * 19 / 3 * sinr, "at most their mean");
                before = effective;
            }
        }
    }
}

void
AcrossByExhaustiveSearch(RisTest& t)
{
    const auto uniform =
        CreateObjectWithAttributes<UniformRandomVariable>("Stream", IntegerValue(1));
    for (const auto& model : {Ptr<RisLinkModel>(CreateObject<RisNrLinkModel>()),
                              Ptr<RisLinkModel>(CreateObject<RisLteLinkModel>())})
    {
        for (const auto& [blocks, count] : {std::pair{1U, 2}, {6, 3}, {52, 7}, {275, 275}})
        {
            const auto formats = Formats(*model, blocks, 0.9);
            for (int trial = 0; trial < 200; ++trial)
            {
                const double centreDb = uniform->GetValue(-10, 35);
                const double spreadDb = uniform->GetValue(0, 30);
                Samples samples;
                for (int i = 0; i < count; ++i)
                {
                    samples.push_back({1.0 * blocks / count,
                                       FromDb(centreDb + uniform->GetValue(-spreadDb, spreadDb))});
                }
                const auto error = [&](const RisBlockFormat& format) {
                    return model->GetErrorProbability(format,
                                                      model->GetEffectiveSinr(format, samples));
                };
                const RisBlockFormat chosen = model->SelectAcross(samples, 0.9);
                t.True(chosen.resourceBlocks == blocks && chosen.share == 0.9, "the resources");
                t.True(chosen.bytes == 0 || error(chosen) <= 0.05, "meets the target");
                for (const auto& [scheme, format] : formats)
                {
                    // The LTE model finds its thresholds to a finite precision.
                    t.True(format.bytes <= chosen.bytes || error(format) > 0.049,
                           "no larger block does");
                }
            }
        }
    }
}

void
AcrossInOtherCases(RisTest& t)
{
    for (const auto& model : AllModels())
    {
        t.Near(model->SelectAcross({}, 1).bytes, 0, 0, "no samples");
        t.Near(model->SelectAcross({{1, 0}, {1, 0}}, 1).bytes, 0, 0, "no signal");
        for (double sinr = 0.01; sinr < 1e4; sinr *= 1.3)
        {
            const RisBlockFormat flat = model->Select(sinr, 133, 0.8);
            const RisBlockFormat across = model->SelectAcross({{133, sinr}}, 0.8);
            t.True(across.bytes == flat.bytes && across.scheme == flat.scheme, "one sample");
        }
    }
    t.Near(CreateObject<ShannonModel>()->SelectAcross({{2, 1}, {3, 16}}, 1).bytes,
           std::floor(21 * (2 + 3 * std::log2(17))),
           0,
           "a user's model carries the sum of the parts");
    t.Near(CreateObject<CautiousModel>()->SelectAcross({{5, 100}, {5, 900}}, 1).bytes,
           CreateObject<RisLteLinkModel>()->Select(10, 10, 1).bytes,
           0,
           "a subclass's Select() decides");
}

void
NrSizes(RisTest& t)
{
    const auto model = CreateObject<RisNrLinkModel>();
    const auto bits = [&](uint32_t blocks, double share, uint32_t mcs) {
        return 8.0 * Formats(*model, blocks, share)[mcs].bytes;
    };
    // Worked out from TS 38.214, section 5.1.3.2, with 144 resource elements per resource block.
    t.Near(bits(1, 1, 0), 32, 0, "N_info 33.75, rounded down to 32");
    t.Near(bits(10, 1, 9), 3496, 0, "N_info 3465, rounded to 3456, then the table's next");
    t.Near(bits(20, 0.5, 9), 3496, 0, "half of twice the resources");
    t.Near(bits(25, 1, 5), 5248, 0, "N_info 5316, rounded to 41 * 128, one code block");
    t.Near(bits(200, 1, 0), 6792, 0, "N_info 6750, rounded to 53 * 128, two low-rate code blocks");
    t.Near(bits(100, 1, 19), 73776, 0, "N_info 73659, rounded to 36 * 2048, nine code blocks");
    t.Near(model->Select(1e9, 10, 0).bytes, 0, 0, "no symbols");
    model->SetAttribute("Overhead", UintegerValue(12));
    t.Near(bits(273, 1, 27), 319784, 0, "N_info 315417, rounded to 39 * 8192, 38 code blocks");

    // The column of spectral efficiencies in Table 5.1.3.1-2. Sizes are rounded by up to 1/64.
    const std::vector<double> efficiencies{0.2344, 0.3770, 0.6016, 0.8770, 1.1758, 1.4766, 1.6953,
                                           1.9141, 2.1602, 2.4063, 2.5703, 2.7305, 3.0293, 3.3223,
                                           3.6094, 3.9023, 4.2129, 4.5234, 4.8164, 5.1152, 5.3320,
                                           5.5547, 5.8906, 6.2266, 6.5703, 6.9141, 7.1602, 7.4063};
    const auto formats = Formats(*model, 275, 1);
    t.Near(formats.size(), efficiencies.size(), 0, "every MCS is chosen at some SINR");
    for (const auto& [mcs, format] : formats)
    {
        t.Near(8.0 * format.bytes / (275 * 156) / efficiencies.at(mcs), 1, 0.017, "efficiency");
    }
}

void
NrThresholds(RisTest& t)
{
    struct Figure
    {
        uint32_t mcs;
        double efficiency;
        uint32_t bits;
        double db;
    };

    // The SINRs for a block error rate of 10%, interpolated from the link-level curves of CTTC's
    // 5G-LENA v4.1.1 (nr-eesm-t2.cc; S. Lagen et al., IEEE ICC 2020).
    const auto model = CreateObject<RisNrLinkModel>();
    for (const Figure& figure : {Figure{4, 1.1758, 8192, 4.83},
                                 Figure{7, 1.9141, 8192, 8.50},
                                 Figure{10, 2.5703, 8192, 10.82},
                                 Figure{15, 3.9023, 8192, 15.75},
                                 Figure{19, 5.1152, 8192, 19.65},
                                 Figure{23, 6.2266, 8192, 23.28},
                                 Figure{27, 7.4063, 5248, 27.08}})
    {
        const double share = (figure.bits + 24) / figure.efficiency / (100 * 144);
        t.Near(ThresholdDb(*model, {100, share, figure.bits / 8, figure.mcs}, 0.1),
               figure.db,
               0.6,
               "MCS " + std::to_string(figure.mcs));
    }

    // 8,400 bits fit one code block with their CRC, and 33,672 fill four of 8,448 bits.
    const double sinr = FromDb(ThresholdDb(*model, {25, 8424 / 8448.0, 8400 / 8, 9}, 0.1));
    t.Near(model->GetErrorProbability({100, 1, 33672 / 8, 9}, sinr),
           1 - std::pow(0.9, 4),
           0.002,
           "any of four code blocks");

    // 2,880 QPSK symbols for 2,880 bits with the CRC: half are lost at the limit for rate 1/2.
    model->SetAttribute("ImplementationMargin", DoubleValue(1));
    t.Near(ThresholdDb(*model, {20, 1, 2864 / 8, 3}, 0.5), 1.187, 0.005, "the margin");

    const bool threw = RisThrowOnError(true);
    t.Throws([&] { model->GetErrorProbability({1, 1, 3, 28}, 1); }, "0 to 27, not 28");
    RisThrowOnError(threw);
}

void
NrMonotonicity(RisTest& t)
{
    for (const double target : {1e-6, 0.05, 0.5})
    {
        const auto model =
            CreateObjectWithAttributes<RisNrLinkModel>("TargetErrorRate", DoubleValue(target));
        for (const auto& [blocks, share] : {std::pair{1U, 0.3}, {4, 1}, {51, 0.77}, {275, 1}})
        {
            const auto formats = Formats(*model, blocks, share);
            std::map<uint32_t, double> errors;
            uint32_t bytes = 0;
            for (double sinr = 1e-3; sinr < 1e5; sinr *= 1.03)
            {
                const RisBlockFormat chosen = model->Select(sinr, blocks, share);
                t.AtLeast(chosen.bytes, bytes, "sizes grow with the SINR");
                bytes = chosen.bytes;
                t.AtMost(8.0 * bytes, 144 * blocks * share * std::log2(1 + sinr), "below Shannon");
                t.True(bytes == 0 || model->GetErrorProbability(chosen, sinr) <= target,
                       "meets the target");
                for (const auto& [mcs, format] : formats)
                {
                    const double error = model->GetErrorProbability(format, sinr);
                    double& before = errors.try_emplace(mcs, 1).first->second;
                    t.AtMost(error, before, "errors fall with the SINR");
                    before = error;
                    t.True(format.bytes <= bytes || error > target, "no larger block meets it");
                }
            }
            t.AtLeast(bytes, 1, "something is sent");
            t.Near(model->GetErrorProbability(formats.begin()->second, 0), 1, 0, "no signal");
        }
    }
}

void
WideLte(RisTest& t)
{
    const auto model = CreateObject<RisLteLinkModel>();
    const auto amc = CreateObject<LteAmc>();
    for (const uint32_t blocks : {50, 101, 110})
    {
        for (const auto& [mcs, format] : Formats(*model, blocks, 1))
        {
            t.Near(8.0 * format.bytes, amc->GetDlTbSizeFromMcs(mcs, blocks), 0, "LTE's own size");
        }
    }
    for (const auto& [mcs, format] : Formats(*model, 275, 1))
    {
        t.Near(8.0 * format.bytes / amc->GetDlTbSizeFromMcs(mcs, 55), 5, 0.2, "five carriers");
    }
    for (uint32_t blocks = 111; blocks <= 275; ++blocks)
    {
        t.True(model->Select(1e4, blocks, 1).bytes > model->Select(1e4, blocks - 1, 1).bytes,
               "sizes grow with the width");
        for (uint32_t mcs = 0; mcs <= 28; ++mcs)
        {
            t.Near(ThresholdDb(*model, {blocks, 1, 0, mcs}, 0.05),
                   ThresholdDb(*model, {110, 1, 0, mcs}, 0.05),
                   0.5,
                   "more code blocks hardly move a threshold");
        }
    }
}

RisTestSuite g_suite("ris-link-model",
                     {{"known values of QAM's information", KnownInformation},
                      {"QAM's information by sampling", SampledInformation},
                      {"effective SINRs", EffectiveSinrs},
                      {"across subbands, by exhaustive search", AcrossByExhaustiveSearch},
                      {"across subbands, flat and with users' models", AcrossInOtherCases},
                      {"NR's block sizes", NrSizes},
                      {"NR's thresholds", NrThresholds},
                      {"NR's sizes and errors are monotonic", NrMonotonicity},
                      {"LTE beyond 110 resource blocks", WideLte}});

} // namespace
