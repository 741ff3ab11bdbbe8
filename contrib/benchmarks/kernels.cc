// The solver's kernels, each as a share of what the machine does at best: a dense product in
// single precision, or a read of main memory. Both are measured in the same run.

#include <benchmark/benchmark.h>

#include <chrono>

#include "algebra/kernels/dense.h"
#include "algebra/kernels/dense_blocks.h"
#include "algebra/preconditioners/block_ilu.h"
#include "algebra/preconditioners/elimination_order.h"
#include "assemblers/matrix.h"
#include "driver/case/flow_case.h"
#include "fe/distribute_mesh.h"
#include "fe/projection.h"

namespace fulmar::internal
{
namespace
{
template <typename Work>
double least_seconds(const Work &work)
{
  double least = INFINITY;
  for (unsigned int trial = 0; trial < 5; ++trial)
  {
    const auto start = std::chrono::steady_clock::now();
    work();
    least = std::min(
        least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return least;
}

/// The best of several sizes.
double dense_product_rate()
{
  double best = 0;
  for (const unsigned int n : {96, 192, 384})
  {
    const std::vector<float> a(n * n, 1);
    std::vector<float> c(n * n);
    constexpr unsigned int n_repeats = 20;
    const auto multiply = [&]
    {
      for (unsigned int k = 0; k < n_repeats; ++k)
        dense::multiply<float>({a.data(), n, n}, {a.data(), n, n}, {c.data(), n, n});
    };
    best = std::max(best, 2. * n_repeats * n * n * n / least_seconds(multiply));
  }
  return best;
}

double memory_bandwidth()
{
  const std::vector<double> values(1 << 26, 1);
  const auto read = [&]
  {
    double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(32)
    for (std::size_t i = 0; i < values.size(); ++i)
      sum += values[i];
    benchmark::DoNotOptimize(sum);
  };
  return sizeof(double) * values.size() / least_seconds(read);
}

/// The Jacobian on an airfoil mesh whose factors are far larger than the caches.
struct AirfoilSystem
{
  static FlowCase<2> fine_case(const unsigned int degree)
  {
    Settings settings;
    settings.geometry.first_mesh_fineness = 50. / (degree + 1);
    return make_flow_case(settings);
  }

  explicit AirfoilSystem(const unsigned int degree)
      : flow_case(fine_case(degree)),
        space(distribute_mesh(in_neighborly_order(flow_case.geometry.mesh), MPI_COMM_SELF),
              orthonormal_family(degree), [degree](const auto & /*cell*/) { return degree; }),
        w(project<2>(space, [&](const auto & /*point*/) { return flow_case.free_stream.state(); })),
        matrix(space.layout())
  {
    assemble_matrix<2>({space, flow_case.problem}, w, Linearization::jacobian, matrix);
    order = elimination_order(CoarseMatrix<4>(matrix));
    for (const BlockLayout::Block &block : space.layout().blocks)
    {
      double n_points = block.values->n_points;
      for (const BlockLayout::Link &link : block.links)
      {
        // Each face is eliminated from one of its two sides.
        const double rank = 4 * space.layout().couplings[link.coupling].n_points();
        factor_flops += rank * block.size * (block.size + rank) / 2 + 2 * std::pow(rank, 3);
        n_points += rank / 4;
      }
      block_entries += std::pow(block.size, 2);
      assembly_flops += 2 * n_points * std::pow(block.size, 2);
      factor_flops += 2 * std::pow(block.size, 3);
    }
  }

  double face_bytes() const
  {
    return 2. * sizeof(PointMatrix<4>) * space.layout().n_coupling_points;
  }
  double vector_bytes() const { return sizeof(double) * w.size(); }

  FlowCase<2> flow_case;
  HpSpace<2> space;
  Vector w;
  EulerMatrix<2> matrix;
  std::vector<unsigned int> order;
  double block_entries = 0;
  double assembly_flops = 0;
  double factor_flops = 0;
};

void report_share(benchmark::State &state, const char *name, const double amount,
                  const double best_rate)
{
  state.counters[name] = {100 * amount / best_rate, benchmark::Counter::kIsIterationInvariantRate};
}

void report_flops(benchmark::State &state, const double flops)
{
  static const double best_rate = dense_product_rate();
  state.counters["machine_flops"] = best_rate;
  report_share(state, "percent", flops, best_rate);
}

void report_bytes(benchmark::State &state, const double bytes, const char *name = "percent")
{
  static const double best_rate = memory_bandwidth();
  state.counters["machine_bytes"] = best_rate;
  report_share(state, name, bytes, best_rate);
}

void block_assembly(benchmark::State &state)
{
  const AirfoilSystem system(state.range(0));
  std::vector<float> block(system.block_entries / system.order.size());
  while (state.KeepRunning())
    for (const unsigned int i : system.order)
      write_diagonal_block(system.matrix, i, block.data());
  report_flops(state, system.assembly_flops);
}

/// It includes the assembly of the blocks.
void factorisation(benchmark::State &state)
{
  const AirfoilSystem system(state.range(0));
  while (state.KeepRunning())
    benchmark::DoNotOptimize(
        BlockIlu<4>(system.matrix, SweepStages(system.matrix.layout()), system.order));
  report_flops(state, system.assembly_flops + system.factor_flops);
}

void matrix_product(benchmark::State &state)
{
  const AirfoilSystem system(state.range(0));
  Vector result = system.w;
  while (state.KeepRunning())
    system.matrix.multiply(result, system.w, state.range(1) != 0);
  report_bytes(state, sizeof(PointMatrix<4>) * system.space.layout().n_gradients +
                          system.face_bytes() + 3 * system.vector_bytes());

  // What an assembled matrix, with its three neighbour blocks a row, would have to reach.
  report_bytes(state, 4 * sizeof(double) * system.block_entries, "percent_as_blocks");
}

void triangular_solves(benchmark::State &state)
{
  const AirfoilSystem system(state.range(0));
  const BlockIlu<4> factors(system.matrix, SweepStages(system.matrix.layout()), system.order);
  Vector x;
  while (state.KeepRunning())
    factors.solve(x = system.w, state.range(1) != 0);

  // The backward sweep skips the blocks that have no later neighbour.
  std::vector<bool> is_done(system.order.size());
  double n_reads = system.order.size();
  for (const unsigned int i : system.order)
  {
    const auto &links = system.space.layout().blocks[i].links;
    n_reads += std::any_of(links.begin(), links.end(),
                           [&](const auto &link) { return !is_done[link.neighbor]; });
    is_done[i] = true;
  }
  report_bytes(state, n_reads / system.order.size() * sizeof(float) * system.block_entries +
                          system.face_bytes() + 4 * system.vector_bytes());
}

BENCHMARK(block_assembly)->ArgName("degree")->DenseRange(4, 8, 2);
BENCHMARK(factorisation)->ArgName("degree")->DenseRange(4, 8, 2);
BENCHMARK(matrix_product)->ArgNames({"degree", "transposed"})->ArgsProduct({{4, 6, 8}, {0, 1}});
BENCHMARK(triangular_solves)->ArgNames({"degree", "transposed"})->ArgsProduct({{4, 6, 8}, {0, 1}});
} // namespace
} // namespace fulmar::internal

int main(int argc, char **argv)
{
  benchmark::Initialize(&argc, argv);
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  benchmark::RunSpecifiedBenchmarks();
}
