// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_SURROUNDINGS_H
#define BMM_SURROUNDINGS_H

#include "array/bmm-stack.h"

namespace ns3::bmm::io
{

/// Whether the coefficients of any of these surfaces change with Resource::frequency.
bool DependsOnFrequency(const std::vector<Surface>& surfaces);

/**
 * What a file of format 2 says for the sake of surfaces that are not passive: the sides of its
 * links and transmitters, and the frequency, bandwidth and turn of its resources.
 */
class Surroundings
{
  public:
    Surroundings(Variables& file,
                 const std::vector<Surface>& surfaces,
                 size_t links,
                 size_t transmitters,
                 size_t resources,
                 uint64_t snapshots);

    /**
     * Completes a resource that has its links and transmitters.
     * @param resource the one with the number `index`
     * @param index from 0
     * @param snapshot from 0
     * @param firstLink the index of its first link in the file
     * @param transmitters the indices of its transmitters there
     */
    void Apply(Resource& resource,
               size_t index,
               uint64_t snapshot,
               size_t firstLink,
               const std::vector<size_t>& transmitters) const;

  private:
    /// The sides of the links or of the transmitters, with a column for each surface.
    struct Sides
    {
        Eigen::MatrixXi Get(uint64_t snapshot) const;

        Eigen::MatrixXi first;
        std::optional<Columns> bySnapshot;
    };

    Sides ReadSides(Variables& file,
                    const std::string& name,
                    size_t count,
                    const std::string& item,
                    uint64_t snapshots) const;

    std::vector<char> m_hasTwoSides; ///< of each surface
    Sides m_links;
    Sides m_transmitters;
    std::vector<double> m_frequencies; ///< of each resource, as are the next two
    std::vector<double> m_bandwidths;
    std::vector<Index> m_turns;
};

} // namespace ns3::bmm::io

#endif // BMM_SURROUNDINGS_H
