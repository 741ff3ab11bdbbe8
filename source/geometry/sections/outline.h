#pragma once

#include <fulmar/base/errors.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/curves/message_text.h"
#include "geometry/curves/polygon.h"

namespace fulmar::internal
{
struct OutlinePoint
{
  Point2 position;
  unsigned int line;
};

/// The points of a coordinate file on their way to a section, and what there is to tell the user.
struct Outline
{
  std::string file_name;
  std::string title;
  std::vector<OutlinePoint> points;

  /// The unit of the last decimal place of the coordinates.
  double resolution = 0;

  bool has_sharp_trailing_edge = true;

  /// Whether the rear is round or a wide base, and is left as it is.
  bool has_bluff_tail = false;

  /// The line of the row "999. 999." that parts this element from another, or 0.
  unsigned int separator_line = 0;

  /// Phrases for the summary.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  InputError error(const std::string &text) const { return InputError{file_name + ": " + text}; }

  InputError error(const unsigned int line, const std::string &text) const
  {
    return InputError{place(line) + text};
  }

  void warn(unsigned int line, const std::string &text) { warnings.push_back(place(line) + text); }

  void warn_of_undefined_lift(const unsigned int line, const std::string &cause)
  {
    has_sharp_trailing_edge = false;
    warnings.insert(warnings.begin(),
                    place(line) + cause +
                        ". Without one sharp trailing edge, inviscid flow has no unique lift.");
  }

  std::string place(const unsigned int line) const
  {
    return file_name + ", line " + std::to_string(line) + ": ";
  }

  /// From point i to the next.
  Vector2 side(const std::size_t i) const { return points[i + 1].position - points[i].position; }

  /// The anticlockwise turn at point i. Zero at the two ends.
  double turning(const std::size_t i) const
  {
    return i == 0 || i + 1 >= points.size() ? 0 : turning_angle(side(i - 1), side(i));
  }

  /// A turn at inner point i that is plainly more than rounding or a gentle bend.
  double least_turning(const std::size_t i) const
  {
    return std::max(0.03, 4 * resolution / std::min(side(i - 1).norm(), side(i).norm()));
  }

  /// Midway between the two ends.
  Point2 tail() const { return (points.front().position + points.back().position) / 2; }

  Polygon polygon() const;

  std::size_t farthest_from(const Point2 &point) const;

  std::size_t nose() const { return farthest_from(tail()); }

  /// From the nose to the tail.
  Vector2 chord_line() const { return tail() - points[nose()].position; }
};

/// The points of each element in a file, in its own order. Throws InputError, as all below do.
std::vector<Outline> parse_coordinates(std::string_view bytes, const std::string &file_name);

/// The points of a file with one open curve, to which no layout of an airfoil applies.
Outline parse_table(std::string_view bytes, const std::string &file_name);

void require_enough_points(const Outline &outline);

/// Takes a few points with plain edges for the corners of a polygon, and fills in its sides.
void fill_in_polygon(Outline &outline);

/// Drops repeated and stray points, and orders the rest clockwise from the rear.
void order_outline(Outline &outline);

/// Makes both ends of an ordered outline the same point: a sharp trailing edge, if it can.
void close_trailing_edge(Outline &outline);

/// Refuses a closed outline that crosses or doubles back, and warns of points that look mistyped
/// and of a second sharp edge.
void check_outline(Outline &outline);
} // namespace fulmar::internal
