# SPDX-License-Identifier: GPL-2.0-only
#
# Builds as contrib/ris of an ns-3 tree, which defines build_lib, or alone against an installed ns-3.

if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.21)
  project(ris VERSION 1.0.0 LANGUAGES C CXX)
  include(cmake/ris-find-ns3.cmake)
endif()

# ns-3's --enable-modules finds a module's dependencies by reading these names from this file.
set(ris_ns3_libraries
    ${libantenna} ${libapplications} ${libbridge} ${libbuildings} ${libconfig-store} ${libcore}
    ${libflow-monitor} ${libinternet} ${liblte} ${libmobility} ${libnetwork} ${libpoint-to-point}
    ${libpropagation} ${libspectrum} ${libtraffic-control} ${libwifi}
)

# The optimizer
set(ris_sources
    model/bmm/bmm-angles.cc
    model/bmm/bmm-baselines.cc
    model/bmm/bmm-climber.cc
    model/bmm/bmm-cycle.cc
    model/bmm/bmm-fast.cc
    model/bmm/bmm-follower.cc
    model/bmm/bmm-joint.cc
    model/bmm/bmm-kernels.cc
    model/bmm/bmm-lbfgs.cc
    model/bmm/bmm-multipliers.cc
    model/bmm/bmm-network.cc
    model/bmm/bmm-opening.cc
    model/bmm/bmm-paper-methods.cc
    model/bmm/bmm-phase-block.cc
    model/bmm/bmm-phase-set.cc
    model/bmm/bmm-power-limits.cc
    model/bmm/bmm-precoder-block.cc
    model/bmm/bmm-problem.cc
    model/bmm/bmm-propagation.cc
    model/bmm/bmm-reception.cc
    model/bmm/bmm-selection.cc
    model/bmm/bmm-solve.cc
    model/bmm/bmm-surface-order.cc
    model/bmm/bmm-validate.cc
    model/bmm/bmm-zero-forcing.cc
)
set(ris_headers
    model/bmm/bmm-names.h
    model/bmm/bmm-problem.h
    model/bmm/bmm-solve.h
)
set(ris_tests
    test/ris-bmm-answers-test-suite.cc
    test/ris-bmm-parts-test-suite.cc
    test/ris-bmm-recorded-test-suite.cc
    test/ris-bmm-solve-test-suite.cc
)

# Files and command lines
list(APPEND ris_sources
    helper/ris-command-line.cc
    model/io/bmm-array-writer.cc
    model/io/bmm-array.cc
    model/io/bmm-byte-reader.cc
    model/io/bmm-design-file.cc
    model/io/bmm-layout.cc
    model/io/bmm-mat5-reader.cc
    model/io/bmm-mat73-reader.cc
    model/io/bmm-npz-reader.cc
    model/io/bmm-octave-reader.cc
    model/io/bmm-output-file.cc
    model/io/bmm-phase-file.cc
    model/io/bmm-problem-file.cc
    model/io/bmm-problem-writer.cc
    model/io/bmm-table.cc
    model/io/bmm-text.cc
    model/io/bmm-variables.cc
)
list(APPEND ris_headers
    helper/ris-command-line.h
    model/io/bmm-design-file.h
    model/io/bmm-file-limits.h
    model/io/bmm-output-file.h
    model/io/bmm-phase-file.h
    model/io/bmm-problem-file.h
    model/io/bmm-table.h
)
list(APPEND ris_tests
    test/ris-io-test-suite.cc
)

