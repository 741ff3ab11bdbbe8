#pragma once

#include <fulmar/internal/element_family.h>

namespace fulmar::internal
{
/// Whether a degree bounds the sum of the powers, as in FE_DGP, or each of them, as in FE_DGQ.
enum class PolynomialSpan
{
  total_degree,
  tensor_product
};

/// The degree of a product of Legendre polynomials in each reference coordinate.
template <int dim>
using ModePowers = std::array<unsigned int, dim>;

/**
 * The modes of a degree. They begin with those of the degree below: first the constant, and then
 * the linear mode of each coordinate, where the coarse solver looks for them.
 */
template <int dim>
std::vector<ModePowers<dim>> legendre_modes(PolynomialSpan span, unsigned int degree);

/// The elements of those modes, which are orthonormal on the unit square or cube.
template <int dim>
std::shared_ptr<const ElementFamily<dim>> legendre_family(PolynomialSpan span,
                                                          unsigned int max_degree);

/**
 * The span on forests. A tree's mapping is smooth, so the flow is smooth in its coordinates too,
 * and the total degree has the full order under refinement. At degree 4 a hexahedron then has 35
 * modes instead of 125, and its block of the preconditioner a thirteenth of the entries.
 */
constexpr PolynomialSpan forest_span = PolynomialSpan::total_degree;

template <int dim>
std::vector<ModePowers<dim>> tensor_modes(const unsigned int degree)
{
  return legendre_modes<dim>(forest_span, degree);
}

/// The elements of tensor_modes(), for quadrilaterals and hexahedra.
template <int dim>
std::shared_ptr<const ElementFamily<dim>> tensor_family(const unsigned int max_degree)
{
  return legendre_family<dim>(forest_span, max_degree);
}
} // namespace fulmar::internal
