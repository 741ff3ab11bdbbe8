#include "passage_mesh.h"

#include <fulmar/base/errors.h>

#include <algorithm>

#include "enclosed_mesh.h"
#include "geometry/curves/message_text.h"
#include "geometry/curves/simple_curves.h"

namespace fulmar::internal
{
namespace
{
/// In widths. A disturbance falls like exp(-pi x / width) or faster, both going out and coming
/// back.
constexpr double passage_length = 5;

/// The floor is a polyline from the inlet to the outlet, and the ceiling its translate along y.
TriangleMesh passage_mesh(const std::vector<Section> &elements, const std::vector<Point2> &floor,
                          const double width, const bool is_periodic, const double fineness)
{
  const unsigned int n = floor.size() - 1;
  const Vector2 up({0, width});
  Enclosure enclosure;
  const auto add_line = [&](const Point2 &a, const Point2 &b, const dealii::types::boundary_id id)
  {
    std::optional<unsigned int> partner;
    if (is_periodic && (id == floor_id || id == ceiling_id))
      partner = 2 * n - enclosure.pieces.size();
    enclosure.add({std::make_shared<LineSegment>(a, b), id, partner});
  };
  for (unsigned int k = 0; k < n; ++k)
    add_line(floor[k], floor[k + 1], floor_id);
  add_line(floor[n], floor[n] + up, outlet_id);
  for (unsigned int k = n; k > 0; --k)
    add_line(floor[k] + up, floor[k - 1] + up, ceiling_id);
  add_line(floor[0] + up, floor[0], inlet_id);
  enclosure.longest_edge = 0.6 * width;
  return enclosed_mesh(elements, enclosure, largest_element(elements), fineness);
}

/// Where a line along y passes from the blade below to the elements.
struct Opening
{
  Point2 middle;
  double half_width;
};

/// The openings at the sides of strips, each of which leaves room for both of its strips.
std::vector<Opening> openings_below(const std::vector<Section> &elements, const double pitch)
{
  constexpr unsigned int n_strips = 400;
  const std::vector<Point2> points = dense_samples(elements);
  const auto [front, rear] = std::minmax_element(
      points.begin(), points.end(), [](const Point2 &a, const Point2 &b) { return a[0] < b[0]; });
  const double strip = ((*rear)[0] - (*front)[0]) / n_strips;
  std::vector<double> lowest(n_strips + 1, INFINITY);
  std::vector<double> highest(n_strips + 1, -INFINITY);
  for (const Point2 &point : points)
  {
    const unsigned int left =
        std::min<unsigned int>((point[0] - (*front)[0]) / strip, n_strips - 1);
    for (const unsigned int k : {left, left + 1})
    {
      lowest[k] = std::min(lowest[k], point[1]);
      highest[k] = std::max(highest[k], point[1]);
    }
  }

  std::vector<Opening> openings;
  for (unsigned int k = 0; k <= n_strips; ++k)
    if (const double depth = highest[k] - lowest[k]; depth >= 0)
    {
      const double x = (*front)[0] + k * strip;
      if (depth > 0.98 * pitch)
        throw InputError("The blades touch or overlap: at x = " + rounded(x, 4) + " one reaches " +
                         rounded(depth, 4) + " along y, and the pitch is " + rounded(pitch) +
                         ". Raise Geometry/Pitch, which is in the unit of the coordinates.");
      openings.push_back({{x, (lowest[k] + highest[k] - pitch) / 2}, (pitch - depth) / 2});
    }
  return openings;
}

/// Appends a polyline through the openings after `first`, as Douglas and Peucker (1973) choose it.
void add_polyline(const std::vector<Opening> &openings, const std::size_t first,
                  const std::size_t last, std::vector<Point2> &polyline)
{
  const Point2 &start = openings[first].middle;
  const Vector2 chord = openings[last].middle - start;
  std::size_t worst = first;
  double largest_share = 0.4;
  for (std::size_t k = first + 1; k < last; ++k)
    if (const double share =
            std::abs(cross(chord, openings[k].middle - start)) / chord[0] / openings[k].half_width;
        share > largest_share)
      std::tie(worst, largest_share) = std::pair(k, share);
  if (worst == first)
    return polyline.push_back(openings[last].middle);
  add_polyline(openings, first, worst, polyline);
  add_polyline(openings, worst, last, polyline);
}
} // namespace

std::vector<Point2> dense_samples(const std::vector<Section> &elements)
{
  constexpr unsigned int n_steps = 8192;
  std::vector<Point2> points;
  for (const Section &element : elements)
    for (const auto &piece : element.pieces)
      for (unsigned int i = 0; i < n_steps; ++i)
        points.push_back(piece->position(1. * i / n_steps));
  return points;
}

TriangleMesh tunnel_mesh(const std::vector<Section> &elements, const double floor,
                         const double ceiling, const double middle, const double reach,
                         const double fineness)
{
  const double half_length = reach + passage_length * (ceiling - floor);
  return passage_mesh(elements, {{middle - half_length, floor}, {middle + half_length, floor}},
                      ceiling - floor, false, fineness);
}

TriangleMesh cascade_mesh(const std::vector<Section> &elements, const double pitch,
                          const double fineness)
{
  std::vector<Opening> openings = openings_below(elements, pitch);
  const Vector2 beyond({passage_length * pitch, 0});
  openings.insert(openings.begin(), {openings.front().middle + (-beyond), pitch});
  openings.push_back({openings.back().middle + beyond, pitch});
  std::vector<Point2> floor = {openings[0].middle};
  add_polyline(openings, 0, openings.size() - 1, floor);
  return passage_mesh(elements, floor, pitch, true, fineness);
}
} // namespace fulmar::internal
