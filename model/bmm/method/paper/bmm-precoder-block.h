// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PRECODER_BLOCK_H
#define BMM_PRECODER_BLOCK_H

#include "bmm-block.h"
#include "bmm-precoder-qcqp.h"

#include "ns3/bmm-solve.h"

namespace ns3::bmm
{

/// The paper's W block (Sections III-B, IV-B and V-B): the precoders of all transmitters. The
/// minorizer is a quadratic with the matrix that the paper calls R.
class PrecoderBlock : public Block
{
  public:
    PrecoderBlock(State& state, PrecoderStep step);

    void Anchor() override;
    void Maximize(const Eigen::VectorXd& weights, double stiffness) override;
    void AddGains(Eigen::VectorXd& values) override;
    double Commit() override;

  private:
    struct TransmitterPart
    {
        explicit TransmitterPart(const NormalizedTransmitter& transmitter)
            : limits(std::make_unique<PowerConstraints>(transmitter.limits)),
              qcqp(*limits)
        {
        }

        /// Its own, and its parts of the amplifiers' budgets.
        std::unique_ptr<PowerConstraints> limits;
        PrecoderQcqp qcqp;
        /// One group for rates. For SINRs, one per link, whose own filter is left out of its R.
        std::vector<PrecoderQcqp::Group> groups;
        Matrix gradient;
        Matrix image;
        Eigen::VectorXd loads;
    };

    struct ResourcePart
    {
        std::vector<TransmitterPart> transmitters;
        Matrix anchor;
        Matrix filtered; ///< B^H H
        Matrix weighted; ///< the same, with each row times its weight
        Matrix residual;
        Matrix step;
        Matrix change;
        Eigen::VectorXd weights;
    };

    /// Gives each transmitter what it uses of each amplifier's budget, and an even share of the
    /// rest.
    void DivideBudgets();

    /// Moves one transmitter's precoder, which is at the anchor.
    void Move(ResourcePart& resource,
              const NormalizedTransmitter& transmitter,
              TransmitterPart& part,
              double stiffness,
              Eigen::Ref<Matrix> precoder) const;

    State& m_state;
    PrecoderStep m_step;
    std::vector<ResourcePart> m_resources;
};

} // namespace ns3::bmm

#endif // BMM_PRECODER_BLOCK_H
