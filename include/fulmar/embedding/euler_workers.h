#pragma once

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/full_matrix.h>
#include <deal.II/meshworker/assemble_flags.h>

#include <memory>
#include <vector>

namespace fulmar
{
namespace internal
{
template <int dim>
class LocalForm;
} // namespace internal

/// The work space of EulerWorkers, of which dealii::MeshWorker::mesh_loop() gives each thread one.
struct WorkerScratch
{
  std::vector<double> coefficients;
};

/**
 * What EulerWorkers have found on a cell and its faces. Workers only append to it, and so may an
 * application's own. All rows and cells that they name are locally owned.
 */
struct WorkerCopy
{
  using Indices = std::vector<dealii::types::global_dof_index>;

  /// Entries to add to a global vector.
  struct VectorBlock
  {
    Indices rows;
    std::vector<double> values;
  };

  /// Entries to add to a global matrix.
  struct MatrixBlock
  {
    Indices rows;
    Indices columns;
    dealii::FullMatrix<double> values;
  };

  /// A number to add to a cell's.
  struct CellValue
  {
    unsigned int active_cell_index;
    double value;
  };

  std::vector<VectorBlock> vectors;
  std::vector<MatrixBlock> matrices;
  std::vector<CellValue> cell_values;

  /// For any of deal.II's vectors. Call its compress() after the loop.
  template <typename VectorType>
  void add_to_vector(VectorType &vector) const
  {
    for (const VectorBlock &block : vectors)
      vector.add(block.rows, block.values);
  }

  /// For any of deal.II's sparse matrices. Call its compress() after the loop.
  template <typename MatrixType>
  void add_to_matrix(MatrixType &matrix) const
  {
    for (const MatrixBlock &block : matrices)
      matrix.add(block.rows, block.columns, block.values);
  }

  /// The sum of `cell_values`.
  double value() const
  {
    double sum = 0;
    for (const CellValue &part : cell_values)
      sum += part.value;
    return sum;
  }
};

/**
 * The cell, boundary and face workers of one form at one state, for an application's own
 * dealii::MeshWorker::mesh_loop(). An EulerAssembler makes them. For the residual they are the
 * three sums of \f[ R_i = -\sum_K \int_K (f(w) : \nabla\varphi_i + s \cdot \varphi_i)
 *   + \sum_{\Gamma \subset \partial\Omega} \int_\Gamma H_b(w) \cdot \varphi_i
 *   + \sum_\Gamma \int_\Gamma H(w^+, w^-) \cdot [\varphi_i]. \f]
 *
 * The loop needs at least the `flags` below, and may have any others: a face that comes from both
 * sides counts once, and the cell worker itself takes a cell's faces to ghosts. The workers may run
 * on several threads. They hold a copy of the state, and serve until the mesh changes.
 */
template <int dim>
class EulerWorkers
{
public:
  using Cell = typename dealii::DoFHandler<dim>::active_cell_iterator;

  /// Those that the loop needs.
  static constexpr auto flags = static_cast<dealii::MeshWorker::AssembleFlags>(
      unsigned{dealii::MeshWorker::assemble_own_cells} |
      unsigned{dealii::MeshWorker::assemble_boundary_faces} |
      unsigned{dealii::MeshWorker::assemble_own_interior_faces_once});

  explicit EulerWorkers(std::shared_ptr<const internal::LocalForm<dim>> form);

  // Each throws InputError for a cell of another DoFHandler, or of a mesh that has changed.

  void cell_worker(const Cell &cell, WorkerScratch &scratch, WorkerCopy &copy) const;

  void boundary_worker(const Cell &cell, unsigned int face, WorkerScratch &scratch,
                       WorkerCopy &copy) const;

  void face_worker(const Cell &cell, unsigned int face, unsigned int subface, const Cell &neighbor,
                   unsigned int neighbor_face, unsigned int neighbor_subface,
                   WorkerScratch &scratch, WorkerCopy &copy) const;

private:
  std::shared_ptr<const internal::LocalForm<dim>> form;
};
} // namespace fulmar
