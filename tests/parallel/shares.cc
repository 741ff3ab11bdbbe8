#include <gtest/gtest.h>

#include <map>
#include <random>
#include <set>

#include "parallel/overlaps.h"
#include "parallel/simplex_shares.h"

namespace fulmar::internal
{
namespace
{
namespace mpi = dealii::Utilities::MPI;

unsigned int own_rank()
{
  return mpi::this_mpi_process(MPI_COMM_WORLD);
}

unsigned int world_size()
{
  return mpi::n_mpi_processes(MPI_COMM_WORLD);
}

template <int dim>
struct Simplex
{
  std::uint64_t id;
  std::array<std::uint64_t, dim + 1> names;
  std::array<bool, dim + 1> is_waiting;
  CellHull<dim> hull;
};

/// Kuhn's simplices in a bar of `length` by `width` cubes of a size, dealt to the ranks like cards.
template <int dim>
std::vector<Simplex<dim>> dealt_bar(const unsigned int length, const unsigned int width,
                                    const double size = 1)
{
  std::vector<Simplex<dim>> cells;
  std::uint64_t id = 0;
  for (unsigned int cube = 0; cube < length * dealii::Utilities::pow(width, dim - 1); ++cube)
  {
    std::array<unsigned int, dim> axes;
    std::iota(axes.begin(), axes.end(), 0);
    do
    {
      Simplex<dim> cell{id++, {}, {}, {}};
      std::array<std::uint64_t, 3> place = {
          {cube % length, cube / length % width, cube / length / width}};
      for (unsigned int v = 0; v <= dim; ++v)
      {
        cell.names[v] = place[0] + (place[1] << 20) + (place[2] << 40);
        for (unsigned int d = 0; d < dim; ++d)
          cell.hull.vertices[v][d] = size * place[d];
        ++place[axes[v % dim]];
      }
      if (cell.id % world_size() == own_rank())
        cells.push_back(cell);
    } while (std::next_permutation(axes.begin(), axes.end()));
  }
  return cells;
}

template <int dim>
std::vector<Simplex<dim>> balanced_bar(const unsigned int length, const unsigned int width,
                                       const double size = 1)
{
  const auto cells = dealt_bar<dim>(length, width, size);
  return balanced_share(cells, std::vector<float>(cells.size(), 1), MPI_COMM_WORLD);
}

template <typename Cells>
std::set<std::uint64_t> ids_of(const Cells &cells)
{
  std::set<std::uint64_t> ids;
  for (const auto &cell : cells)
    ids.insert(cell.id);
  return ids;
}

template <int dim>
void expect_steep_costs_balanced()
{
  constexpr unsigned int width = dim == 2 ? 6 : 3;
  const auto dealt = dealt_bar<dim>(60 * world_size(), width);
  // Those of the degrees 8 and 1 on triangles.
  const auto costs_of = [](const auto &cells)
  {
    std::vector<float> costs;
    costs.reserve(cells.size());
    for (const auto &cell : cells)
      costs.push_back(cell.hull.vertices[0][0] < 20 * world_size() ? 55 * 55 : 6 * 6);
    return costs;
  };
  const auto cells = balanced_share(dealt, costs_of(dealt), MPI_COMM_WORLD);
  EXPECT_EQ(ids_of(balanced_share(dealt, costs_of(dealt), MPI_COMM_WORLD)), ids_of(cells));
  EXPECT_EQ(ids_of(gather_everywhere(cells, MPI_COMM_WORLD)),
            ids_of(gather_everywhere(dealt, MPI_COMM_WORLD)));
  const std::vector<float> costs = costs_of(cells);
  const double load = std::accumulate(costs.begin(), costs.end(), 0.);
  EXPECT_LT(load, 1.05 * mpi::sum(load, MPI_COMM_WORLD) / world_size());

  // Zoltan may take twice the cuts that are needed. Two ranks hold the vertices of each, which is
  // ragged.
  const auto shared = Directory(ShareVertices(cells).names, MPI_COMM_WORLD).other_holders();
  EXPECT_LE(mpi::sum(shared.size(), MPI_COMM_WORLD),
            4 * (world_size() - 1) * dealii::Utilities::pow(width + 2, dim - 1));
}

template <int dim>
void expect_ghosts_and_bands()
{
  std::vector<Simplex<dim>> cells = balanced_bar<dim>(30 * world_size(), 2);
  const std::vector<std::uint64_t> names = ShareVertices(cells).names;
  const auto is_own = [&](const std::uint64_t name)
  { return std::binary_search(names.begin(), names.end(), name); };
  const std::vector<Simplex<dim>> all = gather_everywhere(cells, MPI_COMM_WORLD);
  std::set<std::uint64_t> ghosts;
  std::map<std::uint64_t, unsigned int> valences;
  for (const Simplex<dim> &cell : all)
    for (const std::uint64_t name : cell.names)
    {
      ++valences[name];
      if (is_own(name))
        ghosts.insert(cell.id);
    }
  for (const Simplex<dim> &cell : cells)
    ghosts.erase(cell.id);
  EXPECT_EQ(ids_of(concatenated(ghost_cells(cells, MPI_COMM_WORLD))), ghosts);

  // Only one of its holders knows that a vertex waits.
  std::set<std::uint64_t> waiting;
  for (const auto &[index, rank] : Directory(names, MPI_COMM_WORLD).other_holders())
    if (rank < own_rank())
      waiting.insert(names[index]);
  for (Simplex<dim> &cell : cells)
    for (unsigned int v = 0; v <= dim; ++v)
      cell.is_waiting[v] = waiting.count(cell.names[v]) != 0;
  const std::vector<Simplex<dim>> band = take_bands(cells, 2, MPI_COMM_WORLD);
  EXPECT_EQ(mpi::sum(cells.size() + band.size(), MPI_COMM_WORLD), all.size());
  EXPECT_LT(band.size(), all.size() / world_size() / 2);
  std::map<std::uint64_t, unsigned int> n_cells_at;
  for (const Simplex<dim> &cell : band)
    for (unsigned int v = 0; v <= dim; ++v)
      if (cell.is_waiting[v])
        ++n_cells_at[cell.names[v]];
  EXPECT_EQ(mpi::sum(n_cells_at.size(), MPI_COMM_WORLD), mpi::sum(waiting.size(), MPI_COMM_WORLD));
  for (const auto &[name, n] : n_cells_at)
    EXPECT_EQ(n, valences[name]);
}

template <int dim>
void expect_overlaps_found()
{
  const auto hulls_of = [](const auto &cells)
  {
    std::vector<CellHull<dim>> hulls;
    hulls.reserve(cells.size());
    for (const Simplex<dim> &cell : cells)
      hulls.push_back(cell.hull);
    return hulls;
  };
  const auto sources = dealt_bar<dim>(30 * world_size(), 3, 2);
  const auto targets = balanced_bar<dim>(20 * world_size(), 2, 3);
  const ByRank<unsigned int> wanted =
      find_overlaps(hulls_of(sources), hulls_of(targets), MPI_COMM_WORLD);
  ByRank<Simplex<dim>> sent(wanted.size());
  for (std::size_t rank = 0; rank < wanted.size(); ++rank)
    for (const unsigned int index : wanted[rank])
      sent[rank].push_back(sources[index]);
  const auto found = concatenated(exchange_lists(sent, MPI_COMM_WORLD));
  EXPECT_LE(found.size(), 1.3 * mpi::sum(sources.size(), MPI_COMM_WORLD) / world_size());

  std::mt19937 random(3);
  for (const Simplex<dim> &target : targets)
  {
    dealii::Point<dim> point = target.hull.vertices[0];
    for (const dealii::Point<dim> &vertex : target.hull.vertices)
      point += std::uniform_real_distribution(0., 0.7)(random) * (vertex - point);
    const auto holds_point = [&](const Simplex<dim> &source)
    {
      // Kuhn's simplex has falling coordinates along its path of edges.
      double last = 1;
      for (unsigned int v = 0; v < dim; ++v)
      {
        const double next = (point - source.hull.vertices[0]) *
                            (source.hull.vertices[v + 1] - source.hull.vertices[v]) / 4;
        if (next < 0 || next > std::exchange(last, next))
          return false;
      }
      return true;
    };
    EXPECT_TRUE(std::any_of(found.begin(), found.end(), holds_point)) << point;
  }
}
} // namespace

TEST(SharesParallel, BalanceSteepCostsWithShortCutsAndRepeatThemselves)
{
  expect_steep_costs_balanced<2>();
  expect_steep_costs_balanced<3>();
}

TEST(SharesParallel, HaveOneCellEachIfThereAreEnoughRanks)
{
  EXPECT_EQ(mpi::max(balanced_bar<2>(1, 1).size(), MPI_COMM_WORLD), world_size() == 1 ? 2u : 1u);
}

TEST(SharesParallel, AreJoinedOnlyWhereTheyAreSmall)
{
  const auto cells = dealt_bar<2>(50 * world_size(), 1);
  EXPECT_EQ(ids_of(joined_shares(cells, 100, MPI_COMM_WORLD)), ids_of(cells));
  EXPECT_EQ(joined_shares(cells, 100 * world_size(), MPI_COMM_WORLD).size(),
            own_rank() == 0 ? 100 * world_size() : 0);
}

TEST(SharesParallel, FindTheirGhostsAndPutEachCutInsideABand)
{
  expect_ghosts_and_bands<2>();
  expect_ghosts_and_bands<3>();
}

TEST(SharesParallel, FetchTheCellsOfAnotherMeshThatTheyTouchAndFewOthers)
{
  expect_overlaps_found<2>();
  expect_overlaps_found<3>();
}

TEST(DirectoryParallel, FoldsTheValuesOfEqualKeysInTheOrderOfTheRanks)
{
  const std::vector<unsigned int> keys = {7, 100 + own_rank(), 7};
  const std::vector<std::uint64_t> digits = {1 + own_rank() % 9, 5, 0};
  std::uint64_t expected = 0;
  for (unsigned int rank = 0; rank < world_size(); ++rank)
    expected = 100 * expected + 10 * (1 + rank % 9);
  EXPECT_EQ(Directory(keys, MPI_COMM_WORLD)
                .combine(digits, [](const auto a, const auto b) { return 10 * a + b; }),
            (std::vector<std::uint64_t>{expected, 5, expected}));
}
} // namespace fulmar::internal
