#pragma once

#include <fulmar/geometry/domain.h>

#include <memory>
#include <string>
#include <vector>

namespace fulmar
{
/// The outline of an airfoil.
struct Section
{
  std::string title;

  /// Clockwise from the trailing edge, so that the fluid is on the left.
  std::vector<std::shared_ptr<const Curve>> pieces;

  Point2 leading_edge;
  Point2 trailing_edge;

  /**
   * Whether one sharp edge at the rear fixes the circulation, and so the inviscid lift. The nose
   * may be sharp too. Without one, `trailing_edge` is the rear end of the chord, and the pieces
   * start there or at the nearest corner.
   */
  bool has_sharp_trailing_edge = true;

  double chord() const { return leading_edge.distance(trailing_edge); }
};
} // namespace fulmar
