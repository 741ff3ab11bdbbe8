#pragma once

#include <deal.II/base/mpi.h>

#include <cstdint>
#include <numeric>
#include <type_traits>
#include <vector>

namespace fulmar::internal
{
/// One list for each rank of a communicator.
template <typename Item>
using ByRank = std::vector<std::vector<Item>>;

/// Items as MPI's units, so that a count of bytes cannot overflow.
template <typename Item>
struct ItemType
{
  static_assert(std::is_trivially_copy_constructible_v<Item> &&
                std::is_trivially_destructible_v<Item>);

  ItemType()
  {
    MPI_Type_contiguous(sizeof(Item), MPI_BYTE, &type);
    MPI_Type_commit(&type);
  }
  ~ItemType() { MPI_Type_free(&type); }
  ItemType(const ItemType &) = delete;
  ItemType &operator=(const ItemType &) = delete;

  MPI_Datatype type = MPI_DATATYPE_NULL;
};

/// Sends each rank its list, and returns what each has sent. Collective.
template <typename Item>
ByRank<Item> exchange_lists(ByRank<Item> sent, const MPI_Comm communicator)
{
  // It is far from the tags of deal.II.
  constexpr int tag = 23000;

  const int n_ranks = sent.size();
  AssertDimension(sent.size(), dealii::Utilities::MPI::n_mpi_processes(communicator));
  if (n_ranks == 1)
    return sent;
  std::vector<int> counts;
  for (const std::vector<Item> &list : sent)
    counts.push_back(list.size());
  MPI_Alltoall(MPI_IN_PLACE, 1, MPI_INT, counts.data(), 1, MPI_INT, communicator);

  const ItemType<Item> item;
  ByRank<Item> received(n_ranks);
  std::vector<MPI_Request> requests;
  requests.reserve(2 * sent.size());
  for (int rank = 0; rank < n_ranks; ++rank)
  {
    received[rank].resize(counts[rank]);
    if (counts[rank] > 0)
      MPI_Irecv(received[rank].data(), counts[rank], item.type, rank, tag, communicator,
                &requests.emplace_back());
    if (!sent[rank].empty())
      MPI_Isend(sent[rank].data(), sent[rank].size(), item.type, rank, tag, communicator,
                &requests.emplace_back());
  }
  MPI_Waitall(requests.size(), requests.data(), MPI_STATUSES_IGNORE);
  return received;
}

template <typename Item>
std::vector<Item> concatenated(ByRank<Item> lists)
{
  std::vector<Item> all = std::move(lists[0]);
  for (std::size_t rank = 1; rank < lists.size(); ++rank)
    all.insert(all.end(), lists[rank].begin(), lists[rank].end());
  return all;
}

/// Sends each item to a rank. They arrive in the order of their senders. Collective.
template <typename Item>
std::vector<Item> migrate(const std::vector<Item> &items, const std::vector<unsigned int> &ranks,
                          const MPI_Comm communicator)
{
  ByRank<Item> sent(dealii::Utilities::MPI::n_mpi_processes(communicator));
  for (std::size_t k = 0; k < items.size(); ++k)
    sent[ranks[k]].push_back(items[k]);
  return concatenated(exchange_lists(std::move(sent), communicator));
}

/// The items of all ranks, in their order, on every rank.
template <typename Item>
std::vector<Item> gather_everywhere(const std::vector<Item> &items, const MPI_Comm communicator)
{
  std::vector<int> counts(dealii::Utilities::MPI::n_mpi_processes(communicator));
  const int count = items.size();
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, communicator);
  std::vector<int> starts(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<Item> all(starts.back());
  const ItemType<Item> item;
  MPI_Allgatherv(items.data(), count, item.type, all.data(), counts.data(), starts.data(),
                 item.type, communicator);
  return all;
}

/// Gives all ranks the bytes of the first, however many they are.
inline void broadcast_bytes(std::string &bytes, const MPI_Comm communicator)
{
  std::uint64_t size = bytes.size();
  MPI_Bcast(&size, 1, MPI_UINT64_T, 0, communicator);
  bytes.resize(size);
  constexpr std::uint64_t largest_message = 1 << 30;
  for (std::uint64_t sent = 0; sent < size; sent += largest_message)
    MPI_Bcast(&bytes[sent], std::min(largest_message, size - sent), MPI_CHAR, 0, communicator);
}

/// The sum of a count over the lower ranks. Collective.
inline std::uint64_t count_before(const std::uint64_t count, const MPI_Comm communicator)
{
  std::uint64_t end = 0;
  MPI_Scan(&count, &end, 1, MPI_UINT64_T, MPI_SUM, communicator);
  return end - count;
}

/// The first and the end of this rank's even share of so many items.
inline std::array<std::size_t, 2> even_share(const std::size_t n, const MPI_Comm communicator)
{
  const std::size_t rank = dealii::Utilities::MPI::this_mpi_process(communicator);
  const std::size_t n_ranks = dealii::Utilities::MPI::n_mpi_processes(communicator);
  return {{n * rank / n_ranks, n * (rank + 1) / n_ranks}};
}
} // namespace fulmar::internal
