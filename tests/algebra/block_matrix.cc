#include "random_system.h"

namespace fulmar::internal
{
using BlockProduct = BothWays;
INSTANTIATE_TEST_SUITE_P(, BlockProduct, testing::Bool(), way_name);

TEST_P(BlockProduct, IsThatOfADenseCopy)
{
  RandomSystem system(grid_graph(4));
  const Vector x = system.random_vector();
  Vector result = system.random_vector();
  system.matrix.multiply(result, x, transposed);
  EXPECT_TRUE(are_close(result, system.dense_product(x, transposed), 1e-12));
}

TEST_P(BlockProduct, IsThatOfADenseCopyInSinglePrecision)
{
  RandomSystem system(grid_graph(4));
  system.add_rank_one_term();
  const Vector x = system.random_vector();
  VectorOf<float> source(x.get_partitioner());
  std::copy(x.begin(), x.end(), source.begin());
  VectorOf<float> product = source;
  system.matrix.multiply(product, source, transposed);

  Vector result = system.zero_vector();
  std::copy(product.begin(), product.end(), result.begin());
  EXPECT_TRUE(are_close(result, system.dense_product(x, transposed), 1e-4));
}

TEST_P(BlockProduct, IncludesTheRankOneTerm)
{
  RandomSystem system(grid_graph(4));
  system.add_rank_one_term();
  const Vector x = system.random_vector();
  Vector result = system.zero_vector();
  system.matrix.multiply(result, x, transposed);
  EXPECT_TRUE(are_close(result, system.dense_product(x, transposed), 1e-12));
}

TEST_P(BlockProduct, MaySkipModesThatAreZero)
{
  RandomSystem system(grid_graph(4));
  for (const unsigned int n_modes : {1, 3, 6})
  {
    const Vector x = system.random_vector(n_modes);
    Vector result = system.zero_vector();
    system.matrix.multiply(result, x, transposed, {n_modes});
    EXPECT_TRUE(are_close(result, system.dense_product(x, transposed), 1e-12));
  }
}
} // namespace fulmar::internal
