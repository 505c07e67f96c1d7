// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_REPLAY_HOP_MODEL_H
#define RIS_REPLAY_HOP_MODEL_H

#include "ris-hop-model.h"

#include "ns3/bmm-problem-file.h"
#include "ns3/ris-array.h"

#include <map>
#include <memory>

namespace ns3
{

/**
 * @ingroup ris-channel
 * Replays the channel matrices of a problem file, one snapshot per coherence interval. After the
 * last snapshot it starts again from the first. Hops that the file does not contain are zero.
 * RisHelper::InstallReplay() does the whole setup.
 */
class RisReplayHopModel : public RisHopModel
{
  public:
    static TypeId GetTypeId();

    /// The list of the file that an array is bound to. A RECEIVER is that of one of the links.
    enum class Role
    {
        TRANSMITTER,
        SURFACE,
        RECEIVER,
    };

    /**
     * Sets the file to replay, and removes all bindings.
     * @param file the problem file, of which this model shares ownership
     * @param frequencies the frequency in Hz of each of the file's resources. A hop is read from
     *        the resource that is nearest in frequency, or from the first if this is empty.
     */
    void SetFile(std::shared_ptr<const bmm::ProblemFile> file,
                 std::vector<double> frequencies = {});

    /// Binds `array` to the file's transmitter, surface or link with this index, counted from 0.
    /// Transmitters and links are those of `resource`. The array must already be in its scene, and
    /// have as many elements as the file gives it.
    void Bind(Ptr<const RisArray> array, Role role, size_t index, size_t resource = 0);

    RisHop Draw(const RisHopRequest& request, std::any& memory) override;

  private:
    struct Part
    {
        Role role;
        size_t index;
        size_t resource;
        Eigen::Index first; ///< its first row or column in the file's matrices
        Eigen::Index size;
    };

    /// Extracts the `to` x `from` block of the resource's matrices. It is empty if the resource has
    /// no such hop. Hops are stored only in the direction transmitter, surface, receiver.
    static Eigen::MatrixXcd ExtractHop(const bmm::Resource& resource,
                                       const Part& from,
                                       const Part& to);
    std::shared_ptr<const bmm::Problem> Load(uint64_t interval);

    std::shared_ptr<const bmm::ProblemFile> m_file;
    std::vector<double> m_frequencies;
    std::map<uint32_t, Part> m_parts; ///< by the array's id
    std::shared_ptr<const bmm::Problem> m_snapshot;
    uint64_t m_interval{0}; ///< the coherence interval that m_snapshot was loaded for
};

} // namespace ns3

#endif // RIS_REPLAY_HOP_MODEL_H
