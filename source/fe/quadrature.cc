#include "quadrature.h"

#include <deal.II/base/polynomial.h>
#include <deal.II/base/quadrature_lib.h>

namespace fulmar::internal
{
namespace
{
dealii::Quadrature<2> collapsed_gauss(const unsigned int n)
{
  const dealii::QGauss<1> across(n);
  std::vector<dealii::Point<2>> points;
  std::vector<double> weights;
  for (const long double eta : dealii::Polynomials::jacobi_polynomial_roots<long double>(n, 1, 0))
  {
    // Christoffel's formula for the weight 1 - eta.
    long double sum = 0;
    for (unsigned int j = 0; j < n; ++j)
      sum += (2 * j + 2) * std::pow(dealii::Polynomials::jacobi_polynomial_value(j, 1, 0, eta), 2);
    for (unsigned int k = 0; k < n; ++k)
    {
      points.emplace_back(across.point(k)[0] * (1 - eta), eta);
      weights.push_back(across.weight(k) / sum);
    }
  }
  return {points, weights};
}
} // namespace

template <int dim>
dealii::Quadrature<dim> exact_quadrature(const ReferenceCell<dim> &cell, const unsigned int degree)
{
  const unsigned int n_gauss_points = degree / 2 + 1;
  if constexpr (dim == 2)
    if (cell.is_simplex())
    {
      constexpr unsigned int last_tabulated_degree = 14;
      if (degree > last_tabulated_degree)
        return collapsed_gauss(n_gauss_points);
      return dealii::QWitherdenVincentSimplex<2>((std::max(degree, 1u) + 1) / 2, degree % 2 == 1);
    }
  AssertThrow(cell.is_hyper_cube(), dealii::ExcNotImplemented());
  return dealii::QGauss<dim>(n_gauss_points);
}

template dealii::Quadrature<1> exact_quadrature<1>(const ReferenceCell<1> &, unsigned int);
template dealii::Quadrature<2> exact_quadrature<2>(const ReferenceCell<2> &, unsigned int);
template dealii::Quadrature<3> exact_quadrature<3>(const ReferenceCell<3> &, unsigned int);
} // namespace fulmar::internal
