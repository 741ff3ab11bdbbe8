# Libraries that the Release program must refuse.

cmake_minimum_required(VERSION 3.21)
project(BadPlugins LANGUAGES CXX)
find_package(Fulmar REQUIRED)

file(CONFIGURE OUTPUT empty.cc CONTENT "")
add_library(no_plugin MODULE ${PROJECT_BINARY_DIR}/empty.cc)

add_library(debug_plugin MODULE ${PROJECT_BINARY_DIR}/empty.cc)
target_link_libraries(debug_plugin PRIVATE $<TARGET_FILE:${DEAL_II_TARGET_DEBUG}>)
target_link_options(debug_plugin PRIVATE LINKER:--no-as-needed)
