#pragma once

#include <fulmar/internal/block_layout.h>

#include <optional>

#include "algebra/kernels/point_matrices.h"
#include "dense_term.h"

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
 *
 * Products take vectors of either precision. Those of floats read half the bytes.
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

  /// Between the derivatives in one direction, and the values.
  PointMatrices<m> interior_matrices(const unsigned int block, const unsigned int direction) const
  {
    const BlockLayout::Block &own = layout().blocks[block];
    const unsigned int n_points = own.values->n_points;
    return interior.view(own.first_gradient + direction * n_points, n_points);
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
  PointMatrices<m> point_matrices(const unsigned int coupling, const unsigned int side) const
  {
    const BlockLayout::Coupling &own = layout().couplings[coupling];
    return couplings.view(2 * std::size_t{own.first_point} + side * own.n_points(), own.n_points());
  }

  PointMatrices<m> border_matrices(const BlockLayout::Border &border) const
  {
    return borders.view(border.first_point, border.trace->n_points);
  }

  /// Whether anything lies between the values at a block's points.
  bool has_mass(unsigned int block) const;

  /// Starts to fetch what lies inside a block.
  void prefetch_interior(unsigned int block) const;

  /// The same for all that its diagonal block is made of.
  void prefetch_diagonal(unsigned int block) const;

  /// result = A x or A^T x.
  template <typename Number>
  void multiply(VectorOf<Number> &result, const VectorOf<Number> &x, bool transposed,
                ProductModes modes = {}) const;

  /// result -= A x or A^T x in the rows of some blocks, without the term of rank one. Collective.
  template <typename Number>
  void subtract_rows(const std::vector<unsigned int> &blocks, VectorOf<Number> &result,
                     const VectorOf<Number> &x, bool transposed) const;

  /// The numbers that any field takes in padded rows, at the points or as integrals.
  std::size_t field_size() const { return m * widest_row; }

  std::size_t memory_consumption() const;

  /// Any other part of each diagonal block.
  std::vector<DenseTerm> dense_terms;

  /// Matrices between the values at each point of a block, as of a source. Empty where there are
  /// none.
  std::vector<std::vector<PointMatrix<m>>> reactions;

  std::optional<RankOneTerm> rank_one;

private:
  /// Starts to fetch what the couplings after this one will read.
  template <typename Number>
  void prefetch_after(unsigned int coupling, const Number *x) const;

  /// Writes the values that each side of a coupling integrates, one field after the other.
  template <typename Number>
  void evaluate_coupling(unsigned int coupling, const Number *x, bool transposed,
                         unsigned int n_modes, Number *fields) const;

  /// result = what between_values() makes of the values.
  template <typename Number>
  void multiply_by_mass(unsigned int block, bool transposed, const Number *values,
                        Number *result) const;

  /// Adds to the integrals in the workspace's first array.
  template <typename Number>
  void integrate_interior(unsigned int block, const Number *x, bool transposed, ProductModes modes,
                          const Workspace<Number> &work) const;

  /// `fields_of` gives what evaluate_coupling() makes of a coupling. The result is in a Workspace.
  template <typename Number, typename FieldsOf>
  const Number *multiply_row(unsigned int block, const Number *x, bool transposed,
                             ProductModes modes, const FieldsOf &fields_of) const;

  template <typename Number>
  void add_rank_one_product(VectorOf<Number> &result, const VectorOf<Number> &x,
                            bool transposed) const;

  const BlockLayout *block_layout;
  PointMatrixArray<m> interior;
  std::vector<double> mass;
  PointMatrixArray<m> couplings;
  PointMatrixArray<m> borders;
  unsigned int widest_row = 0;

  /// Where each coupling's fields begin, and then their end.
  std::vector<std::size_t> field_starts;

  /// For the fields of one product, in either precision.
  LargeArray<std::byte> field_storage;
};
} // namespace fulmar::internal
