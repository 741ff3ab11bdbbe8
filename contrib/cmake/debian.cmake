# The settings of CPack. contrib/package makes the package.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME fulmar)
set(CPACK_PACKAGE_CONTACT "The Fulmar maintainers")
set(CPACK_PACKAGE_DESCRIPTION
"Fulmar solves the steady Euler equations by a discontinuous Galerkin method on
deal.II, and adapts the size, shape and degree of every cell to a target.
This package has the program, the library, its headers, the Python package and the manual.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
if(TARGET fulmar_python)
  # The module is of one minor version of Python.
  set(minor ${FULMAR_PYTHON_MINOR})
  math(EXPR next "${minor} + 1")
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
         ", python3 (>= 3.${minor}~), python3 (<< 3.${next}), python3-numpy")
endif()
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libdeal.ii-dev, cmake, g++")

if(FULMAR_NATIVE OR "${CMAKE_CXX_FLAGS} ${FULMAR_VECTOR_FLAGS}" MATCHES "-m(arch|cpu|avx|fma|sse[34])")
  set(CPACK_FULMAR_IS_NATIVE TRUE)
endif()
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/refuse_native.cmake)
include(CPack)
