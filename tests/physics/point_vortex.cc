#include "physics/point_vortex.h"

#include <deal.II/lac/full_matrix.h>

#include "point_samples.h"

namespace fulmar::internal
{
class PointVortex : public testing::Test
{
protected:
  PointVortex()
  {
    stream.gas = samples.gas;
    stream.mach = 0.7;
    stream.angle = 0.2;
    stream.reference_length = 1.5;
  }

  /// Recovered from the flux into a supersonic inflow, which is linear in it.
  State<2> outer_state(const dealii::Point<2> &position, const double with_lift) const
  {
    BoundaryPoint<2> point;
    point.position = position;
    point.normal[0] = 1;
    point.lift = with_lift;
    const State<2> inflow = stream.gas.state(1, -3 * point.normal, 1);
    StateMatrix<2> matrix = stream.gas.flux_jacobian(inflow, point.normal);
    dealii::FullMatrix<double> inverse(4, 4);
    for (unsigned int k = 0; k < 16; ++k)
      inverse(k / 4, k % 4) = matrix[k / 4][k % 4];
    inverse.gauss_jordan();
    for (unsigned int k = 0; k < 16; ++k)
      matrix[k / 4][k % 4] = inverse(k / 4, k % 4);
    return product(matrix, point_vortex_far_field(stream, centre).flux(inflow, point));
  }

  Direction<2> velocity(const dealii::Point<2> &position) const
  {
    return Gas<2>::velocity(outer_state(position, lift));
  }

  static constexpr double lift = 0.9;
  const dealii::Point<2> centre{0.3, -0.1};
  PointSamples<2> samples;
  FreeStream<2> stream;
};

TEST_F(PointVortex, IsTheFreeStreamWithoutLift)
{
  EXPECT_TRUE(are_close(outer_state({2, 3}, 0), stream.state(), 1e-13));
}

TEST_F(PointVortex, HasTheCirculationOfKuttaAndJoukowski)
{
  constexpr unsigned int n = 200;
  constexpr double radius = 4;
  double clockwise_circulation = 0;
  for (unsigned int k = 0; k < n; ++k)
  {
    const double angle = 2 * dealii::numbers::PI * k / n;
    const dealii::Point<2> x(radius * std::cos(angle), radius * std::sin(angle));
    clockwise_circulation +=
        velocity(x) * dealii::Point<2>(x[1], -x[0]) * 2 * dealii::numbers::PI / n;
  }
  EXPECT_NEAR(stream.mach * clockwise_circulation,
              lift * stream.dynamic_pressure() * stream.reference_length, 1e-12);
}

TEST_F(PointVortex, SolvesThePrandtlGlauertEquation)
{
  for (unsigned int trial = 0; trial < n_trials; ++trial)
  {
    const dealii::Point<2> x = centre + 3 * samples.direction();
    const auto stretching = [&](const Direction<2> &axis)
    { return (velocity(x + 1e-4 * axis) - velocity(x - 1e-4 * axis)) * axis / 2e-4; };
    EXPECT_NEAR((1 - stream.mach * stream.mach) * stretching(stream.drag_direction()),
                -stretching(stream.lift_direction()), 1e-9);
  }
}

TEST_F(PointVortex, KeepsTheEntropyAndTheTotalEnthalpy)
{
  const auto enthalpy = [&](const State<2> &w) { return (w[3] + stream.gas.pressure(w)) / w[0]; };
  for (unsigned int trial = 0; trial < n_trials; ++trial)
  {
    const State<2> w = outer_state(centre + 2 * samples.direction(), lift);
    EXPECT_NEAR(stream.gas.entropy(w), stream.gas.entropy(stream.state()), 1e-12);
    EXPECT_NEAR(enthalpy(w), enthalpy(stream.state()), 1e-12);
  }
}

TEST_F(PointVortex, IsALineAlongZInThreeDimensions)
{
  FreeStream<3> in_space;
  in_space.gas.gamma = stream.gas.gamma;
  in_space.mach = stream.mach;
  in_space.angle = stream.angle;
  in_space.reference_length = stream.reference_length;
  const FarField<3> line = point_vortex_far_field<3>(in_space, {centre[0], centre[1], 1});
  const auto extruded = [](const State<2> &w) { return State<3>{{w[0], w[1], w[2], 0, w[3]}}; };
  for (unsigned int trial = 0; trial < n_trials; ++trial)
  {
    const State<2> w = samples.state();
    const BoundaryPoint<2> flat = samples.boundary_point();
    BoundaryPoint<3> point;
    point.position = {flat.position[0], flat.position[1], 9 * samples.random()};
    point.normal = dealii::Point<3>(flat.normal[0], flat.normal[1], 0);
    point.lift = flat.lift;
    EXPECT_TRUE(are_close(line.flux(extruded(w), point),
                          extruded(point_vortex_far_field(stream, centre).flux(w, flat)), 1e-12));
  }
}

TEST_F(PointVortex, HasTheLiftDerivativeOfFiniteDifferences)
{
  const FarField<2> far_field = point_vortex_far_field(stream, centre);
  for (unsigned int trial = 0; trial < n_trials; ++trial)
  {
    const State<2> w = samples.state();
    const BoundaryPoint<2> point = samples.boundary_point();
    const auto flux_with_more_lift = [&](const double change)
    {
      BoundaryPoint<2> changed = point;
      changed.lift += change;
      return far_field.flux(w, changed);
    };
    const State<2> change = combined(flux_with_more_lift(1e-4), -1, flux_with_more_lift(-1e-4));
    EXPECT_TRUE(are_close(far_field.lift_derivative(w, point), scaled(1 / 2e-4, change), 1e-9));
  }
}
} // namespace fulmar::internal
