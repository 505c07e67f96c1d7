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
    ${libantenna} ${libapplications} ${libconfig-store} ${libcore} ${libflow-monitor}
    ${libinternet} ${liblte} ${libmobility} ${libnetwork} ${libpoint-to-point} ${libpropagation}
    ${libspectrum} ${libtraffic-control} ${libwifi}
)

# The optimizer
set(ris_sources
    model/bmm/bmm-cycle.cc
    model/bmm/bmm-kernels.cc
    model/bmm/bmm-multipliers.cc
    model/bmm/bmm-network.cc
    model/bmm/bmm-paper-methods.cc
    model/bmm/bmm-phase-block.cc
    model/bmm/bmm-phase-set.cc
    model/bmm/bmm-power-limits.cc
    model/bmm/bmm-precoder-block.cc
    model/bmm/bmm-problem.cc
    model/bmm/bmm-propagation.cc
    model/bmm/bmm-reception.cc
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
)
set(ris_examples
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
list(APPEND ris_examples
    ris-solve
)

# The simulation
list(APPEND ris_sources
    model/channel/ris-error.cc
)
list(APPEND ris_headers
    model/channel/ris-error.h
)
list(APPEND ris_tests
)
list(APPEND ris_examples
)

include(cmake/ris-dependencies.cmake)
if(COMMAND build_lib)
  include(cmake/ris-in-tree.cmake)
else()
  include(cmake/ris-alone.cmake)
endif()
