# Copies of the library for newer processors. From glibc 2.33 on, the loader takes the best one in
# glibc-hwcaps/<level> that the processor can run, and otherwise the plain library beside that folder.

function(fulmar_add_processor_level level)
  if(NOT level MATCHES "^x86-64-v[234]$")
    message(FATAL_ERROR "'${level}' in FULMAR_PROCESSOR_LEVELS is not x86-64-v2, x86-64-v3 or x86-64-v4.")
  endif()
  set(library fulmar_${level})
  set(objects "")

  foreach(weight light full)
    fulmar_add_headers(${weight}_${level} ${weight})
    target_compile_options(fulmar_headers_${weight}_${level} PRIVATE -march=${level})
  endforeach()
  foreach(part IN LISTS FULMAR_PARTS)
    set(copy fulmar_${part}_${level})
    get_target_property(sources fulmar_${part} SOURCES)
    fulmar_compile_objects(${copy} ${FULMAR_WEIGHT_${part}}_${level} ${sources})
    target_compile_options(${copy} PRIVATE -march=${level})
    target_compile_definitions(${copy} PRIVATE $<TARGET_PROPERTY:fulmar_${part},COMPILE_DEFINITIONS>)
    target_include_directories(${copy} PRIVATE $<TARGET_PROPERTY:fulmar_${part},INCLUDE_DIRECTORIES>)
    list(APPEND objects $<TARGET_OBJECTS:${copy}>)
  endforeach()

  fulmar_link_library(${library} ${objects})
  set_target_properties(${library} PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/glibc-hwcaps/${level})
  add_dependencies(fulmar_products ${library})
endfunction()

if(FULMAR_PROCESSOR_LEVELS AND FULMAR_NATIVE)
  message(FATAL_ERROR "FULMAR_PROCESSOR_LEVELS needs a library that every processor can run. "
                      "Configure with -DFULMAR_NATIVE=OFF too.")
endif()
foreach(level IN LISTS FULMAR_PROCESSOR_LEVELS)
  fulmar_add_processor_level(${level})
endforeach()
