#include <fulmar/base/errors.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "bernstein_patch.h"
#include "curved_triangle.h"
#include "edge_polynomials.h"

namespace fulmar::internal
{
namespace
{
/// The coefficient of s^i in Q_k is entry [k][i].
constexpr auto edge_monomials = []
{
  std::array<std::array<double, max_geometry_degree>, max_geometry_degree> table{};
  table[0][0] = 1;
  for (unsigned int k = 0; k + 1 < max_geometry_degree; ++k)
    for (unsigned int i = 0; i <= k + 1; ++i)
      table[k + 1][i] = (i > 0 ? EdgeRecurrence(k).rise * table[k][i - 1] : 0) -
                        (k > 0 ? EdgeRecurrence(k).fall * table[k - 1][i] : 0);
  return table;
}();

using Monomials = std::array<double, 2 * max_geometry_degree + 1>;

/**
 * With one curved edge, take r = lambda_a + lambda_b and s = lambda_b - lambda_a as coordinates of
 * the straight cell too. The map is then (r, s) + (r^2 - s^2)/4 (u(s), v(s)), and its determinant
 * 1 + (r u - s v)/2 + (r^2 - s^2)/4 (v' + r (u v' - v u')/2). Entry [j][i] multiplies r^j s^i.
 */
std::array<Monomials, 4> one_edge_determinant(const CurvedTriangle &cell, const unsigned int edge)
{
  const Vector2 half_edge = (cell.vertices[(edge + 1) % 3] - cell.vertices[edge]) / 2;
  const Vector2 median = (cell.vertices[edge] - cell.vertices[(edge + 2) % 3]) + half_edge;
  const double scale = 1 / cross(median, half_edge);
  const auto &modes = cell.edge_modes[edge];

  std::array<double, max_geometry_degree> u{};
  std::array<double, max_geometry_degree> v{};
  for (unsigned int k = 0; k < modes.size(); ++k)
    for (unsigned int i = k % 2; i <= k; i += 2)
    {
      u[i] += scale * cross(modes[k], half_edge) * edge_monomials[k][i];
      v[i] += scale * cross(median, modes[k]) * edge_monomials[k][i];
    }

  std::array<Monomials, 4> result{};
  result[0][0] = 1;
  for (unsigned int i = 0; i < modes.size(); ++i)
  {
    result[0][i + 1] -= (2 + i) * v[i] / 4;
    result[1][i] += u[i] / 2;
    if (i > 0)
      result[2][i - 1] = i * v[i] / 4;
    for (unsigned int j = 0; j < i; ++j)
    {
      const double term = (i - j) * (u[j] * v[i] - u[i] * v[j]) / 8;
      result[3][i + j - 1] += term;
      result[1][i + j + 1] -= term;
    }
  }
  return result;
}

/// Each half of the cell is a patch 0 <= |s| <= 1, |s| <= r <= 1, only cubic in r.
double one_edge_bound(const CurvedTriangle &cell, const unsigned int edge)
{
  const unsigned int degree = 2 * cell.edge_modes[edge].size() - 1;
  auto f = one_edge_determinant(cell, edge);
  double bound = std::numeric_limits<double>::infinity();
  double magnitude = 0;
  for (unsigned int half = 0; half < 2; ++half)
  {
    BernsteinPatch patch{degree + 1, 4, std::vector<double>(4 * (degree + 1))};
    for (unsigned int i = 0; i <= degree; ++i)
    {
      // The blossom of the cubic at |s| and 1. The second index lowers the power of s.
      const auto term = [&](unsigned int j, unsigned int by) { return i < by ? 0 : f[j][i - by]; };
      double *row = &patch.coefficients[4 * i];
      row[0] = f[0][i] + term(1, 1) + term(2, 2) + term(3, 3);
      row[1] = f[0][i] + (2 * term(1, 1) + f[1][i] + term(2, 2) + 2 * term(2, 1)) / 3 + term(3, 2);
      row[2] = f[0][i] + (term(1, 1) + 2 * f[1][i] + 2 * term(2, 1) + f[2][i]) / 3 + term(3, 1);
      row[3] = f[0][i] + f[1][i] + f[2][i] + f[3][i];
      const double scale = 1 / binomial_coefficient(degree, i);
      for (unsigned int j = 0; j < 4; ++j)
      {
        row[j] *= scale;
        magnitude += std::abs(f[j][i]);
      }
    }
    // Repeated sums turn the scaled powers of s into Bernstein coefficients.
    for (unsigned int level = 1; level <= degree; ++level)
      for (unsigned int i = degree; i >= level; --i)
        for (unsigned int j = 0; j < 4; ++j)
          patch.coefficients[4 * i + j] += patch.coefficients[4 * (i - 1) + j];
    bound = std::min(bound, certified_minimum(std::move(patch)));

    for (Monomials &power : f)
      for (unsigned int i = 1; i <= degree; i += 2)
        power[i] = -power[i];
  }
  return bound - degree * std::numeric_limits<double>::epsilon() * magnitude;
}

/// A homogeneous polynomial in the barycentric coordinates.
class BarycentricForm
{
public:
  explicit BarycentricForm(const unsigned int degree)
      : degree(degree), coefficients((degree + 1) * (degree + 1))
  {
  }

