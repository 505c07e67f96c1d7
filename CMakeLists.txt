# SPDX-License-Identifier: GPL-2.0-only
#
# Builds as contrib/ris of an ns-3 tree, which defines build_lib, or alone against an installed ns-3.

if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.21)
  project(ris VERSION 1.0.0 LANGUAGES C CXX)
  option(RIS_BUILD_PYTHON "Build the Python package; without ns-3, nothing else is built" OFF)
  include(cmake/ris-find-ns3.cmake)
endif()

# ns-3's --enable-modules finds a module's dependencies by reading these names from this file.
set(ris_ns3_libraries
    ${libantenna} ${libapplications} ${libbridge} ${libbuildings} ${libconfig-store} ${libcore} ${libenergy}
    ${libflow-monitor} ${libinternet} ${liblte} ${libmobility} ${libnetwork} ${libpoint-to-point}
    ${libpropagation} ${libspectrum} ${libtraffic-control} ${libwifi}
)

# The optimizer
set(ris_sources
    model/bmm/bmm-solve.cc
    model/bmm/bmm-validate.cc
    model/bmm/method/baseline/bmm-fractional-programming.cc
    model/bmm/method/baseline/bmm-log-sum-exp.cc
    model/bmm/method/baseline/bmm-phase-line-search.cc
    model/bmm/method/baseline/bmm-wmmse-rcg.cc
    model/bmm/method/bmm-check-options.cc
    model/bmm/method/bmm-common-phases.cc
    model/bmm/method/bmm-methods.cc
    model/bmm/method/bmm-power-search.cc
    model/bmm/method/bmm-run-starts.cc
    model/bmm/method/bmm-start.cc
    model/bmm/method/bmm-zero-forcing.cc
    model/bmm/method/fast/bmm-aligned-phases.cc
    model/bmm/method/fast/bmm-channel-tracking-precoder.cc
    model/bmm/method/fast/bmm-common-turn.cc
    model/bmm/method/fast/bmm-downlink-search.cc
    model/bmm/method/fast/bmm-dual-uplink.cc
    model/bmm/method/fast/bmm-eigenmodes.cc
    model/bmm/method/fast/bmm-fast.cc
    model/bmm/method/fast/bmm-joint-objective.cc
    model/bmm/method/fast/bmm-local-search.cc
    model/bmm/method/fast/bmm-log-det-initializer.cc
    model/bmm/method/fast/bmm-null-preconditioner.cc
    model/bmm/method/fast/bmm-power-terms.cc
    model/bmm/method/fast/bmm-rounding.cc
    model/bmm/method/fast/bmm-stream-search.cc
    model/bmm/method/fast/bmm-subset-rating.cc
    model/bmm/method/fast/bmm-surface-variables.cc
    model/bmm/method/fast/bmm-tabu-search.cc
    model/bmm/method/fast/bmm-user-selection.cc
    model/bmm/method/fast/bmm-warm-start.cc
    model/bmm/method/paper/bmm-amplifier-block.cc
    model/bmm/method/paper/bmm-backtracking.cc
    model/bmm/method/paper/bmm-group-block.cc
    model/bmm/method/paper/bmm-iteration.cc
    model/bmm/method/paper/bmm-mirror-ascent.cc
    model/bmm/method/paper/bmm-phase-block.cc
    model/bmm/method/paper/bmm-precoder-block.cc
    model/bmm/method/paper/bmm-precoder-qcqp.cc
    model/bmm/method/paper/bmm-squarem.cc
    model/bmm/numeric/bmm-kernels.cc
    model/bmm/numeric/bmm-lbfgs.cc
    model/bmm/numeric/bmm-parallel.cc
    model/bmm/numeric/bmm-unitary.cc
    model/bmm/objective/bmm-minimum.cc
    model/bmm/objective/bmm-smooth-utility.cc
    model/bmm/objective/bmm-utility.cc
    model/bmm/objective/bmm-weighted-sum.cc
    model/bmm/surface/bmm-active-surface.cc
    model/bmm/surface/bmm-connected-surface.cc
    model/bmm/surface/bmm-discrete-surface.cc
    model/bmm/surface/bmm-ideal-surface.cc
    model/bmm/surface/bmm-lossy-surface.cc
    model/bmm/surface/bmm-passive-surface.cc
    model/bmm/surface/bmm-phase-set.cc
    model/bmm/surface/bmm-star-surface.cc
    model/bmm/surface/bmm-surface-model.cc
    model/bmm/surface/bmm-varactor-surface.cc
    model/bmm/system/bmm-active-surfaces.cc
    model/bmm/system/bmm-amplifier-loads.cc
    model/bmm/system/bmm-cascade.cc
    model/bmm/system/bmm-cascaded-channel.cc
    model/bmm/system/bmm-evaluate.cc
    model/bmm/system/bmm-feasibility.cc
    model/bmm/system/bmm-groups.cc
    model/bmm/system/bmm-link-minorizer.cc
    model/bmm/system/bmm-noise-whitener.cc
    model/bmm/system/bmm-normalized-problem.cc
    model/bmm/system/bmm-normalized-surfaces.cc
    model/bmm/system/bmm-power-constraints.cc
    model/bmm/system/bmm-power-control.cc
    model/bmm/system/bmm-single-precision-hops.cc
    model/bmm/system/bmm-surface-order.cc
    model/bmm/system/bmm-users.cc
)
set(ris_headers
    model/bmm/bmm-names.h
    model/bmm/bmm-problem.h
    model/bmm/bmm-solve.h
    model/common/ris-binding.h
)
set(ris_tests
    test/extensions/bmm-geometric-mean.cc
    test/extensions/bmm-limited-phase-surface.cc
    test/ris-bmm-answers-test-suite.cc
    test/ris-bmm-kinds-test-suite.cc
    test/ris-bmm-parts-test-suite.cc
    test/ris-bmm-recorded-test-suite.cc
    test/ris-bmm-search-test-suite.cc
    test/ris-bmm-solve-test-suite.cc
    test/ris-bmm-uplink-test-suite.cc
)

