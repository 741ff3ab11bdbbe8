#include <fulmar/physics/free_stream.h>

#include "point_samples.h"

namespace fulmar::internal
{
TEST(Gas, MatchesAStateWorkedOutOnPaper)
{
  const Gas<2> gas;
  const State<2> w = gas.state(2, dealii::Point<2>(3, -4), 10);
  EXPECT_TRUE(are_close(w, State<2>{{2, 6, -8, 50}}, 1e-13));
  EXPECT_NEAR(gas.pressure(w), 10, 1e-13);
  EXPECT_NEAR(gas.mach_number(w), 5 / std::sqrt(7), 1e-13);
  EXPECT_TRUE(are_close(gas.flux(w, dealii::Point<2>(1, 0)), State<2>{{6, 28, -24, 180}}, 1e-12));
  EXPECT_TRUE(
      are_close(gas.flux(w, dealii::Point<2>(0, 2)), State<2>{{-16, -48, 84, -480}}, 1e-12));
}

TEST(Gas, RejectsNegativeDensityNegativePressureAndNan)
{
  const Gas<2> gas;
  EXPECT_TRUE(gas.is_physical({{1, 1, 0, 0.6}}));
  EXPECT_FALSE(gas.is_physical({{1, 1, 0, 0.4}}));
  EXPECT_FALSE(gas.is_physical({{-1, 0, 0, 1}}));
  EXPECT_FALSE(gas.is_physical({{1, std::nan(""), 0, 1}}));
}

TEST(FreeStream, HasItsMachNumberAndAngle)
{
  FreeStream<2> stream;
  stream.mach = 0.8;
  stream.angle = 0.3;
  const State<2> w = stream.state();
  EXPECT_NEAR(stream.gas.mach_number(w), 0.8, 1e-14);
  EXPECT_NEAR(std::atan2(w[2], w[1]), 0.3, 1e-14);
  EXPECT_NEAR(stream.pressure_coefficient(stream.gas.pressure(w)), 0, 1e-14);
}

template <typename Dimension>
class EulerFlux : public testing::Test
{
};
TYPED_TEST_SUITE(EulerFlux, Dimensions, );

TYPED_TEST(EulerFlux, HasTheJacobianOfFiniteDifferences)
{
  PointSamples<TypeParam::value> samples;
  for (unsigned int trial = 0; trial < n_trials; ++trial)
  {
    const auto w = samples.state();
    const auto normal = 0.7 * samples.direction();
    EXPECT_TRUE(is_derivative(
        samples.gas.flux_jacobian(w, normal),
        [&](const auto &state) { return samples.gas.flux(state, normal); }, w));
  }
}
} // namespace fulmar::internal
