cmake_minimum_required(VERSION 3.21)
project(OwnMesh LANGUAGES CXX)

find_package(Fulmar 0.1 REQUIRED)

add_executable(own_mesh own_mesh.cc)
target_link_libraries(own_mesh PRIVATE Fulmar::fulmar)
