#include <fulmar/physics/differentiated.h>

#include <deal.II/lac/solver_gmres.h>
#include <deal.II/meshworker/mesh_loop.h>

#include "vortex_application.h"

namespace fulmar::tests::vortex_application
{
namespace
{
/// What a loop of some workers adds up to.
template <int dim>
struct LoopSums
{
  LoopSums(Application<dim> &application, const EulerWorkers<dim> &workers,
           const dealii::MeshWorker::AssembleFlags flags)
      : vector(application.dofs.locally_owned_dofs(), MPI_COMM_WORLD)
  {
    application.matrix = 0;
    dealii::MeshWorker::mesh_loop(
        application.dofs.active_cell_iterators(),
        [&](auto &&...arguments) { workers.cell_worker(arguments...); },
        [&](const WorkerCopy &copy)
        {
          copy.add_to_vector(vector);
          copy.add_to_matrix(application.matrix);
          value += copy.value();
        },
        WorkerScratch(), WorkerCopy(), flags,
        [&](auto &&...arguments) { workers.boundary_worker(arguments...); },
        [&](auto &&...arguments) { workers.face_worker(arguments...); });
    vector.compress(dealii::VectorOperation::add);
    application.matrix.compress(dealii::VectorOperation::add);
    value = dealii::Utilities::MPI::sum(value, MPI_COMM_WORLD);
  }

  Assembler::Vector vector;
  double value = 0;
};

double relative_distance(Assembler::Vector found, const Assembler::Vector &expected)
{
  found -= expected;
  return found.l2_norm() / expected.l2_norm();
}

template <int dim>
void expect_workers_equal_whole_assembly(const dealii::Triangulation<dim> &mesh,
                                         const dealii::hp::FECollection<dim> &elements,
                                         const dealii::MeshWorker::AssembleFlags flags)
{
  Application application(mesh, elements);
  EulerEquations<dim> flow = equations<dim>();
  flow.source = make_source_term<dim>(
      [](auto w, const dealii::Point<dim> &x)
      {
        w[1] = w[0] * w[2] * x[0];
        return w;
      });
  const EulerAssembler<dim> assembler(dealii::MappingQ<dim>(2), application.dofs, flow);
  Assembler::Vector state = assembler.project(exact_state<dim>);
  state.add(1e-2, application.random_vector("state"));
  const Assembler::Vector other = application.random_vector("other");
  const auto loop = [&](const EulerWorkers<dim> &workers)
  { return LoopSums<dim>(application, workers, flags); };

  const Assembler::Vector residual = assembler.assemble_residual(state);
  EXPECT_LT(relative_distance(loop(assembler.residual_workers(state)).vector, residual), 1e-13);
  EXPECT_NEAR(loop(assembler.weighted_residual_workers(state, other)).value, -(residual * other),
              1e-12);

  assembler.assemble_jacobian(state, application.matrix, 3);
  Assembler::Vector product = application.product(other);
  loop(assembler.jacobian_workers(state, 3));
  EXPECT_LT(relative_distance(application.product(other), product), 1e-13);

  assembler.assemble_transposed_jacobian(state, application.matrix);
  product = application.product(other);
  loop(assembler.transposed_jacobian_workers(state));
  EXPECT_LT(relative_distance(application.product(other), product), 1e-13);

  const auto pressure = make_volume_integral(flow.gas(), [](const auto &local, const auto &x)
                                             { return local.pressure * x[0]; });
  for (const auto &output : {outer_force<dim>(), pressure})
  {
    const LoopSums<dim> sums = loop(assembler.output_workers(output, state));
    EXPECT_NEAR(sums.value, assembler.evaluate(*output, state), 1e-13);
    EXPECT_LT(relative_distance(sums.vector, assembler.assemble_derivative(*output, state)), 1e-13);
  }
}
} // namespace

TEST(WorkersParallel, AddUpToTheWholeAssemblyWithAnyFlags)
{
  using namespace dealii::MeshWorker;
  Forest mesh(MPI_COMM_WORLD);
  make_ring(mesh, 1);
  refine_a_sector(mesh);
  constexpr AssembleFlags least = EulerWorkers<2>::flags;
  for (const AssembleFlags flags :
       {least, least | assemble_ghost_faces_once,
        assemble_own_cells | assemble_ghost_cells | assemble_boundary_faces |
            assemble_own_interior_faces_both | assemble_ghost_faces_both})
    expect_workers_equal_whole_assembly(mesh, systems<dealii::FE_DGQ<2>>({2, 0, 1}), flags);

  dealii::parallel::distributed::Triangulation<3> hexahedra(MPI_COMM_WORLD);
  make_solid_ring(hexahedra);
  refine_a_sector(hexahedra);
  expect_workers_equal_whole_assembly(hexahedra, systems<dealii::FE_DGQ<3>>({1}), least);
}

TEST(Workers, OutliveTheirAssemblerButNotItsMesh)
{
  dealii::Triangulation<2> mesh;
  make_ring(mesh, 0);
  Application application(mesh, systems<dealii::FE_DGQ<2>>({1}));
  const EulerWorkers<2> workers = [&]
  {
    const Assembler assembler(dealii::MappingQ<2>(1), application.dofs, equations());
    return assembler.residual_workers(assembler.project(exact_state<2>));
  }();
  WorkerScratch scratch;
  WorkerCopy copy;
  workers.cell_worker(application.dofs.begin_active(), scratch, copy);
  EXPECT_EQ(copy.vectors.at(0).rows.size(), 16u);

  mesh.refine_global();
  EXPECT_THROW(workers.cell_worker(application.dofs.begin_active(), scratch, copy), InputError);
}

TEST(PreconditionerParallel, LetsGmresSolveTheFlowAndTheAdjointInFewIterationsOnAnyMesh)
{
  for (const unsigned int n_refinements : {1, 3})
  {
    Forest mesh(MPI_COMM_WORLD);
    make_ring(mesh, n_refinements);
    Application application(mesh, systems<dealii::FE_DGQ<2>>({1, 2}));
    const Assembler assembler(dealii::MappingQ<2>(3), application.dofs, equations());
    const Assembler::Vector state = assembler.project(exact_state<2>);
    const Assembler::Vector source = application.random_vector("source");
    const auto expect_quick_solve = [&](const EulerPreconditioner &preconditioner)
    {
      dealii::SolverControl control(40, 1e-8 * source.l2_norm());
      dealii::PrimitiveVectorMemory<Assembler::Vector> memory;
      Assembler::Vector solution = source;
      solution = 0;
      EXPECT_NO_THROW(
          dealii::SolverGMRES<Assembler::Vector>(
              control, memory, dealii::SolverGMRES<Assembler::Vector>::AdditionalData(50, true))
              .solve(application.matrix, solution, source, preconditioner));
      EXPECT_LT(relative_distance(application.product(solution), source), 1e-7);
    };
    const EulerPreconditioner preconditioner = assembler.make_preconditioner(state);
    assembler.assemble_jacobian(state, application.matrix);
    expect_quick_solve(preconditioner);
    assembler.assemble_transposed_jacobian(state, application.matrix);
    expect_quick_solve(preconditioner.transposed());
  }
}
} // namespace fulmar::tests::vortex_application
