#include "export_matrix.h"

#include "algebra/kernels/dense_blocks.h"
#include "exact_blocks.h"

namespace fulmar::internal
{
namespace
{
/// Whether the rows of each cell have the columns of that cell and of its neighbours.
template <int dim>
bool has_flux_pattern(const EmbeddedSpace<dim> &space, const Epetra_CrsMatrix &matrix)
{
  using Index = dealii::TrilinosWrappers::types::int_type;
  const HpSpace<dim> &inner = space.inner();
  std::vector<unsigned int> needed_by(matrix.NumMyCols(), dealii::numbers::invalid_unsigned_int);
  for (const SpaceCell<dim> &cell : inner.cells())
  {
    std::set<unsigned int> coupled{cell.index};
    for (const BlockLayout::Link &link : inner.layout().blocks[cell.index].links)
      coupled.insert(link.neighbor);

    unsigned int n_needed = 0;
    for (const unsigned int other : coupled)
      for (const Index column : space.outer_indices(inner.cell(other)))
      {
        if (!matrix.MyGCID(column))
          return false;
        needed_by[matrix.LCID(column)] = cell.index;
        ++n_needed;
      }

    const auto is_needed = [&](const int column) { return needed_by[column] == cell.index; };
    for (const Index row : space.outer_indices(cell))
    {
      int length = 0;
      int *columns = nullptr;
      if (matrix.Graph().ExtractMyRowView(matrix.LRID(row), length, columns) != 0 ||
          std::count_if(columns, columns + length, is_needed) != n_needed)
        return false;
    }
  }
  return true;
}

/// The rows of one cell, side by side, so that Trilinos gets each row at once.
template <int dim>
class CellRows
{
public:
  CellRows(const EmbeddedSpace<dim> &space, const SpaceCell<dim> &cell, const bool transposed)
      : space(space), cell(cell), transposed(transposed), rows(cell.n_unknowns)
  {
  }

  /// The block has the cell's rows and the other's columns; for the transpose, the reverse.
  void append(const SpaceCell<dim> &other, std::vector<double> block)
  {
    change_bases(space.basis(transposed ? other : cell), space.basis(transposed ? cell : other),
                 block);
    for (const auto column : space.outer_indices(other))
      columns.push_back(column);
    for (unsigned int i = 0; i < cell.n_unknowns; ++i)
      for (unsigned int j = 0; j < other.n_unknowns; ++j)
        rows[i].push_back(block[transposed ? i * other.n_unknowns + j : j * cell.n_unknowns + i]);
  }

  void add_to(dealii::TrilinosWrappers::SparseMatrix &matrix) const
  {
    const auto indices = space.outer_indices(cell);
    for (unsigned int i = 0; i < rows.size(); ++i)
      matrix.add(indices[i], columns, rows[i], false);
  }

private:
  const EmbeddedSpace<dim> &space;
  const SpaceCell<dim> &cell;
  bool transposed;
  typename EmbeddedSpace<dim>::Indices columns;
  std::vector<std::vector<double>> rows;
};
} // namespace

template <int dim>
void export_matrix(const EmbeddedSpace<dim> &space, const EulerMatrix<dim> &source,
                   const bool transposed, dealii::TrilinosWrappers::SparseMatrix &target)
{
  // Outside deal.II's Debug build, Trilinos would drop the entries that have no place.
  const HpSpace<dim> &inner = space.inner();
  const bool fits = target.trilinos_matrix().Filled() && target.m() == space.outer().n_dofs() &&
                    target.n() == target.m() && has_flux_pattern(space, target.trilinos_matrix());
  if (dealii::Utilities::MPI::logical_or(!fits, inner.communicator()))
    throw InputError("The matrix has no place for some entries. Make it from locally_owned_dofs() "
                     "and DoFTools::make_flux_sparsity_pattern(), after any renumbering.");

  target = 0;
  for (const SpaceCell<dim> &cell : inner.cells())
  {
    CellRows<dim> rows(space, cell, transposed);
    std::vector<double> diagonal(cell.n_unknowns * cell.n_unknowns);
    write_diagonal_block(source, cell.index, diagonal.data());
    rows.append(cell, std::move(diagonal));
    for (const BlockLayout::Link &link : inner.layout().blocks[cell.index].links)
    {
      const auto &traces = inner.layout().couplings[link.coupling].traces;
      const unsigned int row = transposed ? 1 - link.side : link.side;
      rows.append(inner.cell(link.neighbor),
                  exact_block(*traces[row], source.point_matrices(link.coupling, row), 1,
                              *traces[1 - row]));
    }
    rows.add_to(target);
  }
  target.compress(dealii::VectorOperation::add);
}

template void export_matrix<2>(const EmbeddedSpace<2> &, const EulerMatrix<2> &, bool,
                               dealii::TrilinosWrappers::SparseMatrix &);
template void export_matrix<3>(const EmbeddedSpace<3> &, const EulerMatrix<3> &, bool,
                               dealii::TrilinosWrappers::SparseMatrix &);
} // namespace fulmar::internal
