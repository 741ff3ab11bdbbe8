# The example whole_run in a project that fetches Fulmar from FULMAR_URL, and must stay as it was.

cmake_minimum_required(VERSION 3.21)
project(Parent LANGUAGES CXX)
enable_testing()

function(describe_settings result)
  get_directory_property(compile_options COMPILE_OPTIONS)
  get_directory_property(link_options LINK_OPTIONS)
  set(${result} "${CMAKE_BUILD_TYPE}|${CMAKE_CXX_FLAGS}|${CMAKE_CXX_FLAGS_RELEASE}|\
${CMAKE_CXX_FLAGS_DEBUG}|${CMAKE_CXX_STANDARD}|${compile_options}|${link_options}" PARENT_SCOPE)
endfunction()

describe_settings(before)
include(FetchContent)
FetchContent_Declare(Fulmar GIT_REPOSITORY ${FULMAR_URL} GIT_TAG ${FULMAR_COMMIT})
FetchContent_MakeAvailable(Fulmar)
describe_settings(after)
if(NOT before STREQUAL after)
  message(FATAL_ERROR "Fulmar changed the settings '${before}' to '${after}'.")
endif()

add_executable(whole_run ${fulmar_SOURCE_DIR}/applications/whole_run/whole_run.cc)
target_link_libraries(whole_run PRIVATE Fulmar::fulmar)
