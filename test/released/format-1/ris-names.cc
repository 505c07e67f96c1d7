// SPDX-License-Identifier: GPL-2.0-only

// Written by utils/list_api.py from the headers of a release. It has to build unchanged.

#include "../ris-any.h"

#include "ns3/queue.h"
#include "ns3/ris-module.h"
#include "ns3/spectrum-channel.h"

// NOLINTBEGIN
namespace ns3
{
namespace bmm
{
void
Use_ns3_bmm_Error()
{
    Is<std::runtime_error&>(Any<::ns3::bmm::Error&>());
}

void
Use_ns3_bmm_PhaseSet()
{
    Is<std::vector<Complex>&>(Any<::ns3::bmm::PhaseSet&>().values);
    Is<double&>(Any<::ns3::bmm::PhaseSet&>().minAmplitude);
    Is<double&>(Any<::ns3::bmm::PhaseSet&>().exponent);
    Is<double&>(Any<::ns3::bmm::PhaseSet&>().offset);
    Is<ns3::bmm::Complex>(Any<const ::ns3::bmm::PhaseSet&>().At(Any<double>()));
    Is<ns3::bmm::Complex>(Any<const ::ns3::bmm::PhaseSet&>().Nearest(Any<ns3::bmm::Complex>()));
    Is<ns3::bmm::PhaseSet>(Any<const ::ns3::bmm::PhaseSet&>().Quantized(Any<unsigned int>()));
    Keep(::ns3::bmm::PhaseSet{Any<std::vector<Complex>>(),
                              Any<double>(),
                              Any<double>(),
                              Any<double>()});
    auto& [values, minAmplitude, exponent, offset] = Any<::ns3::bmm::PhaseSet&>();
    Is<std::vector<Complex>&>(values);
    Is<double&>(minAmplitude);
    Is<double&>(exponent);
    Is<double&>(offset);
}

void
Use_ns3_bmm_Surface()
{
    Is<ns3::bmm::Index&>(Any<::ns3::bmm::Surface&>().elements);
    Is<ns3::bmm::PhaseSet&>(Any<::ns3::bmm::Surface&>().phases);
    Keep(::ns3::bmm::Surface{Any<ns3::bmm::Index>(), Any<ns3::bmm::PhaseSet>()});
    auto& [elements, phases] = Any<::ns3::bmm::Surface&>();
    Is<ns3::bmm::Index&>(elements);
    Is<ns3::bmm::PhaseSet&>(phases);
}

void
Use_ns3_bmm_PowerConstraint()
{
    Is<ns3::bmm::Matrix&>(Any<::ns3::bmm::PowerConstraint&>().form);
    Is<double&>(Any<::ns3::bmm::PowerConstraint&>().limit);
    Keep(::ns3::bmm::PowerConstraint{Any<ns3::bmm::Matrix>(), Any<double>()});
    auto& [form, limit] = Any<::ns3::bmm::PowerConstraint&>();
    Is<ns3::bmm::Matrix&>(form);
    Is<double&>(limit);
}

void
Use_ns3_bmm_Transmitter()
{
    Is<ns3::bmm::Index&>(Any<::ns3::bmm::Transmitter&>().antennas);
    Is<double&>(Any<::ns3::bmm::Transmitter&>().power);
    Is<std::vector<PowerConstraint>&>(Any<::ns3::bmm::Transmitter&>().constraints);
    Keep(::ns3::bmm::Transmitter{Any<ns3::bmm::Index>(),
                                 Any<double>(),
                                 Any<std::vector<PowerConstraint>>()});
    auto& [antennas, power, constraints] = Any<::ns3::bmm::Transmitter&>();
    Is<ns3::bmm::Index&>(antennas);
    Is<double&>(power);
    Is<std::vector<PowerConstraint>&>(constraints);
}

void
Use_ns3_bmm_Link()
{
    Is<ns3::bmm::Index&>(Any<::ns3::bmm::Link&>().transmitter);
    Is<ns3::bmm::Index&>(Any<::ns3::bmm::Link&>().antennas);
    Is<ns3::bmm::Index&>(Any<::ns3::bmm::Link&>().streams);
    Is<double&>(Any<::ns3::bmm::Link&>().noise);
    Is<double&>(Any<::ns3::bmm::Link&>().weight);
    Keep(::ns3::bmm::Link{Any<ns3::bmm::Index>(),
                          Any<ns3::bmm::Index>(),
                          Any<ns3::bmm::Index>(),
                          Any<double>(),
                          Any<double>()});
    auto& [transmitter, antennas, streams, noise, weight] = Any<::ns3::bmm::Link&>();
    Is<ns3::bmm::Index&>(transmitter);
    Is<ns3::bmm::Index&>(antennas);
    Is<ns3::bmm::Index&>(streams);
    Is<double&>(noise);
    Is<double&>(weight);
}

void
Use_ns3_bmm_SurfaceHop()
{
    Is<ns3::bmm::Index&>(Any<::ns3::bmm::SurfaceHop&>().from);
    Is<ns3::bmm::Index&>(Any<::ns3::bmm::SurfaceHop&>().to);
    Is<ns3::bmm::Matrix&>(Any<::ns3::bmm::SurfaceHop&>().gain);
    Keep(::ns3::bmm::SurfaceHop{Any<ns3::bmm::Index>(),
                                Any<ns3::bmm::Index>(),
                                Any<ns3::bmm::Matrix>()});
    auto& [from, to, gain] = Any<::ns3::bmm::SurfaceHop&>();
    Is<ns3::bmm::Index&>(from);
    Is<ns3::bmm::Index&>(to);
    Is<ns3::bmm::Matrix&>(gain);
}

void
Use_ns3_bmm_Resource()
{
    Is<std::vector<Transmitter>&>(Any<::ns3::bmm::Resource&>().transmitters);
    Is<std::vector<Link>&>(Any<::ns3::bmm::Resource&>().links);
    Is<ns3::bmm::Matrix&>(Any<::ns3::bmm::Resource&>().direct);
    Is<ns3::bmm::Matrix&>(Any<::ns3::bmm::Resource&>().toSurfaces);
    Is<ns3::bmm::Matrix&>(Any<::ns3::bmm::Resource&>().fromSurfaces);
    Is<std::vector<SurfaceHop>&>(Any<::ns3::bmm::Resource&>().between);
    Keep(::ns3::bmm::Resource{Any<std::vector<Transmitter>>(),
                              Any<std::vector<Link>>(),
                              Any<ns3::bmm::Matrix>(),
                              Any<ns3::bmm::Matrix>(),
                              Any<ns3::bmm::Matrix>(),
                              Any<std::vector<SurfaceHop>>()});
    auto& [transmitters, links, direct, toSurfaces, fromSurfaces, between] =
        Any<::ns3::bmm::Resource&>();
    Is<std::vector<Transmitter>&>(transmitters);
    Is<std::vector<Link>&>(links);
    Is<ns3::bmm::Matrix&>(direct);
    Is<ns3::bmm::Matrix&>(toSurfaces);
    Is<ns3::bmm::Matrix&>(fromSurfaces);
    Is<std::vector<SurfaceHop>&>(between);
}

void
Use_ns3_bmm_Problem()
{
    Is<std::vector<Surface>&>(Any<::ns3::bmm::Problem&>().surfaces);
    Is<std::vector<Resource>&>(Any<::ns3::bmm::Problem&>().resources);
    Is<ns3::bmm::Objective&>(Any<::ns3::bmm::Problem&>().objective);
    Is<ns3::bmm::PowerSet&>(Any<::ns3::bmm::Problem&>().power);
    Keep(::ns3::bmm::Problem{Any<std::vector<Surface>>(),
                             Any<std::vector<Resource>>(),
                             Any<ns3::bmm::Objective>(),
                             Any<ns3::bmm::PowerSet>()});
    auto& [surfaces, resources, objective, power] = Any<::ns3::bmm::Problem&>();
    Is<std::vector<Surface>&>(surfaces);
    Is<std::vector<Resource>&>(resources);
    Is<ns3::bmm::Objective&>(objective);
    Is<ns3::bmm::PowerSet&>(power);
}

void
Use_ns3_bmm_Design()
{
    Is<std::vector<Matrix>&>(Any<::ns3::bmm::Design&>().precoders);
    Is<ns3::bmm::Vector&>(Any<::ns3::bmm::Design&>().theta);
    Is<std::vector<double>&>(Any<::ns3::bmm::Design&>().weights);
    Keep(::ns3::bmm::Design{Any<std::vector<Matrix>>(),
                            Any<ns3::bmm::Vector>(),
                            Any<std::vector<double>>()});
    auto& [precoders, theta, weights] = Any<::ns3::bmm::Design&>();
    Is<std::vector<Matrix>&>(precoders);
    Is<ns3::bmm::Vector&>(theta);
    Is<std::vector<double>&>(weights);
}

void
Use_bmm_problem()
{
    static_assert(std::is_same_v<::ns3::bmm::Complex, std::complex<double>>);
    static_assert(std::is_same_v<::ns3::bmm::Index, Eigen::Index>);
    static_assert(std::is_same_v<::ns3::bmm::Matrix, Eigen::MatrixXcd>);
    static_assert(std::is_same_v<::ns3::bmm::Vector, Eigen::VectorXcd>);
    static_assert(int(::ns3::bmm::Objective::WSR) == 0);
    static_assert(int(::ns3::bmm::Objective::MIN_RATE) == 1);
    static_assert(int(::ns3::bmm::Objective::SUM_SINR) == 2);
    static_assert(int(::ns3::bmm::Objective::MIN_SINR) == 3);
    static_assert(int(::ns3::bmm::PowerSet::TOTAL) == 0);
    static_assert(int(::ns3::bmm::PowerSet::PER_ANTENNA) == 1);
    Validate(Any<const ns3::bmm::Problem&>());
    Is<ns3::bmm::Matrix>(Channel(Any<const ns3::bmm::Problem&>(),
                                 Any<ns3::bmm::Index>(),
                                 Any<const ns3::bmm::Vector&>()));
    Is<Eigen::VectorXd>(Rates(Any<const ns3::bmm::Problem&>(), Any<const ns3::bmm::Design&>()));
    Is<double>(ObjectiveValue(Any<const ns3::bmm::Problem&>(), Any<const ns3::bmm::Design&>()));
}
} // namespace bmm
} // namespace ns3

