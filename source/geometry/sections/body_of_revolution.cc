#include "body_of_revolution.h"

#include <filesystem>

#include "base/text_lines.h"
#include "geometry/curves/moved_curves.h"
#include "geometry/curves/simple_curves.h"
#include "geometry/import/loop_pieces.h"
#include "outline.h"

namespace fulmar::internal
{
namespace
{
/// Fewer points are the corners of a polygon.
constexpr std::size_t least_curve_points = 8;

double largest_radius(const Outline &table)
{
  double largest = 0;
  for (const OutlinePoint &point : table.points)
    largest = std::max(largest, point.position[1]);
  return largest;
}

/// The larger of the length and the diameter.
double size_of(const Outline &table)
{
  const auto [front, rear] = std::minmax_element(table.points.begin(), table.points.end(),
                                                 [](const OutlinePoint &a, const OutlinePoint &b)
                                                 { return a.position[0] < b.position[0]; });
  return std::max(rear->position[0] - front->position[0], 2 * largest_radius(table));
}

/// Leaves the points from a nose on the axis to the tail or the rim of the base.
void order_meridian(Outline &table)
{
  std::vector<OutlinePoint> &points = table.points;
  const double size = size_of(table);
  const double slack = 1e-9 * size;
  for (OutlinePoint &point : points)
    if (std::abs(point.position[1]) <= slack)
      point.position[1] = 0;
    else if (point.position[1] < 0)
      throw table.error(point.line, "the radius is negative. List one meridian, with x and r >= 0 "
                                    "from the nose to the tail.");
  points.erase(std::unique(points.begin(), points.end(),
                           [&](const OutlinePoint &a, const OutlinePoint &b)
                           { return a.position.distance(b.position) <= slack; }),
               points.end());
  if (!(size > 1e-20 && largest_radius(table) > 1e-5 * size &&
        std::abs(points.back().position[0] - points[0].position[0]) > 1e-5 * size))
    throw table.error("the body has no length or no thickness. List x and r from the nose to the "
                      "tail, which differ by more than 1e-5 of its size.");
  if (points[0].position[0] > points.back().position[0])
  {
    std::reverse(points.begin(), points.end());
    table.notes.emplace_back("listed from the tail");
  }

  if (const OutlinePoint first = points[0]; first.position[1] > 0)
  {
    points.insert(points.begin(), {{first.position[0], 0}, first.line});
    table.warn(
        first.line,
        "the body starts at a radius of " + rounded(first.position[1], 4) +
            ", so it gets a flat nose. If that is meant, start the table with a point at r = 0.");
  }
  // The last steps of a round tail may be lost in the rounding of x, and are no base.
  auto rim = points.end() - 1;
  while (std::abs((rim - 1)->position[0] - points.back().position[0]) <= slack &&
         (rim - 1)->position[1] > rim->position[1])
    --rim;
  const Vector2 before = rim->position - (rim - 1)->position;
  if (points.back().position[1] > 0 || before[1] > -10 * std::abs(before[0]))
    points.erase(rim + 1, points.end());
}

void check_meridian(const Outline &table)
{
  const std::vector<OutlinePoint> &points = table.points;
  for (std::size_t i = 1; i + 1 < points.size(); ++i)
    if (points[i].position[1] == 0)
      throw table.error(points[i].line, "the radius is zero between the nose and the tail. List "
                                        "one body, without the axis before or behind it.");
  // The axis, and the cylinder behind a base, close the polygon.
  Polygon polygon;
  for (const OutlinePoint &point : points)
    polygon.push_back(point.position);
  const double size = size_of(table);
  polygon.insert(polygon.end(), {polygon.back() + Vector2({2 * size, 0}),
                                 {polygon.back()[0] + 2 * size, -size},
                                 {polygon[0][0], -size}});
  if (const auto crossings = crossing_sides(polygon); !crossings.empty())
    throw table.error(points[crossings[0][0]].line,
                      "the outline crosses itself or the wake of its base after this point. List "
                      "the points in order from the nose to the tail.");
}

/// Four edges show that a run is straight. More would only make its corners seem less certain.
void thin_straight_runs(std::vector<OutlinePoint> &points)
{
  const auto is_straight = [&](const std::size_t i)
  {
    return distance_to_segment(points[i].position, points[i - 1].position,
                               points[i + 1].position) <= 1e-14 * points[i].position.norm();
  };
  std::vector<OutlinePoint> kept = {points[0]};
  for (std::size_t first = 0, last = 1; last < points.size(); first = last++)
  {
    while (last + 1 < points.size() && is_straight(last))
      ++last;
    // A rounded table is level for a few points at a crest.
    const std::size_t n_edges = last - first < 12 ? last - first : 4;
    for (std::size_t k = 1; k <= n_edges; ++k)
      kept.push_back(points[first + (last - first) * k / n_edges]);
  }
  points = kept;
}

std::vector<std::shared_ptr<const Curve>> polygon_sides(Outline &table)
{
  std::vector<std::shared_ptr<const Curve>> sides;
  for (std::size_t i = 1; i < table.points.size(); ++i)
    sides.push_back(
        std::make_shared<LineSegment>(table.points[i - 1].position, table.points[i].position));
  table.notes.emplace_back("joined by straight lines");
  return sides;
}

/// With its mirror image, a round nose or tail is a smooth part of one loop.
std::vector<std::shared_ptr<const Curve>> fitted_curves(Outline &table)
{
  constexpr int meridian_tag = 1;
  constexpr int image_tag = 2;
  // Radii of fewer than three digits are meant to be exact.
  const double resolution = table.resolution < 2e-3 * largest_radius(table) ? table.resolution : 0;
  thin_straight_runs(table.points);
  const std::vector<OutlinePoint> &points = table.points;
  BoundaryLoop loop;
  const auto add_node = [&](const Point2 &position, const int tag) {
    loop.push_back({position, static_cast<unsigned int>(loop.size()), tag, resolution});
  };
  for (std::size_t i = 0; i < points.size(); ++i)
    add_node(points[i].position, i + 1 < points.size() ? meridian_tag : image_tag);
  for (std::size_t i = points.size() - 1; i > 0; --i)
    if (const Point2 &point = points[i].position; point[1] > 0)
      add_node({point[0], -point[1]}, image_tag);

  FittedLoop fitted = fit_loop(loop, true);
  std::sort(fitted.pieces.begin(), fitted.pieces.end(),
            [](const LoopPiece &a, const LoopPiece &b) { return a.vertices[0] < b.vertices[0]; });
  std::vector<std::shared_ptr<const Curve>> curves;
  for (const LoopPiece &piece : fitted.pieces)
    if (piece.tag == meridian_tag)
    {
      Point2 first = piece.curve->position(0);
      Point2 last = piece.curve->position(1);
      first[1] = curves.empty() ? 0 : first[1];
      last[1] = loop[piece.vertices.back()].position[1] == 0 ? 0 : last[1];
      curves.push_back(with_ends(piece.curve, first, last));
    }

  const auto is_off_axis = [&](const LoopCorner &corner)
  { return corner.position[1] > 0 && corner.position != points.back().position; };
  table.notes.push_back(
      counted(std::count_if(fitted.corners.begin(), fitted.corners.end(), is_off_axis), "corner",
              "corners") +
      " between nose and tail");
  for (const Point2 &corner : fitted.forced_corners)
    if (corner[1] >= 0 && table.warnings.size() < 5)
      table.warnings.push_back(table.file_name + ": no smooth curve follows the points near " +
                               rounded(corner) + ", so the body has a corner there. Check them.");
  return curves;
}
} // namespace

Section BodyOfRevolution::outline() const
{
  const Vector2 tangent = meridian[0]->tangent(0);
  const bool is_pointed = tangent[0] > 0.2 * tangent.norm();
  Section section{title, meridian, nose(), nose() + Vector2({size, 0}), is_pointed};
  if (has_base())
    section.pieces.push_back(std::make_shared<LineSegment>(tail(), Point2(tail()[0], -tail()[1])));
  for (auto piece = meridian.rbegin(); piece != meridian.rend(); ++piece)
    section.pieces.push_back(mirrored(*piece));
  return section;
}

BodyOfRevolution parse_body(const std::string_view bytes, const std::string &file_name)
{
  Outline table = parse_table(bytes, file_name);
  const std::size_t n_rows = table.points.size();
  order_meridian(table);
  check_meridian(table);

  BodyOfRevolution body;
  body.meridian =
      table.points.size() < least_curve_points ? polygon_sides(table) : fitted_curves(table);
  body.size = size_of(table);
  body.title = table.title.empty() ? std::filesystem::path(file_name).stem().string() : table.title;
  body.summary = body.title + ": " + std::to_string(n_rows) + " points from " + file_name;
  for (const std::string &note : table.notes)
    body.summary += "; " + note;
  body.warnings = table.warnings;
  return body;
}

BodyOfRevolution load_body(const std::string &file_name)
{
  std::error_code failure;
  if (!std::filesystem::exists(file_name, failure) ||
      std::filesystem::is_directory(file_name, failure))
    throw InputError("The body '" + file_name + "' is no file. Name a table of x and r.");
  return parse_body(read_table_file(file_name, "The body's file '" + file_name + "'"), file_name);
}
} // namespace fulmar::internal
