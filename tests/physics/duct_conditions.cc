#include <fulmar/physics/duct_conditions.h>

#include "point_samples.h"

namespace fulmar::internal
{
namespace
{
template <typename Value>
auto everywhere(const Value &value)
{
  return [value](const dealii::Point<2> & /*x*/) { return value; };
}

/// Calls check(condition, a state that meets it, point) for inlets and for outlets.
template <typename Check>
void for_random_ducts(const Check &check)
{
  PointSamples<2> samples;
  for (unsigned int trial = 0; trial < n_trials; ++trial)
  {
    const BoundaryPoint<2> point = samples.boundary_point();
    const Direction<2> mach = 0.5 * point.normal + 0.2 * samples.direction();
    const State<2> entering = samples.state(-mach);
    const State<2> leaving = samples.state(mach);
    check(samples.gas, *total_pressure_inlet<2>(samples.gas, everywhere(entering)), entering,
          point);
    check(samples.gas, *pressure_outlet<2>(samples.gas, everywhere(samples.gas.pressure(leaving))),
          leaving, point);
    check(samples.gas,
          *pressure_outlet<2>(samples.gas, everywhere(samples.gas.pressure(leaving)), true),
          leaving, point);
  }
}
} // namespace

TEST(DuctConditions, GiveTheExactFluxOfAStateThatMeetsThem)
{
  for_random_ducts(
      [](const Gas<2> &gas, const auto &condition, const State<2> &w, const auto &point)
      { EXPECT_TRUE(are_close(condition.flux(w, point), gas.flux(w, point.normal), 1e-12)); });
}

TEST(DuctConditions, HaveTheJacobianOfFiniteDifferences)
{
  for_random_ducts(
      [](const Gas<2> &, const auto &condition, State<2> w, const auto &point)
      {
        w[0] *= 1.03;
        EXPECT_TRUE(is_derivative(
            condition.linearize(w, point, Linearization::jacobian),
            [&](const auto &state) { return condition.flux(state, point); }, w));
      });
}

TEST(DuctConditions, InletBringsItsOwnTotalEnthalpy)
{
  PointSamples<2> samples;
  const BoundaryPoint<2> point = samples.boundary_point();
  const State<2> outer = samples.gas.state(1, -0.4 * point.normal, 1);
  const State<2> flux = total_pressure_inlet<2>(samples.gas, everywhere(outer))
                            ->flux(samples.gas.state(1.1, -0.5 * point.normal, 0.9), point);
  EXPECT_NEAR(flux[3] / flux[0], outer[3] + 1, 1e-12);
}

TEST(DuctConditions, SupersonicOutletIgnoresItsPressure)
{
  PointSamples<2> samples;
  const BoundaryPoint<2> point = samples.boundary_point();
  const State<2> w = samples.state(1.2 * point.normal);
  EXPECT_TRUE(are_close(pressure_outlet<2>(samples.gas, everywhere(100.))->flux(w, point),
                        samples.gas.flux(w, point.normal), 1e-12));
}

TEST(DuctConditions, BackPressureDrivesAShockInOnceItExceedsThatOfANormalShock)
{
  const Gas<2> gas;
  const BoundaryPoint<2> point{{}, Direction<2>({1, 0})};
  const State<2> w = gas.state(1, Direction<2>({2, 0.3}), 1 / gas.gamma);
  const auto flux = [&](const double ratio)
  { return pressure_outlet<2>(gas, everywhere(ratio / gas.gamma), true)->flux(w, point); };
  // A standing shock at Mach 2 raises the pressure 4.5 times.
  for (const double ratio : {0.1, 4.4, 4.5 + 1e-13})
    EXPECT_TRUE(are_close(flux(ratio), gas.flux(w, point.normal), 1e-12));

  // One that meets the fluid at Mach 3 raises it 31 / 3 times, and the density 27 / 7 times.
  const State<2> behind =
      gas.state(27. / 7, Direction<2>({3 * 7. / 27 - 1, 0.3}), 31 / 3. / gas.gamma);
  EXPECT_TRUE(are_close(flux(31. / 3), gas.flux(behind, point.normal), 1e-12));
}

TEST(DuctConditions, OutletChokesBelowTheSonicPressure)
{
  const Gas<2> gas;
  const BoundaryPoint<2> point{{}, Direction<2>({1, 0})};
  const State<2> rest = gas.state(1, {}, 1 / gas.gamma);
  // Gas that is let out from rest has u = c = 5 / 6 at the opening.
  for (const double pressure : {1e-6, 0.1})
    EXPECT_NEAR(pressure_outlet<2>(gas, everywhere(pressure))->flux(rest, point)[0],
                std::pow(5. / 6, 6), 1e-12);
}
} // namespace fulmar::internal
