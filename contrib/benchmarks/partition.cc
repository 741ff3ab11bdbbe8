// What does not shrink with more ranks, measured by one process on the parts of an airfoil mesh.

#include <fulmar/algebra/sparse_block_lu.h>
#include <fulmar/driver/flow_case.h>
#include <fulmar/fe/distribute_mesh.h>
#include <fulmar/fe/partition.h>

#include <benchmark/benchmark.h>

#include <ctime>
#include <set>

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

/// The cells that CoarseSolver leaves to the first rank: of each cut edge, that in the higher part.
struct Separator
{
  Separator(const TriangleMesh &mesh, const std::vector<unsigned int> &parts)
  {
    std::map<std::pair<unsigned int, unsigned int>, unsigned int> first_cells;
    for (unsigned int k = 0; k < parts.size(); ++k)
      for (unsigned int v = 0; v < 3; ++v)
      {
        const auto edge = std::minmax(mesh.triangles[k][v], mesh.triangles[k][(v + 1) % 3]);
        const unsigned int other = first_cells.try_emplace(edge, k).first->second;
        if (parts[other] == parts[k])
          continue;
        const unsigned int cell = parts[k] > parts[other] ? k : other;
        const unsigned int row = rows.try_emplace(cell, rows.size()).first->second;
        for (const unsigned int part : {parts[k], parts[other]})
          rows_of_parts[part].insert(row);
      }
  }

  /// A regular matrix in which each part couples all its rows.
  std::vector<Factors::Entry> matrix() const
  {
    std::set<std::pair<unsigned int, unsigned int>> places;
    for (const auto &[part, met] : rows_of_parts)
      for (const unsigned int row : met)
        for (const unsigned int column : met)
          places.emplace(row, column);
    std::vector<Factors::Entry> entries;
    for (const auto &[row, column] : places)
    {
      Factors::Entry &entry = entries.emplace_back(Factors::Entry{row, column, {}});
      for (unsigned int k = 0; k < block_size; ++k)
        entry.block[k * block_size + k] = row == column ? 1. * rows.size() : -1.;
    }
    return entries;
  }

  std::map<unsigned int, unsigned int> rows;
  std::map<unsigned int, std::set<unsigned int>> rows_of_parts;
};

void split_mesh(benchmark::State &state)
{
  const TriangleMesh &mesh = airfoil_mesh();
  std::vector<unsigned int> parts;
  while (state.KeepRunning())
    parts = partition_triangles(mesh, {}, state.range(0));

  const Separator separator(mesh, parts);
  std::size_t longest_border = 0;
  for (const auto &[part, met] : separator.rows_of_parts)
    longest_border = std::max(longest_border, met.size());
  const std::vector<Factors::Entry> entries = separator.matrix();
  std::optional<Factors> factors;
  std::vector<double> x(block_size * separator.rows.size(), 1);
  state.counters["factor_seconds"] =
      processor_seconds([&] { factors.emplace(separator.rows.size(), entries); });
  state.counters["solve_seconds"] = processor_seconds([&] { factors->solve(x, false); });
  state.counters["factor_bytes"] = factors->memory_consumption();
  state.counters["ranks"] = state.range(0);
  state.counters["separator"] = separator.rows.size();
  state.counters["longest_border"] = longest_border;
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
