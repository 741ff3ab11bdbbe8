#include <fulmar/physics/numerical_flux.h>

#include "point_samples.h"

namespace fulmar::internal
{
namespace
{
/// Turns a vector about two axes in turn.
template <int dim>
Direction<dim> turned(Direction<dim> vector)
{
  for (int d = 0; d + 1 < dim; ++d)
  {
    const double first = vector[d];
    vector[d] = 0.6 * first - 0.8 * vector[d + 1];
    vector[d + 1] = 0.8 * first + 0.6 * vector[d + 1];
  }
  return vector;
}

template <int dim>
State<dim> with_turned_momentum(State<dim> w)
{
  const Direction<dim> result = turned(momentum<dim>(w));
  for (int d = 0; d < dim; ++d)
    w[1 + d] = result[d];
  return w;
}

/// The derivative of the convex entropy -rho log(p / rho^gamma).
template <int dim>
State<dim> entropy_variables(const Gas<dim> &gas, const State<dim> &w)
{
  State<dim> result = scaled(-w[0] / gas.pressure(w), gas.pressure_derivative(w));
  result[0] += gas.gamma - std::log(gas.entropy(w));
  return result;
}
} // namespace

template <typename Dimension>
class EveryFlux : public testing::Test
{
protected:
  static constexpr int dim = Dimension::value;

  /// Calls check(flux, inner, outer, normal) with random arguments.
  template <typename Check>
  void for_random_faces(const Check &check)
  {
    for (const std::string &name : plugin_names(numerical_fluxes<dim>()))
    {
      SCOPED_TRACE(name);
      const auto flux = numerical_fluxes<dim>().create(name, samples.gas);
      for (unsigned int trial = 0; trial < n_trials; ++trial)
      {
        const State<dim> inner = samples.state();
        const State<dim> outer = samples.state();
        check(*flux, inner, outer, samples.direction());
      }
    }
  }

