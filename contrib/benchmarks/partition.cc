// What does not shrink with more ranks, measured by one process on the parts of an airfoil mesh.

#include "fe/partition.h"

#include <benchmark/benchmark.h>

#include <ctime>
#include <set>

#include "algebra/preconditioners/sparse_block_lu.h"
#include "driver/case/flow_case.h"
#include "fe/distribute_mesh.h"

namespace fulmar::internal
{
namespace
{
constexpr unsigned int block_size = 12;
using Factors = SparseBlockLu<block_size>;

const TriangleMesh &airfoil_mesh()
{
  static const TriangleMesh mesh = []
  {
    Settings settings;
    settings.geometry.first_mesh_fineness = 12;
    return in_neighborly_order(make_flow_case(settings).geometry.mesh);
  }();
  return mesh;
}

template <typename Work>
double processor_seconds(const Work &work)
{
  const std::clock_t start = std::clock();
  work();
  return 1. * (std::clock() - start) / CLOCKS_PER_SEC;
}

/// For each cell that the coarse solve leaves to SeparatorSolver, the parts that add to its row.
using SharedCells = std::map<unsigned int, std::set<unsigned int>>;

SharedCells find_separator(const TriangleMesh &mesh, const std::vector<unsigned int> &parts)
{
  SharedCells cells;
  std::map<std::pair<unsigned int, unsigned int>, unsigned int> first_cells;
  for (unsigned int k = 0; k < parts.size(); ++k)
    for (unsigned int v = 0; v < 3; ++v)
    {
      const auto edge = std::minmax(mesh.triangles[k][v], mesh.triangles[k][(v + 1) % 3]);
      if (const unsigned int other = first_cells.try_emplace(edge, k).first->second;
          parts[other] != parts[k])
        cells[parts[k] > parts[other] ? k : other].insert({parts[k], parts[other]});
    }
  return cells;
}

struct SeparatorCosts
{
  double factor_seconds = 0;
  double solve_seconds = 0;
  double bytes = 0;
};

/// Of a dense separator, which is the worst case.
SeparatorCosts measure_separator(const unsigned int n_rows, const unsigned int n_kept)
{
  std::vector<Factors::Entry> entries;
  for (unsigned int row = 0; row < n_rows; ++row)
    for (unsigned int column = 0; column < n_rows; ++column)
    {
      Factors::Entry &entry = entries.emplace_back(Factors::Entry{row, column, {}});
      for (unsigned int k = 0; k < block_size; ++k)
        entry.block[k * block_size + k] = row == column ? 2. * n_rows : -1.;
    }
  std::optional<Factors> factors;
  std::vector<double> x(block_size * n_rows, 1);
  SeparatorCosts costs;
  costs.factor_seconds = processor_seconds([&] { factors.emplace(n_rows, entries, n_kept); });
  costs.solve_seconds = processor_seconds([&] { factors->solve(x, false); });
  costs.bytes = factors->memory_consumption();
  return costs;
}

/// The times along the slowest way up from a range of parts, and the size of its largest separator.
SeparatorCosts measure_tree(const SharedCells &cells, const unsigned int first,
                            const unsigned int end)
{
  if (end - first == 1)
    return {};
  const unsigned int middle = (first + end + 1) / 2;
  unsigned int n_rows = 0;
  unsigned int n_kept = 0;
  for (const auto &[cell, parts] : cells)
  {
    const unsigned int lowest = *parts.begin();
    const unsigned int highest = *parts.rbegin();
    const bool is_met = parts.lower_bound(first) != parts.lower_bound(end);
    const bool is_kept = is_met && (lowest < first || highest >= end);
    n_kept += is_kept;
    n_rows += is_kept || (is_met && lowest < middle && highest >= middle);
  }
  const SeparatorCosts own = measure_separator(n_rows, n_kept);
  const SeparatorCosts left = measure_tree(cells, first, middle);
  const SeparatorCosts right = measure_tree(cells, middle, end);
  return {own.factor_seconds + std::max(left.factor_seconds, right.factor_seconds),
          own.solve_seconds + std::max(left.solve_seconds, right.solve_seconds),
          std::max({own.bytes, left.bytes, right.bytes})};
}

void split_mesh(benchmark::State &state)
{
  const TriangleMesh &mesh = airfoil_mesh();
  const unsigned int n_parts = state.range(0);
  std::vector<unsigned int> parts;
  while (state.KeepRunning())
    parts = partition_triangles(mesh, {}, n_parts);

  const SharedCells separator = find_separator(mesh, parts);
  std::vector<unsigned int> borders(n_parts);
  for (const auto &[cell, sharers] : separator)
    for (const unsigned int part : sharers)
      ++borders[part];
  const SeparatorCosts costs = measure_tree(separator, 0, n_parts);
  state.counters["ranks"] = n_parts;
  state.counters["longest_border"] = *std::max_element(borders.begin(), borders.end());
  state.counters["factor_seconds"] = costs.factor_seconds;
  state.counters["solve_seconds"] = costs.solve_seconds;
  state.counters["separator_bytes"] = costs.bytes;
}

/// Every rank builds and curves the whole mesh.
void build_mesh(benchmark::State &state)
{
  const TriangleMesh &mesh = airfoil_mesh();
  while (state.KeepRunning())
    benchmark::DoNotOptimize(distribute_mesh(mesh, {}, MPI_COMM_SELF));
  state.counters["cells"] = mesh.triangles.size();
}
} // namespace

BENCHMARK(build_mesh)->Unit(benchmark::kSecond)->Iterations(1);
BENCHMARK(split_mesh)->RangeMultiplier(2)->Range(2, 128)->Unit(benchmark::kSecond)->Iterations(1);
} // namespace fulmar::internal

int main(int argc, char **argv)
{
  benchmark::Initialize(&argc, argv);
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  benchmark::RunSpecifiedBenchmarks();
}
