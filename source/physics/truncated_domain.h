#pragma once

#include <optional>

namespace fulmar::internal
{
/**
 * What a circular far field costs in a force coefficient. A section disturbs distant flow by a
 * vortex (its lift) and a source (its drag), which fall like 1/R, and by terms that fall like
 * 1/R^2. Whatever the boundary condition leaves out turns or slows the flow that the section meets.
 * The factors are bounds on measured changes.
 */
struct TruncatedDomain
{
  double mach = 0;

  /// Whether the boundary condition has the vortex.
  bool has_vortex = false;

  /// In chords.
  double radius = 0;

  /// A body of finite span disturbs distant flow like 1/R^2. Its forces are over its chord squared.
  bool is_compact = false;

  /// In chords. The image in the ground doubles the source, and makes the vortex a doublet.
  std::optional<double> height{};

  /// A bound on the change of any coefficient, for lift and drag that are referred to the chord.
  double error(double lift, double drag) const;

  /// A radius whose error is a small share of a tolerance, before the forces are known.
  static double radius_for(double tolerance, double mach, bool has_vortex);
};
} // namespace fulmar::internal
