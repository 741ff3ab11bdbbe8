#pragma once

#include <deal.II/distributed/tria.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>

#include "spaces.h"

namespace fulmar::tests
{
/**
 * deal.II's own elements on a forest with hanging faces, between two regular 16-gons of the radii
 * 1 (wall_id) and 2 (far_field_id).
 */
inline SpacePointer quadrilateral_space(const Space::DegreeOf &degree_of,
                                        const MPI_Comm communicator = MPI_COMM_WORLD)
{
  const auto forest =
      std::make_shared<dealii::parallel::distributed::Triangulation<2>>(communicator);
  dealii::GridGenerator::hyper_shell(*forest, Point2(), 1, 2, 16, true);
  forest->reset_all_manifolds();
  for (const auto &cell : forest->active_cell_iterators())
    if (cell->is_locally_owned() && cell->index() % 2 == 0)
      cell->set_refine_flag();
  forest->execute_coarsening_and_refinement();

  internal::MappedMesh<2> mesh;
  mesh.triangulation = forest;
  mesh.mapping = std::make_shared<dealii::MappingQ<2>>(1);
  const auto family = std::make_shared<internal::ElementFamily<2>>(
      [](const unsigned int degree) { return std::make_unique<dealii::FE_DGQ<2>>(degree); }, 5);
  return std::make_unique<Space>(mesh, family, degree_of);
}
} // namespace fulmar::tests
