#include "separator_solver.h"

#include <algorithm>
#include <map>

namespace fulmar::internal
{
template <unsigned int size>
SeparatorSolver<size>::SeparatorSolver(const std::vector<Entry> &part, std::vector<SharedRow> rows,
                                       const MPI_Comm communicator)
{
  Columns schur{std::vector<unsigned int>(rows.size()),
                Eigen::MatrixXf::Zero(size * rows.size(), size * rows.size())};
  std::iota(schur.indices.begin(), schur.indices.end(), 0);
  for (const Entry &entry : part)
    schur.entries.template block<size, size>(size * entry.row, size * entry.column) +=
        Eigen::Matrix<float, size, size>::Map(entry.block.data());

  const std::vector<RankRange> ranges = ranges_about_rank(communicator);
  for (auto range = ranges.rbegin(); range != ranges.rend(); ++range)
    join_halves(*range, rows, schur);
}

template <unsigned int size>
auto SeparatorSolver<size>::ranges_about_rank(MPI_Comm communicator) -> std::vector<RankRange>
{
  const auto release = [](MPI_Comm *ended)
  {
    MPI_Comm_free(ended);
    delete ended;
  };
  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(communicator);
  std::vector<RankRange> ranges;
  unsigned int first = 0;
  unsigned int end = dealii::Utilities::MPI::n_mpi_processes(communicator);
  if (end == 1)
    return ranges;
  for (;;)
  {
    // A rank that is alone takes part in the last split, but gets no communicator.
    const bool is_alone = end - first == 1;
    MPI_Comm_split(communicator, is_alone ? MPI_UNDEFINED : int(first), 0, &communicator);
    if (is_alone)
      return ranges;
    const unsigned int middle = (first + end + 1) / 2;
    ranges.push_back({first, middle, end, {new MPI_Comm(communicator), release}});
    (rank < middle ? end : first) = middle;
  }
}

template <unsigned int size>
void SeparatorSolver<size>::join_halves(const RankRange &ranks, std::vector<SharedRow> &rows,
                                        Columns &schur)
{
  const MPI_Comm communicator = *ranks.communicator;
  const unsigned int rank = ranks.first + dealii::Utilities::MPI::this_mpi_process(communicator);
  const auto half_of = [&](const unsigned int other) { return other < ranks.middle ? 0 : 1; };
  const std::vector<SharedRow> none;
  const std::array<std::vector<SharedRow>, 2> halves = {
      {gather_everywhere(rank == ranks.first ? rows : none, communicator),
       gather_everywhere(rank == ranks.middle ? rows : none, communicator)}};

  std::map<unsigned int, unsigned int> numbers;
  rows.clear();
  for (const bool is_kept : {false, true})
    for (const std::vector<SharedRow> &half : halves)
      for (const SharedRow &row : half)
        if (is_kept == (row.first_rank < ranks.first || row.last_rank >= ranks.end) &&
            numbers.try_emplace(row.name, numbers.size()).second && is_kept)
          rows.push_back(row);
  std::array<std::vector<unsigned int>, 2> places;
  for (unsigned int half = 0; half < 2; ++half)
    for (const SharedRow &row : halves[half])
      places[half].push_back(numbers.at(row.name));

  const unsigned int n_rows = numbers.size();
  const unsigned int n_eliminated = n_rows - rows.size();
  separators.push_back(
      {ranks, {n_rows, n_eliminated, communicator}, n_rows, n_eliminated, places[half_of(rank)]});
  SharedFront<size> &front = separators.back().front;

  ByRank<unsigned int> columns(ranks.end - ranks.first);
  ByRank<float> entries(columns.size());
  for (std::size_t k = 0; k < schur.indices.size(); ++k)
  {
    const unsigned int column = places[half_of(rank)][schur.indices[k]];
    const float *const start = schur.entries.col(size * k).data();
    const unsigned int owner = front.owner_of(column);
    columns[owner].push_back(column);
    entries[owner].insert(entries[owner].end(), start, start + size * schur.entries.rows());
  }
  schur = {};
  columns = exchange_lists(std::move(columns), communicator);
  entries = exchange_lists(std::move(entries), communicator);
  for (unsigned int sender = 0; sender < columns.size(); ++sender)
  {
    const std::vector<unsigned int> &targets = places[half_of(ranks.first + sender)];
    const std::vector<float> received = std::move(entries[sender]);
    for (std::size_t k = 0; k < columns[sender].size(); ++k)
      front.add(columns[sender][k], targets, &received[k * size * size * targets.size()]);
  }
  schur = front.eliminate();
}

template <unsigned int size>
bool SeparatorSolver<size>::is_regular() const
{
  return std::all_of(separators.begin(), separators.end(),
                     [](const Separator &separator) { return separator.front.is_regular(); });
}

template <unsigned int size>
void SeparatorSolver<size>::solve(double *const x, const bool transposed) const
{
  std::vector<std::vector<double>> values(separators.size());
  const auto kept_below = [&](const std::size_t level)
  { return level == 0 ? x : values[level - 1].data() + size * separators[level - 1].n_eliminated; };
  for (std::size_t level = 0; level < separators.size(); ++level)
  {
    const Separator &separator = separators[level];
    values[level].resize(size * separator.n_rows);
    for (std::size_t k = 0; k < separator.places.size(); ++k)
      std::copy_n(kept_below(level) + size * k, size, &values[level][size * separator.places[k]]);
    separator.front.solve_forward(values[level], transposed);
  }
  for (std::size_t level = separators.size(); level-- > 0;)
  {
    const Separator &separator = separators[level];
    separator.front.solve_backward(values[level], transposed);
    for (std::size_t k = 0; k < separator.places.size(); ++k)
      std::copy_n(&values[level][size * separator.places[k]], size, kept_below(level) + size * k);
  }
}

template <unsigned int size>
std::size_t SeparatorSolver<size>::memory_consumption() const
{
  std::size_t bytes = 0;
  for (const Separator &separator : separators)
    bytes += separator.front.memory_consumption();
  return bytes;
}

template class SeparatorSolver<12>;
template class SeparatorSolver<5>;
} // namespace fulmar::internal
