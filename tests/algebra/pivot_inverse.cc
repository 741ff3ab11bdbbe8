#include "algebra/preconditioners/pivot_inverse.h"

#include <gtest/gtest.h>

#include "base/eigen_core.h"
#include "support/random_numbers.h"

namespace fulmar::internal
{
namespace
{
/// A random block whose singular values fall evenly from 1 to 1 / `condition`.
Eigen::MatrixXd conditioned_block(const unsigned int size, const double condition,
                                  tests::RandomNumbers &random)
{
  Eigen::MatrixXd block = Eigen::MatrixXd::Zero(size, size);
  for (unsigned int k = 0; k < size; ++k)
    block(k, k) = std::pow(condition, -1. * k / size);
  for (unsigned int reflection = 0; reflection < 8; ++reflection)
  {
    Eigen::VectorXd normal(size);
    for (double &entry : normal)
      entry = random();
    normal.normalize();
    block -= 2 * normal * (normal.transpose() * block).eval();
    block.transposeInPlace();
  }
  return block;
}

struct InvertedBlock
{
  InvertedBlock(const Eigen::MatrixXd &block, const float allowed_error)
      : size(block.rows()), storage(PivotInverse::n_words(size))
  {
    std::vector<float> entries(block.data(), block.data() + block.size());
    entries.resize(entries.size() + most_lanes);
    inverse = PivotInverse(entries.data(), size, allowed_error, storage.data());
  }

  Eigen::MatrixXd entries() const
  {
    std::vector<float> written(size * size + most_lanes);
    inverse.write(written.data());
    return Eigen::MatrixXf::Map(written.data(), size, size).cast<double>();
  }

  template <typename Number>
  Eigen::VectorXd product(const Eigen::VectorXd &x, const bool transposed) const
  {
    std::vector<Number> source(x.begin(), x.end());
    source.resize(padded(size) + most_lanes);
    std::vector<Number> result(source.size());
    std::vector<Number> work(source.size());
    inverse.add_product(transposed, source.data(), result.data(), work.data());
    return Eigen::VectorX<Number>::Map(result.data(), size).template cast<double>();
  }

  unsigned int size;
  std::vector<std::int32_t> storage;
  PivotInverse inverse;
};
} // namespace

TEST(PivotInverse, InvertsBlocksOfEverySize)
{
  tests::RandomNumbers random;
  for (unsigned int size = 1; size < 70; ++size)
    for (const double condition : {1., 10., 300.})
    {
      const Eigen::MatrixXd block = conditioned_block(size, condition, random);
      const Eigen::MatrixXd error =
          block * InvertedBlock(block, 0.01).entries() - Eigen::MatrixXd::Identity(size, size);
      EXPECT_LT(error.colwise().norm().maxCoeff(), 0.02) << size << ' ' << condition;
    }
}

TEST(PivotInverse, RoundsWithinItsErrorAtAnyCondition)
{
  tests::RandomNumbers random;
  for (unsigned int size = 1; size < 70; ++size)
    for (const double condition : {1e2, 1e3, 1e4})
    {
      const Eigen::MatrixXd block = conditioned_block(size, condition, random);
      const Eigen::MatrixXd error =
          block * (InvertedBlock(block, 0.01).entries() - InvertedBlock(block, 0).entries());
      EXPECT_LT(error.colwise().norm().maxCoeff(), 0.02) << size << ' ' << condition;
    }
}

TEST(PivotInverse, TakesMoreBitsOnlyForAnIllConditionedBlock)
{
  tests::RandomNumbers random;
  const auto bytes = [&](const double condition)
  {
    return InvertedBlock(conditioned_block(60, condition, random), 0.01)
        .inverse.memory_consumption();
  };
  EXPECT_LT(bytes(10), 2.1 * 60 * 60);
  EXPECT_GT(bytes(1e5), 4 * 60 * 60);
}

TEST(PivotInverse, MultipliesAsItsEntriesDo)
{
  tests::RandomNumbers random;
  for (unsigned int size = 1; size < 40; ++size)
    for (const float allowed_error : {1.F, 0.F})
    {
      const InvertedBlock inverted(conditioned_block(size, 10, random), allowed_error);
      Eigen::VectorXd x(size);
      for (double &entry : x)
        entry = random();
      for (const bool transposed : {false, true})
      {
        Eigen::MatrixXd entries = inverted.entries();
        if (transposed)
          entries.transposeInPlace();
        EXPECT_TRUE(inverted.product<float>(x, transposed).isApprox(entries * x, 1e-5)) << size;
        EXPECT_TRUE(inverted.product<double>(x, transposed).isApprox(entries * x, 1e-5)) << size;
      }
    }
}
} // namespace fulmar::internal
