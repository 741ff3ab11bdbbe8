add_executable(fulmar_program fulmar/main.cc fulmar/command_line.cc fulmar/process_setup.cc)
target_link_libraries(fulmar_program PRIVATE Fulmar::fulmar Boost::program_options)
set_source_files_properties(fulmar/main.cc PROPERTIES
  COMPILE_DEFINITIONS FULMAR_VERSION="${PROJECT_VERSION}")
set_target_properties(fulmar_program PROPERTIES
  OUTPUT_NAME fulmar RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
