#include <fulmar/base/errors.h>

#include "fe/orthonormal_basis.h"
#include "parallel/simplex_shares.h"
#include "space_checks.h"
#include "support/quadrilateral_space.h"

namespace fulmar::internal
{
TEST(HpSpaceParallel, HoldsMixedDegreesInOneDofHandler)
{
  const auto space = triangle_space(ring_mesh(), mixed_degrees(0, 8));
  std::vector<double> sizes;
  for (const Space::Cell &cell : space->cells())
  {
    EXPECT_EQ(cell.degree, mixed_degrees(0, 8)(cell.iterator));
    EXPECT_EQ(cell.iterator->get_fe().degree, cell.degree);
    EXPECT_EQ(cell.n_unknowns, 4 * n_triangle_modes(cell.degree));
    sizes.push_back(cell.n_unknowns);
  }
  EXPECT_EQ(space->sum(sizes), space->dof_handler().n_dofs());
  EXPECT_EQ(
      space->dof_handler().n_dofs(),
      triangle_space(ring_mesh(), mixed_degrees(0, 8), MPI_COMM_SELF)->dof_handler().n_dofs());
}

TEST(HpSpaceParallel, HasTheAreaAndTheWallLengthOfACurvedDomain)
{
  const auto space = triangle_space(ring_mesh(), mixed_degrees(0, 4));
  EXPECT_NEAR(measure(*space), 3 * dealii::numbers::PI, 1e-12);
  EXPECT_NEAR(measure(*space->enriched()), 3 * dealii::numbers::PI, 1e-12);

  std::vector<double> lengths;
  for (const Space::Face &face : space->faces())
    if (face.boundary_id == wall_id)
      for (const FacePoint<2> &point : face.points)
      {
        lengths.push_back(point.weight);
        EXPECT_NEAR((point.position + point.normal).norm(), 0, 1e-11);
      }
  EXPECT_NEAR(space->sum(lengths), 2 * dealii::numbers::PI, 1e-12);
}

TEST(HpSpaceParallel, GivesNeighbouringTrianglesTheSameFacePoints)
{
  expect_traces_at_face_points(*triangle_space(straightened(ring_mesh()), mixed_degrees(1, 8)),
                               1e-12);
  // A curved cell holds x only as well as its degree resolves the arc.
  expect_traces_at_face_points(*triangle_space(ring_mesh(), mixed_degrees(8, 9)), 1e-9);
}

TEST(HpSpaceParallel, ClosesEachTriangleAndVisitsEverythingOnce)
{
  const auto space = triangle_space(ring_mesh(), mixed_degrees(1, 4));
  expect_closed_cells(*space);
  expect_one_visit_each(*space);
}

TEST(HpSpaceParallel, ServesQuadrilateralsWithHangingFaces)
{
  const auto space = quadrilateral_space(mixed_degrees(1, 4));
  EXPECT_TRUE(std::any_of(space->cells().begin(), space->cells().end(),
                          [](const Space::Cell &cell) { return cell.faces.size() == 6; }));
  // The first side of a hanging face is the fine one, which is the hard case when it is a ghost.
  const bool has_fine_ghost =
      std::any_of(space->faces().begin(), space->faces().end(),
                  [&](const Space::Face &face) { return face.cells[0] >= space->cells().size(); });
  EXPECT_EQ(dealii::Utilities::MPI::logical_or(has_fine_ghost, MPI_COMM_WORLD),
            dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1);

  EXPECT_NEAR(measure(*space), 3 * 8 * std::sin(dealii::numbers::PI / 8), 1e-13);
  expect_traces_at_face_points(*space, 1e-12);
  expect_closed_cells(*space);
  expect_one_visit_each(*space);
}

TEST(HpSpaceParallel, EnrichesEachCellByOneDegreeInPlace)
{
  const auto space = triangle_space(ring_mesh(), mixed_degrees(0, 4));
  const auto enriched = space->enriched();
  ASSERT_EQ(enriched->layout().blocks.size(), space->layout().blocks.size());
  for (unsigned int index = 0; index < space->layout().blocks.size(); ++index)
  {
    EXPECT_EQ(enriched->cell(index).iterator->id(), space->cell(index).iterator->id());
    EXPECT_EQ(enriched->cell(index).degree, space->cell(index).degree + 1);
  }
}

TEST(DistributeMeshParallel, BalancesSteepCostsWithShortCuts)
{
  RingSector ring;
  ring.n_across = 6;
  ring.n_around = 160;
  // Those of the degrees 8 and 1.
  const auto costs_of = [](const std::vector<LooseTriangle> &cells)
  {
    std::vector<float> costs;
    costs.reserve(cells.size());
    for (const LooseTriangle &cell : cells)
      costs.push_back(cell.vertices[0][0] > 0.5 ? 55 * 55 : 6 * 6);
    return costs;
  };
  const std::vector<LooseTriangle> slice = slice_of(ring_mesh(ring), MPI_COMM_WORLD);
  const std::vector<LooseTriangle> cells = balanced_share(slice, costs_of(slice), MPI_COMM_WORLD);
  const std::vector<float> costs = costs_of(cells);
  const auto loads = dealii::Utilities::MPI::min_max_avg(
      std::accumulate(costs.begin(), costs.end(), 0.), MPI_COMM_WORLD);
  EXPECT_LT(loads.max, 1.05 * loads.avg);

  // Straight cuts across the ring would have n_across + 1 vertices each, which two ranks hold.
  const auto shared = Directory(ShareVertices(cells).names, MPI_COMM_WORLD).other_holders();
  EXPECT_LE(dealii::Utilities::MPI::sum(shared.size(), MPI_COMM_WORLD) / 2,
            2 * dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) * (ring.n_across + 1));
}

TEST(DistributeMeshParallel, RefusesAWallThatBulgesThroughItsCell)
{
  RingSector ring;
  ring.outer_radius = 1.05;
  ring.n_across = 1;
  ring.n_around = 6;
  EXPECT_THROW(triangle_space(ring_mesh(ring), uniform_degree(1)), ComputationError);
}
} // namespace fulmar::internal
