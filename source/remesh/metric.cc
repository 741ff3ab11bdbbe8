#include "metric.h"

#include <cmath>
#include <complex>

namespace fulmar::internal
{
double Metric::aspect_ratio() const
{
  return std::exp(shape.norm());
}

dealii::SymmetricTensor<2, 2> Metric::stretch() const
{
  const double logarithm = shape.norm();
  const double mean = size * std::cosh(logarithm / 2);
  const double slope = size * (logarithm > 0 ? std::sinh(logarithm / 2) / logarithm : 0.5);

  dealii::SymmetricTensor<2, 2> result;
  result[0][0] = mean + slope * shape[0];
  result[1][1] = mean - slope * shape[0];
  result[0][1] = slope * shape[1];
  return result;
}

double Metric::length(const Vector2 &vector) const
{
  return (Metric{1, -shape}.stretch() * vector).norm() / size;
}

Metric Metric::of_map(const dealii::Tensor<2, 2> &map)
{
  // The map is z -> a z + b conj(z). Its long semi-axis is |a| + |b|, at half the angle of a b.
  // The short one comes from the determinant, since |a| - |b| would cancel.
  const std::complex<double> a((map[0][0] + map[1][1]) / 2, (map[1][0] - map[0][1]) / 2);
  const std::complex<double> b((map[0][0] - map[1][1]) / 2, (map[1][0] + map[0][1]) / 2);
  const std::complex<double> direction = a * b;

  Metric result;
  result.size = std::sqrt(std::abs(dealii::determinant(map)));
  if (const double modulus = std::abs(direction); modulus > 0)
  {
    const double logarithm = 2 * std::log((std::abs(a) + std::abs(b)) / result.size);
    result.shape[0] = logarithm * direction.real() / modulus;
    result.shape[1] = logarithm * direction.imag() / modulus;
  }
  return result;
}

Metric Metric::of_triangle(const std::array<Point2, 3> &vertices)
{
  const Vector2 base = vertices[1] - vertices[0];
  const Vector2 height = (2. * (vertices[2] - vertices[0]) - base) / std::sqrt(3.);

  dealii::Tensor<2, 2> map;
  for (unsigned int i = 0; i < 2; ++i)
  {
    map[i][0] = base[i];
    map[i][1] = height[i];
  }
  return of_map(map);
}
} // namespace fulmar::internal
