// SPDX-License-Identifier: GPL-2.0-only

// The variables of problem files and design files that only format 2 has: those for other kinds of
// surface than the passive one. Each SurfaceKind names its own.

#ifndef BMM_SURFACE_KINDS_H
#define BMM_SURFACE_KINDS_H

#include "array/bmm-stack.h"

namespace ns3::bmm::io
{

/// The variables that set the parameters of the kinds.
std::vector<std::string> ListKindVariables();

/// Those, and all others of a problem file that only such kinds need.
std::vector<std::string> ListFormat2Variables();

/// Whether files of this problem have format 2.
bool NeedsFormat2(const std::vector<Surface>& surfaces);

/// Gives the surfaces the models and the parameters that the file has for them.
void ReadSurfaceKinds(Variables& file, std::vector<Surface>& surfaces);

/// What a problem file says of its links, transmitters and resources for the sake of such surfaces.
class Surroundings
{
  public:
    Surroundings() = default;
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

/// A variable of a design file, for one snapshot.
struct DesignVariable
{
    std::string name;
    bool isMatrix; ///< if not, it has one row, and no axis for that
    bool isReal;
    Matrix values; ///< has a column for each element
};

/// A design's coefficients as files have them: `theta`, and then the variables of its surfaces'
/// kinds.
std::vector<DesignVariable> SplitCoefficients(const std::vector<Surface>& surfaces,
                                              const Vector& theta);

} // namespace ns3::bmm::io

#endif // BMM_SURFACE_KINDS_H
