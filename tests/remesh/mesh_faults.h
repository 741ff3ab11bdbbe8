#pragma once

#include <deal.II/base/quadrature_lib.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <utility>

#include "geometry/cells/curved_triangle.h"

namespace fulmar::internal::samples
{
inline double least_jacobian(const TriangleMesh &mesh)
{
  double least = 1;
  for (const unsigned int degree : {geometry_degree, enriched_geometry_degree})
    for (const CurvedTriangle &cell : curved_triangles(mesh, degree))
      least = std::min(least, cell.jacobian_lower_bound());
  return least;
}

/// The area of the cells with their curved edges.
inline double curved_area(const TriangleMesh &mesh)
{
  // The determinant has degree 18, which this collapsed Gauss rule integrates exactly.
  const dealii::QGauss<2> rule(geometry_degree);
  double area = 0;
  for (const CurvedTriangle &cell : curved_triangles(mesh, geometry_degree))
    if (!cell.is_curved())
      area += cross(cell.vertices[1] - cell.vertices[0], cell.vertices[2] - cell.vertices[0]) / 2;
    else
      for (unsigned int q = 0; q < rule.size(); ++q)
      {
        const Point2 &x = rule.point(q);
        area += rule.weight(q) * (1 - x[1]) *
                determinant(cell.jacobian(Point2(x[0] * (1 - x[1]), x[1])));
      }
  return area;
}

inline std::vector<unsigned int> cells_at_vertices(const TriangleMesh &mesh)
{
  std::vector<unsigned int> counts(mesh.vertices.size(), 0);
  for (const auto &triangle : mesh.triangles)
    for (const unsigned int vertex : triangle)
      ++counts[vertex];
  return counts;
}

/// Twice Euler's characteristic.
inline long twice_characteristic(const TriangleMesh &mesh)
{
  return 2 * long(mesh.vertices.size()) - long(mesh.triangles.size() + mesh.boundary_edges.size());
}

inline std::string topology_faults(const TriangleMesh &mesh)
{
  std::string faults;
  std::set<std::array<unsigned int, 2>> edges;
  for (const auto &triangle : mesh.triangles)
    for (unsigned int i = 0; i < 3; ++i)
      if (!edges.insert(std::array{triangle[i], triangle[(i + 1) % 3]}).second)
        faults += "An edge is used twice. ";

  std::set<std::array<unsigned int, 2>> open;
  for (const auto &edge : edges)
    if (edges.count({{edge[1], edge[0]}}) == 0)
      open.insert(edge);
  std::set<std::array<unsigned int, 2>> boundary;
  std::vector<unsigned int> least_cells(mesh.vertices.size(), 4);
  for (const BoundaryEdge &edge : mesh.boundary_edges)
  {
    boundary.insert(edge.vertices);
    least_cells[edge.vertices[0]] = 2;
  }
  if (open != boundary || boundary.size() != mesh.boundary_edges.size())
    faults += "The open edges are not the boundary edges. ";

  const auto counts = cells_at_vertices(mesh);
  if (!std::equal(counts.begin(), counts.end(), least_cells.begin(), std::greater_equal<>()))
    faults += "A vertex has too few cells. ";
  return faults;
}

inline std::string boundary_faults(const TriangleMesh &mesh)
{
  std::string faults;
  std::vector<double> reached(mesh.domain.size(), 0);
  for (const BoundaryEdge &edge : mesh.boundary_edges)
  {
    const Curve &curve = *mesh.domain[edge.piece].curve;
    const auto [first, last] = edge.parameters;
    if (first != std::exchange(reached[edge.piece], last) || !(first < last))
      faults += "The edges of a piece do not follow each other. ";
    for (unsigned int end = 0; end < 2; ++end)
      if (const Point2 exact = curve.position(edge.parameters[end]);
          exact.distance(mesh.vertices[edge.vertices[end]]) > 1e-15 * exact.norm())
        faults += "A vertex is off its curve. ";
    const Vector2 a = curve.tangent(first);
    const Vector2 b = curve.tangent(last);
    if (a * b < 0.499 * a.norm() * b.norm())
      faults += "An edge turns by more than 60 degrees. ";
  }
  if (std::count(reached.begin(), reached.end(), 1.) != long(reached.size()))
    faults += "A piece is not covered. ";
  return faults;
}

/// What is wrong with a mesh made from `original`, which is nothing if the text is empty.
inline std::string mesh_faults(const TriangleMesh &mesh, const TriangleMesh &original)
{
  std::string faults = topology_faults(mesh) + boundary_faults(mesh);
  if (twice_characteristic(mesh) != twice_characteristic(original))
    faults += "Euler's formula fails. ";
  if (!(least_jacobian(mesh) > 0))
    faults += "A cell is invalid. ";
  if (!(std::abs(curved_area(mesh) / curved_area(original) - 1) < 1e-11))
    faults += "The area has changed. ";
  return faults;
}
} // namespace fulmar::internal::samples
