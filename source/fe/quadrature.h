#pragma once

#include <fulmar/internal/versions.h>

#include <deal.II/base/quadrature.h>

namespace fulmar::internal
{
/**
 * A rule with positive weights that is exact to a degree. Simplices take Witherden and Vincent's
 * rules as far as they go, and collapsed Gauss-Jacobi rules beyond.
 */
template <int dim>
dealii::Quadrature<dim> exact_quadrature(const ReferenceCell<dim> &cell, unsigned int degree);
} // namespace fulmar::internal
