// Supersonic flow between two circular walls. The mesh, the unknowns, the solvers and the
// refinement are this program's own. Fulmar assembles, and estimates the error of a force.

#include <fulmar/embedding/euler_assembler.h>
#include <fulmar/physics/differentiated.h>

#include <deal.II/base/conditional_ostream.h>
#include <deal.II/distributed/grid_refinement.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/trilinos_solver.h>

#include <iomanip>
#include <iostream>

namespace
{
using namespace dealii;
using Matrix = TrilinosWrappers::SparseMatrix;
using Field = TrilinosWrappers::MPI::Vector;

constexpr double outer_radius = 1.384;
constexpr fulmar::Gas<2> air;

// A potential vortex, with Mach 2.25 at the inner wall.
fulmar::State<2> exact_state(const Point<2> &x)
{
  constexpr double mach = 2.25;
  const double density = std::pow(1 + 0.2 * mach * mach * (1 - 1 / x.square()), 2.5);
  return air.state(density, mach / x.square() * Point<2>(-x[1], x[0]),
                   std::pow(density, air.gamma) / air.gamma);
}

Field solve(const Matrix &matrix, const Field &right_hand_side)
{
  Field solution = right_hand_side;
  SolverControl control;
  TrilinosWrappers::SolverDirect(control).solve(matrix, solution, right_hand_side);
  return solution;
}

// Newton's method, with a pseudo-time step that grows as the residual falls.
Field solve_flow(const fulmar::EulerAssembler<2> &assembler, Matrix &matrix)
{
  Field state = assembler.project([](const Point<2> &x) { return exact_state(x / x.norm()); });
  for (unsigned int n_steps = 0; n_steps < 50; ++n_steps)
  {
    const Field residual = assembler.assemble_residual(state);
    if (residual.l2_norm() < 1e-10)
      return state;
    assembler.assemble_jacobian(state, matrix, /*cfl=*/10 / residual.norm_sqr());
    Field step = solve(matrix, residual);
    step *= -1;
    state.add(assembler.safe_step_fraction(state, step), step);
  }
  throw std::runtime_error("Newton's method did not converge.");
}

// Solves for the flow and for the adjoint of an output, on the present mesh.
fulmar::OutputEstimate compute(const DoFHandler<2> &dofs,
                               const fulmar::EulerEquations<2> &equations,
                               const fulmar::Functional<2> &output)
{
  DynamicSparsityPattern pattern(DoFTools::extract_locally_relevant_dofs(dofs));
  DoFTools::make_flux_sparsity_pattern(dofs, pattern);
  Matrix matrix;
  matrix.reinit(dofs.locally_owned_dofs(), pattern, MPI_COMM_WORLD, true);

  const fulmar::EulerAssembler<2> assembler(MappingQ<2>(4), dofs, equations);
  const Field state = solve_flow(assembler, matrix);
  assembler.assemble_transposed_jacobian(state, matrix);
  const Field adjoint = solve(matrix, assembler.assemble_derivative(output, state));
  return assembler.estimate(output, state, adjoint);
}
} // namespace

int main(int argc, char **argv)
try
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const ConditionalOStream out(std::cout, Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);

  // The boundary ids are 0 inside, 1 outside, and 2 and 3 at the ends.
  parallel::distributed::Triangulation<2> mesh(MPI_COMM_WORLD);
  GridGenerator::quarter_hyper_shell(mesh, {}, 1, outer_radius, 4, true);
  const FESystem<2> element(FE_DGQ<2>(2), 4);
  DoFHandler<2> dofs(mesh);

  fulmar::BoundaryContext<2> outside;
  outside.state = exact_state;
  fulmar::EulerEquations<2> equations(
      outside, {{0, "wall"}, {1, "wall"}, {2, "far field"}, {3, "far field"}});
  equations.shock_capturing = false;

  // The force along x on the outer wall. Fulmar differentiates the formula for the adjoint.
  const auto output = fulmar::make_boundary_integral(air, {1},
                                                     [](const auto &flow, const auto &point)
                                                     { return flow.pressure * point.normal[0]; });
  const double true_force = outer_radius * air.pressure(exact_state({outer_radius, 0}));

  out << "unknowns      bar    error  uncorrected\n" << std::scientific << std::setprecision(1);
  for (unsigned int level = 0; level < 8; ++level)
  {
    dofs.distribute_dofs(element);
    const fulmar::OutputEstimate force = compute(dofs, equations, *output);
    const double error = std::abs(force.value - true_force);
    out << std::setw(8) << dofs.n_dofs() << "  " << force.error_bar << "  " << error << "      "
        << std::abs(force.uncorrected - true_force) << '\n';
    if (!(error <= force.error_bar))
      throw std::runtime_error("The true force is outside the bar.");
    if (force.error_bar < 1e-4)
      return 0;

    parallel::distributed::GridRefinement::refine_and_coarsen_fixed_number(mesh, force.indicators,
                                                                           0.5, 0);
    mesh.execute_coarsening_and_refinement();
  }
  throw std::runtime_error("The bar has not met the tolerance.");
}
catch (const std::exception &error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
