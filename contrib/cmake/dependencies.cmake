# Finds the libraries, and gathers their settings in the target fulmar_dependencies.

find_package(deal.II 9.4 QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
if(NOT deal.II_FOUND)
  message(FATAL_ERROR "deal.II 9.4 was not found. Run contrib/run, which installs it on Debian, "
                      "or set DEAL_II_DIR to its installation.")
endif()
foreach(feature WITH_MPI WITH_METIS WITH_MUPARSER WITH_TRILINOS TRILINOS_WITH_SACADO)
  if(NOT DEAL_II_${feature})
    message(FATAL_ERROR "The deal.II in ${DEAL_II_PATH} lacks DEAL_II_${feature}. "
                        "Set DEAL_II_DIR to one that has it.")
  endif()
endforeach()
include(${DEAL_II_TARGET_CONFIG})

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Boost REQUIRED COMPONENTS program_options)
find_path(GMSH_INCLUDE_DIR gmsh.h HINTS $ENV{GMSH_DIR}/include REQUIRED)
find_library(GMSH_LIBRARY gmsh HINTS $ENV{GMSH_DIR}/lib REQUIRED)

if(CMAKE_BUILD_TYPE STREQUAL "Debug")
  set(flavour DEBUG)
else()
  set(flavour RELEASE)
endif()
if(NOT flavour IN_LIST DEAL_II_BUILD_TYPES)
  message(FATAL_ERROR "The deal.II in ${DEAL_II_PATH} has no ${flavour} library. "
                      "Change CMAKE_BUILD_TYPE.")
endif()

# deal.II's own set-up macro is not used: it would impose its compiler flags and build type.
add_library(fulmar_dependencies INTERFACE)
target_compile_features(fulmar_dependencies INTERFACE cxx_std_17)
target_include_directories(fulmar_dependencies INTERFACE ${PROJECT_SOURCE_DIR}/include)
target_include_directories(fulmar_dependencies SYSTEM INTERFACE
  ${DEAL_II_INCLUDE_DIRS} ${GMSH_INCLUDE_DIR})
target_compile_definitions(fulmar_dependencies INTERFACE
  ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${flavour}})
target_link_libraries(fulmar_dependencies INTERFACE
  ${DEAL_II_TARGET_${flavour}} ${GMSH_LIBRARY} Eigen3::Eigen ${CMAKE_DL_LIBS})
