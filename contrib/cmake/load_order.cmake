# The dynamic loader looks for each symbol in one library after the other, and deal.II brings about
# 200. A program that names the large C++ ones itself has them searched first, and starts sooner.
# Their symbols are in namespaces of their own, so the order cannot change what is bound.

function(fulmar_load_large_libraries_first program)
  find_program(FULMAR_LDD ldd)
  mark_as_advanced(FULMAR_LDD)
  string(TOUPPER ${FULMAR_FLAVOUR} flavour)
  get_target_property(deal_ii ${DEAL_II_TARGET_${flavour}} LOCATION)
  if(NOT FULMAR_LDD OR NOT deal_ii OR CMAKE_CROSSCOMPILING OR "${PROJECT_BINARY_DIR}${deal_ii}" MATCHES ",")
    return()
  endif()

  execute_process(COMMAND ${FULMAR_LDD} ${deal_ii} OUTPUT_VARIABLE listing ERROR_QUIET)
  string(REGEX MATCHALL "/[^ \t\n;]*/lib(TK|trilinos_teuchos|gmsh|alglib|draco)[^ /\n;]*" paths "${listing}")
  # The loader would not find the others without the search path of the library that needs them.
  list(FILTER paths INCLUDE REGEX "^(/usr)?/lib(64|/[^/]+-linux-gnu)?/[^/]+$")
  set(sized "")
  foreach(path IN LISTS paths)
    file(SIZE ${path} size)
    list(APPEND sized "${size} ${path}")
  endforeach()
  list(SORT sized COMPARE NATURAL ORDER DESCENDING)
  list(TRANSFORM sized REPLACE "^[0-9]+ " "")
  if(sized)
    # The two libraries that nearly all other lookups end in stay in front.
    list(JOIN sized "," joined)
    target_link_options(${program} PRIVATE
      "LINKER:--no-as-needed,$<TARGET_FILE:fulmar>,${deal_ii},${joined},--as-needed")
  endif()
endfunction()
