# One libFuzzer program for each file here that defines its entry point. contrib/fuzz/run builds them.

cmake_minimum_required(VERSION 3.21)
project(FulmarFuzzers LANGUAGES C CXX)

set(root ${PROJECT_SOURCE_DIR}/../..)
include(${root}/contrib/cmake/dependencies.cmake)
target_include_directories(fulmar_dependencies INTERFACE ${root}/include ${root}/source)

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS")
add_compile_options(-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
add_link_options(-fsanitize=fuzzer,address,undefined)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/source/geometry/*.cc)
add_library(geometry STATIC ${sources} ${root}/source/base/text_lines.cc)
target_link_libraries(geometry PUBLIC fulmar_dependencies)
set_target_properties(geometry PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

file(GLOB fuzzers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*.cc)
foreach(source IN LISTS fuzzers)
  file(STRINGS ${source} entry_point REGEX LLVMFuzzerTestOneInput)
  if(entry_point)
    get_filename_component(name ${source} NAME_WE)
    add_executable(fuzz_${name} ${source})
    target_link_libraries(fuzz_${name} PRIVATE geometry)
  endif()
endforeach()
target_sources(fuzz_parameters PRIVATE
  ${root}/source/driver/parameters/parameter_entries.cc
  ${root}/source/driver/parameters/parameter_tree.cc)
