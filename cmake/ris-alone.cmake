# SPDX-License-Identifier: GPL-2.0-only
#
# The build against an installed ns-3: the library ris::ris, the examples and the tests.

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" ris_top_level)
option(RIS_BUILD_EXAMPLES "Build the examples" ON)
option(RIS_BUILD_TESTS "Build the tests" ${ris_top_level})
option(RIS_WERROR "Treat warnings as errors" OFF)
set(RIS_UNITY ON CACHE STRING "Compile sources together: ON for the shortest first build, FOLDERS for quicker changes, or OFF")
option(RIS_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_compile_options(-Wall -Wextra -Wno-unused-parameter $<$<BOOL:${RIS_WERROR}>:-Werror>)
if(RIS_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=address,undefined)
endif()

# Public headers are reached as ns3/NAME, as in a tree.
set(ris_header_dir ${PROJECT_BINARY_DIR}/include/ns3)
file(MAKE_DIRECTORY ${ris_header_dir})
set(ris_module_header "#pragma once\n")
foreach(header ${ris_headers})
  get_filename_component(name ${header} NAME)
  file(RELATIVE_PATH path ${ris_header_dir} ${PROJECT_SOURCE_DIR}/${header})
  file(CONFIGURE OUTPUT ${ris_header_dir}/${name} CONTENT "#include \"${path}\"\n")
  string(APPEND ris_module_header "#include \"ns3/${name}\"\n")
endforeach()
file(CONFIGURE OUTPUT ${ris_header_dir}/ris-module.h CONTENT "${ris_module_header}")

# Gives a part of the library its flags, and precompiles the further arguments as headers. Most of the
# remaining time goes into Eigen's templates, which the files of one layer share. Their local names
# therefore have to differ, except for ns-3's g_log, which is renamed in each file.
function(ris_compile_library target)
  target_compile_options(${target} PRIVATE ${ris_options})
  target_compile_definitions(${target} PRIVATE ${ris_definitions})
  target_precompile_headers(${target} PRIVATE <Eigen/Core> <algorithm> <functional> <map> <optional> <set> ${ARGN})
  get_target_property(sources ${target} SOURCES)
  # The kernels switch instruction sets, and users add files of their own to the other two.
  list(FILTER sources EXCLUDE REGEX "TARGET_OBJECTS|bmm-kernels|bmm/surface/|bmm/objective/")
  foreach(source ${sources})
    get_filename_component(folder ${source} DIRECTORY)
    if(NOT RIS_UNITY STREQUAL "FOLDERS")
      string(REGEX MATCH "^model/bmm/method|^model/[a-z]+|^helper" folder ${folder})
      string(REGEX REPLACE "^model/(common|device)$" model/control folder ${folder})
      # Groups start in the order of their names. With the short one last, two cores end together.
      string(REGEX REPLACE "^helper$" ris/helper folder ${folder})
    endif()
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set(unity OFF)
  if(RIS_UNITY)
    set(unity ON)
  endif()
  set_target_properties(
    ${target} PROPERTIES UNITY_BUILD ${unity} UNITY_BUILD_MODE GROUP UNITY_BUILD_UNIQUE_ID RIS_FILE_ID
                         UNITY_BUILD_CODE_BEFORE_INCLUDE "#define g_log RIS_FILE_ID"
  )
endfunction()

# The part that needs no ns-3 is compiled once, for the library and for the Python package.
add_library(ris-solver OBJECT ${ris_solver_sources})
set_target_properties(ris-solver PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(ris-solver PUBLIC ${PROJECT_BINARY_DIR}/include)
target_include_directories(ris-solver SYSTEM PUBLIC ${ris_includes})
ris_compile_library(ris-solver <ns3/bmm-solve.h>)
if(NOT ns3_FOUND)
  message(STATUS "ris: without ns-3, so the Python package solves but does not simulate")
  add_subdirectory(python)
  return()
endif()

list(REMOVE_ITEM ris_sources ${ris_solver_sources})
add_library(ris SHARED ${ris_sources} $<TARGET_OBJECTS:ris-solver>)
add_library(ris::ris ALIAS ris)
set_target_properties(ris PROPERTIES OUTPUT_NAME ns3-ris SOVERSION ${PROJECT_VERSION_MAJOR})
target_compile_features(ris PUBLIC cxx_std_17)
target_compile_definitions(ris PRIVATE NS3_LOG_ENABLE)
target_include_directories(ris PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
target_include_directories(ris SYSTEM PRIVATE ${ris_includes})
target_link_libraries(ris PUBLIC ${ris_ns3_libraries} Eigen3::Eigen PRIVATE ${ris_libraries})
target_link_options(ris PRIVATE ${ris_link_options})
ris_compile_library(ris <ns3/core-module.h> <ns3/spectrum-channel.h> <ns3/ris-controller.h>)

if(RIS_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(RIS_BUILD_PYTHON)
  add_subdirectory(python)
endif()
if(RIS_BUILD_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
include(cmake/ris-install.cmake)
