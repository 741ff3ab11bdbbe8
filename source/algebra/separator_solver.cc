#include <fulmar/algebra/separator_solver.h>

#include <algorithm>
#include <map>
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
std::vector<Item> gather_on_first_rank(const std::vector<Item> &items, const MPI_Comm communicator)
{
  namespace mpi = dealii::Utilities::MPI;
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
SeparatorSolver<size>::SeparatorSolver(std::vector<Entry> part,
                                       const std::vector<unsigned int> &row_names,
                                       const MPI_Comm communicator)
    : communicator(communicator), n_values(size * row_names.size()),
      counts(gather_on_first_rank<int>({n_values}, communicator)), offsets(starts_of(counts)),
      rows(gather_on_first_rank(row_names, communicator))
{
  for (Entry &entry : part)
  {
    entry.row = row_names[entry.row];
    entry.column = row_names[entry.column];
  }
  std::vector<Entry> entries = gather_on_first_rank(part, communicator);
  if (rows.empty())
    return;

  std::map<unsigned int, unsigned int> numbers;
  for (unsigned int &row : rows)
    row = numbers.try_emplace(row, numbers.size()).first->second;
  for (Entry &entry : entries)
  {
    entry.row = numbers.at(entry.row);
    entry.column = numbers.at(entry.column);
  }
  merge_repeats(entries);
  n_rows = numbers.size();
  factors.emplace(n_rows, entries);
}

template <unsigned int size>
void SeparatorSolver<size>::solve(double *x, const bool transposed) const
{
  std::vector<double> parts(offsets.back());
  MPI_Gatherv(x, n_values, MPI_DOUBLE, parts.data(), counts.data(), offsets.data(), MPI_DOUBLE, 0,
              communicator);
  if (factors)
  {
    std::vector<double> sum(size * n_rows);
    for (std::size_t k = 0; k < parts.size(); ++k)
      sum[size * rows[k / size] + k % size] += parts[k];
    factors->solve(sum, transposed);
    for (std::size_t k = 0; k < rows.size(); ++k)
      std::copy_n(&sum[size * rows[k]], size, &parts[size * k]);
  }
  MPI_Scatterv(parts.data(), counts.data(), offsets.data(), MPI_DOUBLE, x, n_values, MPI_DOUBLE, 0,
               communicator);
}

template class SeparatorSolver<12>;
template class SeparatorSolver<20>;
} // namespace fulmar::internal
