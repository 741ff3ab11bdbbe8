#include "block_matrix.h"

#include "algebra/kernels/packed_table.h"
#include "algebra/kernels/parallel_loop.h"

namespace fulmar::internal
{
template <std::size_t m>
BlockMatrix<m>::BlockMatrix(const BlockLayout &layout)
    : dense_terms(layout.n_owned_blocks), reactions(layout.n_owned_blocks), block_layout(&layout),
      interior(layout.n_gradients), mass(layout.n_interior_points + most_lanes),
      couplings(2 * std::size_t{layout.n_coupling_points}), borders(layout.n_border_points),
      field_starts(1)
{
  const auto prepare = [&](const ShapeTable &table, const unsigned int n_directions)
  {
    pack(table, n_directions);
    widest_row =
        std::max({widest_row, padded(table.n_points / n_directions), padded(table.n_functions)});
  };
  for (unsigned int i = 0; i < layout.n_owned_blocks; ++i)
  {
    const BlockLayout::Block &block = layout.blocks[i];
    prepare(*block.values, 1);
    prepare(*block.gradients, block.n_directions());
    for (const BlockLayout::Border &border : block.borders)
      prepare(*border.trace, 1);
  }
  for (const BlockLayout::Coupling &coupling : layout.couplings)
  {
    for (const ShapeTable *trace : coupling.traces)
      prepare(*trace, 1);
    field_starts.push_back(field_starts.back() + 2 * m * padded(coupling.n_points()));
  }
  field_storage = LargeArray<std::byte>(field_starts.back() * sizeof(double));
}

template <std::size_t m>
bool BlockMatrix<m>::has_mass(const unsigned int block) const
{
  const double *weights = masses(block);
  return !reactions[block].empty() ||
         std::any_of(weights, weights + layout().blocks[block].values->n_points,
                     [](const double weight) { return weight != 0; });
}

template <std::size_t m>
std::size_t BlockMatrix<m>::memory_consumption() const
{
  std::size_t n_matrices =
      layout().n_gradients + 2 * std::size_t{layout().n_coupling_points} + layout().n_border_points;
  for (const std::vector<PointMatrix<m>> &matrices : reactions)
    n_matrices += matrices.size();
  std::size_t n_bytes = n_matrices * sizeof(PointMatrix<m>) + mass.size() * sizeof(double);
  for (const DenseTerm &term : dense_terms)
    n_bytes += term.memory_consumption();
  return n_bytes;
}

template <std::size_t m>
void BlockMatrix<m>::prefetch_interior(const unsigned int i) const
{
  const BlockLayout::Block &block = layout().blocks[i];
  interior.view(block.first_gradient, block.gradients->n_points).prefetch();
  prefetch(masses(i), block.values->n_points);
}

template <std::size_t m>
void BlockMatrix<m>::prefetch_diagonal(const unsigned int i) const
{
  for (const BlockLayout::Link &link : layout().blocks[i].links)
    point_matrices(link.coupling, 1 - link.side).prefetch();
  prefetch_interior(i);
}

template <std::size_t m>
template <typename Number>
void BlockMatrix<m>::prefetch_after(const unsigned int index, const Number *x) const
{
  // A block's record comes first, as it tells where the unknowns are.
  if (index + 4 >= layout().couplings.size())
    return;
  for (unsigned int side = 0; side < 2; ++side)
  {
    prefetch(&layout().blocks[layout().couplings[index + 4].blocks[side]].offset, 1);
    const BlockLayout::Block &block = layout().blocks[layout().couplings[index + 2].blocks[side]];
    prefetch(x + block.offset, block.size);
    point_matrices(index + 2, side).prefetch();
  }
}

template <std::size_t m>
template <typename Number>
void BlockMatrix<m>::evaluate_coupling(const unsigned int index, const Number *x,
                                       const bool transposed, const unsigned int n_modes,
                                       Number *fields) const
{
  const BlockLayout::Coupling &coupling = layout().couplings[index];
  const std::size_t size = m * padded(coupling.n_points());
  Number *const first = fields;
  Number *const second = fields + size;
  for (unsigned int side = 0; side < 2; ++side)
    packed<Number>(*coupling.traces[side])
        .template evaluate<m>(x + layout().blocks[coupling.blocks[side]].offset,
                              fields + side * size, n_modes);
  const auto for_lanes = [&](const auto &change)
  {
    for (std::size_t k = 0; k < size; k += n_lanes<Number>)
      change(first + k, second + k);
  };

  if (transposed)
  {
    // Each side's matrix takes the jump toward the other side.
    for_lanes(
        [](Number *own, Number *other)
        {
          const Lanes<Number> jump = load_lanes<Number>(other) - load_lanes<Number>(own);
          store_lanes(jump, own);
          store_lanes(-jump, other);
        });
    point_matrices(index, 1).multiply(true, first, first);
    point_matrices(index, 0).multiply(true, second, second);
    return;
  }
  // The flux out of the second block enters the first.
  point_matrices(index, 0).multiply(false, second, second);
  point_matrices(index, 1).template multiply<-1>(false, first, second);
  for_lanes([](Number *own, const Number *other) { store_lanes(-load_lanes<Number>(other), own); });
}

template <std::size_t m>
template <typename Number>
void BlockMatrix<m>::multiply_by_mass(const unsigned int i, const bool transposed,
                                      const Number *values, Number *result) const
{
  const std::size_t n_points = layout().blocks[i].values->n_points;
  const std::size_t width = padded(n_points);
  const double *weights = masses(i);
  for (std::size_t q = 0; q < n_points; q += n_lanes<Number>)
  {
    const Lanes<Number> weight = load_lanes<Number>(weights + q);
    for (std::size_t k = q; k < m * width; k += width)
      store_lanes(weight * load_lanes<Number>(values + k), result + k);
  }
  for (std::size_t q = 0; q < reactions[i].size(); ++q)
    for (std::size_t a = 0; a < m; ++a)
    {
      double sum = 0;
#pragma GCC unroll 8
      for (std::size_t b = 0; b < m; ++b)
        sum += (transposed ? reactions[i][q][b][a] : reactions[i][q][a][b]) * values[b * width + q];
      result[a * width + q] += sum;
    }
}

template <std::size_t m>
template <typename Number>
void BlockMatrix<m>::integrate_interior(const unsigned int i, const Number *x,
                                        const bool transposed, const ProductModes modes,
                                        const Workspace<Number> &work) const
{
  const BlockLayout::Block &block = layout().blocks[i];
  const PackedTable<Number> &values = packed<Number>(*block.values);
  const unsigned int n_directions = modes.tests_only_means ? 0 : block.n_directions();
  const bool is_massive = has_mass(i);
  if (!is_massive && n_directions == 0)
    return;

  if (is_massive || !transposed)
    values.template evaluate<m>(x, work[1], modes.n_leading);
  for (unsigned int d = 0; d < n_directions && !transposed; ++d)
  {
    interior_matrices(i, d).multiply(false, work[1], work[2]);
    packed<Number>(*block.gradients, d).template integrate<m>(work[2], work[0]);
  }

  if (is_massive)
    multiply_by_mass(i, transposed, work[1], work[2]);
  else if (transposed)
    std::fill_n(work[2], m * padded(values.n_points), 0);
  else
    return;
  for (unsigned int d = 0; d < n_directions && transposed; ++d)
  {
    packed<Number>(*block.gradients, d).template evaluate<m>(x, work[1], modes.n_leading);
    interior_matrices(i, d).template multiply<1>(true, work[1], work[2]);
  }
  values.template integrate<m>(work[2], work[0]);
}

template <std::size_t m>
template <typename Number, typename FieldsOf>
const Number *BlockMatrix<m>::multiply_row(const unsigned int i, const Number *x,
                                           const bool transposed, const ProductModes modes,
                                           const FieldsOf &fields_of) const
{
  const BlockLayout::Block &block = layout().blocks[i];
  const Number *source = x + block.offset;
  const unsigned int n = block.size / m;
  const unsigned int n_tests = modes.tests_only_means && !transposed ? 1 : n;
  const Workspace<Number> work(field_size());
  std::fill_n(work[0], m * padded(n), 0);

  integrate_interior(i, source, transposed, modes, work);
  for (const BlockLayout::Border &border : block.borders)
  {
    const PackedTable<Number> &trace = packed<Number>(*border.trace);
    trace.template evaluate<m>(source, work[1], modes.n_leading);
    border_matrices(border).multiply(transposed, work[1], work[1]);
    trace.template integrate<m>(work[1], work[0], n_tests);
  }
  for (const BlockLayout::Link &link : block.links)
  {
    const PackedTable<Number> &trace =
        packed<Number>(*layout().couplings[link.coupling].traces[link.side]);
    trace.template integrate<m>(fields_of(link.coupling) + link.side * m * padded(trace.n_points),
                                work[0], n_tests);
  }

  close_gaps<m>(n, work[0], work[1]);
  if (const DenseTerm &term = dense_terms[i];
      modes.tests_only_means ? term.has_mean_rows() : !term.empty())
  {
    std::fill_n(std::copy_n(source, block.size, work[2]), most_lanes, 0);
    term.add_product(transposed, work[2], work[1]);
  }
  return work[1];
}

template <std::size_t m>
template <typename Number>
void BlockMatrix<m>::multiply(VectorOf<Number> &result, const VectorOf<Number> &x,
                              const bool transposed, const ProductModes modes) const
{
  Assert(&result != &x, dealii::ExcMessage("The product cannot overwrite its source."));
  AssertDimension(x.locally_owned_size(), layout().partitioner->locally_owned_size());
  AssertDimension(result.locally_owned_size(), x.locally_owned_size());

  // A thread should itself use what the processor has fetched ahead.
  constexpr unsigned int long_run = 64;
  const GhostValuesOf<Number> ghosts(x);
  auto *const fields = reinterpret_cast<Number *>(&field_storage[0]);
  const auto fields_of = [&](const unsigned int k) { return &fields[field_starts[k]]; };
  parallel_loop(
      layout().couplings.size(),
      [&](const unsigned int k)
      {
        prefetch_after(k, x.begin());
        evaluate_coupling(k, x.begin(), transposed, modes.n_leading, fields_of(k));
      },
      long_run);
  parallel_loop(
      layout().n_owned_blocks,
      [&](const unsigned int i)
      {
        if (i + 2 < layout().n_owned_blocks)
        {
          prefetch(layout().blocks[i + 2].links.data(), 1);
          if (!modes.tests_only_means)
            prefetch_interior(i + 1);
          for (const BlockLayout::Link &link : layout().blocks[i + 1].links)
          {
            const std::size_t size =
                (field_starts[link.coupling + 1] - field_starts[link.coupling]) / 2;
            prefetch(fields_of(link.coupling) + link.side * size, size);
          }
        }
        const BlockLayout::Block &block = layout().blocks[i];
        std::copy_n(multiply_row(i, x.begin(), transposed, modes, fields_of), block.size,
                    result.begin() + block.offset);
      },
      long_run);

  if (rank_one)
    add_rank_one_product(result, x, transposed);
}

template <std::size_t m>
template <typename Number>
void BlockMatrix<m>::add_rank_one_product(VectorOf<Number> &result, const VectorOf<Number> &x,
                                          const bool transposed) const
{
  const double *row = (transposed ? rank_one->column : rank_one->row).begin();
  const double *column = (transposed ? rank_one->row : rank_one->column).begin();
  const Number *source = x.begin();
  Number *target = result.begin();
  const std::size_t size = x.locally_owned_size();
  double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(16)
  for (std::size_t k = 0; k < size; ++k)
    sum += row[k] * source[k];
  sum = dealii::Utilities::MPI::sum(sum, x.get_mpi_communicator());
#pragma omp simd
  for (std::size_t k = 0; k < size; ++k)
    target[k] += sum * column[k];
}

template <std::size_t m>
template <typename Number>
void BlockMatrix<m>::subtract_rows(const std::vector<unsigned int> &blocks,
                                   VectorOf<Number> &result, const VectorOf<Number> &x,
                                   const bool transposed) const
{
  const GhostValuesOf<Number> ghosts(x);
  const auto fields_of = [&](const unsigned int coupling)
  {
    thread_local std::vector<Number> fields;
    fields.resize(2 * field_size());
    evaluate_coupling(coupling, x.begin(), transposed, ShapeTable::all, fields.data());
    return fields.data();
  };
  parallel_loop(blocks.size(),
                [&](const unsigned int k)
                {
                  const BlockLayout::Block &block = layout().blocks[blocks[k]];
                  const Number *row = multiply_row(blocks[k], x.begin(), transposed, {}, fields_of);
                  for (unsigned int j = 0; j < block.size; ++j)
                    result.local_element(block.offset + j) -= row[j];
                });
}

template class BlockMatrix<4>;
template class BlockMatrix<5>;
template void BlockMatrix<4>::multiply(VectorOf<float> &, const VectorOf<float> &, bool,
                                       ProductModes) const;
template void BlockMatrix<4>::subtract_rows(const std::vector<unsigned int> &, VectorOf<float> &,
                                            const VectorOf<float> &, bool) const;
template void BlockMatrix<4>::multiply(VectorOf<double> &, const VectorOf<double> &, bool,
                                       ProductModes) const;
template void BlockMatrix<4>::subtract_rows(const std::vector<unsigned int> &, VectorOf<double> &,
                                            const VectorOf<double> &, bool) const;
template void BlockMatrix<5>::multiply(VectorOf<float> &, const VectorOf<float> &, bool,
                                       ProductModes) const;
template void BlockMatrix<5>::subtract_rows(const std::vector<unsigned int> &, VectorOf<float> &,
                                            const VectorOf<float> &, bool) const;
template void BlockMatrix<5>::multiply(VectorOf<double> &, const VectorOf<double> &, bool,
                                       ProductModes) const;
template void BlockMatrix<5>::subtract_rows(const std::vector<unsigned int> &, VectorOf<double> &,
                                            const VectorOf<double> &, bool) const;
} // namespace fulmar::internal
