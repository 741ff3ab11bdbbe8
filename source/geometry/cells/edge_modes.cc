#include <fulmar/base/errors.h>

#include <deal.II/base/quadrature_lib.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "curved_triangle.h"

namespace fulmar::internal
{
namespace
{
/// A Gauss point on [0,1], with the share of the derivative there that goes into each mode.
struct ProjectionPoint
{
  double fraction;
  std::array<double, max_geometry_degree - 1> shares;
};

/// With n = k+1, mode k has the derivative -n(n+1)/2 P_n by the fraction of the edge.
std::vector<ProjectionPoint> make_projection(const unsigned int n_points)
{
  const dealii::QGauss<1> gauss(n_points);
  std::vector<ProjectionPoint> points(n_points);
  for (unsigned int q = 0; q < n_points; ++q)
  {
    points[q].fraction = gauss.point(q)[0];
    for (unsigned int n = 1; n < max_geometry_degree; ++n)
      points[q].shares[n - 1] = -2. * (2 * n + 1) / (n * (n + 1)) * gauss.weight(q) *
                                std::legendre(n, 2 * points[q].fraction - 1);
  }
  return points;
}

/// The usual degrees share one rule, so that raising the degree only appends modes.
const std::vector<ProjectionPoint> &projection_of_degree(const unsigned int degree)
{
  static const auto usual = make_projection(enriched_geometry_degree + 10);
  static const auto fine = make_projection(2 * max_geometry_degree);
  return degree <= enriched_geometry_degree ? usual : fine;
}
} // namespace

std::vector<Vector2> fit_edge_modes(const Curve &curve, const std::array<double, 2> &parameters,
                                    const unsigned int degree)
{
  if (degree > max_geometry_degree)
    throw InputError("The degree of curved edges is " + std::to_string(degree) + ". Use at most " +
                     std::to_string(max_geometry_degree) + ".");
  if (degree < 2)
    return {};

  // Tangents keep their digits on a short edge, where differences of positions do not.
  const double span = parameters[1] - parameters[0];
  const double middle = parameters[0] + span / 2;
  const Vector2 middle_tangent = curve.tangent(middle);
  std::array<Vector2, max_geometry_degree - 1> modes;
  for (const ProjectionPoint &point : projection_of_degree(degree))
  {
    const Vector2 change =
        span * (curve.tangent(parameters[0] + span * point.fraction) - middle_tangent);
    for (unsigned int k = 0; k + 1 < degree; ++k)
      modes[k] += point.shares[k] * change;
  }

  const double round_off = 2 * std::numeric_limits<double>::epsilon() *
                           (curve.position(middle).norm() + std::abs(span) * middle_tangent.norm());
  unsigned int n_modes = degree - 1;
  while (n_modes > 0 && modes[n_modes - 1].norm() <= round_off)
    --n_modes;
  return {modes.begin(), modes.begin() + n_modes};
}
} // namespace fulmar::internal
