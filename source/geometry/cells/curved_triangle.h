#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include <array>
#include <vector>

namespace fulmar::internal
{
/// The degree of curved edges in a flow solution, and in the estimate of its error.
constexpr unsigned int geometry_degree = 10;
constexpr unsigned int enriched_geometry_degree = 14;

/// The highest degree of an edge that can be fitted and certified.
constexpr unsigned int max_geometry_degree = 24;

/**
 * The polynomial map from the unit triangle to a triangle with curved edges,
 * \f[ x = \sum_v \lambda_v x_v + \sum_e \sum_k c_{ek} \lambda_a \lambda_b
 *         P'_{k+1}(\lambda_b - \lambda_a), \f]
 * where \f$\lambda = (1-\xi-\eta, \xi, \eta)\f$, edge e runs from vertex a = e to b = (e+1) mod 3,
 * and P are Legendre's polynomials. Mode k has degree k+2.
 */
struct CurvedTriangle
{
  std::array<Point2, 3> vertices;

  /// The coefficients of each edge. Empty for a straight one.
  std::array<std::vector<Vector2>, 3> edge_modes;

  bool is_curved() const;

  Point2 map(const Point2 &unit_point) const;

  /// map() minus the first vertex, with the digits that map() rounds away in a tiny cell.
  Vector2 offset(const Point2 &unit_point) const;

  /// Entry [i][j] is the derivative of x_i by xi_j.
  dealii::Tensor<2, 2> jacobian(const Point2 &unit_point) const;

  /// The inverse of map(). For a point well outside the cell, some point outside the unit triangle.
  Point2 unit_point(const Point2 &point) const;

  /**
   * A certified lower bound, from Bernstein coefficients, on the Jacobian's determinant over that
   * of the straight triangle. It is positive only for a valid, anticlockwise cell.
   */
  double jacobian_lower_bound() const;
};

/// Evaluates the first `values.size()` shape functions of an edge, and their gradients.
void edge_shape_functions(unsigned int edge, const Point2 &unit_point, std::vector<double> &values,
                          std::vector<Vector2> &gradients);

/**
 * The edge modes up to `degree` of a curve between two parameters: the L2 projection of its
 * derivative, whose error is orthogonal to smooth functions. Modes that are lost in round-off are
 * left out, so a straight edge has none.
 */
std::vector<Vector2> fit_edge_modes(const Curve &curve, const std::array<double, 2> &parameters,
                                    unsigned int degree);

/// Each triangle of a mesh, with its boundary edges curved to `degree`.
std::vector<CurvedTriangle> curved_triangles(const TriangleMesh &mesh, unsigned int degree);
} // namespace fulmar::internal
