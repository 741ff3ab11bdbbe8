#include <fulmar/algebra/coarse_solver.h>
#include <fulmar/algebra/parallel_loop.h>

#include <numeric>

namespace fulmar::internal
{
namespace
{
/// Where each rank's items begin among those of all, followed by their number.
std::vector<int> starts_of(const std::vector<int> &counts)
{
  std::vector<int> starts(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  return starts;
}

/// The items of all ranks on the first, and none on the others.
template <typename Item>
std::vector<Item> gather_on_first_rank(std::vector<Item> items, const MPI_Comm communicator)
{
  namespace mpi = dealii::Utilities::MPI;
  if (mpi::n_mpi_processes(communicator) == 1)
    return items;
  const std::vector<int> counts = mpi::all_gather(communicator, static_cast<int>(items.size()));
  const std::vector<int> starts = starts_of(counts);
  std::vector<Item> all(mpi::this_mpi_process(communicator) == 0 ? starts.back() : 0);

  MPI_Datatype type;
  MPI_Type_contiguous(sizeof(Item), MPI_BYTE, &type);
  MPI_Type_commit(&type);
  MPI_Gatherv(items.data(), items.size(), type, all.data(), counts.data(), starts.data(), type, 0,
              communicator);
  MPI_Type_free(&type);
  return all;
}
} // namespace

template <std::size_t m>
CoarseSolver<m>::CoarseSolver(const CoarseMatrix<m> &matrix)
    : layout(matrix.layout), communicator(layout.partitioner->get_mpi_communicator())
{
  constexpr int size = CoarseMatrix<m>::block_size;
  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(communicator);
  counts = dealii::Utilities::MPI::all_gather<int>(communicator, size * layout.n_owned_blocks);
  offsets = starts_of(counts);

  // A vector carries each block's global number to the neighbouring ranks.
  Vector numbers(layout.partitioner);
  for (unsigned int i = 0; i < layout.n_owned_blocks; ++i)
    numbers.local_element(layout.blocks[i].offset) = i + static_cast<double>(offsets[rank]) / size;
  numbers.update_ghost_values();
  const auto number = [&](const unsigned int block) -> unsigned int
  { return numbers.local_element(layout.blocks[block].offset); };

  std::vector<typename Factors::Entry> entries;
  entries.reserve(layout.n_owned_blocks + 2 * layout.couplings.size());
  for (unsigned int i = 0; i < layout.n_owned_blocks; ++i)
  {
    entries.push_back({number(i), number(i), matrix.diagonals[i]});
    for (const BlockLayout::Link &link : layout.blocks[i].links)
      entries.push_back(
          {number(i), number(link.neighbor), matrix.couplings[link.coupling][link.side]});
  }
  entries = gather_on_first_rank(std::move(entries), communicator);
  if (rank == 0)
    factors.emplace(offsets.back() / size, entries);
}

template <std::size_t m>
template <typename Visit>
void CoarseSolver<m>::for_each_unknown(const Visit &visit) const
{
  constexpr unsigned int n_modes = CoarseMatrix<m>::n_modes;
  parallel_loop(
      layout.n_owned_blocks,
      [&](const unsigned int i)
      {
        const unsigned int n_functions = layout.blocks[i].size / m;
        for (unsigned int c = 0; c < m; ++c)
          for (unsigned int mode = 0; mode < std::min(n_modes, n_functions); ++mode)
            visit((i * m + c) * n_modes + mode, layout.blocks[i].offset + c * n_functions + mode);
      },
      256);
}

template <std::size_t m>
void CoarseSolver<m>::solve(Vector &result, const Vector &right_hand_side,
                            const bool transposed) const
{
  std::vector<double> own(CoarseMatrix<m>::block_size * layout.n_owned_blocks);
  for_each_unknown([&](const unsigned int coarse, const unsigned int fine)
                   { own[coarse] = right_hand_side.local_element(fine); });

  std::vector<double> all(factors ? offsets.back() : 0);
  MPI_Gatherv(own.data(), own.size(), MPI_DOUBLE, all.data(), counts.data(), offsets.data(),
              MPI_DOUBLE, 0, communicator);
  if (factors)
    factors->solve(all, transposed);
  MPI_Scatterv(all.data(), counts.data(), offsets.data(), MPI_DOUBLE, own.data(), own.size(),
               MPI_DOUBLE, 0, communicator);

  result = 0;
  for_each_unknown([&](const unsigned int coarse, const unsigned int fine)
                   { result.local_element(fine) = own[coarse]; });
}

template class CoarseSolver<4>;
} // namespace fulmar::internal
