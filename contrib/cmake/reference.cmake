# The target `reference` writes the reference of the public API to reference/index.html.

find_package(Doxygen QUIET)
if(NOT DOXYGEN_FOUND)
  add_custom_target(reference
    COMMAND ${CMAKE_COMMAND} -E echo "Install doxygen, and run cmake again."
    COMMAND ${CMAKE_COMMAND} -E false VERBATIM)
  return()
endif()

set(DOXYGEN_HTML_OUTPUT reference)
set(DOXYGEN_EXCLUDE_SYMBOLS fulmar::internal fulmar::internal::*)
set(DOXYGEN_STRIP_FROM_PATH ${PROJECT_SOURCE_DIR}/include)
set(DOXYGEN_STRIP_FROM_INC_PATH ${PROJECT_SOURCE_DIR}/include)
# A member whose name says it all has no comment, and is listed all the same.
set(DOXYGEN_EXTRACT_ALL YES)
set(DOXYGEN_WARN_IF_UNDOCUMENTED NO)
set(DOXYGEN_JAVADOC_AUTOBRIEF YES)
set(DOXYGEN_DISTRIBUTE_GROUP_DOC YES)
set(DOXYGEN_SORT_MEMBER_DOCS NO)
set(DOXYGEN_SHOW_FILES NO)
set(DOXYGEN_VERBATIM_HEADERS NO)
set(DOXYGEN_HAVE_DOT NO)
set(DOXYGEN_QUIET YES)
# Debian's libjs-mathjax draws the formulas, so neither LaTeX nor a network is needed.
set(DOXYGEN_USE_MATHJAX YES)
find_path(FULMAR_MATHJAX_DIR MathJax.js PATHS /usr/share/javascript/mathjax)
if(FULMAR_MATHJAX_DIR)
  set(DOXYGEN_MATHJAX_RELPATH ${FULMAR_MATHJAX_DIR})
endif()
if(FULMAR_WERROR)
  set(DOXYGEN_WARN_AS_ERROR FAIL_ON_WARNINGS)
endif()
doxygen_add_docs(reference ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/docs/reference.dox)
