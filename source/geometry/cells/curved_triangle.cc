#include "curved_triangle.h"

#include <algorithm>
#include <cmath>

#include "edge_polynomials.h"

namespace fulmar::internal
{
namespace
{
using Matrix2 = dealii::Tensor<2, 2>;

struct Linearisation
{
  Vector2 offset;
  Matrix2 jacobian;
};

Linearisation linearise_straight(const CurvedTriangle &cell, const Point2 &unit_point)
{
  Linearisation result;
  for (unsigned int i = 0; i < 2; ++i)
    for (unsigned int j = 0; j < 2; ++j)
    {
      result.jacobian[i][j] = cell.vertices[j + 1][i] - cell.vertices[0][i];
      result.offset[i] += result.jacobian[i][j] * unit_point[j];
    }
  return result;
}

template <bool with_jacobian>
Linearisation linearise(const CurvedTriangle &cell, const Point2 &unit_point)
{
  Linearisation result = linearise_straight(cell, unit_point);
  const auto lambda = barycentric_coordinates(unit_point);
  for (unsigned int a = 0; a < 3; ++a)
  {
    if (cell.edge_modes[a].empty())
      continue;
    const unsigned int b = (a + 1) % 3;
    Vector2 sum;
    Vector2 slope;
    EdgePolynomials polynomial(lambda[b] - lambda[a]);
    for (const Vector2 &mode : cell.edge_modes[a])
    {
      sum += polynomial.value * mode;
      if constexpr (with_jacobian)
        slope += polynomial.slope * mode;
      polynomial.advance();
    }
    const double bubble = lambda[a] * lambda[b];
    result.offset += bubble * sum;
    if constexpr (with_jacobian)
      for (unsigned int i = 0; i < 2; ++i)
        for (unsigned int j = 0; j < 2; ++j)
          result.jacobian[i][j] +=
              barycentric_gradients[a][j] * (lambda[b] * sum[i] - bubble * slope[i]) +
              barycentric_gradients[b][j] * (lambda[a] * sum[i] + bubble * slope[i]);
  }
  return result;
}

Vector2 solve_by_cramer(const Matrix2 &matrix, const Vector2 &right)
{
  return Point2(matrix[1][1] * right[0] - matrix[0][1] * right[1],
                matrix[0][0] * right[1] - matrix[1][0] * right[0]) /
         determinant(matrix);
}

Vector2 newton_step(const CurvedTriangle &cell, const Point2 &unit_point, const Vector2 &target)
{
  const Linearisation local = linearise<true>(cell, unit_point);
  return solve_by_cramer(local.jacobian, target - local.offset);
}

/// Positive outside the unit triangle.
double distance_outside(const Point2 &unit_point)
{
  return std::max({-unit_point[0], -unit_point[1], unit_point[0] + unit_point[1] - 1});
}

Point2 clamp_to_unit_triangle(const Point2 &unit_point)
{
  auto lambda = barycentric_coordinates(unit_point);
  for (double &coordinate : lambda)
    coordinate = std::max(coordinate, 0.);
  return Point2(lambda[1], lambda[2]) / (lambda[0] + lambda[1] + lambda[2]);
}

/// Newton's method converges quadratically, so a step this short leaves only round-off.
constexpr double last_step_squared = 1e-19;

/// The preimage of a point just outside the cell, or the guess if the polynomial has none near it.
Point2 continue_outside(const CurvedTriangle &cell, const Point2 &guess, const Vector2 &target)
{
  Point2 iterate = guess;
  for (unsigned int iteration = 0; iteration < 10 && distance_outside(iterate) < 0.5; ++iteration)
  {
    const Vector2 step = newton_step(cell, iterate, target);
    iterate += step;
    if (step.norm_square() < last_step_squared)
      return iterate;
  }
  return guess;
}
} // namespace

bool CurvedTriangle::is_curved() const
{
  return !(edge_modes[0].empty() && edge_modes[1].empty() && edge_modes[2].empty());
}

Vector2 CurvedTriangle::offset(const Point2 &unit_point) const
{
  return linearise<false>(*this, unit_point).offset;
}

Point2 CurvedTriangle::map(const Point2 &unit_point) const
{
  return vertices[0] + offset(unit_point);
}

dealii::Tensor<2, 2> CurvedTriangle::jacobian(const Point2 &unit_point) const
{
  return linearise<true>(*this, unit_point).jacobian;
}

Point2 CurvedTriangle::unit_point(const Point2 &point) const
{
  const Vector2 target = point - vertices[0];
  Point2 guess(solve_by_cramer(linearise_straight(*this, Point2()).jacobian, target));
  if (!is_curved())
    return guess;

  // The iterates stay in the unit triangle: beyond it the polynomial folds and has false preimages.
  Point2 iterate = clamp_to_unit_triangle(guess);
  for (unsigned int iteration = 0; iteration < 100; ++iteration)
  {
    const Vector2 step = newton_step(*this, iterate, target);
    guess = iterate + step;
    if (step.norm_square() < last_step_squared)
      return guess;

    // Damping breaks the cycles that full steps can fall into in a strongly curved cell.
    const double damping = iteration < 8 ? 1 : 0.4;
    const Point2 next = clamp_to_unit_triangle(iterate + damping * step);
    if (next.distance(iterate) < 0.01 * damping * distance_outside(guess))
      break;
    iterate = next;
  }
  return continue_outside(*this, guess, target);
}

void edge_shape_functions(const unsigned int edge, const Point2 &unit_point,
                          std::vector<double> &values, std::vector<Vector2> &gradients)
{
  const unsigned int a = edge;
  const unsigned int b = (edge + 1) % 3;
  const auto lambda = barycentric_coordinates(unit_point);
  const double bubble = lambda[a] * lambda[b];
  gradients.resize(values.size());
  EdgePolynomials polynomial(lambda[b] - lambda[a]);
  for (unsigned int k = 0; k < values.size(); ++k, polynomial.advance())
  {
    values[k] = bubble * polynomial.value;
    for (unsigned int j = 0; j < 2; ++j)
      gradients[k][j] =
          barycentric_gradients[a][j] * (lambda[b] * polynomial.value - bubble * polynomial.slope) +
          barycentric_gradients[b][j] * (lambda[a] * polynomial.value + bubble * polynomial.slope);
  }
}
} // namespace fulmar::internal
