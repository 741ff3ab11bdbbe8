# A prefix that can be moved. The Debug and Release flavours differ in the names of their library,
# program and export file, and share the rest.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Fulmar)

file(RELATIVE_PATH to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_property(TARGET fulmar_program APPEND PROPERTY INSTALL_RPATH $ORIGIN/${to_library})
list(TRANSFORM FULMAR_PROCESSOR_LEVELS PREPEND fulmar_ OUTPUT_VARIABLE copies)
# A deal.II outside the system's folders is then found without LD_LIBRARY_PATH.
if(NOT DEFINED CMAKE_INSTALL_RPATH_USE_LINK_PATH)
  set_property(TARGET fulmar ${copies} fulmar_program PROPERTY INSTALL_RPATH_USE_LINK_PATH ON)
endif()

set_property(TARGET fulmar PROPERTY EXPORT_NAME library_${FULMAR_FLAVOUR})
set_property(TARGET fulmar_program PROPERTY EXPORT_NAME program_${FULMAR_FLAVOUR})
install(TARGETS fulmar fulmar_program EXPORT Fulmar${FULMAR_FLAVOUR}
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
foreach(level IN LISTS FULMAR_PROCESSOR_LEVELS)
  install(TARGETS fulmar_${level}
          LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/glibc-hwcaps/${level} NAMELINK_SKIP)
endforeach()
install(EXPORT Fulmar${FULMAR_FLAVOUR} NAMESPACE Fulmar:: DESTINATION ${package_dir})
install(DIRECTORY include/fulmar TYPE INCLUDE)

# In a folder where find_package does not look, as the build tree is no package.
set(generated ${PROJECT_BINARY_DIR}/to_install)
configure_file(contrib/cmake/FulmarConfig.cmake.in ${generated}/FulmarConfig.cmake @ONLY)
write_basic_package_version_file(${generated}/FulmarConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES ${generated}/FulmarConfig.cmake ${generated}/FulmarConfigVersion.cmake
              contrib/cmake/flavours.cmake contrib/cmake/vector_flags.cmake
        DESTINATION ${package_dir})

install(DIRECTORY prm DESTINATION ${CMAKE_INSTALL_DATADIR}/fulmar)
install(DIRECTORY ${FULMAR_EXAMPLES} DESTINATION ${CMAKE_INSTALL_DATADIR}/fulmar/applications
        PATTERN build EXCLUDE PATTERN output EXCLUDE)
install(FILES python/examples/scipy_camber.py DESTINATION ${CMAKE_INSTALL_DATADIR}/fulmar/python)
install(FILES README.md CONTRIBUTING.md CITATION.cff DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/fulmar)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/fulmar)
