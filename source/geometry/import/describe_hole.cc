#include <algorithm>
#include <limits>

#include "loop_pieces.h"

namespace fulmar::internal
{
namespace
{
/// The point of a loop where `weight` |x - origin|^2 / 2 + `slope` . (x - origin) is greatest.
Point2 extreme_point(const FittedLoop &loop, const Point2 &origin, const double weight,
                     const Vector2 &slope)
{
  Point2 best;
  double greatest = -std::numeric_limits<double>::infinity();
  const auto consider = [&](const Point2 &point)
  {
    const double value = (weight * (point - origin) / 2 + slope) * (point - origin);
    if (value > greatest)
    {
      greatest = value;
      best = point;
    }
  };
  for (const LoopPiece &piece : loop.pieces)
  {
    const Curve &curve = *piece.curve;
    const auto rises = [&](const double t)
    { return (weight * (curve.position(t) - origin) + slope) * curve.tangent(t) > 0; };
    for (std::size_t i = 1; i < piece.parameters.size(); ++i)
    {
      std::array bracket = {piece.parameters[i - 1], piece.parameters[i]};
      consider(curve.position(bracket[0]));
      if (!rises(bracket[0]) || rises(bracket[1]))
        continue;
      for (unsigned int step = 0; step < 50; ++step)
      {
        const double middle = (bracket[0] + bracket[1]) / 2;
        bracket[rises(middle) ? 0 : 1] = middle;
      }
      consider(curve.position(bracket[0]));
    }
  }
  return best;
}
} // namespace

MeshHole describe_hole(const FittedLoop &loop)
{
  const Point2 start = loop.pieces[0].curve->position(0);
  const Point2 front = extreme_point(loop, start, 0, Point2(-1, 0));
  const Point2 rear = extreme_point(loop, start, 0, Point2(1, 0));
  const double length = rear[0] - front[0];

  // A sharp edge has a wedge of less than 80 degrees.
  std::vector<Point2> sharp_edges;
  std::vector<Point2> base_corners;
  for (const auto &[position, turn] : loop.corners)
  {
    if (turn < -1.75 && position[0] > rear[0] - length / 2)
      sharp_edges.push_back(position);
    if (turn < -0.5 && position[0] > rear[0] - 0.02 * length)
      base_corners.push_back(position);
  }

  MeshHole hole;
  Section &section = hole.section;
  hole.has_sharp_trailing_edge =
      sharp_edges.size() == 1 && base_corners.size() == 1 && sharp_edges[0] == base_corners[0];
  section.has_sharp_trailing_edge = hole.has_sharp_trailing_edge;
  section.trailing_edge = base_corners.empty() ? rear : Point2();
  for (const Point2 &corner : base_corners)
    section.trailing_edge += corner / static_cast<double>(base_corners.size());
  section.leading_edge = extreme_point(loop, section.trailing_edge, 1, {});

  for (const LoopPiece &piece : loop.pieces)
    section.pieces.push_back(piece.curve);
  const auto starts_nearer = [&](const auto &a, const auto &b)
  {
    return a->position(0).distance(section.trailing_edge) <
           b->position(0).distance(section.trailing_edge);
  };
  auto &pieces = section.pieces;
  std::rotate(pieces.begin(), std::min_element(pieces.begin(), pieces.end(), starts_nearer),
              pieces.end());
  return hole;
}
} // namespace fulmar::internal
