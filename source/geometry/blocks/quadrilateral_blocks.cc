#include <algorithm>
#include <cmath>

#include "block_outline.h"
#include "geometry/curves/singular_corners.h"

namespace fulmar::internal
{
namespace
{
/// Transfinite interpolation. Corners and edges run anticlockwise from the unit square's origin.
struct ExactQuadrilateral
{
  std::array<Point2, 4> corners;
  std::array<std::optional<Bulge>, 4> bulges;

  bool is_curved() const { return bulges[0] || bulges[1] || bulges[2] || bulges[3]; }

  /// The fraction along each edge. The next edge's is the depth below it.
  static std::array<double, 4> fractions(const Point2 &point)
  {
    return {{point[0], point[1], 1 - point[0], 1 - point[1]}};
  }

  Vector2 twist() const { return (corners[2] - corners[1]) - (corners[3] - corners[0]); }

  Point2 operator()(const Point2 &point) const
  {
    Vector2 offset = point[0] * (corners[1] - corners[0] + point[1] * twist()) +
                     point[1] * (corners[3] - corners[0]);
    const std::array<double, 4> along = fractions(point);
    for (unsigned int edge = 0; edge < 4; ++edge)
      if (const auto &bulge = bulges[edge])
        offset += along[(edge + 3) % 4] * bulge->offset(along[edge]);
    return corners[0] + offset;
  }

  /// The Jacobian's determinant over that of the straight cell.
  double swelling(const Point2 &point) const
  {
    std::array<Vector2, 2> axes = {{corners[1] - corners[0] + point[1] * twist(),
                                    corners[3] - corners[0] + point[0] * twist()}};
    const double straight = cross(axes[0], axes[1]);
    const std::array<double, 4> along = fractions(point);
    const auto sign = [](const unsigned int edge) { return edge < 2 ? 1. : -1.; };
    for (unsigned int edge = 0; edge < 4; ++edge)
      if (const auto &bulge = bulges[edge])
      {
        const unsigned int last = (edge + 3) % 4;
        axes[edge % 2] += sign(edge) * along[last] * bulge->slope(along[edge]);
        axes[last % 2] += sign(last) * bulge->offset(along[edge]);
      }
    return cross(axes[0], axes[1]) / straight;
  }

  /// The least and the greatest swelling on a grid.
  std::array<double, 2> swelling_range() const
  {
    constexpr unsigned int n = 16;
    std::array<double, 2> range = {{1, 1}};
    for (unsigned int i = 0; is_curved() && i <= n; ++i)
      for (unsigned int j = 0; j <= n; ++j)
      {
        const double value = swelling(Point2(i, j) / double(n));
        range = {{std::min(range[0], value), std::max(range[1], value)}};
      }
    return range;
  }

  /// From 1 for a straight cell to 0 or less for an invalid one.
  double evenness() const
  {
    const auto [least, greatest] = swelling_range();
    return std::min(least, 1 / greatest);
  }

  bool is_convex() const
  {
    for (unsigned int i = 0; i < 4; ++i)
    {
      const Vector2 next = corners[(i + 1) % 4] - corners[i];
      const Vector2 last = corners[(i + 3) % 4] - corners[i];
      if (!(cross(next, last) > 1e-6 * next.norm() * last.norm()))
        return false;
    }
    return true;
  }
};

class QuadrilateralCurver
{
public:
  QuadrilateralCurver(const Domain &domain, const QuadrilateralMesh &mesh)
      : mesh(mesh), outline(domain, mesh.boundary_edges)
  {
    for (unsigned int cell = 0; cell < mesh.cells.size(); ++cell)
      for (unsigned int side = 0; side < 4; ++side)
        place_of[edge(cell, side)] = {{cell, side}};
  }

  /// Hands the bulge of a wall edge on from layer to layer, until one is thick enough to hold it.
  void bend_layers_above(BlockOutline::Edge bent)
  {
    while (true)
    {
      const auto [cell, side] = place_of.at(bent);
      const unsigned int opposite = (side + 2) % 4;
      const BlockOutline::Edge top = edge(cell, opposite);
      const std::optional<Bulge> bulge = outline.bulge(bent);
      if (!bulge || outline.boundary_ids.count(top) > 0 || outline.bulges.count(top) > 0)
        return;
      ExactQuadrilateral trial = shape(cell);
      const double evenness = trial.evenness();
      trial.bulges[opposite] = bulge->reversed();
      if (evenness > 0.5 || trial.evenness() <= evenness)
        return;
      bent = {{top[1], top[0]}};
      outline.bulges.emplace(top, bulge->reversed());
      outline.bulges.emplace(bent, *bulge);
    }
  }

  std::optional<Block<2>> block(const unsigned int cell) const
  {
    // The margin covers what lies between the points of the grid.
    const ExactQuadrilateral exact = shape(cell);
    if (!exact.is_convex() || !(exact.swelling_range()[0] > 0.03))
      return std::nullopt;
    const auto [a, b, c, d] = mesh.cells[cell];
    const auto id = [&](const unsigned int side) { return outline.boundary_id(edge(cell, side)); };
    Block<2> result{{{a, b, d, c}}, {}, {{id(3), id(1), id(0), id(2)}}};
    if (exact.is_curved())
      result.map = exact;
    return result;
  }

private:
  BlockOutline::Edge edge(const unsigned int cell, const unsigned int side) const
  {
    return {{mesh.cells[cell][side], mesh.cells[cell][(side + 1) % 4]}};
  }

  ExactQuadrilateral shape(const unsigned int cell) const
  {
    ExactQuadrilateral result;
    for (unsigned int side = 0; side < 4; ++side)
    {
      result.corners[side] = mesh.vertices[mesh.cells[cell][side]];
      result.bulges[side] = outline.bulge(edge(cell, side));
    }
    return result;
  }

  const QuadrilateralMesh &mesh;
  BlockOutline outline;

  /// The cell on the left of each edge, and which of its sides that is.
  std::map<BlockOutline::Edge, std::array<unsigned int, 2>> place_of;
};
} // namespace

std::optional<BlockMesh<2>> quadrilateral_blocks(const Domain &domain,
                                                 const QuadrilateralMesh &mesh)
{
  QuadrilateralCurver curver(domain, mesh);
  for (const BoundaryEdge &edge : mesh.boundary_edges)
    curver.bend_layers_above(edge.vertices);

  BlockMesh<2> result{
      mesh.vertices, {}, singular_corners(domain, mesh.boundary_edges, mesh.vertices.size())};
  for (unsigned int cell = 0; cell < mesh.cells.size(); ++cell)
  {
    std::optional<Block<2>> block = curver.block(cell);
    if (!block)
      return std::nullopt;
    result.blocks.push_back(std::move(*block));
  }
  return result;
}
} // namespace fulmar::internal
