#include "solvers/positivity.h"

#include "support/closeness.h"
#include "support/external_flow.h"
#include "support/spaces.h"

namespace fulmar::internal
{
using namespace tests;

class Positivity : public testing::Test
{
protected:
  /// The least density and the least pressure at a cell's points, as shares of the free stream's.
  double least_share(const Space::Cell &cell, const Vector &w) const
  {
    std::vector<State<2>> values;
    evaluate_everywhere(*space, cell, w.begin() + cell.offset, values);
    double least = 1;
    for (const State<2> &value : values)
      least =
          std::min({least, value[0], problem.gas.pressure(value) / problem.gas.pressure(state)});
    return least;
  }

  const SpacePointer space = triangle_space(straightened(ring_mesh()), mixed_degrees(1, 3));
  const EulerProblem<2> problem = ExternalFlow().problem();
  const Discretization<2> discretization{*space, problem};
  const State<2> state = ExternalFlow().free_stream().state();
  const Vector uniform = constant_vector(*space, state);
};

TEST_F(Positivity, ShortensOnlyStepsThatFallTooFar)
{
  for (const double fraction :
       safe_step_fractions(discretization, uniform, random_vector(*space, "step", 1e-3), 0.3))
    EXPECT_EQ(fraction, 1);

  Vector step = random_vector(*space, "step");
  const auto fractions = safe_step_fractions(discretization, uniform, step, 0.3);
  step.scale(space->cellwise_vector([&](const auto &cell) { return fractions[cell.index]; }));
  step += uniform;
  for (const Space::Cell &cell : space->cells())
  {
    EXPECT_GT(fractions[cell.index], 0);
    EXPECT_GE(least_share(cell, step), 0.7 - 1e-12);
  }
}

TEST_F(Positivity, LeavesAGoodStateAlone)
{
  const Vector good = combination(uniform, 1e-3, random_vector(*space, "noise"));
  Vector w = good;
  make_physical(discretization, w, state);
  EXPECT_TRUE(are_close(w, good, 0));
}

TEST_F(Positivity, RepairsWildCellsAndKeepsEachPhysicalMean)
{
  const Vector wild = combination(uniform, 1, random_vector(*space, "noise"));
  Vector w = wild;
  make_physical(discretization, w, state);
  unsigned int n_replaced = 0;
  for (const Space::Cell &cell : space->cells())
  {
    const State<2> mean = cell_mean(cell, wild);
    const bool is_kept = problem.gas.is_physical(mean);
    n_replaced += is_kept ? 0 : 1;
    EXPECT_GT(least_share(cell, w), 0);
    EXPECT_TRUE(are_close(cell_mean(cell, w), is_kept ? mean : state, 1e-12));
  }
  EXPECT_GT(n_replaced, 0u);
  EXPECT_LT(n_replaced, space->cells().size());
}
} // namespace fulmar::internal
