# The width of deal.II's VectorizedArray is fixed when deal.II is built. Its headers then compile
# only with the same vector instructions.

# Sets `result` to the flags for those instructions, for one flavour of deal.II.
function(fulmar_vector_flags result flavour)
  string(TOUPPER ${flavour} key)
  separate_arguments(flags UNIX_COMMAND "${DEAL_II_CXX_FLAGS} ${DEAL_II_CXX_FLAGS_${key}}")
  list(FILTER flags INCLUDE REGEX "^-m(arch=|cpu=|(no-)?(avx|s?sse|fma|altivec|vsx))|^-x[A-Z]")

  # A compiler's wrapper may have added the flags, and then deal.II has recorded only the width.
  set(header ${DEAL_II_PATH}/${DEAL_II_INCLUDE_RELDIR}/deal.II/base/config.h)
  if(NOT flags AND EXISTS ${header})
    file(STRINGS ${header} width REGEX "^#define DEAL_II_VECTORIZATION_WIDTH_IN_BITS ")
    if(width MATCHES " 512$")
      set(flags -mavx512f)
    elseif(width MATCHES " 256$")
      set(flags -mavx)
    endif()
  endif()

  list(TRANSFORM flags REPLACE ".+" "$<$<COMPILE_LANGUAGE:CXX>:\\0>")
  set(${result} ${flags} PARENT_SCOPE)
endfunction()
