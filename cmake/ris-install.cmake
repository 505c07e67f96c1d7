# SPDX-License-Identifier: GPL-2.0-only
#
# cmake --install, find_package(ris), and the .deb from CPack.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(ris_config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ris)
install(TARGETS ris EXPORT risTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES ${ris_headers} ${ris_header_dir}/ris-module.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3)
install(EXPORT risTargets NAMESPACE ris:: DESTINATION ${ris_config_dir})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/risConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/risConfig.cmake ${PROJECT_BINARY_DIR}/risConfigVersion.cmake DESTINATION ${ris_config_dir})
install(FILES README.md LICENSE CITATION.cff DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/ris)

if(RIS_BUILD_EXAMPLES)
  install(FILES matlab/ris_solve.m DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/ris/matlab)
  file(RELATIVE_PATH ris_bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(${ris_examples} PROPERTIES INSTALL_RPATH "$ORIGIN/${ris_bin_to_lib}")
  install(TARGETS ${ris_examples})
endif()

if(ris_top_level)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_NAME ns3-ris)
  set(CPACK_PACKAGE_CONTACT "The ris developers")
  set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Reconfigurable intelligent surfaces for ns-3")
  set(CPACK_PACKAGE_DESCRIPTION "The library, its headers and its example programs.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # What find_package(ris) needs; the programs run without.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
      "ns3, libns3-dev, libeigen3-dev, libgsl-dev, libsqlite3-dev, libxml2-dev, libpython3-dev"
  )
  include(CPack)
endif()
