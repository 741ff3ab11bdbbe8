#pragma once

#include <fulmar/geometry/curve.h>
#include <fulmar/internal/loose_tetrahedron.h>

#include <vector>

namespace fulmar::internal
{
/// The dimension of the polynomials of two variables up to a degree.
constexpr unsigned int n_triangle_modes(const unsigned int degree)
{
  return (degree + 1) * (degree + 2) / 2;
}

/// The same for any number of variables. The degree may be a real number.
template <int dim, typename Number>
constexpr Number n_simplex_modes(const Number degree)
{
  return dim == 2 ? (degree + 1) * (degree + 2) / 2
                  : (degree + 1) * (degree + 2) * (degree + 3) / 6;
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

/**
 * Those of the unit tetrahedron (Sherwin and Karniadakis, 1995), in order of i + j + k. With
 * \f$Q_n^\alpha(x, t) = t^n P_n^{(\alpha,0)}(2x/t - 1)\f$ they are multiples of
 * \f[ Q_i^0(\xi, 1-\eta-\zeta)\, Q_j^{2i+1}(\eta, 1-\zeta)\, Q_k^{2i+2j+2}(\zeta, 1). \f]
 */
void orthonormal_values(unsigned int degree, const Point3 &point, double *values);

void orthonormal_gradients(unsigned int degree, const Point3 &point, Vector3 *gradients);

void orthonormal_leading_terms(unsigned int degree, const Vector3 &direction, double *values);
} // namespace fulmar::internal
