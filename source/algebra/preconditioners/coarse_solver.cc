#include "coarse_solver.h"

#include <numeric>

#include "algebra/kernels/parallel_loop.h"
#include "ghost_numbers.h"

namespace fulmar::internal
{
namespace
{
/// Each block and ghost as all ranks know it. Its owner is its last rank.
std::vector<SharedRow> shared_rows(const BlockLayout &layout)
{
  const MPI_Comm communicator = layout.partitioner->get_mpi_communicator();
  unsigned int end = 0;
  MPI_Scan(&layout.n_owned_blocks, &end, 1, MPI_UNSIGNED, MPI_SUM, communicator);
  std::vector<unsigned int> names(layout.n_owned_blocks);
  std::iota(names.begin(), names.end(), end - layout.n_owned_blocks);
  names = with_ghost_numbers(layout, std::move(names));

  const std::vector<unsigned int> owners = block_owners(layout);
  std::vector<unsigned int> lowest = owners;
  for (unsigned int i = 0; i < layout.n_owned_blocks; ++i)
    for (const BlockLayout::Link &link : layout.blocks[i].links)
      lowest[i] = std::min(lowest[i], owners[link.neighbor]);
  lowest = with_ghost_numbers(layout, std::move(lowest));

  std::vector<SharedRow> rows(layout.blocks.size());
  for (unsigned int i = 0; i < rows.size(); ++i)
    rows[i] = {names[i], lowest[i], owners[i]};
  return rows;
}

enum class BlockRole
{
  eliminated,
  kept,
  unused
};

std::vector<BlockRole> block_roles(const BlockLayout &layout, const std::vector<SharedRow> &shared)
{
  std::vector<BlockRole> roles(layout.n_owned_blocks, BlockRole::eliminated);
  roles.resize(layout.blocks.size(), BlockRole::unused);
  for (const BlockLayout::Coupling &coupling : layout.couplings)
    if (const auto [i, j] = coupling.blocks; std::max(i, j) >= layout.n_owned_blocks)
      roles[shared[i].last_rank > shared[j].last_rank ? i : j] = BlockRole::kept;
  return roles;
}

/// Two cells may meet on a periodic face too. The first of their couplings then takes all blocks.
template <std::size_t m>
std::optional<std::array<typename CoarseMatrix<m>::Block, 2>>
joint_blocks(const CoarseMatrix<m> &matrix, const unsigned int coupling)
{
  const auto [i, j] = matrix.layout.couplings[coupling].blocks;
  auto blocks = matrix.couplings[coupling];
  for (const BlockLayout::Link &link : matrix.layout.blocks[std::min(i, j)].links)
    if (link.neighbor == std::max(i, j) && link.coupling != coupling)
    {
      if (link.coupling < coupling)
        return std::nullopt;
      const bool is_swapped = matrix.layout.couplings[link.coupling].blocks[0] != i;
      for (unsigned int side = 0; side < 2; ++side)
        std::transform(blocks[side].begin(), blocks[side].end(),
                       matrix.couplings[link.coupling][is_swapped ? 1 - side : side].begin(),
                       blocks[side].begin(), std::plus<>());
    }
  return blocks;
}
} // namespace

template <std::size_t m>
CoarseSolver<m>::CoarseSolver(const CoarseMatrix<m> &matrix)
    : layout(matrix.layout), rows(layout.blocks.size())
{
  const std::vector<SharedRow> shared = shared_rows(layout);
  const std::vector<BlockRole> roles = block_roles(layout, shared);
  std::vector<SharedRow> kept_rows;
  for (const BlockRole role : {BlockRole::eliminated, BlockRole::kept})
    for (unsigned int i = 0; i < roles.size(); ++i)
      if (roles[i] == role)
      {
        rows[i] = n_rows++;
        if (role == BlockRole::kept)
          kept_rows.push_back(shared[i]);
      }

  // The lower rank takes both blocks of a coupling between two.
  std::vector<typename Factors::Entry> entries;
  entries.reserve(layout.n_owned_blocks + 2 * layout.couplings.size());
  for (unsigned int i = 0; i < layout.n_owned_blocks; ++i)
    entries.push_back({rows[i], rows[i], matrix.diagonals[i]});
  for (unsigned int k = 0; k < layout.couplings.size(); ++k)
    if (const auto [i, j] = layout.couplings[k].blocks;
        roles[i] != BlockRole::unused && roles[j] != BlockRole::unused)
      if (const auto blocks = joint_blocks(matrix, k))
      {
        entries.push_back({rows[i], rows[j], (*blocks)[0]});
        entries.push_back({rows[j], rows[i], (*blocks)[1]});
      }

  const MPI_Comm communicator = layout.partitioner->get_mpi_communicator();
  factors.emplace(n_rows, entries, kept_rows.size());
  separator.emplace(factors->schur_complement(), kept_rows, communicator);
  is_regular = !dealii::Utilities::MPI::logical_or(
      !factors->is_regular() || !separator->is_regular(), communicator);
}

template <std::size_t m>
template <typename Visit>
void CoarseSolver<m>::for_each_unknown(const BlockLayout &fine, const Visit &visit) const
{
  constexpr unsigned int n_modes = CoarseMatrix<m>::n_modes;
  parallel_loop(
      layout.n_owned_blocks,
      [&](const unsigned int i)
      {
        const unsigned int n_functions = fine.blocks[i].size / m;
        for (unsigned int c = 0; c < m; ++c)
          for (unsigned int mode = 0; mode < std::min(n_modes, n_functions); ++mode)
            visit((rows[i] * m + c) * n_modes + mode,
                  fine.blocks[i].offset + c * n_functions + mode);
      },
      256);
}

template <std::size_t m>
template <typename Number>
void CoarseSolver<m>::solve(const BlockLayout &fine, VectorOf<Number> &result,
                            const VectorOf<Number> &right_hand_side, const bool transposed) const
{
  result = 0;
  if (!is_regular)
    return;

  std::vector<Number> own(CoarseMatrix<m>::block_size * n_rows);
  for_each_unknown(fine, [&](const unsigned int coarse, const unsigned int index)
                   { own[coarse] = right_hand_side.local_element(index); });

  factors->solve(own, transposed, [&](double *kept) { separator->solve(kept, transposed); });
  for_each_unknown(fine, [&](const unsigned int coarse, const unsigned int index)
                   { result.local_element(index) = own[coarse]; });
}

template class CoarseSolver<4>;
template class CoarseSolver<5>;
template void CoarseSolver<4>::solve(const BlockLayout &, VectorOf<float> &,
                                     const VectorOf<float> &, bool) const;
template void CoarseSolver<4>::solve(const BlockLayout &, VectorOf<double> &,
                                     const VectorOf<double> &, bool) const;
template void CoarseSolver<5>::solve(const BlockLayout &, VectorOf<double> &,
                                     const VectorOf<double> &, bool) const;
} // namespace fulmar::internal