namespace ns3
{
namespace bmm
{
void
Use_ns3_bmm_Options()
{
    Is<ns3::bmm::Method&>(Any<::ns3::bmm::Options&>().method);
    Is<ns3::bmm::PrecoderStep&>(Any<::ns3::bmm::Options&>().precoderStep);
    Is<unsigned int&>(Any<::ns3::bmm::Options&>().starts);
    Is<unsigned int&>(Any<::ns3::bmm::Options&>().iterations);
    Is<std::optional<double>&>(Any<::ns3::bmm::Options&>().tolerance);
    Is<unsigned int&>(Any<::ns3::bmm::Options&>().threads);
    Is<uint64_t&>(Any<::ns3::bmm::Options&>().seed);
    Is<ns3::bmm::Vector&>(Any<::ns3::bmm::Options&>().initialPhases);
    Is<std::optional<Design>&>(Any<::ns3::bmm::Options&>().warmStart);
    Is<bool&>(Any<::ns3::bmm::Options&>().holdPhases);
    Keep(::ns3::bmm::Options{Any<ns3::bmm::Method>(),
                             Any<ns3::bmm::PrecoderStep>(),
                             Any<unsigned int>(),
                             Any<unsigned int>(),
                             Any<std::optional<double>>(),
                             Any<unsigned int>(),
                             Any<uint64_t>(),
                             Any<ns3::bmm::Vector>(),
                             Any<std::optional<Design>>(),
                             Any<bool>()});
    auto& [method,
           precoderStep,
           starts,
           iterations,
           tolerance,
           threads,
           seed,
           initialPhases,
           warmStart,
           holdPhases] = Any<::ns3::bmm::Options&>();
    Is<ns3::bmm::Method&>(method);
    Is<ns3::bmm::PrecoderStep&>(precoderStep);
    Is<unsigned int&>(starts);
    Is<unsigned int&>(iterations);
    Is<std::optional<double>&>(tolerance);
    Is<unsigned int&>(threads);
    Is<uint64_t&>(seed);
    Is<ns3::bmm::Vector&>(initialPhases);
    Is<std::optional<Design>&>(warmStart);
    Is<bool&>(holdPhases);
}

void
Use_ns3_bmm_Progress()
{
    Is<double&>(Any<::ns3::bmm::Progress&>().objective);
    Is<double&>(Any<::ns3::bmm::Progress&>().seconds);
    Keep(::ns3::bmm::Progress{Any<double>(), Any<double>()});
    auto& [objective, seconds] = Any<::ns3::bmm::Progress&>();
    Is<double&>(objective);
    Is<double&>(seconds);
}

void
Use_ns3_bmm_Result()
{
    Is<ns3::bmm::Design&>(Any<::ns3::bmm::Result&>().design);
    Is<Eigen::VectorXd&>(Any<::ns3::bmm::Result&>().rates);
    Is<double&>(Any<::ns3::bmm::Result&>().objective);
    Is<std::vector<Progress>&>(Any<::ns3::bmm::Result&>().history);
    Is<ns3::bmm::StopReason&>(Any<::ns3::bmm::Result&>().stop);
    Is<unsigned int&>(Any<::ns3::bmm::Result&>().iterations);
    Is<double&>(Any<::ns3::bmm::Result&>().seconds);
    Keep(::ns3::bmm::Result{Any<ns3::bmm::Design>(),
                            Any<Eigen::VectorXd>(),
                            Any<double>(),
                            Any<std::vector<Progress>>(),
                            Any<ns3::bmm::StopReason>(),
                            Any<unsigned int>(),
                            Any<double>()});
    auto& [design, rates, objective, history, stop, iterations, seconds] =
        Any<::ns3::bmm::Result&>();
    Is<ns3::bmm::Design&>(design);
    Is<Eigen::VectorXd&>(rates);
    Is<double&>(objective);
    Is<std::vector<Progress>&>(history);
    Is<ns3::bmm::StopReason&>(stop);
    Is<unsigned int&>(iterations);
    Is<double&>(seconds);
}

void
Use_bmm_solve()
{
    static_assert(int(::ns3::bmm::Method::FAST) == 0);
    static_assert(int(::ns3::bmm::Method::BMM) == 1);
    static_assert(int(::ns3::bmm::Method::BMM_SERIAL) == 2);
    static_assert(int(::ns3::bmm::Method::SQUAREM) == 3);
    static_assert(int(::ns3::bmm::Method::WMMSE_RCG) == 4);
    static_assert(int(::ns3::bmm::Method::FP) == 5);
    static_assert(int(::ns3::bmm::Method::LOGSUMEXP) == 6);
    static_assert(int(::ns3::bmm::Method::RANDOM) == 7);
    static_assert(int(::ns3::bmm::Method::NONE) == 8);
    static_assert(int(::ns3::bmm::PrecoderStep::EXACT) == 0);
    static_assert(int(::ns3::bmm::PrecoderStep::CLOSED_FORM) == 1);
    static_assert(int(::ns3::bmm::StopReason::CONVERGED) == 0);
    static_assert(int(::ns3::bmm::StopReason::ITERATION_LIMIT) == 1);
    static_assert(int(::ns3::bmm::StopReason::STALLED) == 2);
    Is<ns3::bmm::Result>(Solve(Any<const ns3::bmm::Problem&>()));
    Is<ns3::bmm::Result>(Solve(Any<const ns3::bmm::Problem&>(), Any<const ns3::bmm::Options&>()));
    static_assert(
        std::is_same_v<::ns3::bmm::ProblemSource, std::function<void(size_t, Problem&, Options&)>>);
    Is<std::vector<Result>>(SolveMany(Any<size_t>(),
                                      Any<const ns3::bmm::ProblemSource&>(),
                                      Any<const ns3::bmm::Options&>()));
}
} // namespace bmm
} // namespace ns3

namespace ns3
{
namespace bmm
{
}
} // namespace ns3

namespace ns3
{
namespace bmm
{
void
Use_ns3_bmm_ReadOptions()
{
    Is<std::map<std::string, std::string>&>(Any<::ns3::bmm::ReadOptions&>().variables);
    Is<std::set<std::string>&>(Any<::ns3::bmm::ReadOptions&>().transposed);
    Is<std::set<std::string>&>(Any<::ns3::bmm::ReadOptions&>().conjugated);
    Is<std::optional<double>&>(Any<::ns3::bmm::ReadOptions&>().powerDbm);
    Is<std::optional<double>&>(Any<::ns3::bmm::ReadOptions&>().noiseDbm);
    Keep(::ns3::bmm::ReadOptions{Any<std::map<std::string, std::string>>(),
                                 Any<std::set<std::string>>(),
                                 Any<std::set<std::string>>(),
                                 Any<std::optional<double>>(),
                                 Any<std::optional<double>>()});
    auto& [variables, transposed, conjugated, powerDbm, noiseDbm] = Any<::ns3::bmm::ReadOptions&>();
    Is<std::map<std::string, std::string>&>(variables);
    Is<std::set<std::string>&>(transposed);
    Is<std::set<std::string>&>(conjugated);
    Is<std::optional<double>&>(powerDbm);
    Is<std::optional<double>&>(noiseDbm);
}

void
Use_ns3_bmm_ProblemFile()
{
    Is<size_t>(Any<const ::ns3::bmm::ProblemFile&>().Snapshots());
    Is<ns3::bmm::Problem>(Any<const ::ns3::bmm::ProblemFile&>().Snapshot(Any<size_t>()));
    Is<ns3::bmm::Vector>(Any<const ::ns3::bmm::ProblemFile&>().InitialPhases(Any<size_t>()));
    Keep(::ns3::bmm::ProblemFile(Any<const std::string&>()));
    Keep(::ns3::bmm::ProblemFile(Any<const std::string&>(), Any<const ns3::bmm::ReadOptions&>()));
}

void
Use_ns3_bmm_ProblemWriter()
{
    Is<ns3::bmm::ProblemWriter&>(
        Any<::ns3::bmm::ProblemWriter&>().operator=(Any<ns3::bmm::ProblemWriter&&>()));
    Any<::ns3::bmm::ProblemWriter&>().Append(Any<const ns3::bmm::Problem&>());
    Any<::ns3::bmm::ProblemWriter&>().Commit();
    Keep(::ns3::bmm::ProblemWriter(Any<const std::string&>()));
    Keep(::ns3::bmm::ProblemWriter(Any<ns3::bmm::ProblemWriter&&>()));
}
} // namespace bmm
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisCommandLine()
{
    Any<::ns3::RisCommandLine&>().AddValue(Any<const std::string&>(),
                                           Any<const std::string&>(),
                                           Any<bool&>());
    Any<::ns3::RisCommandLine&>().AddValue(Any<const std::string&>(),
                                           Any<const std::string&>(),
                                           Any<std::string&>());
    Any<::ns3::RisCommandLine&>().AddChoice(Any<const std::string&>(),
                                            Any<const std::string&>(),
                                            Any<std::string&>(),
                                            Any<const std::vector<std::string>&>());
    Any<::ns3::RisCommandLine&>().AddOption(Any<const std::string&>(),
                                            Any<const std::string&>(),
                                            Any<const std::string&>(),
                                            Any<std::function<void(const std::string&)>>());
    Any<::ns3::RisCommandLine&>().Parse(Any<int>(), Any<char**>());
    Is<bool>(Any<const ::ns3::RisCommandLine&>().WasGiven(Any<const std::string&>()));
    Is<long double>(Any<::ns3::RisCommandLine&>().ParseNumber(Any<const std::string&>(),
                                                              Any<long double>(),
                                                              Any<long double>(),
                                                              Any<bool>()));
    Keep(::ns3::RisCommandLine(Any<const std::string&>(), Any<const std::string&>()));
}

void
Use_ns3_RisOptimizerOptions()
{
    Is<bmm::Objective&>(Any<::ns3::RisOptimizerOptions&>().objective);
    Is<bmm::PowerSet&>(Any<::ns3::RisOptimizerOptions&>().power);
    Is<unsigned int&>(Any<::ns3::RisOptimizerOptions&>().bits);
    Is<bmm::Options&>(Any<::ns3::RisOptimizerOptions&>().solver);
    Any<::ns3::RisOptimizerOptions&>().AddTo(Any<ns3::RisCommandLine&>());
    Keep(::ns3::RisOptimizerOptions{Any<bmm::Objective>(),
                                    Any<bmm::PowerSet>(),
                                    Any<unsigned int>(),
                                    Any<bmm::Options>()});
    auto& [objective, power, bits, solver] = Any<::ns3::RisOptimizerOptions&>();
    Is<bmm::Objective&>(objective);
    Is<bmm::PowerSet&>(power);
    Is<unsigned int&>(bits);
    Is<bmm::Options&>(solver);
}

void
Use_ris_command_line()
{
    RisAddReadOptions(Any<ns3::RisCommandLine&>(), Any<bmm::ReadOptions&>());
    Is<int>(RisRunProgram(Any<int>(), Any<char**>(), Any<int (*)(int, char**)>()));
}
} // namespace ns3

