#pragma once

#include "geometry/cells/curved_triangle.h"

namespace fulmar::internal
{
/// A bound on a cell's distance from its straight triangle.
double largest_bulge(const CurvedTriangle &triangle);

/// Finds points in a curved mesh. It tests containment, so it never jumps across a thin body.
class PointLocator
{
public:
  struct Location
  {
    unsigned int triangle = 0;

    /// In the unit triangle, also for a point that is slightly outside the mesh.
    Point2 unit_point;
  };

  explicit PointLocator(std::vector<CurvedTriangle> cells);
  ~PointLocator();

  /// `guess` is a triangle to try first.
  Location locate(const Point2 &point, unsigned int guess = 0) const;

private:
  std::vector<CurvedTriangle> triangles;

  struct Tree;
  std::unique_ptr<Tree> tree;
};
} // namespace fulmar::internal
