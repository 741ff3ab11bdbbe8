#include "separator_solver.h"

#include <algorithm>
#include <map>

#include "parallel/exchange.h"

namespace fulmar::internal
{
namespace
{
// Far from the tags of deal.II.
constexpr int upward_tag = 23001;
constexpr int downward_tag = 23002;

/// The rank that holds the sum of a range of ranks. Zoltan halves its parts at the same place.
unsigned int holder_of(const unsigned int first, const unsigned int end)
{
  return end - first == 1 ? first : (first + end + 1) / 2;
}

template <typename Item>
void start_upward(const std::vector<Item> &items, const int rank, const MPI_Comm communicator,
                  MPI_Request &request)
{
  MPI_Isend(items.data(), items.size(), ItemType<Item>().type, rank, upward_tag, communicator,
            &request);
}

template <typename Item>
std::vector<Item> receive_from_below(const int rank, const MPI_Comm communicator)
{
  const ItemType<Item> item;
  MPI_Status status;
  MPI_Probe(rank, upward_tag, communicator, &status);
  int count = 0;
  MPI_Get_count(&status, item.type, &count);
  std::vector<Item> items(count);
  MPI_Recv(items.data(), count, item.type, rank, upward_tag, communicator, MPI_STATUS_IGNORE);
  return items;
}

/// Adds up the entries that have one place.
template <typename Entry>
void merge_repeats(std::vector<Entry> &entries)
{
  std::map<std::pair<unsigned int, unsigned int>, std::size_t> places;
  for (const Entry &entry : entries)
  {
    const auto [place, is_new] = places.try_emplace({entry.row, entry.column}, places.size());
    auto &sum = entries[place->second];
    if (is_new)
      sum = entry;
    else
      std::transform(entry.block.begin(), entry.block.end(), sum.block.begin(), sum.block.begin(),
                     std::plus<>());
  }
  entries.resize(places.size());
}
} // namespace

template <unsigned int size>
SeparatorSolver<size>::SeparatorSolver(const std::vector<Entry> &part,
                                       const std::vector<SharedRow> &rows,
                                       const MPI_Comm communicator)
    : communicator(communicator), n_values(size * rows.size())
{
  const std::array<unsigned int, 2> ranks = find_separator();
  std::array<MPI_Request, 2> requests;
  start_upward(rows, part_taker, communicator, requests[0]);
  start_upward(part, part_taker, communicator, requests[1]);
  if (ranks[0] < ranks[1])
    factorize_separator(ranks);
  MPI_Waitall(requests.size(), requests.data(), MPI_STATUSES_IGNORE);
}

template <unsigned int size>
std::array<unsigned int, 2> SeparatorSolver<size>::find_separator()
{
  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(communicator);
  std::array<unsigned int, 2> separator{};
  unsigned int first = 0;
  unsigned int end = dealii::Utilities::MPI::n_mpi_processes(communicator);
  while (end - first > 1)
  {
    const unsigned int middle = holder_of(first, end);
    if (rank == middle)
    {
      separator = {{first, end}};
      separator_taker = part_taker;
      halves[0].rank = holder_of(first, middle);
      halves[1].rank = holder_of(middle, end);
    }
    part_taker = middle;
    (rank < middle ? end : first) = middle;
  }
  return separator;
}

template <unsigned int size>
void SeparatorSolver<size>::factorize_separator(const std::array<unsigned int, 2> &ranks)
{
  std::array<std::vector<SharedRow>, 2> rows;
  std::array<std::vector<Entry>, 2> parts;
  for (unsigned int side = 0; side < 2; ++side)
  {
    rows[side] = receive_from_below<SharedRow>(halves[side].rank, communicator);
    parts[side] = receive_from_below<Entry>(halves[side].rank, communicator);
  }

  std::map<unsigned int, unsigned int> numbers;
  std::vector<SharedRow> kept_rows;
  for (const bool is_kept : {false, true})
    for (const std::vector<SharedRow> &half : rows)
      for (const SharedRow &row : half)
        if (is_kept == (row.first_rank < ranks[0] || row.last_rank >= ranks[1]) &&
            numbers.try_emplace(row.name, numbers.size()).second && is_kept)
          kept_rows.push_back(row);
  n_rows = numbers.size();
  n_kept = kept_rows.size();

  std::vector<Entry> entries;
  for (unsigned int side = 0; side < 2; ++side)
  {
    std::vector<unsigned int> &places = halves[side].rows;
    for (const SharedRow &row : rows[side])
      places.push_back(numbers.at(row.name));
    for (const Entry &entry : std::exchange(parts[side], {}))
      entries.push_back({places[entry.row], places[entry.column], entry.block});
  }
  merge_repeats(entries);
  factors.emplace(n_rows, entries, n_kept);

  entries = factors->schur_complement();
  std::array<MPI_Request, 2> requests;
  start_upward(kept_rows, separator_taker, communicator, requests[0]);
  start_upward(entries, separator_taker, communicator, requests[1]);
  MPI_Waitall(requests.size(), requests.data(), MPI_STATUSES_IGNORE);
}

template <unsigned int size>
void SeparatorSolver<size>::solve_separator(const bool transposed,
                                            std::array<std::vector<double>, 2> &values) const
{
  std::vector<double> sum(size * n_rows);
  for (unsigned int side = 0; side < 2; ++side)
  {
    const Half &half = halves[side];
    values[side].resize(size * half.rows.size());
    MPI_Recv(values[side].data(), values[side].size(), MPI_DOUBLE, half.rank, upward_tag,
             communicator, MPI_STATUS_IGNORE);
    for (std::size_t k = 0; k < values[side].size(); ++k)
      sum[size * half.rows[k / size] + k % size] += values[side][k];
  }
  factors->solve(sum, transposed,
                 [&](double *kept)
                 {
                   MPI_Sendrecv_replace(kept, size * n_kept, MPI_DOUBLE, separator_taker,
                                        upward_tag, separator_taker, downward_tag, communicator,
                                        MPI_STATUS_IGNORE);
                 });
  for (unsigned int side = 0; side < 2; ++side)
    for (std::size_t k = 0; k < halves[side].rows.size(); ++k)
      std::copy_n(&sum[size * halves[side].rows[k]], size, &values[side][size * k]);
}

template <unsigned int size>
void SeparatorSolver<size>::solve(double *x, const bool transposed) const
{
  // A rank may take its own part, so it must not wait for a message to leave.
  const std::vector<double> part(x, x + n_values);
  std::array<MPI_Request, 4> requests;
  requests.fill(MPI_REQUEST_NULL);
  MPI_Isend(part.data(), n_values, MPI_DOUBLE, part_taker, upward_tag, communicator, &requests[2]);
  MPI_Irecv(x, n_values, MPI_DOUBLE, part_taker, downward_tag, communicator, &requests[3]);

  std::array<std::vector<double>, 2> values;
  if (factors)
  {
    solve_separator(transposed, values);
    for (unsigned int side = 0; side < 2; ++side)
      MPI_Isend(values[side].data(), values[side].size(), MPI_DOUBLE, halves[side].rank,
                downward_tag, communicator, &requests[side]);
  }
  MPI_Waitall(requests.size(), requests.data(), MPI_STATUSES_IGNORE);
}

template class SeparatorSolver<12>;
template class SeparatorSolver<5>;
} // namespace fulmar::internal
