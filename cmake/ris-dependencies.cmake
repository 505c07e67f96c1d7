# SPDX-License-Identifier: GPL-2.0-only
#
# Finds the libraries, and sets the flags that both ways of building share: ris_includes,
# ris_libraries, ris_definitions and ris_link_options. If any is absent, ris_missing names it.

find_package(Eigen3 3.4 QUIET NO_MODULE)
find_path(RIS_BOOST_INCLUDE_DIR boost/graph/adjacency_list.hpp)
find_package(ZLIB QUIET)
find_package(Threads QUIET)
option(RIS_WITH_HDF5 "Read HDF5 and MAT 7.3 files, if HDF5 is installed" ON)
find_path(RIS_HDF5_INCLUDE_DIR hdf5.h PATH_SUFFIXES hdf5/serial)
find_library(RIS_HDF5_LIBRARY NAMES hdf5_serial hdf5)

set(ris_missing "")
if(NOT TARGET Eigen3::Eigen)
  string(APPEND ris_missing " Eigen 3.4 or later (Debian: libeigen3-dev).")
endif()
if(NOT RIS_BOOST_INCLUDE_DIR)
  string(APPEND ris_missing " Boost's headers (Debian: libboost-dev).")
endif()
if(NOT ZLIB_FOUND)
  string(APPEND ris_missing " zlib (Debian: zlib1g-dev).")
endif()
if(ris_missing)
  return()
endif()

get_target_property(ris_eigen_includes Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
set(ris_includes ${ris_eigen_includes} ${RIS_BOOST_INCLUDE_DIR} ${ZLIB_INCLUDE_DIRS})
set(ris_libraries ${ZLIB_LIBRARIES} ${CMAKE_THREAD_LIBS_INIT})
# 37 for ns-3.37. A development version counts as later than every release.
set(ris_ns3_release 1000)
if("${NS3_VER}${ns3_VERSION}" MATCHES "^3\\.([0-9]+)")
  set(ris_ns3_release ${CMAKE_MATCH_1})
endif()
set(ris_definitions RIS_NS3_RELEASE=${ris_ns3_release})
if(RIS_WITH_HDF5 AND RIS_HDF5_INCLUDE_DIR AND RIS_HDF5_LIBRARY)
  list(APPEND ris_includes ${RIS_HDF5_INCLUDE_DIR})
  list(APPEND ris_libraries ${RIS_HDF5_LIBRARY})
  list(APPEND ris_definitions RIS_HAVE_HDF5)
else()
  message(STATUS "ris: without HDF5 (Debian: libhdf5-dev), so HDF5 and MAT 7.3 files are refused")
endif()
set(ris_test_definitions ${ris_definitions} RIS_SOURCE_DIR="${CMAKE_CURRENT_SOURCE_DIR}")

# Eigen is some 40 times slower unoptimized, so the library is optimized in every profile. Hidden
# inlines and local binding keep a program's own unoptimized copies of Eigen's templates out of it.
set(ris_options -O2 -fvisibility-inlines-hidden -fno-math-errno)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND ris_options -fno-semantic-interposition)
endif()
option(RIS_CHECKED "Check indices and the shapes of matrices; a build with sanitizers always does" OFF)
if(RIS_CHECKED OR RIS_SANITIZE OR NS3_SANITIZE)
  list(APPEND ris_options -UNDEBUG -D_GLIBCXX_ASSERTIONS)
else()
  list(APPEND ris_options -DEIGEN_NO_DEBUG)
endif()
set_source_files_properties(${ris_tests} PROPERTIES COMPILE_DEFINITIONS "${ris_test_definitions}")
# The manual's extensions include their base classes as they would beside them.
set(ris_test_includes ${CMAKE_CURRENT_SOURCE_DIR}/model/bmm/objective ${CMAKE_CURRENT_SOURCE_DIR}/model/bmm/surface)
set_source_files_properties(${ris_tests} PROPERTIES INCLUDE_DIRECTORIES "${ris_test_includes}")
if(NOT APPLE)
  set(ris_link_options -Wl,-Bsymbolic-functions)
endif()
