#include "physics/far_field.h"

#include "point_samples.h"

namespace fulmar::internal
{
template <typename Dimension>
class CharacteristicFarField : public testing::Test
{
protected:
  static constexpr int dim = Dimension::value;

  /// Calls check(far field, its outer state, point) with random arguments.
  template <typename Check>
  void for_random_points(const Check &check)
  {
    for (unsigned int trial = 0; trial < n_trials; ++trial)
    {
      const State<dim> outer = samples.state();
      check(FarField<dim>(samples.gas, outer), outer, samples.boundary_point());
    }
  }

  PointSamples<dim> samples;
};
TYPED_TEST_SUITE(CharacteristicFarField, Dimensions, );

TYPED_TEST(CharacteristicFarField, IsConsistent)
{
  this->for_random_points(
      [&](const auto &far_field, const auto &outer, const auto &point)
      {
        EXPECT_TRUE(are_close(far_field.flux(outer, point),
                              this->samples.gas.flux(outer, point.normal), 1e-12));
      });
}

TYPED_TEST(CharacteristicFarField, TakesAllWavesFromUpstreamInSupersonicFlow)
{
  const auto &gas = this->samples.gas;
  this->for_random_points(
      [&](const auto &far_field, const auto &outer, const auto &point)
      {
        const auto leaving = this->samples.state(1.1 * point.normal);
        const auto entering = this->samples.state(-1.1 * point.normal);
        EXPECT_TRUE(
            are_close(far_field.flux(leaving, point), gas.flux(leaving, point.normal), 1e-12));
        EXPECT_TRUE(are_close(far_field.flux(entering, point),
                              product(gas.flux_jacobian(entering, point.normal), outer), 1e-12));
      });
}

TYPED_TEST(CharacteristicFarField, LetsOnlyIncomingSoundIn)
{
  constexpr int dim = TypeParam::value;
  const Gas<dim> &gas = this->samples.gas;
  const BoundaryPoint<dim> point = this->samples.boundary_point();
  const State<dim> w = this->samples.state(0.6 * this->samples.direction());
  for (const double way : {1., -1.})
  {
    // A weak simple wave, whose own flux differs from that of w by about 1e-6.
    const double sound = gas.sound_speed(w);
    const State<dim> outer =
        gas.state(w[0] + 1e-6, gas.velocity(w) + way * 1e-6 * sound / w[0] * point.normal,
                  gas.pressure(w) + 1e-6 * sound * sound);
    EXPECT_TRUE(are_close(FarField<dim>(gas, outer).flux(w, point),
                          gas.flux(way > 0 ? w : outer, point.normal), 1e-10));
  }
}

TYPED_TEST(CharacteristicFarField, HasTheJacobianOfFiniteDifferences)
{
  this->for_random_points(
      [&](const auto &far_field, const auto & /*outer*/, const auto &point)
      {
        const auto w = this->samples.state();
        EXPECT_TRUE(is_derivative(
            far_field.linearize(w, point, Linearization::jacobian),
            [&](const auto &state) { return far_field.flux(state, point); }, w));
      });
}

TYPED_TEST(CharacteristicFarField, IsItsFluxMatrixTimesTheStatePlusTheInflow)
{
  const auto &gas = this->samples.gas;
  this->for_random_points(
      [&](const auto &far_field, const auto &outer, const auto &point)
      {
        const auto w = this->samples.state();
        const auto outgoing = far_field.linearize(w, point, Linearization::flux_matrix);
        const auto inflow = combined(product(gas.flux_jacobian(w, point.normal), outer), -1,
                                     product(outgoing, outer));
        EXPECT_TRUE(
            are_close(combined(product(outgoing, w), 1, inflow), far_field.flux(w, point), 1e-11));
      });
}
} // namespace fulmar::internal
