#pragma once

#include <fulmar/physics/boundary_condition.h>

#include "support/closeness.h"
#include "support/plugin_names.h"
#include "support/random_numbers.h"

namespace fulmar::internal
{
using tests::are_close;
using tests::plugin_names;

using Dimensions = testing::Types<std::integral_constant<int, 2>, std::integral_constant<int, 3>>;

constexpr unsigned int n_trials = 100;

/// Random states and normals, in a gas other than air so that a built-in 1.4 would show.
template <int dim>
struct PointSamples
{
  PointSamples() { gas.gamma = 1.3; }

  Direction<dim> direction()
  {
    Direction<dim> result;
    for (int d = 0; d < dim; ++d)
      result[d] = random();
    return result / result.norm();
  }

  /// With the velocity `mach` times the sound speed.
  State<dim> state(const Direction<dim> &mach)
  {
    const double density = random.between(0.5, 2);
    const double pressure = random.between(0.5, 2);
    return gas.state(density, std::sqrt(gas.gamma * pressure / density) * mach, pressure);
  }

  /// Subsonic or supersonic, in any direction.
  State<dim> state()
  {
    const double mach = random.between(0, 2);
    return state(mach * direction());
  }

  BoundaryPoint<dim> boundary_point()
  {
    BoundaryPoint<dim> point;
    point.normal = direction();
    point.position = dealii::Point<dim>(5 * direction());
    point.lift = random();
    return point;
  }

  Gas<dim> gas;
  tests::RandomNumbers random;
};

template <std::size_t m>
PointVector<m> combined(PointVector<m> a, const double factor, const PointVector<m> &b)
{
  add(a, factor, b);
  return a;
}

/// Compares a matrix with central differences of a function.
template <std::size_t m, typename Function>
testing::AssertionResult is_derivative(const PointMatrix<m> &matrix, const Function &function,
                                       const PointVector<m> &w)
{
  constexpr double step = 1e-6;
  for (unsigned int c = 0; c < m; ++c)
  {
    PointVector<m> unit{};
    unit[c] = 1;
    const auto change =
        combined(function(combined(w, step, unit)), -1, function(combined(w, -step, unit)));
    if (auto result = are_close(product(matrix, unit), scaled(0.5 / step, change), 1e-7); !result)
      return result << " in column " << c;
  }
  return testing::AssertionSuccess();
}
} // namespace fulmar::internal
