// SPDX-License-Identifier: GPL-2.0-only

// An element that changes with frequency. It is the circuit Z = j w L1 || (j w L2 + 1 / j w C + R),
// and reflects (Z - Z0) / (Z + Z0). Its one setting is the capacitance C.

#include "bmm-passive-surface.h"

#include <algorithm>
#include <boost/math/tools/minima.hpp>

namespace ns3::bmm
{
namespace
{

constexpr double FREE_SPACE_OHMS = 377;
constexpr double PICOFARAD = 1e-12;
/// At an end of its range an element has no gradient, so it is fixed at this share of the range.
constexpr double INSIDE_RANGE = 0.9995;

/// The function (a z + b) / (c z + d). A reflection is such a function of 1 / C.
struct Moebius
{
    Complex operator()(Complex z) const
    {
        return Divide(a * z + b, c * z + d);
    }

    Complex Derivative(Complex z) const
    {
        return Divide(a * d - b * c, (c * z + d) * (c * z + d));
    }

    Moebius Inverse() const
    {
        return {d, -b, -c, a};
    }

    /// This function, applied to the result of `inner`.
    Moebius After(const Moebius& inner) const
    {
        return {a * inner.a + b * inner.c,
                a * inner.b + b * inner.d,
                c * inner.a + d * inner.c,
                c * inner.b + d * inner.d};
    }

    static Complex Divide(Complex x, Complex y)
    {
        return x * std::conj(y) / std::norm(y);
    }

    Complex a;
    Complex b;
    Complex c;
    Complex d;
};

struct Circuit
{
    /// The reflection at a frequency in Hz, as a function of 1 pF / C.
    Moebius Reflect(double hertz, double ohms) const
    {
        const Complex jw(0, 2 * M_PI * hertz);
        const Complex shunt = jw * l1 / FREE_SPACE_OHMS;
        const Moebius series{1.0 / (jw * PICOFARAD * FREE_SPACE_OHMS),
                             (ohms + jw * l2) / FREE_SPACE_OHMS,
                             0,
                             1};
        return Moebius{shunt - 1.0, -shunt, shunt + 1.0, shunt}.After(series);
    }

    /// The same circuit with its coefficients stated for another frequency, unless that is 0.
    Circuit At(double hertz) const
    {
        Circuit restated = *this;
        restated.frequency = hertz > 0 ? hertz : frequency;
        return restated;
    }

    double frequency; ///< that the coefficients are for
    double l1;
    double l2;
    double resistance;
    double leastCapacitance;
    double mostCapacitance;
};

/**
 * Each element has a coefficient for each of some frequencies, of which the first is the circuit's.
 * Its variable is the phase that it would have there without losses, counted from the middle of its
 * range. The relaxation lets that go all the way round, so that an element can reach either end.
 */
class VaractorSurface : public SurfaceModel
{
  public:
    VaractorSurface(const Circuit& circuit, const std::vector<double>& frequencies)
        : m_circuit(circuit),
          m_count(Index(frequencies.size()))
    {
        // The phase falls as the capacitance rises.
        const Moebius lossless = circuit.Reflect(circuit.frequency, 0);
        const Complex highest = lossless(PICOFARAD / circuit.leastCapacitance);
        const Complex lowest = lossless(PICOFARAD / circuit.mostCapacitance);
        m_reach = (M_PI + std::arg(-highest / lowest)) / 2;
        m_toElastance = lossless.Inverse().After({lowest * std::polar(1.0, m_reach), 0, 0, 1});
        for (const double frequency : frequencies)
        {
            m_curves.push_back(GetCurve(frequency));
        }
    }

    bool IsPassiveDiagonal() const override
    {
        return false;
    }

    std::string GetAdvice(double frequency) const override
    {
        constexpr long LEAST_USEFUL_DEGREES = 90;
        const Circuit circuit = m_circuit.At(frequency);
        const long degrees = std::lround(2 * VaractorSurface(circuit, {}).m_reach * 180 / M_PI);
        return degrees >= LEAST_USEFUL_DEGREES
                   ? ""
                   : "has a varactor whose phases span only " + std::to_string(degrees) +
                         " degrees at " + std::to_string(std::lround(circuit.frequency / 1e6)) +
                         " MHz; choose varactor_l1, varactor_l2 and capacitances that resonate "
                         "there";
    }

    Index CountCoefficientsPerCell() const override
    {
        return m_count;
    }

    void Scatter(const GivenCoefficients& theta,
                 Passage passage,
                 Eigen::Ref<Matrix> waves) const override
    {
        SurfaceModel::Scatter(Shift(theta, passage.frequency), passage, waves);
    }

