# Compiles, each alone, the installed headers that declare something outside fulmar::internal.

cmake_minimum_required(VERSION 3.21)
project(Headers LANGUAGES CXX)
find_package(Fulmar REQUIRED)

get_target_property(folders Fulmar::library_Release INTERFACE_INCLUDE_DIRECTORIES)
list(GET folders 0 root)
file(GLOB_RECURSE headers RELATIVE ${root} ${root}/fulmar/*.h)

add_library(headers OBJECT)
target_link_libraries(headers PRIVATE Fulmar::fulmar)
target_compile_options(headers PRIVATE -fsyntax-only)
foreach(header IN LISTS headers)
  file(STRINGS ${root}/${header} namespaces REGEX "^namespace fulmar")
  list(FILTER namespaces EXCLUDE REGEX "::internal")
  if(namespaces)
    file(CONFIGURE OUTPUT ${header}.cc CONTENT "#include <${header}>\n")
    target_sources(headers PRIVATE ${PROJECT_BINARY_DIR}/${header}.cc)
  endif()
endforeach()
