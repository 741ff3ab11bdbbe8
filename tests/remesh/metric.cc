#include <gtest/gtest.h>

#include <random>

#include "sample_meshes.h"

namespace fulmar::internal
{
TEST(Metric, HasUnitLengthAlongItsAxes)
{
  const Metric metric = samples::oriented(0.3, 50, 0.02);
  const Point2 along(std::cos(0.3), std::sin(0.3));
  const Point2 across(-along[1], along[0]);
  EXPECT_NEAR(metric.aspect_ratio(), 2500, 1e-9);
  EXPECT_NEAR(metric.length(50 * along), 1, 1e-11);
  EXPECT_NEAR(metric.length(0.02 * across), 1, 1e-11);
  EXPECT_LT((metric.stretch() * along - 50 * along).norm(), 1e-11);
}

TEST(Metric, OfARotationOrReflectionIsIsotropic)
{
  for (const double sign : {1., -1.})
  {
    const Metric metric = Metric::of_map(dealii::Tensor<2, 2>({{3, -4 * sign}, {4, 3 * sign}}));
    EXPECT_DOUBLE_EQ(metric.size, 5);
    EXPECT_EQ(metric.shape.norm(), 0);
  }
}

TEST(Metric, OfATriangleGivesItsEdgesUnitLength)
{
  std::mt19937 generator(1);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (unsigned int trial = 0; trial < 200; ++trial)
  {
    const double angle = 2 * uniform(generator);
    const double size = std::pow(1e9, uniform(generator));
    const auto stretch =
        samples::oriented(angle, size * std::pow(1e4, uniform(generator)), size).stretch();
    std::array<Point2, 3> vertices;
    for (Point2 &vertex : vertices)
    {
      vertex[0] = uniform(generator);
      vertex[1] = uniform(generator);
      vertex = Point2(stretch * vertex);
    }
    const Metric metric = Metric::of_triangle(vertices);
    for (unsigned int i = 0; i < 3; ++i)
      EXPECT_NEAR(metric.length(vertices[(i + 1) % 3] - vertices[i]), 1, 1e-8);
  }
}
} // namespace fulmar::internal
