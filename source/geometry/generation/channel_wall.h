#pragma once

#include <array>
#include <string>
#include <vector>

#include "channel_mesh.h"

namespace fulmar::internal
{
/// A Chebyshev series on an interval, with those of its first two derivatives.
struct ChebyshevPanel
{
  double first;
  double last;
  std::array<std::vector<double>, 3> series;

  double width() const { return last - first; }
  double derivative(unsigned int order, double x) const;
};

/// The floor or the ceiling of a channel, which is known only by its heights.
class ChannelWall
{
public:
  /// Throws InputError for a wall that is not finite, jumps, or is too rough to be followed.
  ChannelWall(WallHeight height, std::string name, double x_first, double x_last,
              std::vector<double> probes);

  double operator()(double x) const;

  /// Positions that are dense enough to show every feature, in ascending order.
  std::vector<double> stations() const;

  /// The curve over an interval without corners. It runs backwards if `to` is the smaller.
  std::shared_ptr<const Curve> curve(double from, double to) const;

  /// The ends of both walls, and each x at which one has a corner or a jump in its curvature.
  static std::vector<double> joints(const ChannelWall &floor, const ChannelWall &ceiling);

private:
  /// Divides an interval until each part is resolved. Empty if that takes too many.
  std::vector<ChebyshevPanel> fit(double first, double last, double allowed_error) const;

  /// Where the lines on both sides of a tiny panel meet.
  double corner_in(const ChebyshevPanel &panel) const;

  WallHeight height;
  std::string name;
  double x_first;
  double x_last;
  std::vector<double> probes;
  double tolerance = 0;

  /// They shrink towards each point at which the wall is not smooth.
  std::vector<ChebyshevPanel> panels;
};
} // namespace fulmar::internal
