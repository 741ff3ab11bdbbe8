#pragma once

#include <boost/container_hash/hash.hpp>

#include <algorithm>

#include "exchange.h"

namespace fulmar::internal
{
/**
 * Lets the holders of equal keys meet, though none knows the others: each key has a home rank, by
 * its hash. This is the rendezvous of Pinar and Hendrickson (2001). All functions are collective.
 */
template <typename Key>
class Directory
{
public:
  /// A rank may hold a key several times.
  Directory(const std::vector<Key> &keys, const MPI_Comm communicator)
      : communicator(communicator), n_ranks(dealii::Utilities::MPI::n_mpi_processes(communicator))
  {
    // Fibonacci hashing spreads keys that are multiples of the number of ranks.
    for (const Key &key : keys)
      homes.push_back((boost::hash<Key>()(key) * 0x9e3779b97f4a7c15ULL >> 32) % n_ranks);
    const ByRank<Key> received = send_home(keys);
    for (unsigned int rank = 0; rank < n_ranks; ++rank)
      for (unsigned int place = 0; place < received[rank].size(); ++place)
        entries.push_back({rank, place});
    const auto is_before = [&](const Entry &a, const Entry &b)
    { return received[a.rank][a.place] < received[b.rank][b.place]; };
    std::stable_sort(entries.begin(), entries.end(), is_before);
    for (std::size_t k = 0; k < entries.size(); ++k)
      if (k == 0 || is_before(entries[k - 1], entries[k]))
        starts.push_back(k);
    starts.push_back(entries.size());
  }

  /// For each key, the values of all its holders, folded in the order of their ranks.
  template <typename Value, typename Fold>
  std::vector<Value> combine(const std::vector<Value> &values, const Fold &fold) const
  {
    ByRank<Value> held = send_home(values);
    const auto value_of = [&](const std::size_t k) -> Value &
    { return held[entries[k].rank][entries[k].place]; };
    for (std::size_t key = 0; key + 1 < starts.size(); ++key)
    {
      Value sum = value_of(starts[key]);
      for (std::size_t k = starts[key] + 1; k < starts[key + 1]; ++k)
        sum = fold(sum, value_of(k));
      for (std::size_t k = starts[key]; k < starts[key + 1]; ++k)
        value_of(k) = sum;
    }

    const ByRank<Value> answers = exchange_lists(std::move(held), communicator);
    std::vector<std::size_t> n_read(n_ranks);
    std::vector<Value> result;
    result.reserve(homes.size());
    for (const unsigned int home : homes)
      result.push_back(answers[home][n_read[home]++]);
    return result;
  }

  template <typename Value>
  std::vector<Value> minimum(const std::vector<Value> &values) const
  {
    return combine(values, [](const Value a, const Value b) { return std::min(a, b); });
  }

  /// Pairs of an index among this rank's keys and another rank that holds that key too.
  std::vector<std::array<unsigned int, 2>> other_holders() const
  {
    std::vector<unsigned int> own_indices(homes.size());
    std::iota(own_indices.begin(), own_indices.end(), 0);
    const ByRank<unsigned int> indices = send_home(own_indices);
    ByRank<std::array<unsigned int, 2>> pairs(n_ranks);
    for (std::size_t key = 0; key + 1 < starts.size(); ++key)
      for (std::size_t a = starts[key]; a < starts[key + 1]; ++a)
        for (std::size_t b = starts[key]; b < starts[key + 1]; ++b)
          if (const auto [rank, place] = entries[a]; rank != entries[b].rank)
            pairs[rank].push_back({{indices[rank][place], entries[b].rank}});
    return concatenated(exchange_lists(std::move(pairs), communicator));
  }

private:
  /// A key at its home: who has sent it, and its place in that rank's list.
  struct Entry
  {
    unsigned int rank;
    unsigned int place;
  };

  template <typename Value>
  ByRank<Value> send_home(const std::vector<Value> &values) const
  {
    AssertDimension(values.size(), homes.size());
    ByRank<Value> sent(n_ranks);
    for (std::size_t k = 0; k < values.size(); ++k)
      sent[homes[k]].push_back(values[k]);
    return exchange_lists(std::move(sent), communicator);
  }

  MPI_Comm communicator;
  unsigned int n_ranks;
  std::vector<unsigned int> homes;

  /// Those of one key follow each other, from one start to the next.
  std::vector<Entry> entries;
  std::vector<std::size_t> starts;
};
} // namespace fulmar::internal
