#include "shape_bounds.h"

#include <fulmar/base/errors.h>

#include "geometry/curves/message_text.h"

namespace fulmar::internal
{
namespace
{
/// Of the first section's thickness at each station. It keeps the sides apart and the nose round.
constexpr double least_thickness_share = 0.25;

std::string range_text(const std::optional<double> &least, const std::optional<double> &most)
{
  if (least && most)
    return "from " + rounded(*least) + " to " + rounded(*most);
  return least ? "at least " + rounded(*least) : most ? "at most " + rounded(*most) : "free";
}
} // namespace

ShapeBounds::ShapeBounds(const Settings::Design &design, const ShapeSpace &space)
    : space(space), bounds(design)
{
  if (!design.pressures.empty())
    return;
  // A section that must become thinner keeps its area in proportion.
  const double thickness =
      std::min(space.start().smooth_thickness(), design.max_thickness.value_or(1));
  const double area = space.start().smooth_area() * thickness / space.start().smooth_thickness();
  bounds.min_thickness = design.min_thickness.value_or(thickness);
  bounds.min_area = design.min_area.value_or(std::min(area, design.max_area.value_or(1)));
}

LinearLimits ShapeBounds::limits(const Eigen::VectorXd &variables) const
{
  const SectionTable &start = space.start();
  const SectionTable shape = space.shape(variables);
  LinearLimits all;
  const auto keep_between = [&](const Eigen::RowVectorXd &slope, const double value,
                                const std::optional<double> &least,
                                const std::optional<double> &most)
  {
    if (least)
      all.push_back({-slope, value - *least});
    if (most)
      all.push_back({slope, *most - value});
  };

  const double thinning = std::min(1., bounds.max_thickness.value_or(1) / start.smooth_thickness());
  const int thickest = shape.thickest_point();
  Eigen::RowVectorXd area_slope = Eigen::RowVectorXd::Zero(space.size());
  for (int i = 1; i < SectionTable::n_steps; ++i)
  {
    const Eigen::RowVectorXd slope =
        space.at_point(i) - space.at_point(SectionTable::n_points - 1 - i);
    keep_between(slope, shape.thickness(i), least_thickness_share * thinning * start.thickness(i),
                 bounds.max_thickness);
    if (i == thickest)
      keep_between(slope, shape.thickness(i), bounds.min_thickness, {});
    area_slope += SectionTable::area_weight(i) * slope;
  }
  keep_between(area_slope, shape.area(), bounds.min_area, bounds.max_area);
  for (int i = 1; i + 1 < SectionTable::n_points; ++i)
    keep_between(space.at_point(i), shape.ordinates[i] - start.ordinates[i],
                 -bounds.max_displacement, bounds.max_displacement);
  return all;
}

Eigen::VectorXd ShapeBounds::nearest_feasible() const
{
  // A step of this length turns the wall by about a radian.
  constexpr double reach = 1;
  const Eigen::VectorXd zero = Eigen::VectorXd::Zero(space.size());
  const QuadraticModel distance{
      zero, Eigen::MatrixXd::Identity(space.size(), space.size()), limits(zero), {}, 0, reach};
  if (const std::optional<Eigen::VectorXd> variables = distance.best_step())
    return *variables;
  throw InputError(
      "No section meets these bounds: " + description() + ", and the wall within " +
      rounded(bounds.max_displacement) +
      " chords of the first section's. That has a thickness of " +
      rounded(space.start().smooth_thickness()) + " and an area of " +
      rounded(space.start().smooth_area()) +
      ". Loosen Design/Min thickness, Max thickness, Min area, Max area or Max displacement.");
}

std::string ShapeBounds::description() const
{
  std::string text = "thickness " + range_text(bounds.min_thickness, bounds.max_thickness) +
                     ", area " + range_text(bounds.min_area, bounds.max_area);
  if (bounds.min_moment || bounds.max_moment)
    text += ", moment " + range_text(bounds.min_moment, bounds.max_moment);
  return text;
}
} // namespace fulmar::internal
