// SPDX-License-Identifier: GPL-2.0-only

#include "ris-rician-hop-model.h"

#include "../../common/ris-choice.h"
#include "../../common/ris-random.h"
#include "../ris-trajectory.h"
#include "ris-line-of-sight.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"

#include <Eigen/Cholesky>
#include <boost/math/special_functions/sinc.hpp>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisRicianHopModel");
NS_OBJECT_ENSURE_REGISTERED(RisRicianHopModel);

namespace
{

/// With this many sinusoids, the autocorrelation matches J0(x), where x = 2 pi fD t, up to an x
/// of about 55.
constexpr Eigen::Index SINUSOIDS = 32;
constexpr Eigen::Index TAPS = 8;

/// The state of Clarke's fading model, generated as a sum of sinusoids. Each sinusoid has a random
/// phase for each matrix entry and tap.
struct Sinusoids
{
    Eigen::MatrixXcd phasors; ///< entries x sinusoids
    uint64_t seed{0};
    double cycles{0}; ///< the integral of the maximum Doppler shift up to `time`
    Time time;
};

/// The tap delays in seconds. The taps have equal power and lie at the quantiles of an exponential
/// power delay profile, scaled to the rms delay spread `spread`. A spread of 0 gives one tap.
Eigen::ArrayXd
TapDelays(double spread)
{
    if (spread == 0)
    {
        return Eigen::ArrayXd::Zero(1);
    }
    const Eigen::ArrayXd delays =
        -Eigen::ArrayXd::LinSpaced(TAPS, 1 - 0.5 / TAPS, 0.5 / TAPS).log();
    return delays * (spread / std::sqrt((delays - delays.mean()).square().mean()));
}

/// Applies spatial correlation: returns root * matrix, where `root` is real.
Eigen::MatrixXcd
Colour(const Eigen::MatrixXd& root, const Eigen::MatrixXcd& matrix)
{
    Eigen::MatrixXcd coloured(matrix.rows(), matrix.cols());
    coloured.real() = root * Eigen::MatrixXd(matrix.real());
    coloured.imag() = root * Eigen::MatrixXd(matrix.imag());
    return coloured;
}

} // namespace

TypeId
RisRicianHopModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisRicianHopModel")
            .SetParent<RisPathLossHopModel>()
            .SetGroupName("Ris")
            .AddConstructor<RisRicianHopModel>()
            .AddAttribute("Exponent",
                          "The path loss exponent; negative for the paper's, which depends on the "
                          "kind of hop.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&RisRicianHopModel::m_exponent),
                          MakeDoubleChecker<double>())
            .AddAttribute("ReferenceLoss",
                          "The path loss at 1 m and nearer, in dB.",
                          DoubleValue(30),
                          MakeDoubleAccessor(&RisRicianHopModel::m_referenceLoss),
                          MakeDoubleChecker<double>())
            .AddAttribute("KFactor",
                          "The ratio of line-of-sight to scattered power (not in dB); negative for "
                          "the paper's.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&RisRicianHopModel::m_kFactor),
                          MakeDoubleChecker<double>())
            .AddAttribute("Fading",
                          "block: independent in each coherence interval. doppler: correlated in "
                          "time as J0(2 pi fD t).",
                          StringValue("block"),
                          MakeStringAccessor(&RisRicianHopModel::m_fading),
                          MakeRisChoiceChecker({"block", "doppler"}))
            .AddAttribute("Doppler",
                          "Added to the fD that the ends' relative speed gives, in Hz.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&RisRicianHopModel::m_doppler),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("DelaySpread",
                          "The rms delay spread of the scattered part.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&RisRicianHopModel::m_delaySpread),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("SpatialCorrelation",
                          "Correlate the elements' scattered parts as isotropic scattering does.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&RisRicianHopModel::m_spatialCorrelation),
                          MakeBooleanChecker())
            .AddAttribute(
                "ElementGain",
                "Apply the elements' pattern and area toward the other end, so that nothing is "
                "reflected to or from behind. The paper's elements are isotropic.",
                BooleanValue(false),
                MakeBooleanAccessor(&RisRicianHopModel::m_elementGain),
                MakeBooleanChecker());
    return tid;
}

double
RisRicianHopModel::GetDoppler(const RisHopRequest& request) const
{
    const Vector relative =
        request.to.mobility->GetVelocity() - request.from.mobility->GetVelocity();
    return m_doppler + relative.GetLength() / RisWavelength(request.carrier);
}

