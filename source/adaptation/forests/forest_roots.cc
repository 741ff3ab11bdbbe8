#include "forest_roots.h"

#include <fulmar/base/errors.h>

#include <deal.II/grid/grid_tools.h>

#include <bitset>

namespace fulmar::internal
{
namespace
{
template <int dim>
std::vector<dealii::CellData<dim>> cells_of_blocks(const BlockMesh<dim> &mesh)
{
  std::vector<dealii::CellData<dim>> cells(mesh.blocks.size());
  for (unsigned int k = 0; k < cells.size(); ++k)
    cells[k].vertices.assign(mesh.blocks[k].vertices.begin(), mesh.blocks[k].vertices.end());
  return cells;
}

/// The block whose vertices come in another order, which is a rotation of the unit cell.
template <int dim>
Block<dim> turned_block(const Block<dim> &block, const dealii::CellData<dim> &cell)
{
  const auto &vertices = cell.vertices;
  const auto old_number = [&](const unsigned int v) -> unsigned int
  {
    return std::find(block.vertices.begin(), block.vertices.end(), vertices[v]) -
           block.vertices.begin();
  };
  Block<dim> result;
  std::copy(vertices.begin(), vertices.end(), result.vertices.begin());

  const unsigned int origin = old_number(0);
  std::array<unsigned int, dim> old_axes{};
  for (unsigned int d = 0; d < dim; ++d)
  {
    while ((origin ^ old_number(1u << d)) >> old_axes[d] > 1)
      ++old_axes[d];
    for (unsigned int side = 0; side < 2; ++side)
      result.boundary_ids[2 * d + side] =
          block.boundary_ids[2 * old_axes[d] + (side ^ (origin >> old_axes[d] & 1))];
  }

  if (block.map)
    result.map = [map = block.map, origin, old_axes](const dealii::Point<dim> &point)
    {
      dealii::Point<dim> old_point;
      for (unsigned int d = 0; d < dim; ++d)
        old_point[old_axes[d]] = (origin >> old_axes[d] & 1) != 0 ? 1 - point[d] : point[d];
      return map(old_point);
    };
  return result;
}

/// Whether an order of a block's vertices keeps its edges.
template <int dim>
bool is_order_of(const Block<dim> &block, const std::vector<unsigned int> &vertices)
{
  const auto old_number = [&](const unsigned int v)
  {
    return std::find(block.vertices.begin(), block.vertices.end(), vertices[v]) -
           block.vertices.begin();
  };
  if (!std::is_permutation(vertices.begin(), vertices.end(), block.vertices.begin()))
    return false;
  for (unsigned int v = 0; v < vertices.size(); ++v)
    for (unsigned int d = 0; d < dim; ++d)
      if (std::bitset<dim>(old_number(v) ^ old_number(v ^ 1u << d)).count() != 1)
        return false;
  return true;
}
} // namespace

template <int dim>
BlockMesh<dim> turned_to(const BlockMesh<dim> &mesh, const std::vector<unsigned int> &vertices)
{
  constexpr const char *fault = "its roots are not those of this geometry";
  if (vertices.size() != mesh.blocks.size() << dim)
    throw InputError(fault);
  BlockMesh<dim> result{mesh.vertices, {}, mesh.is_corner};
  dealii::CellData<dim> cell;
  for (std::size_t k = 0; k < mesh.blocks.size(); ++k)
  {
    cell.vertices.assign(vertices.begin() + (k << dim), vertices.begin() + ((k + 1) << dim));
    if (!is_order_of(mesh.blocks[k], {cell.vertices.begin(), cell.vertices.end()}))
      throw InputError(fault);
    result.blocks.push_back(turned_block(mesh.blocks[k], cell));
  }
  return result;
}

template <int dim>
BlockMesh<dim> consistently_turned(const BlockMesh<dim> &mesh)
{
  std::vector<dealii::CellData<dim>> cells = cells_of_blocks(mesh);
  dealii::GridTools::consistently_order_cells(cells);

  BlockMesh<dim> result{mesh.vertices, {}, mesh.is_corner};
  result.is_corner.resize(mesh.vertices.size());
  for (unsigned int k = 0; k < cells.size(); ++k)
    result.blocks.push_back(turned_block(mesh.blocks[k], cells[k]));
  return result;
}

template <int dim>
std::shared_ptr<Forest<dim>> plant_forest(const BlockMesh<dim> &roots, const MPI_Comm communicator)
{
  std::vector<dealii::Point<dim>> vertices = roots.vertices;
  std::vector<dealii::CellData<dim>> cells = cells_of_blocks(roots);
  dealii::SubCellData none;
  dealii::GridTools::delete_unused_vertices(vertices, cells, none);

  auto forest = std::make_shared<Forest<dim>>(communicator);
  forest->create_triangulation(vertices, cells, none);
  for (const auto &cell : forest->active_cell_iterators())
    for (const unsigned int f : cell->face_indices())
      if (cell->at_boundary(f))
        cell->face(f)->set_boundary_id(roots.blocks[cell->index()].boundary_ids[f]);
  return forest;
}

template <int dim>
int corner_dimension(const BlockMesh<dim> &roots, const ForestCell<dim> &cell)
{
  const PlaceInBlock<dim> place(cell);
  const auto &vertices = roots.blocks[place.block].vertices;
  int dimension = -1;
  for (unsigned int v = 0; v < vertices.size(); ++v)
  {
    if (!roots.is_corner[vertices[v]])
      continue;
    // One bit for each axis along which the cell stops short of the vertex.
    unsigned int apart = 0;
    for (unsigned int d = 0; d < dim; ++d)
      if ((v >> d & 1) != 0 ? place.origin[d] + place.size < 1 : place.origin[d] > 0)
        apart |= 1u << d;

    if (apart == 0)
      dimension = 0;
    if constexpr (dim == 3)
      for (const unsigned int axis : {1, 2, 4})
        if ((apart & ~axis) == 0 && roots.is_corner[vertices[v ^ axis]])
          return 1;
  }
  return dimension;
}

template BlockMesh<2> turned_to(const BlockMesh<2> &, const std::vector<unsigned int> &);
template BlockMesh<3> turned_to(const BlockMesh<3> &, const std::vector<unsigned int> &);
template BlockMesh<2> consistently_turned(const BlockMesh<2> &);
template BlockMesh<3> consistently_turned(const BlockMesh<3> &);
template std::shared_ptr<Forest<2>> plant_forest(const BlockMesh<2> &, MPI_Comm);
template std::shared_ptr<Forest<3>> plant_forest(const BlockMesh<3> &, MPI_Comm);
template int corner_dimension(const BlockMesh<2> &, const ForestCell<2> &);
template int corner_dimension(const BlockMesh<3> &, const ForestCell<3> &);
} // namespace fulmar::internal
