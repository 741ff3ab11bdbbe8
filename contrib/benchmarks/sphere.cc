// The cost of each phase in three dimensions: the drag of a quarter sphere on a uniform forest.
// Usage: benchmark_sphere REFINEMENTS DEGREE. Each degree starts from the one before.

#include <deal.II/base/timer.h>

#include "estimation/error_sums.h"
#include "support/quarter_sphere.h"

using namespace fulmar::internal;
namespace sphere = fulmar::tests::quarter_sphere;

namespace
{
void report(const std::string &phase, dealii::Timer &timer, const unsigned int n_iterations)
{
  dealii::Utilities::System::MemoryStats memory{};
  dealii::Utilities::System::get_memory_stats(memory);
  const double gigabytes = dealii::Utilities::MPI::sum(1024e-9 * memory.VmHWM, MPI_COMM_WORLD);
  const double seconds = dealii::Utilities::MPI::sum(timer.cpu_time(), MPI_COMM_WORLD);
  if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
    std::printf("  %-16s %7.1f CPU s %5u iterations %6.2f GB\n", phase.c_str(), seconds,
                n_iterations, gigabytes);
  std::fflush(stdout);
  timer.restart();
}

void run(const unsigned int n_refinements, const unsigned int last_degree)
{
  const EulerProblem<3> problem = sphere::problem();
  const auto drag = sphere::drag();
  dealii::Timer timer;
  std::shared_ptr<const HpSpace<3>> space = sphere::space(n_refinements, 1);
  Vector w = fulmar::tests::constant_vector(*space, sphere::free_stream().state());
  Vector z = space->make_vector();
  report("mesh", timer, 0);
  for (unsigned int degree = 1; degree <= last_degree; ++degree)
  {
    const Discretization<3> discretization{*space, problem};
    {
      LinearizedSystem<3> system(discretization, fulmar::Linearization::jacobian);
      NonlinearControl control;
      control.tolerance = 1e-8;
      control.initial_cfl = degree == 1 ? 10 : 1e4;
      control.progress = [&](const NonlinearState &state)
      {
        if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
          std::fprintf(
              stderr, "    residual %.1e, share %.2f, CFL %.0e, %u iterations, %.1f CPU s\n",
              state.residual, state.damping, state.cfl, system.n_iterations(), timer.cpu_time());
      };
      const NonlinearState state = solve_nonlinear(system, w, control);
      AssertThrow(state.converged, dealii::ExcMessage("The flow did not converge."));
      const unsigned int n_iterations = system.n_iterations();
      report("flow, " + std::to_string(state.n_steps) + " steps", timer, n_iterations);
      system.assemble(w);
      solve_adjoint(system, *drag, w, z, 1e-5);
      report("adjoint", timer, system.n_iterations() - n_iterations);
    }

    const Vector solution = w;
    Estimator<3> estimator(discretization, solution, fulmar::Linearization::jacobian,
                           Reconstruction::global);
    Estimate<3> estimate = estimator.estimate(*drag, z);
    const ErrorBar bar = error_bar(sum_errors(
        estimate, std::vector(estimate.cells.size(), Regularity::smooth), MPI_COMM_WORLD));
    report("estimate", timer, estimator.n_iterations());
    if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
      std::printf("degree %u, %u unknowns: drag %.3e, corrected %.3e +- %.3e\n", degree,
                  static_cast<unsigned int>(w.size()), estimate.value,
                  estimate.value + estimate.correction,
                  bar.discretization + bar.geometry + bar.algebraic);
    w = estimator.best_guess();
    z = estimate.adjoint;
    space = estimator.enriched_space();
  }
}
} // namespace

int main(int argc, char **argv)
try
{
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  if (argc != 3)
  {
    std::fputs("Give the number of refinements and the last degree, from 1 to 5.\n", stderr);
    return 2;
  }
  run(std::stoi(argv[1]), std::stoi(argv[2]));
}
catch (const std::exception &error)
{
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
