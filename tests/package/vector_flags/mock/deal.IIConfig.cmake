# The deal.II in REAL_DEAL_II, as if it had been built for 256 bits with the flags MOCK_FLAGS. Its
# library is not, so nothing is linked.

include(${REAL_DEAL_II}/deal.IIConfig.cmake)
string(APPEND DEAL_II_CXX_FLAGS " ${MOCK_FLAGS}")

file(READ ${DEAL_II_PATH}/${DEAL_II_INCLUDE_RELDIR}/deal.II/base/config.h text)
string(REGEX REPLACE "(#define DEAL_II_VECTORIZATION_WIDTH_IN_BITS) [0-9]+" "\\1 256" text "${text}")
file(WRITE ${CMAKE_BINARY_DIR}/mock_include/deal.II/base/config.h "${text}")
file(RELATIVE_PATH DEAL_II_INCLUDE_RELDIR ${DEAL_II_PATH} ${CMAKE_BINARY_DIR}/mock_include)
