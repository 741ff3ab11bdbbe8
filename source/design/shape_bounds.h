#pragma once

#include <fulmar/driver/settings.h>

#include "quadratic_step.h"
#include "shape_space.h"

namespace fulmar::internal
{
/// A design's bounds on the shape alone. They are linear in the variables, so every step meets
/// them.
class ShapeBounds
{
public:
  /// The space must outlive it.
  ShapeBounds(const Settings::Design &design, const ShapeSpace &space);

  /// On a step from some variables. The least thickness holds where that shape is thickest.
  LinearLimits limits(const Eigen::VectorXd &variables) const;

  /// The variables nearest to the first section that meet all bounds. Throws InputError if none do.
  Eigen::VectorXd nearest_feasible() const;

  /// For the user.
  std::string description() const;

private:
  const ShapeSpace &space;
  Settings::Design bounds;
};
} // namespace fulmar::internal
