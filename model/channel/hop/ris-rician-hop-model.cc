// SPDX-License-Identifier: GPL-2.0-only

#include "ris-rician-hop-model.h"

#include "../../common/ris-choice.h"
#include "../../common/ris-random.h"
#include "../ris-trajectory.h"
#include "ris-hop-cache.h"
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
/// The number of delay taps of a hop that has a DelaySpread.
constexpr Eigen::Index TAPS = 8;

/// The path loss exponents of the paper's Section VIII-A.
constexpr double DIRECT_EXPONENT = 3.5;
constexpr double TO_SURFACE_EXPONENT = 2.2; ///< also between surfaces
constexpr double FROM_SURFACE_EXPONENT = 2.8;
/// The paper's Rician factor of a hop that involves a surface. Direct hops have Rayleigh fading.
constexpr double SURFACE_K_FACTOR = 3;

/// Added to the diagonal of a spatial correlation matrix, whose entries there are 1. The matrix of
/// a dense array is numerically singular, and would otherwise have no Cholesky factor.
constexpr double DIAGONAL_LOADING = 1e-8;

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
Correlate(const Eigen::MatrixXd& root, const Eigen::MatrixXcd& matrix)
{
    Eigen::MatrixXcd correlated(matrix.rows(), matrix.cols());
    correlated.real() = root * Eigen::MatrixXd(matrix.real());
    correlated.imag() = root * Eigen::MatrixXd(matrix.imag());
    return correlated;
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
                          "The path loss exponent. A negative value selects the paper's: 3.5 for "
                          "a direct hop, 2.2 for a hop to a surface or between surfaces, and "
                          "2.8 for a hop from a surface.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&RisRicianHopModel::m_exponent),
                          MakeDoubleChecker<double>())
            .AddAttribute("ReferenceLoss",
                          "The path loss at the reference distance of 1 m, in dB. It also "
                          "applies at shorter distances.",
                          DoubleValue(30),
                          MakeDoubleAccessor(&RisRicianHopModel::m_referenceLoss),
                          MakeDoubleChecker<double>())
            .AddAttribute("KFactor",
                          "The Rician factor: the ratio of line-of-sight to scattered power (not "
                          "in dB). A negative value selects the paper's: 0 (Rayleigh fading) "
                          "for a direct hop, and 3 for any hop that involves a surface.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&RisRicianHopModel::m_kFactor),
                          MakeDoubleChecker<double>())
            .AddAttribute("Fading",
                          "How the fading changes over time. With block, it is independent in "
                          "each coherence interval. With doppler, its autocorrelation is J0(2 pi "
                          "fD t), where fD is the maximum Doppler shift.",
                          StringValue("block"),
                          MakeStringAccessor(&RisRicianHopModel::m_fading),
                          MakeRisChoiceChecker({"block", "doppler"}))
            .AddAttribute("Doppler",
                          "An extra maximum Doppler shift, in Hz, as from moving scatterers. It "
                          "is added to the shift from the relative speed of the two ends, and "
                          "applies only if Fading is doppler.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&RisRicianHopModel::m_doppler),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("DelaySpread",
                          "The rms delay spread of the scattered component. 0 gives "
                          "frequency-flat fading.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&RisRicianHopModel::m_delaySpread),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("SpatialCorrelation",
                          "Whether the scattered components at nearby elements are correlated, "
                          "as under isotropic scattering. Otherwise they are independent.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&RisRicianHopModel::m_spatialCorrelation),
                          MakeBooleanChecker())
            .AddAttribute("ElementGain",
                          "Whether to apply the radiation pattern and effective area of a "
                          "surface's elements, so that nothing is reflected to or from behind "
                          "it. Otherwise the elements are isotropic, as in the paper.",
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
RisRicianHopModel::DrawScatteredTaps(const RisHopRequest& request,
                                     size_t taps,
                                     std::any& memory) const
{
    const Eigen::Index rows = request.to.Size();
    const Eigen::Index columns = request.from.Size();
    const Eigen::Index entries = rows * columns * taps;
    Eigen::MatrixXcd all;
    if (m_fading == "block" || request.variant > 0)
    {
        all =
            RisGaussianMatrix(entries, 1, RisDeriveSeed(request.seed, RisGetFadingLabel(request)));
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
    const auto spacing = [&](Eigen::Index element) {
        const Eigen::Index other = std::min(element, array.Size() - 1);
        return float((array.Offset(other) - array.Offset(0)).norm() * wavenumber);
    };
    Eigen::MatrixXd& root = m_correlationRoots[{double(array.rows),
                                                double(array.columns),
                                                spacing(1),
                                                spacing(array.columns),
                                                spacing(array.Size() / 2)}];
    if (root.size() == 0)
    {
        root = Eigen::MatrixXd::NullaryExpr(array.Size(),
                                            array.Size(),
                                            [&](Eigen::Index i, Eigen::Index j) {
                                                return boost::math::sinc_pi(
                                                    wavenumber *
                                                    (array.Offset(i) - array.Offset(j)).norm());
                                            });
        root.diagonal().array() += DIAGONAL_LOADING;
        root = root.llt().matrixL();
    }
    return root;
}

bool
RisRicianHopModel::DrawsVariants() const
{
    return true;
}

double
RisRicianHopModel::GetPower(const RisHopRequest& request, const Conditions& conditions) const
{
    const Eigen::Vector3d way = request.to.centre - request.from.centre;
    const double papersExponent = request.kind == RisHopKind::DIRECT         ? DIRECT_EXPONENT
                                  : request.kind == RisHopKind::FROM_SURFACE ? FROM_SURFACE_EXPONENT
                                                                             : TO_SURFACE_EXPONENT;
    const double exponent = m_exponent >= 0 ? m_exponent : papersExponent;
    double power = conditions.gain.value_or(std::pow(10.0, -m_referenceLoss / 10) *
                                            std::pow(std::max(way.norm(), 1.0), -exponent));
    if (m_elementGain)
    {
        power *= RisSightElementGain(request.from, request.to, request.carrier);
    }
    return power;
}

std::optional<double>
RisRicianHopModel::GetMeanGain(const RisHopRequest& request)
{
    // A class that derives from this one may draw other hops.
    if (typeid(*this) != typeid(RisRicianHopModel))
    {
        return {};
    }
    return GetPower(request, GetConditions(request));
}

RisHop
RisRicianHopModel::Draw(const RisHopRequest& request, std::any& memory)
{
    NS_LOG_FUNCTION(this << request.from.id << request.to.id << request.interval);
    const Conditions conditions = GetConditions(request);
    const double distance = (request.to.centre - request.from.centre).norm();
    const double kFactor = m_kFactor >= 0                       ? m_kFactor
                           : request.kind == RisHopKind::DIRECT ? 0
                                                                : SURFACE_K_FACTOR;
    const double power = GetPower(request, conditions);
    const double k = conditions.lineOfSight ? kFactor : 0;
    const Eigen::ArrayXd delays = TapDelays(m_delaySpread.GetSeconds());
    const double sightAmplitude = std::sqrt(power * (k / (k + 1)));
    const double tapAmplitude = std::sqrt(power / (k + 1) / delays.size());

    std::vector<Eigen::MatrixXcd> taps = DrawScatteredTaps(request, delays.size(), memory);
    if (m_spatialCorrelation)
    {
        for (auto& tap : taps)
        {
            tap = Correlate(GetCorrelationRoot(request.from, request.carrier), tap.transpose());
            tap = Correlate(GetCorrelationRoot(request.to, request.carrier), tap.transpose());
        }
    }

    RisHop hop;
    hop.pathGain = conditions.gain;
    hop.excessDelay = delays.maxCoeff();
    hop.gain = [=, taps = std::move(taps)](double frequency) {
        Eigen::MatrixXcd gain =
            k > 0 ? Eigen::MatrixXcd(sightAmplitude *
                                     RisSightPhasors(request.from, request.to, frequency))
                  : Eigen::MatrixXcd::Zero(request.to.Size(), request.from.Size());
        // The fading coefficients already include each tap's phase at the carrier, so its delay
        // rotates the phase only by the frequency offset from the carrier.
        const double propagationDelay = distance / (RisWavelength(frequency) * frequency);
        for (size_t tap = 0; tap < taps.size(); ++tap)
        {
            gain += std::polar(tapAmplitude,
                               -2 * M_PI * (frequency - request.carrier) *
                                   (propagationDelay + delays[tap])) *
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
