#include "support/supersonic_vortex.h"

namespace fulmar::internal
{
using namespace tests;

TEST(IterationsParallel, HardlyGrowWithTheRanks)
{
  const ExternalFlow flow;
  SolvedFlow spread = solve_naca0012(flow, uniform_degree(3));
  SolvedFlow whole = solve_naca0012(flow, uniform_degree(3), MPI_COMM_SELF);
  const auto adjoint_iterations = [&](SolvedFlow &solved)
  {
    const unsigned int before = solved.system.n_iterations();
    solved.adjoint(*flow.output("lift"));
    return solved.system.n_iterations() - before;
  };
  EXPECT_LE(spread.system.n_iterations(), 1.25 * whole.system.n_iterations());
  EXPECT_LE(adjoint_iterations(spread), 1.25 * adjoint_iterations(whole));
}

TEST(EmptyRankParallel, LeavesTheFlowOnTwoTrianglesAsItIs)
{
  RingSector ring;
  ring.angle = 0.3;
  ring.outer_radius = 1.3;
  ring.n_across = ring.n_around = 1;
  const auto squared_norm = [&](const MPI_Comm communicator)
  {
    const SolvedFlow solved(triangle_space(ring_mesh(ring), uniform_degree(2), communicator),
                            supersonic_vortex::problem(), supersonic_vortex::state);
    return solved.w * solved.w;
  };
  EXPECT_NEAR(squared_norm(MPI_COMM_WORLD), squared_norm(MPI_COMM_SELF), 1e-9);
}
} // namespace fulmar::internal
