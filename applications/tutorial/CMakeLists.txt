cmake_minimum_required(VERSION 3.21)
project(Tutorial LANGUAGES CXX)

find_package(Fulmar 0.1 REQUIRED)

add_executable(tutorial tutorial.cc)
target_link_libraries(tutorial PRIVATE Fulmar::fulmar)
