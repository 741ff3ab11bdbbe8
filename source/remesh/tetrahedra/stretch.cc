#include "stretch.h"

namespace fulmar::internal
{
std::array<std::pair<double, Vector3>, 3> principal_axes(const Stretch &tensor)
{
  // deal.II's tolerances are absolute.
  const double scale = std::max(tensor.norm(), std::numeric_limits<double>::min());
  auto axes =
      dealii::eigenvectors(tensor / scale, dealii::SymmetricTensorEigenvectorMethod::jacobi);
  for (auto &axis : axes)
    axis.first *= scale;
  return axes;
}

dealii::Tensor<2, 3> regular_jacobian(const std::array<Point3, 4> &vertices)
{
  const double side = std::sqrt(0.5);
  static const dealii::Tensor<2, 3> to_unit = dealii::invert(
      straight_jacobian({{{0, 0, 0}, {side, side, 0}, {0, side, side}, {side, 0, side}}}));
  return straight_jacobian(vertices) * to_unit;
}

Stretch stretch_of_map(const dealii::Tensor<2, 3> &map)
{
  // The square of a more stretched map has lost its least size to round-off.
  const Stretch square = dealii::symmetrize(map * dealii::transpose(map));
  const double least = 1e-15 * dealii::trace(square);
  return apply_to_axes(square,
                       [&](const double value) { return std::sqrt(std::max(value, least)); });
}

bool limit_stretch(Stretch &stretch, const dealii::SymmetricTensor<2, 3> &metric)
{
  constexpr double slack = 1.08;
  const dealii::Tensor<2, 3> map = stretch;
  const Stretch seen = dealii::symmetrize(map * dealii::Tensor<2, 3>(metric) * map);
  const Stretch room = slack * dealii::unit_symmetric_tensor<3>() - seen;
  if (room[0][0] > 0 && room[0][0] * room[1][1] > room[0][1] * room[0][1] &&
      dealii::determinant(room) > 0)
    return false;
  const Stretch shrinking =
      apply_to_axes(seen, [](const double value) { return 1 / std::sqrt(std::max(value, 1.)); });
  stretch = stretch_of_map(map * dealii::Tensor<2, 3>(shrinking));
  return true;
}

dealii::SymmetricTensor<2, 3> metric_of(const Stretch &stretch)
{
  const dealii::Tensor<2, 3> inverse = dealii::invert(stretch);
  return dealii::symmetrize(inverse * inverse);
}

double mean_length(const double first, const double second)
{
  // The geometric mean is then within a percent.
  if (first < 1.5 * second && second < 1.5 * first)
    return std::sqrt(first * second);
  return first * second * std::log(first / second) / (first - second);
}

double shape_quality(const std::array<Point3, 4> &vertices, const Stretch &stretch)
{
  const dealii::Tensor<2, 3> inverse = dealii::invert(stretch);
  const Vector3 a = inverse * (vertices[1] - vertices[0]);
  const Vector3 b = inverse * (vertices[2] - vertices[0]);
  const Vector3 c = inverse * (vertices[3] - vertices[0]);
  const double mean_square =
      (4 * (a.norm_square() + b.norm_square() + c.norm_square()) - (a + b + c).norm_square()) / 6;
  return dealii::cross_product_3d(a, b) * c /
         (6 * unit_cell_volume * mean_square * std::sqrt(mean_square));
}
} // namespace fulmar::internal
