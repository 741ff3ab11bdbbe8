#pragma once

#include <fulmar/internal/loose_tetrahedron.h>
#include <fulmar/internal/loose_triangle.h>
#include <fulmar/io/result.h>

#include <deal.II/base/mpi.h>
#include <deal.II/grid/cell_id.h>

#include "output_folder.h"

namespace fulmar::internal
{
struct StoredCell
{
  unsigned int degree = 0;

  /// The mean of its vertices, by which a reader knows that it has the same cell.
  dealii::Point<3> centre;

  /// The state's coefficients and then each other vector's, component by component.
  std::vector<double> values;

  /// Without its id and its degree. A cell of a forest has neither.
  std::optional<LooseTriangle> triangle{};
  std::optional<LooseTetrahedron> tetrahedron{};
};

using StoredCells = std::map<dealii::CellId, StoredCell>;

/// A finished level, and the record of those before it.
struct Checkpoint
{
  unsigned int dimension = 2;

  /// The values of all parameters, by path.
  std::map<std::string, std::string> parameters;

  /// The last is that of the cells.
  std::vector<LevelResult> levels;

  /// In chords, where the domain stands in for the unbounded flow, and otherwise zero.
  double truncation_radius = 0;

  /// The bar that the mesh was made for.
  double expected_error = 0;

  /// Of the vectors after the state: an output for its adjoint, or a parameter for the state's
  /// slope.
  std::vector<std::string> vector_names;

  bool has_triangles = false;

  /// Set for tetrahedra, which lie on it.
  std::shared_ptr<const Surface> surface;

  /// The triangles that a forest's roots were cut from, if any, without their domain.
  TriangleMesh first_mesh;

  /// As in StoredMesh.
  std::vector<unsigned int> roots;

  /// This rank's share, which may be any. The other members are the same on all ranks.
  StoredCells cells;
};

// All ranks call each of these.

/// This rank's stretch of a checkpoint's file, as docs/clusters.md describes it.
std::string encode_checkpoint(const Checkpoint &checkpoint, MPI_Comm communicator);

/// Each rank reads its share. Throws InputError, with a clause on what is wrong with the bytes.
Checkpoint decode_checkpoint(const ByteSource &source, MPI_Comm communicator);

/// Those of some cells that any rank has in its share.
StoredCells fetch_cells(const StoredCells &share, const std::vector<dealii::CellId> &ids,
                        MPI_Comm communicator);
} // namespace fulmar::internal
