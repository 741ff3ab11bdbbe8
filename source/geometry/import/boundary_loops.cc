#include "boundary_loops.h"

#include <fulmar/base/errors.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "geometry/curves/message_text.h"
#include "geometry/curves/polygon.h"

namespace fulmar::internal
{
namespace
{
/// The significant digits of the shortest decimal form of a number, and its power of ten.
std::array<int, 2> decimal_form(const double value)
{
  std::array<char, 32> text{};
  char *end = std::to_chars(text.data(), text.data() + text.size() - 1, std::abs(value),
                            std::chars_format::scientific)
                  .ptr;
  const char *exponent = std::find(text.data(), end, 'e');
  return {{std::max<int>(exponent - text.data() - 1, 1), std::atoi(exponent + 1)}};
}

/// Finds whether coordinates were written to some decimals or digits, or in single precision.
void estimate_resolution(BoundaryLoop &loop)
{
  int most_digits = 0;
  int last_place = std::numeric_limits<int>::max();
  bool is_single = true;
  for (const LoopNode &node : loop)
    for (const double value : {node.position[0], node.position[1]})
    {
      const auto [n_digits, power] = decimal_form(value);
      most_digits = std::max(most_digits, n_digits);
      last_place = std::min(last_place, power + 1 - n_digits);
      is_single =
          is_single && std::abs(static_cast<float>(value) - value) <= 1e-9 * std::abs(value);
    }

  // Coordinates rounder than this were chosen so, not rounded.
  if (most_digits < 5)
    return;
  const auto unit = [&](const double value)
  {
    // A power of ten, such as the end of a unit chord, is as exact as the numbers below it.
    const double size = (1 - 1e-12) * std::max(std::abs(value), 1e-100);
    return std::max(std::pow(10., std::max(last_place, decimal_form(size)[1] + 1 - most_digits)),
                    is_single ? std::numeric_limits<float>::epsilon() * size : 0);
  };

  // Only the part across the boundary changes its shape.
  const std::size_t n = loop.size();
  for (std::size_t i = 0; i < n; ++i)
  {
    const Point2 &position = loop[i].position;
    double across = 0;
    for (const std::size_t j : {i + n - 1, i + 1})
    {
      const Vector2 edge = loop[j % n].position - position;
      across =
          std::max(across, std::hypot(unit(position[0]) * edge[1], unit(position[1]) * edge[0]) /
                               edge.norm());
    }
    loop[i].resolution = std::min(across, 0.05 * position.distance(loop[(i + 1) % n].position));
  }
}

Polygon loop_polygon(const BoundaryLoop &loop)
{
  Polygon polygon;
  for (const LoopNode &node : loop)
    polygon.push_back(node.position);
  return polygon;
}

InputError non_conforming(const std::string &place, const Point2 &point)
{
  return InputError{place + ": the mesh is not conforming at " + rounded(point) +
                    ". Cells must meet in whole edges, without hanging or duplicate nodes, and " +
                    "the boundary must not touch itself. In Gmsh, try Coherence."};
}

void append_side(const MeshFile &file, const OpenSide &side, BoundaryLoop &loop)
{
  const auto at = [&](const std::size_t i) { return plane_position(file, side.nodes[i]); };
  const Vector2 chord = at(side.nodes.size() - 1) - at(0);
  for (std::size_t i = 0; i + 1 < side.nodes.size(); ++i)
  {
    const Vector2 step = at(i + 1) - at(i);
    if (!(step * chord > 1e-9 * chord.norm_square()) || step.norm() < 1e-14 * at(i).norm())
      throw InputError(file.place(*side.cell) + " is inverted or degenerate: its boundary edge " +
                       "doubles back at " + rounded(at(i)) + ". Move its nodes, or mesh again.");
    loop.push_back({at(i), i == 0 ? side.vertices[0] : no_vertex, side.tag});
  }
}

/// Duplicate nodes make a slit, and a hanging node a hole without area.
void check_no_slits(const std::string &file_name, const std::vector<BoundaryLoop> &loops)
{
  std::vector<std::pair<double, double>> positions;
  for (const BoundaryLoop &loop : loops)
  {
    const std::vector<double> turns = loop_turns(loop);
    for (std::size_t i = 0; i < loop.size(); ++i)
    {
      if (std::abs(turns[i]) > dealii::numbers::PI - 1e-9)
        throw non_conforming(file_name, loop[i].position);
      positions.emplace_back(loop[i].position[0], loop[i].position[1]);
    }
  }
  std::sort(positions.begin(), positions.end());
  if (const auto twin = std::adjacent_find(positions.begin(), positions.end());
      twin != positions.end())
    throw non_conforming(file_name, {twin->first, twin->second});
}

void check_no_crossing(const std::string &file_name, const std::vector<BoundaryLoop> &loops)
{
  // A sweep that stops at the first crossing. Its slant keeps it from meeting all edges of a
  // vertical boundary at once.
  struct Step
  {
    double low;
    double high;
    const LoopNode *from;
    const LoopNode *to;
  };
  const Vector2 direction = Point2(1, 0.371);
  std::vector<Step> steps;
  for (const BoundaryLoop &loop : loops)
    for (std::size_t i = 0; i < loop.size(); ++i)
    {
      const LoopNode &next = loop[(i + 1) % loop.size()];
      const double a = direction * loop[i].position;
      const double b = direction * next.position;
      steps.push_back({std::min(a, b), std::max(a, b), &loop[i], &next});
    }
  std::sort(steps.begin(), steps.end(), [](const Step &a, const Step &b) { return a.low < b.low; });

  const auto are_apart = [](const Step &a, const Step &b, const unsigned int axis)
  {
    return std::max(a.from->position[axis], a.to->position[axis]) <
           std::min(b.from->position[axis], b.to->position[axis]);
  };
  const auto straddles = [](const Step &a, const Step &b)
  {
    const Vector2 line = b.to->position - b.from->position;
    return cross(line, a.from->position - b.from->position) *
               cross(line, a.to->position - b.from->position) <=
           0;
  };
  for (auto a = steps.begin(); a != steps.end(); ++a)
    for (auto b = a + 1; b != steps.end() && b->low <= a->high; ++b)
      if (a->to != b->from && b->to != a->from && !are_apart(*a, *b, 0) && !are_apart(*b, *a, 0) &&
          !are_apart(*a, *b, 1) && !are_apart(*b, *a, 1) && straddles(*a, *b) && straddles(*b, *a))
        throw InputError(file_name + ": the boundary crosses itself between " +
                         rounded(a->from->position) + " and " + rounded(a->to->position) +
                         ", so cells overlap. Correct the geometry, and mesh again.");
}
} // namespace

std::vector<double> loop_turns(const BoundaryLoop &loop)
{
  const std::size_t n = loop.size();
  std::vector<double> turns(n);
  for (std::size_t i = 0; i < n; ++i)
    turns[i] = turning_angle(loop[i].position - loop[(i + n - 1) % n].position,
                             loop[(i + 1) % n].position - loop[i].position);
  return turns;
}

std::vector<BoundaryLoop> boundary_loops(const MeshFile &file, const std::vector<OpenSide> &sides)
{
  std::map<unsigned int, const OpenSide *> side_from;
  for (const OpenSide &side : sides)
    if (!side_from.emplace(side.vertices[0], &side).second)
      throw non_conforming(file.place(*side.cell), plane_position(file, side.nodes[0]));

  std::vector<BoundaryLoop> loops;
  while (!side_from.empty())
  {
    if (loops.size() == max_boundary_loops)
      throw InputError(file.file_name + ": the boundary has more than the limit of " +
                       std::to_string(max_boundary_loops) + " loops. Merge duplicate nodes, and " +
                       "remove hanging ones.");
    BoundaryLoop &loop = loops.emplace_back();
    for (auto next = side_from.begin(); next != side_from.end();)
    {
      const OpenSide &side = *next->second;
      side_from.erase(next);
      append_side(file, side, loop);
      next = side_from.find(side.vertices[1]);
    }
    estimate_resolution(loop);
  }
  check_no_slits(file.file_name, loops);
  check_no_crossing(file.file_name, loops);

  const auto holes = std::stable_partition(loops.begin(), loops.end(),
                                           [](const BoundaryLoop &loop)
                                           { return signed_area(loop_polygon(loop)) > 0; });
  if (holes == loops.begin())
    throw InputError(file.file_name + ": the curved boundary is inverted. Mesh again.");
  if (holes != loops.begin() + 1)
    throw InputError(file.file_name + ": the mesh has separate parts, at " +
                     rounded(loops[0][0].position) + " and at " + rounded(loops[1][0].position) +
                     ". Keep only the fluid, and merge duplicate nodes.");
  return loops;
}
} // namespace fulmar::internal
