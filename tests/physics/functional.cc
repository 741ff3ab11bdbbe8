#include <fulmar/physics/outputs.h>

#include "point_samples.h"

namespace fulmar::internal
{
template <typename Dimension>
class ForceCoefficients : public testing::Test
{
protected:
  static constexpr int dim = Dimension::value;

  ForceCoefficients()
  {
    definition.body = {7};
    definition.free_stream.gas = samples.gas;
    definition.free_stream.mach = 0.6;
    definition.free_stream.angle = 0.25;
    definition.free_stream.reference_length = 2;
    definition.free_stream.reference_area = 2;
    definition.free_stream.moment_centre[0] = 0.5;
  }

  /// Of the unit circle about (3, 0), with a pressure that falls by 0.1 a unit of height.
  double buoyancy_coefficient(const std::string &name) const
  {
    constexpr unsigned int n = 16;
    const auto functional = functionals<dim>().create(name, definition);
    double sum = 0;
    for (unsigned int k = 0; k < n; ++k)
    {
      BoundaryPoint<dim> point;
      point.normal[0] = std::cos(2 * dealii::numbers::PI * k / n);
      point.normal[1] = std::sin(2 * dealii::numbers::PI * k / n);
      point.position[0] = 3;
      point.position -= point.normal;
      const State<dim> w = samples.gas.state(1, {}, 2 - 0.1 * point.position[1]);
      sum += functional->integrand(w, samples.gas.flux(w, point.normal), point).value;
    }
    return sum * 2 * dealii::numbers::PI / n;
  }

  PointSamples<dim> samples;
  OutputContext<dim> definition;
};
TYPED_TEST_SUITE(ForceCoefficients, Dimensions, );

TYPED_TEST(ForceCoefficients, FollowArchimedes)
{
  const double upward = 0.1 * dealii::numbers::PI / (0.6 * 0.6 / 2 * 2);
  for (const bool from_wall_flux : {true, false})
  {
    this->definition.from_wall_flux = from_wall_flux;
    EXPECT_NEAR(this->buoyancy_coefficient("lift"), upward * std::cos(0.25), 1e-13);
    EXPECT_NEAR(this->buoyancy_coefficient("drag"), upward * std::sin(0.25), 1e-13);
    // An upward force behind the centre turns the nose down.
    EXPECT_NEAR(this->buoyancy_coefficient("moment"), -upward * 2.5 / 2, 1e-13);
  }
}

TEST(ForceCoefficientsInSpace, HaveThePilotsSignsAndTheReferenceArea)
{
  OutputContext<3> definition;
  definition.free_stream.mach = std::sqrt(2.); // For a unit dynamic pressure.
  definition.free_stream.reference_length = 2;
  const auto coefficient =
      [&](const char *name, const dealii::Point<3> &position, const dealii::Point<3> &push)
  {
    const Gas<3> &gas = definition.free_stream.gas;
    const State<3> w = gas.state(1, {}, definition.free_stream.pressure() + 1);
    return functionals<3>()
        .create(name, definition)
        ->integrand(w, gas.flux(w, push), {position, push})
        .value;
  };
  const dealii::Point<3> nose(-6, 0, 0);
  const dealii::Point<3> right(0, 0, -1);
  const dealii::Point<3> down(0, -1, 0);
  EXPECT_NEAR(coefficient("side_force", nose, right), 0.25, 1e-14);
  definition.free_stream.reference_area = 10;
  EXPECT_NEAR(coefficient("side_force", nose, right), 0.1, 1e-14);
  EXPECT_NEAR(coefficient("yawing_moment", nose, right), 0.3, 1e-14);
  EXPECT_NEAR(coefficient("moment", nose, down), -0.3, 1e-14);
  EXPECT_NEAR(coefficient("rolling_moment", 4 * right, down), 0.2, 1e-14);
}

TYPED_TEST(ForceCoefficients, ActOnTheirWallAlone)
{
  const auto lift = functionals<TypeParam::value>().create("lift", this->definition);
  EXPECT_TRUE(lift->acts_on(7));
  EXPECT_FALSE(lift->acts_on(0));
}

TYPED_TEST(ForceCoefficients, HaveTheDerivativesOfFiniteDifferences)
{
  constexpr int dim = TypeParam::value;
  auto &samples = this->samples;
  this->definition.outlets = {3};
  this->definition.boundary_integrand = "cp * x + u * v * ny + mach";
  this->definition.volume_integrand = "rho * u^2 + entropy";
  this->definition.exact_solution = [w = samples.state()](const auto & /*x*/) { return w; };
  for (const std::string &name : plugin_names(functionals<dim>()))
    for (const bool from_wall_flux : {true, false})
    {
      this->definition.from_wall_flux = from_wall_flux;
      const auto functional = functionals<dim>().create(name, this->definition);
      BoundaryPoint<dim> point = samples.boundary_point();
      point.is_solid = from_wall_flux;
      const State<dim> w = samples.state();
      const State<dim> flux = samples.gas.flux(samples.state(Direction<dim>()), point.normal);
      const State<dim> w_change = samples.random.template values<dim + 2>();
      const State<dim> flux_change = samples.random.template values<dim + 2>();
      const auto at = [&](const double step)
      {
        return functional->integrand(combined(w, step, w_change), combined(flux, step, flux_change),
                                     point);
      };
      EXPECT_NEAR(dot(at(0).by_state, w_change) + dot(at(0).by_flux, flux_change),
                  (at(1e-6).value - at(-1e-6).value) / 2e-6, 1e-7)
          << name;
    }
}
} // namespace fulmar::internal
