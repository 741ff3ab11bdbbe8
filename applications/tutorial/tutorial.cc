// Wind through a column of air under gravity. The program has the shape of deal.II's step-12: its
// own mesh, its own MeshWorker loop and its own GMRES. Fulmar adds the Euler equations, and an
// error bar. docs/tutorial.md walks through it.

#include <fulmar/embedding/euler_assembler.h>
#include <fulmar/physics/differentiated.h>

#include <deal.II/base/conditional_ostream.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/grid_refinement.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/solver_gmres.h>
#include <deal.II/meshworker/mesh_loop.h>

#include <iomanip>
#include <iostream>

namespace
{
using namespace dealii;
using Field = TrilinosWrappers::MPI::Vector;
using Cell = DoFHandler<2>::active_cell_iterator;

// 1. The equations
constexpr fulmar::Gas<2> air;
constexpr double gravity = 1.5;

fulmar::State<2> isothermal_wind(const Point<2> &x)
{
  const double density = std::exp(-air.gamma * gravity * x[1]);
  return air.state(density, Point<2>(0.5, 0), density / air.gamma);
}

fulmar::EulerEquations<2> make_equations()
{
  fulmar::BoundaryContext<2> outside;
  outside.state = isothermal_wind;
  fulmar::EulerEquations<2> equations(
      outside, {{0, "far field"}, {1, "far field"}, {2, "wall"}, {3, "wall"}});

  // The state w is density, two momenta and energy. Gravity pulls on the mass, and does work.
  equations.source = fulmar::make_source_term<2>(
      [](const auto &w, const Point<2> & /*position*/) -> std::decay_t<decltype(w)> {
        return {{0., 0., -gravity * w[0], -gravity * w[2]}};
      });
  return equations;
}

// 2. The loop, with a term of the program's own
struct ScratchData
{
  ScratchData(const Mapping<2> &mapping, const FiniteElement<2> &element)
      : fe_values(mapping, element, QGauss<2>(element.degree + 1),
                  update_values | update_JxW_values)
  {
  }

  ScratchData(const ScratchData &other)
      : ScratchData(other.fe_values.get_mapping(), other.fe_values.get_fe())
  {
  }

  FEValues<2> fe_values;
  fulmar::WorkerScratch euler;
};

void add_mass_matrix(const FEValues<2> &values, const double factor,
                     fulmar::WorkerCopy::MatrixBlock &block)
{
  const FiniteElement<2> &element = values.get_fe();
  for (const unsigned int q : values.quadrature_point_indices())
    for (const unsigned int i : values.dof_indices())
      for (const unsigned int j : values.dof_indices())
        if (element.system_to_component_index(i).first ==
            element.system_to_component_index(j).first)
          block.values(i, j) +=
              factor * values.shape_value(i, q) * values.shape_value(j, q) * values.JxW(q);
}

class GravityProblem
{
public:
  GravityProblem() : mesh(MPI_COMM_WORLD), element(FE_DGQ<2>(1), 4), dof_handler(mesh)
  {
    GridGenerator::hyper_cube(mesh, 0, 1, /*colorize=*/true);
    mesh.refine_global(2);
  }

  void run();

private:
  void setup_system();
  void assemble_system(const fulmar::EulerWorkers<2> &matrix_workers,
                       const fulmar::EulerWorkers<2> &vector_workers, double inverse_time_step);
  Field solve(const fulmar::EulerPreconditioner &preconditioner) const;
  Field solve_flow(const fulmar::EulerAssembler<2> &assembler);

