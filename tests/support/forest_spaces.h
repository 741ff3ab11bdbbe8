#pragma once

#include <deal.II/distributed/tria.h>
#include <deal.II/fe/mapping_q_cache.h>
#include <deal.II/grid/grid_tools.h>

#include "fe/tensor_family.h"
#include "spaces.h"

namespace fulmar::tests
{
template <int dim>
using PointMap = std::function<dealii::Point<dim>(const dealii::Point<dim> &)>;

template <int dim>
std::shared_ptr<internal::HpSpace<dim>>
forest_space(const internal::MappedMesh<dim> &mesh,
             const typename internal::HpSpace<dim>::DegreeOf &degree_of)
{
  static const auto family = internal::tensor_family<dim>(6);
  return std::make_shared<internal::HpSpace<dim>>(mesh, family, degree_of);
}

/// The image of a forest under a map, which each cell interpolates.
template <int dim>
internal::MappedMesh<dim> mapped_forest(const std::shared_ptr<dealii::Triangulation<dim>> &forest,
                                        const PointMap<dim> &map, const unsigned int degree)
{
  const auto mapping = std::make_shared<dealii::MappingQCache<dim>>(degree);
  mapping->initialize(
      dealii::MappingQ<dim>(1), *forest,
      [&](const auto & /*cell*/, const dealii::Point<dim> &x) { return map(x); }, false);
  internal::MappedMesh<dim> mesh;
  mesh.triangulation = forest;
  mesh.mapping = mapping;
  mesh.mapping_degree = [degree](const auto & /*cell*/) { return degree; };
  return mesh;
}

/// Numbers a hexahedron's vertices from a corner at random, as a mesh generator may.
inline void turn_at_random(dealii::CellData<3> &cell, RandomNumbers &random)
{
  for (unsigned int turn = 8 + random.below(2); turn > 0; --turn)
  {
    const unsigned int axis = random.below(3);
    const unsigned int a = 1 << (axis + 1) % 3;
    const unsigned int b = 1 << (axis + 2) % 3;
    const std::vector<unsigned int> old = cell.vertices;
    for (unsigned int v = 0; v < 8; ++v)
      cell.vertices[v] = old[(v & 1 << axis) | ((v & a) != 0 ? b : 0) | ((v & b) != 0 ? 0 : a)];
  }
}

/**
 * Makes the unit square or cube in n^dim cells, of which every third is refined once. The whole
 * boundary has the id 0. Hexahedra meet in every orientation, unless `aligns_edges`.
 */
template <int dim>
void fill_box(dealii::Triangulation<dim> &mesh, const unsigned int n, const bool aligns_edges)
{
  RandomNumbers random("box");
  std::vector<dealii::Point<dim>> vertices(dealii::Utilities::fixed_power<dim>(n + 1));
  std::vector<dealii::CellData<dim>> cells;
  for (unsigned int k = 0; k < vertices.size(); ++k)
  {
    for (unsigned int d = 0, rest = k; d < dim; ++d, rest /= n + 1)
      vertices[k][d] = double(rest % (n + 1)) / n;
    if (*std::max_element(&vertices[k][0], &vertices[k][0] + dim) == 1)
      continue;
    dealii::CellData<dim> &cell = cells.emplace_back();
    for (unsigned int v = 0; v < cell.vertices.size(); ++v)
      cell.vertices[v] = k + v % 2 + (n + 1) * (v / 2 % 2 + (n + 1) * (v / 4));
    if constexpr (dim == 3)
      turn_at_random(cell, random);
  }

  if (aligns_edges)
    dealii::GridTools::consistently_order_cells(cells);
  mesh.create_triangulation(vertices, cells, {});
  for (const auto &cell : mesh.active_cell_iterators())
    if (cell->is_locally_owned() && (cell->index() + cell->index() / n) % 3 == 0)
      cell->set_refine_flag();
  mesh.execute_coarsening_and_refinement();
}

/// That box as a forest, for which deal.II needs aligned edges.
template <int dim>
std::shared_ptr<dealii::Triangulation<dim>> box_forest(const unsigned int n,
                                                       const unsigned int n_refinements = 0,
                                                       const MPI_Comm communicator = MPI_COMM_WORLD)
{
  const auto forest =
      std::make_shared<dealii::parallel::distributed::Triangulation<dim>>(communicator);
  fill_box<dim>(*forest, n, true);
  forest->refine_global(n_refinements);
  return forest;
}

/// Bends every face of the box. It is quadratic, so that all cells hold it exactly.
template <int dim>
dealii::Point<dim> bend(const dealii::Point<dim> &x)
{
  dealii::Point<dim> bent = x;
  for (int d = 0; d < dim; ++d)
    bent[d] += 0.2 * x[(d + 1) % dim] * x[(d + 1) % dim];
  return bent;
}

/// The integral of that map's determinant.
template <int dim>
constexpr double bent_box_volume = dim == 2 ? 1 - 0.2 * 0.2 : 1 + 0.2 * 0.2 * 0.2;

template <int dim>
std::shared_ptr<internal::HpSpace<dim>>
bent_box_space(const typename internal::HpSpace<dim>::DegreeOf &degree_of, const unsigned int n = 3,
               const unsigned int n_refinements = 0, const MPI_Comm communicator = MPI_COMM_WORLD)
{
  return forest_space(
      mapped_forest<dim>(box_forest<dim>(n, n_refinements, communicator), bend<dim>, 2), degree_of);
}
} // namespace fulmar::tests
