#pragma once

#include <deal.II/base/polynomial.h>
#include <deal.II/base/quadrature_lib.h>

namespace fulmar::internal
{
/**
 * Carries the weighted values \f$w_q g(x_q)\f$ of a tensor Gauss rule to one of fewer points,
 * \f$W_s = \sum_q L_s(x_q)\, w_q g(x_q)\f$, where L are that rule's Lagrange polynomials. Its sums
 * \f$\sum_s W_s \varphi(x_s)\f$ are then the large rule's for all \f$\varphi\f$ in their span.
 */
class CondensedRule
{
public:
  /// The numbers of points along one axis.
  CondensedRule(const unsigned int n_large, const unsigned int n_small)
      : n_large(n_large), n_small(n_small)
  {
    const dealii::QGauss<1> large(n_large);
    for (const auto &polynomial : dealii::Polynomials::generate_complete_Lagrange_basis(
             dealii::QGauss<1>(n_small).get_points()))
      for (const dealii::Point<1> &point : large.get_points())
        factors.push_back(polynomial.value(point[0]));
  }

  /// The first axis runs fastest.
  template <typename Value>
  std::vector<Value> condense(std::vector<Value> values, const unsigned int n_axes) const
  {
    // Each pass condenses the fastest axis, and makes it the slowest.
    for (unsigned int axis = 0; axis < n_axes; ++axis)
    {
      const std::size_t n_lines = values.size() / n_large;
      std::vector<Value> sums(n_small * n_lines);
      for (unsigned int s = 0; s < n_small; ++s)
        for (std::size_t line = 0; line < n_lines; ++line)
          for (unsigned int q = 0; q < n_large; ++q)
            sums[s * n_lines + line] += factors[s * n_large + q] * values[line * n_large + q];
      values.swap(sums);
    }
    return values;
  }

private:
  unsigned int n_large;
  unsigned int n_small;
  std::vector<double> factors;
};
} // namespace fulmar::internal
