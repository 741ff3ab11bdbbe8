#pragma once

#include <deal.II/base/quadrature_lib.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

#include "geometry/blocks/block_meshes.h"

namespace fulmar::internal::block_checks
{
template <int dim>
dealii::Point<dim> unit_corner(const unsigned int v)
{
  dealii::Point<dim> corner;
  for (unsigned int d = 0; d < dim; ++d)
    corner[d] = v >> d & 1;
  return corner;
}

/// By differences of fourth order, for a point that is not too near a face.
template <int dim>
double determinant_at(const BlockMesh<dim> &mesh, const Block<dim> &block,
                      const dealii::Point<dim> &point, const double step = 1e-3)
{
  dealii::Tensor<2, dim> jacobian;
  for (unsigned int d = 0; d < dim; ++d)
  {
    const auto at = [&](const double n)
    { return map_point(mesh, block, point + n * step * dealii::Point<dim>::unit_vector(d)); };
    jacobian[d] = (8. * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * step);
  }
  return determinant(jacobian);
}

/// Also checks that the Jacobian is positive, there and close to each corner.
template <int dim>
double volume(const BlockMesh<dim> &mesh)
{
  const dealii::QGauss<dim> gauss(10);
  const dealii::Point<dim> middle = unit_corner<dim>(7) / 2.;
  double sum = 0;
  unsigned int n_inverted = 0;
  for (const Block<dim> &block : mesh.blocks)
  {
    for (unsigned int q = 0; q < gauss.size(); ++q)
    {
      const double value = determinant_at(mesh, block, gauss.point(q));
      sum += gauss.weight(q) * value;
      n_inverted += !(value > 0);
    }
    for (unsigned int v = 0; v < block.vertices.size(); ++v)
      n_inverted += !(
          determinant_at(mesh, block, middle + 0.9994 * (unit_corner<dim>(v) - middle), 1e-4) > 0);
  }
  EXPECT_EQ(n_inverted, 0U);
  return sum;
}

template <int dim>
using PointsById = std::map<dealii::types::boundary_id, std::vector<dealii::Point<dim>>>;

/// Checks vertices and common faces, and returns a point on each boundary face.
template <int dim>
PointsById<dim> conforming_boundary(const BlockMesh<dim> &mesh)
{
  struct Side
  {
    dealii::types::boundary_id id;
    dealii::Point<dim> point;
  };
  std::map<std::set<unsigned int>, std::vector<Side>> faces;
  std::set<unsigned int> used;
  double miss = 0;
  const auto compare = [&](const dealii::Point<dim> &a, const dealii::Point<dim> &b)
  { miss = std::max(miss, a.distance(b) / (1 + a.norm())); };
  for (const Block<dim> &block : mesh.blocks)
    for (unsigned int face = 0; face < 2 * dim; ++face)
    {
      // Weights that depend only on the vertices give both sides the same point, off the centre.
      std::set<unsigned int> key;
      dealii::Point<dim> sum;
      double total = 0;
      for (unsigned int v = 0; v < block.vertices.size(); ++v)
        if (const unsigned int vertex = block.vertices[v]; (v >> face / 2 & 1) == face % 2)
        {
          compare(map_point(mesh, block, unit_corner<dim>(v)), mesh.vertices[vertex]);
          key.insert(vertex);
          used.insert(vertex);
          const double weight = 1.1 + std::sin(vertex);
          sum += weight * unit_corner<dim>(v);
          total += weight;
        }
      faces[key].push_back({block.boundary_ids[face], map_point(mesh, block, sum / total)});
    }

  PointsById<dim> boundary;
  for (const auto &[key, sides] : faces)
  {
    for (const Side &side : sides)
      EXPECT_EQ(sides.size(), side.id == dealii::numbers::internal_face_boundary_id ? 2U : 1U);
    compare(sides.front().point, sides.back().point);
    if (sides.size() == 1)
      boundary[sides[0].id].push_back(sides[0].point);
  }
  EXPECT_LT(miss, 1e-13);
  EXPECT_EQ(used.size(), mesh.vertices.size());
  EXPECT_EQ(mesh.is_corner.size(), mesh.vertices.size());
  return boundary;
}

/// The largest magnitude of a function at some points, of which there must be one.
template <int dim, typename Function>
double largest_at(const std::vector<dealii::Point<dim>> &points, const Function &function)
{
  EXPECT_FALSE(points.empty());
  double largest = 0;
  for (const dealii::Point<dim> &point : points)
    largest = std::max(largest, std::abs(function(point)));
  return largest;
}

template <int dim>
double radius_miss(const std::vector<dealii::Point<dim>> &points, const double radius)
{
  return largest_at(points, [&](const auto &point) { return point.norm() / radius - 1; });
}

template <int dim>
std::vector<dealii::Point<dim>> corners_of(const BlockMesh<dim> &mesh)
{
  std::vector<dealii::Point<dim>> corners;
  for (std::size_t vertex = 0; vertex < mesh.vertices.size(); ++vertex)
    if (mesh.is_corner[vertex])
      corners.push_back(mesh.vertices[vertex]);
  return corners;
}
} // namespace fulmar::internal::block_checks
