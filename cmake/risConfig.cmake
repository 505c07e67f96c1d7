# SPDX-License-Identifier: GPL-2.0-only
#
# find_package(ris) gives the target ris::ris.

include(CMakeFindDependencyMacro)
find_dependency(ns3)
find_dependency(Eigen3 3.4 NO_MODULE)
include("${CMAKE_CURRENT_LIST_DIR}/risTargets.cmake")
