#include "hexahedron.h"

#include <deal.II/base/polynomial.h>

#include <algorithm>

namespace fulmar::internal
{
namespace
{
constexpr unsigned int most_nodes_on_edge = 5;

/// The values, or the derivatives, of the Lagrange polynomials on equally spaced nodes.
std::array<double, most_nodes_on_edge> lagrange_weights(const unsigned int order, const double x,
                                                        const bool are_derivatives)
{
  const auto basis = dealii::Polynomials::LagrangeEquidistant::generate_complete_basis;
  static const std::array bases = {basis(1), basis(2), basis(3), basis(4)};
  std::array<double, most_nodes_on_edge> weights{};
  for (unsigned int i = 0; i <= order; ++i)
  {
    std::array<double, 2> values{};
    bases.at(order - 1)[i].value(x, are_derivatives, values.data());
    weights[i] = values[are_derivatives];
  }
  return weights;
}
} // namespace

Hexahedron::Hexahedron(const MeshFile &file, const MeshElement &cell)
    : order(cell.order), origin(file.nodes[cell.nodes[0]])
{
  offsets.reserve(cell.nodes.size());
  for (const unsigned int node : cell.nodes)
    offsets.push_back(file.nodes[node] - origin);
}

dealii::Point<3> Hexahedron::operator()(const dealii::Point<3> &unit_point) const
{
  const auto x = lagrange_weights(order, unit_point[0], false);
  const auto y = lagrange_weights(order, unit_point[1], false);
  const auto z = lagrange_weights(order, unit_point[2], false);
  Vector sum;
  auto offset = offsets.begin();
  for (unsigned int k = 0; k <= order; ++k)
    for (unsigned int j = 0; j <= order; ++j)
      for (unsigned int i = 0; i <= order; ++i)
        sum += x[i] * y[j] * z[k] * *offset++;
  return origin + sum;
}

std::vector<Hexahedron::Vector>
Hexahedron::derivatives(const unsigned int by, const std::array<std::vector<double>, 3> &grid) const
{
  // Each pass evaluates along the fastest index, and makes that the slowest.
  std::vector<Vector> values = offsets;
  for (unsigned int axis = 0; axis < 3; ++axis)
  {
    const std::size_t n_lines = values.size() / (order + 1);
    std::vector<Vector> next(n_lines * grid[axis].size());
    for (std::size_t point = 0; point < grid[axis].size(); ++point)
    {
      const auto weights = lagrange_weights(order, grid[axis][point], axis == by);
      for (std::size_t line = 0; line < n_lines; ++line)
        for (unsigned int i = 0; i <= order; ++i)
          next[point * n_lines + line] += weights[i] * values[line * (order + 1) + i];
    }
    values = std::move(next);
  }
  return values;
}

std::array<double, 2> Hexahedron::scaled_jacobian_range() const
{
  std::vector<double> line(2 * order + 1);
  for (std::size_t i = 0; i < line.size(); ++i)
    line[i] = i / (2. * order);
  const std::array grid = {line, line, line};
  const std::vector<Vector> x = derivatives(0, grid);
  const std::vector<Vector> y = derivatives(1, grid);
  const std::vector<Vector> z = derivatives(2, grid);
  std::array<double, 2> range = {{1, -1}};
  for (std::size_t i = 0; i < x.size(); ++i)
  {
    const double scale = x[i].norm() * y[i].norm() * z[i].norm();
    const double value = scale > 0 ? cross_product_3d(x[i], y[i]) * z[i] / scale : 0;
    range = {{std::min(range[0], value), std::max(range[1], value)}};
  }
  return range;
}

Hexahedron::Vector Hexahedron::normal(const unsigned int face,
                                      const dealii::Point<3> &unit_point) const
{
  std::array<std::vector<double>, 3> grid;
  for (unsigned int axis = 0; axis < 3; ++axis)
    grid[axis].push_back(unit_point[axis]);
  const Vector product = cross_product_3d(derivatives((face / 2 + 1) % 3, grid)[0],
                                          derivatives((face / 2 + 2) % 3, grid)[0]);
  return (face % 2 == 0 ? -1. : 1.) / product.norm() * product;
}

std::array<unsigned int, 4> Hexahedron::face_corners(const unsigned int face)
{
  const unsigned int axis = face / 2;
  const unsigned int side = face % 2;
  const unsigned int base = side << axis;
  const unsigned int first = 1U << (axis + 2 - side) % 3;
  const unsigned int second = 1U << (axis + 1 + side) % 3;
  return {{base, base + first, base + first + second, base + second}};
}

dealii::Point<3> Hexahedron::between(const unsigned int corner, const unsigned int other)
{
  dealii::Point<3> point;
  for (unsigned int axis = 0; axis < 3; ++axis)
    point[axis] = ((corner >> axis & 1) + (other >> axis & 1)) / 2.;
  return point;
}
} // namespace fulmar::internal
