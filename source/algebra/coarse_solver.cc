#include <fulmar/algebra/coarse_solver.h>

#include <Amesos_Klu.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>

namespace fulmar::internal
{
template <std::size_t m>
struct CoarseSolver<m>::Trilinos
{
  Trilinos(const MPI_Comm mpi_communicator, const int n_rows, const int row_length)
      : communicator(mpi_communicator), map(-1, n_rows, 0, communicator),
        matrix(Copy, map, row_length), solution(map), right_hand_side(map),
        problem(&matrix, &solution, &right_hand_side), solver(problem)
  {
  }

  Epetra_MpiComm communicator;
  Epetra_Map map;
  Epetra_CrsMatrix matrix;
  Epetra_Vector solution;
  Epetra_Vector right_hand_side;
  Epetra_LinearProblem problem;
  Amesos_Klu solver;
  bool is_regular = false;
};

template <std::size_t m>
CoarseSolver<m>::CoarseSolver(const BlockMatrix<m> &matrix, const unsigned int n_modes)
{
  const BlockLayout &layout = matrix.layout();
  const auto n_modes_of = [&](const unsigned int block)
  { return std::min<unsigned int>(n_modes, layout.blocks[block].size / m); };

  std::vector<int> first_rows;
  std::size_t most_links = 0;
  for (unsigned int i = 0; i < layout.n_owned_blocks; ++i)
  {
    const BlockLayout::Block &block = layout.blocks[i];
    first_rows.push_back(fine_indices.size());
    most_links = std::max(most_links, block.links.size());
    for (unsigned int c = 0; c < m; ++c)
      for (unsigned int mode = 0; mode < n_modes_of(i); ++mode)
        fine_indices.push_back(block.offset + c * block.size / m + mode);
  }
  trilinos = std::make_unique<Trilinos>(layout.partitioner->get_mpi_communicator(),
                                        fine_indices.size(), (1 + most_links) * m * n_modes);

  // A vector carries each block's first global coarse index to the neighbouring ranks.
  Vector first_indices(layout.partitioner);
  for (unsigned int i = 0; i < layout.n_owned_blocks; ++i)
    first_indices.local_element(layout.blocks[i].offset) = trilinos->map.GID(first_rows[i]);
  first_indices.update_ghost_values();

  std::vector<int> columns;
  std::vector<double> values;
  for (unsigned int i = 0; i < layout.n_owned_blocks; ++i)
  {
    std::vector<double> block_row = matrix.leading_diagonal_block(i, n_modes_of(i));
    columns.clear();
    const auto add_columns = [&](const unsigned int j)
    {
      for (unsigned int k = 0; k < m * n_modes_of(j); ++k)
        columns.push_back(first_indices.local_element(layout.blocks[j].offset) + k);
    };
    add_columns(i);
    for (const BlockLayout::Link &link : layout.blocks[i].links)
    {
      const auto block = matrix.leading_link_block(link, n_modes_of(i), n_modes_of(link.neighbor));
      block_row.insert(block_row.end(), block.begin(), block.end());
      add_columns(link.neighbor);
    }

    const unsigned int n_rows = m * n_modes_of(i);
    values.resize(columns.size());
    for (unsigned int row = 0; row < n_rows; ++row)
    {
      for (unsigned int k = 0; k < columns.size(); ++k)
        values[k] = block_row[k * n_rows + row];
      trilinos->matrix.InsertGlobalValues(columns[row], columns.size(), values.data(),
                                          columns.data());
    }
  }
  trilinos->matrix.FillComplete();

  Teuchos::ParameterList options;
  options.set("ScaleMethod", 2); // By each row's largest entry: cells differ by many decades.
  options.set("TrustMe", trilinos->communicator.NumProc() == 1);
  trilinos->solver.SetParameters(options);
  const bool failed =
      trilinos->solver.SymbolicFactorization() != 0 || trilinos->solver.NumericFactorization() != 0;
  trilinos->is_regular =
      !dealii::Utilities::MPI::logical_or(failed, layout.partitioner->get_mpi_communicator());
}

template <std::size_t m>
CoarseSolver<m>::~CoarseSolver() = default;

template <std::size_t m>
void CoarseSolver<m>::solve(Vector &result, const Vector &right_hand_side,
                            const bool transposed) const
{
  result = 0;
  if (!trilinos->is_regular)
    return;
  for (unsigned int k = 0; k < fine_indices.size(); ++k)
    trilinos->right_hand_side[k] = right_hand_side.local_element(fine_indices[k]);
  trilinos->solver.SetUseTranspose(transposed);
  trilinos->solver.Solve();
  for (unsigned int k = 0; k < fine_indices.size(); ++k)
    result.local_element(fine_indices[k]) = trilinos->solution[k];
}

template class CoarseSolver<4>;
} // namespace fulmar::internal