  parallel::distributed::Triangulation<2> mesh;
  const MappingQ<2> mapping{1};
  const FESystem<2> element;
  DoFHandler<2> dof_handler;
  TrilinosWrappers::SparseMatrix system_matrix;
  Field right_hand_side;
};

void GravityProblem::setup_system()
{
  dof_handler.distribute_dofs(element);
  DynamicSparsityPattern pattern(DoFTools::extract_locally_relevant_dofs(dof_handler));
  DoFTools::make_flux_sparsity_pattern(dof_handler, pattern);
  system_matrix.reinit(dof_handler.locally_owned_dofs(), pattern, MPI_COMM_WORLD, true);
  right_hand_side.reinit(dof_handler.locally_owned_dofs(), MPI_COMM_WORLD);
}

void GravityProblem::assemble_system(const fulmar::EulerWorkers<2> &matrix_workers,
                                     const fulmar::EulerWorkers<2> &vector_workers,
                                     const double inverse_time_step)
{
  const auto cell_worker = [&](const Cell &cell, ScratchData &scratch, fulmar::WorkerCopy &copy)
  {
    matrix_workers.cell_worker(cell, scratch.euler, copy);
    vector_workers.cell_worker(cell, scratch.euler, copy);

    scratch.fe_values.reinit(cell);
    std::vector<types::global_dof_index> indices(element.n_dofs_per_cell());
    cell->get_dof_indices(indices);
    copy.matrices.push_back({indices, indices, FullMatrix<double>(indices.size())});
    add_mass_matrix(scratch.fe_values, inverse_time_step, copy.matrices.back());
  };
  const auto boundary_worker =
      [&](const Cell &cell, const unsigned int f, ScratchData &scratch, fulmar::WorkerCopy &copy)
  {
    matrix_workers.boundary_worker(cell, f, scratch.euler, copy);
    vector_workers.boundary_worker(cell, f, scratch.euler, copy);
  };
  const auto face_worker = [&](const Cell &cell, const unsigned int f, const unsigned int sf,
                               const Cell &neighbor, const unsigned int nf, const unsigned int nsf,
                               ScratchData &scratch, fulmar::WorkerCopy &copy)
  {
    matrix_workers.face_worker(cell, f, sf, neighbor, nf, nsf, scratch.euler, copy);
    vector_workers.face_worker(cell, f, sf, neighbor, nf, nsf, scratch.euler, copy);
  };
  const auto copier = [&](const fulmar::WorkerCopy &copy)
  {
    copy.add_to_matrix(system_matrix);
    copy.add_to_vector(right_hand_side);
  };

  system_matrix = 0;
  right_hand_side = 0;
  MeshWorker::mesh_loop(dof_handler.active_cell_iterators(), cell_worker, copier,
                        ScratchData(mapping, element), fulmar::WorkerCopy(),
                        fulmar::EulerWorkers<2>::flags, boundary_worker, face_worker);
  system_matrix.compress(VectorOperation::add);
  right_hand_side.compress(VectorOperation::add);
}

// 3. The solvers
Field GravityProblem::solve(const fulmar::EulerPreconditioner &preconditioner) const
{
  Field solution(dof_handler.locally_owned_dofs(), MPI_COMM_WORLD);
  SolverControl control(200, 1e-8 * right_hand_side.l2_norm());
  const SolverGMRES<Field>::AdditionalData from_the_right(50, true);
  SolverGMRES<Field>(control, from_the_right)
      .solve(system_matrix, solution, right_hand_side, preconditioner);
  return solution;
}

Field GravityProblem::solve_flow(const fulmar::EulerAssembler<2> &assembler)
{
  Field state = assembler.project(isothermal_wind);
  for (unsigned int n_steps = 0; n_steps < 20; ++n_steps)
  {
    // The pseudo-time step grows tenfold each time, so the steps soon are Newton's.
    assemble_system(assembler.jacobian_workers(state), assembler.residual_workers(state),
                    std::pow(0.1, n_steps + 1));
    if (right_hand_side.l2_norm() < 1e-11)
      return state;
    Field step = solve(assembler.make_preconditioner(state));
    step *= -1;
    state.add(assembler.safe_step_fraction(state, step), step);
  }
  throw std::runtime_error("Newton's method did not converge.");
}

// 4. The adjoint, the bar and the next mesh
void GravityProblem::run()
{
  const auto mass = fulmar::make_volume_integral(
      air, [](const auto &flow, const Point<2> & /*position*/) { return flow.density; });
  const double true_mass = -std::expm1(-air.gamma * gravity) / (air.gamma * gravity);

  const ConditionalOStream out(std::cout, Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);
  out << "unknowns      bar    error  uncorrected\n" << std::scientific << std::setprecision(1);
  for (unsigned int level = 0; level < 8; ++level)
  {
    setup_system();
    const fulmar::EulerAssembler<2> assembler(mapping, dof_handler, make_equations());
    const Field state = solve_flow(assembler);

    assemble_system(assembler.transposed_jacobian_workers(state),
                    assembler.output_workers(mass, state), 0);
    const Field adjoint = solve(assembler.make_preconditioner(state).transposed());
    const fulmar::OutputEstimate estimate = assembler.estimate(*mass, state, adjoint);

    const double error = std::abs(estimate.value - true_mass);
    out << std::setw(8) << dof_handler.n_dofs() << "  " << estimate.error_bar << "  " << error
        << "      " << std::abs(estimate.uncorrected - true_mass) << '\n';
    if (!(error <= estimate.error_bar))
      throw std::runtime_error("The true mass is outside the bar.");
    if (estimate.error_bar < 1e-5)
      return;

    parallel::distributed::GridRefinement::refine_and_coarsen_fixed_number(
        mesh, estimate.indicators, 0.5, 0);
    mesh.execute_coarsening_and_refinement();
  }
  throw std::runtime_error("The bar has not met the tolerance.");
}
} // namespace

int main(int argc, char **argv)
try
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  GravityProblem().run();
  return 0;
}
catch (const std::exception &error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
