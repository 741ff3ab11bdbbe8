#pragma once

#include <fulmar/geometry/curve.h>

#include <deal.II/grid/manifold.h>

#include <memory>

namespace fulmar::internal
{
/**
 * A curve as a manifold for boundary faces, with its parameter as the chart. The chart of a curve
 * that ends where it starts is periodic.
 */
class CurveManifold : public dealii::ChartManifold<2, 2, 1>
{
public:
  explicit CurveManifold(std::shared_ptr<const Curve> curve);

  std::unique_ptr<dealii::Manifold<2, 2>> clone() const override;

  /// The parameter of the nearest point of the curve.
  dealii::Point<1> pull_back(const Point2 &point) const override;

  Point2 push_forward(const dealii::Point<1> &parameter) const override;

  dealii::DerivativeForm<1, 1, 2>
  push_forward_gradient(const dealii::Point<1> &parameter) const override;

private:
  std::shared_ptr<const Curve> curve;
};
} // namespace fulmar::internal
