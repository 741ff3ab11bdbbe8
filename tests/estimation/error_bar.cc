#include "estimation/error_bar.h"

#include <gtest/gtest.h>

namespace fulmar::internal
{
namespace
{
ErrorSums equal_cells(const Regularity kind, const double n_cells, const double indicator)
{
  ErrorSums sums;
  sums.captured[kind] = n_cells * indicator;
  sums.smooth_squares = kind == Regularity::smooth ? n_cells * indicator * indicator : 0;
  return sums;
}

ErrorSums with_profiles()
{
  ErrorSums sums;
  sums.has_sound_step = true;
  sums.correction = sums.profile = 4e-3;
  sums.profile_sizes = 5e-3;
  return sums;
}
} // namespace

TEST(ErrorBar, AddsSmoothCellsAsSquaresAndSingularOnesInFull)
{
  const auto growth = [](const Regularity kind)
  {
    return error_bar(equal_cells(kind, 100, 1e-6)).discretization /
           error_bar(equal_cells(kind, 1, 1e-6)).discretization;
  };
  EXPECT_NEAR(growth(Regularity::smooth), 10, 1e-9);
  for (const Regularity kind : {Regularity::corner, Regularity::kink, Regularity::shock,
                                Regularity::shock_foot, Regularity::shock_origin})
    EXPECT_NEAR(growth(kind), 100, 1e-9);
}

TEST(ErrorBar, CoversTheCorrectionWhereSmoothErrorsShareASign)
{
  ErrorSums sums = equal_cells(Regularity::smooth, 100, 1e-6);
  sums.correction = -1e-4;
  EXPECT_DOUBLE_EQ(error_bar(sums).discretization, 1e-4);
}

TEST(ErrorBar, GrowsAfterTheLastOneWasCaughtTooSmallAndDoublesWithoutOne)
{
  const ErrorSums sums = equal_cells(Regularity::corner, 1, 5e-6);
  EXPECT_NEAR(error_bar(sums, {{1, {5e-4}, 1e-3}}).discretization, 1e-5, 1e-12);
  EXPECT_NEAR(error_bar(sums, {{1, {1.24e-2}, 1e-3}}).discretization, 2e-4, 1e-12);
  EXPECT_NEAR(error_bar(sums, ErrorHistory()).discretization, 2e-5, 1e-12);
}

TEST(ErrorBar, HoldsWhatIsLeftOfAGeometricSequence)
{
  // The errors are 1 / q^2, 1 / q and 1 times `left`.
  constexpr double left = 1e-2;
  const auto history = [&](const double q) -> ErrorHistory {
    return {5, {left / q - left, (left / q - left) / q}, 1};
  };
  EXPECT_GE(error_bar(with_profiles(), history(0.4)).discretization, 0.999 * left);

  ErrorSums first_order = equal_cells(Regularity::shock_origin, 1, 1e-6);
  first_order.is_first_order = true;
  EXPECT_GE(error_bar(first_order, history(0.65)).discretization, left);
}

TEST(ErrorBar, FallsNoFasterThanAShockThinsOnTheFirstMeshes)
{
  // The NACA0012's lift at Mach 0.74 and 1.5 degrees had this history, and was off by 1.4e-3.
  ErrorSums sums = equal_cells(Regularity::shock, 1, 1e-6);
  sums.profile_sizes = 1e-3;
  EXPECT_GE(error_bar(sums, {{3, {2.8e-4, 4.1e-3, 1.3e-2}, 6e-3}}).discretization, 1.4e-3);
}

TEST(ErrorBar, BelievesProfilesOnlyAfterTwoSmallChanges)
{
  const auto bar = [](const unsigned int n_meshes, const std::vector<double> &changes) {
    return error_bar(with_profiles(), {{n_meshes, changes, 1}}).discretization;
  };
  const double unconfirmed = error_bar(with_profiles()).discretization;
  EXPECT_LT(bar(4, {1e-6, 1e-6}), unconfirmed / 3);
  EXPECT_GE(bar(4, {1e-6, 1e-2}), unconfirmed);
  EXPECT_GE(bar(2, {1e-6, 1e-6}), unconfirmed);
}
} // namespace fulmar::internal