# The simulation
list(APPEND ris_sources
    model/channel/ris-aperture.cc
    model/channel/ris-array.cc
    model/channel/ris-band-gains.cc
    model/channel/ris-choice.cc
    model/channel/ris-compat.cc
    model/channel/ris-error.cc
    model/channel/ris-free-space-hop-model.cc
    model/channel/ris-hop-cache.cc
    model/channel/ris-hop-model.cc
    model/channel/ris-joined-channel.cc
    model/channel/ris-line-of-sight.cc
    model/channel/ris-paths.cc
    model/channel/ris-propagation-loss-model.cc
    model/channel/ris-random.cc
    model/channel/ris-reception.cc
    model/channel/ris-replay-hop-model.cc
    model/channel/ris-rician-hop-model.cc
    model/channel/ris-scene-state.cc
    model/channel/ris-scene.cc
    model/channel/ris-spectrum-propagation-loss-model.cc
    model/channel/ris-stand-in.cc
    model/channel/ris-stock-device.cc
    model/channel/ris-stock-models.cc
    model/channel/ris-surface.cc
    model/channel/ris-three-gpp-hop-model.cc
    model/channel/ris-three-gpp-rays.cc
    model/channel/ris-trajectory.cc
    model/device/ris-arq.cc
    model/device/ris-cell-channel.cc
    model/device/ris-delivery-watch.cc
    model/device/ris-finite-blocklength-link-model.cc
    model/device/ris-link-model.cc
    model/device/ris-link.cc
    model/device/ris-lte-link-model.cc
    model/device/ris-mmse.cc
    model/device/ris-net-device.cc
    model/device/ris-network.cc
    model/device/ris-outer-loop.cc
    model/device/ris-phy.cc
    model/device/ris-slot.cc
    model/control/ris-controller.cc
    model/control/ris-plan.cc
    model/control/ris-scheduler.cc
    helper/ris-flow-helper.cc
    helper/ris-helper-replay.cc
    helper/ris-helper.cc
    helper/ris-link-meter.cc
    helper/ris-optimizer-helper.cc
    helper/ris-output-folder.cc
    helper/ris-pcap-files.cc
    helper/ris-progress.cc
    helper/ris-recorder.cc
    helper/ris-scenario-options.cc
    helper/ris-scenario.cc
    helper/ris-scene-tables.cc
    helper/ris-stock-links.cc
    helper/ris-traffic-source.cc
)
list(APPEND ris_headers
    model/channel/ris-aperture.h
    model/channel/ris-array.h
    model/channel/ris-binding.h
    model/channel/ris-error.h
    model/channel/ris-free-space-hop-model.h
    model/channel/ris-hop-model.h
    model/channel/ris-propagation-loss-model.h
    model/channel/ris-replay-hop-model.h
    model/channel/ris-rician-hop-model.h
    model/channel/ris-scene.h
    model/channel/ris-spectrum-propagation-loss-model.h
    model/channel/ris-surface.h
    model/channel/ris-three-gpp-hop-model.h
    model/device/ris-block-report.h
    model/device/ris-finite-blocklength-link-model.h
    model/device/ris-link-model.h
    model/device/ris-link.h
    model/device/ris-lte-link-model.h
    model/device/ris-net-device.h
    model/device/ris-network.h
    model/device/ris-phy.h
    model/control/ris-controller.h
    model/control/ris-scheduler.h
    model/control/ris-stock-link.h
    helper/ris-flow-helper.h
    helper/ris-helper.h
    helper/ris-optimizer-helper.h
    helper/ris-progress.h
    helper/ris-recorder.h
    helper/ris-scenario-options.h
    helper/ris-scenario.h
)
list(APPEND ris_tests
    test/generator/ris-recipe.cc
    test/generator/ris-world.cc
    test/ris-control-test-suite.cc
    test/ris-device-test-suite.cc
    test/ris-fading-test-suite.cc
    test/ris-generated-test-suite.cc
    test/ris-geometry-test-suite.cc
    test/ris-guest-test-suite.cc
    test/ris-habits-test-suite.cc
    test/ris-manual-test-suite.cc
    test/ris-motion-test-suite.cc
    test/ris-one-channel-test-suite.cc
    test/ris-recorder-test-suite.cc
    test/ris-service-test-suite.cc
    test/ris-stack-test-suite.cc
    test/ris-stock-test-suite.cc
)

# Each examples/ris-NAME.cc, and each folder examples/ris-NAME, is a program.
file(GLOB ris_examples CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/examples examples/ris-*)
list(FILTER ris_examples INCLUDE REGEX "^[^.~]+(\\.cc)?$")
list(TRANSFORM ris_examples REPLACE "\\.cc$" "")

include(cmake/ris-dependencies.cmake)
if(COMMAND build_lib)
  include(cmake/ris-in-tree.cmake)
else()
  include(cmake/ris-alone.cmake)
endif()
