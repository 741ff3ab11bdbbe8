#include "block_matrix.h"

#include "algebra/kernels/dense.h"
#include "algebra/kernels/parallel_loop.h"
#include "algebra/kernels/point_products.h"

namespace fulmar::internal
{
template <std::size_t m>
BlockMatrix<m>::BlockMatrix(const BlockLayout &layout)
    : dense_terms(layout.n_owned_blocks), reactions(layout.n_owned_blocks), block_layout(&layout),
      interior(layout.n_gradients), mass(layout.n_interior_points), borders(layout.n_border_points),
      coupling_values(layout.n_coupling_points)
{
  for (auto &side : couplings)
    side = LargeArray<PointMatrix<m>>(layout.n_coupling_points);
}

template <std::size_t m>
void BlockMatrix<m>::evaluate_coupling(const unsigned int index, const double *x,
                                       const bool transposed, const unsigned int n_modes,
                                       PointVector<m> *result) const
{
  const BlockLayout::Coupling &coupling = layout().couplings[index];
  PointVector<m> *second = scratch<m, 0>(coupling.n_points());
  coupling.traces[0]->evaluate(x + layout().blocks[coupling.blocks[0]].offset, result, n_modes);
  coupling.traces[1]->evaluate(x + layout().blocks[coupling.blocks[1]].offset, second, n_modes);
  if (constexpr unsigned int ahead = 2; !transposed && index + ahead < layout().couplings.size())
    for (unsigned int side = 0; side < 2; ++side)
      prefetch(point_matrices(index + ahead, side), coupling.n_points());
  const PointMatrix<m> *by_second = point_matrices(index, 0);
  const PointMatrix<m> *against_first = point_matrices(index, 1);
  for (unsigned int q = 0; q < coupling.n_points(); ++q)
    if (transposed)
      as_column(result[q]) -= as_column(second[q]);
    else
      as_column(result[q]) =
          times(by_second[q], false, second[q]) - times(against_first[q], false, result[q]);
}

template <std::size_t m>
void BlockMatrix<m>::add_interior_product(const unsigned int i, const double *x,
                                          const bool transposed, const ProductModes modes,
                                          double *row) const
{
  const BlockLayout::Block &block = layout().blocks[i];
  const unsigned int n_points = block.values->n_points;
  const unsigned int n_directions =
      modes.tests_only_means ? 0 : block.gradients->n_points / n_points;
  const PointMatrix<m> *matrices = interior_matrices(i);
  PointVector<m> *values = scratch<m, 0>(n_points);
  PointVector<m> *gradients = scratch<m, 1>(block.gradients->n_points);

  const double *weights = masses(i);
  const bool has_mass = !reactions[i].empty() ||
                        std::any_of(weights, weights + n_points, [](double x) { return x != 0; });
  if (!has_mass && n_directions == 0)
    return;
  if (has_mass || !transposed)
    block.values->evaluate(x, values, modes.n_leading);
  if (transposed && n_directions > 0)
    block.gradients->evaluate(x, gradients, modes.n_leading);

  for (unsigned int q = 0; q < n_points; ++q)
  {
    Column<m> sum = has_mass ? Column<m>(weights[q] * as_column(values[q])) : Column<m>::Zero();
    if (!reactions[i].empty())
      sum += times(reactions[i][q], transposed, values[q]);
    for (unsigned int r = q * n_directions; r < (q + 1) * n_directions; ++r)
      if (transposed)
        sum += times(matrices[r], true, gradients[r]);
      else
        as_column(gradients[r]) = times(matrices[r], false, values[q]);
    as_column(values[q]) = sum;
  }

  if (has_mass || transposed)
    block.values->integrate(values, row);
  if (!transposed && n_directions > 0)
    block.gradients->integrate(gradients, row);
}

template <std::size_t m>
template <typename ValuesOf>
void BlockMatrix<m>::multiply_row(const unsigned int i, const double *x, const bool transposed,
                                  const ProductModes modes, const ValuesOf &values_of,
                                  double *row) const
{
  const BlockLayout::Block &block = layout().blocks[i];
  const double *source = x + block.offset;
  std::fill_n(row, block.size, 0.);
  add_interior_product(i, source, transposed, modes, row);
  if (!dense_terms[i].empty())
    dense::add_product(dense_terms[i].data(), block.size, transposed, source, row);
  for (const BlockLayout::Border &border : block.borders)
    add_trace_product(*border.trace, border_matrices(border), transposed, 1, *border.trace, source,
                      row);

  for (const BlockLayout::Link &link : block.links)
  {
    const ShapeTable &trace = *layout().couplings[link.coupling].traces[link.side];
    const PointMatrix<m> *inflow = point_matrices(link.coupling, 1 - link.side);
    const double sign = link.side == 0 ? 1 : -1;
    PointVector<m> *shared = values_of(link.coupling);
    PointVector<m> *values = scratch<m, 0>(trace.n_points);
    for (unsigned int q = 0; q < trace.n_points; ++q)
      if (transposed)
        as_column(values[q]) = -sign * times(inflow[q], true, shared[q]);
      else
        as_column(values[q]) = sign * as_column(shared[q]);
    trace.integrate(values, row);
  }
}

template <std::size_t m>
void BlockMatrix<m>::multiply(Vector &result, const Vector &x, const bool transposed,
                              const ProductModes modes) const
{
  Assert(&result != &x, dealii::ExcMessage("The product cannot overwrite its source."));
  AssertDimension(x.locally_owned_size(), layout().partitioner->locally_owned_size());
  AssertDimension(result.locally_owned_size(), x.locally_owned_size());

  // A thread should itself use what it has prefetched.
  constexpr unsigned int long_run = 64;
  const GhostValues ghosts(x);
  const auto values_of = [&](const unsigned int coupling)
  { return &coupling_values[layout().couplings[coupling].first_point]; };
  parallel_loop(
      layout().couplings.size(),
      [&](const unsigned int k)
      { evaluate_coupling(k, x.begin(), transposed, modes.n_leading, values_of(k)); },
      long_run);

  const auto write_row = [&](const unsigned int i)
  {
    const BlockLayout::Block &block = layout().blocks[i];
    if (i + 1 < layout().n_owned_blocks && !modes.tests_only_means)
      prefetch(interior_matrices(i + 1), layout().blocks[i + 1].gradients->n_points);
    if (transposed)
      for (const BlockLayout::Link &link : block.links)
        prefetch(point_matrices(link.coupling, 1 - link.side),
                 layout().couplings[link.coupling].n_points());
    multiply_row(i, x.begin(), transposed, modes, values_of, result.begin() + block.offset);
  };
  parallel_loop(layout().n_owned_blocks, write_row, long_run);

  if (rank_one)
    result.add((transposed ? rank_one->column : rank_one->row) * x,
               transposed ? rank_one->row : rank_one->column);
}

template <std::size_t m>
void BlockMatrix<m>::subtract_rows(const std::vector<unsigned int> &blocks, Vector &result,
                                   const Vector &x, const bool transposed) const
{
  const GhostValues ghosts(x);
  const auto values_of = [&](const unsigned int coupling)
  {
    PointVector<m> *values = scratch<m, 1>(layout().couplings[coupling].n_points());
    evaluate_coupling(coupling, x.begin(), transposed, ShapeTable::all, values);
    return values;
  };
  parallel_loop(blocks.size(),
                [&](const unsigned int k)
                {
                  const BlockLayout::Block &block = layout().blocks[blocks[k]];
                  thread_local std::vector<double> row;
                  row.resize(block.size);
                  multiply_row(blocks[k], x.begin(), transposed, {}, values_of, row.data());
                  for (unsigned int j = 0; j < block.size; ++j)
                    result.local_element(block.offset + j) -= row[j];
                });
}

template class BlockMatrix<4>;
template class BlockMatrix<5>;
} // namespace fulmar::internal
