#include "conic_focus.h"

#include <complex>

namespace fulmar::internal
{
namespace
{
using Homogeneous = dealii::Tensor<1, 3>;
using Conic = dealii::Tensor<2, 3>;

/// The conic through the origin and four points, as a blend of two pairs of lines through those.
Conic conic_through_origin(const std::vector<Homogeneous> &p)
{
  const auto line_pair = [&](const unsigned int i)
  {
    const Conic product =
        outer_product(cross_product_3d(p[i], p[i + 1]), cross_product_3d(p[i + 2], p[(i + 3) % 4]));
    return Conic(product + transpose(product));
  };
  const Conic first = line_pair(0);
  const Conic second = line_pair(1);
  return second[2][2] * first - first[2][2] * second;
}

/// A focus z lies on the tangents x + iy = z, which makes it a root of the dual conic.
Point2 focus_nearest_origin(const Conic &conic)
{
  const Conic dual = invert(conic);
  const std::complex<double> b(dual[0][2], dual[1][2]);
  const std::complex<double> c(dual[0][0] - dual[1][1], 2 * dual[0][1]);
  const std::complex<double> root = std::sqrt(b * b - dual[2][2] * c);
  const std::complex<double> z =
      c / (std::abs(b + root) > std::abs(b - root) ? b + root : b - root);
  return {z.real(), z.imag()};
}
} // namespace

Point2 conic_focus(const std::vector<Point2> &points, const std::size_t nose, const Point2 &guess)
{
  // Points that are closer together than the nose is wide would mostly show their rounding.
  const Point2 &tip = points[nose];
  const double unit = tip.distance(guess);
  std::vector<Homogeneous> around;
  double spacing = 0;
  for (const int step : {-1, 1})
  {
    std::size_t i = nose + step;
    for (const double least_distance : {1., 3.})
    {
      while (i < points.size() && points[i].distance(tip) < least_distance * unit)
        i += step;
      if (i >= points.size())
        return guess;
      const Vector2 offset = (points[i] - tip) / unit;
      around.push_back(dealii::Point<3>(offset[0], offset[1], 1));
      i += step;
    }
    spacing = std::max(spacing, points[nose + step].distance(tip));
  }
  const Point2 focus = tip + unit * focus_nearest_origin(conic_through_origin(around));
  const bool is_near = focus.distance(guess) < std::max(unit, spacing / 2);
  return is_near && focus.distance(tip) > 0.1 * unit ? focus : guess;
}
} // namespace fulmar::internal
