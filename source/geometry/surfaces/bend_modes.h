#pragma once

#include <fulmar/internal/loose_tetrahedron.h>

#include <functional>
#include <vector>

// Edges and faces are bent by hierarchical modes, which reach smoothly into a cell. A mode of
// degree k then has a size like h^k, which keeps the order of the approximation (Ciarlet and
// Raviart, 1972).

namespace fulmar::internal
{
/// Empty for what is straight.
using BendModes = std::vector<Vector3>;

/// The nearest point of a curve or a surface.
using Projection = std::function<Point3(const Point3 &)>;

constexpr unsigned int max_bend_degree = 6;

/// \f$\lambda_a \lambda_b \sum_k c_k (\lambda_b - \lambda_a)^k\f$
Vector3 edge_bend(const BendModes &modes, double a, double b);

/// \f$\lambda_a \lambda_b \lambda_c \sum c_{ij} (\lambda_b - \lambda_a)^i (\lambda_c -
/// \lambda_a)^j\f$
Vector3 face_bend(const BendModes &modes, double a, double b, double c);

/// Those of the same edge from its other end.
BendModes reversed_edge(BendModes modes);

/// Interpolates a curve at Gauss-Lobatto points. It projects the middle, and then those in order.
BendModes fit_edge(const Point3 &from, const Point3 &to, unsigned int degree,
                   const Projection &project);

/// A triangle whose edge i runs from its vertex i to the next.
struct BentTriangle
{
  Point3 map(const dealii::Point<2> &unit_point) const;

  /// Sets `inside`, so that the triangle interpolates the projection of what its edges give.
  void fit_inside(unsigned int degree, const Projection &project);

  std::array<Point3, 3> vertices;
  std::array<BendModes, 3> edges{};
  BendModes inside{};
};
} // namespace fulmar::internal