  static BarycentricForm linear(const std::array<double, 3> &factors)
  {
    BarycentricForm result(1);
    result.coefficients = {factors[0], factors[1], factors[2], 0};
    return result;
  }

  /// The coefficient of lambda_0^(degree-i-j) lambda_1^i lambda_2^j.
  double &at(unsigned int i, unsigned int j) { return coefficients[j * (degree + 1) + i]; }
  double at(unsigned int i, unsigned int j) const { return coefficients[j * (degree + 1) + i]; }

  BarycentricForm operator*(const BarycentricForm &other) const
  {
    BarycentricForm result(degree + other.degree);
    for (unsigned int j = 0; j <= other.degree; ++j)
      for (unsigned int i = 0; i + j <= other.degree; ++i)
        for (unsigned int l = 0; l <= degree; ++l)
          for (unsigned int k = 0; k + l <= degree; ++k)
            result.at(i + k, j + l) += other.at(i, j) * at(k, l);
    return result;
  }

  /// Adds a multiple of another form, in the higher of the two degrees.
  void add(const double factor, BarycentricForm other)
  {
    while (degree < other.degree)
      *this = *this * linear({{1, 1, 1}});
    while (other.degree < degree)
      other = other * linear({{1, 1, 1}});
    for (std::size_t i = 0; i < coefficients.size(); ++i)
      coefficients[i] += factor * other.coefficients[i];
  }

  BarycentricForm derivative(const unsigned int direction) const
  {
    BarycentricForm result(degree - 1);
    for (unsigned int j = 0; j < degree; ++j)
      for (unsigned int i = 0; i + j < degree; ++i)
        result.at(i, j) = (direction == 0 ? (i + 1) * at(i + 1, j) : (j + 1) * at(i, j + 1)) -
                          (degree - i - j) * at(i, j);
    return result;
  }

  /// The polynomial on a square whose last row collapses into vertex 2.
  BernsteinPatch collapsed_patch() const
  {
    BernsteinPatch patch{degree + 1, degree + 1, coefficients};
    for (unsigned int j = 0; j <= degree; ++j)
    {
      double *row = &patch.coefficients[j * (degree + 1)];
      for (unsigned int raised = degree - j + 1; raised <= degree; ++raised)
        for (unsigned int i = raised; i > 0; --i)
          row[i] += row[i - 1];
      for (unsigned int i = 0; i <= degree; ++i)
        row[i] /= binomial_coefficient(degree, i) * binomial_coefficient(degree, j);
    }
    return patch;
  }

private:
  unsigned int degree;
  std::vector<double> coefficients;
};

/// Cells with several curved edges are rare, so they multiply the determinant out in full.
double several_edges_bound(const CurvedTriangle &cell)
{
  const auto lambda = [](const unsigned int vertex)
  {
    std::array<double, 3> factors{};
    factors[vertex] = 1;
    return BarycentricForm::linear(factors);
  };
  const Vector2 first_side = cell.vertices[1] - cell.vertices[0];
  const Vector2 second_side = cell.vertices[2] - cell.vertices[0];
  const double scale = 1 / cross(first_side, second_side);

  // The map, in the unit coordinates of the straight cell.
  BarycentricForm xi = lambda(1);
  BarycentricForm eta = lambda(2);
  for (unsigned int a = 0; a < 3; ++a)
  {
    BarycentricForm s = lambda((a + 1) % 3);
    s.add(-1, lambda(a));
    BarycentricForm previous(1);
    BarycentricForm shape = lambda(a) * lambda((a + 1) % 3);
    for (unsigned int k = 0; k < cell.edge_modes[a].size(); ++k)
    {
      xi.add(scale * cross(cell.edge_modes[a][k], second_side), shape);
      eta.add(scale * cross(first_side, cell.edge_modes[a][k]), shape);
      BarycentricForm next(0);
      next.add(-EdgeRecurrence(k).fall, previous);
      next.add(EdgeRecurrence(k).rise, shape * s);
      previous = std::exchange(shape, next);
    }
  }
  BarycentricForm determinant = xi.derivative(0) * eta.derivative(1);
  determinant.add(-1, xi.derivative(1) * eta.derivative(0));

  BernsteinPatch patch = determinant.collapsed_patch();
  double magnitude = 0;
  for (const double coefficient : patch.coefficients)
    magnitude += std::abs(coefficient);
  return certified_minimum(std::move(patch)) - std::numeric_limits<double>::epsilon() * magnitude;
}
} // namespace

double CurvedTriangle::jacobian_lower_bound() const
{
  const double straight = cross(vertices[1] - vertices[0], vertices[2] - vertices[0]);
  if (!(straight > 0))
    return -1;

  unsigned int n_curved = 0;
  unsigned int curved_edge = 0;
  for (unsigned int edge = 0; edge < 3; ++edge)
    if (!edge_modes[edge].empty())
    {
      if (edge_modes[edge].size() >= max_geometry_degree)
        throw ComputationError("A curved edge is of too high a degree to be certified.");
      ++n_curved;
      curved_edge = edge;
    }
  if (n_curved == 0)
    return 1;
  const double bound =
      n_curved == 1 ? one_edge_bound(*this, curved_edge) : several_edges_bound(*this);
  return std::isfinite(bound) ? bound : -1;
}
} // namespace fulmar::internal
