// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_CHANNELS_H
#define BMM_CHANNELS_H

#include "bmm-stack.h"

#include <array>

namespace ns3::bmm::io
{

/// A variable as a stack of matrices, transposed and conjugated if the options say so.
Stack Oriented(const NamedVariable& named, const ReadOptions& options);

/**
 * The channels Hd, G and Hr of a problem file, in whichever form the file has them. Their sizes
 * agree with each other and are within the limits. A channel that is absent is zero or empty.
 */
class Channels
{
  public:
    /// Finds the channels without loading them.
    Channels(Variables& file, const ReadOptions& options);

    uint64_t Elements() const;
    uint64_t Snapshots() const;
    /// Whether any channel has an axis for the snapshots, even one of length 1.
    bool HasSnapshotAxis() const;
    /// The antennas or elements of each "link", "transmitter" or "surface" that is an axis.
    const std::map<std::string, std::vector<Index>>& Groups() const;

    /// Whether G and Hr are the factors of cascaded channels.
    bool IsCascade() const;

    /// Checks the dimensions after the first two, and counts the numbers toward the file's limit.
    void Reserve(Variables& file, uint64_t snapshots, uint64_t resources) const;
    /// Loads the numbers, and warns where the file may be meant otherwise than it is read.
    void Load(Variables& file);
    /// One line for each channel, as ProblemFile::Describe() gives.
    std::vector<std::string> Describe() const;

    Stack direct{NamedVariable()};
    Stack toSurfaces{NamedVariable()};
    Stack fromSurfaces{NamedVariable()};

  private:
    std::optional<NamedVariable> Find(Variables& file, const std::string& name);
    void FindSurfaceChannels(Variables& file, const ReadOptions& options);
    bool HasSurface() const;
    /// Whether the sizes agree once each channel i with the bit i set in `turns` is transposed.
    bool Agree(unsigned turns) const;
    bool TurnVectorsToAgree();
    [[noreturn]] void RefuseSizes(Variables& file) const;
    void CheckSizes(Variables& file);
    void CollectGroups(Variables& file);
    void WarnOfTurnedVectors() const;
    void WarnOfSquareMatrices() const;
    void WarnOfPagesThatMayBeUsers() const;
    void WarnOfRealChannels(const Variables& file) const;

    std::array<Stack*, 3> All();
    std::array<const Stack*, 3> All() const;

    std::vector<NamedVariable> m_found; ///< the file's variables that the channels come from
    std::optional<Stack> m_cascade;
    bool m_hasDirect{true};
    unsigned m_guessedTurns{0}; ///< the channels that were transposed unasked, as bits
    std::map<std::string, std::vector<Index>> m_groups;
};

} // namespace ns3::bmm::io

#endif // BMM_CHANNELS_H