    /// What the elements with the circuit's coefficients `theta` reflect at another frequency.
    Vector Shift(Vector theta, double frequency) const
    {
        if (frequency > 0 && frequency != m_circuit.frequency)
        {
            const Moebius shift = GetCurve(frequency).After(m_curves[0].Inverse());
            std::transform(theta.begin(), theta.end(), theta.begin(), [&](Complex value) {
                return value == 0.0 ? value : shift(value);
            });
        }
        return theta;
    }

    Vector FromDiagonal(const Vector& diagonal, Passage passage) const override
    {
        if (!(passage.frequency > 0) || passage.frequency == m_circuit.frequency)
        {
            return diagonal;
        }
        const VaractorSurface there(m_circuit.At(passage.frequency), {passage.frequency});
        Vector nearest = diagonal;
        there.Project(nearest);
        return there.Shift(nearest, m_circuit.frequency);
    }

    Matrix GetDesignArray(const GivenCoefficients& theta) const override
    {
        const Moebius toElastance = m_toElastance.After(m_curves[0].Inverse());
        Matrix farads(1, theta.size());
        for (Index n = 0; n < theta.size(); ++n)
        {
            farads(n) = theta[n] == 0.0 ? 0 : PICOFARAD / toElastance(theta[n]).real();
        }
        return farads;
    }

    std::unique_ptr<DiagonalForm> MakeDiagonalForm(const Problem& problem,
                                                   size_t surface) const override;

    void Project(Coefficients theta) const override
    {
        for (Index first = 0; first < theta.size(); first += m_count)
        {
            WriteElement(std::polar(1.0, FindNearest(&theta[first])), &theta[first]);
        }
    }

    void Randomize(Random& random, Coefficients theta) const override
    {
        for (Index first = 0; first < theta.size(); first += m_count)
        {
            WriteElement(std::polar(1.0, m_reach * (2 * random.Uniform() - 1)), &theta[first]);
        }
    }

    Index CountVariables(Index coefficients) const override
    {
        return coefficients / m_count;
    }

    void SetOrigin(const GivenCoefficients& theta) override
    {
        m_origin.resize(theta.size() / m_count);
        m_fixed.assign(m_origin.size(), false);
        for (Index n = 0; n < m_origin.size(); ++n)
        {
            m_origin[n] = std::arg(m_curves[0].Inverse()(theta[n * m_count]));
        }
    }

    // It keeps exp(j phase) times the phase's derivative.
    void Evaluate(const Variables& x, Coefficients theta, Coefficients derivatives) const override
    {
        for (Index n = 0; n < x.size(); ++n)
        {
            const double free = m_origin[n] + x[n];
            const Complex phasor =
                std::polar(1.0, m_fixed[n] ? m_reach * std::sin(free / m_reach) : free);
            derivatives[n] = phasor * (m_fixed[n] ? std::cos(free / m_reach) : 1);
            WriteElement(phasor, &theta[n * m_count]);
        }
    }

    void PullBack(const Point& point,
                  Eigen::Ref<Eigen::VectorXd> gradient,
                  Eigen::Ref<Eigen::VectorXd> curvatures) const override
    {
        const Moebius toPhasor = m_curves[0].Inverse();
        for (Index n = 0; n < gradient.size(); ++n)
        {
            const Complex phasor = toPhasor(point.theta[n * m_count]);
            Complex slope = 0;
            for (Index q = 0; q < m_count; ++q)
            {
                slope += std::conj(point.byTheta[n * m_count + q]) * m_curves[q].Derivative(phasor);
            }
            gradient[n] = 2 * (slope * TimesJ(point.derivatives[n])).real();
            curvatures[n] = std::sqrt(std::norm(slope));
        }
    }

    bool IsRelaxed() const override
    {
        return true;
    }

    void Fix(Index cell, const Variables& x) override
    {
        const double share = std::remainder(m_origin[cell] + x[cell], 2 * M_PI) / m_reach;
        m_origin[cell] =
            m_reach * std::asin(std::clamp(share, -INSIDE_RANGE, INSIDE_RANGE)) - x[cell];
        m_fixed[cell] = true;
    }

  private:
    /// The reflection at a frequency, as a function of exp(j phase).
    Moebius GetCurve(double frequency) const
    {
        return m_circuit.Reflect(frequency, m_circuit.resistance).After(m_toElastance);
    }

    /// Writes one element's coefficient at each frequency, for its exp(j phase).
    void WriteElement(Complex phasor, Complex* coefficients) const
    {
        for (Index q = 0; q < m_count; ++q)
        {
            coefficients[q] = m_curves[q](phasor);
        }
    }

