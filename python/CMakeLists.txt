# SPDX-License-Identifier: GPL-2.0-only
#
# The Python package ns3ris. The target ris-python puts it into the folder python of the build, and
# the component python installs it with the programs that it runs.

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.8 QUIET CONFIG)
if(NOT pybind11_FOUND)
  message(FATAL_ERROR "the Python package needs pybind11 (Debian: pybind11-dev)")
endif()

set(package ${CMAKE_CURRENT_BINARY_DIR}/ns3ris)
pybind11_add_module(ris-python MODULE NO_EXTRAS ris-python.cc ris-python-arrays.cc)
set_target_properties(ris-python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
target_compile_options(ris-python PRIVATE -O2)
target_link_libraries(ris-python PRIVATE ris-solver ${ris_libraries})
target_link_options(ris-python PRIVATE ${ris_link_options})

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ns3ris/*.py ns3ris/*.pyi ns3ris/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(file ${files})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${CMAKE_CURRENT_BINARY_DIR}/${file} SYMBOLIC)
endforeach()
set(only_on_request COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS ris-python DESTINATION ns3ris ${only_on_request})
install(FILES ${files} DESTINATION ns3ris ${only_on_request})

if(ns3_FOUND AND RIS_BUILD_EXAMPLES)
  set(programs ${ris_examples})
  list(REMOVE_ITEM programs ris-bench)
  add_dependencies(ris-python ${programs})
  file(CREATE_LINK ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${package}/bin SYMBOLIC)
  # The programs look for the library where an ordinary installation has it, beside their folder.
  include(GNUInstallDirs)
  install(TARGETS ${programs} DESTINATION ns3ris/bin ${only_on_request})
  install(TARGETS ris LIBRARY DESTINATION ns3ris/${CMAKE_INSTALL_LIBDIR} ${only_on_request} NAMELINK_SKIP)
endif()
