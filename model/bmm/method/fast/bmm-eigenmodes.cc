// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-eigenmodes.h"

#include "../../numeric/bmm-floors.h"

namespace ns3::bmm
{
namespace
{

/// Replaces the columns i and j of `matrix` by (c a + s b) and (c b - conj(s) a).
void
RotateColumns(const Output& matrix, Index i, Index j, double c, Complex s)
{
    for (Index n = 0; n < matrix.rows; ++n)
    {
        Complex& a = matrix.data[n + i * matrix.stride];
        Complex& b = matrix.data[n + j * matrix.stride];
        const Complex first = c * a + s * b;
        b = c * b - std::conj(s) * a;
        a = first;
    }
}

} // namespace

// One sweep of Jacobi's rotations. It is exact for two streams, and the search makes many sweeps.
bool
SeparateStreams(State& state, std::vector<Eigen::VectorXd>* sinrs)
{
    bool mixed = false;
    Matrix white;
    for (size_t r = 0; r < state.minorizers.size(); ++r)
    {
        const NormalizedResource& resource = state.problem.resources[r];
        const LinkMinorizer& minorizer = state.minorizers[r];
        Eigen::VectorXd* own = sinrs ? &sinrs->emplace_back(resource.streams) : nullptr;
        for (const auto& link : resource.links)
        {
            const Index streams = link.streams.size;
            if (streams == 1 && !own)
            {
                continue;
            }
            mixed = mixed || streams > 1;
            white.resize(link.rows.size, streams);
            AdjointMultiply(white,
                            minorizer.Whitener(link),
                            BlockOf(minorizer.Received(), link.rows, link.streams));
            for (Index i = 0; i < streams; ++i)
            {
                for (Index j = i + 1; j < streams; ++j)
                {
                    const Complex overlap = white.col(j).dot(white.col(i));
                    const double size = std::sqrt(std::norm(overlap));
                    const double angle =
                        std::atan2(2 * size,
                                   white.col(i).squaredNorm() - white.col(j).squaredNorm()) /
                        2;
                    const Complex sine = (size > TINY ? overlap / size : 1.0) * std::sin(angle);
                    RotateColumns(white, i, j, std::cos(angle), sine);
                    RotateColumns(ColumnsOf(state.design.precoders[r], link.streams),
                                  i,
                                  j,
                                  std::cos(angle),
                                  sine);
                }
                if (own)
                {
                    (*own)[link.streams.first + i] = white.col(i).squaredNorm();
                }
            }
        }
    }
    return mixed;
}

} // namespace ns3::bmm
