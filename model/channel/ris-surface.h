// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_SURFACE_H
#define RIS_SURFACE_H

#include "ris-array.h"

#include "ns3/bmm-problem.h"
#include "ns3/nstime.h"
#include "ns3/traced-callback.h"

#include <functional>
#include <optional>

namespace ns3
{

namespace bmm
{
class SurfaceResponse;
}

/**
 * @ingroup ris-channel
 * A reconfigurable intelligent surface: a planar array of reflecting elements, aggregated to its
 * node. A requested reflection coefficient is always replaced by the nearest one that the element
 * can realize. All phases start at zero. The attribute Model chooses its kind.
 */
class RisSurface : public RisArray
{
  public:
    static TypeId GetTypeId();

    /// The reflection coefficients that an element can realize. They come from SetPhaseSet() or
    /// ElementTable if either was used, and otherwise from the phase-dependent amplitude model,
    /// with the phases quantized to Bits.
    bmm::PhaseSet GetPhaseSet() const;

    /// Sets those coefficients directly. It overrides Bits, ElementTable and the amplitude model.
    void SetPhaseSet(const bmm::PhaseSet& phases);

    /// The optimizer's description of the surface: its number of elements, its PhaseSet, and its
    /// Model with the ModelParameters.
    bmm::Surface GetDescription() const;

    /// The present reflection coefficients, indexed by row * Columns + column. An element of a STAR
    /// or a connected surface has several, as in bmm::Design::theta.
    const Eigen::VectorXcd& GetReflections() const;

    /// Sets the coefficients that GetReflections() gives. An exact zero switches its element off.
    void SetReflections(const Eigen::VectorXcd& theta);

    /// Sets one phase per element, in radians. Each element takes the realizable coefficient that
    /// is nearest in phase. Here and in the steering functions, an amplifier takes its largest
    /// gain.
    void SetPhases(const Eigen::VectorXd& phases);

    /// Focuses a wave from the point `source` on the point `target`, so that it arrives in phase
    /// with the direct line-of-sight path between the two. A STAR surface lets it through if they
    /// are on different sides.
    void SteerToPoint(const Vector& source, const Vector& target);

    /// Reflects a wave from the point `source` into a far-field beam along `direction`.
    void SteerToDirection(const Vector& source, const Vector& direction);

    /// Writes a CSV file with the columns row, column, phase_deg and amplitude.
    void SavePhases(const std::string& path) const;
    void LoadPhases(const std::string& path);

    /// A counter that increases whenever the reflection coefficients change.
    uint64_t GetRevision() const;

    /// Whether the surface reflects the horizontal polarization, or else the vertical one.
    bool Reflects(bool horizontal) const;

    /// Switches the surface on or off. It starts switched on.
    void SetPowered(bool powered);

    /// Whether it is switched on, and has no energy source that is depleted. Otherwise it sends
    /// nothing on, whatever its coefficients.
    bool IsPowered() const;

    RisAperture GetAperture(double carrier) const override;

    /// The signature of the trace source Reflections; `theta` is as GetReflections() gives it.
    using ReflectionsCallback = void (*)(const Eigen::VectorXcd& theta);

    /// The signature of the trace source AmplifierOutput.
    using OutputCallback = void (*)(double watts, Time duration);

  private:
    friend class RisDesigner;
    friend class RisPaths;
    friend class RisScene;
    friend class RisSceneState;
    friend class RisSounder;
    friend class RisSurfaceEnergyModel;
    friend class RisSwitch;

    /// Reflection coefficients that never change, so that a cache can know them by their address.
    using Pattern = std::shared_ptr<const Eigen::VectorXcd>;

    const Pattern& GetPattern() const;
    /// What the Model does to a wave.
    const bmm::SurfaceResponse& GetResponse() const;
    /// Has that made anew, and the coefficients fitted to it, when they are next needed.
    void ForgetResponse();

    void NotifyResize() override;

    /// Tells whether the surface's energy source has energy to give.
    void SetSupplied(bool supplied);

    /// Reports that the amplifiers send on a signal from now on. It warns if they pass their
    /// budget.
    void NoteOutput(double watts, Time duration);

    /// Takes these coefficients as they are, without the trace.
    void Show(const Pattern& pattern);
    /// Takes coefficients as they are, with the trace. They are computed only if they are read.
    void ShowLazily(std::function<Eigen::VectorXcd()> getCoefficients);
    void SetPolarization(std::string polarization);
    std::string GetPolarization() const;
    /// Sets the carrier frequency in Hz. If it changes and `steerAgain` is true, phases that came
    /// from SteerToPoint() or SteerToDirection() are computed again for the new carrier.
    void SetCarrier(double carrier, bool steerAgain);
    void SetElementTable(std::string path);
    std::string GetElementTable() const;
    void SetModel(std::string model);
    std::string GetModel() const;
    void SetModelParameters(std::string text);
    std::string GetModelParameters() const;
    /// The realizable coefficients nearest to `theta`. Entries that are exactly zero stay zero.
    Eigen::VectorXcd Project(const Eigen::VectorXcd& theta) const;
    /// Sets the realizable coefficients that maximize |sum of theta_n paths_n|. If several choices
    /// tie, it takes the one whose sum has the phase nearest to 0.
    void Align(const Eigen::VectorXcd& paths, bool through);

    /// Refuses a file of phases if the elements have more to store.
    void CheckOnePerElement() const;
    void CheckCount(Eigen::Index count) const;
    /// Makes the coefficients realizable again if the size or the element response has changed.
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
    std::array<bool, 2> m_reflects{true, true}; ///< the vertical, the horizontal polarization
    bool m_switchedOn{true};
    bool m_supplied{true};
    TracedCallback<> m_beforeDrawChanges; ///< is called before the switch, size or kind changes
    uint64_t m_reflectsChanges{0};        ///< of m_reflects and IsPowered()

    double m_carrier{0};
    /// Repeats the steering call that set the present phases; empty if they were set otherwise.
    std::function<void()> m_steering;
    std::optional<bmm::PhaseSet> m_givenSet;
    /// Bits and the three amplitude attributes at the last Refresh(); -1 forces a refresh.
    mutable std::array<double, 4> m_fittedTo{};
    mutable Eigen::VectorXcd m_theta;
    mutable std::function<Eigen::VectorXcd()> m_lazyTheta; ///< replaces m_theta, if it is set
    mutable Pattern m_pattern; ///< a copy of m_theta, or null if none has been needed
    mutable uint64_t m_revision{0};
    mutable std::shared_ptr<const bmm::SurfaceResponse> m_response; ///< null until it is needed
    mutable uint32_t m_responseElements{0}; ///< the number that it was made for
    Time m_outputSince;
    double m_outputJoules{0}; ///< since then
    TracedCallback<const Eigen::VectorXcd&> m_reflectionsTrace;
    TracedCallback<double, Time> m_outputTrace;
};

} // namespace ns3

#endif // RIS_SURFACE_H
