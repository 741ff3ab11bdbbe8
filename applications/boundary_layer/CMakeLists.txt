cmake_minimum_required(VERSION 3.21)
project(BoundaryLayer LANGUAGES CXX)

find_package(Fulmar 0.1 REQUIRED)

add_executable(boundary_layer boundary_layer.cc)
target_link_libraries(boundary_layer PRIVATE Fulmar::fulmar)
