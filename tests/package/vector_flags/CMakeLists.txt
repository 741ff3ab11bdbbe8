# Users of Fulmar and of a mock deal.II with AVX. Fulmar is installed, or fetched from FULMAR_SOURCES.

cmake_minimum_required(VERSION 3.21)
project(VectorFlags LANGUAGES CXX)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(deal.II_DIR ${PROJECT_SOURCE_DIR}/mock CACHE PATH "")
include_directories(${PROJECT_BINARY_DIR}/mock_include)

if(FULMAR_SOURCES)
  include(FetchContent)
  FetchContent_Declare(Fulmar SOURCE_DIR ${FULMAR_SOURCES})
  FetchContent_MakeAvailable(Fulmar)
else()
  find_package(Fulmar REQUIRED)
endif()
# A parent may look for deal.II too.
find_package(deal.II REQUIRED QUIET)

add_library(user OBJECT probe.cc)
target_link_libraries(user PRIVATE Fulmar::fulmar)
