#include "curve_manifold.h"

#include <boost/math/tools/toms748_solve.hpp>

#include <cstdint>

namespace fulmar::internal
{
CurveManifold::CurveManifold(std::shared_ptr<const Curve> curve)
    : ChartManifold(dealii::Point<1>(curve->position(0) == curve->position(1) ? 1. : 0.)),
      curve(std::move(curve))
{
}

std::unique_ptr<dealii::Manifold<2, 2>> CurveManifold::clone() const
{
  return std::make_unique<CurveManifold>(curve);
}

dealii::Point<1> CurveManifold::pull_back(const Point2 &point) const
{
  const auto distance = [&](const double t) { return point.distance(curve->position(t)); };
  const auto slope = [&](const double t)
  { return (curve->position(t) - point) * curve->tangent(t); };

  // Every local minimum is tried: on a thin body the nearest sample can be on the wrong side.
  constexpr double n_intervals = 64;
  double nearest = distance(0) <= distance(1) ? 0 : 1;
  double low_slope = slope(0);
  for (unsigned int i = 0; i < n_intervals; ++i)
  {
    const double high_slope = slope((i + 1) / n_intervals);
    if (low_slope < 0 && high_slope >= 0)
    {
      std::uintmax_t most_steps = 60;
      const auto [low, high] = boost::math::tools::toms748_solve(
          slope, i / n_intervals, (i + 1) / n_intervals, low_slope, high_slope,
          boost::math::tools::eps_tolerance<double>(), most_steps);
      if (distance((low + high) / 2) < distance(nearest))
        nearest = (low + high) / 2;
    }
    low_slope = high_slope;
  }
  return dealii::Point<1>(nearest);
}

Point2 CurveManifold::push_forward(const dealii::Point<1> &parameter) const
{
  return curve->position(parameter[0]);
}

dealii::DerivativeForm<1, 1, 2>
CurveManifold::push_forward_gradient(const dealii::Point<1> &parameter) const
{
  const Vector2 tangent = curve->tangent(parameter[0]);
  dealii::DerivativeForm<1, 1, 2> gradient;
  gradient[0][0] = tangent[0];
  gradient[1][0] = tangent[1];
  return gradient;
}
} // namespace fulmar::internal
