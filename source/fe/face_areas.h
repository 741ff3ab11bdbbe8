#pragma once

#include <deal.II/base/polynomial.h>
#include <deal.II/base/quadrature_lib.h>

namespace fulmar::internal
{
/**
 * The weighted area vectors \f$w_q\, x_s \times x_t\f$ of a polynomial quadrilateral at the points
 * of a tensor Gauss rule, by sum factorisation. FEFaceValues sums over all nodes of the cell
 * instead.
 */
class FaceAreas
{
public:
  using Grid = std::vector<dealii::Tensor<1, 3>>;

  /// The numbers of Gauss-Lobatto nodes and of points along one axis.
  FaceAreas(const unsigned int n_nodes, const unsigned int n_points)
      : n_nodes(n_nodes), line(n_points)
  {
    const auto basis = dealii::Polynomials::generate_complete_Lagrange_basis(
        dealii::QGaussLobatto<1>(n_nodes).get_points());
    std::vector<double> derivatives(2);
    for (const dealii::Point<1> &point : line.get_points())
      for (const auto &polynomial : basis)
      {
        polynomial.value(point[0], derivatives);
        values.push_back(derivatives[0]);
        slopes.push_back(derivatives[1]);
      }
  }

  /// Both the nodes and the points run along s first.
  Grid of(const Grid &nodes) const
  {
    const Grid along_s = apply(values, apply(slopes, nodes));
    Grid areas = apply(slopes, apply(values, nodes));
    for (std::size_t q = 0; q < areas.size(); ++q)
      areas[q] = line.weight(q % line.size()) * line.weight(q / line.size()) *
                 cross_product_3d(along_s[q], areas[q]);
    return areas;
  }

private:
  /// Takes the faster axis from the nodes to the points, and makes it the slower.
  Grid apply(const std::vector<double> &table, const Grid &grid) const
  {
    const std::size_t n_lines = grid.size() / n_nodes;
    Grid sums(line.size() * n_lines);
    for (std::size_t q = 0; q < line.size(); ++q)
      for (std::size_t k = 0; k < n_lines; ++k)
        for (unsigned int node = 0; node < n_nodes; ++node)
          sums[q * n_lines + k] += table[q * n_nodes + node] * grid[k * n_nodes + node];
    return sums;
  }

  unsigned int n_nodes;
  dealii::QGauss<1> line;

  /// Of each node's polynomial, point after point.
  std::vector<double> values;
  std::vector<double> slopes;
};
} // namespace fulmar::internal
