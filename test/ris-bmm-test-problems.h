// SPDX-License-Identifier: GPL-2.0-only

// Seeded problems for the optimizer's tests, and a plain calculation of what a design achieves.

#ifndef RIS_BMM_TEST_PROBLEMS_H
#define RIS_BMM_TEST_PROBLEMS_H

#include "../model/bmm/numeric/bmm-range.h"
#include "../model/bmm/objective/bmm-utility.h"
#include "../model/bmm/surface/bmm-surface-model.h"
#include "ris-test.h"

#include "ns3/bmm-names.h"

#include <random>

namespace ns3::bmm::test
{

/// a b, entry by entry: it shares nothing with the kernels, and compiles quickly.
inline Matrix
Times(const Matrix& a, const Matrix& b)
{
    Matrix product = Matrix::Zero(a.rows(), b.cols());
    const Index rows = a.rows();
    const Index inner = a.cols();
    const Complex* left = a.data();
    const Complex* right = b.data();
    Complex* out = product.data();
    for (Index j = 0, columns = b.cols(); j < columns; ++j)
    {
        for (Index k = 0; k < inner; ++k)
        {
            for (Index i = 0; i < rows; ++i)
            {
                out[i + j * rows] += left[i + k * rows] * right[k + j * inner];
            }
        }
    }
    return product;
}

/// Replaces `right` by a^-1 right for a positive definite `a`, and returns log2 det a.
inline double
Eliminate(Matrix a, Matrix& right)
{
    double logarithm = 0;
    for (Index j = 0; j < a.rows(); ++j)
    {
        const Complex pivot = a(j, j);
        logarithm += std::log2(pivot.real());
        a.row(j) /= pivot;
        right.row(j) /= pivot;
        for (Index i = 0; i < a.rows(); ++i)
        {
            const Complex factor = i == j ? 0 : a(i, j);
            a.row(i) -= factor * a.row(j);
            right.row(i) -= factor * right.row(j);
        }
    }
    return logarithm;
}

/// The sum over the paths that go on from `surface`, which `arriving` reaches.
inline Matrix
PathsFrom(const Problem& problem,
          const Resource& resource,
          const Vector& theta,
          Index surface,
          Matrix arriving)
{
    Index first = 0;
    for (Index s = 0; s < surface; ++s)
    {
        first += problem.surfaces[s].elements;
    }
    for (Index n = 0; n < arriving.rows(); ++n)
    {
        arriving.row(n) *= theta[first + n];
    }
    Matrix sum = Times(resource.fromSurfaces.middleCols(first, arriving.rows()), arriving);
    for (const auto& hop : resource.between)
    {
        if (hop.from == surface)
        {
            sum += PathsFrom(problem, resource, theta, hop.to, Times(hop.gain, arriving));
        }
    }
    return sum;
}

inline Matrix
SumOfPaths(const Problem& problem, const Resource& resource, const Vector& theta)
{
    Matrix sum = resource.direct;
    Index first = 0;
    for (size_t s = 0; s < problem.surfaces.size(); ++s)
    {
        const Index size = problem.surfaces[s].elements;
        sum += PathsFrom(problem, resource, theta, s, resource.toSurfaces.middleRows(first, size));
        first += size;
    }
    return sum;
}

struct Outcome
{
    std::vector<double> rates;
    double objective{0};
};

/// The links' rates and SINRs are computed here. So is the objective, unless it has no enumerator.
inline Outcome
Recompute(const Problem& problem, const Design& design)
{
    const Objective goal = problem.objective;
    const bool minimum = goal == Objective::MIN_RATE || goal == Objective::MIN_SINR;
    const bool extension = !minimum && goal != Objective::WSR && goal != Objective::SUM_SINR;
    Outcome outcome{{}, minimum ? 1e300 : 0};
    std::vector<double> values;
    std::vector<double> weights;
    std::map<Index, std::vector<std::pair<double, double>>> users; // their rates and weights
    const auto count = [&](double value, double weight) {
        if (weight > 0)
        {
            values.push_back(std::max(value, 0.0));
            weights.push_back(weight);
        }
        outcome.objective =
            minimum ? std::min(outcome.objective, value) : outcome.objective + weight * value;
    };
    for (size_t r = 0; r < problem.resources.size(); ++r)
    {
        const Resource& resource = problem.resources[r];
        const Matrix received =
            Times(SumOfPaths(problem, resource, design.theta), design.precoders[r]);
        Index row = 0;
        Index column = 0;
        Index cancelled = 0; // the streams just before a link's own that it does not hear
        for (const auto& link : resource.links)
        {
            row -= link.sharesAntennas ? link.antennas : 0;
            cancelled = link.sharesAntennas && resource.cancellation ? cancelled : 0;
            Matrix heard = received.middleRows(row, link.antennas);
            heard.middleCols(column - cancelled, cancelled).setZero();
            cancelled += link.streams;
            heard /= std::sqrt(link.noise);
            const auto covariance = [&] {
                Matrix sum = Times(heard, heard.adjoint());
                sum += Matrix::Identity(link.antennas, link.antennas);
                return sum;
            };
            const Matrix signal = heard.middleCols(column, link.streams);
            Matrix solved = signal;
            double rate = Eliminate(covariance(), solved);
            heard.middleCols(column, link.streams).setZero();
            solved = signal;
            rate -= Eliminate(covariance(), solved);
            const double sinr = Times(signal.adjoint(), solved).trace().real();
            const bool ofSinrs = extension
                                     ? GetUtility(goal).UsesSinr()
                                     : goal == Objective::SUM_SINR || goal == Objective::MIN_SINR;
            const double value = ofSinrs ? sinr : rate;
            if (link.user >= 0 && !ofSinrs)
            {
                users[link.user].emplace_back(rate, link.weight);
            }
            else
            {
                count(value, link.weight);
            }
            outcome.rates.push_back(rate);
            row += link.antennas;
            column += link.streams;
        }
    }
    for (const auto& [user, links] : users)
    {
        double total = 0;
        double meanWeight = 0;
        for (const auto& [rate, weight] : links)
        {
            total += weight * rate;
            meanWeight += weight / static_cast<double>(links.size());
        }
        count(total / meanWeight, meanWeight);
    }
    if (extension && !values.empty())
    {
        outcome.objective = GetUtility(goal).Combine(ToEigen(values), ToEigen(weights));
    }
    return outcome;
}

/// The objectives that are a function of the links' rates or SINRs alone. The others search over
/// the power with one of these.
inline std::vector<std::pair<Objective, std::string>>
LinkObjectives()
{
    std::vector<std::pair<Objective, std::string>> objectives;
    for (const auto& named : Names<Objective>())
    {
        if (!GetUtility(named.first).GetBaseObjective())
        {
            objectives.push_back(named);
        }
    }
    return objectives;
}

/// The examples of the registered surface models, the ideal surface first. Without `all`, only
/// those whose elements have one coefficient, at every frequency, and no amplifier.
inline std::vector<Surface>
SurfaceExamples(bool all = false)
{
    std::vector<Surface> examples;
    for (const SurfaceKind& kind : GetSurfaceKinds())
    {
        const Surface& first = kind.examples.front();
        if (all || (CountCoefficients(first) <= first.elements && kind.carrierParameter.empty() &&
                    !MakeSurfaceModel(first)->GetAmplifier()))
        {
            const auto place = kind.name == Surface().model ? examples.begin() : examples.end();
            examples.insert(place, kind.examples.begin(), kind.examples.end());
        }
    }
    return examples;
}

/// Makes the first surface like example number `first`, the second like the next, and so on.
inline void
UseExamples(Problem& problem, size_t first)
{
    const std::vector<Surface> examples = SurfaceExamples();
    for (size_t s = 0; s < problem.surfaces.size(); ++s)
    {
        const Index elements = problem.surfaces[s].elements;
        problem.surfaces[s] = examples[(first + s) % examples.size()];
        problem.surfaces[s].elements = elements;
    }
}

/// Ties the elements of every other surface into two interleaved groups.
inline void
UseGroups(Problem& problem)
{
    for (size_t s = 0; s < problem.surfaces.size(); s += 2)
    {
        for (Index n = 0; n < problem.surfaces[s].elements; ++n)
        {
            problem.surfaces[s].groups.push_back(n % 2);
        }
    }
}

/// Transmitters by their antennas, links, surfaces by their elements, and hops as (from, to).
struct Shape
{
    std::vector<Index> transmitters;
    std::vector<Link> links;
    std::vector<Index> surfaces;
    std::vector<std::pair<Index, Index>> hops{};
    int resources{1};
};

inline Shape
Downlink(Index users, Index antennas, std::vector<Index> surfaces)
{
    return {{antennas}, std::vector<Link>(users), std::move(surfaces)};
}

/// Users with these numbers of antennas, and as many streams, that send to one array.
inline Shape
Uplink(const std::vector<Index>& users, Index antennas, std::vector<Index> surfaces)
{
    Shape shape{users, {}, std::move(surfaces)};
    for (size_t k = 0; k < users.size(); ++k)
    {
        shape.links.push_back({static_cast<Index>(k), antennas, users[k], 1, 1, k > 0});
    }
    return shape;
}

/// Two cells with interleaved links of every kind, on two resources, and a graph of surfaces.
inline Shape
Mixed()
{
    return {{3, 2},
            {{1, 2, 2, 0.5, 1}, {0, 1, 1, 1, 0.7}, {1, 1, 1, 2, 1.5}, {0, 3, 2, 1, 0.4}},
            {3, 2, 4},
            {{0, 1}, {2, 0}, {2, 1}},
            2};
}

class Draws
{
  public:
    explicit Draws(unsigned seed)
        : m_generator(seed)
    {
    }

