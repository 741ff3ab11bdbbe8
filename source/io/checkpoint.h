#pragma once

#include <fulmar/geometry/triangle_mesh.h>
#include <fulmar/io/result.h>

#include <deal.II/base/mpi.h>
#include <deal.II/grid/cell_id.h>

#include <string_view>

namespace fulmar::internal
{
struct StoredCell
{
  unsigned int degree = 0;

  /// The mean of its vertices, by which a reader knows that it has the same cell.
  dealii::Point<3> centre;

  /// The state's coefficients and then each other vector's, component by component.
  std::vector<double> values;
};

using StoredCells = std::map<dealii::CellId, StoredCell>;

/// A finished level, and the record of those before it. Nothing in it depends on the ranks.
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

  /// Without its domain. A forest has none.
  TriangleMesh triangles;

  StoredCells cells;
};

/// The bytes of a checkpoint's file, as docs/clusters.md describes them.
std::string encode_checkpoint(const Checkpoint &checkpoint);

/// Throws InputError, with a clause on what is wrong with the bytes.
Checkpoint decode_checkpoint(std::string_view bytes);

/// All of a result as bytes, for another rank of the same run.
std::string encode_result(const Result &result);
Result decode_result(std::string_view bytes);

/// The cells of all ranks on the first, and none on the others.
StoredCells gather_cells(const StoredCells &cells, MPI_Comm communicator);
} // namespace fulmar::internal
