// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_METHODS_H
#define BMM_METHODS_H

#include "../system/bmm-state.h"
#include "bmm-convergence-monitor.h"

namespace ns3::bmm
{

/// What a method gets for one start. It offers the feasible designs that it passes to the monitor.
struct Run
{
    State& state; ///< has allowed coefficients, and nothing else is set
    ConvergenceMonitor& monitor;
    const Options& options;
    const Design* warmStart; ///< of the original problem; the state has its coefficients. Or null
    unsigned start;          ///< counted from 0
    uint64_t seed;           ///< of this start
};

/// A row of the table of methods.
struct MethodInfo
{
    /// What the method does with the surfaces.
    enum class Surfaces
    {
        DESIGNED,    ///< it designs the coefficients of any SurfaceModel
        UNIT_CIRCLE, ///< it designs them, but only for ideal elements
        RANDOM,      ///< it holds random or given coefficients
        ABSENT,      ///< it holds coefficients of zero
    };

    Method method;
    const char* name; ///< what users type
    void (*run)(const Run& run);
    unsigned iterations; ///< the default limit for each start
    double tolerance;    ///< the default relative gain at which to stop
    Surfaces surfaces;
    std::vector<Objective> objectives{}; ///< those that it was made for; empty for any Utility

    bool DesignsPhases() const
    {
        return surfaces == Surfaces::DESIGNED || surfaces == Surfaces::UNIT_CIRCLE;
    }

    /// Whether it can design for a Transmitter with `fixedPower`.
    bool TakesFixedPower() const;

    /// Throws an Error if the method was not made for this valid problem.
    void CheckSupport(const Problem& problem, const Options& options) const;
};

/// Whether any transmitter has Transmitter::fixedPower.
bool HasFixedPower(const Problem& problem);

/// The SINR that every link has to reach, if the objective has one.
std::optional<double> GetTargetSinr(const Problem& problem);

/// Throws an Error if the table has no such method.
const MethodInfo& GetMethodInfo(Method method);

void RunFast(const Run& run);
void RunBmm(const Run& run);
void RunSerialBmm(const Run& run);
void RunSquarem(const Run& run);
void RunWmmseRcg(const Run& run);
void RunFractionalProgramming(const Run& run);
void RunLogSumExp(const Run& run);

} // namespace ns3::bmm

#endif // BMM_METHODS_H
