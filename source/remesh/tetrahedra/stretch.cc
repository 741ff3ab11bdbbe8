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
  // Hestenes's rotations make the columns orthogonal. The square of the map would lose the digits
  // of its least size.
  constexpr unsigned int most_sweeps = 12;
  dealii::Tensor<2, 3> columns = dealii::transpose(map);
  bool has_turned = true;
  for (unsigned int sweep = 0; sweep < most_sweeps && std::exchange(has_turned, false); ++sweep)
    for (unsigned int i = 0; i < 3; ++i)
    {
      Vector3 &a = columns[i];
      Vector3 &b = columns[(i + 1) % 3];
      const double product = a * b;
      if (product * product <= 1e-26 * a.norm_square() * b.norm_square())
        continue;
      const double ratio = (b.norm_square() - a.norm_square()) / (2 * product);
      const double tangent = 1 / (ratio + std::copysign(std::sqrt(1 + ratio * ratio), ratio));
      const double cosine = 1 / std::sqrt(1 + tangent * tangent);
      std::tie(a, b) = std::pair(cosine * (a - tangent * b), cosine * (b + tangent * a));
      has_turned = true;
    }
  Stretch stretch;
  for (unsigned int i = 0; i < 3; ++i)
    stretch += dyad(columns[i]) / columns[i].norm();
  return stretch;
}

bool limit_stretch(Stretch &stretch, const dealii::Tensor<2, 3> &inverse_bound)
{
  constexpr double slack = 1.08;
  const dealii::Tensor<2, 3> map = stretch;
  const dealii::Tensor<2, 3> lengths = inverse_bound * map;
  const Stretch seen = dealii::symmetrize(dealii::transpose(lengths) * lengths);
  const Stretch room = slack * dealii::unit_symmetric_tensor<3>() - seen;
  if (room[0][0] > 0 && room[0][0] * room[1][1] > room[0][1] * room[0][1] &&
      dealii::determinant(room) > 0)
    return false;
  const Stretch shrinking =
      apply_to_axes(seen, [](const double value) { return 1 / std::sqrt(std::max(value, 1.)); });
  stretch = stretch_of_map(map * dealii::Tensor<2, 3>(shrinking));
  return true;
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
