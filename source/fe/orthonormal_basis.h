#pragma once

#include <fulmar/geometry/curve.h>

#include <vector>

namespace fulmar::internal
{
/// The dimension of the polynomials of two variables up to a degree.
constexpr unsigned int n_triangle_modes(const unsigned int degree)
{
  return (degree + 1) * (degree + 2) / 2;
}

/**
 * Dubiner's orthonormal polynomials on the unit triangle, in order of their degree i + j:
 * \f[ \sqrt{(2i+1)(2i+2j+2)}\, (1-\eta)^i P_i\Big(\frac{2\xi+\eta-1}{1-\eta}\Big)
 *     P_j^{(2i+1,0)}(2\eta-1). \f]
 */
void orthonormal_values(unsigned int degree, const Point2 &point, double *values);

void orthonormal_gradients(unsigned int degree, const Point2 &point, Vector2 *gradients);

/// The homogeneous part of highest degree of each of these polynomials.
void orthonormal_leading_terms(unsigned int degree, const Vector2 &direction, double *values);
} // namespace fulmar::internal
