#pragma once

#include <fulmar/geometry/section.h>

#include "base/eigen_core.h"

namespace fulmar::internal
{
/**
 * A section as its ordinates at fixed stations x = u^2, in chords. Point i has u = cos(i pi / 2n),
 * so the points run from the trailing edge over the upper side and back, and u < 0 is the lower
 * side.
 */
struct SectionTable
{
  /// On each side.
  static constexpr int n_steps = 200;
  static constexpr int n_points = 2 * n_steps + 1;

  static double root_station(int i);

  /// Times the thickness at each point of the upper side, these add up to the polygon's area.
  static double area_weight(int i);

  /// The direction of the ordinates, as long as the chord.
  Vector2 upward() const { return -dealii::cross_product_2d(chord); }

  Point2 point(int i) const;

  /// The x of any point.
  double station(const Point2 &point) const
  {
    return (point - origin) * chord / chord.norm_square();
  }

  double thickness(const int i) const { return ordinates[i] - ordinates[n_points - 1 - i]; }
  int thickest_point() const;
  double area() const;

  /// The same two of the smooth curve through the points.
  double smooth_thickness() const;
  double smooth_area() const;

  /// As a coordinate file, with all digits.
  std::string text(const std::string &title) const;

  /// The start of the chord line, level with the foremost point, and the way to the trailing edge.
  Point2 origin;
  Vector2 chord;

  bool has_sharp_nose = false;
  Eigen::VectorXd ordinates;
};

/// Throws InputError unless the section has two smooth sides that run from nose to trailing edge.
SectionTable tabulate(const Section &section);
} // namespace fulmar::internal
