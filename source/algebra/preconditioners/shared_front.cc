#include "shared_front.h"

#include <algorithm>

#include "algebra/kernels/dense.h"
#include "algebra/kernels/mixed_products.h"

namespace fulmar::internal
{
namespace
{
/// Wide panels make fast products, but only one rank works on a panel while the others wait.
unsigned int choose_panel_width(const unsigned int n_rows, const unsigned int n_ranks)
{
  constexpr unsigned int least_panels_per_rank = 4;
  constexpr unsigned int widest = 4;
  return std::clamp(n_rows / (least_panels_per_rank * n_ranks), 1u, widest);
}
} // namespace

template <unsigned int size>
SharedFront<size>::SharedFront(const unsigned int n_rows, const unsigned int n_eliminated,
                               const MPI_Comm communicator)
    : communicator(communicator), rank(dealii::Utilities::MPI::this_mpi_process(communicator)),
      n_ranks(dealii::Utilities::MPI::n_mpi_processes(communicator)), n_rows(n_rows),
      n_eliminated(n_eliminated), panel_width(choose_panel_width(n_rows, n_ranks))
{
  for (unsigned int column = 0; column < n_rows; ++column)
    if (owner_of(column) == rank)
      columns.push_back(column);
  n_own_eliminated = place_of(n_eliminated);
  left.setZero(size * n_rows, size * columns.size());
}

template <unsigned int size>
unsigned int SharedFront<size>::owner_of(const unsigned int column) const
{
  // The kept columns are dealt from the last rank down, which has the fewest panels.
  return column < n_eliminated ? column / panel_width % n_ranks
                               : n_ranks - 1 - (column - n_eliminated) % n_ranks;
}

template <unsigned int size>
unsigned int SharedFront<size>::place_of(const unsigned int column) const
{
  return std::lower_bound(columns.begin(), columns.end(), column) - columns.begin();
}

template <unsigned int size>
void SharedFront<size>::add(const unsigned int column, const std::vector<unsigned int> &rows,
                            const float *entries)
{
  using Piece = Eigen::Matrix<float, size, 1>;
  float *target = left.col(size * place_of(column)).data();
  for (unsigned int j = 0; j < size; ++j, target += left.rows())
    for (const unsigned int row : rows)
    {
      Piece::Map(target + size * row) += Piece::Map(entries);
      entries += size;
    }
}

template <unsigned int size>
void SharedFront<size>::eliminate_panel(const unsigned int first, const unsigned int end)
{
  const unsigned int height = size * n_rows;
  const unsigned int width = size * (end - first);
  const bool is_owner = owner_of(first) == rank;

  // The pivot's rows times these multipliers take the place of those rows, and add to the others.
  Eigen::MatrixXf multipliers(height, width);
  if (is_owner)
  {
    auto panel = left.middleCols(size * place_of(first), width);
    Eigen::MatrixXf inverse = -panel.middleRows(size * first, width);
    dense::invert<float>({inverse.data(), width, width});
    panel.middleRows(size * first, width) = -Eigen::MatrixXf::Identity(width, width);
    multipliers.setZero();
    dense::add_product<float>({panel.data(), height, width}, {inverse.data(), width, width},
                              {multipliers.data(), height, width});
    panel.setZero();
    panel.middleRows(size * first, width).setIdentity();
  }
  MPI_Bcast(multipliers.data(), multipliers.size(), MPI_FLOAT, owner_of(first), communicator);
  if (columns.empty())
    return;

  const unsigned int n_own = left.cols();
  const Eigen::MatrixXf pivot_rows = left.middleRows(size * first, width);
  left.middleRows(size * first, width).setZero();
  dense::add_product<float>({multipliers.data(), height, width}, {pivot_rows.data(), width, n_own},
                            {left.data(), height, n_own});
}

template <unsigned int size>
typename SharedFront<size>::Columns SharedFront<size>::eliminate()
{
  for (unsigned int first = 0; first < n_eliminated; first += panel_width)
    eliminate_panel(first, std::min(first + panel_width, n_eliminated));

  const unsigned int n_own_kept = columns.size() - n_own_eliminated;
  Columns schur{{columns.begin() + n_own_eliminated, columns.end()},
                left.bottomRightCorner(size * (n_rows - n_eliminated), size * n_own_kept)};
  for (unsigned int &index : schur.indices)
    index -= n_eliminated;
  top = left.topRightCorner(size * n_eliminated, size * n_own_kept);
  left.conservativeResize(Eigen::NoChange, size * n_own_eliminated);
  return schur;
}

template <unsigned int size>
void SharedFront<size>::sum_eliminated_rows(std::vector<double> &x) const
{
  if (n_eliminated > 0)
    MPI_Allreduce(MPI_IN_PLACE, x.data(), size * n_eliminated, MPI_DOUBLE, MPI_SUM, communicator);
}

template <unsigned int size>
void SharedFront<size>::solve_forward(std::vector<double> &x, const bool transposed) const
{
  sum_eliminated_rows(x);
  std::vector<double> known(x.begin(), x.begin() + size * n_eliminated);
  if (transposed)
  {
    std::transform(known.begin(), known.end(), known.begin(), std::negate<>());
    for (std::size_t k = n_own_eliminated; k < columns.size(); ++k)
      mixed::add_column_dots<size>(top.data() + size * (k - n_own_eliminated) * top.rows(),
                                   top.rows(), 0, top.rows(), known.data(), &x[size * columns[k]]);
    return;
  }
  std::fill_n(x.begin(), known.size(), 0.);
  for (std::size_t k = 0; k < n_own_eliminated; ++k)
    mixed::add_columns<size>(left.col(size * k).data(), left.rows(), 0, left.rows(),
                             &known[size * columns[k]], x.data());
}

template <unsigned int size>
void SharedFront<size>::solve_backward(std::vector<double> &x, const bool transposed) const
{
  std::vector<double> known = x;
  if (transposed)
  {
    std::fill_n(x.begin(), size * n_eliminated, 0.);
    for (std::size_t k = 0; k < n_own_eliminated; ++k)
      mixed::add_column_dots<size>(left.col(size * k).data(), left.rows(), 0, left.rows(),
                                   known.data(), &x[size * columns[k]]);
  }
  else
  {
    std::transform(known.begin(), known.end(), known.begin(), std::negate<>());
    for (std::size_t k = n_own_eliminated; k < columns.size(); ++k)
      mixed::add_columns<size>(top.data() + size * (k - n_own_eliminated) * top.rows(), top.rows(),
                               0, top.rows(), &known[size * columns[k]], x.data());
  }
  sum_eliminated_rows(x);
}

template class SharedFront<12>;
template class SharedFront<5>;
} // namespace fulmar::internal
