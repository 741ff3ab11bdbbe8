#include "singular_corners.h"

#include <algorithm>

#include "polygon.h"

namespace fulmar::internal
{
namespace
{
/// The tangent at one end of an edge. At a periodic side's, it is that of the boundary beyond.
Vector2 true_tangent(const Domain &domain, const BoundaryEdge &edge, const unsigned int end)
{
  const BoundaryPiece &piece = domain[edge.piece];
  if (!piece.partner)
    return piece.curve->tangent(edge.parameters[end]);
  if (edge.parameters[end] != end)
    return {};
  const Point2 image = domain[*piece.partner].curve->position(1 - end);
  const BoundaryPiece &beyond = *std::min_element(
      domain.begin(), domain.end(),
      [&](const BoundaryPiece &a, const BoundaryPiece &b)
      { return image.distance(a.curve->position(end)) < image.distance(b.curve->position(end)); });
  return beyond.partner ? Vector2() : beyond.curve->tangent(end);
}
} // namespace

std::vector<bool> singular_corners(const Domain &domain, const std::vector<BoundaryEdge> &edges,
                                   const std::size_t n_vertices)
{
  std::vector<Vector2> arriving(n_vertices);
  for (const BoundaryEdge &edge : edges)
    arriving[edge.vertices[1]] = true_tangent(domain, edge, 1);
  std::vector<bool> is_corner(n_vertices);
  for (const BoundaryEdge &edge : edges)
  {
    const Vector2 departing = true_tangent(domain, edge, 0);
    const unsigned int vertex = edge.vertices[0];
    is_corner[vertex] = arriving[vertex] != Vector2() && departing != Vector2() &&
                        is_singular_turn(turning_angle(departing, arriving[vertex]));
  }
  return is_corner;
}

std::vector<bool> boundary_kinks(const Domain &domain, const std::vector<BoundaryEdge> &edges,
                                 const std::size_t n_vertices)
{
  // Less than these may be the noise of a fitted curve.
  constexpr double least_turn = 1e-5;
  constexpr double least_curvature_jump = 0.05;

  std::vector<const BoundaryEdge *> arriving(n_vertices);
  for (const BoundaryEdge &edge : edges)
    arriving[edge.vertices[1]] = &edge;
  std::vector<bool> is_kink(n_vertices);
  for (const auto &[ends, piece, parameters] : edges)
  {
    if (arriving[ends[0]] == nullptr)
      continue;
    const BoundaryEdge &before = *arriving[ends[0]];
    const auto id = domain[piece].boundary_id;
    const auto last_id = domain[before.piece].boundary_id;
    const bool is_one_wall = last_id == id || (last_id == wall_id && id == wake_id);
    if (before.piece == piece || domain[piece].partner || domain[before.piece].partner ||
        !is_one_wall)
      continue;
    const Curve &first = *domain[before.piece].curve;
    const Curve &second = *domain[piece].curve;
    const double turn =
        turning_angle(second.tangent(parameters[0]), first.tangent(before.parameters[1]));
    const auto [lower, higher] =
        std::minmax({first.curvature(before.parameters[1]), second.curvature(parameters[0])});
    is_kink[ends[0]] = !is_singular_turn(turn) &&
                       (std::abs(turn) > least_turn || lower < (1 - least_curvature_jump) * higher);
  }
  return is_kink;
}

void mark_tips(const TriangleMesh &mesh, std::vector<bool> &marks)
{
  for (const auto &[ends, piece, parameters] : mesh.boundary_edges)
    for (unsigned int end = 0; end < 2; ++end)
    {
      const Point2 &vertex = mesh.vertices[ends[end]];
      const Point2 &other = mesh.vertices[ends[1 - end]];
      const double slack = 1e-9 * vertex.distance(other);
      const Vector2 tangent = mesh.domain[piece].curve->tangent(parameters[end]);
      if (vertex[1] <= slack && other[1] > slack && std::abs(tangent[0]) > 1e-3 * tangent.norm())
        marks[ends[end]] = true;
    }
}
} // namespace fulmar::internal
