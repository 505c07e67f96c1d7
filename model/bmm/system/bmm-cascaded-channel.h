// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_CASCADED_CHANNEL_H
#define BMM_CASCADED_CHANNEL_H

#include "bmm-noise-whitener.h"
#include "bmm-single-precision-hops.h"

namespace ns3::bmm
{

/**
 * A resource's channel H = Hd + Hr diag(theta) F, and its derivative dH = P diag(d theta) F. With
 * hops between surfaces (the paper's Section III and Section VII-E), a forward pass gives F and a
 * backward pass gives P. Without, they are G and Hr. With amplifiers, H and P are whitened.
 */
class CascadedChannel
{
  public:
    explicit CascadedChannel(const NormalizedResource& resource);

    /**
     * Computes H and F for these coefficients. If only some `rows` of H are
     * needed, the others may be wrong.
     */
    void Update(const Vector& coefficients, const std::vector<Index>* rows = nullptr);

    /**
     * From now on, computes H and the gradient in single precision, unless surfaces amplify or feed
     * each other, or the reflected paths' SNR is above `mostSnr`. Returns whether it does.
     */
    bool UseSinglePrecision(double mostSnr);

    void UseDoublePrecision()
    {
        m_usesSingle = false;
    }

    /// As Update(), for SinglePrecisionHops::AddAlignedReflection(). Those hops have been in use,
    /// the noise is the true one, and there are no groups and no shared antennas.
    void UpdateAligned(const Matrix& aim, const std::vector<Index>* rows)
    {
        m_channel = m_resource.direct;
        m_single->AddAlignedReflection(m_channel, aim, rows);
    }

    /// Null unless they are in use.
    SinglePrecisionHops* GetSinglePrecisionHops()
    {
        return m_usesSingle ? &*m_single : nullptr;
    }

    /// From the next Update() on, H is that for this multiple of the noise power.
    void SetNoise(double factor)
    {
        m_gain = 1 / std::sqrt(factor);
    }

    const Matrix& Channel() const
    {
        return m_channel;
    }

    /// F, what arrives at each element: N x T, padded as NormalizedResource::incident is.
    const Matrix& Forward() const
    {
        return m_resource.hops.empty() ? m_resource.incident : m_forward;
    }

    /// P^H, from each element to the antennas, in the shape of NormalizedResource::outgoing.
    const Matrix& Backward();

    /// Turns a gradient in conj(H) into one in conj(theta), and adds it to `byTheta`.
    /// `prices` is as for NoiseWhitener::PullBack().
    void AddGradient(const Matrix& byChannel, Vector& byTheta, Eigen::VectorXd* prices = nullptr);

  private:
    /// Adds the paths by way of the surfaces to H.
    void AddReflection(const Vector& coefficients, const std::vector<Index>* rows);

    /// Backward(), but not whitened.
    const Matrix& PassBackward();

    const NormalizedResource& m_resource;
    Matrix m_channel;
    /// Each row's coefficient. It is kept only with NormalizedResource::hops or `coefficients`.
    Vector m_theta;
    Matrix m_atAntennas; ///< if links share antennas: a row for each antenna, not for each link's
    Matrix m_byChannel;
    double m_gain{1};
    std::optional<SinglePrecisionHops> m_single;
    bool m_usesSingle{false};
    std::optional<NoiseWhitener> m_whitener; ///< with amplifiers only
    Matrix m_whitenedBackward;
    // With hops between surfaces only:
    Matrix m_forward;
    Matrix m_backward;
    Matrix m_reflected;
    bool m_hasBackward{false};
};

} // namespace ns3::bmm

#endif // BMM_CASCADED_CHANNEL_H
