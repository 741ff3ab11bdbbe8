# deal.II has a Debug and a Release library, which must never meet in a process. So has Fulmar.
# Both the build and the installed package use this file, after they have found deal.II.

include(${CMAKE_CURRENT_LIST_DIR}/vector_flags.cmake)

# Sets `result` to the flavour that goes with a build type: Debug or Release.
function(fulmar_flavour result build_type)
  string(TOUPPER "${build_type}" wanted)
  if("DEBUG" IN_LIST DEAL_II_BUILD_TYPES AND
     (wanted STREQUAL "DEBUG" OR NOT "RELEASE" IN_LIST DEAL_II_BUILD_TYPES))
    set(${result} Debug PARENT_SCOPE)
  else()
    set(${result} Release PARENT_SCOPE)
  endif()
endfunction()

# CMake refuses a target that links libraries whose marks differ.
function(fulmar_mark_flavour target key)
  # CMake's error has only this name with which to tell the fix.
  set(mark DEAL_II_FLAVOUR_MUST_FOLLOW_CMAKE_BUILD_TYPE)
  set_property(TARGET ${target} APPEND PROPERTY COMPATIBLE_INTERFACE_STRING ${mark})
  set_property(TARGET ${target} PROPERTY INTERFACE_${mark} ${key})
endfunction()

# Gives the users of a target one flavour of deal.II. deal.II's own macro would impose all its flags.
function(fulmar_use_deal_ii target flavour)
  string(TOUPPER ${flavour} key)
  set(library ${DEAL_II_TARGET_${key}})
  # deal.II 9.4 gives what its headers need in variables, and later versions in the library's target.
  set(definitions ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${key}}
                  $<TARGET_PROPERTY:${library},INTERFACE_COMPILE_DEFINITIONS>)
  target_include_directories(${target} SYSTEM INTERFACE
    ${DEAL_II_INCLUDE_DIRS} $<TARGET_PROPERTY:${library},INTERFACE_INCLUDE_DIRECTORIES>)
  # NDEBUG would switch off the caller's own assertions. LINK_ONLY keeps it from coming with the link.
  target_compile_definitions(${target} INTERFACE "$<FILTER:${definitions},EXCLUDE,^NDEBUG$>")
  target_link_libraries(${target} INTERFACE $<LINK_ONLY:${library}>)

  fulmar_vector_flags(vector_flags ${flavour})
  target_compile_options(${target} INTERFACE
    ${vector_flags} $<TARGET_PROPERTY:${library},INTERFACE_COMPILE_OPTIONS>)
  target_compile_features(${target} INTERFACE
    cxx_std_17 $<TARGET_PROPERTY:${library},INTERFACE_COMPILE_FEATURES>)
  fulmar_mark_flavour(${target} ${key})
endfunction()

# Imports deal.II's libraries, and marks them.
function(fulmar_import_deal_ii)
  include(${DEAL_II_TARGET_CONFIG})
  # A parent project then gets these, and no unmarked copies. It must get all of them or none.
  get_directory_property(imported IMPORTED_TARGETS)
  foreach(target IN LISTS imported)
    if(target MATCHES "^dealii::" OR target STREQUAL "${DEAL_II_TARGET_DEBUG}"
                                  OR target STREQUAL "${DEAL_II_TARGET_RELEASE}")
      set_property(TARGET ${target} PROPERTY IMPORTED_GLOBAL TRUE)
    endif()
  endforeach()
  foreach(key IN LISTS DEAL_II_BUILD_TYPES)
    fulmar_mark_flavour(${DEAL_II_TARGET_${key}} ${key})
  endforeach()
endfunction()

fulmar_import_deal_ii()
