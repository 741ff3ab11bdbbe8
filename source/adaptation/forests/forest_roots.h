#pragma once

#include <deal.II/distributed/tria.h>

#include "geometry/blocks/block_mesh.h"

namespace fulmar::internal
{
template <int dim>
using Forest = dealii::parallel::distributed::Triangulation<dim>;

template <int dim>
using ForestCell = typename dealii::Triangulation<dim>::cell_iterator;

/// p4est's integer coordinates allow no more.
template <int dim>
constexpr int deepest_level = dim == 2 ? 28 : 17;

/// The same blocks, each turned so that neighbours run along their common edges the same way.
template <int dim>
BlockMesh<dim> consistently_turned(const BlockMesh<dim> &mesh);

/**
 * The same blocks, with the vertices of one after another in a given order. Throws InputError, with
 * a clause, unless that turns each.
 */
template <int dim>
BlockMesh<dim> turned_to(const BlockMesh<dim> &mesh, const std::vector<unsigned int> &vertices);

/// A forest of one cell for each such block.
template <int dim>
std::shared_ptr<Forest<dim>> plant_forest(const BlockMesh<dim> &roots, MPI_Comm communicator);

/// A cell's id, with the index of its block in place of the number that deal.II gives its tree.
template <typename Cell>
dealii::CellId id_by_block(const Cell &cell)
{
  const dealii::CellId id = cell->id();
  const auto path = id.get_child_indices();
  dealii::TriaIterator<dealii::CellAccessor<Cell::AccessorType::dimension>> root(cell);
  while (root->level() > 0)
    root = root->parent();
  return dealii::CellId(root->index(), path.size(), path.data());
}

/// Where a cell lies in the unit cell of its block. These numbers are exact.
template <int dim>
struct PlaceInBlock
{
  explicit PlaceInBlock(ForestCell<dim> cell)
  {
    const dealii::CellId id = cell->id();
    for (const unsigned int child : id.get_child_indices())
    {
      size /= 2;
      origin += size * dealii::GeometryInfo<dim>::unit_cell_vertex(child);
      cell = cell->parent();
    }
    // The id has the root's place on p4est's curve instead.
    block = cell->index();
  }

  unsigned int block = 0;
  dealii::Point<dim> origin;
  double size = 1;
};

/// The dimension of the singular set that a cell touches: 1 for an edge, 0 for a vertex, or else
/// -1.
template <int dim>
int corner_dimension(const BlockMesh<dim> &roots, const ForestCell<dim> &cell);
} // namespace fulmar::internal
