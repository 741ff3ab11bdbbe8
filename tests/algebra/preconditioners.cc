#include <fulmar/algebra/block_ilu.h>
#include <fulmar/algebra/coarse_solver.h>
#include <fulmar/algebra/elimination_order.h>

#include <numeric>

#include "random_system.h"

namespace fulmar::internal
{
using Preconditioners = BothWays;
INSTANTIATE_TEST_SUITE_P(, Preconditioners, testing::Bool(), way_name);

// Neither graph has fill if its leaves go first, which their numbers do not.
TEST_P(Preconditioners, IluIsExactOnAChainAndOnATree)
{
  const Graph chain = {{{3, 0}}, {{0, 5}}, {{1, 5}}, {{1, 4}}, {{2, 4}}};
  Graph tree;
  for (unsigned int child = 1; child < 20; ++child)
    tree.push_back({{(child - 1) / 3, child}});

  for (const Graph &graph : {chain, tree})
  {
    RandomSystem system(graph);
    const Vector solution = system.random_vector();
    Vector x = system.dense_product(solution, transposed);
    BlockIlu<4>(system.matrix).solve(x, transposed);
    // The factors are kept in single precision.
    EXPECT_TRUE(are_close(x, solution, 1e-6));
  }
}

TEST_P(Preconditioners, CoarseSolverIsExactOnTheLeadingModes)
{
  RandomSystem system(grid_graph(4));
  for (const unsigned int n_modes : {1, 3, 100})
  {
    const Vector b = system.random_vector();
    Vector x = system.random_vector();
    CoarseSolver<4>(system.matrix, n_modes).solve(x, b, transposed);
    EXPECT_TRUE(are_close(x, system.leading_part(x, n_modes), 0));
    EXPECT_TRUE(are_close(system.leading_part(system.dense_product(x, transposed), n_modes),
                          system.leading_part(b, n_modes), 1e-11));
  }
}

TEST_P(Preconditioners, CoarseSolverGivesZeroForASingularMatrix)
{
  RandomSystem system(Graph{{{0, 1}}});
  std::fill_n(system.matrix.diagonal(0), system.matrix.diagonal_offset(1), 0.);
  std::fill_n(system.matrix.point_matrices(0, 0), system.layout.n_coupling_points,
              PointMatrix<4>{});
  Vector x = system.random_vector();
  CoarseSolver<4>(system.matrix, 3).solve(x, system.random_vector(), transposed);
  EXPECT_TRUE(are_close(x, system.zero_vector(), 0));
}

TEST(EliminationOrder, HasEachBlockOnce)
{
  const RandomSystem system(grid_graph(5));
  std::vector<unsigned int> order = elimination_order(system.matrix);
  std::sort(order.begin(), order.end());
  std::vector<unsigned int> all(25);
  std::iota(all.begin(), all.end(), 0);
  EXPECT_EQ(order, all);
}
} // namespace fulmar::internal
