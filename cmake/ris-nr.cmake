# SPDX-License-Identifier: GPL-2.0-only
#
# Adds the parts for 5G-LENA if the ns-3 tree builds its module nr, in a version that they fit. They
# are not named in CMakeLists.txt, where ns-3 would take nr for a module that ris always needs.

set(ris_with_nr FALSE)
if(COMMAND build_lib AND nr IN_LIST ns3-all-enabled-modules)
  # Version 4 is the first with this header.
  file(GLOB ris_nr_marker ${PROJECT_SOURCE_DIR}/*/nr/helper/nr-channel-helper.h)
  if(ris_nr_marker)
    set(ris_with_nr TRUE)
  else()
    message(${HIGHLIGHTED_STATUS} "ris: without its parts for 5G-LENA, which need version 4 of that")
  endif()
endif()

if(ris_with_nr)
  list(APPEND ris_ns3_libraries ${libnr})
  list(APPEND ris_sources helper/nr/ris-beamforming.cc helper/nr/ris-nr-adapter.cc)
  list(APPEND ris_headers helper/nr/ris-beamforming.h)
  list(APPEND ris_tests test/ris-nr-test-suite.cc)
else()
  list(REMOVE_ITEM ris_examples ris-nr)
endif()
