#include "periodic_links.h"

#include <fulmar/base/errors.h>

#include <algorithm>
#include <map>
#include <set>

#include "geometry/curves/message_text.h"
#include "geometry/curves/moved_curves.h"
#include "geometry/curves/polygon.h"

namespace fulmar::internal
{
namespace
{
/// Boundary edges in a row, by their indices.
using Side = std::vector<unsigned int>;

Vector2 chord_of(const TriangleMesh &mesh, const BoundaryEdge &edge)
{
  return mesh.vertices[edge.vertices[1]] - mesh.vertices[edge.vertices[0]];
}

/// A side ends where the boundary id changes, or at about a right angle.
std::vector<Side> marked_sides(const std::vector<bool> &is_marked, const TriangleMesh &mesh)
{
  constexpr double largest_turn = 1.4;
  const std::vector<BoundaryEdge> &edges = mesh.boundary_edges;
  std::map<unsigned int, unsigned int> departing;
  for (unsigned int k = 0; k < edges.size(); ++k)
    if (is_marked[edges[k].piece])
      departing[edges[k].vertices[0]] = k;

  std::map<unsigned int, unsigned int> successors;
  std::set<unsigned int> followers;
  for (const auto &[vertex, k] : departing)
    if (const auto found = departing.find(edges[k].vertices[1]); found != departing.end())
      if (const BoundaryEdge &next = edges[found->second];
          next.piece == edges[k].piece ||
          (mesh.domain[next.piece].boundary_id == mesh.domain[edges[k].piece].boundary_id &&
           std::abs(turning_angle(chord_of(mesh, edges[k]), chord_of(mesh, next))) < largest_turn))
        followers.insert(successors[k] = found->second);

  std::vector<Side> sides;
  std::size_t n_taken = 0;
  for (const auto &[vertex, k] : departing)
    if (followers.count(k) == 0)
    {
      Side &side = sides.emplace_back(1, k);
      while (successors.count(side.back()) != 0)
        side.push_back(successors[side.back()]);
      n_taken += side.size();
    }
  if (n_taken < departing.size())
    throw InputError("A periodic boundary is a closed loop, so it has no translate to be joined "
                     "to. Give it another condition.");
  return sides;
}

/// The translation that takes the vertices of one side to those of another, if there is one.
std::optional<Vector2> translation(const TriangleMesh &mesh, const Side &from, const Side &to)
{
  // Of an edge's length. It allows for coordinates of six digits.
  constexpr double slack = 2e-3;
  if (from.size() != to.size())
    return std::nullopt;
  const std::vector<BoundaryEdge> &edges = mesh.boundary_edges;
  const Vector2 shift =
      mesh.vertices[edges[to.back()].vertices[1]] - mesh.vertices[edges[from[0]].vertices[0]];
  for (std::size_t k = 0; k < from.size(); ++k)
  {
    const BoundaryEdge &edge = edges[from[k]];
    const Point2 &image = mesh.vertices[edges[to[to.size() - 1 - k]].vertices[0]];
    if (image.distance(mesh.vertices[edge.vertices[1]] + shift) >
        slack * chord_of(mesh, edge).norm())
      return std::nullopt;
  }
  return shift;
}

/// The second side gets new pieces, and its own are left without edges.
void make_translate(const Side &from, const Side &to, TriangleMesh &mesh)
{
  const Vector2 shift = translation(mesh, from, to).value();
  for (std::size_t k = 0; k < from.size(); ++k)
  {
    const BoundaryEdge &edge = mesh.boundary_edges[from[k]];
    BoundaryEdge &image = mesh.boundary_edges[to[to.size() - 1 - k]];
    if (!mesh.domain[edge.piece].partner)
    {
      mesh.domain[edge.piece].partner = mesh.domain.size();
      mesh.domain.push_back({opposite_side(mesh.domain[edge.piece].curve, shift),
                             mesh.domain[image.piece].boundary_id, edge.piece});
    }
    image.piece = *mesh.domain[edge.piece].partner;
    image.parameters = {{1 - edge.parameters[1], 1 - edge.parameters[0]}};
    mesh.vertices[image.vertices[0]] = mesh.vertices[edge.vertices[1]] + shift;
  }
}

/// Drops the pieces without edges, and ends each of the others at its vertices.
void tidy_pieces(TriangleMesh &mesh)
{
  std::vector<std::array<std::optional<Point2>, 2>> ends(mesh.domain.size());
  for (const BoundaryEdge &edge : mesh.boundary_edges)
    for (unsigned int end = 0; end < 2; ++end)
      if (edge.parameters[end] == end)
        ends[edge.piece][end] = mesh.vertices[edge.vertices[end]];

  Domain kept;
  std::vector<unsigned int> numbers;
  for (unsigned int piece = 0; piece < ends.size(); ++piece)
  {
    numbers.push_back(kept.size());
    if (const auto &[first, last] = ends[piece]; first && last)
      kept.emplace_back(mesh.domain[piece]).curve =
          with_ends(mesh.domain[piece].curve, *first, *last);
  }
  for (BoundaryPiece &piece : kept)
    if (piece.partner)
      piece.partner = numbers[*piece.partner];
  mesh.domain = std::move(kept);
  for (BoundaryEdge &edge : mesh.boundary_edges)
  {
    edge.piece = numbers[edge.piece];
    mesh.vertices[edge.vertices[0]] = mesh.domain[edge.piece].curve->position(edge.parameters[0]);
  }
}
} // namespace

void link_periodic_sides(const std::vector<bool> &is_marked, TriangleMesh &mesh)
{
  std::vector<Side> sides = marked_sides(is_marked, mesh);
  if (sides.empty())
    return;
  while (!sides.empty())
  {
    const Side side = sides.front();
    sides.erase(sides.begin());
    const auto distance = [&](const Side &other)
    {
      const std::optional<Vector2> shift = translation(mesh, side, other);
      return shift ? shift->norm() : INFINITY;
    };
    const auto nearest =
        std::min_element(sides.begin(), sides.end(),
                         [&](const Side &a, const Side &b) { return distance(a) < distance(b); });
    if (nearest == sides.end() || std::isinf(distance(*nearest)))
      throw InputError(
          "The periodic side from " +
          rounded(mesh.vertices[mesh.boundary_edges[side[0]].vertices[0]]) + " to " +
          rounded(mesh.vertices[mesh.boundary_edges[side.back()].vertices[1]]) + ", of " +
          counted(side.size(), "edge", "edges") +
          ", has no partner. Another periodic side must be its translate, vertex by vertex, as "
          "Gmsh's Periodic Curve makes it. Sides that are turned against each other are not "
          "taken.");
    make_translate(side, *nearest, mesh);
    sides.erase(nearest);
  }
  tidy_pieces(mesh);
}
} // namespace fulmar::internal
