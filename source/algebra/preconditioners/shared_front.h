#pragma once

#include "base/eigen_core.h"
#include "parallel/exchange.h"

namespace fulmar::internal
{
/**
 * A dense matrix of blocks whose columns are dealt to some ranks, in single precision. Gauss-Jordan
 * elimination of its first rows turns
 * \f[ \begin{pmatrix} A & B \\ C & D \end{pmatrix} \quad\text{into}\quad
 *     \begin{pmatrix} A^{-1} & A^{-1} B \\ -C A^{-1} & D - C A^{-1} B \end{pmatrix}. \f]
 * Unlike triangular factors, these are applied with one sum over the ranks each way. Rows and
 * columns are counted in blocks.
 */
template <unsigned int size>
class SharedFront
{
public:
  /// Some columns of a matrix of which each is on one rank.
  struct Columns
  {
    std::vector<unsigned int> indices;
    Eigen::MatrixXf entries;
  };

  /// A matrix of zeros. The communicator must outlive it.
  SharedFront(unsigned int n_rows, unsigned int n_eliminated, MPI_Comm communicator);

  unsigned int owner_of(unsigned int column) const;

  /// Adds to one of this rank's columns. `entries` has the `rows` alone, and is stored by columns.
  void add(unsigned int column, const std::vector<unsigned int> &rows, const float *entries);

  /// Returns this rank's columns of the Schur complement. Collective.
  Columns eliminate();

  bool is_regular() const { return left.allFinite() && top.allFinite(); }

  /**
   * The first half of a solve. The ranks' x add up to the right-hand side, and afterwards their
   * kept rows add up to that of the Schur complement. Collective.
   */
  void solve_forward(std::vector<double> &x, bool transposed) const;

  /// Takes that x with the whole solution in its kept rows, and completes it. Collective.
  void solve_backward(std::vector<double> &x, bool transposed) const;

  std::size_t memory_consumption() const { return (left.size() + top.size()) * sizeof(float); }

private:
  /// Among this rank's columns.
  unsigned int place_of(unsigned int column) const;

  void eliminate_panel(unsigned int first, unsigned int end);
  void sum_eliminated_rows(std::vector<double> &x) const;

  MPI_Comm communicator;
  unsigned int rank;
  unsigned int n_ranks;
  unsigned int n_rows;
  unsigned int n_eliminated;

  /// So many eliminated columns in a row are on one rank.
  unsigned int panel_width;

  /// This rank's columns in order, of which the first so many are eliminated.
  std::vector<unsigned int> columns;
  unsigned int n_own_eliminated = 0;

  /// All of this rank's columns, and after the elimination the eliminated ones.
  Eigen::MatrixXf left;

  /// Its columns of A^-1 B.
  Eigen::MatrixXf top;
};
} // namespace fulmar::internal
