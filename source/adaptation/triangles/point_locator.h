#pragma once

#include "geometry/cells/patch.h"
#include "parallel/overlaps.h"

namespace fulmar::internal
{
/// find_overlaps() for the shares of two meshes of a domain.
ByRank<unsigned int> touching_triangles(const Domain &domain,
                                        const std::vector<LooseTriangle> &sources,
                                        const std::vector<LooseTriangle> &targets,
                                        MPI_Comm communicator);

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
