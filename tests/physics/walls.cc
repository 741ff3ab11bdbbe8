#include "physics/walls.h"

#include "point_samples.h"

namespace fulmar::internal
{
template <typename Dimension>
class EveryWall : public testing::Test
{
protected:
  static constexpr int dim = Dimension::value;

  /// Calls check(wall, state, point) with random arguments, for each numerical flux.
  template <typename Check>
  void for_random_points(const Check &check)
  {
    for (const std::string &wall_name : plugin_names(walls<dim>()))
      for (const std::string &flux_name : plugin_names(numerical_fluxes<dim>()))
      {
        SCOPED_TRACE(testing::Message() << wall_name << ", " << flux_name);
        const auto wall = walls<dim>().create(
            wall_name, samples.gas, numerical_fluxes<dim>().create(flux_name, samples.gas));
        for (unsigned int trial = 0; trial < n_trials; ++trial)
        {
          const State<dim> w = samples.state();
          check(*wall, w, samples.boundary_point());
        }
      }
  }

  PointSamples<dim> samples;
};
TYPED_TEST_SUITE(EveryWall, Dimensions, );

TYPED_TEST(EveryWall, PassesNoMassNoEnergyAndNoShear)
{
  this->for_random_points(
      [](const auto &wall, const auto &w, const auto &point)
      {
        const auto flux = wall.flux(w, point);
        const auto traction = momentum<TypeParam::value>(flux);
        EXPECT_NEAR(flux.front(), 0, 1e-12);
        EXPECT_NEAR(flux.back(), 0, 1e-12);
        EXPECT_NEAR((traction - (traction * point.normal) * point.normal).norm(), 0, 1e-12);
      });
}

TYPED_TEST(EveryWall, FeelsThePressureOfAFlowAlongIt)
{
  const auto &gas = this->samples.gas;
  this->for_random_points(
      [&](const auto &wall, const auto &w, const auto &point)
      {
        const auto velocity = gas.velocity(w);
        const auto along =
            gas.state(w[0], velocity - (velocity * point.normal) * point.normal, 0.9);
        const auto traction = momentum<TypeParam::value>(wall.flux(along, point));
        EXPECT_NEAR(traction * point.normal, 0.9, 1e-12);
      });
}

TYPED_TEST(EveryWall, HasTheJacobianOfFiniteDifferences)
{
  this->for_random_points(
      [](const auto &wall, const auto &w, const auto &point)
      {
        EXPECT_TRUE(is_derivative(
            wall.linearize(w, point, Linearization::jacobian),
            [&](const auto &state) { return wall.flux(state, point); }, w));
      });
}

TYPED_TEST(EveryWall, IsItsFluxMatrixTimesTheState)
{
  this->for_random_points(
      [](const auto &wall, const auto &w, const auto &point)
      {
        EXPECT_TRUE(are_close(product(wall.linearize(w, point, Linearization::flux_matrix), w),
                              wall.flux(w, point), 1e-12));
      });
}

TEST(MirrorWall, AnswersASlowImpactWithTheAcousticPressure)
{
  const Gas<2> gas;
  BoundaryPoint<2> point;
  point.normal[1] = 1;
  const auto wall =
      walls<2>().create("mirror", gas, numerical_fluxes<2>().create("vijayasundaram", gas));
  const double impedance = std::sqrt(1.4 * 2 * 3);
  const State<2> flux = wall->flux(gas.state(2, dealii::Point<2>(0.4, 1e-5), 3), point);
  EXPECT_NEAR(flux[2], 3 + impedance * 1e-5, 1e-9);
}
} // namespace fulmar::internal