  PointSamples<dim> samples;
};
TYPED_TEST_SUITE(EveryFlux, Dimensions, );

TYPED_TEST(EveryFlux, IsConsistent)
{
  this->for_random_faces(
      [&](const auto &flux, const auto &w, const auto & /*outer*/, const auto &n)
      { EXPECT_TRUE(are_close(flux.value(w, w, n), this->samples.gas.flux(w, n), 1e-12)); });
}

TYPED_TEST(EveryFlux, IsConservative)
{
  this->for_random_faces(
      [](const auto &flux, const auto &inner, const auto &outer, const auto &n)
      {
        EXPECT_TRUE(are_close(flux.value(inner, outer, n), scaled(-1, flux.value(outer, inner, -n)),
                              1e-12));
      });
}

TYPED_TEST(EveryFlux, TurnsWithTheAxes)
{
  this->for_random_faces(
      [](const auto &flux, const auto &inner, const auto &outer, const auto &n)
      {
        const auto turn = with_turned_momentum<TypeParam::value>;
        EXPECT_TRUE(are_close(flux.value(turn(inner), turn(outer), turned(n)),
                              turn(flux.value(inner, outer, n)), 1e-12));
      });
}

TYPED_TEST(EveryFlux, ProducesEntropyAtASmallJump)
{
  const auto &gas = this->samples.gas;
  this->for_random_faces(
      [&](const auto &flux, const auto &w, const auto &other, const auto &n)
      {
        const auto inner = combined(w, 1e-5, other);
        const auto outer = combined(w, -1e-5, other);
        const auto jump =
            combined(entropy_variables(gas, inner), -1, entropy_variables(gas, outer));
        EXPECT_GT(dot(jump, combined(flux.value(inner, outer, n), -1, gas.flux(w, n))), 0);
      });
}

TYPED_TEST(EveryFlux, HasTheJacobianOfFiniteDifferences)
{
  this->for_random_faces(
      [](const auto &flux, const auto &inner, const auto &outer, const auto &n)
      {
        const auto matrices = flux.linearize(inner, outer, n, Linearization::jacobian);
        EXPECT_TRUE(is_derivative(
            matrices[0], [&](const auto &w) { return flux.value(w, outer, n); }, inner));
        EXPECT_TRUE(is_derivative(
            matrices[1], [&](const auto &w) { return flux.value(inner, w, n); }, outer));
      });
}

TYPED_TEST(EveryFlux, IsItsFluxMatricesTimesTheStates)
{
  this->for_random_faces(
      [](const auto &flux, const auto &inner, const auto &outer, const auto &n)
      {
        const auto matrices = flux.linearize(inner, outer, n, Linearization::flux_matrix);
        EXPECT_TRUE(are_close(combined(product(matrices[0], inner), 1, product(matrices[1], outer)),
                              flux.value(inner, outer, n), 1e-12));
      });
}

TEST(VijayasundaramFlux, CarriesOnlyTheUpwindStateInSupersonicFlow)
{
  PointSamples<3> samples;
  const auto flux = numerical_fluxes<3>().create("vijayasundaram", samples.gas);
  for (unsigned int trial = 0; trial < n_trials; ++trial)
  {
    const Direction<3> n = samples.direction();
    const State<3> inner = samples.state(3 * n + samples.direction() / 2);
    const State<3> outer = samples.state(3 * n + samples.direction() / 2);
    const auto jacobian = samples.gas.flux_jacobian(scaled(0.5, combined(inner, 1, outer)), n);
    EXPECT_TRUE(are_close(flux->value(inner, outer, n), product(jacobian, inner), 1e-11));
  }
}

TEST(RoeFlux, IsTheUpwindFluxInSupersonicFlowButForItsEntropyFix)
{
  PointSamples<3> samples;
  const auto flux = numerical_fluxes<3>().create("roe", samples.gas);
  for (unsigned int trial = 0; trial < n_trials; ++trial)
  {
    const Direction<3> n = samples.direction();
    const State<3> inner = samples.state(3 * n + samples.direction() / 2);
    const State<3> outer = samples.state(3 * n + samples.direction() / 2);
    const State<3> jump = combined(samples.gas.flux(inner, n), -1, samples.gas.flux(outer, n));
    EXPECT_TRUE(are_close(flux->value(inner, outer, n), samples.gas.flux(inner, n),
                          1e-3 * std::sqrt(dot(jump, jump))));
  }
}

TEST(RoeFlux, LeavesAPositivePressureBetweenGasesThatPart)
{
  // This is the problem of Einfeldt, Munz, Roe and Sjogreen, J. Comput. Phys. 92, 1991.
  const Gas<2> gas;
  const auto flux = numerical_fluxes<2>().create("roe", gas);
  const dealii::Point<2> n(1, 0);
  for (const double speed : {1., 2., 3.})
  {
    const State<2> left = gas.state(1, -speed * n, 0.4);
    const State<2> change =
        combined(flux->value(left, gas.state(1, speed * n, 0.4), n), -1, gas.flux(left, n));
    EXPECT_TRUE(gas.is_physical(combined(left, -0.9 / (speed + gas.sound_speed(left)), change)));
  }
}

TEST(LaxFriedrichsFlux, DampsAContactAtTheSpeedOfSound)
{
  const Gas<2> gas;
  const auto flux = numerical_fluxes<2>().create("lax-friedrichs", gas);
  const State<2> result =
      flux->value(gas.state(1.8, {}, 1), gas.state(1, {}, 1), dealii::Point<2>(1, 0));
  EXPECT_TRUE(are_close(result, State<2>{{0.4, 1, 0, 0}}, 1e-14));
}

TEST(NumericalFluxes, AnswerAnUnknownNameWithTheChoices)
{
  try
  {
    numerical_fluxes<2>().create("godunow", Gas<2>());
    FAIL() << "The name was accepted.";
  }
  catch (const InputError &error)
  {
    for (const char *word : {"'godunow'", "lax-friedrichs", "roe", "vijayasundaram"})
      EXPECT_PRED_FORMAT2(testing::IsSubstring, word, error.what());
  }
}
} // namespace fulmar::internal
