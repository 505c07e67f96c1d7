# SPDX-License-Identifier: GPL-2.0-only
#
# Finds an installed ns-3, and names its libraries as a tree does: libcore, libnetwork and so on.

find_package(ns3 QUIET)
if(NOT ns3_FOUND AND NOT RIS_BUILD_PYTHON)
  message(FATAL_ERROR "ris needs an installed ns-3 (Debian: libns3-dev and ns3), or to be contrib/ris of an ns-3 tree")
endif()

get_directory_property(ris_imported IMPORTED_TARGETS)
foreach(target ${ris_imported})
  if(target MATCHES "^ns3::(lib.+)$")
    set(${CMAKE_MATCH_1} ${target})
  endif()
endforeach()
