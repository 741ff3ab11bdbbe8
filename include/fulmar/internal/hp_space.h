#pragma once

#include <fulmar/internal/block_layout.h>
#include <fulmar/internal/element_family.h>
#include <fulmar/internal/mapped_mesh.h>
#include <fulmar/internal/versions.h>

#include <deal.II/dofs/dof_handler.h>

#include <numeric>

namespace fulmar::internal
{
template <int dim>
struct CellPoint
{
  /// The quadrature weight times the Jacobian's determinant.
  double weight;

  /// Row d is `weight` times the gradient of the d-th reference coordinate.
  dealii::Tensor<2, dim> metric;

  dealii::Point<dim> position;
};

template <int dim>
struct FacePoint
{
  double weight;

  /// Out of the face's first cell.
  dealii::Tensor<1, dim> normal;

  dealii::Point<dim> position;
};

template <int dim>
struct SpaceFace
{
  bool at_boundary() const { return boundary_id != dealii::numbers::internal_face_boundary_id; }

  dealii::types::boundary_id boundary_id = dealii::numbers::internal_face_boundary_id;

  /// A boundary face has only the first cell and trace.
  std::array<unsigned int, 2> cells{};
  std::array<const ShapeTable *, 2> traces{};

  /// Among the faces of the first cell.
  unsigned int number = 0;

  /// Of an interior face, in the BlockLayout.
  unsigned int coupling = dealii::numbers::invalid_unsigned_int;

  /// Of a boundary face, in its block of the BlockLayout.
  unsigned int border = dealii::numbers::invalid_unsigned_int;

  std::vector<FacePoint<dim>> points;

  /// From those points to the second cell's own. It is zero unless the face is periodic.
  dealii::Tensor<1, dim> period;
};

/// A face, seen from one of its cells.
struct FaceSide
{
  unsigned int face;
  unsigned int side;

  /// +1 where the face's normal points out of the cell, and -1 otherwise.
  double sign() const { return side == 0 ? 1 : -1; }
};

template <int dim>
struct SpaceCell
{
  /// Whether one of its faces has no cell beyond it.
  bool at_boundary() const
  {
    for (const unsigned int f : iterator->face_indices())
      if (iterator->at_boundary(f) && !iterator->has_periodic_neighbor(f))
        return true;
    return false;
  }

  /// 1 / r at one of its points in an axisymmetric flow, and otherwise zero.
  double inverse_radius(const unsigned int q) const
  {
    return is_ring ? 1 / points[q].position[1] : 0;
  }

  typename dealii::DoFHandler<dim>::active_cell_iterator iterator;

  /// In HpSpace::cells(), and in the BlockLayout.
  unsigned int index = 0;

  unsigned int degree = 0;

  /// Where its unknowns are in a vector's local storage.
  unsigned int offset = 0;
  unsigned int n_unknowns = 0;

  // The rest is empty for a ghost.
  const CellTables<dim> *tables = nullptr;
  std::vector<CellPoint<dim>> points;
  std::vector<FaceSide> faces;
  double volume = 0;
  double surface = 0;
  bool is_ring = false;
};

/**
 * The discontinuous space of states with a degree per cell: a DoFHandler, with the shape tables and
 * the geometry at all quadrature points of this rank's cells and their faces. A periodic face is an
 * interior one. In an axisymmetric space all weights hold the girth, and the axis has no faces.
 */
template <int dim>
class HpSpace
{
public:
  using Cell = SpaceCell<dim>;
  using Face = SpaceFace<dim>;
  using DegreeOf = std::function<unsigned int(const typename MappedMesh<dim>::Cell &)>;

  /// `degree_of` is asked for this rank's own cells.
  HpSpace(MappedMesh<dim> mesh, std::shared_ptr<const ElementFamily<dim>> family,
          const DegreeOf &degree_of);

  /// The space of one degree more, on the more exact boundary. Cells keep their indices.
  std::unique_ptr<HpSpace> enriched() const;

  const MappedMesh<dim> &mesh() const { return mapped_mesh; }
  const ElementFamily<dim> &family() const { return *elements; }
  const dealii::DoFHandler<dim> &dof_handler() const { return dofs; }
  const BlockLayout &layout() const { return block_layout; }
  MPI_Comm communicator() const { return communicator_of(dofs); }

  /// This rank's cells.
  const std::vector<Cell> &cells() const { return owned_cells; }

  /// One of this rank's cells or ghosts.
  const Cell &cell(const unsigned int index) const
  {
    AssertIndexRange(index, owned_cells.size() + ghost_cells.size());
    return index < owned_cells.size() ? owned_cells[index]
                                      : ghost_cells[index - owned_cells.size()];
  }

  /// The same, for a cell of the triangulation.
  const Cell &cell(const typename MappedMesh<dim>::Cell &iterator) const
  {
    Assert(!iterator->is_artificial(), dealii::ExcMessage("The cell is of another rank."));
    return cell(cell_indices[iterator->active_cell_index()]);
  }

  /// Whether a vector has this space's layout. It serves assertions.
  bool holds(const Vector &vector) const
  {
    return vector.partitioners_are_compatible(*block_layout.partitioner);
  }

  const std::vector<Face> &faces() const { return all_faces; }

  Vector make_vector() const { return Vector(block_layout.partitioner); }

  /// The sum of a number per cell, over all ranks.
  double sum(const std::vector<double> &cell_values) const
  {
    return dealii::Utilities::MPI::sum(std::accumulate(cell_values.begin(), cell_values.end(), 0.),
                                       communicator());
  }

  /// A vector with one value for all unknowns of each cell.
  Vector cellwise_vector(const std::function<double(const Cell &)> &value) const;

  /// Calls a worker for each of this rank's cells, in a MeshWorker::mesh_loop on any threads.
  void loop_cells(const std::function<void(const Cell &)> &worker) const;

  /// The same, once for each interior face of those cells.
  void loop_interior_faces(const std::function<void(const Face &)> &worker) const;

private:
  void list_cells();
  void cache_geometry();

  MappedMesh<dim> mapped_mesh;
  std::shared_ptr<const ElementFamily<dim>> elements;
  dealii::DoFHandler<dim> dofs;
  std::vector<Cell> owned_cells;
  std::vector<Cell> ghost_cells;
  std::vector<Face> all_faces;
  BlockLayout block_layout;

  /// Cell::index by active cell index.
  std::vector<unsigned int> cell_indices;
};
} // namespace fulmar::internal