    /// Marsaglia's polar method. Unlike std::normal_distribution, it gives the same numbers with
    /// every standard library, which the recorded results need.
    double Normal()
    {
        while (m_spare.empty())
        {
            const double x = 2 * Uniform() - 1;
            const double y = 2 * Uniform() - 1;
            if (const double square = x * x + y * y; square > 0 && square <= 1)
            {
                const double scale = std::sqrt(-2 * std::log(square) / square);
                m_spare = {x * scale, y * scale};
            }
        }
        const double normal = m_spare.back();
        m_spare.pop_back();
        return normal;
    }

    Matrix Gaussian(Index rows, Index columns, double amplitude = 1)
    {
        Matrix matrix(rows, columns);
        for (Index i = 0; i < matrix.size(); ++i)
        {
            matrix.data()[i] = Complex{Normal(), Normal()} * (amplitude * M_SQRT1_2);
        }
        return matrix;
    }

    Vector Phases(Index count)
    {
        Vector theta(count);
        for (Index n = 0; n < count; ++n)
        {
            theta[n] = std::polar(1.0, 100 * Normal());
        }
        return theta;
    }

    /// The reflected paths are about as strong as the direct one. `power` is then about the SNR.
    Problem Make(const Shape& shape, double power)
    {
        Problem problem;
        Index elements = 0;
        for (const Index size : shape.surfaces)
        {
            problem.surfaces.push_back({size, {}});
            elements += size;
        }
        const double reflection = 2 / (1 + static_cast<double>(elements));
        for (int r = 0; r < shape.resources; ++r)
        {
            Resource& resource = problem.resources.emplace_back();
            resource.links = shape.links;
            Index rows = 0;
            Index columns = 0;
            for (const Index antennas : shape.transmitters)
            {
                resource.transmitters.push_back({antennas, power, {}});
                columns += antennas;
            }
            for (const auto& link : shape.links)
            {
                rows += link.sharesAntennas ? 0 : link.antennas;
            }
            resource.direct = Gaussian(rows, columns);
            resource.toSurfaces = Gaussian(elements, columns);
            resource.fromSurfaces = Gaussian(rows, elements, reflection);
            for (const auto& [from, to] : shape.hops)
            {
                resource.between.push_back(
                    {from, to, Gaussian(shape.surfaces[to], shape.surfaces[from], 0.4)});
            }
        }
        return problem;
    }

    /// Gives each transmitter a constraint of rank one that binds, and one of full rank that is
    /// slack.
    void Constrain(Problem& problem)
    {
        for (auto& resource : problem.resources)
        {
            for (auto& [antennas, power, constraints] : resource.transmitters)
            {
                const Matrix beam = Gaussian(antennas, 1);
                const Matrix square = Gaussian(antennas, antennas);
                constraints = {{Times(beam, beam.adjoint()), 0.02 * power},
                               {Times(square, square.adjoint()), 100 * power}};
            }
        }
    }

  private:
    double Uniform()
    {
        const auto low = static_cast<double>(m_generator());
        return (low + 0x1p32 * static_cast<double>(m_generator())) * 0x1p-64;
    }

    std::mt19937 m_generator;
    std::vector<double> m_spare;
};

inline Options
Using(Method method, unsigned iterations = 0, std::optional<double> tolerance = {})
{
    Options options;
    options.method = method;
    options.iterations = iterations;
    options.tolerance = tolerance;
    return options;
}

} // namespace ns3::bmm::test

#endif // RIS_BMM_TEST_PROBLEMS_H
