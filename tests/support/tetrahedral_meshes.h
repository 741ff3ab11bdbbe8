#pragma once

#include <deal.II/base/quadrature_lib.h>

#include <gtest/gtest.h>

#include "geometry/tetrahedra/tetrahedral_file.h"

namespace fulmar::tests
{
using internal::Point3;
using internal::Vector3;

/**
 * The hexahedra of a grid over [-1, 1]^3, without those nearer to its middle than `hole`, and with
 * its points moved by a map. Each side of the cube has a tag from 1 to 6, and the hole's sides 7.
 */
inline internal::MeshFile grid_file(const int n, const int hole,
                                    const std::function<Point3(const Point3 &)> &map,
                                    const unsigned int order = 1)
{
  using Index = std::array<int, 3>;
  internal::MeshFile file;
  file.file_name = "grid";
  file.dimension = 3;
  const int p = order;
  std::map<Index, unsigned int> numbers;
  const auto node = [&](const Index &at)
  {
    const auto [entry, is_new] = numbers.emplace(at, numbers.size());
    if (is_new)
      file.nodes.push_back(map(Point3(at[0], at[1], at[2]) / double(n * p)));
    return entry->second;
  };
  const auto reach = [](const Index &cell)
  {
    return std::max(
        {std::abs(2 * cell[0] + 1), std::abs(2 * cell[1] + 1), std::abs(2 * cell[2] + 1)});
  };
  for (int k = 0; k < 8 * n * n * n; ++k)
  {
    const Index cell = {{k % (2 * n) - n, k / (2 * n) % (2 * n) - n, k / (4 * n * n) - n}};
    if (reach(cell) < 2 * hole)
      continue;
    internal::MeshElement element{
        internal::ElementShape::hexahedron, 1, 0, file.cells.size(), 0, {}};
    for (int v = 0; v < 8; ++v)
      element.nodes.push_back(
          node({{p * (cell[0] + v % 2), p * (cell[1] + v / 2 % 2), p * (cell[2] + v / 4)}}));
    file.cells.push_back(element);
    for (int side = 0; side < 6; ++side)
    {
      Index beyond = cell;
      beyond[side / 2] += 2 * (side % 2) - 1;
      if (reach(beyond) > 2 * hole && reach(beyond) < 2 * n)
        continue;
      internal::MeshElement &face = file.faces.emplace_back();
      face.shape = internal::ElementShape::quadrilateral;
      face.order = order;
      face.tag = reach(beyond) > 2 * n ? side + 1 : 7;
      for (int q = 0; q < (p + 1) * (p + 1); ++q)
      {
        Index at = {{p * cell[0], p * cell[1], p * cell[2]}};
        at[side / 2] += p * (side % 2);
        at[(side / 2 + 1) % 3] += q % (p + 1);
        at[(side / 2 + 2) % 3] += q / (p + 1);
        face.nodes.push_back(node(at));
      }
    }
  }
  return file;
}

/// The cube [-1, 1]^3.
inline internal::TetrahedralMesh cube_mesh(const int n = 1)
{
  return internal::recover_tetrahedra(grid_file(n, 0, [](const Point3 &x) { return x; })).mesh;
}

/// That cube about an ellipsoid with these half-axes, whose facets have an order.
inline internal::MeshFile ellipsoid_file(const Vector3 &axes, const int hole,
                                         const unsigned int order)
{
  const double inner = hole / (hole + 1.);
  return grid_file(
      hole + 1, hole,
      [&](const Point3 &x)
      {
        if (std::max({std::abs(x[0]), std::abs(x[1]), std::abs(x[2])}) > inner + 1e-9)
          return x;
        return Point3(dealii::schur_product<1, 3>(axes, Vector3(x / x.norm())));
      },
      order);
}

/// By Gauss's rule of six points, collapsed.
inline double curved_volume(const internal::TetrahedralMesh &mesh)
{
  const dealii::QGauss<3> rule(6);
  internal::CellCurving curving(*mesh.surface, internal::tetrahedron_degree);
  double volume = 0;
  for (const internal::LooseTetrahedron &cell : mesh.cells)
  {
    const internal::CurvedTetrahedron shape = curving.curved(cell);
    if (!shape.is_curved())
      volume += dealii::determinant(shape.jacobian({})) / 6;
    for (unsigned int q = 0; shape.is_curved() && q < rule.size(); ++q)
    {
      const Point3 &x = rule.point(q);
      const Point3 unit(x[0] * (1 - x[1]) * (1 - x[2]), x[1] * (1 - x[2]), x[2]);
      volume += rule.weight(q) * (1 - x[1]) * std::pow(1 - x[2], 2) *
                dealii::determinant(shape.jacobian(unit));
    }
  }
  return volume;
}

/// The largest value of a function at some points of the curved faces with a boundary id.
inline double largest_on_boundary(const internal::TetrahedralMesh &mesh, const unsigned int id,
                                  const std::function<double(const Point3 &)> &function)
{
  internal::CellCurving curving(*mesh.surface, internal::tetrahedron_degree);
  double largest = -HUGE_VAL;
  for (const internal::LooseTetrahedron &cell : mesh.cells)
    for (unsigned int face = 0; face < 4; ++face)
      if (cell.faces[face].is_set() &&
          mesh.surface->facets()[cell.faces[face].facet].boundary_id == id)
        for (const std::array<double, 3> &shares :
             {std::array{1., 0., 0.}, {0.1, 0.9, 0.}, {0., 0.6, 0.4}, {0.15, 0.25, 0.6}})
        {
          std::array<double, 4> weights{};
          for (unsigned int i = 0; i < 3; ++i)
            weights[internal::tetrahedron_faces[face][i]] = shares[i];
          largest = std::max(
              largest, function(curving.curved(cell).map({weights[1], weights[2], weights[3]})));
        }
  return largest;
}

/// Whether no cell is folded, and the cells agree on their vertices, edges and faces.
inline testing::AssertionResult is_sound(const internal::TetrahedralMesh &mesh)
{
  using Names = std::vector<std::uint64_t>;
  if (const auto *cell = mesh.folded_cell())
    return testing::AssertionFailure() << "A cell is folded at " << cell->vertices[0];
  std::map<std::uint64_t, Point3> points;
  std::map<Names, std::pair<unsigned int, unsigned int>> anchors;
  std::map<Names, int> turns;
  std::map<Names, int> rims;
  for (const internal::LooseTetrahedron &cell : mesh.cells)
  {
    for (unsigned int i = 0; i < 4; ++i)
    {
      if (points.emplace(cell.names[i], cell.vertices[i]).first->second != cell.vertices[i])
        return testing::AssertionFailure() << "A vertex has two places.";
      Names face;
      for (const unsigned int v : internal::tetrahedron_faces[i])
        face.push_back(cell.names[v]);
      std::rotate(face.begin(), std::min_element(face.begin(), face.end()), face.end());
      turns[face] += 1;
      if (cell.faces[i].is_set())
        turns[{face[0], face[2], face[1]}] += 1;
      for (unsigned int k = 0; k < 3 && cell.faces[i].is_set(); ++k)
        ++rims[{face[k], face[(k + 1) % 3]}];
    }
    for (unsigned int edge = 0; edge < 6; ++edge)
    {
      const auto [a, b] = internal::tetrahedron_edges[edge];
      const std::pair anchor(cell.edges[edge].facet, cell.edges[edge].side);
      for (const Names &key : {Names{cell.names[a], cell.names[b]}, {cell.names[b], cell.names[a]}})
        if (anchors.emplace(key, anchor).first->second != anchor)
          return testing::AssertionFailure() << "An edge has two anchors.";
    }
  }
  for (const auto &[face, count] : turns)
    if (count != 1 || turns.count({face[0], face[2], face[1]}) == 0)
      return testing::AssertionFailure() << "A face lacks its other side, or has two.";
  for (const auto &[edge, anchor] : anchors)
    if (rims[edge] != (anchor.first != internal::Anchor::none ? 1 : 0))
      return testing::AssertionFailure() << "An edge's anchor does not fit its faces.";
  return testing::AssertionSuccess();
}
} // namespace fulmar::tests
