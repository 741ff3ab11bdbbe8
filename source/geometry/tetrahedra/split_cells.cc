#include "split_cells.h"

#include <algorithm>

namespace fulmar::internal
{
namespace
{
/// Among MeshElement::corners(), anticlockwise as seen from outside.
std::vector<std::vector<unsigned int>> faces_of_shape(const ElementShape shape)
{
  if (shape == ElementShape::pyramid)
    return {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}};
  if (shape == ElementShape::prism)
    return {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}};
  return {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {1, 3, 7, 5}, {3, 2, 6, 7}, {2, 0, 4, 6}};
}

/// The Lagrange polynomial of the node i among n + 1 at the whole numbers.
double lagrange_value(const unsigned int n, const unsigned int i, const double x)
{
  double value = 1;
  for (unsigned int j = 0; j <= n; ++j)
    if (j != i)
      value *= (x - j) / (double(i) - j);
  return value;
}

/// `weights` sum to the order, and are those of the corners.
Point3 quadrilateral_point(const MeshFile &file, const MeshElement &face,
                           const std::array<double, 4> &weights)
{
  const unsigned int p = face.order;
  const Point3 &origin = file.nodes[face.nodes[0]];
  Vector3 offset;
  for (unsigned int k = 0; k < face.nodes.size(); ++k)
    offset += lagrange_value(p, k % (p + 1), weights[1] + weights[2]) *
              lagrange_value(p, k / (p + 1), weights[2] + weights[3]) *
              (file.nodes[face.nodes[k]] - origin);
  return origin + offset;
}
} // namespace

std::vector<NodeTriple> split_face(std::vector<unsigned int> corners)
{
  std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
  std::vector<NodeTriple> triangles;
  for (std::size_t i = 2; i < corners.size(); ++i)
    triangles.push_back({{corners[0], corners[i - 1], corners[i]}});
  return triangles;
}

std::vector<std::array<unsigned int, 4>> split_cell(const MeshElement &cell)
{
  const std::vector<unsigned int> corners = cell.corners();
  if (cell.shape == ElementShape::tetrahedron)
    return {{{corners[0], corners[1], corners[2], corners[3]}}};
  const unsigned int apex = *std::min_element(corners.begin(), corners.end());
  std::vector<std::array<unsigned int, 4>> pieces;
  for (std::vector<unsigned int> &face : faces_of_shape(cell.shape))
  {
    for (unsigned int &corner : face)
      corner = corners[corner];
    if (std::count(face.begin(), face.end(), apex) == 0)
      for (const auto &[a, b, c] : split_face(face))
        pieces.push_back({{apex, a, b, c}});
  }
  return pieces;
}

Facet facet_of(const MeshFile &file, const MeshElement &element, const NodeTriple &corners)
{
  const bool is_quadrilateral = element.shape == ElementShape::quadrilateral;
  const unsigned int p = element.order;
  Facet facet;
  facet.vertices = corners;
  facet.degree = is_quadrilateral && p > 1 ? std::min(2 * p, BernsteinBasis<2>::max_degree) : p;
  const BernsteinBasis<2> &basis = BernsteinBasis<2>::of_degree(facet.degree);
  const std::vector<unsigned int> own = element.corners();
  std::vector<Vector3> nodes;
  for (const auto &powers : basis.powers)
  {
    std::array<unsigned int, 4> place{};
    for (unsigned int i = 0; i < 3; ++i)
      place[std::find(own.begin(), own.end(), corners[i]) - own.begin()] = powers[i];
    const auto [a, b, c, d] = place;
    const double scale = double(p) / facet.degree;
    if (const auto *corner = std::find(powers.begin(), powers.end(), facet.degree);
        corner != powers.end())
      nodes.push_back(file.nodes[corners[corner - powers.begin()]]);
    else if (is_quadrilateral)
      nodes.push_back(
          quadrilateral_point(file, element, {{scale * a, scale * b, scale * c, scale * d}}));
    else
      nodes.push_back(file.nodes[element.nodes[BernsteinBasis<3>::of_degree(p).index(place)]]);
  }
  facet.controls = basis.interpolate(nodes);
  return facet;
}
} // namespace fulmar::internal
