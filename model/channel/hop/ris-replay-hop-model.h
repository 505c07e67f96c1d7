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
 * Hops from a problem file: one snapshot per coherence interval, from the first again after the
 * last. Hops that the file does not hold are blocked. RisHelper::InstallReplay sets all of it up.
 */
class RisReplayHopModel : public RisHopModel
{
  public:
    static TypeId GetTypeId();

    enum class Role
    {
        TRANSMITTER,
        SURFACE,
        RECEIVER,
    };

    /// @param frequencies for each of the file's resources, the frequency in Hz that it stands for
    void SetFile(std::shared_ptr<const bmm::ProblemFile> file,
                 std::vector<double> frequencies = {});

    /// Lets `array`, once in its scene, play the transmitter, surface or link with this index.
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

    /// The hop in the order of the roles, as `to` x `from`; empty if the resource has none.
    static Eigen::MatrixXcd Cut(const bmm::Resource& resource, const Part& from, const Part& to);
    std::shared_ptr<const bmm::Problem> Load(uint64_t interval);

    std::shared_ptr<const bmm::ProblemFile> m_file;
    std::vector<double> m_frequencies;
    std::map<uint32_t, Part> m_parts; ///< by the array's id
    std::shared_ptr<const bmm::Problem> m_snapshot;
    uint64_t m_interval{0}; ///< of m_snapshot
};

} // namespace ns3

#endif // RIS_REPLAY_HOP_MODEL_H
