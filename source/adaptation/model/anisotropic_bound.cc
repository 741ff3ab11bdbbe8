#include "anisotropic_bound.h"

#include <map>

#include "algebra/kernels/dense.h"
#include "fe/orthonormal_basis.h"

namespace fulmar::internal
{
namespace
{
/// n+1 directions over half a turn, which integrate the square of a form of degree n exactly.
std::vector<Vector2> half_turn(const unsigned int order)
{
  std::vector<Vector2> directions;
  for (unsigned int k = 0; k <= order; ++k)
  {
    const double angle = dealii::numbers::PI * k / (order + 1);
    directions.emplace_back(Vector2({std::cos(angle), std::sin(angle)}));
  }
  return directions;
}

/// The matrix from the modes of degree n to the monomials of that degree, by interpolation.
const std::vector<double> &modes_to_monomials(const unsigned int order)
{
  thread_local std::map<unsigned int, std::vector<double>> matrices;
  std::vector<double> &matrix = matrices[order];
  if (!matrix.empty())
    return matrix;

  const unsigned int n = order + 1;
  const std::vector<Vector2> directions = half_turn(order);
  std::vector<double> monomials(n * n);
  std::vector<double> modes(n * n);
  std::vector<double> leading(n_triangle_modes(order));
  for (unsigned int row = 0; row < n; ++row)
  {
    orthonormal_leading_terms(order, directions[row], leading.data());
    for (unsigned int k = 0; k < n; ++k)
    {
      monomials[k * n + row] =
          std::pow(directions[row][0], order - k) * std::pow(directions[row][1], k);
      modes[k * n + row] = leading[leading.size() - n + k];
    }
  }
  dense::invert({monomials.data(), n, n});
  matrix.resize(n * n);
  dense::multiply({monomials.data(), n, n}, {modes.data(), n, n}, {matrix.data(), n, n});
  return matrix;
}
} // namespace

AnisotropicBound::AnisotropicBound(const CellError &cell)
    : order(cell.degree + 1), present(Metric::of_triangle(cell.vertices)),
      directions(half_turn(order))
{
  dealii::Tensor<2, 2> edges;
  for (unsigned int d = 0; d < 2; ++d)
    edges[d] = cell.vertices[d + 1] - cell.vertices[0];
  to_reference = dealii::invert(dealii::transpose(edges));

  const unsigned int n = order + 1;
  for (const auto &group : cell.weights)
    for (const WeightedResidual &weight : group)
    {
      terms.push_back({std::vector<double>(n), weight.volume_residual, weight.boundary_residual});
      dense::add_product(modes_to_monomials(order).data(), n, false,
                         &weight.modes[weight.modes.size() - n], terms.back().monomials.data());
    }
}

double AnisotropicBound::operator()(const Metric &metric) const
{
  // The Steiner ellipse of a triangle with unit edges has the radius 1 / sqrt(3).
  const double radius = metric.size / std::sqrt(3.);
  const dealii::Tensor<2, 2> to_ellipse =
      to_reference * dealii::Tensor<2, 2>(metric.stretch()) / std::sqrt(3.);

  const unsigned int n = order + 1;
  thread_local std::vector<double> buffer;
  buffer.resize(n * n);
  double *const powers = buffer.data();
  for (unsigned int row = 0; row < n; ++row)
  {
    const Vector2 point = to_ellipse * directions[row];
    double power = 1;
    for (unsigned int k = 0; k < n; ++k, power *= point[1])
      powers[row * n + k] = power;
    power = 1;
    for (unsigned int k = n; k-- > 0; power *= point[0])
      powers[row * n + k] *= power;
  }

  const double volume_factor = radius / std::sqrt(2. * n);
  const double boundary_factor = std::sqrt(radius * std::sqrt(metric.aspect_ratio()));
  double bound = 0;
  for (const Term &term : terms)
  {
    double squares = 0;
    for (unsigned int row = 0; row < n; ++row)
    {
      const double value =
          std::inner_product(term.monomials.begin(), term.monomials.end(), powers + row * n, 0.);
      squares += value * value;
    }
    bound += std::sqrt(2 * dealii::numbers::PI * squares / n) *
             (term.volume_residual * volume_factor + term.boundary_residual * boundary_factor);
  }
  return bound / 2;
}

Metric AnisotropicBound::best_metric(const double largest_change,
                                     const double max_aspect_ratio) const
{
  const dealii::Tensor<2, 2> stretch = present.stretch();
  const double reach = std::log(largest_change);

  // A compass search over changes of shape, as the cell itself sees them.
  Metric best = present;
  double least = (*this)(present);
  Vector2 best_change;
  for (double step = reach / 2; step > reach / 10;)
  {
    const Vector2 centre = best_change;
    for (const Vector2 &move :
         {Vector2({step, 0}), Vector2({-step, 0}), Vector2({0, step}), Vector2({0, -step})})
    {
      Vector2 change = centre + move;
      change *= std::min(1., reach / change.norm());
      const Metric trial =
          Metric::of_map(stretch * dealii::Tensor<2, 2>(Metric{1, change}.stretch()));
      const double bound = (*this)(trial);
      if (bound < 0.995 * least)
      {
        best = trial;
        least = bound;
        best_change = change;
      }
    }
    if (best_change == centre)
      step /= 2;
  }

  if (best.aspect_ratio() > max_aspect_ratio)
    best.shape *= std::log(max_aspect_ratio) / best.shape.norm();
  return best;
}
} // namespace fulmar::internal
