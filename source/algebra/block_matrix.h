#pragma once

#include <fulmar/internal/block_layout.h>

#include <optional>

#include "algebra/kernels/large_array.h"

namespace fulmar::internal
{
/// The modes that a product may leave out.
struct ProductModes
{
  /// The source is zero beyond so many of each block.
  unsigned int n_leading = ShapeTable::all;

  /// Constant test functions have no gradients. So of A x only the means are then right, and A^T x
  /// is right for a source that has only means.
  bool tests_only_means = false;
};

/**
 * This rank's rows of a discontinuous Galerkin matrix for a conservation law of m components.
 *
 * It stores no blocks, only m x m matrices C at the quadrature points, between the shape tables
 * that all cells share: \f$A_{ij} = T_i^T C_{ij} T_j\f$. What a state sends into a neighbour leaves
 * its own cell, so the same C also give the faces' part of \f$A_{jj}\f$. At degree 7 this form has
 * an eighth of the bytes of the diagonal blocks alone, and its product is faster than theirs.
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

  /// The layout must outlive the matrix. The matrices C are undefined until written.
  explicit BlockMatrix(const BlockLayout &layout);

  const BlockLayout &layout() const { return *block_layout; }

  /// Between each row of the gradients, and the values at its point.
  PointMatrix<m> *interior_matrices(const unsigned int block)
  {
    return &interior[layout().blocks[block].first_gradient];
  }
  const PointMatrix<m> *interior_matrices(const unsigned int block) const
  {
    return &interior[layout().blocks[block].first_gradient];
  }

  /// Multiples of the identity, between the values at each point.
  double *masses(const unsigned int block) { return &mass[layout().blocks[block].first_point]; }
  const double *masses(const unsigned int block) const
  {
    return &mass[layout().blocks[block].first_point];
  }

  /// All that lies between the values at a point: its mass, and any reaction.
  PointMatrix<m> between_values(const unsigned int block, const unsigned int point) const
  {
    PointMatrix<m> result = reactions[block].empty() ? PointMatrix<m>{} : reactions[block][point];
    for (unsigned int c = 0; c < m; ++c)
      result[c][c] += masses(block)[point];
    return result;
  }

  /// In the row of one side of a coupling, and the column of the other.
  PointMatrix<m> *point_matrices(const unsigned int coupling, const unsigned int side)
  {
    return &couplings[side][layout().couplings[coupling].first_point];
  }
  const PointMatrix<m> *point_matrices(const unsigned int coupling, const unsigned int side) const
  {
    return &couplings[side][layout().couplings[coupling].first_point];
  }

  PointMatrix<m> *border_matrices(const BlockLayout::Border &border)
  {
    return &borders[border.first_point];
  }
  const PointMatrix<m> *border_matrices(const BlockLayout::Border &border) const
  {
    return &borders[border.first_point];
  }

  /// result = A x or A^T x.
  void multiply(Vector &result, const Vector &x, bool transposed, ProductModes modes = {}) const;

  /// result -= A x or A^T x in the rows of some blocks, without the term of rank one. Collective.
  void subtract_rows(const std::vector<unsigned int> &blocks, Vector &result, const Vector &x,
                     bool transposed) const;

  /// Any other part of each diagonal block, stored by columns. Empty where there is none.
  std::vector<std::vector<double>> dense_terms;

  /// Matrices between the values at each point of a block, as of a source. Empty where there are
  /// none.
  std::vector<std::vector<PointMatrix<m>>> reactions;

  std::optional<RankOneTerm> rank_one;

private:
  /// The flux through a coupling out of its first block; for the transpose, the jump of x.
  void evaluate_coupling(unsigned int coupling, const double *x, bool transposed,
                         unsigned int n_modes, PointVector<m> *result) const;

  void add_interior_product(unsigned int block, const double *x, bool transposed,
                            ProductModes modes, double *row) const;

  /// `values_of` gives what evaluate_coupling() makes of a coupling.
  template <typename ValuesOf>
  void multiply_row(unsigned int block, const double *x, bool transposed, ProductModes modes,
                    const ValuesOf &values_of, double *row) const;

  const BlockLayout *block_layout;
  LargeArray<PointMatrix<m>> interior;
  std::vector<double> mass;
  std::array<LargeArray<PointMatrix<m>>, 2> couplings;
  std::vector<PointMatrix<m>> borders;
  mutable std::vector<PointVector<m>> coupling_values;
};
} // namespace fulmar::internal
