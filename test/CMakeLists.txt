# SPDX-License-Identifier: GPL-2.0-only
#
# The tests of the build against an installed ns-3. In a tree, ns-3's own test runner takes the suites.

list(TRANSFORM ris_tests PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE sources)
add_executable(ris-test-runner ris-test-runner.cc ${sources})
target_compile_definitions(ris-test-runner PRIVATE ${ris_test_definitions})
target_include_directories(ris-test-runner SYSTEM PRIVATE ${ris_includes})
target_include_directories(ris-test-runner PRIVATE ${ris_test_includes})
target_link_libraries(ris-test-runner PRIVATE ris ${ris_libraries})
target_precompile_headers(ris-test-runner PRIVATE <Eigen/Core> <ns3/test.h> <ns3/node.h> <ns3/spectrum-channel.h>)
# The optimizer's tests use its Vector and Channel, which those headers would make ambiguous.
list(FILTER sources INCLUDE REGEX "/(ris-bmm|ris-io|bmm)-[^/]*$")
set_source_files_properties(${sources} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

# The file NAME-test-suite.cc holds the suite NAME.
foreach(source ${ris_tests})
  if(source MATCHES "([a-z0-9-]+)-test-suite.cc$")
    add_test(NAME ${CMAKE_MATCH_1} COMMAND ris-test-runner --suite=${CMAKE_MATCH_1} --verbose)
    set_tests_properties(${CMAKE_MATCH_1} PROPERTIES PASS_REGULAR_EXPRESSION "PASS ${CMAKE_MATCH_1} "
                         FAIL_REGULAR_EXPRESSION "FAIL |Sanitizer|runtime error")
  endif()
endforeach()

# Each file programs/test_*.py runs the built programs as a user would.
file(GLOB scripts CONFIGURE_DEPENDS programs/test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME ${name} COMMAND /usr/bin/python3 -B -m pytest -q -rs -p no:cacheprovider ${script})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "RIS_BIN_DIR=${PROJECT_BINARY_DIR}/bin")
endforeach()

# The tutorial's steps, and the program that prints the manual's attributes. test_manual runs them.
file(GLOB programs CONFIGURE_DEPENDS ../doc/*.cc ../doc/tutorial/*.cc)
foreach(program ${programs})
  get_filename_component(name ${program} NAME_WE)
  add_executable(${name} ${program})
  target_link_libraries(${name} PRIVATE ris)
endforeach()

# Each folder of released/ has a program that was written against a release. test_released runs it.
file(GLOB releases CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/released released/format-*)
foreach(release ${releases})
  add_executable(released-${release} released/${release}/ris-names.cc released/${release}/ris-program.cc)
  target_link_libraries(released-${release} PRIVATE ris)
endforeach()
