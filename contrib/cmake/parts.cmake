# Each part is an object library, so that its tests link only what it may use.

include(CheckCXXCompilerFlag)
include(CheckLinkerFlag)

# These settings end with Fulmar's folder, so a parent project keeps its own.
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET default)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -ftree-vectorize")
if(NOT CMAKE_BUILD_TYPE)
  string(APPEND CMAKE_CXX_FLAGS " ${CMAKE_CXX_FLAGS_RELEASE}")
endif()
add_compile_options(-Wall -Wextra -pedantic -fno-math-errno -fopenmp-simd
                    -fno-semantic-interposition $<$<BOOL:${FULMAR_WERROR}>:-Werror>)
add_link_options(LINKER:--as-needed)

# The last -march counts, and CMake drops the later of two equal flags. So deal.II's come first.
fulmar_vector_flags(FULMAR_VECTOR_FLAGS ${FULMAR_FLAVOUR})
add_compile_options(${FULMAR_VECTOR_FLAGS})
check_cxx_compiler_flag(-march=native FULMAR_HAS_MARCH_NATIVE)
if(FULMAR_NATIVE AND FULMAR_HAS_MARCH_NATIVE)
  add_compile_options(-march=native)
else()
  # Vectors that are wider than the registers pass only between functions of one file.
  add_compile_options(-Wno-psabi)
endif()

# deal.II brings some hundred shared libraries, which the default linker reads slowly.
check_linker_flag(CXX -fuse-ld=gold FULMAR_HAS_GOLD)
if(FULMAR_HAS_GOLD)
  add_link_options(-fuse-ld=gold)
endif()

# Two precompiled headers: a light one for the parts without meshes, and a full one.
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty.cc CONTENT "")
function(fulmar_add_headers name weight)
  add_library(fulmar_headers_${name} OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/empty.cc)
  target_link_libraries(fulmar_headers_${name} PRIVATE fulmar_dependencies)
  target_precompile_headers(fulmar_headers_${name} PRIVATE
    ${PROJECT_SOURCE_DIR}/contrib/cmake/precompiled_${weight}.h)
endfunction()
fulmar_add_headers(light light)
fulmar_add_headers(full full)

# Compiles some files as an object library, with the precompiled headers of a name.
function(fulmar_compile_objects target headers)
  add_library(${target} OBJECT ${ARGN})
  target_link_libraries(${target} PUBLIC fulmar_dependencies)
  target_precompile_headers(${target} REUSE_FROM fulmar_headers_${headers})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FULMAR_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# The same for the files of a folder.
function(fulmar_add_objects target weight folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  fulmar_compile_objects(${target} ${weight} ${sources} ${PROJECT_BINARY_DIR}/empty.cc)
endfunction()

# fulmar_add_part(<name> [LIGHT] [USES <part>...])
macro(fulmar_add_part name)
  cmake_parse_arguments(part "LIGHT" "" "USES" ${ARGN})
  set(FULMAR_WEIGHT_${name} full)
  if(part_LIGHT)
    set(FULMAR_WEIGHT_${name} light)
  endif()
  fulmar_add_objects(fulmar_${name} ${FULMAR_WEIGHT_${name}} ${PROJECT_SOURCE_DIR}/source/${name})
  set(FULMAR_OBJECTS_${name} $<TARGET_OBJECTS:fulmar_${name}>)
  foreach(used IN LISTS part_USES)
    list(APPEND FULMAR_OBJECTS_${name} ${FULMAR_OBJECTS_${used}})
  endforeach()
  list(REMOVE_DUPLICATES FULMAR_OBJECTS_${name})
  list(APPEND FULMAR_PARTS ${name})
endmacro()

# It is shared, so that a program and the plugins that it loads have one copy.
function(fulmar_link_library target)
  add_library(${target} SHARED ${ARGN})
  target_link_libraries(${target}
    PUBLIC $<BUILD_INTERFACE:fulmar_interface> PRIVATE $<BUILD_INTERFACE:fulmar_dependencies>)

  # Calls within the library are direct, as in a static one.
  set(exports ${PROJECT_SOURCE_DIR}/contrib/cmake/exports.map)
  target_link_options(${target} PRIVATE
    LINKER:-Bsymbolic-functions "LINKER:--version-script=${exports}")
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME fulmar
    LINK_DEPENDS ${exports}
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  if(FULMAR_FLAVOUR STREQUAL "Debug")
    set_target_properties(${target} PROPERTIES OUTPUT_NAME fulmar.g)
  endif()
endfunction()

function(fulmar_add_library)
  list(TRANSFORM FULMAR_PARTS REPLACE ".+" "$<TARGET_OBJECTS:fulmar_\\0>" OUTPUT_VARIABLE objects)
  fulmar_link_library(fulmar ${objects})
  add_library(Fulmar::fulmar ALIAS fulmar)
endfunction()
