#pragma once

#include <fulmar/internal/hp_space.h>
#include <fulmar/internal/roughness_test.h>

#include <optional>

namespace fulmar::internal
{
/**
 * A quadrature rule that resolves the jumps, kinks and narrow peaks of a formula within one face or
 * cell, as interval arithmetic finds them.
 *
 * The face or cell is known by a tensor grid of Gauss nodes, with the Lagrange polynomials L_q. For
 * every polynomial u of that grid, \f$\int u f = \sum_q u_q \int L_q f\f$. So the moments
 * \f$\int L_q f\f$ can take the place of \f$w_q f_q\f$ in an assembler.
 */
template <int dim>
class CompositeRule
{
public:
  /// The nodes are in the order of dealii::QGauss<n_axes>. Nothing, where they need no help.
  static std::optional<CompositeRule> resolving(const RoughnessTest<dim> &test,
                                                const std::vector<FacePoint<dim>> &nodes,
                                                unsigned int n_axes);

  const std::vector<FacePoint<dim>> &points() const { return fine_points; }

  /// L_q at one of points(), for each q.
  const double *lagrange_values(const unsigned int point) const
  {
    return &lagrange[point * n_nodes];
  }

  /// The polynomial with these values at the nodes, at one of points().
  template <std::size_t m>
  PointVector<m> interpolate(const std::vector<PointVector<m>> &values,
                             const unsigned int point) const
  {
    PointVector<m> sum{};
    for (unsigned int q = 0; q < n_nodes; ++q)
      add(sum, lagrange_values(point)[q], values[q]);
    return sum;
  }

  /// \f$\int L_q f\f$ for each q. `f` takes the index of one of points().
  template <std::size_t m, typename Integrand>
  std::vector<PointVector<m>> moments(const Integrand &f) const
  {
    std::vector<PointVector<m>> sums(n_nodes);
    for (unsigned int point = 0; point < fine_points.size(); ++point)
    {
      const PointVector<m> term = scaled(fine_points[point].weight, f(point));
      for (unsigned int q = 0; q < n_nodes; ++q)
        add(sums[q], lagrange_values(point)[q], term);
    }
    return sums;
  }

private:
  unsigned int n_nodes = 0;
  std::vector<FacePoint<dim>> fine_points;
  std::vector<double> lagrange;
};
} // namespace fulmar::internal