    /// The phase whose coefficients are nearest to one element's `targets`.
    double FindNearest(const Complex* targets) const
    {
        constexpr int INTERVALS = 24;
        constexpr int HALF_OF_THE_BITS = std::numeric_limits<double>::digits / 2;
        constexpr double ROUNDING = 1e-24; // of a squared distance
        const double guess =
            std::clamp(std::arg(m_curves[0].Inverse()(targets[0])), -m_reach, m_reach);
        double error = 0;
        for (Index q = 0; q < m_count; ++q)
        {
            error += std::norm(m_curves[q](std::polar(1.0, guess)) - targets[q]);
        }
        if (error < ROUNDING)
        {
            return guess;
        }

        // Without the targets' own squares, which would swamp the differences if they are far.
        const auto distance = [&](double phase) {
            const Complex phasor = std::polar(1.0, phase);
            double sum = 0;
            for (Index q = 0; q < m_count; ++q)
            {
                const Complex value = m_curves[q](phasor);
                sum += std::norm(value) - 2 * (std::conj(value) * targets[q]).real();
            }
            return sum;
        };
        const double step = 2 * m_reach / INTERVALS;
        double distances[INTERVALS + 1];
        for (int i = 0; i <= INTERVALS; ++i)
        {
            distances[i] = distance(i * step - m_reach);
        }
        std::pair best{guess, distance(guess)};
        const auto offer = [&best](std::pair<double, double> found) {
            best = found.second < best.second || std::isnan(best.second) ? found : best;
        };
        for (int i = 0; i <= INTERVALS; ++i)
        {
            if (distances[i] <=
                std::min(distances[std::max(i - 1, 0)], distances[std::min(i + 1, INTERVALS)]))
            {
                const double phase = i * step - m_reach;
                offer({phase, distances[i]});
                offer(boost::math::tools::brent_find_minima(distance,
                                                            std::max(phase - step, -m_reach),
                                                            std::min(phase + step, m_reach),
                                                            HALF_OF_THE_BITS));
            }
        }
        return Polish(best.first, targets);
    }

    /// A search by values finds only half of the phase's digits, and deep nulls need more. So this
    /// takes one step of the secant method on the distance's slope.
    double Polish(double phase, const Complex* targets) const
    {
        constexpr double REACH = 1e-6; // radians, well above the error of that search
        const auto slope = [&](double at) {
            const Complex phasor = std::polar(1.0, at);
            double sum = 0;
            for (Index q = 0; q < m_count; ++q)
            {
                sum += (std::conj(m_curves[q](phasor) - targets[q]) *
                        m_curves[q].Derivative(phasor) * TimesJ(phasor))
                           .real();
            }
            return sum;
        };
        const double below = slope(phase - REACH);
        const double above = slope(phase + REACH);
        if (!(below < 0 && above > 0))
        {
            return phase;
        }
        return std::clamp(phase - REACH * (above + below) / (above - below), -m_reach, m_reach);
    }

    Circuit m_circuit;
    Index m_count;                 ///< of frequencies
    double m_reach;                ///< the phase lies within plus and minus this
    Moebius m_toElastance;         ///< from exp(j phase) to 1 pF / C
    std::vector<Moebius> m_curves; ///< of each frequency
    Eigen::VectorXd m_origin;
    std::vector<char> m_fixed; ///< whether an element keeps to its range
};

/// Each resource has the elements' coefficients for its own frequency. The variables are phases at
/// the centre of those, since an element hardly changes its phase far from its resonance.
class WidebandForm : public DiagonalForm
{
  public:
    WidebandForm(const Problem& problem, Index elements, const Circuit& circuit)
        : m_elements(elements),
          m_stated(circuit)
    {
        std::vector<double> used;
        for (const Resource& resource : problem.resources)
        {
            used.push_back(circuit.At(resource.frequency).frequency);
        }
        const auto [lowest, highest] = std::minmax_element(used.begin(), used.end());
        m_circuit = circuit.At(used.empty() ? 0 : (*lowest + *highest) / 2);
        m_frequencies = {m_circuit.frequency};
        for (const double own : used)
        {
            m_places.push_back(std::find(m_frequencies.begin(), m_frequencies.end(), own) -
                               m_frequencies.begin());
            if (m_places.back() == CountFrequencies())
            {
                m_frequencies.push_back(own);
            }
        }
    }

    Index CountRows() const override
    {
        return m_elements;
    }

    Index CountCoefficients() const override
    {
        return m_elements * CountFrequencies();
    }

