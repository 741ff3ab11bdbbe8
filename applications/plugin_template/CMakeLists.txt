# Copy this folder, and then:
#
#   cmake -B build -DCMAKE_BUILD_TYPE=Release && cmake --build build
#   fulmar build/hinge_moment.prm

cmake_minimum_required(VERSION 3.21)
project(PluginTemplate LANGUAGES CXX)

find_package(Fulmar 0.1 REQUIRED)

add_library(hinge_moment MODULE hinge_moment.cc)
target_link_libraries(hinge_moment PRIVATE Fulmar::fulmar)

# The case names the library by a path relative to itself.
configure_file(hinge_moment.prm hinge_moment.prm COPYONLY)
