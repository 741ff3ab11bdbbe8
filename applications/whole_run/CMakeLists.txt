cmake_minimum_required(VERSION 3.21)
project(WholeRun LANGUAGES CXX)

find_package(Fulmar 0.1 REQUIRED)

add_executable(whole_run whole_run.cc)
target_link_libraries(whole_run PRIVATE Fulmar::fulmar)
