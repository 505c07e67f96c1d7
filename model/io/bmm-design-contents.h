// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_DESIGN_CONTENTS_H
#define BMM_DESIGN_CONTENTS_H

#include "array/bmm-stack.h"

namespace ns3::bmm::io
{

/// The implementation of DesignFile, for variables from any source. Errors do not name a file.
class DesignContents
{
  public:
    /**
     * Loads `W`, `theta` and what the surfaces' kinds add to that, and checks their sizes.
     *
     * @param variables the variables to search
     * @param options options that CheckReadOptions() has accepted
     * @param shape a problem with the expected transmitters, links and surfaces
     * @param snapshots the number of problems, which helps to tell what a square `theta` means
     */
    DesignContents(std::vector<Variable> variables,
                   const ReadOptions& options,
                   const Problem& shape,
                   uint64_t snapshots);

    size_t Snapshots() const;
    bool HasSnapshotAxis() const;
    /// If there is only one design, it serves for every index.
    Design Snapshot(size_t index) const;
    std::vector<std::string> Describe() const;

    /// Throws an Error if `theta` holds angles, or an element amplifies more than it can.
    void CheckCoefficients() const;
    /// Throws an Error if the design for this snapshot takes more power than `problem` allows.
    void CheckPower(size_t index, const Problem& problem) const;

  private:
    void FitPrecoders();

    /// Loads a variable that holds further coefficients of some surface.
    void LoadArray(Variables& file, const std::string& name, bool isMatrix, uint64_t snapshots);

    Vector GetCoefficients(size_t index) const;

    Problem m_shape;
    Stack m_precoders{NamedVariable()};
    /// Whether each link's columns have only the rows of its own transmitter.
    bool m_ownRowsOnly{false};
    NamedVariable m_theta;
    std::optional<Columns> m_coefficients;
    std::map<std::string, Columns> m_vectors; ///< of LoadArray(), by name, as are the matrices
    std::map<std::string, Stack> m_matrices;
    bool m_conjugateTheta;
};

} // namespace ns3::bmm::io

#endif // BMM_DESIGN_CONTENTS_H