# Files
list(APPEND ris_sources
    model/io/array/bmm-advice.cc
    model/io/array/bmm-axes.cc
    model/io/array/bmm-cascade-factors.cc
    model/io/array/bmm-channels.cc
    model/io/array/bmm-coefficients.cc
    model/io/array/bmm-combine.cc
    model/io/array/bmm-stack.cc
    model/io/array/bmm-standard-names.cc
    model/io/array/bmm-variables.cc
    model/io/bmm-coefficient-arrays.cc
    model/io/bmm-design-contents.cc
    model/io/bmm-design-file.cc
    model/io/bmm-layout.cc
    model/io/bmm-output-file.cc
    model/io/bmm-problem-contents.cc
    model/io/bmm-problem-file.cc
    model/io/bmm-problem-writer.cc
    model/io/bmm-surface-kinds.cc
    model/io/bmm-surroundings.cc
    model/io/bmm-text.cc
    model/io/bmm-warning.cc
    model/io/format/bmm-array-writer.cc
    model/io/format/bmm-array.cc
    model/io/format/bmm-byte-reader.cc
    model/io/format/bmm-hdf5-reader.cc
    model/io/format/bmm-hdf5.cc
    model/io/format/bmm-mat5-reader.cc
    model/io/format/bmm-mat73-reader.cc
    model/io/format/bmm-npz-reader.cc
    model/io/format/bmm-octave-reader.cc
    model/io/table/bmm-csv.cc
    model/io/table/bmm-phase-file.cc
    model/io/table/bmm-table-header.cc
    model/io/table/bmm-table.cc
)
list(APPEND ris_headers
    model/io/bmm-design-file.h
    model/io/bmm-file-limits.h
    model/io/bmm-output-file.h
    model/io/bmm-problem-file.h
    model/io/table/bmm-phase-file.h
    model/io/table/bmm-table.h
)
list(APPEND ris_tests
    test/ris-io-test-suite.cc
)

# The options and the work of ris-solve
list(APPEND ris_sources
    helper/program/ris-command-line.cc
    helper/program/ris-shared-options.cc
    helper/program/ris-solve-job.cc
)
list(APPEND ris_headers
    helper/program/ris-command-line.h
)

# Nothing above needs ns-3, so the Python package can be built from it alone.
set(ris_solver_sources ${ris_sources})

