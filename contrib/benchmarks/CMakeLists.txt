find_package(benchmark REQUIRED)

# The benchmarks share their meshes and metrics with the tests.
add_executable(benchmark_remesher remesher.cc ${FULMAR_OBJECTS_remesh})
target_include_directories(benchmark_remesher PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(benchmark_remesher PRIVATE fulmar_dependencies benchmark::benchmark_main)

add_executable(benchmark_kernels kernels.cc)
target_link_libraries(benchmark_kernels PRIVATE fulmar_front_end fulmar_dependencies benchmark::benchmark)

add_executable(benchmark_shape_samples shape_samples.cc)
target_link_libraries(benchmark_shape_samples PRIVATE Fulmar::fulmar fulmar_dependencies)

find_package(MPI REQUIRED COMPONENTS C)
add_library(rank_clock MODULE rank_clock.cc)
target_link_libraries(rank_clock PRIVATE MPI::MPI_C)
target_compile_features(rank_clock PRIVATE cxx_std_17)
target_compile_definitions(rank_clock PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)

find_package(GTest REQUIRED)
add_executable(benchmark_sphere sphere.cc ${FULMAR_OBJECTS_estimation})
target_include_directories(benchmark_sphere PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(benchmark_sphere PRIVATE fulmar_dependencies GTest::gtest)

add_executable(benchmark_tetrahedra tetrahedra.cc ${FULMAR_OBJECTS_remesh})
target_include_directories(benchmark_tetrahedra PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(benchmark_tetrahedra PRIVATE fulmar_dependencies GTest::gtest benchmark::benchmark_main)
