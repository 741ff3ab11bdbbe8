#include "estimation/error_sums.h"
#include "support/quarter_sphere.h"

namespace fulmar::internal
{
TEST(SphereParallel, HasNoDragWithinTheBar)
{
  namespace sphere = tests::quarter_sphere;
  tests::SolvedFlowIn<3> flow(sphere::space(1, 2), sphere::problem(),
                              [](const auto & /*x*/) { return sphere::free_stream().state(); });
  const Estimate<3> estimate = Estimator<3>(flow.system.discretization, flow.w,
                                            Linearization::jacobian, Reconstruction::global)
                                   .estimate(*sphere::drag(), flow.adjoint(*sphere::drag()));
  const ErrorBar bar = error_bar(
      sum_errors(estimate, std::vector(estimate.cells.size(), Regularity::smooth), MPI_COMM_WORLD));
  const double corrected = std::abs(estimate.value + estimate.correction);
  EXPECT_LT(corrected, std::abs(estimate.value) / 2);
  EXPECT_LT(corrected, bar.discretization + bar.geometry + bar.algebraic);
  EXPECT_LE(std::abs(estimate.eta_I), estimate.eta_II);
}
} // namespace fulmar::internal