namespace ns3
{
namespace bmm
{
namespace io
{
}

void
Use_ns3_bmm_DesignWriter()
{
    Is<ns3::bmm::DesignWriter&>(
        Any<::ns3::bmm::DesignWriter&>().operator=(Any<ns3::bmm::DesignWriter&&>()));
    Any<::ns3::bmm::DesignWriter&>().Append(Any<const ns3::bmm::Problem&>(),
                                            Any<const ns3::bmm::Result&>());
    Any<::ns3::bmm::DesignWriter&>().Commit();
    Keep(::ns3::bmm::DesignWriter(Any<const std::string&>()));
    Keep(::ns3::bmm::DesignWriter(Any<ns3::bmm::DesignWriter&&>()));
}

void
Use_bmm_design_file()
{
    Is<std::vector<Design>>(
        ReadDesigns(Any<const std::string&>(), Any<const ns3::bmm::Problem&>()));
}
} // namespace bmm
} // namespace ns3

namespace ns3
{
namespace bmm
{
namespace limits
{
void
Use_bmm_file_limits()
{
    Is<const uint64_t&>(ELEMENTS);
    Is<const uint64_t&>(SURFACES);
    Is<const uint64_t&>(ANTENNAS);
    Is<const uint64_t&>(LINKS);
    Is<const uint64_t&>(PHASE_VALUES);
    Is<const uint64_t&>(SNAPSHOTS);
    Is<const uint64_t&>(SNAPSHOT_VALUES);
    Is<const uint64_t&>(VALUES);
    Is<const uint64_t&>(VARIABLES);
    Is<const uint64_t&>(FILE_BYTES);
    Is<const uint64_t&>(TABLE_BYTES);
}
} // namespace limits
} // namespace bmm
} // namespace ns3

namespace ns3
{
namespace bmm
{
void
Use_ns3_bmm_OutputFile()
{
    Is<ns3::bmm::OutputFile&>(
        Any<::ns3::bmm::OutputFile&>().operator=(Any<ns3::bmm::OutputFile&&>()));
    Is<std::ostream&>(Any<::ns3::bmm::OutputFile&>().Stream());
    Any<::ns3::bmm::OutputFile&>().Commit();
    Keep(::ns3::bmm::OutputFile(Any<const std::string&>()));
    Keep(::ns3::bmm::OutputFile(Any<ns3::bmm::OutputFile&&>()));
}
} // namespace bmm
} // namespace ns3

namespace ns3
{
namespace bmm
{
void
Use_bmm_phase_file()
{
    Is<ns3::bmm::PhaseSet>(ReadElementTable(Any<const std::string&>()));
    Is<ns3::bmm::Vector>(
        ReadPhases(Any<const std::string&>(), Any<ns3::bmm::Index>(), Any<ns3::bmm::Index>()));
    WritePhases(Any<const std::string&>(),
                Any<const ns3::bmm::Vector&>(),
                Any<ns3::bmm::Index>(),
                Any<ns3::bmm::Index>());
}
} // namespace bmm
} // namespace ns3

