# SPDX-License-Identifier: GPL-2.0-only
#
# An example NAME is the file NAME.cc, or the .cc files of the folder NAME.

foreach(example ${ris_examples})
  if(IS_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${example})
    file(GLOB sources CONFIGURE_DEPENDS ${example}/*.cc)
  else()
    set(sources ${example}.cc)
  endif()
  if(COMMAND build_lib_example)
    build_lib_example(NAME ${example} SOURCE_FILES ${sources} LIBRARIES_TO_LINK ${libris} IGNORE_PCH)
  else()
    add_executable(${example} ${sources})
    target_link_libraries(${example} PRIVATE ris)
  endif()
endforeach()
