# deal.II has a Debug and a Release library, which must never meet in a process. So has Fulmar.
# Both the build and the installed package use this file, after they have found deal.II.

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

# Gives the users of a target one flavour of deal.II. deal.II's own macro would impose its flags.
function(fulmar_use_deal_ii target flavour)
  string(TOUPPER ${flavour} key)
  set(definitions ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${key}})
  # It would switch off the caller's own assertions.
  list(REMOVE_ITEM definitions NDEBUG)
  target_compile_definitions(${target} INTERFACE ${definitions})
  target_compile_features(${target} INTERFACE cxx_std_17)
  target_include_directories(${target} SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS})
  target_link_libraries(${target} INTERFACE ${DEAL_II_TARGET_${key}})
endfunction()

# Imports deal.II's libraries, and marks them so that CMake refuses a target that links both.
function(fulmar_import_deal_ii)
  # CMake's error has only this name with which to tell the fix.
  set(mark DEAL_II_FLAVOUR_MUST_FOLLOW_CMAKE_BUILD_TYPE)
  set(new_libraries)
  foreach(key IN LISTS DEAL_II_BUILD_TYPES)
    if(NOT TARGET ${DEAL_II_TARGET_${key}})
      list(APPEND new_libraries ${DEAL_II_TARGET_${key}})
    endif()
  endforeach()
  include(${DEAL_II_TARGET_CONFIG})
  # A parent project then gets these, and no unmarked copies.
  set_property(TARGET ${new_libraries} PROPERTY IMPORTED_GLOBAL TRUE)
  foreach(key IN LISTS DEAL_II_BUILD_TYPES)
    set_property(TARGET ${DEAL_II_TARGET_${key}} APPEND PROPERTY COMPATIBLE_INTERFACE_STRING ${mark})
    set_property(TARGET ${DEAL_II_TARGET_${key}} PROPERTY INTERFACE_${mark} ${key})
  endforeach()
endfunction()

fulmar_import_deal_ii()