    std::unique_ptr<SurfaceModel> MakeModel() const override
    {
        return std::make_unique<VaractorSurface>(m_circuit, m_frequencies);
    }

    Index FindCoefficient(size_t resource, Index row) const override
    {
        return row * CountFrequencies() + m_places[resource];
    }

    Vector Import(const Vector& theta) const override
    {
        const VaractorSurface model(m_stated, {m_stated.frequency});
        Vector allowed = theta;
        model.Project(allowed);
        Vector coefficients(CountCoefficients());
        for (Index q = 0; q < CountFrequencies(); ++q)
        {
            const Vector shifted = model.Shift(allowed, m_frequencies[q]);
            for (Index n = 0; n < m_elements; ++n)
            {
                coefficients[n * CountFrequencies() + q] = shifted[n];
            }
        }
        return coefficients;
    }

    Vector Export(const Vector& coefficients) const override
    {
        Vector theta(m_elements);
        for (Index n = 0; n < m_elements; ++n)
        {
            theta[n] = coefficients[n * CountFrequencies()];
        }
        return VaractorSurface(m_circuit, {m_circuit.frequency}).Shift(theta, m_stated.frequency);
    }

  private:
    Index CountFrequencies() const
    {
        return Index(m_frequencies.size());
    }

    Index m_elements;
    Circuit m_stated;    ///< as the problem has it
    Circuit m_circuit{}; ///< at the centre
    std::vector<double> m_frequencies;
    std::vector<Index> m_places; ///< of each resource among those
};

std::unique_ptr<DiagonalForm>
VaractorSurface::MakeDiagonalForm(const Problem& problem, size_t surface) const
{
    return std::make_unique<WidebandForm>(problem, problem.surfaces[surface].elements, m_circuit);
}

std::unique_ptr<SurfaceModel>
MakeVaractorSurface(const Surface&, const SurfaceKind::Parameters& parameters)
{
    for (const auto& [name, value] : parameters)
    {
        const bool mayBeZero = name == "varactor_l2" || name == "varactor_resistance";
        RequireParameter(std::isfinite(value) && (value > 0 || (mayBeZero && value == 0)),
                         parameters,
                         name,
                         mayBeZero ? "must be finite and not negative"
                                   : "must be positive and finite");
    }
    // No varactor has a microfarad, and no element a millihenry.
    constexpr double MOST_FARADS = 1e-6;
    constexpr double MOST_HENRYS = 1e-3;
    const Circuit circuit{parameters.at("varactor_frequency"),
                          parameters.at("varactor_l1"),
                          parameters.at("varactor_l2"),
                          parameters.at("varactor_resistance"),
                          parameters.at("varactor_c_min"),
                          parameters.at("varactor_c_max")};
    RequireParameter(circuit.frequency >= LEAST_HERTZ,
                     parameters,
                     "varactor_frequency",
                     "must be in Hz");
    RequireParameter(circuit.l1 < MOST_HENRYS, parameters, "varactor_l1", "must be in henrys");
    RequireParameter(circuit.l2 < MOST_HENRYS, parameters, "varactor_l2", "must be in henrys");
    RequireParameter(circuit.mostCapacitance < MOST_FARADS,
                     parameters,
                     "varactor_c_max",
                     "must be in farads");
    RequireParameter(circuit.leastCapacitance < circuit.mostCapacitance,
                     parameters,
                     "varactor_c_min",
                     "must be below varactor_c_max");
    return std::make_unique<VaractorSurface>(circuit, std::vector{circuit.frequency});
}

const bool g_varactorRegistered = RegisterSurfaceKind(
    {"varactor",
     {{"varactor_frequency", 3.5e9},
      {"varactor_l1", 2.5e-9},
      {"varactor_l2", 0.7e-9},
      {"varactor_resistance", 1},
      {"varactor_c_min", 0.47e-12},
      {"varactor_c_max", 2.35e-12}},
     MakeVaractorSurface,
     /*usesPhaseSet=*/false,
     /*examples=*/{},
     {{"varactor_frequency",
       "Frequency that a varactor surface's coefficients are stated for, in Hz"},
      {"varactor_l1", "Inductance across a varactor element, in H"},
      {"varactor_l2", "Inductance in series with the varactor, in H"},
      {"varactor_resistance", "Resistance in series with the varactor, in ohms"},
      {"varactor_c_min", "Least capacitance of the varactor, in F"},
      {"varactor_c_max", "Largest capacitance of the varactor, in F"}},
     {"capacitance", /*isMatrix=*/false, /*isReal=*/true},
     /*carrierParameter=*/"varactor_frequency"});

} // namespace
} // namespace ns3::bmm
