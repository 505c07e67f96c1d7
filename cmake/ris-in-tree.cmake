# SPDX-License-Identifier: GPL-2.0-only
#
# The build as contrib/ris of an ns-3 tree.

set_source_files_properties(
  ${ris_sources} PROPERTIES COMPILE_OPTIONS "${ris_options}" COMPILE_DEFINITIONS "${ris_definitions}"
)
include_directories(SYSTEM ${ris_includes})

build_lib(
  LIBNAME ris
  SOURCE_FILES ${ris_sources}
  HEADER_FILES ${ris_headers}
  LIBRARIES_TO_LINK ${ris_ns3_libraries} ${ris_libraries}
  TEST_SOURCES ${ris_tests}
  IGNORE_PCH
)
target_include_directories(${libris} SYSTEM INTERFACE ${ris_eigen_includes})
target_link_options(${libris} PRIVATE ${ris_link_options})