# The simulation
list(APPEND ris_sources
    helper/adapter/ris-lte-adapter.cc
    helper/adapter/ris-stock-links.cc
    helper/adapter/ris-wifi-adapter.cc
    helper/output/ris-link-meter.cc
    helper/output/ris-block-tables.cc
    helper/output/ris-energy-meter.cc
    helper/output/ris-output-folder.cc
    helper/output/ris-pcap-files.cc
    helper/output/ris-recorder.cc
    helper/output/ris-scene-tables.cc
    helper/output/ris-snapshot-files.cc
    helper/program/ris-command-line-parse.cc
    helper/program/ris-knowledge-options.cc
    helper/program/ris-network-options.cc
    helper/program/ris-option-attributes.cc
    helper/program/ris-progress.cc
    helper/program/ris-scenario-options.cc
    helper/program/ris-scenario-checks.cc
    helper/program/ris-scenario.cc
    helper/program/ris-surface-options.cc
    helper/ris-helper-rays.cc
    helper/ris-helper-replay.cc
    helper/ris-helper.cc
    helper/ris-optimizer-helper.cc
    helper/traffic/ris-flow-helper.cc
    helper/traffic/ris-traffic-source.cc
    model/channel/antenna/ris-antenna-views.cc
    model/channel/antenna/ris-phased-array.cc
    model/channel/antenna/ris-stock-antenna.cc
    model/channel/hop/ris-free-space-hop-model.cc
    model/channel/hop/ris-hop-cache.cc
    model/channel/hop/ris-hop-model.cc
    model/channel/hop/ris-line-of-sight.cc
    model/channel/hop/ris-matrix-hop-model.cc
    model/channel/hop/ris-matrix-source.cc
    model/channel/hop/ris-ray-hop-model.cc
    model/channel/hop/ris-ray-table.cc
    model/channel/hop/ris-replay-hop-model.cc
    model/channel/hop/ris-rician-hop-model.cc
    model/channel/hop/ris-stand-in.cc
    model/channel/hop/ris-stock-frequency.cc
    model/channel/hop/ris-stock-models.cc
    model/channel/hop/ris-taps.cc
    model/channel/hop/ris-three-gpp-hop-model.cc
    model/channel/hop/ris-three-gpp-rays.cc
    model/channel/loss/ris-band-gains.cc
    model/channel/loss/ris-band-series.cc
    model/channel/loss/ris-chebyshev.cc
    model/channel/loss/ris-channel-watch.cc
    model/channel/loss/ris-joined-channel.cc
    model/channel/loss/ris-phased-array-spectrum-propagation-loss-model.cc
    model/channel/loss/ris-phased-channel.cc
    model/channel/loss/ris-propagation-loss-model.cc
    model/channel/loss/ris-reception.cc
    model/channel/loss/ris-reflected-series.cc
    model/channel/loss/ris-spectrum-propagation-loss-model.cc
    model/channel/loss/ris-stock-amplification.cc
    model/channel/ris-amplifiers.cc
    model/channel/ris-aperture.cc
    model/channel/ris-array.cc
    model/channel/ris-channel-table.cc
    model/channel/ris-device-adapter.cc
    model/channel/ris-path-selection.cc
    model/channel/ris-paths.cc
    model/channel/ris-scene-state-merging.cc
    model/channel/ris-scene-state-stock.cc
    model/channel/ris-scene-state.cc
    model/channel/ris-scene.cc
    model/channel/ris-stacked-hops.cc
    model/channel/ris-stock-device.cc
    model/channel/ris-surface-attributes.cc
    model/channel/ris-surface-energy-model.cc
    model/channel/ris-surface.cc
    model/channel/ris-trajectory.cc
    model/common/ris-choice.cc
    model/common/ris-compat.cc
    model/common/ris-error.cc
    model/common/ris-random.cc
    model/control/cell/ris-cells.cc
    model/control/cell/ris-interference.cc
    model/control/estimator/ris-channel-estimator.cc
    model/control/estimator/ris-blind-estimator.cc
    model/control/estimator/ris-given-channel-estimator.cc
    model/control/estimator/ris-informed-estimator.cc
    model/control/estimator/ris-least-squares-estimator.cc
    model/control/estimator/ris-lmmse-estimator.cc
    model/control/estimator/ris-lmmse-filter.cc
    model/control/estimator/ris-pilot-estimator.cc
    model/control/estimator/ris-remote-estimator.cc
    model/control/estimator/ris-statistical-estimator.cc
    model/control/estimator/ris-sweep-estimator.cc
    model/control/ris-controller-attributes.cc
    model/control/ris-controller.cc
    model/control/ris-design-check.cc
    model/control/ris-designer-delivery.cc
    model/control/ris-designer-knowledge.cc
    model/control/ris-designer-search.cc
    model/control/ris-designer.cc
    model/control/ris-link-selector.cc
    model/control/ris-problem-builder-copy.cc
    model/control/ris-problem-builder-pilots.cc
    model/control/ris-problem-builder.cc
    model/control/ris-remote-optimizer.cc
    model/control/ris-remote.cc
    model/control/ris-same-problem.cc
    model/control/ris-scheduler.cc
    model/control/ris-uplink-builder.cc
    model/control/sharing/ris-sharing.cc
    model/control/sharing/ris-switch.cc
    model/control/sharing/ris-turns.cc
    model/control/sounding/ris-cascades.cc
    model/control/sounding/ris-frame-sounder.cc
    model/control/sounding/ris-pilot-code.cc
    model/control/sounding/ris-pilot-sounder.cc
    model/control/sounding/ris-sounder.cc
    model/control/stock/ris-signal-watch.cc
    model/control/stock/ris-stock-ends.cc
    model/control/stock/ris-stock-groups.cc
    model/control/stock/ris-stock-resources.cc
    model/device/ris-arq.cc
    model/device/ris-arrival.cc
    model/device/ris-cell-channel.cc
    model/device/ris-delivery-watch.cc
    model/device/ris-finite-blocklength-link-model.cc
    model/device/ris-link-model.cc
    model/device/ris-link.cc
    model/device/ris-lte-link-model.cc
    model/device/ris-medium.cc
    model/device/ris-mmse.cc
    model/device/ris-net-device.cc
    model/device/ris-network.cc
    model/device/ris-nr-link-model.cc
    model/device/ris-outer-loop.cc
    model/device/ris-phy.cc
    model/device/ris-qam.cc
    model/device/ris-slot.cc
    model/device/ris-stream.cc
)
list(APPEND ris_headers
    helper/output/ris-recorder.h
    helper/program/ris-progress.h
    helper/program/ris-scenario-options.h
    helper/program/ris-scenario.h
    helper/program/ris-surface-options.h
    helper/ris-helper.h
    helper/ris-optimizer-helper.h
    helper/traffic/ris-flow-helper.h
    model/channel/hop/ris-free-space-hop-model.h
    model/channel/hop/ris-hop-model.h
    model/channel/hop/ris-matrix-hop-model.h
    model/channel/hop/ris-ray-hop-model.h
    model/channel/hop/ris-replay-hop-model.h
    model/channel/hop/ris-rician-hop-model.h
    model/channel/hop/ris-three-gpp-hop-model.h
    model/channel/loss/ris-phased-array-spectrum-propagation-loss-model.h
    model/channel/loss/ris-propagation-loss-model.h
    model/channel/loss/ris-spectrum-propagation-loss-model.h
    model/channel/ris-aperture.h
    model/channel/ris-array.h
    model/channel/ris-device-adapter.h
    model/channel/ris-scene.h
    model/channel/ris-stock-link.h
    model/channel/ris-surface-energy-model.h
    model/channel/ris-surface.h
    model/common/ris-error.h
    model/control/estimator/ris-channel-estimator.h
    model/control/estimator/ris-pilot-estimator.h
    model/control/ris-controller.h
    model/control/ris-scheduler.h
    model/control/sounding/ris-sounding.h
    model/device/ris-block-report.h
    model/device/ris-finite-blocklength-link-model.h
    model/device/ris-link-model.h
    model/device/ris-link.h
    model/device/ris-lte-link-model.h
    model/device/ris-net-device.h
    model/device/ris-network.h
    model/device/ris-nr-link-model.h
    model/device/ris-phy.h
)
list(APPEND ris_tests
    test/generator/ris-recipe.cc
    test/generator/ris-world.cc
    test/ris-antenna-test-suite.cc
    test/ris-control-test-suite.cc
    test/ris-device-test-suite.cc
    test/ris-extension-test-suite.cc
    test/ris-fading-test-suite.cc
    test/ris-generated-test-suite.cc
    test/ris-geometry-test-suite.cc
    test/ris-guest-test-suite.cc
    test/ris-habits-test-suite.cc
    test/ris-kinds-test-suite.cc
    test/ris-link-model-test-suite.cc
    test/ris-manual-test-suite.cc
    test/ris-motion-test-suite.cc
    test/ris-network-test-suite.cc
    test/ris-one-channel-test-suite.cc
    test/ris-phased-test-suite.cc
    test/ris-ray-test-suite.cc
    test/ris-recorder-test-suite.cc
    test/ris-service-test-suite.cc
    test/ris-sharing-test-suite.cc
    test/ris-sounding-test-suite.cc
    test/ris-stack-test-suite.cc
    test/ris-stock-test-suite.cc
)

# Each examples/ris-NAME.cc, and each folder examples/ris-NAME, is a program.
file(GLOB ris_examples CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/examples examples/ris-*)
list(FILTER ris_examples INCLUDE REGEX "^[^.~]+(\\.cc)?$")
list(TRANSFORM ris_examples REPLACE "\\.cc$" "")

include(cmake/ris-nr.cmake)
include(cmake/ris-dependencies.cmake)
if(ris_missing AND COMMAND build_lib)
  message(${HIGHLIGHTED_STATUS} "Skipping contrib/ris, which needs:${ris_missing}")
elseif(ris_missing)
  message(FATAL_ERROR "ris needs:${ris_missing}")
elseif(COMMAND build_lib)
  include(cmake/ris-in-tree.cmake)
else()
  include(cmake/ris-alone.cmake)
endif()
