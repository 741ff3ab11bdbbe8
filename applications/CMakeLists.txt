# From CMake 3.30 on, Boost's own package file replaces CMake's module.
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)
endif()
find_package(Boost REQUIRED COMPONENTS program_options)

# What the program and the Python package share.
add_library(fulmar_front_end OBJECT fulmar/command_line.cc fulmar/process_setup.cc)
target_link_libraries(fulmar_front_end PUBLIC Fulmar::fulmar Boost::program_options)
target_include_directories(fulmar_front_end INTERFACE fulmar)

add_executable(fulmar_program fulmar/main.cc)
target_link_libraries(fulmar_program PRIVATE fulmar_front_end)
fulmar_load_large_libraries_first(fulmar_program)
set_source_files_properties(fulmar/main.cc PROPERTIES
  COMPILE_DEFINITIONS FULMAR_VERSION="${PROJECT_VERSION}")
set_target_properties(fulmar_program PROPERTIES
  OUTPUT_NAME fulmar RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# It is installed beside the optimised program, but is `fulmar` too in its build folder.
if(FULMAR_FLAVOUR STREQUAL "Debug")
  set_target_properties(fulmar_program PROPERTIES OUTPUT_NAME fulmar-debug)
  add_custom_command(TARGET fulmar_program POST_BUILD VERBATIM
    COMMAND ${CMAKE_COMMAND} -E create_symlink fulmar-debug ${PROJECT_BINARY_DIR}/fulmar)
endif()

# The other folders are projects of their own, which use an installed Fulmar.
file(GLOB examples CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/*/CMakeLists.txt)
list(TRANSFORM examples REPLACE "/CMakeLists.txt$" "")
set(FULMAR_EXAMPLES ${examples} PARENT_SCOPE)

# These targets only tell clang-tidy and editors how to compile them.
if(FULMAR_TESTS)
  foreach(folder IN LISTS examples)
    get_filename_component(name ${folder} NAME)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
    add_library(example_${name} OBJECT EXCLUDE_FROM_ALL ${sources})
    target_link_libraries(example_${name} PRIVATE Fulmar::fulmar)
  endforeach()
endif()
