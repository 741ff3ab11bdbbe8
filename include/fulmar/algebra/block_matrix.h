#pragma once

#include <fulmar/algebra/block_layout.h>

#include <optional>

namespace fulmar::internal
{
/**
 * This rank's rows of a discontinuous Galerkin matrix for m components.
 *
 * Diagonal blocks are dense. The others stay in the form \f$A_{ij} = T_i^T C_{ij} T_j\f$, with the
 * shared trace tables T and one m x m matrix per face point, which at high degrees leaves a quarter
 * of the bytes. A term \f$u v^T\f$ may be added.
 */
template <std::size_t m>
class BlockMatrix
{
public:
  struct RankOneTerm
  {
    Vector column;
    Vector row;
  };

  /// The layout must outlive the matrix. Entries are undefined until written.
  explicit BlockMatrix(const BlockLayout &layout);

  const BlockLayout &layout() const { return *block_layout; }

  /// Stored by columns.
  double *diagonal(const unsigned int block) { return &diagonals[diagonal_offsets[block]]; }
  const double *diagonal(const unsigned int block) const
  {
    return &diagonals[diagonal_offsets[block]];
  }

  /// The matrices C in the row of one side of a coupling.
  PointMatrix<m> *point_matrices(const unsigned int coupling, const unsigned int side)
  {
    return &couplings[side][layout().couplings[coupling].first_point];
  }
  const PointMatrix<m> *point_matrices(const unsigned int coupling, const unsigned int side) const
  {
    return &couplings[side][layout().couplings[coupling].first_point];
  }

  /// result = A x or A^T x. A caller whose x lies in the first modes of each block may say so.
  void multiply(Vector &result, const Vector &x, bool transposed,
                unsigned int n_leading_modes = dealii::numbers::invalid_unsigned_int) const;

  /// row += factor A_ij x_j, or the same for A^T, where `link` leads from i to j.
  void add_link_product(const BlockLayout::Link &link, bool transposed, double factor,
                        const double *x, double *row) const;

  /// The part of A_ij between the first modes of each component, stored by columns.
  std::vector<double> leading_link_block(const BlockLayout::Link &link, unsigned int n_row_modes,
                                         unsigned int n_column_modes) const;

  /// The same part of A_ii.
  std::vector<double> leading_diagonal_block(unsigned int block, unsigned int n_modes) const;

  /// Where a block's entries would begin in a copy of all diagonal blocks, and their number.
  std::size_t diagonal_offset(const unsigned int block) const { return diagonal_offsets[block]; }
  std::size_t n_diagonal_entries() const { return diagonal_offsets.back(); }

  std::optional<RankOneTerm> rank_one;

private:
  const BlockLayout *block_layout;
  std::vector<std::size_t> diagonal_offsets;
  std::unique_ptr<double[]> diagonals;
  std::array<std::vector<PointMatrix<m>>, 2> couplings;
};
} // namespace fulmar::internal
