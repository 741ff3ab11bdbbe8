#include "adaptation/triangles/triangle_plan.h"

#include "adaptation/model/anisotropic_bound.h"
#include "sample_errors.h"

namespace fulmar::internal
{
namespace
{
double gentle(const Point2 &x)
{
  return std::exp(0.3 * x[0]) * std::cos(0.3 * x[1] + 1);
}

double singular(const Point2 &x)
{
  return std::pow(x.norm(), -0.9);
}

Metric metric_of(const CellTarget<2> &target)
{
  return Metric::of_map(target.stretch);
}
} // namespace

// For xi^n + zeta^n / rho, a stretch of rho^(1/n) along zeta makes both terms alike.
TEST(AnisotropicBound, IsLeastForTheStretchThatBalancesTheWeight)
{
  const Vector2 xi({0.6, 0.8});
  const Vector2 zeta({-0.8, 0.6});
  for (const unsigned int n : {2, 3, 4, 6})
  {
    const auto weight = [&](const Point2 &x)
    { return std::pow(x * xi, n) + std::pow(x * zeta / 3, n); };
    const Metric best = AnisotropicBound(cell_error_of(weight, n - 1)).best_metric(5, 100);
    EXPECT_NEAR(best.size, 1, 1e-12);
    EXPECT_NEAR(best.length(xi) / best.length(zeta), 3, 0.45) << "order " << n;
  }
}

TEST(AnisotropicBound, IsTheNormOfTheWeightOnTheSteinerEllipse)
{
  // The integral of x^4 over a disc of radius r is pi r^6 / 8.
  const AnisotropicBound bound(cell_error_of([](const Point2 &x) { return x[0] * x[0]; }, 1));
  for (const double size : {1., 2.})
    EXPECT_NEAR(bound({size, {}}),
                std::sqrt(dealii::numbers::PI / 8) * std::pow(size / std::sqrt(3.), 3), 1e-5);
}

TEST(RefinementPlan, RaiseTheDegreeOfSmoothCellsAndShrinkSingularOnes)
{
  RefinementOptions options;
  options.reduction = 0.1;
  const RefinementPlan<2> plan = plan_triangles(
      {cell_error_of(gentle, 3), cell_error_of(singular, 3)}, options, MPI_COMM_SELF);

  EXPECT_EQ(plan.cells[0].degree, 4);
  EXPECT_GT(metric_of(plan.cells[0]).size, 0.9);
  EXPECT_LT(metric_of(plan.cells[1]).size, 0.8);
}

TEST(RefinementPlan, KeepToTheDegreesShapesAndUnknownsThatAreAllowed)
{
  RefinementOptions options;
  options.min_degree = options.max_degree = 2;
  options.max_aspect_ratio = 1;
  options.max_unknowns = 30;
  const CellError layer = cell_error_of([](const Point2 &x) { return std::exp(-5 * x[1]); }, 2);
  double n_unknowns = 0;
  for (const CellTarget<2> &target :
       plan_triangles({layer, layer, layer}, options, MPI_COMM_SELF).cells)
  {
    EXPECT_EQ(target.degree, 2);
    EXPECT_NEAR(metric_of(target).aspect_ratio(), 1, 1e-12);
    n_unknowns += 6 / std::pow(metric_of(target).size, 2);
  }
  EXPECT_LE(n_unknowns, 30);
  EXPECT_GT(n_unknowns, 29);
}

TEST(RefinementPlan, LayThinCellsOfLowerDegreeAlongAShock)
{
  CellError cell = cell_error_of(singular, 4);
  cell.shock_normal = Vector2({0.6, 0.8});
  const CellTarget<2> target = plan_triangles({cell}, {}, MPI_COMM_SELF).cells[0];
  EXPECT_EQ(target.degree, 3);
  EXPECT_LT((target.stretch * *cell.shock_normal).norm(), 0.6);
  EXPECT_GT((target.stretch * Vector2({-0.8, 0.6})).norm(), 0.8);
}

TEST(RefinementPlan, ShrinkACornerFarMoreThanItsCell)
{
  CellError cell = cell_error_of(singular, 2);
  cell.at_corner = true;
  const CellTarget<2> target = plan_triangles({cell}, {}, MPI_COMM_SELF).cells[0];
  EXPECT_LT(target.corner_factor, 0.05);
  EXPECT_NEAR(metric_of(target).size, 1, 1e-12);
}
} // namespace fulmar::internal
