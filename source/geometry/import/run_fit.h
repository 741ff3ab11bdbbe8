#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "geometry/curves/polygon.h"

namespace fulmar::internal
{
/// The nodes from one joint of a boundary to the next.
struct NodeRun
{
  std::vector<Point2> points;

  /// Whether the run is a whole loop without a joint. Its last point is then its first.
  bool is_periodic = false;

  /// The unit to which the points were rounded.
  double resolution = 0;

  /// How far, relative to its size, an arc may miss the points beyond their rounding.
  double tolerance = 0;

  double length() const;
};

/// A smooth curve along a run, which meets both its ends.
struct RunFit
{
  /// Those of the points, increasing.
  std::vector<double> parameters;

  /// The curve from one point to a later one. Its parameter is linear in `parameters`.
  std::function<std::shared_ptr<const Curve>(std::size_t, std::size_t)> piece;
};

/// Each gives nothing if its kind of curve does not suit the points.
std::optional<RunFit> fit_line(const NodeRun &run);
std::optional<RunFit> fit_arc(const NodeRun &run);
std::optional<RunFit> fit_spline(const NodeRun &run);
} // namespace fulmar::internal
