#include "assemblers/composite_rule.h"

#include <deal.II/base/quadrature_lib.h>

#include <gtest/gtest.h>

#include <random>

#include "base/expression.h"

namespace fulmar::internal
{
namespace
{
/// The integral of a formula over the unit line, square or cube.
template <int n_axes>
double unit_integral(const std::string &formula, const Expression::Constants &constants)
{
  const Expression expression("The formula", formula, {"x", "y", "z"}, constants);
  const dealii::QGauss<n_axes> gauss(3);
  std::vector<FacePoint<3>> nodes(gauss.size());
  for (unsigned int q = 0; q < nodes.size(); ++q)
  {
    nodes[q].weight = gauss.weight(q);
    nodes[q].normal[2] = 1;
    for (unsigned int d = 0; d < n_axes; ++d)
      nodes[q].position[d] = gauss.point(q)[d];
  }
  const auto rule = CompositeRule<3>::resolving(
      [&](const Region<3> &region) { return expression.range(region.position.data()).roughness; },
      nodes, n_axes);
  double sum = 0;
  for (FacePoint<3> point : rule ? rule->points() : nodes)
    sum += point.weight * expression(&point.position[0]);
  return sum;
}
} // namespace

TEST(CompositeRule, FindsRandomStepsAndPeaksOfAnySize)
{
  std::mt19937 random(13);
  std::uniform_real_distribution<double> share;
  for (unsigned int trial = 0; trial < 20; ++trial)
  {
    const double r = 0.2 * std::pow(1e-4, share(random));
    const Expression::Constants all = {{"a", 0.3 + 0.4 * share(random)},
                                       {"b", 0.3 + 0.4 * share(random)},
                                       {"s", 0.2 * share(random) - 0.1},
                                       {"r", r}};
    SCOPED_TRACE(testing::Message() << "trial " << trial << ", size " << r);
    EXPECT_NEAR(unit_integral<1>("abs(x - a) < r ? 1 / r : 0", all), 2, 3e-6);
    EXPECT_NEAR(unit_integral<1>("max(0, r - abs(x - a)) / r^2", all), 1, 1e-9);
    EXPECT_NEAR(unit_integral<1>("exp(-(4 * (x - a) / r)^2) * 4 / r", all), std::sqrt(M_PI), 1e-7);
    EXPECT_NEAR(unit_integral<2>("(x - a)^2 + (y - b)^2 < r^2 ? 1 / r^2 : 0", all), M_PI, 1e-5);
    EXPECT_NEAR(unit_integral<2>("abs(y - b - s * x) < r ? 1 / r : 0", all), 2, 3e-6);
    EXPECT_NEAR(unit_integral<2>("abs(x - a) + abs(y - b) < r ? 1 / r^2 : 0", all), 2, 1e-5);
    EXPECT_NEAR(unit_integral<2>("exp(-16 * ((x - a)^2 + (y - b)^2) / r^2) * 16 / r^2", all), M_PI,
                1e-5);
  }
}

TEST(CompositeRule, CutsACubeAlongAPlane)
{
  EXPECT_NEAR(unit_integral<3>("x + y + z < 0.9 ? 6 : 0", {}), 0.9 * 0.9 * 0.9, 1e-9);
}
} // namespace fulmar::internal
