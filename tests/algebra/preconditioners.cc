#include <deal.II/base/multithread_info.h>

#include <numeric>

#include "algebra/kernels/dense.h"
#include "algebra/preconditioners/block_ilu.h"
#include "algebra/preconditioners/coarse_solver.h"
#include "algebra/preconditioners/elimination_order.h"
#include "random_system.h"

namespace fulmar::internal
{
using Preconditioners = BothWays;
INSTANTIATE_TEST_SUITE_P(, Preconditioners, testing::Bool(), way_name);

// Neither graph has fill if its leaves go first. Without a flow, the order finds that.
TEST_P(Preconditioners, IluIsExactOnAChainAndOnATree)
{
  const Graph chain = {{{3, 0}}, {{0, 5}}, {{1, 5}}, {{1, 4}}, {{2, 4}}};
  Graph tree;
  for (unsigned int child = 1; child < 20; ++child)
    tree.push_back({{(child - 1) / 3, child}});

  for (const Graph &graph : {chain, tree})
    for (const unsigned int least_face_points : {1, 13})
    {
      RandomSystem system(graph, least_face_points);
      const Vector solution = system.random_vector();
      Vector x = system.dense_product(solution, transposed);
      CoarseMatrix<4> at_rest(system.matrix);
      for (auto &blocks : at_rest.couplings)
        blocks[1] = blocks[0];
      BlockIlu<4>(system.matrix, SweepStages(system.layout), elimination_order(at_rest))
          .solve(x, transposed);
      // The factors are kept in single precision.
      EXPECT_TRUE(are_close(x, solution, 1e-6));
    }
}

TEST_P(Preconditioners, CoarseSolverIsExactOnTheLeadingModes)
{
  RandomSystem system(grid_graph(4));
  const unsigned int n_modes = CoarseMatrix<4>::n_modes;
  const Vector solution = system.random_vector(n_modes);
  Vector x = system.random_vector();
  CoarseSolver<4>(CoarseMatrix<4>(system.matrix))
      .solve(x, system.dense_product(solution, transposed), transposed);
  EXPECT_TRUE(are_close(x, system.leading_part(x, n_modes), 0));
  EXPECT_TRUE(are_close(x, solution, 1e-6));
}

TEST_P(Preconditioners, CoarseSolverIsExactWhenThreadsShareItsBranches)
{
  RandomSystem system(grid_graph(9));
  const Vector solution = system.random_vector(CoarseMatrix<4>::n_modes);
  Vector x = system.zero_vector();
  const unsigned int usual_threads = dealii::MultithreadInfo::n_threads();
  dealii::MultithreadInfo::set_thread_limit(3);
  CoarseSolver<4>(CoarseMatrix<4>(system.matrix))
      .solve(x, system.dense_product(solution, transposed), transposed);
  dealii::MultithreadInfo::set_thread_limit(usual_threads);
  EXPECT_TRUE(are_close(x, solution, 1e-6));
}

TEST_P(Preconditioners, CoarseSolverGivesZeroForASingularMatrix)
{
  RandomSystem system(Graph{{{0, 1}}});
  CoarseMatrix<4> coarse(system.matrix);
  coarse.diagonals[0] = coarse.couplings[0][0] = {};
  Vector x = system.random_vector();
  CoarseSolver<4>(coarse).solve(x, system.random_vector(), transposed);
  EXPECT_TRUE(are_close(x, system.zero_vector(), 0));
}

TEST(DenseProduct, IsThePlainSumForEveryNumberOfRows)
{
  tests::RandomNumbers random;
  for (unsigned int n_rows = 1; n_rows < 150; ++n_rows)
  {
    const unsigned int n_terms = 1 + random.below(9);
    const unsigned int n_columns = 1 + random.below(17);
    const unsigned int stride = n_rows + 1;
    std::vector<float> a(n_rows * n_terms);
    std::vector<float> b(n_columns * n_terms);
    std::vector<float> c(stride * n_columns);
    for (auto *matrix : {&a, &b, &c})
      std::generate(matrix->begin(), matrix->end(), std::ref(random));
    std::vector<float> expected = c;
    for (unsigned int j = 0; j < n_columns; ++j)
      for (unsigned int i = 0; i < n_rows; ++i)
        for (unsigned int k = 0; k < n_terms; ++k)
          expected[j * stride + i] += a[k * n_rows + i] * b[k * n_columns + j];
    dense::add_product_with_transpose<float>({a.data(), n_rows, n_terms},
                                             {b.data(), n_columns, n_terms},
                                             {c.data(), n_rows, n_columns, stride});
    ASSERT_TRUE(are_close(c, expected, 1e-5)) << n_rows;
  }
}

TEST(DenseInverse, ExchangesRowsAcrossItsPanels)
{
  tests::RandomNumbers random;
  for (const unsigned int n : {1, 2, 24, 25, 84})
  {
    std::vector<double> matrix(n * n);
    std::vector<double> identity(n * n);
    for (unsigned int j = 0; j < n; ++j)
    {
      identity[j * n + j] = 1;
      for (unsigned int i = 0; i < n; ++i)
        matrix[j * n + i] = i + j == n - 1 ? 10 : i == j ? 0 : random();
    }
    std::vector<double> inverse = matrix;
    dense::invert({inverse.data(), n, n});
    std::vector<double> product(n * n);
    dense::multiply({matrix.data(), n, n}, {inverse.data(), n, n}, {product.data(), n, n});
    EXPECT_TRUE(are_close(product, identity, 1e-11)) << n;
  }
}

TEST(EliminationOrder, FollowsTheFlow)
{
  const RandomSystem system(grid_graph(5));
  CoarseMatrix<4> coarse(system.matrix);
  // Every coupling takes a wave into its first block, on top of stronger ones in both directions.
  for (auto &blocks : coarse.couplings)
  {
    blocks = {};
    blocks[0][0] = -1.1;
    blocks[1][0] = -1;
  }
  const std::vector<unsigned int> order = elimination_order(coarse);
  for (const BlockLayout::Coupling &coupling : coarse.layout.couplings)
    EXPECT_GT(std::find(order.begin(), order.end(), coupling.blocks[0]),
              std::find(order.begin(), order.end(), coupling.blocks[1]));
}

TEST(EliminationOrder, HasEachBlockOnce)
{
  const RandomSystem system(grid_graph(5));
  std::vector<unsigned int> order = elimination_order(CoarseMatrix<4>(system.matrix));
  std::sort(order.begin(), order.end());
  std::vector<unsigned int> all(25);
  std::iota(all.begin(), all.end(), 0);
  EXPECT_EQ(order, all);
}
} // namespace fulmar::internal
