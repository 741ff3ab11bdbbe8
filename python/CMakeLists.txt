# The package fulmar. It is complete in <build>/python, and is installed in two ways: beside the
# library, or with its own copy of that as the component `wheel`.

# Outside a virtual environment, the system's interpreter is the one that has the system's NumPy.
if(NOT Python3_EXECUTABLE AND NOT Python3_ROOT_DIR AND EXISTS /usr/bin/python3 AND
   NOT DEFINED ENV{VIRTUAL_ENV} AND NOT DEFINED ENV{CONDA_PREFIX})
  set(Python3_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python3 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(Python3_FOUND)
  execute_process(COMMAND ${Python3_EXECUTABLE} -m pybind11 --cmakedir
                  OUTPUT_VARIABLE of_pip OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  set(PYBIND11_NOPYTHON ON)
  find_package(pybind11 2.10 QUIET HINTS ${of_pip})
endif()
if(NOT pybind11_FOUND)
  set(lack "Python 3.10 or later with its headers, and pybind11. Debian has python3-dev and pybind11-dev.")
  if(FULMAR_PYTHON STREQUAL "AUTO")
    message(STATUS "The Python package is left out. It needs ${lack}")
    return()
  endif()
  message(FATAL_ERROR "The Python package needs ${lack}")
endif()
set(FULMAR_PYTHON_EXECUTABLE ${Python3_EXECUTABLE} PARENT_SCOPE)
set(FULMAR_PYTHON_MINOR ${Python3_VERSION_MINOR} PARENT_SCOPE)

set(package ${PROJECT_BINARY_DIR}/python/fulmar)
file(GLOB scripts CONFIGURE_DEPENDS fulmar/*.py fulmar/*.pyi fulmar/py.typed)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME)
  add_custom_command(OUTPUT ${package}/${name} DEPENDS ${script} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy ${script} ${package}/${name})
  list(APPEND copies ${package}/${name})
endforeach()

Python3_add_library(fulmar_python MODULE WITH_SOABI core.cc mpi_world.cc ${copies})
target_link_libraries(fulmar_python PRIVATE Fulmar::fulmar fulmar_front_end pybind11::headers)
fulmar_load_large_libraries_first(fulmar_python)
target_include_directories(fulmar_python PRIVATE ${PROJECT_SOURCE_DIR}/source)
target_compile_definitions(fulmar_python PRIVATE FULMAR_VERSION="${PROJECT_VERSION}")
target_compile_options(fulmar_python PRIVATE -O1)
set_target_properties(fulmar_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden
  UNITY_BUILD ${FULMAR_UNITY})

if(FULMAR_INSTALL)
  include(GNUInstallDirs)
  set(FULMAR_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Of the Python package, in the prefix")
  file(RELATIVE_PATH to_library ${CMAKE_INSTALL_PREFIX}/${FULMAR_PYTHON_DIR}/fulmar ${CMAKE_INSTALL_FULL_LIBDIR})
  set_property(TARGET fulmar_python APPEND PROPERTY INSTALL_RPATH $ORIGIN $ORIGIN/${to_library})
  if(NOT DEFINED CMAKE_INSTALL_RPATH_USE_LINK_PATH)
    set_property(TARGET fulmar_python PROPERTY INSTALL_RPATH_USE_LINK_PATH ON)
  endif()
  install(TARGETS fulmar_python DESTINATION ${FULMAR_PYTHON_DIR}/fulmar)
  install(FILES ${scripts} DESTINATION ${FULMAR_PYTHON_DIR}/fulmar)

  install(TARGETS fulmar_python DESTINATION fulmar COMPONENT wheel EXCLUDE_FROM_ALL)
  install(FILES ${scripts} DESTINATION fulmar COMPONENT wheel EXCLUDE_FROM_ALL)
  install(PROGRAMS $<TARGET_FILE:fulmar> RENAME $<TARGET_SONAME_FILE_NAME:fulmar>
          DESTINATION fulmar COMPONENT wheel EXCLUDE_FROM_ALL)
endif()
