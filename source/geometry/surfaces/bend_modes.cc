#include "bend_modes.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/lac/full_matrix.h>

#include "bernstein_basis.h"

namespace fulmar::internal
{
namespace
{
/// The inner points of an edge or a face, and the matrix from the bends there to the modes.
struct BendFit
{
  /// `bend` takes modes and a point.
  template <typename Bend>
  void invert(const Bend &bend)
  {
    const std::size_t n = points.size();
    to_modes.reinit(n, n);
    for (std::size_t k = 0; k < n; ++k)
    {
      BendModes unit(n);
      unit[k][0] = 1;
      for (std::size_t q = 0; q < n; ++q)
        to_modes(q, k) = bend(unit, points[q])[0];
    }
    if (n > 0)
      to_modes.gauss_jordan();
  }

  /// The functions give a point without and with these modes. Bends that are lost in round-off are
  /// left out.
  template <typename Unbent, typename Bent>
  BendModes modes(const Unbent &unbent, const Bent &bent, const double scale) const
  {
    BendModes result(points.size());
    double largest = 0;
    for (std::size_t q = 0; q < points.size(); ++q)
    {
      const Vector3 bend = bent(points[q]) - unbent(points[q]);
      largest = std::max(largest, bend.norm_square());
      for (std::size_t k = 0; k < points.size(); ++k)
        result[k] += to_modes(k, q) * bend;
    }
    constexpr double round_off = 1e-13;
    return std::sqrt(largest) > round_off * scale ? result : BendModes();
  }

  std::vector<dealii::Point<2>> points;
  dealii::FullMatrix<double> to_modes;
};

/// Those of an edge and of a face.
const std::array<BendFit, 2> &bend_fits(const unsigned int degree)
{
  static const auto all = []
  {
    std::array<std::array<BendFit, 2>, max_bend_degree + 1> fits;
    for (unsigned int n = 2; n <= max_bend_degree; ++n)
    {
      auto &[edge, face] = fits[n];
      const dealii::QGaussLobatto<1> line(n + 1);
      for (unsigned int j = 1; j < n; ++j)
      {
        edge.points.emplace_back(line.point(j)[0], 0);
        for (unsigned int i = 1; i + j < n; ++i)
          face.points.emplace_back(double(i) / n, double(j) / n);
      }
      edge.invert([](const BendModes &modes, const auto &x)
                  { return edge_bend(modes, 1 - x[0], x[0]); });
      face.invert([](const BendModes &modes, const auto &x)
                  { return face_bend(modes, 1 - x[0] - x[1], x[0], x[1]); });
    }
    return fits;
  }();
  AssertIndexRange(degree, all.size());
  return all[degree];
}
} // namespace

Vector3 edge_bend(const BendModes &modes, const double a, const double b)
{
  Vector3 sum;
  for (auto mode = modes.rbegin(); mode != modes.rend(); ++mode)
    sum = (b - a) * sum + *mode;
  return a * b * sum;
}

Vector3 face_bend(const BendModes &modes, const double a, const double b, const double c)
{
  Vector3 sum;
  std::array<double, max_bend_degree> monomials{{1}};
  for (std::size_t first = 0, n = 1; first < modes.size(); first += n++)
  {
    monomials[n] = monomials[n - 1] * (c - a);
    for (std::size_t j = 0; j < n; ++j)
    {
      sum += monomials[j] * modes[first + j];
      monomials[j] *= b - a;
    }
  }
  return a * b * c * sum;
}

BendModes reversed_edge(BendModes modes)
{
  for (std::size_t k = 1; k < modes.size(); k += 2)
    modes[k] *= -1;
  return modes;
}

BendModes fit_edge(const Point3 &from, const Point3 &to, const unsigned int degree,
                   const Projection &project)
{
  // The feet of a parabola with two thirds of the bulge are equally spaced on a circle, to third
  // order. Those of the chord are not, and their interpolant misses it some hundred times as far.
  const Point3 middle = from + (to - from) / 2;
  const Vector3 guide = 8. / 3 * (project(middle) - middle);
  const auto on_chord = [&](const auto &x) { return from + x[0] * (to - from); };
  return bend_fits(degree)[0].modes(
      on_chord, [&](const auto &x) { return project(on_chord(x) + x[0] * (1 - x[0]) * guide); },
      from.norm() + to.norm());
}

Point3 BentTriangle::map(const dealii::Point<2> &unit_point) const
{
  const auto weights = barycentric(unit_point);
  Vector3 offset = face_bend(inside, weights[0], weights[1], weights[2]);
  for (unsigned int i = 0; i < 3; ++i)
    offset += weights[i] * (vertices[i] - vertices[0]) +
              edge_bend(edges[i], weights[i], weights[(i + 1) % 3]);
  return vertices[0] + offset;
}

void BentTriangle::fit_inside(const unsigned int degree, const Projection &project)
{
  inside.clear();
  inside = bend_fits(degree)[1].modes([&](const auto &x) { return map(x); },
                                      [&](const auto &x) { return project(map(x)); },
                                      vertices[0].norm() + vertices[1].norm());
}
} // namespace fulmar::internal
