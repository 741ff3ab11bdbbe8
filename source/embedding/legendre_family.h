#pragma once

#include <fulmar/fe/element_family.h>

namespace fulmar::internal
{
/// Whether a degree bounds the sum of the powers, as in FE_DGP, or each of them, as in FE_DGQ.
enum class PolynomialSpan
{
  total_degree,
  tensor_product
};

/**
 * Products of Legendre polynomials on hypercubes. Unlike in deal.II's elements, the constant and
 * the linear functions come first, where the coarse solver looks for them.
 */
template <int dim>
std::shared_ptr<const ElementFamily<dim>> legendre_family(PolynomialSpan span,
                                                          unsigned int max_degree);
} // namespace fulmar::internal
