#pragma once

#include <array>
#include <map>
#include <optional>

#include "block_meshes.h"

namespace fulmar::internal
{
/// How a stretch of curve departs from its chord. Any edge may take it as its shape.
class Bulge
{
public:
  Bulge(std::shared_ptr<const Curve> curve, const std::array<double, 2> &parameters);

  /// At a fraction of the edge. It vanishes at both ends.
  Vector2 offset(double fraction) const;

  /// The derivative of offset().
  Vector2 slope(double fraction) const;

  /// The same shape, from the other end.
  Bulge reversed() const;

private:
  std::shared_ptr<const Curve> curve;
  std::array<double, 2> parameters;
  Point2 start;
  Vector2 chord;
};

/// What is known of the edges of a plane mesh, each by its first and its second vertex.
struct BlockOutline
{
  using Edge = std::array<unsigned int, 2>;

  BlockOutline(const Domain &domain, const std::vector<BoundaryEdge> &edges);

  /// That of an interior face for an edge which is not on the boundary.
  dealii::types::boundary_id boundary_id(const Edge &edge) const;

  /// None for a straight edge.
  std::optional<Bulge> bulge(const Edge &edge) const;

  std::map<Edge, dealii::types::boundary_id> boundary_ids;
  std::map<Edge, Bulge> bulges;
};

/// Nothing if a cell is not convex, or cannot be curved validly.
std::optional<BlockMesh<2>> quadrilateral_blocks(const Domain &domain,
                                                 const QuadrilateralMesh &mesh);
} // namespace fulmar::internal
