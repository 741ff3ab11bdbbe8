# Finds the libraries. The target fulmar_interface has what the public headers need, and
# fulmar_dependencies adds what only the sources need.

find_package(deal.II 9.4 QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
if(NOT deal.II_FOUND)
  message(FATAL_ERROR "deal.II 9.4 or later was not found. Run contrib/run, which installs it on "
                      "Debian, or set DEAL_II_DIR to its installation.")
endif()
set(features WITH_MPI WITH_MUPARSER WITH_P4EST WITH_TRILINOS
             TRILINOS_WITH_SACADO TRILINOS_WITH_ZOLTAN)
# Earlier versions always have Epetra, whose matrices EulerAssembler fills.
if(DEAL_II_VERSION VERSION_GREATER_EQUAL 9.8)
  list(APPEND features TRILINOS_WITH_EPETRA)
endif()
foreach(feature IN LISTS features)
  if(NOT DEAL_II_${feature})
    message(FATAL_ERROR "The deal.II in ${DEAL_II_PATH} lacks DEAL_II_${feature}. "
                        "Set DEAL_II_DIR to one that has it.")
  endif()
endforeach()
include(${CMAKE_CURRENT_LIST_DIR}/flavours.cmake)
fulmar_flavour(FULMAR_FLAVOUR "${CMAKE_BUILD_TYPE}")

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(ZLIB 1.2.9 REQUIRED)
find_path(GMSH_INCLUDE_DIR gmsh.h HINTS $ENV{GMSH_DIR}/include REQUIRED)
find_library(GMSH_LIBRARY gmsh HINTS $ENV{GMSH_DIR}/lib REQUIRED)

find_package(NLopt QUIET)
if(NOT NLopt_FOUND)
  message(WARNING "This Fulmar cannot design shapes, as NLopt was not found. Install Debian's "
                  "libnlopt-dev, or set NLopt_DIR.")
endif()

add_library(fulmar_interface INTERFACE)
target_include_directories(fulmar_interface INTERFACE ${PROJECT_SOURCE_DIR}/include)
fulmar_use_deal_ii(fulmar_interface ${FULMAR_FLAVOUR})

add_library(fulmar_dependencies INTERFACE)
target_include_directories(fulmar_dependencies INTERFACE ${PROJECT_SOURCE_DIR}/source)
target_include_directories(fulmar_dependencies SYSTEM INTERFACE ${GMSH_INCLUDE_DIR})
target_compile_definitions(fulmar_dependencies INTERFACE
  FULMAR_SEES_GMSH $<$<NOT:$<CONFIG:Debug>>:NDEBUG>)
target_link_libraries(fulmar_dependencies INTERFACE
  fulmar_interface ${GMSH_LIBRARY} Eigen3::Eigen nlohmann_json::nlohmann_json ZLIB::ZLIB
  ${CMAKE_DL_LIBS})
if(NLopt_FOUND)
  target_link_libraries(fulmar_dependencies INTERFACE $<LINK_ONLY:NLopt::nlopt>)
endif()
