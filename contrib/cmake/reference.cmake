# The target `reference` writes the reference of the public API to reference/index.html.

set(reference_fails NO)
if(FULMAR_WERROR)
  set(reference_fails FAIL_ON_WARNINGS)
endif()
configure_file(contrib/cmake/Doxyfile.in Doxyfile @ONLY)
add_custom_target(reference COMMAND doxygen Doxyfile VERBATIM)
