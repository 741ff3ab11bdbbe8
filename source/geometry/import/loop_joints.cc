#include <algorithm>
#include <cmath>

#include "boundary_loops.h"

namespace fulmar::internal
{
namespace
{
/// Tells corners from bends by how a loop turns at a node and at those beside it.
class JointFinder
{
public:
  explicit JointFinder(const BoundaryLoop &loop)
      : loop(loop), n(loop.size()), turns(loop_turns(loop)), joints(n, Joint::smooth)
  {
  }

  std::vector<Joint> find()
  {
    // A corner hides one beside it until it is found itself.
    for (unsigned int pass = 0; pass < 4; ++pass)
      mark(Joint::corner,
           [&](const int i) {
             return is_sharp(i) || stands_out(i) || ends_facet(i, 1) || ends_facet(i, -1) ||
                    is_kink(i);
           });
    mark(Joint::end_of_line, [&](const int i) { return ends_line(i, 1) || ends_line(i, -1); });
    return joints;
  }

private:
  static constexpr double pi = dealii::numbers::PI;

  /// The least corner between curved stretches.
  static constexpr double least_kink = 0.02;

  /// Beside a round nose, however coarse, the sides turn by about 0.3 of its wedge or more.
  static constexpr double quiet = 0.12;

  template <typename Test>
  void mark(const Joint joint, const Test &test)
  {
    std::vector<Joint> next = joints;
    for (int i = 0; i < n; ++i)
      if (joints[i] == Joint::smooth && loop[i].vertex != no_vertex && test(i))
        next[i] = joint;
    joints = std::move(next);
  }

  int wrap(const int i) const { return (i + n) % n; }
  double turn(const int i) const { return turns[wrap(i)]; }
  bool is_corner(const int i) const { return joints[wrap(i)] == Joint::corner; }

  double length(const int i, const int step) const
  {
    return loop[wrap(i)].position.distance(loop[wrap(i + step)].position);
  }

  /// The turn that rounding can cause.
  double noise(const int i) const
  {
    double unit = 1e-13 * loop[wrap(i)].position.norm();
    for (const int j : {i - 1, i, i + 1})
      unit = std::max(unit, loop[wrap(j)].resolution);
    return 1e-9 + 3 * unit / std::min(length(i, -1), length(i, 1));
  }

  /// How much the loop bends at a node, leaving out corners and rounding.
  double bend(const int i) const
  {
    return is_corner(i) || std::abs(turn(i)) <= noise(i) ? 0 : std::abs(turn(i));
  }

  /// The bend on one side of a node. The second neighbour counts, in case the first is an
  /// inflection.
  double bend_beside(const int i, const int step) const
  {
    return bend(i + step) == 0 ? 0 : std::max(bend(i + step), bend(i + 2 * step) / 2);
  }

  double curvature(const int i) const { return 2 * turn(i) / (length(i, -1) + length(i, 1)); }

  /// A turn of about a right angle or more, other than a thin round nose.
  bool is_sharp(const int i) const
  {
    const double angle = std::abs(turn(i));
    const double wedge = pi - angle;
    const auto rounds_nose = [&](const int j)
    { return turn(i) * turn(j) > 0 && bend(j) > 0.15 * wedge && bend(j) < 0.6 * wedge; };
    if (angle > 2.2)
      return wedge < 0.4 || !rounds_nose(i - 1) || !rounds_nose(i + 1);
    const auto ends_bend = [&](const int j)
    { return bend(j) == 0 || (turn(i) * turn(j) < 0 && bend(j) > 0.5); };
    if (angle > 1.1 && (ends_bend(i - 1) || ends_bend(i + 1)))
      return true;

    // Where the tip of a nose falls between two nodes, they share its turn.
    const double partner = std::max(bend(i - 1), bend(i + 1));
    const double opening = partner > 1 ? std::max(wedge - partner, 0.4) : wedge;
    const auto is_unlike_nose = [&](const int j)
    {
      return bend(j) < 0.15 * std::min(angle, opening) ||
             (angle > 1.3 && (bend(j) > 1.3 || turn(i) * turn(j) < 0));
    };
    return angle > 1 && is_unlike_nose(i - 1) && is_unlike_nose(i + 1);
  }

  bool stands_out(const int i) const
  {
    const double beside = std::max(bend_beside(i, -1), bend_beside(i, 1));
    const double least = beside == 0 ? 1e-4 + 5 * noise(i) : least_kink + 3 * noise(i);
    return bend(i) > least && beside < quiet * std::min(bend(i), pi - bend(i));
  }

  /// Whether a node and its neighbour both stand out, as at a base or a chamfer of one edge.
  bool ends_facet(const int i, const int step) const
  {
    const int j = wrap(i + step);
    // Three equal edges from corner to corner are how a mesher divides an arc.
    const auto is_like_facet = [&](const double other)
    { return std::abs(other / length(i, step) - 1) < 0.01; };
    if (is_corner(i - step) && is_corner(j + step) && turn(i) * turn(j) > 0 &&
        is_like_facet(length(i, -step)) && is_like_facet(length(j, step)))
      return false;
    const double less = std::min(bend(i), bend(j));
    const double wedge = std::abs(pi - std::abs(turn(i) + turn(j)));
    return loop[j].vertex != no_vertex && less > least_kink + 3 * noise(i) &&
           std::max(bend_beside(i, -step), bend_beside(j, step)) <= quiet * std::min(less, wedge);
  }

  /// Whether the tangents differ that the steady curvatures on both sides lead to.
  bool is_kink(const int i) const
  {
    double kink = turn(i);
    double doubt = 0;
    for (const int step : {-1, 1})
    {
      if (is_corner(i + step))
      {
        doubt += std::abs(turn(i - step)) / 4;
        continue;
      }
      // So sharp a turn tells no curvature. If it is a corner, a later pass knows.
      if (bend(i + step) > 1)
        return false;
      kink -= curvature(i + step) * length(i, step) / 2;
      doubt += is_corner(i + 2 * step)
                   ? bend(i + step) / 8
                   : std::abs(curvature(i + step) - curvature(i + 2 * step)) * length(i, step);
    }
    return kink * turn(i) > 0 &&
           std::min(std::abs(kink), 2 * std::abs(turn(i))) >
               least_kink + 3 * noise(i) + 8 * doubt &&
           std::abs(turn(i)) < 2.2;
  }

  bool ends_line(const int i, const int step) const
  {
    return bend(i) > 30 * noise(i) && bend(i + step) == 0 && !is_corner(i + step) &&
           bend(i + 2 * step) == 0;
  }

  const BoundaryLoop &loop;
  int n;
  std::vector<double> turns;
  std::vector<Joint> joints;
};
} // namespace

std::vector<Joint> loop_joints(const BoundaryLoop &loop)
{
  return JointFinder(loop).find();
}
} // namespace fulmar::internal
