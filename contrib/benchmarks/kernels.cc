// The solver's kernels, each as a share of what the machine does at best: a dense product in
// single precision, or a read of main memory. Both are measured in the same run.

#include <benchmark/benchmark.h>

#include <chrono>

#include "adaptation/tetrahedra/tetrahedral_remeshing.h"
#include "algebra/kernels/dense.h"
#include "algebra/kernels/dense_blocks.h"
#include "algebra/linear_solver.h"
#include "algebra/preconditioners/elimination_order.h"
#include "assemblers/matrix.h"
#include "driver/case/flow_case.h"
#include "fe/distribute_mesh.h"
#include "fe/projection.h"
#include "process_setup.h"

namespace fulmar::internal
{
namespace
{
template <typename Work>
double seconds_of(const Work &work)
{
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Multiplies square matrices for about so long, and gives the rate.
double dense_product_rate(const unsigned int n, const double seconds)
{
  const AlignedNumbers<float> a(n * n, 1);
  AlignedNumbers<float> c(n * n);
  double n_products = 0;
  double spent = 0;
  for (; spent < seconds; ++n_products)
    spent += seconds_of(
        [&] {
          dense::multiply<float>({a.data(), n, n}, {a.data(), n, n}, {c.data(), n, n});
        });
  return 2. * n * n * n * n_products / spent;
}

unsigned int fastest_dense_size()
{
  std::map<double, unsigned int> sizes_by_rate;
  for (unsigned int trial = 0; trial < 10; ++trial)
    for (const unsigned int n : {96, 192, 384})
      sizes_by_rate[dense_product_rate(n, 0.003)] = n;
  return sizes_by_rate.rbegin()->second;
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
  double least = INFINITY;
  for (unsigned int trial = 0; trial < 5; ++trial)
    least = std::min(least, seconds_of(read));
  return sizeof(double) * values.size() / least;
}

/// An airfoil in triangles, or a wing between two planes in tetrahedra.
template <int dim>
FlowCase<dim> fine_case(const unsigned int degree)
{
  Settings settings;
  settings.geometry.first_mesh_fineness = (dim == 2 ? 50. : 10.) / (degree + 1);
  if constexpr (dim == 2)
    return make_flow_case(settings);
  else
  {
    settings.geometry.span = 1;
    settings.adaptation.adaptor = "tetrahedra";
    return make_flow_case<3>(settings, std::get<SolidGeometry>(read_geometry(settings)));
  }
}

std::unique_ptr<HpSpace<2>> uniform_space(const CaseGeometry &geometry, const unsigned int degree)
{
  return std::make_unique<HpSpace<2>>(
      distribute_mesh(in_neighborly_order(geometry.mesh), MPI_COMM_SELF),
      orthonormal_family(degree), [degree](const auto & /*cell*/) { return degree; });
}

std::unique_ptr<HpSpace<3>> uniform_space(const SolidGeometry &geometry, const unsigned int degree)
{
  return TetrahedralRemeshing(*geometry.tetrahedra, degree, MPI_COMM_SELF).uniform_space(degree);
}

/// The Jacobian on a mesh whose factors are far larger than the caches.
template <int dim>
struct AirfoilSystem
{
  static constexpr std::size_t m = n_equations<dim>;

  explicit AirfoilSystem(const unsigned int degree)
      : flow_case(fine_case<dim>(degree)), space(uniform_space(flow_case.geometry, degree)),
        w(project<dim>(*space,
                       [&](const auto & /*point*/) { return flow_case.free_stream.state(); })),
        matrix(space->layout())
  {
    assemble_matrix<dim>({*space, flow_case.problem}, w, Linearization::jacobian, matrix);
    order = elimination_order(CoarseMatrix<m>(matrix));
    for (const BlockLayout::Block &block : space->layout().blocks)
    {
      double n_points = block.values->n_points;
      for (const BlockLayout::Border &border : block.borders)
        n_points += border.trace->n_points;
      for (const BlockLayout::Link &link : block.links)
      {
        // A face is eliminated from one of its two sides: by tables to its points, and back.
        const double n_face_points = space->layout().couplings[link.coupling].n_points();
        const double rank = m * n_face_points;
        factor_flops += 2 * (n_face_points * block.size * (block.size + rank) + m * rank * rank);
        n_points += n_face_points;
      }
      block_entries += std::pow(block.size, 2);
      assembly_flops += 2 * n_points * std::pow(block.size, 2);
      factor_flops += 2 * std::pow(block.size, 3);
    }
  }

  BlockIlu<m> factorize() const
  {
    return {matrix, SweepStages(matrix.layout()), order, allowed_pivot_error};
  }

  VectorOf<float> single_state() const
  {
    VectorOf<float> single(w.get_partitioner());
    std::copy(w.begin(), w.end(), single.begin());
    return single;
  }

  static double matrix_bytes(const double n_points) { return sizeof(float) * m * m * n_points; }
  double face_bytes() const { return matrix_bytes(2. * space->layout().n_coupling_points); }
  double vector_bytes() const { return sizeof(float) * w.size(); }

  FlowCase<dim> flow_case;
  std::unique_ptr<HpSpace<dim>> space;
  Vector w;
  EulerMatrix<dim> matrix;
  std::vector<unsigned int> order;
  double block_entries = 0;
  double assembly_flops = 0;
  double factor_flops = 0;
};

/// The kernel and the dense product take equal turns, so that a shared machine slows both alike.
template <typename Work>
void run_beside_dense_product(benchmark::State &state, const double flops, const Work &work)
{
  static const unsigned int size = fastest_dense_size();
  double seconds = 0;
  double dense_flops = 0;
  while (state.KeepRunning())
  {
    const double turn = seconds_of(work);
    state.SetIterationTime(turn);
    seconds += turn;
    dense_flops += turn * dense_product_rate(size, turn);
  }
  state.counters["machine_flops"] = dense_flops / seconds;
  state.counters["percent"] = 100 * flops * state.iterations() / dense_flops;
}

void report_bytes(benchmark::State &state, const double bytes, const char *name = "percent")
{
  static const double best_rate = memory_bandwidth();
  state.counters["machine_bytes"] = best_rate;
  state.counters[name] = {100 * bytes / best_rate, benchmark::Counter::kIsIterationInvariantRate};
}

template <int dim>
void block_assembly(benchmark::State &state)
{
  const AirfoilSystem<dim> system(state.range(0));
  AlignedNumbers<float> block(system.block_entries / system.order.size());
  const unsigned int n_blocks = system.order.size();
  const auto assemble = [&]
  {
    for (unsigned int i = 0; i < n_blocks; ++i)
    {
      // The factorisation looks ahead in the same way.
      system.matrix.prefetch_diagonal((i + 1) % n_blocks);
      write_diagonal_block(system.matrix, i, block.data());
    }
  };
  run_beside_dense_product(state, system.assembly_flops, assemble);
}

/// It includes the assembly of the blocks.
template <int dim>
void factorisation(benchmark::State &state)
{
  const AirfoilSystem<dim> system(state.range(0));
  // A run reuses the memory of its earlier factors too.
  system.factorize();
  run_beside_dense_product(state, system.assembly_flops + system.factor_flops,
                           [&] { benchmark::DoNotOptimize(system.factorize()); });
}

template <int dim>
void matrix_product(benchmark::State &state)
{
  const AirfoilSystem<dim> system(state.range(0));
  const VectorOf<float> x = system.single_state();
  VectorOf<float> result = x;
  while (state.KeepRunning())
    system.matrix.multiply(result, x, state.range(1) != 0);
  report_bytes(state, system.matrix_bytes(system.space->layout().n_gradients) +
                          system.face_bytes() + 3 * system.vector_bytes());

  // What an assembled matrix, with a block for each neighbour, would have to reach.
  report_bytes(state, (dim + 2) * sizeof(float) * system.block_entries, "percent_as_blocks");
}

template <int dim>
void triangular_solves(benchmark::State &state)
{
  const AirfoilSystem<dim> system(state.range(0));
  const auto factors = system.factorize();
  const VectorOf<float> source = system.single_state();
  VectorOf<float> x;
  while (state.KeepRunning())
    factors.solve(x = source, state.range(1) != 0);

  // The backward sweep skips the blocks that have no later neighbour.
  std::vector<bool> is_done(system.order.size());
  double n_reads = system.order.size();
  for (const unsigned int i : system.order)
  {
    const auto &links = system.space->layout().blocks[i].links;
    n_reads += std::any_of(links.begin(), links.end(),
                           [&](const auto &link) { return !is_done[link.neighbor]; });
    is_done[i] = true;
  }
  report_bytes(state, n_reads / system.order.size() * factors.memory_consumption() +
                          system.face_bytes() + 4 * system.vector_bytes());
}

template <int dim>
void add_benchmarks(const std::string &cells, const std::vector<std::int64_t> &degrees)
{
  const auto add = [&](const std::string &name, void (*run)(benchmark::State &),
                       const std::vector<std::int64_t> &ways)
  {
    return benchmark::RegisterBenchmark((name + '/' + cells).c_str(), run)
        ->ArgNames({"degree", "transposed"})
        ->ArgsProduct({degrees, ways});
  };
  add("block_assembly", block_assembly<dim>, {0})->UseManualTime();
  add("factorisation", factorisation<dim>, {0})->UseManualTime();
  add("matrix_product", matrix_product<dim>, {0, 1});
  add("triangular_solves", triangular_solves<dim>, {0, 1});
}
} // namespace
} // namespace fulmar::internal

int main(int argc, char **argv)
{
  benchmark::Initialize(&argc, argv);
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  fulmar::program::keep_freed_memory();
  fulmar::internal::add_benchmarks<2>("triangles", {4, 6, 8});
  fulmar::internal::add_benchmarks<3>("tetrahedra", {2, 3});
  benchmark::RunSpecifiedBenchmarks();
}
