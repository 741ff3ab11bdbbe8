#pragma once

#include <fulmar/geometry/section.h>

#include <string_view>

namespace fulmar::internal
{
struct BodyOfRevolution
{
  Point2 nose() const { return meridian.front()->position(0); }

  /// On the axis, or at the rim of a flat base.
  Point2 tail() const { return meridian.back()->position(1); }

  bool has_base() const { return tail()[1] > 0; }

  /// The meridian, the base and the mirror image. Its chord is the body's size.
  Section outline() const;

  std::string title;

  /// In the plane of x and r, from the nose to the tail.
  std::vector<std::shared_ptr<const Curve>> meridian;

  /// The larger of the length and the diameter.
  double size = 0;

  /// One line for the user: what was read, and what was changed.
  std::string summary;

  std::vector<std::string> warnings;
};

/**
 * The body in a table of x and r, which has the forms and limits of a coordinate file. Lines, arcs
 * and splines are fitted between its corners, and a few points are a polygon. Throws InputError.
 */
BodyOfRevolution parse_body(std::string_view bytes, const std::string &file_name);

BodyOfRevolution load_body(const std::string &file_name);
} // namespace fulmar::internal
