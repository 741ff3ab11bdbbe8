#pragma once

#include <deal.II/base/polynomial.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/lac/full_matrix.h>

#include "forest_roots.h"

namespace fulmar::internal
{
/// A cell's shape by its points on a tensor grid of Gauss-Lobatto nodes. The first axis runs
/// fastest.
template <int dim>
class NodeGrid
{
public:
  using Nodes = std::vector<dealii::Point<dim>>;

  explicit NodeGrid(const unsigned int degree)
      : n(degree + 1), line(n), to_modes(n, n), to_inner(n, n), to_slopes(n, n)
  {
    const auto lagrange = dealii::Polynomials::generate_complete_Lagrange_basis(line.get_points());
    const dealii::QGauss<1> inner(n);
    to_half.fill(dealii::FullMatrix<double>(n, n));
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int j = 0; j < n; ++j)
      {
        to_modes(i, j) = dealii::Polynomials::Legendre(j).value(line.point(i)[0]);
        std::vector<double> derivatives(2);
        lagrange[j].value(inner.point(i)[0], derivatives);
        to_inner(i, j) = derivatives[0];
        to_slopes(i, j) = derivatives[1];
        for (unsigned int half = 0; half < 2; ++half)
          to_half[half](i, j) = lagrange[j].value((half + line.point(i)[0]) / 2);
      }
    to_modes.gauss_jordan();
  }

  Nodes sample(const BlockMesh<dim> &roots, const ForestCell<dim> &cell) const
  {
    const PlaceInBlock<dim> place(cell);
    Nodes nodes(dealii::Utilities::fixed_power<dim>(n));
    for (unsigned int k = 0; k < nodes.size(); ++k)
    {
      dealii::Point<dim> point = place.origin;
      for (unsigned int d = 0; d < dim; ++d)
        point[d] += place.size * line.point(index(k, d))[0];
      nodes[k] = map_point(roots, roots.blocks[place.block], point);
    }
    return nodes;
  }

  /// The same polynomial at the nodes of a child.
  Nodes on_child(const Nodes &nodes, const unsigned int child) const
  {
    Nodes result = offsets(nodes);
    for (unsigned int d = 0; d < dim; ++d)
      result = apply(to_half[child >> d & 1], d, result);
    for (dealii::Point<dim> &point : result)
      point += nodes[0];
    return result;
  }

  /// The degree above which the modes are negligible.
  unsigned int needed_degree(const Nodes &nodes) const
  {
    const double negligible = 1e-11 * nodes[0].distance(nodes.back()) + 1e-14 * nodes[0].norm();
    unsigned int degree = 1;
    for (unsigned int d = 0; d < dim; ++d)
    {
      const Nodes modes = apply(to_modes, d, offsets(nodes));
      for (unsigned int k = 0; k < modes.size(); ++k)
        if (index(k, d) > degree && modes[k].norm() > negligible)
          degree = index(k, d);
    }
    return degree;
  }

  /// Whether the Jacobian fails to be positive at a Gauss point.
  bool is_folded(const Nodes &nodes) const
  {
    std::vector<dealii::Tensor<2, dim>> jacobians(nodes.size());
    for (unsigned int axis = 0; axis < dim; ++axis)
    {
      Nodes slopes = offsets(nodes);
      for (unsigned int d = 0; d < dim; ++d)
        slopes = apply(d == axis ? to_slopes : to_inner, d, slopes);
      for (unsigned int k = 0; k < slopes.size(); ++k)
        jacobians[k][axis] = slopes[k];
    }
    return !std::all_of(jacobians.begin(), jacobians.end(),
                        [](const auto &jacobian) { return dealii::determinant(jacobian) > 0; });
  }

  /// Copies the nodes of the face or edge between two vertices.
  void copy_between(const unsigned int first, const unsigned int last, const Nodes &from,
                    Nodes &to) const
  {
    for (unsigned int k = 0; k < to.size(); ++k)
    {
      bool is_on = true;
      for (unsigned int d = 0; d < dim; ++d)
        is_on =
            is_on && (((first ^ last) >> d & 1) != 0 || index(k, d) == (first >> d & 1) * (n - 1));
      if (is_on)
        to[k] = from[k];
    }
  }

private:
  unsigned int stride(const unsigned int d) const { return d == 0 ? 1 : d == 1 ? n : n * n; }
  unsigned int index(const unsigned int k, const unsigned int d) const { return k / stride(d) % n; }

  static Nodes offsets(Nodes nodes)
  {
    const dealii::Point<dim> first = nodes[0];
    for (dealii::Point<dim> &point : nodes)
      point -= first;
    return nodes;
  }

  Nodes apply(const dealii::FullMatrix<double> &matrix, const unsigned int d,
              const Nodes &nodes) const
  {
    Nodes result(nodes.size());
    for (std::size_t first = 0; first < nodes.size(); first += n * stride(d))
      for (unsigned int i = 0; i < n; ++i)
        for (unsigned int j = 0; j < n; ++j)
          for (std::size_t k = 0; k < stride(d); ++k)
            result[first + i * stride(d) + k] += matrix(i, j) * nodes[first + j * stride(d) + k];
    return result;
  }

  unsigned int n;
  dealii::QGaussLobatto<1> line;
  dealii::FullMatrix<double> to_modes;
  dealii::FullMatrix<double> to_inner;
  dealii::FullMatrix<double> to_slopes;
  std::array<dealii::FullMatrix<double>, 2> to_half;
};
} // namespace fulmar::internal
