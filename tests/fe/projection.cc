#include "support/closeness.h"
#include "support/quadrilateral_space.h"

namespace fulmar::internal
{
using namespace tests;

namespace
{
PointVector<4> cubic(const Point2 &x)
{
  return {{1, x[0] * x[1], x[0] * x[0] * x[0] - x[1], x[0] * x[1] * x[1]}};
}

PointVector<4> wave(const Point2 &x)
{
  return {{std::sin(x[0] + 2 * x[1]), std::cos(x[0]), std::exp(x[1] / 2), 1 / x.norm()}};
}
} // namespace

TEST(ProjectionParallel, KeepsPolynomials)
{
  for (const auto &space : {triangle_space(straightened(ring_mesh()), mixed_degrees(3, 6)),
                            quadrilateral_space(mixed_degrees(3, 4))})
    EXPECT_LT(l2_error(*space, project<2>(*space, cubic), cubic), 1e-12);
}

TEST(Projection, ConvergesAtFullOrderOnCurvedCells)
{
  for (unsigned int degree = 0; degree <= 5; ++degree)
  {
    const auto error = [&](const unsigned int n)
    {
      RingSector ring;
      ring.n_across = n;
      ring.n_around = 8 * n;
      const auto space = triangle_space(ring_mesh(ring), uniform_degree(degree));
      return l2_error(*space, project<2>(*space, wave), wave);
    };
    EXPECT_GT(std::log2(error(3) / error(6)), degree + 0.8) << "degree " << degree;
  }
}

TEST(ProjectionParallel, HasTheCentroidAsTheMeanPosition)
{
  const auto space = triangle_space(straightened(ring_mesh()), mixed_degrees(0, 3));
  const Vector vector = project<2>(*space,
                                   [](const Point2 &x) {
                                     return PointVector<4>{{x[0], x[1], 1, 0}};
                                   });
  for (const Space::Cell &cell : space->cells())
  {
    const Point2 centroid =
        (cell.iterator->vertex(0) + cell.iterator->vertex(1) + cell.iterator->vertex(2)) / 3;
    EXPECT_TRUE(are_close(cell_mean(cell, vector), PointVector<4>{{centroid[0], centroid[1], 1, 0}},
                          1e-13));
  }
}

TEST(ChangeDegreesParallel, RaisesAndLowersWithoutLoss)
{
  const auto round_trip_is_within = [](const SpacePointer &space, const double tolerance)
  {
    const auto enriched = space->enriched();
    const Vector vector = random_vector(*space, "vector");
    const Vector raised = change_degrees(*space, vector, *enriched);
    return are_close(change_degrees(*enriched, raised, *space), vector, tolerance);
  };
  EXPECT_TRUE(round_trip_is_within(triangle_space(ring_mesh(), mixed_degrees(0, 8)), 0));
  EXPECT_TRUE(round_trip_is_within(quadrilateral_space(mixed_degrees(0, 4)), 1e-13));
}

TEST(ChangeDegreesParallel, LowersByProjection)
{
  for (const auto &space : {triangle_space(straightened(ring_mesh()), uniform_degree(2)),
                            quadrilateral_space(uniform_degree(2))})
  {
    const auto enriched = space->enriched();
    EXPECT_TRUE(are_close(change_degrees(*enriched, project<2>(*enriched, cubic), *space),
                          project<2>(*space, cubic), 1e-12));
  }
}
} // namespace fulmar::internal
