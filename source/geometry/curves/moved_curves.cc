#include "moved_curves.h"

#include <cmath>

namespace fulmar::internal
{
namespace
{
using Isometry = dealii::Tensor<2, 2>;

Isometry diagonal(const double xx, const double yy)
{
  Isometry map;
  map[0][0] = xx;
  map[1][1] = yy;
  return map;
}

/// \f$Q x(u) + (1 - t) s_0 + t s_1\f$, where u is t or 1 - t.
class MovedCurve final : public Curve
{
public:
  MovedCurve(std::shared_ptr<const Curve> base, const Isometry &map,
             const std::array<Vector2, 2> &shifts, const bool is_reversed)
      : base(std::move(base)), map(map), shifts(shifts), is_reversed(is_reversed)
  {
  }

  Point2 position(const double t) const override
  {
    const Vector2 shift = t < 1 ? shifts[0] + t * (shifts[1] - shifts[0]) : shifts[1];
    return Point2(map * base->position(along_base(t)) + shift);
  }

  Vector2 tangent(const double t) const override
  {
    return (is_reversed ? -1. : 1.) * (map * base->tangent(along_base(t))) +
           (shifts[1] - shifts[0]);
  }

  double curvature(const double t) const override { return base->curvature(along_base(t)); }

private:
  double along_base(const double t) const { return is_reversed ? 1 - t : t; }

  std::shared_ptr<const Curve> base;
  Isometry map;
  std::array<Vector2, 2> shifts;
  bool is_reversed;
};
} // namespace

std::shared_ptr<const Curve> opposite_side(std::shared_ptr<const Curve> curve, const Vector2 &shift)
{
  return std::make_shared<MovedCurve>(std::move(curve), diagonal(1, 1), std::array{shift, shift},
                                      true);
}

std::shared_ptr<const Curve> mirrored(std::shared_ptr<const Curve> curve)
{
  return std::make_shared<MovedCurve>(std::move(curve), diagonal(1, -1), std::array<Vector2, 2>(),
                                      true);
}

std::shared_ptr<const Curve> with_ends(std::shared_ptr<const Curve> curve, const Point2 &first,
                                       const Point2 &last)
{
  const std::array<Vector2, 2> shifts = {{first - curve->position(0), last - curve->position(1)}};
  if (shifts[0] == Vector2() && shifts[1] == Vector2())
    return curve;
  return std::make_shared<MovedCurve>(std::move(curve), diagonal(1, 1), shifts, false);
}

Section turned(Section section, const Point2 &centre, const double angle)
{
  Isometry rotation = diagonal(std::cos(angle), std::cos(angle));
  rotation[1][0] = std::sin(angle);
  rotation[0][1] = -std::sin(angle);
  const Vector2 shift = centre - rotation * centre;
  for (std::shared_ptr<const Curve> &piece : section.pieces)
    piece = std::make_shared<MovedCurve>(piece, rotation, std::array{shift, shift}, false);
  for (Point2 *edge : {&section.leading_edge, &section.trailing_edge})
    *edge = Point2(rotation * *edge + shift);
  return section;
}
} // namespace fulmar::internal
