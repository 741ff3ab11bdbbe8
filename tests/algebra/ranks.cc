#include <deal.II/base/multithread_info.h>

#include "algebra/linear_solver.h"
#include "spread_system.h"

namespace fulmar::internal
{
class RanksParallel : public BothWays
{
protected:
  /// Equal ranges for the ranks from `first` on.
  std::vector<unsigned int> owners_from(const unsigned int first, const unsigned int n_blocks) const
  {
    std::vector<unsigned int> owners(n_blocks);
    for (unsigned int i = 0; i < n_blocks; ++i)
      owners[i] = first + i * (n_ranks - first) / n_blocks;
    return owners;
  }

  const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
};
INSTANTIATE_TEST_SUITE_P(, RanksParallel, testing::Bool(), way_name);

// A chain has no fill if it is eliminated from both ends. The ranks between have no blocks.
TEST_P(RanksParallel, IluIsExactOnAChainFromTheFirstRankToTheLast)
{
  RandomSystem whole(Graph{{{0, 1}}, {{2, 1}}, {{2, 5}}, {{4, 5}}, {{4, 3}}});
  const unsigned int last = n_ranks - 1;
  const SpreadSystem spread(whole, {0, 0, 0, last, last, last});
  const Vector solution = whole.random_vector();
  Vector x = spread.share_of(whole.dense_product(solution, transposed));
  Vector mended = x;
  Vector work = spread.share_of(whole.random_vector());
  const BlockIlu<4> ilu(spread.matrix, SweepStages(spread.layout), spread.rising_order());
  ilu.solve(x, transposed);
  ilu.solve_and_mend(mended, work, transposed);
  EXPECT_TRUE(are_close(x, spread.share_of(solution), 1e-6));
  EXPECT_TRUE(are_close(mended, spread.share_of(solution), 1e-6));
}

TEST_P(RanksParallel, IluIsThatOfOneRankInTheOrderOfTheStages)
{
  // On three ranks, the middle one is too thin to keep the others apart.
  Graph graph = grid_graph(6);
  graph.push_back({{2, 33}});
  RandomSystem whole(graph);
  std::vector<unsigned int> owners(36, n_ranks - 1);
  std::fill_n(owners.begin(), 20, n_ranks / 2);
  std::fill_n(owners.begin(), 15, 0);
  const SpreadSystem spread(whole, owners);
  const SweepStages stages(spread.layout);

  std::vector<unsigned int> own_stages = spread.rising_order();
  for (unsigned int &entry : own_stages)
    entry = stages.of(entry);
  std::vector<unsigned int> all_stages;
  for (const auto &part : dealii::Utilities::MPI::all_gather(MPI_COMM_WORLD, own_stages))
    all_stages.insert(all_stages.end(), part.begin(), part.end());
  std::vector<unsigned int> order(owners.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](const auto i, const auto j) { return all_stages[i] < all_stages[j]; });
  EXPECT_EQ(stages.size(), std::min(n_ranks, 3u));

  Vector expected = whole.random_vector();
  Vector x = spread.share_of(expected);
  BlockIlu<4>(whole.matrix, SweepStages(whole.layout), order).solve(expected, transposed);
  const unsigned int usual_threads = dealii::MultithreadInfo::n_threads();
  dealii::MultithreadInfo::set_thread_limit(2);
  BlockIlu<4>(spread.matrix, stages, spread.rising_order()).solve(x, transposed);
  dealii::MultithreadInfo::set_thread_limit(usual_threads);
  EXPECT_TRUE(are_close(x, spread.share_of(expected), 1e-7));
}

// With two blocks a rank, all are on the interface, and mending is a second whole step.
TEST_P(RanksParallel, MendingIsASecondStepWhereAllIsInterface)
{
  Graph ladder;
  for (unsigned int k = 0; k < 2 * n_ranks; ++k)
  {
    if (k % 2 == 1)
      ladder.push_back({{k - 1, k}});
    if (k >= 2)
      ladder.push_back({{k, k - 2}});
  }
  RandomSystem whole(ladder);
  const SpreadSystem spread(whole, owners_from(0, 2 * n_ranks));
  const BlockIlu<4> ilu(spread.matrix, SweepStages(spread.layout), spread.rising_order());
  const Vector b = spread.share_of(whole.random_vector());

  Vector expected = b;
  ilu.solve(expected, transposed);
  Vector step = b;
  spread.matrix.multiply(step, expected, transposed);
  step.sadd(-1, b);
  ilu.solve(step, transposed);
  expected += step;

  Vector x = b;
  Vector work = spread.share_of(whole.random_vector());
  ilu.solve_and_mend(x, work, transposed);
  EXPECT_TRUE(are_close(x, expected, n_ranks == 1 ? 1e-7 : 1e-13));
}

TEST_P(RanksParallel, CoarseSolverIsExactThoughTheFirstRankIsEmpty)
{
  RandomSystem whole(grid_graph(5));
  const Vector solution = whole.random_vector(CoarseMatrix<4>::n_modes);
  for (const unsigned int first : {0u, std::min(1u, n_ranks - 1)})
  {
    const SpreadSystem spread(whole, owners_from(first, 25));
    Vector x(spread.layout.partitioner);
    CoarseSolver<4>(CoarseMatrix<4>(spread.matrix))
        .solve(x, spread.share_of(whole.dense_product(solution, transposed)), transposed);
    EXPECT_TRUE(are_close(x, spread.share_of(solution), 1e-6));
  }
}

TEST_P(RanksParallel, GmresFindsTheSolutionThoughTheFirstRankIsEmpty)
{
  RandomSystem whole(grid_graph(5));
  const Vector solution = whole.random_vector();
  const SpreadSystem spread(whole, owners_from(std::min(1u, n_ranks - 1), 25));
  Vector x(spread.layout.partitioner);
  Vector weights = x;
  weights = 1;
  LinearTolerance tolerance;
  tolerance.absolute = 1e-11;
  const Vector b = spread.share_of(whole.dense_product(solution, transposed));
  EXPECT_TRUE(LinearSolver<4>(spread.matrix).solve(x, b, weights, transposed, tolerance).converged);
  EXPECT_TRUE(are_close(x, spread.share_of(solution), 1e-10));
}
} // namespace fulmar::internal
