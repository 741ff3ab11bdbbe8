#include "block_outline.h"

#include "geometry/cells/curved_triangle.h"

namespace fulmar::internal
{
Bulge::Bulge(std::shared_ptr<const Curve> curve, const std::array<double, 2> &parameters)
    : curve(std::move(curve)), parameters(parameters), start(this->curve->position(parameters[0])),
      chord(this->curve->position(parameters[1]) - start)
{
}

Vector2 Bulge::offset(const double fraction) const
{
  return curve->position((1 - fraction) * parameters[0] + fraction * parameters[1]) - start -
         fraction * chord;
}

Vector2 Bulge::slope(const double fraction) const
{
  const double span = parameters[1] - parameters[0];
  return span * curve->tangent(parameters[0] + fraction * span) - chord;
}

Bulge Bulge::reversed() const
{
  return {curve, {{parameters[1], parameters[0]}}};
}

BlockOutline::BlockOutline(const Domain &domain, const std::vector<BoundaryEdge> &edges)
{
  for (const BoundaryEdge &edge : edges)
  {
    const BoundaryPiece &piece = domain[edge.piece];
    boundary_ids[edge.vertices] = piece.boundary_id;
    if (!fit_edge_modes(*piece.curve, edge.parameters, enriched_geometry_degree).empty())
      bulges.emplace(edge.vertices, Bulge(piece.curve, edge.parameters));
  }
}

dealii::types::boundary_id BlockOutline::boundary_id(const Edge &edge) const
{
  const auto found = boundary_ids.find(edge);
  return found == boundary_ids.end() ? dealii::numbers::internal_face_boundary_id : found->second;
}

std::optional<Bulge> BlockOutline::bulge(const Edge &edge) const
{
  const auto found = bulges.find(edge);
  return found == bulges.end() ? std::nullopt : std::optional(found->second);
}
} // namespace fulmar::internal
