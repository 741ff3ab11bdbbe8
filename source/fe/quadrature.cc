#include "quadrature.h"

#include <deal.II/base/polynomial.h>
#include <deal.II/base/quadrature_lib.h>

namespace fulmar::internal
{
namespace
{
/// A cone over the rule of one dimension less, with Gauss-Jacobi points along its last axis.
template <int dim>
dealii::Quadrature<dim> collapsed_gauss(const unsigned int n,
                                        const dealii::Quadrature<dim - 1> &base)
{
  namespace polynomials = dealii::Polynomials;
  std::vector<dealii::Point<dim>> points;
  std::vector<double> weights;
  for (const long double eta : polynomials::jacobi_polynomial_roots<long double>(n, dim - 1, 0))
  {
    // Christoffel's formula for the weight (1 - eta)^(dim - 1).
    long double sum = 0;
    for (unsigned int j = 0; j < n; ++j)
      sum += (2 * j + dim) * std::pow(polynomials::jacobi_polynomial_value(j, dim - 1, 0, eta), 2);
    for (unsigned int k = 0; k < base.size(); ++k)
    {
      dealii::Point<dim> &point = points.emplace_back();
      for (unsigned int d = 0; d < dim; ++d)
        point[d] = d + 1 < dim ? base.point(k)[d] * (1 - eta) : eta;
      weights.push_back(base.weight(k) / sum);
    }
  }
  return {points, weights};
}
} // namespace

template <int dim>
dealii::Quadrature<dim> exact_quadrature(const ReferenceCell<dim> &cell, const unsigned int degree)
{
  const unsigned int n_gauss_points = degree / 2 + 1;
  if constexpr (dim > 1)
    if (cell.is_simplex())
    {
      constexpr unsigned int last_tabulated_degree = dim == 2 ? 14 : 10;
      if (degree > last_tabulated_degree)
        return collapsed_gauss<dim>(
            n_gauss_points,
            exact_quadrature<dim - 1>(dealii::ReferenceCells::get_simplex<dim - 1>(), degree));
      return dealii::QWitherdenVincentSimplex<dim>((std::max(degree, 1u) + 1) / 2, degree % 2 == 1);
    }
  AssertThrow(cell.is_hyper_cube(), dealii::ExcNotImplemented());
  return dealii::QGauss<dim>(n_gauss_points);
}

template dealii::Quadrature<1> exact_quadrature<1>(const ReferenceCell<1> &, unsigned int);
template dealii::Quadrature<2> exact_quadrature<2>(const ReferenceCell<2> &, unsigned int);
template dealii::Quadrature<3> exact_quadrature<3>(const ReferenceCell<3> &, unsigned int);
} // namespace fulmar::internal
