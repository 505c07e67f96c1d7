// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SURFACE_H
#define RIS_SURFACE_H

#include "ris-array.h"

#include "ns3/bmm-problem.h"
#include "ns3/traced-callback.h"

#include <functional>
#include <optional>

namespace ns3
{

/**
 * A reconfigurable surface, aggregated to its node. Whatever is asked of it, each element takes
 * the nearest reflection coefficient that its response allows. All phases start at zero.
 */
class RisSurface : public RisArray
{
  public:
    static TypeId GetTypeId();

    /// What an element can do: the table or the amplitude curve, on the grid of Bits.
    bmm::PhaseSet GetPhaseSet() const;

    /// Takes the place of the attributes that describe the response.
    void SetPhaseSet(const bmm::PhaseSet& phases);

    /// The surface as the optimizer gets it: its size, its PhaseSet, and its Model.
    bmm::Surface GetDescription() const;

    /// The coefficients in force.
    const Eigen::VectorXcd& GetReflections() const;

    /// One coefficient per element. An exact zero switches its element off.
    void SetReflections(const Eigen::VectorXcd& theta);

    /// One phase per element, in radians. Each takes the allowed value nearest in phase.
    void SetPhases(const Eigen::VectorXd& phases);

    /// Focuses a wave from the point `source` on the point `target`, in phase with the line of
    /// sight.
    void SteerToPoint(const Vector& source, const Vector& target);

    /// Sends a wave from the point `source` off along `direction`.
    void SteerToDirection(const Vector& source, const Vector& direction);

    /// Writes a CSV file with the columns row, column, phase_deg and amplitude.
    void SavePhases(const std::string& path) const;
    void LoadPhases(const std::string& path);

    /// Grows whenever the coefficients change.
    uint64_t GetRevision() const;

    RisAperture GetAperture(double carrier) const override;

    using ReflectionsCallback = void (*)(const Eigen::VectorXcd& theta);

  private:
    friend class RisScene;

    /// @param steerAgain whether phases that were steered by hand follow the new carrier
    void SetCarrier(double carrier, bool steerAgain);
    void SetElementTable(std::string path);
    std::string GetElementTable() const;
    void SetModel(std::string model);
    std::string GetModel() const;
    void SetModelParameters(std::string text);
    std::string GetModelParameters() const;
    /// The allowed coefficients nearest to `theta`, where it is not zero.
    Eigen::VectorXcd Project(const Eigen::VectorXcd& theta) const;
    /// Sets the allowed coefficients that make |sum of theta_n paths_n| largest. Of equal sums, it
    /// takes the one nearest to a phase of 0.
    void Align(const Eigen::VectorXcd& paths);
    void CheckCount(Eigen::Index count) const;
    /// Fits the coefficients to attributes that have changed.
    void Refresh() const;

    uint32_t m_bits{0};
    double m_minAmplitude{1};
    double m_amplitudeExponent{0};
    double m_amplitudeOffset{0};
    std::string m_tablePath;
    std::string m_model;
    std::map<std::string, double> m_modelParameters;
    double m_elementArea{0};
    double m_patternExponent{0};

    double m_carrier{0};
    std::function<void()>
        m_steering; ///< repeats the steering that set the present phases, if any did
    std::optional<bmm::PhaseSet> m_givenSet;
    mutable std::array<double, 4> m_fittedTo{}; ///< the response's attributes at the last Refresh()
    mutable Eigen::VectorXcd m_theta;
    mutable uint64_t m_revision{0};
    TracedCallback<const Eigen::VectorXcd&> m_reflectionsTrace;
};

} // namespace ns3

#endif // RIS_SURFACE_H
