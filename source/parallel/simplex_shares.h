#pragma once

#include "directory.h"
#include "graph_partition.h"

// A mesh of simplices of any dimension is here the union of each rank's share of cells. A cell has
// an `id`, and the `names` of its vertices in an array. All functions are collective.

namespace fulmar::internal
{
/// The vertices of a share, each once, and the index among them of each corner of each cell.
struct ShareVertices
{
  template <typename Cell>
  explicit ShareVertices(const std::vector<Cell> &cells)
  {
    for (const Cell &cell : cells)
      names.insert(names.end(), cell.names.begin(), cell.names.end());
    std::sort(names.begin(), names.end());
    names.erase(std::unique(names.begin(), names.end()), names.end());
    for (const Cell &cell : cells)
      for (const std::uint64_t name : cell.names)
        corners.push_back(std::lower_bound(names.begin(), names.end(), name) - names.begin());
  }

  std::vector<std::uint64_t> names;
  std::vector<unsigned int> corners;
};

/// The least number above the names of all vertices.
template <typename Cell>
std::uint64_t end_of_names(const std::vector<Cell> &cells, const MPI_Comm communicator)
{
  std::uint64_t end = 0;
  for (const Cell &cell : cells)
    end = std::max(end, *std::max_element(cell.names.begin(), cell.names.end()) + 1);
  return dealii::Utilities::MPI::max(end, communicator);
}

/// The graph of the cells that share a facet.
template <typename Cell>
GraphShare dual_graph(const std::vector<Cell> &cells, std::vector<float> costs,
                      const MPI_Comm communicator)
{
  constexpr unsigned int n_facets = std::tuple_size_v<decltype(Cell::names)>;
  using Facet = std::array<std::uint64_t, n_facets - 1>;
  const unsigned int first = count_before(cells.size(), communicator);
  std::vector<Facet> facets;
  std::vector<unsigned int> numbers;
  for (std::size_t k = 0; k < cells.size(); ++k)
  {
    auto names = cells[k].names;
    std::sort(names.begin(), names.end());
    for (const std::uint64_t opposite : names)
    {
      std::remove_copy(names.begin(), names.end(), facets.emplace_back().begin(), opposite);
      numbers.push_back(first + k);
    }
  }

  const std::vector<unsigned int> lower = Directory(facets, communicator).minimum(numbers);
  GraphShare graph{std::move(costs), {}};
  for (std::size_t k = 0; k < lower.size(); ++k)
    if (lower[k] != numbers[k])
      graph.edges.push_back({{lower[k], numbers[k]}});
  return graph;
}

/// New shares with about the same sum of costs and short cuts, each in the order of its ids.
template <typename Cell>
std::vector<Cell> balanced_share(std::vector<Cell> cells, std::vector<float> costs,
                                 const MPI_Comm communicator)
{
  if (dealii::Utilities::MPI::n_mpi_processes(communicator) > 1)
    cells = migrate(
        cells, partition_graph(dual_graph(cells, std::move(costs), communicator), communicator),
        communicator);
  std::sort(cells.begin(), cells.end(), [](const Cell &a, const Cell &b) { return a.id < b.id; });
  return cells;
}

/// Joins the shares of ranks in a row, until they have at least so many cells on average.
template <typename Cell>
std::vector<Cell> joined_shares(std::vector<Cell> cells, const std::size_t least_cells,
                                const MPI_Comm communicator)
{
  namespace mpi = dealii::Utilities::MPI;
  const std::size_t n_ranks = mpi::n_mpi_processes(communicator);
  const std::size_t n_shares =
      std::max<std::size_t>(mpi::sum(cells.size(), communicator) / least_cells, 1);
  if (n_shares >= n_ranks)
    return cells;
  const unsigned int taker = mpi::this_mpi_process(communicator) * n_shares / n_ranks;
  cells = migrate(cells, std::vector<unsigned int>(cells.size(), taker), communicator);
  std::sort(cells.begin(), cells.end(), [](const Cell &a, const Cell &b) { return a.id < b.id; });
  return cells;
}

/// The other ranks' cells that share a vertex with this rank's.
template <typename Cell>
ByRank<Cell> ghost_cells(const std::vector<Cell> &cells, const MPI_Comm communicator)
{
  ByRank<Cell> sent(dealii::Utilities::MPI::n_mpi_processes(communicator));
  if (sent.size() == 1)
    return sent;
  const ShareVertices vertices(cells);
  std::vector<std::vector<unsigned int>> others(vertices.names.size());
  for (const auto &[vertex, rank] : Directory(vertices.names, communicator).other_holders())
    others[vertex].push_back(rank);

  auto corner = vertices.corners.begin();
  for (const Cell &cell : cells)
    for (std::size_t i = 0; i < cell.names.size(); ++i)
      for (const unsigned int rank : others[*corner++])
        if (sent[rank].empty() || sent[rank].back().id != cell.id)
          sent[rank].push_back(cell);
  return exchange_lists(std::move(sent), communicator);
}

/**
 * Takes the cells within so many layers of a vertex that `is_waiting` out of the shares. Each goes
 * to the lowest rank that has such a vertex that near, so an old cut comes to lie inside a band.
 */
template <typename Cell>
std::vector<Cell> take_bands(std::vector<Cell> &cells, const unsigned int n_layers,
                             const MPI_Comm communicator)
{
  constexpr unsigned int n = std::tuple_size_v<decltype(Cell::names)>;
  constexpr unsigned int nobody = -1U;
  const ShareVertices vertices(cells);
  const Directory directory(vertices.names, communicator);
  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(communicator);
  std::vector<unsigned int> claims(vertices.names.size(), nobody);
  for (std::size_t corner = 0; corner < vertices.corners.size(); ++corner)
    if (cells[corner / n].is_waiting[corner % n])
      claims[vertices.corners[corner]] = rank;

  std::vector<unsigned int> takers(cells.size(), nobody);
  for (unsigned int layer = 0; layer < n_layers; ++layer)
  {
    claims = directory.minimum(claims);
    for (std::size_t corner = 0; corner < vertices.corners.size(); ++corner)
    {
      const unsigned int claim = claims[vertices.corners[corner]];
      takers[corner / n] = std::min(takers[corner / n], claim);
      if (layer == 0)
        cells[corner / n].is_waiting[corner % n] = claim != nobody;
    }
    for (std::size_t corner = 0; corner < vertices.corners.size(); ++corner)
    {
      unsigned int &claim = claims[vertices.corners[corner]];
      claim = std::min(claim, takers[corner / n]);
    }
  }

  ByRank<Cell> bands(dealii::Utilities::MPI::n_mpi_processes(communicator));
  std::vector<Cell> kept;
  for (std::size_t k = 0; k < cells.size(); ++k)
    (takers[k] == nobody ? kept : bands[takers[k]]).push_back(cells[k]);
  cells = std::move(kept);
  return concatenated(exchange_lists(std::move(bands), communicator));
}
} // namespace fulmar::internal