std::vector<Eigen::MatrixXcd>
RisRicianHopModel::Scatter(const RisHopRequest& request, size_t taps, std::any& memory) const
{
    const Eigen::Index rows = request.to.Size();
    const Eigen::Index columns = request.from.Size();
    const Eigen::Index entries = rows * columns * taps;
    Eigen::MatrixXcd all;
    if (m_fading == "block")
    {
        all = RisGaussianMatrix(entries, 1, RisDeriveSeed(request.seed, request.interval));
    }
    else
    {
        auto* sum = std::any_cast<Sinusoids>(&memory);
        if (!sum || sum->phasors.rows() != entries || sum->seed != request.seed)
        {
            sum = &memory.emplace<Sinusoids>();
            sum->phasors = RisGaussianMatrix(entries, SINUSOIDS, request.seed).array().sign();
            sum->seed = request.seed;
        }
        const RisTrajectory& from = RisTrajectory::Of(request.from.mobility);
        const RisTrajectory& to = RisTrajectory::Of(request.to.mobility);
        from.WarnIfIncomplete();
        to.WarnIfIncomplete();
        const Time time = std::max({request.start, from.GetLastChange(), to.GetLastChange()});
        sum->cycles += m_doppler * (time - sum->time).GetSeconds() +
                       from.GetRelativeTravel(to, sum->time, time) / RisWavelength(request.carrier);
        sum->time = time;
        const Eigen::VectorXcd turned =
            Eigen::VectorXcd::NullaryExpr(SINUSOIDS, [sum](Eigen::Index m) {
                return std::polar(1 / std::sqrt(SINUSOIDS),
                                  2 * M_PI * sum->cycles * std::cos(M_PI * (m + 0.5) / SINUSOIDS));
            });
        all = sum->phasors * turned;
    }
    std::vector<Eigen::MatrixXcd> scattered;
    for (size_t tap = 0; tap < taps; ++tap)
    {
        scattered.emplace_back(
            Eigen::Map<Eigen::MatrixXcd>(&all(tap * rows * columns), rows, columns));
    }
    return scattered;
}

const Eigen::MatrixXd&
RisRicianHopModel::GetCorrelationRoot(const RisAperture& array, double carrier)
{
    // The spacings in the key are rounded to single precision, so that rounding errors do not give
    // a rotating array a new cache entry at each orientation.
    const double wavenumber = 2 * M_PI / RisWavelength(carrier);
    Eigen::MatrixXd& root = m_correlationRoots[{double(array.rows),
                                                double(array.columns),
                                                float(array.rowStep.norm() * wavenumber),
                                                float(array.columnStep.norm() * wavenumber)}];
    if (root.size() == 0)
    {
        root = Eigen::MatrixXd::NullaryExpr(array.Size(),
                                            array.Size(),
                                            [&](Eigen::Index i, Eigen::Index j) {
                                                return boost::math::sinc_pi(
                                                    wavenumber *
                                                    (array.Offset(i) - array.Offset(j)).norm());
                                            });
        // The correlation matrix of a dense array is numerically singular, so load its diagonal.
        root.diagonal().array() += 1e-8;
        root = root.llt().matrixL();
    }
    return root;
}

RisHop
RisRicianHopModel::Draw(const RisHopRequest& request, std::any& memory)
{
    NS_LOG_FUNCTION(this << request.from.id << request.to.id << request.interval);
    const Conditions conditions = GetConditions(request);
    const double distance = (request.to.centre - request.from.centre).norm();
    const Eigen::Vector3d direction = (request.to.centre - request.from.centre).normalized();
    const bool direct = request.kind == RisHopKind::DIRECT;
    const double papersExponent = direct                                     ? 3.5
                                  : request.kind == RisHopKind::FROM_SURFACE ? 2.8
                                                                             : 2.2;
    const double exponent = m_exponent >= 0 ? m_exponent : papersExponent;
    const double kFactor = m_kFactor >= 0 ? m_kFactor : direct ? 0 : 3;
    double power = conditions.gain.value_or(std::pow(10.0, -m_referenceLoss / 10) *
                                            std::pow(std::max(distance, 1.0), -exponent));
    if (m_elementGain)
    {
        power *= request.from.ElementGain(direction, request.carrier) *
                 request.to.ElementGain(-direction, request.carrier);
    }
    const double k = conditions.lineOfSight ? kFactor : 0;
    const Eigen::ArrayXd delays = TapDelays(m_delaySpread.GetSeconds());
    const double sightAmplitude = std::sqrt(power * (k / (k + 1)));
    const double tapAmplitude = std::sqrt(power / (k + 1) / delays.size());

    std::vector<Eigen::MatrixXcd> taps = Scatter(request, delays.size(), memory);
    if (m_spatialCorrelation)
    {
        for (auto& tap : taps)
        {
            tap = Colour(GetCorrelationRoot(request.from, request.carrier), tap.transpose());
            tap = Colour(GetCorrelationRoot(request.to, request.carrier), tap.transpose());
        }
    }

    RisHop hop;
    hop.pathGain = conditions.gain;
    hop.smooth = true;
    hop.gain = [=, taps = std::move(taps)](double frequency) {
        Eigen::MatrixXcd gain =
            k > 0 ? Eigen::MatrixXcd(sightAmplitude *
                                     RisSightPhasors(request.from, request.to, frequency))
                  : Eigen::MatrixXcd::Zero(request.to.Size(), request.from.Size());
        // The fading coefficients already include each tap's phase at the carrier, so its delay
        // rotates the phase only by the frequency offset from the carrier.
        const double flight = distance / (RisWavelength(frequency) * frequency);
        for (size_t tap = 0; tap < taps.size(); ++tap)
        {
            gain += std::polar(tapAmplitude,
                               -2 * M_PI * (frequency - request.carrier) * (flight + delays[tap])) *
                    taps[tap];
        }
        return gain;
    };
    if (m_fading != "block" && GetDoppler(request) == 0)
    {
        hop.holds = [this, request, unchanged = WhileUnchanged(request, conditions)] {
            return GetDoppler(request) == 0 && unchanged();
        };
    }
    return hop;
}

} // namespace ns3
