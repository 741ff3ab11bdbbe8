#include "geometry/cells/curved_triangle.h"

#include <fulmar/base/errors.h>

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "geometry/curves/simple_curves.h"

namespace fulmar::internal
{
namespace
{
/// A cell of any aspect ratio whose modes decay slowly. Large amplitudes fold it.
CurvedTriangle random_cell(std::mt19937 &random, const unsigned int n_curved,
                           const double amplitude)
{
  std::uniform_real_distribution<double> any(-1, 1);
  const double angle = 4 * any(random);
  const Vector2 along = Point2(std::cos(angle), std::sin(angle));
  const Vector2 across = std::pow(1e-4, std::abs(any(random))) * Point2(-along[1], along[0]);
  CurvedTriangle cell;
  cell.vertices = {{Point2(), Point2(along), Point2(any(random) * along + across)}};
  const unsigned int first = random() % 3;
  for (unsigned int edge = first; edge < first + n_curved; ++edge)
    for (unsigned int k = 0, n_modes = 1 + random() % 13; k < n_modes; ++k)
    {
      const double x = any(random);
      const double y = any(random);
      cell.edge_modes[edge % 3].push_back(amplitude / std::pow(k + 1, 3) *
                                          (x * along + y * across));
    }
  return cell;
}

std::vector<Point2> unit_lattice(const unsigned int n)
{
  std::vector<Point2> points;
  for (unsigned int i = 0; i <= n; ++i)
    for (unsigned int j = 0; i + j <= n; ++j)
      points.emplace_back(1. * i / n, 1. * j / n);
  return points;
}

/// The cell between an arc and its centre.
CurvedTriangle sector(const Point2 &centre, const double radius, const double angle,
                      const unsigned int degree)
{
  const CircularArc arc(centre, radius, 0.3, 0.3 + angle);
  return {{{arc.position(0), arc.position(1), centre}}, {{fit_edge_modes(arc, {{0, 1}}, degree)}}};
}

double distance_from_unit_circle(const CurvedTriangle &cell)
{
  double largest = 0;
  for (unsigned int i = 0; i <= 50; ++i)
    largest = std::max(largest, std::abs(cell.map({i / 50., 0}).norm() - 1));
  return largest;
}
} // namespace

TEST(CurvedTriangle, FollowsItsFormula)
{
  std::mt19937 random(1);
  const CurvedTriangle cell = random_cell(random, 3, 1);
  const Point2 point(0.2, 0.7);
  const std::array<double, 3> lambda = {{0.1, 0.2, 0.7}};
  Point2 expected;
  dealii::Tensor<2, 2> jacobian = CurvedTriangle{cell.vertices, {}}.jacobian(point);
  for (unsigned int a = 0; a < 3; ++a)
  {
    expected += lambda[a] * cell.vertices[a];
    std::vector<double> values(cell.edge_modes[a].size());
    std::vector<Vector2> gradients;
    edge_shape_functions(a, point, values, gradients);
    const double s = lambda[(a + 1) % 3] - lambda[a];
    for (unsigned int k = 0; k < values.size(); ++k)
    {
      const double shape =
          lambda[a] * lambda[(a + 1) % 3] * std::assoc_legendre(k + 1, 1, s) / std::sqrt(1 - s * s);
      EXPECT_NEAR(values[k], shape, 1e-13);
      expected += shape * cell.edge_modes[a][k];
      jacobian += outer_product(cell.edge_modes[a][k], gradients[k]);
    }
  }
  EXPECT_LT(cell.map(point).distance(expected), 1e-14);
  EXPECT_LT((cell.jacobian(point) - jacobian).norm(), 1e-14);
  for (const Point2 &step : {Point2(1e-6, 0), Point2(0, 1e-6)})
    EXPECT_LT(
        (cell.map(point + step) - cell.map(Point2(point - step)) - 2 * jacobian * step).norm(),
        1e-14);
}

TEST(CurvedTriangle, EdgesConvergeAtTheirDegree)
{
  for (const unsigned int degree : {1, 3, 5})
    EXPECT_NEAR(std::log2(distance_from_unit_circle(sector({}, 1, 0.4, degree)) /
                          distance_from_unit_circle(sector({}, 1, 0.2, degree))),
                degree + 1, 0.1);
  EXPECT_LT(distance_from_unit_circle(sector({}, 1, 1.5, enriched_geometry_degree)), 2e-15);
  EXPECT_LT(distance_from_unit_circle(sector({}, 1, 3, max_geometry_degree)), 4e-15);
  EXPECT_THROW(sector({}, 1, 1, max_geometry_degree + 1), InputError);
}

TEST(CurvedTriangle, DropsModesLostInRoundOff)
{
  EXPECT_TRUE(fit_edge_modes(LineSegment({0.1, 0.7}, {3, 1e9}), {{0.1, 0.8}}, 14).empty());
  const CircularArc arc({}, 1, 0, 1);
  EXPECT_TRUE(fit_edge_modes(arc, {{0.5, 0.5 + 1e-10}}, 14).empty());
  EXPECT_EQ(fit_edge_modes(arc, {{0.5, 0.5 + 1e-6}}, 14).size(), 1U);
}

TEST(CurvedTriangle, KeepsItsDigitsAtAnySize)
{
  const CurvedTriangle unit = sector({}, 1, 1, 4);
  const Point2 point(0.3, 0.1);
  const CurvedTriangle huge = sector({0.25, 0}, 1e9, 1, 4);
  EXPECT_LT((huge.jacobian(point) / 1e9 - unit.jacobian(point)).norm(), 1e-14);
  EXPECT_LT(huge.unit_point(huge.map(point)).distance(point), 1e-14);

  const double size = std::ldexp(1, -34);
  const CurvedTriangle tiny{{{{1, 1}, {1 + size, 1}, {1, 1 + size}}}, {{{Point2(0, size / 3)}}}};
  EXPECT_LT((tiny.offset(point) / size - Point2(0.3, 0.1 + 0.6 * 0.3 / 3)).norm(), 1e-15);
  EXPECT_NEAR(tiny.jacobian_lower_bound(), 2. / 3, 1e-14);
  EXPECT_LT(tiny.unit_point({1 + size / 2, 1 + size / 2}).distance({0.5, 0.5}), 1e-15);
}

TEST(CurvedTriangle, BoundIsSafeAndSharp)
{
  std::mt19937 random(2);
  const auto lattice = unit_lattice(150);
  unsigned int n_folded = 0;
  for (unsigned int trial = 0; trial < 300; ++trial)
  {
    const CurvedTriangle cell = random_cell(random, 1 + trial % 3, 0.2 * (1 + trial % 7));
    const double straight = cross(cell.vertices[1], cell.vertices[2]);
    double least = 1e300;
    for (const Point2 &point : lattice)
      least = std::min(least, determinant(cell.jacobian(point)) / straight);
    const double bound = cell.jacobian_lower_bound();
    EXPECT_LE(bound, least + 1e-10) << trial;
    EXPECT_GE(bound, least - 0.02 * std::max(std::abs(least), 0.1)) << trial;
    n_folded += least < 0;
  }
  EXPECT_GT(n_folded, 30U);
}

TEST(CurvedTriangle, BoundRejectsClockwiseAndFlatCells)
{
  EXPECT_EQ((CurvedTriangle{{{{0, 0}, {1, 0}, {0, 1}}}, {}}.jacobian_lower_bound()), 1);
  EXPECT_LE((CurvedTriangle{{{{0, 0}, {0, 1}, {1, 0}}}, {}}.jacobian_lower_bound()), 0);
  EXPECT_LE((CurvedTriangle{{{{0, 0}, {1, 1}, {2, 2}}}, {}}.jacobian_lower_bound()), 0);
  EXPECT_LE(sector({}, 1, -1, 10).jacobian_lower_bound(), 0);
}

TEST(CurvedTriangle, InverseFindsEveryPointOfAValidCell)
{
  std::mt19937 random(3);
  const auto lattice = unit_lattice(12);
  for (unsigned int trial = 0; trial < 2000; ++trial)
  {
    const CurvedTriangle cell = random_cell(random, trial % 4, 0.15 * (1 + trial % 7));
    if (cell.jacobian_lower_bound() < 0.05)
      continue;
    for (const Point2 &point : lattice)
      ASSERT_LT(cell.unit_point(cell.map(point)).distance(point), 1e-10) << trial;
    const Point2 just_outside(0.4, -1e-3);
    ASSERT_LT(cell.unit_point(cell.map(just_outside)).distance(just_outside), 1e-10) << trial;
  }
}

TEST(CurvedTriangle, InverseTellsInsideFromOutside)
{
  const CurvedTriangle cell = sector({}, 1, 1.5, 14);
  std::mt19937 random(4);
  std::uniform_real_distribution<double> any(-1, 1);
  for (unsigned int trial = 0; trial < 5000; ++trial)
  {
    const double radius = std::pow(trial % 2 == 0 ? 2 : 1e6, any(random));
    const double angle = 3 * any(random);
    const Point2 unit = cell.unit_point(radius * Point2(std::cos(angle), std::sin(angle)));
    ASSERT_TRUE(std::isfinite(unit.norm()));
    ASSERT_EQ(unit[0] >= 0 && unit[1] >= 0 && unit[0] + unit[1] <= 1,
              radius < 1 && angle > 0.3 && angle < 1.8);
  }
}

TEST(SimpleCurves, MeetTheirEndsExactly)
{
  const LineSegment line({0.1, 0.3}, {0.7, -1e-3});
  EXPECT_EQ(line.position(0), Point2(0.1, 0.3));
  EXPECT_EQ(line.position(1), Point2(0.7, -1e-3));
  const CircularArc circle({0.25, 0}, 1e9, 0, -2 * dealii::numbers::PI);
  EXPECT_EQ(circle.position(0), circle.position(1));
  EXPECT_EQ(circle.position(0.25), Point2(0.25, -1e9));
  EXPECT_LT(
      ((circle.position(0.6 + 1e-6) - circle.position(0.6 - 1e-6)) / 2e-6 - circle.tangent(0.6))
          .norm(),
      10);
}
} // namespace fulmar::internal
