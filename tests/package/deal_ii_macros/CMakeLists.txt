# The example whole_run, set up as deal.II's tutorials are. Its build type is Debug by default.

cmake_minimum_required(VERSION 3.21)
find_package(deal.II 9.4 REQUIRED QUIET HINTS $ENV{DEAL_II_DIR})
deal_ii_initialize_cached_variables()
project(DealIIMacros)
find_package(Fulmar REQUIRED)

add_executable(whole_run ../../../applications/whole_run/whole_run.cc)
deal_ii_setup_target(whole_run ${FORCED_FLAVOUR})
target_link_libraries(whole_run Fulmar::fulmar)