namespace ns3
{
namespace bmm
{
void
Use_ns3_bmm_TableColumn()
{
    Is<std::vector<std::string>&>(Any<::ns3::bmm::TableColumn&>().names);
    Is<bool&>(Any<::ns3::bmm::TableColumn&>().required);
    Keep(::ns3::bmm::TableColumn{Any<std::vector<std::string>>(), Any<bool>()});
    auto& [names, required] = Any<::ns3::bmm::TableColumn&>();
    Is<std::vector<std::string>&>(names);
    Is<bool&>(required);
}

void
Use_ns3_bmm_Table()
{
    Is<std::string&>(Any<::ns3::bmm::Table&>().path);
    Is<std::map<std::string, std::vector<double>>&>(Any<::ns3::bmm::Table&>().columns);
    Is<std::vector<size_t>&>(Any<::ns3::bmm::Table&>().lines);
    Is<size_t>(Any<const ::ns3::bmm::Table&>().Rows());
    Is<bool>(Any<const ::ns3::bmm::Table&>().Has(Any<const std::string&>()));
    Is<std::string>(Any<const ::ns3::bmm::Table&>().Where(Any<size_t>()));
    Keep(::ns3::bmm::Table{Any<std::string>(),
                           Any<std::map<std::string, std::vector<double>>>(),
                           Any<std::vector<size_t>>()});
    auto& [path, columns, lines] = Any<::ns3::bmm::Table&>();
    Is<std::string&>(path);
    Is<std::map<std::string, std::vector<double>>&>(columns);
    Is<std::vector<size_t>&>(lines);
}

void
Use_bmm_table()
{
    Is<ns3::bmm::Table>(
        ReadTable(Any<const std::string&>(), Any<const std::vector<TableColumn>&>()));
}
} // namespace bmm
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisAperture()
{
    Is<Ptr<ns3::MobilityModel>&>(Any<::ns3::RisAperture&>().mobility);
    Is<uint32_t&>(Any<::ns3::RisAperture&>().id);
    Is<uint32_t&>(Any<::ns3::RisAperture&>().rows);
    Is<uint32_t&>(Any<::ns3::RisAperture&>().columns);
    Is<Eigen::Vector3d&>(Any<::ns3::RisAperture&>().centre);
    Is<Eigen::Vector3d&>(Any<::ns3::RisAperture&>().normal);
    Is<Eigen::Vector3d&>(Any<::ns3::RisAperture&>().columnStep);
    Is<Eigen::Vector3d&>(Any<::ns3::RisAperture&>().rowStep);
    Is<double&>(Any<::ns3::RisAperture&>().elementArea);
    Is<double&>(Any<::ns3::RisAperture&>().patternExponent);
    Is<Eigen::Index>(Any<const ::ns3::RisAperture&>().Size());
    Is<Eigen::Vector3d>(Any<const ::ns3::RisAperture&>().Offset(Any<Eigen::Index>()));
    Is<double>(
        Any<const ::ns3::RisAperture&>().ElementGain(Any<const Eigen::Vector3d&>(), Any<double>()));
    Is<Eigen::VectorXcd>(
        Any<const ::ns3::RisAperture&>().Response(Any<const Eigen::Vector3d&>(), Any<double>()));
    Is<bool>(Any<const ::ns3::RisAperture&>().operator==(Any<const ns3::RisAperture&>()));
    Keep(::ns3::RisAperture{Any<Ptr<ns3::MobilityModel>>(),
                            Any<uint32_t>(),
                            Any<uint32_t>(),
                            Any<uint32_t>(),
                            Any<Eigen::Vector3d>(),
                            Any<Eigen::Vector3d>(),
                            Any<Eigen::Vector3d>(),
                            Any<Eigen::Vector3d>(),
                            Any<double>(),
                            Any<double>()});
    auto& [mobility,
           id,
           rows,
           columns,
           centre,
           normal,
           columnStep,
           rowStep,
           elementArea,
           patternExponent] = Any<::ns3::RisAperture&>();
    Is<Ptr<ns3::MobilityModel>&>(mobility);
    Is<uint32_t&>(id);
    Is<uint32_t&>(rows);
    Is<uint32_t&>(columns);
    Is<Eigen::Vector3d&>(centre);
    Is<Eigen::Vector3d&>(normal);
    Is<Eigen::Vector3d&>(columnStep);
    Is<Eigen::Vector3d&>(rowStep);
    Is<double&>(elementArea);
    Is<double&>(patternExponent);
}

void
Use_ris_aperture()
{
    Is<double>(RisWavelength(Any<double>()));
    Is<std::complex<double>>(RisPropagationPhasor(Any<double>(), Any<double>()));
    Is<Eigen::Vector3d>(RisToEigen(Any<const ns3::Vector&>()));
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisArray()
{
    Is<ns3::Object&>(Any<::ns3::RisArray&>());
    Is<ns3::TypeId>(Any<::ns3::RisArray&>().GetTypeId());
    Is<uint32_t>(Any<const ::ns3::RisArray&>().GetRows());
    Is<uint32_t>(Any<const ::ns3::RisArray&>().GetColumns());
    Is<uint32_t>(Any<const ::ns3::RisArray&>().GetNElements());
    Is<Ptr<ns3::Node>>(Any<const ::ns3::RisArray&>().GetNode());
    Is<uint32_t>(Any<const ::ns3::RisArray&>().GetId());
    Is<ns3::RisAperture>(Any<const ::ns3::RisArray&>().GetAperture(Any<double>()));

    struct Own : ::ns3::RisArray
    {
        ns3::RisAperture GetAperture(double) const override
        {
            return Any<ns3::RisAperture>();
        }

        void DoDispose() override
        {
            return Any<void>();
        }

        void Use()
        {
            Is<ns3::TypeId>(AddGeometry(Any<ns3::TypeId>(),
                                        Any<uint32_t>(),
                                        Any<double>(),
                                        Any<const ns3::Vector&>()));
            DoDispose();
        }
    };

    Any<Own&>().Use();
}
} // namespace ns3

namespace ns3
{
void
Use_ris_error()
{
    RisFail(Any<const std::string&>());
    Is<bool>(RisThrowOnError(Any<bool>()));
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisHopRequest()
{
    Is<ns3::RisAperture&>(Any<::ns3::RisHopRequest&>().from);
    Is<ns3::RisAperture&>(Any<::ns3::RisHopRequest&>().to);
    Is<ns3::RisHopKind&>(Any<::ns3::RisHopRequest&>().kind);
    Is<double&>(Any<::ns3::RisHopRequest&>().carrier);
    Is<uint64_t&>(Any<::ns3::RisHopRequest&>().interval);
    Is<ns3::Time&>(Any<::ns3::RisHopRequest&>().start);
    Is<uint64_t&>(Any<::ns3::RisHopRequest&>().seed);
    Keep(::ns3::RisHopRequest{Any<ns3::RisAperture>(),
                              Any<ns3::RisAperture>(),
                              Any<ns3::RisHopKind>(),
                              Any<double>(),
                              Any<uint64_t>(),
                              Any<ns3::Time>(),
                              Any<uint64_t>()});
    auto& [from, to, kind, carrier, interval, start, seed] = Any<::ns3::RisHopRequest&>();
    Is<ns3::RisAperture&>(from);
    Is<ns3::RisAperture&>(to);
    Is<ns3::RisHopKind&>(kind);
    Is<double&>(carrier);
    Is<uint64_t&>(interval);
    Is<ns3::Time&>(start);
    Is<uint64_t&>(seed);
}

void
Use_ns3_RisHop()
{
    Is<std::function<Eigen::MatrixXcd(double)>&>(Any<::ns3::RisHop&>().gain);
    Is<std::function<bool()>&>(Any<::ns3::RisHop&>().holds);
    Keep(::ns3::RisHop{Any<std::function<Eigen::MatrixXcd(double)>>(),
                       Any<std::function<bool()>>()});
    auto& [gain, holds] = Any<::ns3::RisHop&>();
    Is<std::function<Eigen::MatrixXcd(double)>&>(gain);
    Is<std::function<bool()>&>(holds);
}

void
Use_ns3_RisHopModel()
{
    Is<ns3::Object&>(Any<::ns3::RisHopModel&>());
    Is<ns3::TypeId>(Any<::ns3::RisHopModel&>().GetTypeId());
    Is<ns3::RisHop>(
        Any<::ns3::RisHopModel&>().Draw(Any<const ns3::RisHopRequest&>(), Any<std::any&>()));
    Is<int64_t>(Any<::ns3::RisHopModel&>().AssignStreams(Any<int64_t>()));

    struct Own : ::ns3::RisHopModel
    {
        ns3::RisHop Draw(const ns3::RisHopRequest&, std::any&) override
        {
            return Any<ns3::RisHop>();
        }

        int64_t AssignStreams(int64_t) override
        {
            return Any<int64_t>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}

void
Use_ns3_RisBlockedHopModel()
{
    Is<ns3::RisHopModel&>(Any<::ns3::RisBlockedHopModel&>());
    Is<ns3::TypeId>(Any<::ns3::RisBlockedHopModel&>().GetTypeId());
    Is<ns3::RisHop>(
        Any<::ns3::RisBlockedHopModel&>().Draw(Any<const ns3::RisHopRequest&>(), Any<std::any&>()));

    struct Own : ::ns3::RisBlockedHopModel
    {
        ns3::RisHop Draw(const ns3::RisHopRequest&, std::any&) override
        {
            return Any<ns3::RisHop>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}

void
Use_ns3_RisPathLossHopModel()
{
    Is<ns3::RisHopModel&>(Any<::ns3::RisPathLossHopModel&>());
    Is<ns3::TypeId>(Any<::ns3::RisPathLossHopModel&>().GetTypeId());
    Is<int64_t>(Any<::ns3::RisPathLossHopModel&>().AssignStreams(Any<int64_t>()));

    struct Own : ::ns3::RisPathLossHopModel
    {
        int64_t AssignStreams(int64_t) override
        {
            return Any<int64_t>();
        }

        void DoDispose() override
        {
            return Any<void>();
        }

        void Use()
        {
            Is<ns3::RisPathLossHopModel::Conditions>(
                GetConditions(Any<const ns3::RisHopRequest&>()));
            Is<std::function<bool()>>(
                WhileUnchanged(Any<const ns3::RisHopRequest&>(),
                               Any<const ns3::RisPathLossHopModel::Conditions&>()));
            DoDispose();
            Is<Ptr<ns3::PropagationLossModel>&>(m_pathLoss);
            Is<Ptr<ns3::ChannelConditionModel>&>(m_conditionModel);
        }
    };

    Any<Own&>().Use();
}

void
Use_ris_hop_model()
{
    static_assert(int(::ns3::RisHopKind::DIRECT) == 0);
    static_assert(int(::ns3::RisHopKind::TO_SURFACE) == 1);
    static_assert(int(::ns3::RisHopKind::BETWEEN_SURFACES) == 2);
    static_assert(int(::ns3::RisHopKind::FROM_SURFACE) == 3);
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisFreeSpaceHopModel()
{
    Is<ns3::RisPathLossHopModel&>(Any<::ns3::RisFreeSpaceHopModel&>());
    Is<ns3::TypeId>(Any<::ns3::RisFreeSpaceHopModel&>().GetTypeId());
    Is<ns3::RisHop>(Any<::ns3::RisFreeSpaceHopModel&>().Draw(Any<const ns3::RisHopRequest&>(),
                                                             Any<std::any&>()));

    struct Own : ::ns3::RisFreeSpaceHopModel
    {
        ns3::RisHop Draw(const ns3::RisHopRequest&, std::any&) override
        {
            return Any<ns3::RisHop>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisSurface()
{
    Is<ns3::RisArray&>(Any<::ns3::RisSurface&>());
    Is<ns3::TypeId>(Any<::ns3::RisSurface&>().GetTypeId());
    Is<bmm::PhaseSet>(Any<const ::ns3::RisSurface&>().GetPhaseSet());
    Any<::ns3::RisSurface&>().SetPhaseSet(Any<const bmm::PhaseSet&>());
    Is<const Eigen::VectorXcd&>(Any<const ::ns3::RisSurface&>().GetReflections());
    Any<::ns3::RisSurface&>().SetReflections(Any<const Eigen::VectorXcd&>());
    Any<::ns3::RisSurface&>().SetPhases(Any<const Eigen::VectorXd&>());
    Any<::ns3::RisSurface&>().SteerToPoint(Any<const ns3::Vector&>(), Any<const ns3::Vector&>());
    Any<::ns3::RisSurface&>().SteerToDirection(Any<const ns3::Vector&>(),
                                               Any<const ns3::Vector&>());
    Any<const ::ns3::RisSurface&>().SavePhases(Any<const std::string&>());
    Any<::ns3::RisSurface&>().LoadPhases(Any<const std::string&>());
    Is<uint64_t>(Any<const ::ns3::RisSurface&>().GetRevision());
    Is<ns3::RisAperture>(Any<const ::ns3::RisSurface&>().GetAperture(Any<double>()));
    static_assert(
        std::is_same_v<::ns3::RisSurface::ReflectionsCallback, void (*)(const Eigen::VectorXcd&)>);

    struct Own : ::ns3::RisSurface
    {
        ns3::RisAperture GetAperture(double) const override
        {
            return Any<ns3::RisAperture>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisScene()
{
    Is<ns3::Object&>(Any<::ns3::RisScene&>());
    Is<ns3::TypeId>(Any<::ns3::RisScene&>().GetTypeId());
    Is<Ptr<ns3::RisScene>>(Any<::ns3::RisScene&>().GetOnly());
    Is<double>(Any<const ::ns3::RisScene&>().GetFrequency());
    Is<ns3::Time>(Any<const ::ns3::RisScene&>().GetCoherenceTime());
    Any<::ns3::RisScene&>().AddSurface(Any<Ptr<ns3::Node>>(), Any<Ptr<ns3::RisSurface>>());
    Is<const std::vector<Ptr<RisSurface>>&>(Any<const ::ns3::RisScene&>().GetSurfaces());
    Any<::ns3::RisScene&>().Connect(Any<Ptr<ns3::RisSurface>>(), Any<Ptr<ns3::RisSurface>>());
    Any<::ns3::RisScene&>().SetAntennas(Any<Ptr<ns3::Node>>(), Any<Ptr<ns3::RisArray>>());
    Is<Ptr<ns3::RisArray>>(Any<::ns3::RisScene&>().GetAntennas(Any<Ptr<ns3::Node>>()));
    Is<Ptr<ns3::RisArray>>(
        Any<::ns3::RisScene&>().GetAntennas(Any<Ptr<const ns3::MobilityModel>>()));
    Any<::ns3::RisScene&>().MarkTransmitter(Any<Ptr<ns3::Node>>());
    Is<bool>(Any<const ::ns3::RisScene&>().IsTransmitter(Any<const ns3::RisArray&>()));
    Any<::ns3::RisScene&>().SetHopModel(Any<ns3::RisHopKind>(), Any<Ptr<ns3::RisHopModel>>());
    Any<::ns3::RisScene&>().SetHopModel(Any<Ptr<ns3::Node>>(),
                                        Any<Ptr<ns3::Node>>(),
                                        Any<Ptr<ns3::RisHopModel>>());
    Is<Eigen::MatrixXcd>(Any<::ns3::RisScene&>().GetHop(Any<Ptr<ns3::RisArray>>(),
                                                        Any<Ptr<ns3::RisArray>>(),
                                                        Any<double>()));
    Is<Eigen::MatrixXcd>(Any<::ns3::RisScene&>().GetChannel(Any<Ptr<ns3::RisArray>>(),
                                                            Any<Ptr<ns3::RisArray>>(),
                                                            Any<double>()));
    Is<uint64_t>(
        Any<::ns3::RisScene&>().GetRevision(Any<Ptr<ns3::RisArray>>(), Any<Ptr<ns3::RisArray>>()));
    Is<bmm::Resource>(Any<::ns3::RisScene&>().GetHops(Any<const std::vector<Ptr<RisArray>>&>(),
                                                      Any<const std::vector<Ptr<RisArray>>&>(),
                                                      Any<double>()));
    Is<int64_t>(Any<::ns3::RisScene&>().AssignStreams(Any<int64_t>()));
    Keep(::ns3::RisScene());
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisPropagationLossModel()
{
    Is<ns3::PropagationLossModel&>(Any<::ns3::RisPropagationLossModel&>());
    Is<ns3::TypeId>(Any<::ns3::RisPropagationLossModel&>().GetTypeId());
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisReplayHopModel()
{
    Is<ns3::RisHopModel&>(Any<::ns3::RisReplayHopModel&>());
    Is<ns3::TypeId>(Any<::ns3::RisReplayHopModel&>().GetTypeId());
    static_assert(int(::ns3::RisReplayHopModel::Role::TRANSMITTER) == 0);
    static_assert(int(::ns3::RisReplayHopModel::Role::SURFACE) == 1);
    static_assert(int(::ns3::RisReplayHopModel::Role::RECEIVER) == 2);
    Any<::ns3::RisReplayHopModel&>().SetFile(Any<std::shared_ptr<const bmm::ProblemFile>>());
    Any<::ns3::RisReplayHopModel&>().SetFile(Any<std::shared_ptr<const bmm::ProblemFile>>(),
                                             Any<std::vector<double>>());
    Any<::ns3::RisReplayHopModel&>().Bind(Any<Ptr<const ns3::RisArray>>(),
                                          Any<ns3::RisReplayHopModel::Role>(),
                                          Any<size_t>());
    Any<::ns3::RisReplayHopModel&>().Bind(Any<Ptr<const ns3::RisArray>>(),
                                          Any<ns3::RisReplayHopModel::Role>(),
                                          Any<size_t>(),
                                          Any<size_t>());
    Is<ns3::RisHop>(
        Any<::ns3::RisReplayHopModel&>().Draw(Any<const ns3::RisHopRequest&>(), Any<std::any&>()));

    struct Own : ::ns3::RisReplayHopModel
    {
        ns3::RisHop Draw(const ns3::RisHopRequest&, std::any&) override
        {
            return Any<ns3::RisHop>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisRicianHopModel()
{
    Is<ns3::RisPathLossHopModel&>(Any<::ns3::RisRicianHopModel&>());
    Is<ns3::TypeId>(Any<::ns3::RisRicianHopModel&>().GetTypeId());
    Is<ns3::RisHop>(
        Any<::ns3::RisRicianHopModel&>().Draw(Any<const ns3::RisHopRequest&>(), Any<std::any&>()));

    struct Own : ::ns3::RisRicianHopModel
    {
        ns3::RisHop Draw(const ns3::RisHopRequest&, std::any&) override
        {
            return Any<ns3::RisHop>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisSpectrumPropagationLossModel()
{
    Is<ns3::SpectrumPropagationLossModel&>(Any<::ns3::RisSpectrumPropagationLossModel&>());
    Is<ns3::TypeId>(Any<::ns3::RisSpectrumPropagationLossModel&>().GetTypeId());
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisThreeGppHopModel()
{
    Is<ns3::RisPathLossHopModel&>(Any<::ns3::RisThreeGppHopModel&>());
    Is<ns3::TypeId>(Any<::ns3::RisThreeGppHopModel&>().GetTypeId());
    Is<ns3::RisHop>(Any<::ns3::RisThreeGppHopModel&>().Draw(Any<const ns3::RisHopRequest&>(),
                                                            Any<std::any&>()));
    Is<int64_t>(Any<::ns3::RisThreeGppHopModel&>().AssignStreams(Any<int64_t>()));
    Keep(::ns3::RisThreeGppHopModel());

    struct Own : ::ns3::RisThreeGppHopModel
    {
        ns3::RisHop Draw(const ns3::RisHopRequest&, std::any&) override
        {
            return Any<ns3::RisHop>();
        }

        int64_t AssignStreams(int64_t) override
        {
            return Any<int64_t>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisLink()
{
    Is<ns3::Object&>(Any<::ns3::RisLink&>());
    Is<ns3::TypeId>(Any<::ns3::RisLink&>().GetTypeId());
    Is<Ptr<ns3::RisNetDevice>>(Any<const ::ns3::RisLink&>().GetTransmitter());
    Is<Ptr<ns3::RisNetDevice>>(Any<const ::ns3::RisLink&>().GetReceiver());
    Is<uint32_t>(Any<const ::ns3::RisLink&>().GetIndex());
    Is<double>(Any<const ::ns3::RisLink&>().GetWeight());
    Is<uint32_t>(Any<const ::ns3::RisLink&>().GetStreams());
    Is<uint32_t>(Any<const ::ns3::RisLink&>().GetSubband());
    Is<bool>(Any<const ::ns3::RisLink&>().UsesSubband(Any<uint32_t>()));
    Any<::ns3::RisLink&>().SetActive(Any<bool>());
    Is<bool>(Any<const ::ns3::RisLink&>().IsActive());
    Is<Ptr<Queue<ns3::Packet>>>(Any<const ::ns3::RisLink&>().GetQueue());
    Is<Ptr<Queue<ns3::Packet>>>(Any<const ::ns3::RisLink&>().GetQueue(Any<ns3::RisDirection>()));
    Is<uint32_t>(Any<const ::ns3::RisLink&>().GetBacklogPackets());
    Is<uint32_t>(Any<const ::ns3::RisLink&>().GetBacklogPackets(Any<ns3::RisDirection>()));
    Is<uint64_t>(Any<const ::ns3::RisLink&>().GetBacklogBytes());
    Is<uint64_t>(Any<const ::ns3::RisLink&>().GetBacklogBytes(Any<ns3::RisDirection>()));
    Is<uint64_t>(Any<const ::ns3::RisLink&>().GetDeliveredBytes());
    Is<uint64_t>(Any<const ::ns3::RisLink&>().GetDeliveredBytes(Any<ns3::RisDirection>()));
    Keep(::ns3::RisLink());
}

void
Use_ris_link()
{
    static_assert(int(::ns3::RisDirection::FORWARD) == 0);
    static_assert(int(::ns3::RisDirection::REVERSE) == 1);
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisBlockReport()
{
    Is<ns3::Time&>(Any<::ns3::RisBlockReport&>().sent);
    Is<uint32_t&>(Any<::ns3::RisBlockReport&>().link);
    Is<ns3::RisDirection&>(Any<::ns3::RisBlockReport&>().direction);
    Is<uint32_t&>(Any<::ns3::RisBlockReport&>().subband);
    Is<uint32_t&>(Any<::ns3::RisBlockReport&>().stream);
    Is<uint32_t&>(Any<::ns3::RisBlockReport&>().bits);
    Is<double&>(Any<::ns3::RisBlockReport&>().sinr);
    Is<bool&>(Any<::ns3::RisBlockReport&>().decoded);
    Keep(::ns3::RisBlockReport{Any<ns3::Time>(),
                               Any<uint32_t>(),
                               Any<ns3::RisDirection>(),
                               Any<uint32_t>(),
                               Any<uint32_t>(),
                               Any<uint32_t>(),
                               Any<double>(),
                               Any<bool>()});
    auto& [sent, link, direction, subband, stream, bits, sinr, decoded] =
        Any<::ns3::RisBlockReport&>();
    Is<ns3::Time&>(sent);
    Is<uint32_t&>(link);
    Is<ns3::RisDirection&>(direction);
    Is<uint32_t&>(subband);
    Is<uint32_t&>(stream);
    Is<uint32_t&>(bits);
    Is<double&>(sinr);
    Is<bool&>(decoded);
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisBlockFormat()
{
    Is<uint32_t&>(Any<::ns3::RisBlockFormat&>().resourceBlocks);
    Is<double&>(Any<::ns3::RisBlockFormat&>().share);
    Is<uint32_t&>(Any<::ns3::RisBlockFormat&>().bytes);
    Is<uint32_t&>(Any<::ns3::RisBlockFormat&>().scheme);
    Keep(::ns3::RisBlockFormat{Any<uint32_t>(), Any<double>(), Any<uint32_t>(), Any<uint32_t>()});
    auto& [resourceBlocks, share, bytes, scheme] = Any<::ns3::RisBlockFormat&>();
    Is<uint32_t&>(resourceBlocks);
    Is<double&>(share);
    Is<uint32_t&>(bytes);
    Is<uint32_t&>(scheme);
}

void
Use_ns3_RisLinkModel()
{
    Is<ns3::Object&>(Any<::ns3::RisLinkModel&>());
    Is<ns3::TypeId>(Any<::ns3::RisLinkModel&>().GetTypeId());
    Is<ns3::RisBlockFormat>(
        Any<::ns3::RisLinkModel&>().Select(Any<double>(), Any<uint32_t>(), Any<double>()));
    Is<double>(Any<::ns3::RisLinkModel&>().GetErrorProbability(Any<const ns3::RisBlockFormat&>(),
                                                               Any<double>()));
    Is<double>(Any<const ::ns3::RisLinkModel&>().GetTargetErrorRate());

    struct Own : ::ns3::RisLinkModel
    {
        ns3::RisBlockFormat Select(double, uint32_t, double) override
        {
            return Any<ns3::RisBlockFormat>();
        }

        double GetErrorProbability(const ns3::RisBlockFormat&, double) override
        {
            return Any<double>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisFiniteBlocklengthLinkModel()
{
    Is<ns3::RisLinkModel&>(Any<::ns3::RisFiniteBlocklengthLinkModel&>());
    Is<ns3::TypeId>(Any<::ns3::RisFiniteBlocklengthLinkModel&>().GetTypeId());
    Is<ns3::RisBlockFormat>(Any<::ns3::RisFiniteBlocklengthLinkModel&>().Select(Any<double>(),
                                                                                Any<uint32_t>(),
                                                                                Any<double>()));
    Is<double>(Any<::ns3::RisFiniteBlocklengthLinkModel&>().GetErrorProbability(
        Any<const ns3::RisBlockFormat&>(),
        Any<double>()));

    struct Own : ::ns3::RisFiniteBlocklengthLinkModel
    {
        ns3::RisBlockFormat Select(double, uint32_t, double) override
        {
            return Any<ns3::RisBlockFormat>();
        }

        double GetErrorProbability(const ns3::RisBlockFormat&, double) override
        {
            return Any<double>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisLteLinkModel()
{
    Is<ns3::RisLinkModel&>(Any<::ns3::RisLteLinkModel&>());
    Is<ns3::TypeId>(Any<::ns3::RisLteLinkModel&>().GetTypeId());
    Is<ns3::RisBlockFormat>(
        Any<::ns3::RisLteLinkModel&>().Select(Any<double>(), Any<uint32_t>(), Any<double>()));
    Is<double>(Any<::ns3::RisLteLinkModel&>().GetErrorProbability(Any<const ns3::RisBlockFormat&>(),
                                                                  Any<double>()));
    Keep(::ns3::RisLteLinkModel());

    struct Own : ::ns3::RisLteLinkModel
    {
        ns3::RisBlockFormat Select(double, uint32_t, double) override
        {
            return Any<ns3::RisBlockFormat>();
        }

        double GetErrorProbability(const ns3::RisBlockFormat&, double) override
        {
            return Any<double>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisPhy()
{
    Is<ns3::SpectrumPhy&>(Any<::ns3::RisPhy&>());
    Is<ns3::TypeId>(Any<::ns3::RisPhy&>().GetTypeId());
    Is<Ptr<ns3::RisArray>>(Any<const ::ns3::RisPhy&>().GetAntennas());
    Is<double>(Any<const ::ns3::RisPhy&>().GetTxPower());
    Is<double>(Any<const ::ns3::RisPhy&>().GetNoiseDensity());
    Any<::ns3::RisPhy&>().SetPowerConstraints(Any<std::vector<bmm::PowerConstraint>>());
    Is<const std::vector<bmm::PowerConstraint>&>(Any<const ::ns3::RisPhy&>().GetPowerConstraints());
    Is<int64_t>(Any<::ns3::RisPhy&>().AssignStreams(Any<int64_t>()));
    Any<::ns3::RisPhy&>().SetDevice(Any<Ptr<ns3::NetDevice>>());
    Is<Ptr<ns3::NetDevice>>(Any<const ::ns3::RisPhy&>().GetDevice());
    Any<::ns3::RisPhy&>().SetMobility(Any<Ptr<ns3::MobilityModel>>());
    Is<Ptr<ns3::MobilityModel>>(Any<const ::ns3::RisPhy&>().GetMobility());
    Any<::ns3::RisPhy&>().SetChannel(Any<Ptr<ns3::SpectrumChannel>>());
    Is<Ptr<const ns3::SpectrumModel>>(Any<const ::ns3::RisPhy&>().GetRxSpectrumModel());
    Is<Ptr<ns3::Object>>(Any<const ::ns3::RisPhy&>().GetAntenna());
    Any<::ns3::RisPhy&>().StartRx(Any<Ptr<ns3::SpectrumSignalParameters>>());
    static_assert(
        std::is_same_v<::ns3::RisPhy::BlockCallback, void (*)(const ns3::RisBlockReport&)>);
    Keep(::ns3::RisPhy());

    struct Own : ::ns3::RisPhy
    {
        void SetDevice(Ptr<ns3::NetDevice>) override
        {
            return Any<void>();
        }

        Ptr<ns3::NetDevice> GetDevice() const override
        {
            return Any<Ptr<ns3::NetDevice>>();
        }

        void SetMobility(Ptr<ns3::MobilityModel>) override
        {
            return Any<void>();
        }

        Ptr<ns3::MobilityModel> GetMobility() const override
        {
            return Any<Ptr<ns3::MobilityModel>>();
        }

        void SetChannel(Ptr<ns3::SpectrumChannel>) override
        {
            return Any<void>();
        }

        Ptr<const ns3::SpectrumModel> GetRxSpectrumModel() const override
        {
            return Any<Ptr<const ns3::SpectrumModel>>();
        }

        Ptr<ns3::Object> GetAntenna() const override
        {
            return Any<Ptr<ns3::Object>>();
        }

        void StartRx(Ptr<ns3::SpectrumSignalParameters>) override
        {
            return Any<void>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisNetDevice()
{
    Is<ns3::NetDevice&>(Any<::ns3::RisNetDevice&>());
    Is<ns3::TypeId>(Any<::ns3::RisNetDevice&>().GetTypeId());
    Is<Ptr<ns3::RisPhy>>(Any<const ::ns3::RisNetDevice&>().GetPhy());
    Is<Ptr<ns3::RisNetwork>>(Any<const ::ns3::RisNetDevice&>().GetNetwork());
    Is<const std::vector<Ptr<RisLink>>&>(Any<const ::ns3::RisNetDevice&>().GetLinks());
    Any<::ns3::RisNetDevice&>().SetIfIndex(Any<uint32_t>());
    Is<uint32_t>(Any<const ::ns3::RisNetDevice&>().GetIfIndex());
    Is<Ptr<ns3::Channel>>(Any<const ::ns3::RisNetDevice&>().GetChannel());
    Any<::ns3::RisNetDevice&>().SetAddress(Any<ns3::Address>());
    Is<ns3::Address>(Any<const ::ns3::RisNetDevice&>().GetAddress());
    Is<bool>(Any<::ns3::RisNetDevice&>().SetMtu(Any<uint16_t>()));
    Is<uint16_t>(Any<const ::ns3::RisNetDevice&>().GetMtu());
    Is<bool>(Any<const ::ns3::RisNetDevice&>().IsLinkUp());
    Any<::ns3::RisNetDevice&>().AddLinkChangeCallback(Any<Callback<void>>());
    Is<bool>(Any<const ::ns3::RisNetDevice&>().IsBroadcast());
    Is<ns3::Address>(Any<const ::ns3::RisNetDevice&>().GetBroadcast());
    Is<bool>(Any<const ::ns3::RisNetDevice&>().IsMulticast());
    Is<ns3::Address>(Any<const ::ns3::RisNetDevice&>().GetMulticast(Any<ns3::Ipv4Address>()));
    Is<ns3::Address>(Any<const ::ns3::RisNetDevice&>().GetMulticast(Any<ns3::Ipv6Address>()));
    Is<bool>(Any<const ::ns3::RisNetDevice&>().IsBridge());
    Is<bool>(Any<const ::ns3::RisNetDevice&>().IsPointToPoint());
    Is<bool>(Any<::ns3::RisNetDevice&>().Send(Any<Ptr<ns3::Packet>>(),
                                              Any<const ns3::Address&>(),
                                              Any<uint16_t>()));
    Is<bool>(Any<::ns3::RisNetDevice&>().SendFrom(Any<Ptr<ns3::Packet>>(),
                                                  Any<const ns3::Address&>(),
                                                  Any<const ns3::Address&>(),
                                                  Any<uint16_t>()));
    Is<Ptr<ns3::Node>>(Any<const ::ns3::RisNetDevice&>().GetNode());
    Any<::ns3::RisNetDevice&>().SetNode(Any<Ptr<ns3::Node>>());
    Is<bool>(Any<const ::ns3::RisNetDevice&>().NeedsArp());
    Any<::ns3::RisNetDevice&>().SetReceiveCallback(Any<ns3::NetDevice::ReceiveCallback>());
    Any<::ns3::RisNetDevice&>().SetPromiscReceiveCallback(
        Any<ns3::NetDevice::PromiscReceiveCallback>());
    Is<bool>(Any<const ::ns3::RisNetDevice&>().SupportsSendFrom());
    Keep(::ns3::RisNetDevice());

    struct Own : ::ns3::RisNetDevice
    {
        void SetIfIndex(uint32_t) override
        {
            return Any<void>();
        }

        uint32_t GetIfIndex() const override
        {
            return Any<uint32_t>();
        }

        Ptr<ns3::Channel> GetChannel() const override
        {
            return Any<Ptr<ns3::Channel>>();
        }

        void SetAddress(ns3::Address) override
        {
            return Any<void>();
        }

        ns3::Address GetAddress() const override
        {
            return Any<ns3::Address>();
        }

        bool SetMtu(uint16_t) override
        {
            return Any<bool>();
        }

        uint16_t GetMtu() const override
        {
            return Any<uint16_t>();
        }

        bool IsLinkUp() const override
        {
            return Any<bool>();
        }

        void AddLinkChangeCallback(Callback<void>) override
        {
            return Any<void>();
        }

        bool IsBroadcast() const override
        {
            return Any<bool>();
        }

        ns3::Address GetBroadcast() const override
        {
            return Any<ns3::Address>();
        }

        bool IsMulticast() const override
        {
            return Any<bool>();
        }

        ns3::Address GetMulticast(ns3::Ipv4Address) const override
        {
            return Any<ns3::Address>();
        }

        ns3::Address GetMulticast(ns3::Ipv6Address) const override
        {
            return Any<ns3::Address>();
        }

        bool IsBridge() const override
        {
            return Any<bool>();
        }

        bool IsPointToPoint() const override
        {
            return Any<bool>();
        }

        bool Send(Ptr<ns3::Packet>, const ns3::Address&, uint16_t) override
        {
            return Any<bool>();
        }

        bool SendFrom(Ptr<ns3::Packet>, const ns3::Address&, const ns3::Address&, uint16_t) override
        {
            return Any<bool>();
        }

        Ptr<ns3::Node> GetNode() const override
        {
            return Any<Ptr<ns3::Node>>();
        }

        void SetNode(Ptr<ns3::Node>) override
        {
            return Any<void>();
        }

        bool NeedsArp() const override
        {
            return Any<bool>();
        }

        void SetReceiveCallback(ns3::NetDevice::ReceiveCallback) override
        {
            return Any<void>();
        }

        void SetPromiscReceiveCallback(ns3::NetDevice::PromiscReceiveCallback) override
        {
            return Any<void>();
        }

        bool SupportsSendFrom() const override
        {
            return Any<bool>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisSubband()
{
    Is<uint32_t&>(Any<::ns3::RisSubband&>().firstBlock);
    Is<uint32_t&>(Any<::ns3::RisSubband&>().blocks);
    Is<double&>(Any<::ns3::RisSubband&>().frequency);
    Keep(::ns3::RisSubband{Any<uint32_t>(), Any<uint32_t>(), Any<double>()});
    auto& [firstBlock, blocks, frequency] = Any<::ns3::RisSubband&>();
    Is<uint32_t&>(firstBlock);
    Is<uint32_t&>(blocks);
    Is<double&>(frequency);
}

void
Use_ns3_RisGrant()
{
    Is<Ptr<ns3::RisLink>&>(Any<::ns3::RisGrant&>().link);
    Is<uint32_t&>(Any<::ns3::RisGrant&>().subband);
    Is<Eigen::MatrixXcd&>(Any<::ns3::RisGrant&>().precoder);
    Is<Eigen::VectorXd&>(Any<::ns3::RisGrant&>().sinrs);
    Keep(::ns3::RisGrant{Any<Ptr<ns3::RisLink>>(),
                         Any<uint32_t>(),
                         Any<Eigen::MatrixXcd>(),
                         Any<Eigen::VectorXd>()});
    auto& [link, subband, precoder, sinrs] = Any<::ns3::RisGrant&>();
    Is<Ptr<ns3::RisLink>&>(link);
    Is<uint32_t&>(subband);
    Is<Eigen::MatrixXcd&>(precoder);
    Is<Eigen::VectorXd&>(sinrs);
}

void
Use_ns3_RisNetwork()
{
    Is<ns3::Object&>(Any<::ns3::RisNetwork&>());
    Is<const double&>(Any<::ns3::RisNetwork&>().RESOURCE_BLOCK_HZ);
    Is<const uint32_t&>(Any<::ns3::RisNetwork&>().SYMBOLS_PER_SLOT);
    Is<ns3::TypeId>(Any<::ns3::RisNetwork&>().GetTypeId());
    Is<ns3::Time>(Any<::ns3::RisNetwork&>().GetSlotDuration());
    Any<::ns3::RisNetwork&>().Install(Any<Ptr<ns3::RisScene>>());
    Is<Ptr<ns3::RisNetDevice>>(
        Any<::ns3::RisNetwork&>().AddDevice(Any<Ptr<ns3::Node>>(), Any<Ptr<ns3::RisPhy>>()));
    Is<Ptr<ns3::RisNetDevice>>(Any<::ns3::RisNetwork&>().AddDevice(Any<Ptr<ns3::Node>>(),
                                                                   Any<Ptr<ns3::RisPhy>>(),
                                                                   Any<uint32_t>()));
    Any<::ns3::RisNetwork&>().AddLink(Any<Ptr<ns3::RisLink>>(),
                                      Any<Ptr<ns3::RisNetDevice>>(),
                                      Any<Ptr<ns3::RisNetDevice>>());
    Is<const std::vector<Ptr<RisNetDevice>>&>(Any<const ::ns3::RisNetwork&>().GetDevices());
    Is<const std::vector<Ptr<RisLink>>&>(Any<const ::ns3::RisNetwork&>().GetLinks());
    Is<Ptr<ns3::RisScene>>(Any<const ::ns3::RisNetwork&>().GetScene());
    Is<Ptr<ns3::SpectrumChannel>>(Any<const ::ns3::RisNetwork&>().GetChannel());
    Is<Ptr<ns3::RisLinkModel>>(Any<const ::ns3::RisNetwork&>().GetLinkModel());
    Is<std::vector<RisSubband>>(Any<const ::ns3::RisNetwork&>().GetSubbands());
    Any<::ns3::RisNetwork&>().SetGrants(Any<std::vector<RisGrant>>());
    Is<const std::vector<RisGrant>&>(Any<const ::ns3::RisNetwork&>().GetGrants());
    Any<::ns3::RisNetwork&>().ReservePilots(Any<double>());
    Is<int64_t>(Any<::ns3::RisNetwork&>().AssignStreams(Any<int64_t>()));
    Keep(::ns3::RisNetwork());
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisScheduler()
{
    Is<ns3::Object&>(Any<::ns3::RisScheduler&>());
    Is<ns3::TypeId>(Any<::ns3::RisScheduler&>().GetTypeId());
    Is<std::vector<double>>(
        Any<::ns3::RisScheduler&>().GetWeights(Any<const std::vector<Ptr<RisLink>>&>()));

    struct Own : ::ns3::RisScheduler
    {
        std::vector<double> GetWeights(const std::vector<Ptr<RisLink>>&) override
        {
            return Any<std::vector<double>>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}

void
Use_ns3_RisFixedScheduler()
{
    Is<ns3::RisScheduler&>(Any<::ns3::RisFixedScheduler&>());
    Is<ns3::TypeId>(Any<::ns3::RisFixedScheduler&>().GetTypeId());
    Is<std::vector<double>>(
        Any<::ns3::RisFixedScheduler&>().GetWeights(Any<const std::vector<Ptr<RisLink>>&>()));

    struct Own : ::ns3::RisFixedScheduler
    {
        std::vector<double> GetWeights(const std::vector<Ptr<RisLink>>&) override
        {
            return Any<std::vector<double>>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}

void
Use_ns3_RisProportionalFairScheduler()
{
    Is<ns3::RisScheduler&>(Any<::ns3::RisProportionalFairScheduler&>());
    Is<ns3::TypeId>(Any<::ns3::RisProportionalFairScheduler&>().GetTypeId());
    Is<std::vector<double>>(Any<::ns3::RisProportionalFairScheduler&>().GetWeights(
        Any<const std::vector<Ptr<RisLink>>&>()));

    struct Own : ::ns3::RisProportionalFairScheduler
    {
        std::vector<double> GetWeights(const std::vector<Ptr<RisLink>>&) override
        {
            return Any<std::vector<double>>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}

void
Use_ns3_RisQueueScheduler()
{
    Is<ns3::RisScheduler&>(Any<::ns3::RisQueueScheduler&>());
    Is<ns3::TypeId>(Any<::ns3::RisQueueScheduler&>().GetTypeId());
    Is<std::vector<double>>(
        Any<::ns3::RisQueueScheduler&>().GetWeights(Any<const std::vector<Ptr<RisLink>>&>()));

    struct Own : ::ns3::RisQueueScheduler
    {
        std::vector<double> GetWeights(const std::vector<Ptr<RisLink>>&) override
        {
            return Any<std::vector<double>>();
        }

        void Use()
        {
        }
    };

    Any<Own&>().Use();
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisStockLink()
{
    Is<Ptr<ns3::Node>&>(Any<::ns3::RisStockLink&>().transmitter);
    Is<Ptr<ns3::Node>&>(Any<::ns3::RisStockLink&>().receiver);
    Is<double&>(Any<::ns3::RisStockLink&>().frequency);
    Is<double&>(Any<::ns3::RisStockLink&>().power);
    Is<double&>(Any<::ns3::RisStockLink&>().noise);
    Is<double&>(Any<::ns3::RisStockLink&>().weight);
    Keep(::ns3::RisStockLink{Any<Ptr<ns3::Node>>(),
                             Any<Ptr<ns3::Node>>(),
                             Any<double>(),
                             Any<double>(),
                             Any<double>(),
                             Any<double>()});
    auto& [transmitter, receiver, frequency, power, noise, weight] = Any<::ns3::RisStockLink&>();
    Is<Ptr<ns3::Node>&>(transmitter);
    Is<Ptr<ns3::Node>&>(receiver);
    Is<double&>(frequency);
    Is<double&>(power);
    Is<double&>(noise);
    Is<double&>(weight);
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisDesignReport()
{
    Is<ns3::Time&>(Any<::ns3::RisDesignReport&>().measured);
    Is<bmm::Problem&>(Any<::ns3::RisDesignReport&>().problem);
    Is<bmm::Result&>(Any<::ns3::RisDesignReport&>().result);
    Is<bool&>(Any<::ns3::RisDesignReport&>().phasesHeld);
    Is<std::vector<RisGrant>&>(Any<::ns3::RisDesignReport&>().grants);
    Keep(::ns3::RisDesignReport{Any<ns3::Time>(),
                                Any<bmm::Problem>(),
                                Any<bmm::Result>(),
                                Any<bool>(),
                                Any<std::vector<RisGrant>>()});
    auto& [measured, problem, result, phasesHeld, grants] = Any<::ns3::RisDesignReport&>();
    Is<ns3::Time&>(measured);
    Is<bmm::Problem&>(problem);
    Is<bmm::Result&>(result);
    Is<bool&>(phasesHeld);
    Is<std::vector<RisGrant>&>(grants);
}

void
Use_ns3_RisController()
{
    Is<ns3::Object&>(Any<::ns3::RisController&>());
    static_assert(
        std::is_same_v<::ns3::RisController::Optimizer,
                       std::function<bmm::Result(const bmm::Problem&, const bmm::Options&)>>);
    static_assert(std::is_same_v<::ns3::RisController::DesignCallback,
                                 void (*)(const ns3::RisDesignReport&)>);
    Is<ns3::TypeId>(Any<::ns3::RisController&>().GetTypeId());
    Any<::ns3::RisController&>().Install(Any<Ptr<ns3::RisScene>>());
    Any<::ns3::RisController&>().AddStockLink(Any<const ns3::RisStockLink&>());
    Any<::ns3::RisController&>().SetOptimizer(Any<ns3::RisController::Optimizer>());
    Is<bmm::Problem>(
        Any<const ::ns3::RisController&>().GetTrueProblem(Any<const std::vector<Ptr<RisLink>>&>()));
    Is<bmm::Design>(Any<const ::ns3::RisController&>().GetDesignInForce(
        Any<const std::vector<Ptr<RisLink>>&>()));
    Is<int64_t>(Any<::ns3::RisController&>().AssignStreams(Any<int64_t>()));
    Keep(::ns3::RisController());
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisFlowResult()
{
    Is<uint64_t&>(Any<::ns3::RisFlowResult&>().sent);
    Is<uint64_t&>(Any<::ns3::RisFlowResult&>().received);
    Is<double&>(Any<::ns3::RisFlowResult&>().goodput);
    Is<double&>(Any<::ns3::RisFlowResult&>().delay);
    Keep(::ns3::RisFlowResult{Any<uint64_t>(), Any<uint64_t>(), Any<double>(), Any<double>()});
    auto& [sent, received, goodput, delay] = Any<::ns3::RisFlowResult&>();
    Is<uint64_t&>(sent);
    Is<uint64_t&>(received);
    Is<double&>(goodput);
    Is<double&>(delay);
}

void
Use_ns3_RisFlowHelper()
{
    Any<::ns3::RisFlowHelper&>().Install(Any<const ns3::NetDeviceContainer&>());
    Any<::ns3::RisFlowHelper&>().Install(Any<const ns3::NetDeviceContainer&>(),
                                         Any<ns3::DataRate>());
    Any<::ns3::RisFlowHelper&>().Add(Any<Ptr<ns3::RisLink>>(), Any<ns3::DataRate>());
    Any<::ns3::RisFlowHelper&>().Add(Any<Ptr<ns3::RisLink>>(),
                                     Any<ns3::DataRate>(),
                                     Any<ns3::Time>());
    Any<::ns3::RisFlowHelper&>().Add(Any<Ptr<ns3::Node>>(),
                                     Any<Ptr<ns3::Node>>(),
                                     Any<ns3::Ipv4Address>(),
                                     Any<ns3::DataRate>());
    Any<::ns3::RisFlowHelper&>().Add(Any<Ptr<ns3::Node>>(),
                                     Any<Ptr<ns3::Node>>(),
                                     Any<ns3::Ipv4Address>(),
                                     Any<ns3::DataRate>(),
                                     Any<ns3::Time>());
    Is<std::vector<RisFlowResult>>(Any<const ::ns3::RisFlowHelper&>().GetResults());
    Any<const ::ns3::RisFlowHelper&>().WriteCsv(Any<std::ostream&>());
    Any<const ::ns3::RisFlowHelper&>().Print(Any<std::ostream&>());
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisHelper()
{
    Is<ns3::PcapHelperForDevice&>(Any<::ns3::RisHelper&>());
    Any<::ns3::RisHelper&>().SetSceneAttribute(Any<const std::string&>(),
                                               Any<const ns3::AttributeValue&>());
    Any<::ns3::RisHelper&>().SetSurfaceAttribute(Any<const std::string&>(),
                                                 Any<const ns3::AttributeValue&>());
    Any<::ns3::RisHelper&>().SetTransmitterArrayAttribute(Any<const std::string&>(),
                                                          Any<const ns3::AttributeValue&>());
    Any<::ns3::RisHelper&>().SetReceiverArrayAttribute(Any<const std::string&>(),
                                                       Any<const ns3::AttributeValue&>());
    Any<::ns3::RisHelper&>().SetNetworkAttribute(Any<const std::string&>(),
                                                 Any<const ns3::AttributeValue&>());
    Any<::ns3::RisHelper&>().SetPhyAttribute(Any<const std::string&>(),
                                             Any<const ns3::AttributeValue&>());
    Any<::ns3::RisHelper&>().SetLinkAttribute(Any<const std::string&>(),
                                              Any<const ns3::AttributeValue&>());
    Any<::ns3::RisHelper&>().SetAntennas(Any<uint32_t>());
    Any<::ns3::RisHelper&>().SetAntennas(Any<uint32_t>(), Any<uint32_t>());
    Any<::ns3::RisHelper&>().SetHopModel(Any<Ptr<ns3::RisHopModel>>());
    Is<std::vector<Ptr<RisSurface>>>(
        Any<::ns3::RisHelper&>().InstallSurfaces(Any<const ns3::NodeContainer&>()));
    Any<::ns3::RisHelper&>().Connect(Any<Ptr<ns3::Node>>(), Any<Ptr<ns3::Node>>());
    Is<ns3::NetDeviceContainer>(
        Any<::ns3::RisHelper&>().InstallCell(Any<const ns3::NodeContainer&>(),
                                             Any<const ns3::NodeContainer&>()));
    Is<Ptr<ns3::RisNetDevice>>(
        Any<::ns3::RisHelper&>().Join(Any<Ptr<ns3::NetDevice>>(), Any<Ptr<ns3::Node>>()));
    Is<ns3::NetDeviceContainer>(
        Any<::ns3::RisHelper&>().InstallPairs(Any<const ns3::NodeContainer&>(),
                                              Any<const ns3::NodeContainer&>()));
    Is<ns3::NetDeviceContainer>(
        Any<::ns3::RisHelper&>().InstallReplay(Any<const bmm::ProblemFile&>()));
    Is<Ptr<ns3::RisScene>>(Any<::ns3::RisHelper&>().GetScene());
    Is<Ptr<ns3::RisNetwork>>(Any<::ns3::RisHelper&>().GetNetwork());
    Is<int64_t>(Any<::ns3::RisHelper&>().AssignStreams(Any<int64_t>()));
    Keep(::ns3::RisHelper());
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisOptimizerHelper()
{
    Any<::ns3::RisOptimizerHelper&>().SetAttribute(Any<const std::string&>(),
                                                   Any<const ns3::AttributeValue&>());
    Any<::ns3::RisOptimizerHelper&>().SetOptions(Any<const ns3::RisOptimizerOptions&>());
    Is<Ptr<ns3::RisController>>(
        Any<const ::ns3::RisOptimizerHelper&>().Install(Any<const ns3::NetDeviceContainer&>()));
    Is<Ptr<ns3::RisController>>(
        Any<const ::ns3::RisOptimizerHelper&>().Install(Any<const ns3::NetDeviceContainer&>(),
                                                        Any<Ptr<ns3::RisScene>>()));
    Is<Ptr<ns3::RisController>>(
        Any<const ::ns3::RisOptimizerHelper&>().AddLink(Any<Ptr<ns3::NetDevice>>(),
                                                        Any<Ptr<ns3::NetDevice>>()));
    Is<Ptr<ns3::RisController>>(
        Any<const ::ns3::RisOptimizerHelper&>().AddLink(Any<Ptr<ns3::NetDevice>>(),
                                                        Any<Ptr<ns3::NetDevice>>(),
                                                        Any<double>()));
    Is<Ptr<ns3::RisController>>(
        Any<const ::ns3::RisOptimizerHelper&>().AddLink(Any<Ptr<ns3::NetDevice>>(),
                                                        Any<Ptr<ns3::NetDevice>>(),
                                                        Any<double>(),
                                                        Any<Ptr<ns3::RisScene>>()));
}
} // namespace ns3

namespace ns3
{
void
Use_ris_progress()
{
    RisRunFor(Any<ns3::Time>());
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisRecorder()
{
    Any<::ns3::RisRecorder&>().Commit(Any<const ns3::RisFlowHelper&>());
    Any<::ns3::RisRecorder&>().Commit(Any<const ns3::RisFlowHelper&>(), Any<bool>());
    Keep(::ns3::RisRecorder(Any<const std::string&>(), Any<Ptr<ns3::RisScene>>()));
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisScenarioOptions()
{
    Is<ns3::RisOptimizerOptions&>(Any<::ns3::RisScenarioOptions&>().optimizer);
    Is<uint32_t&>(Any<::ns3::RisScenarioOptions&>().users);
    Is<uint32_t&>(Any<::ns3::RisScenarioOptions&>().antennas);
    Is<uint32_t&>(Any<::ns3::RisScenarioOptions&>().elements);
    Is<double&>(Any<::ns3::RisScenarioOptions&>().distance);
    Is<double&>(Any<::ns3::RisScenarioOptions&>().txPower);
    Is<double&>(Any<::ns3::RisScenarioOptions&>().duration);
    Is<double&>(Any<::ns3::RisScenarioOptions&>().load);
    Is<uint32_t&>(Any<::ns3::RisScenarioOptions&>().resourceBlocks);
    Is<uint32_t&>(Any<::ns3::RisScenarioOptions&>().subbands);
    Is<std::string&>(Any<::ns3::RisScenarioOptions&>().linkModel);
    Is<std::string&>(Any<::ns3::RisScenarioOptions&>().scheduler);
    Is<std::string&>(Any<::ns3::RisScenarioOptions&>().fading);
    Is<double&>(Any<::ns3::RisScenarioOptions&>().coherence);
    Is<double&>(Any<::ns3::RisScenarioOptions&>().delaySpread);
    Is<double&>(Any<::ns3::RisScenarioOptions&>().speed);
    Is<double&>(Any<::ns3::RisScenarioOptions&>().period);
    Is<double&>(Any<::ns3::RisScenarioOptions&>().phasePeriod);
    Is<double&>(Any<::ns3::RisScenarioOptions&>().delay);
    Is<double&>(Any<::ns3::RisScenarioOptions&>().error);
    Is<double&>(Any<::ns3::RisScenarioOptions&>().pilots);
    Is<std::string&>(Any<::ns3::RisScenarioOptions&>().channels);
    Is<bmm::ReadOptions&>(Any<::ns3::RisScenarioOptions&>().read);
    Is<std::string&>(Any<::ns3::RisScenarioOptions&>().out);
    Is<bool&>(Any<::ns3::RisScenarioOptions&>().pcap);
    Is<bool&>(Any<::ns3::RisScenarioOptions&>().compare);
    Is<std::string&>(Any<::ns3::RisScenarioOptions&>().draw);
    Is<uint32_t&>(Any<::ns3::RisScenarioOptions&>().draws);
    Any<::ns3::RisScenarioOptions&>().AddTo(Any<ns3::RisCommandLine&>());
    Any<::ns3::RisScenarioOptions&>().AddSystemTo(Any<ns3::RisCommandLine&>());
    Keep(::ns3::RisScenarioOptions{Any<ns3::RisOptimizerOptions>(),
                                   Any<uint32_t>(),
                                   Any<uint32_t>(),
                                   Any<uint32_t>(),
                                   Any<double>(),
                                   Any<double>(),
                                   Any<double>(),
                                   Any<double>(),
                                   Any<uint32_t>(),
                                   Any<uint32_t>(),
                                   Any<std::string>(),
                                   Any<std::string>(),
                                   Any<std::string>(),
                                   Any<double>(),
                                   Any<double>(),
                                   Any<double>(),
                                   Any<double>(),
                                   Any<double>(),
                                   Any<double>(),
                                   Any<double>(),
                                   Any<double>(),
                                   Any<std::string>(),
                                   Any<bmm::ReadOptions>(),
                                   Any<std::string>(),
                                   Any<bool>(),
                                   Any<bool>(),
                                   Any<std::string>(),
                                   Any<uint32_t>()});
    auto& [optimizer,
           users,
           antennas,
           elements,
           distance,
           txPower,
           duration,
           load,
           resourceBlocks,
           subbands,
           linkModel,
           scheduler,
           fading,
           coherence,
           delaySpread,
           speed,
           period,
           phasePeriod,
           delay,
           error,
           pilots,
           channels,
           read,
           out,
           pcap,
           compare,
           draw,
           draws] = Any<::ns3::RisScenarioOptions&>();
    Is<ns3::RisOptimizerOptions&>(optimizer);
    Is<uint32_t&>(users);
    Is<uint32_t&>(antennas);
    Is<uint32_t&>(elements);
    Is<double&>(distance);
    Is<double&>(txPower);
    Is<double&>(duration);
    Is<double&>(load);
    Is<uint32_t&>(resourceBlocks);
    Is<uint32_t&>(subbands);
    Is<std::string&>(linkModel);
    Is<std::string&>(scheduler);
    Is<std::string&>(fading);
    Is<double&>(coherence);
    Is<double&>(delaySpread);
    Is<double&>(speed);
    Is<double&>(period);
    Is<double&>(phasePeriod);
    Is<double&>(delay);
    Is<double&>(error);
    Is<double&>(pilots);
    Is<std::string&>(channels);
    Is<bmm::ReadOptions&>(read);
    Is<std::string&>(out);
    Is<bool&>(pcap);
    Is<bool&>(compare);
    Is<std::string&>(draw);
    Is<uint32_t&>(draws);
}
} // namespace ns3

namespace ns3
{
void
Use_ns3_RisLinkResult()
{
    Is<ns3::RisFlowResult&>(Any<::ns3::RisLinkResult&>().flow);
    Is<double&>(Any<::ns3::RisLinkResult&>().sinrDb);
    Is<double&>(Any<::ns3::RisLinkResult&>().designedRate);
    Is<double&>(Any<::ns3::RisLinkResult&>().errorRate);
    Keep(::ns3::RisLinkResult{Any<ns3::RisFlowResult>(),
                              Any<double>(),
                              Any<double>(),
                              Any<double>()});
    auto& [flow, sinrDb, designedRate, errorRate] = Any<::ns3::RisLinkResult&>();
    Is<ns3::RisFlowResult&>(flow);
    Is<double&>(sinrDb);
    Is<double&>(designedRate);
    Is<double&>(errorRate);
}

void
Use_ns3_RisScenario()
{
    static_assert(std::is_same_v<::ns3::RisScenario::Layout,
                                 std::function<NetDeviceContainer(RisScenario&, RisHelper&)>>);
    Is<ns3::NetDeviceContainer>(
        Any<::ns3::RisScenario&>().Downlink(Any<ns3::RisScenario&>(), Any<ns3::RisHelper&>()));
    Is<ns3::RisScenarioOptions&>(Any<::ns3::RisScenario&>().options);
    Is<std::function<void(Ptr<RisController>)>&>(Any<::ns3::RisScenario&>().prepare);
    Is<Ptr<ns3::Node>>(Any<::ns3::RisScenario&>().Place(Any<const ns3::Vector&>()));
    Is<ns3::NodeContainer>(Any<::ns3::RisScenario&>().Scatter(Any<uint32_t>(),
                                                              Any<const ns3::Vector&>(),
                                                              Any<double>()));
    Is<ns3::NodeContainer>(Any<::ns3::RisScenario&>().Scatter(Any<uint32_t>(),
                                                              Any<const ns3::Vector&>(),
                                                              Any<double>(),
                                                              Any<bool>()));
    Is<std::vector<RisLinkResult>>(Any<::ns3::RisScenario&>().Run());
    Any<::ns3::RisScenario&>().Draw(Any<const std::string&>(), Any<uint32_t>());
    Any<::ns3::RisScenario&>().Report(Any<std::ostream&>());
    Keep(::ns3::RisScenario());
    Keep(::ns3::RisScenario(Any<ns3::RisScenario::Layout>()));
}
} // namespace ns3

// NOLINTEND
