// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PRECODER_BLOCK_H
#define BMM_PRECODER_BLOCK_H

#include "bmm-block.h"
#include "bmm-multipliers.h"
#include "bmm-solve.h"

namespace ns3::bmm
{

/// The paper's W block: the precoders of all transmitters.
class PrecoderBlock : public Block
{
  public:
    PrecoderBlock(State& state, PrecoderStep step);

    void Anchor() override;
    void Maximize(const Eigen::VectorXd& weights, double stiffness) override;
    void AddGains(Eigen::VectorXd& values) override;
    double Commit() override;

  private:
    struct SenderPart
    {
        explicit SenderPart(const Sender& sender)
            : search(sender.limits)
        {
        }

        MultiplierSearch search;
        /// One group for rates. For SINRs, one per link, whose own filter is left out of its R.
        std::vector<MultiplierSearch::Group> groups;
        Matrix gradient;
        Matrix image;
        Eigen::VectorXd loads;
    };

    struct BandPart
    {
        std::vector<SenderPart> senders;
        Matrix anchor;
        Matrix filtered; ///< B^H H
        Matrix weighted; ///< the same, with each row times its weight
        Matrix residual;
        Matrix step;
        Matrix change;
        Eigen::VectorXd weights;
    };

    /// Moves one sender's precoder, which is at the anchor.
    void Move(BandPart& band,
              const Sender& sender,
              SenderPart& part,
              double stiffness,
              Eigen::Ref<Matrix> precoder) const;

    State& m_state;
    PrecoderStep m_step;
    std::vector<BandPart> m_bands;
};

} // namespace ns3::bmm

#endif // BMM_PRECODER_BLOCK_H
