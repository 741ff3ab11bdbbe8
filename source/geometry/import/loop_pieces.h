#pragma once

#include <vector>

#include "boundary_loops.h"

namespace fulmar::internal
{
/// A piece of a recovered boundary, with the mesh's vertices along it.
struct LoopPiece
{
  std::shared_ptr<const Curve> curve;

  /// Zero for none.
  int tag = 0;

  std::vector<unsigned int> vertices;
  std::vector<double> parameters;
};

struct LoopCorner
{
  Point2 position;

  /// Negative where the boundary juts into the fluid.
  double turn = 0;
};

struct FittedLoop
{
  /// In the order of the loop. There are at least two.
  std::vector<LoopPiece> pieces;

  std::vector<LoopCorner> corners;

  /// The places where no smooth curve would follow the nodes, so that a corner was put in.
  std::vector<Point2> forced_corners;
};

/// Lines, arcs and splines along a loop. They may miss its nodes by their rounding if `smooths`.
FittedLoop fit_loop(const BoundaryLoop &loop, bool smooths);

/// The hole within a loop, without its boundary ids.
MeshHole describe_hole(const FittedLoop &loop);
} // namespace fulmar::internal
