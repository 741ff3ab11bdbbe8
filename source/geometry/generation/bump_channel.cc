#include "bump_channel.h"

#include <cmath>

#include "geometry/curves/bump_shape.h"
#include "geometry/curves/simple_curves.h"

namespace fulmar::internal
{
namespace
{
class GaussianFloor final : public Curve
{
public:
  Point2 position(const double t) const override
  {
    const double x = bump::half_length * (2 * t - 1);
    return {x, bump::floor_height(x)};
  }

  Vector2 tangent(const double t) const override
  {
    const Point2 point = position(t);
    return 2 * bump::half_length * Vector2({1, -2 * bump::steepness * point[0] * point[1]});
  }

  double curvature(const double t) const override
  {
    const Point2 point = position(t);
    const double bend =
        2 * bump::steepness * point[1] * (2 * bump::steepness * point[0] * point[0] - 1);
    return std::abs(bend) / std::pow(tangent(t).norm() / (2 * bump::half_length), 3);
  }
};
} // namespace

TriangleMesh bump_channel(const double fineness)
{
  const unsigned int n_rows = std::lround(3 * fineness);
  const unsigned int n_columns = 4 * n_rows;
  const auto floor = std::make_shared<GaussianFloor>();
  const Point2 top_left(-bump::half_length, bump::ceiling_height);
  const Point2 top_right(bump::half_length, bump::ceiling_height);

  TriangleMesh mesh;
  mesh.domain = {{floor, wall_id},
                 {std::make_shared<LineSegment>(floor->position(1), top_right), outlet_id},
                 {std::make_shared<LineSegment>(top_right, top_left), ceiling_id},
                 {std::make_shared<LineSegment>(top_left, floor->position(0)), inlet_id}};

  const auto along = [&](const double i) { return bump::along(i / n_columns); };
  const auto up = [&](const double j) { return bump::up(j / n_rows); };
  const auto vertex = [&](const unsigned int i, const unsigned int j)
  { return i * (n_rows + 1) + j; };
  for (unsigned int i = 0; i <= n_columns; ++i)
    for (unsigned int j = 0; j <= n_rows; ++j)
    {
      const Point2 foot = floor->position(along(i));
      mesh.vertices.emplace_back(foot[0], (1 - up(j)) * foot[1] + up(j) * bump::ceiling_height);
    }

  for (unsigned int i = 0; i < n_columns; ++i)
  {
    for (unsigned int j = 0; j < n_rows; ++j)
    {
      mesh.triangles.push_back({{vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1)}});
      mesh.triangles.push_back({{vertex(i, j), vertex(i + 1, j + 1), vertex(i, j + 1)}});
    }
    mesh.boundary_edges.push_back(
        {{{vertex(i, 0), vertex(i + 1, 0)}}, 0, {{along(i), along(i + 1)}}});
    mesh.boundary_edges.push_back(
        {{{vertex(i + 1, n_rows), vertex(i, n_rows)}}, 2, {{1 - along(i + 1), 1 - along(i)}}});
  }
  for (unsigned int j = 0; j < n_rows; ++j)
  {
    mesh.boundary_edges.push_back(
        {{{vertex(n_columns, j), vertex(n_columns, j + 1)}}, 1, {{up(j), up(j + 1)}}});
    mesh.boundary_edges.push_back(
        {{{vertex(0, j + 1), vertex(0, j)}}, 3, {{1 - up(j + 1), 1 - up(j)}}});
  }
  return mesh;
}
} // namespace fulmar::internal
