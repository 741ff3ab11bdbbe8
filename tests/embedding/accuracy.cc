#include <deal.II/distributed/shared_tria.h>
#include <deal.II/lac/trilinos_precondition.h>

#include "vortex_application.h"

namespace fulmar::tests::vortex_application
{
namespace
{
/// On coarse cells the viscosity would act, and hide the order and the gain of the correction.
template <int dim = 2>
EulerEquations<dim> smooth_equations()
{
  EulerEquations<dim> result = equations<dim>();
  result.shock_capturing = false;
  return result;
}

template <int dim>
OutputEstimate force_on(const dealii::Mapping<dim> &mapping, const dealii::Triangulation<dim> &mesh,
                        const dealii::hp::FECollection<dim> &elements,
                        const EulerEquations<dim> &flow = smooth_equations<dim>())
{
  Application application(mesh, elements);
  const EulerAssembler<dim> assembler(mapping, application.dofs, flow);
  return application.estimate(assembler, *outer_force<dim>(), application.solve_flow(assembler));
}

/// `least_gain` is by how much the correction must lower the error.
void expect_a_bar_that_holds(const std::string &name, const OutputEstimate &force,
                             const double least_gain,
                             const double truth = supersonic_vortex::exact_outer_force())
{
  SCOPED_TRACE(name);
  const double error = std::abs(force.value - truth);
  const double uncorrected = std::abs(force.uncorrected - truth);
  testing::Test::RecordProperty(
      name,
      (testing::Message() << uncorrected << ' ' << error << ' ' << force.error_bar).GetString());
  EXPECT_LT(error, force.error_bar);
  EXPECT_LT(least_gain * error, uncorrected);
  EXPECT_LT(force.error_bar, 100 * uncorrected);
}

template <typename MakeMesh>
void expect_order(const dealii::Mapping<2> &mapping, const MakeMesh &make_mesh,
                  const Elements &elements)
{
  std::vector<double> errors;
  for (const unsigned int n_refinements : {1, 2})
  {
    dealii::Triangulation<2> mesh;
    make_mesh(mesh, n_refinements);
    Application application(mesh, elements);
    const Assembler assembler(mapping, application.dofs, smooth_equations());
    errors.push_back(assembler.evaluate(*density_error(), application.solve_flow(assembler)));
  }
  const double order = std::log2(errors[0] / errors[1]);
  testing::Test::RecordProperty(elements[0].get_name(), std::to_string(order));
  // Upwind schemes are sure of half an order above the degree.
  EXPECT_GT(order, elements[0].degree + 0.5) << elements[0].get_name();
}
} // namespace

TEST(Embedding, ConvergesAtTheOrderOfEachElement)
{
  const dealii::MappingQ<2> mapping(4);
  expect_order(mapping, make_ring, systems<dealii::FE_DGQ<2>>({2}));
  expect_order(mapping, make_ring, systems<dealii::FE_DGQLegendre<2>>({1}));
  expect_order(mapping, make_ring, systems<dealii::FE_DGP<2>>({3}));
  expect_order(dealii::MappingFE<2>(dealii::FE_SimplexP<2>(2)), make_ring_of_triangles,
               systems<dealii::FE_SimplexDGP<2>>({1}));
}

TEST(EmbeddingParallel, CorrectsAForceAndHoldsItsBar)
{
  Forest mesh(MPI_COMM_WORLD);
  make_ring(mesh, 1);
  refine_a_sector(mesh);
  const dealii::MappingQ<2> mapping(4);
  expect_a_bar_that_holds("dgq", force_on(mapping, mesh, systems<dealii::FE_DGQ<2>>({1, 2})), 5);
  expect_a_bar_that_holds("dgp", force_on(mapping, mesh, systems<dealii::FE_DGP<2>>({2})), 5);
}

TEST(EmbeddingParallel, CorrectsAForceAndHoldsItsBarOnHexahedra)
{
  dealii::parallel::distributed::Triangulation<3> mesh(MPI_COMM_WORLD);
  make_solid_ring(mesh);
  refine_a_sector(mesh);
  expect_a_bar_that_holds("hexahedra",
                          force_on(dealii::MappingQ<3>(2), mesh, systems<dealii::FE_DGP<3>>({2})),
                          2, depth * supersonic_vortex::exact_outer_force());
}

TEST(Embedding, ConvergesAtFullOrderOnTetrahedra)
{
  BoundaryContext<3> context;
  context.state = exact_state<3>;
  const EulerEquations<3> flow(context, {{0, "far field"}});
  const auto error_on = [&](const unsigned int n)
  {
    dealii::Triangulation<3> mesh;
    dealii::GridGenerator::subdivided_hyper_rectangle_with_simplices(mesh, {n, n, n}, {0.8, 0.8, 0},
                                                                     {1, 1, 0.2});
    const dealii::MappingFE<3> mapping((dealii::FE_SimplexP<3>(1)));
    Application<3> application(mesh, systems<dealii::FE_SimplexDGP<3>>({2}));
    const EulerAssembler<3> assembler(mapping, application.dofs, flow);
    return assembler.evaluate(*density_error<3>(), application.solve_flow(assembler));
  };
  EXPECT_GT(error_on(1) / error_on(2), 5.5);
}

TEST(EmbeddingParallel, HoldsItsBarWhereViscosityActsOnCoarseCells)
{
  Forest mesh(MPI_COMM_WORLD);
  make_ring(mesh, 1);
  refine_a_sector(mesh);
  const dealii::MappingQ<2> mapping(4);
  const Elements elements = systems<dealii::FE_DGQ<2>>({1, 2});
  const OutputEstimate force = force_on(mapping, mesh, elements, equations());
  EXPECT_NEAR(force.value, supersonic_vortex::exact_outer_force(), force.error_bar);
  EXPECT_GT(std::abs(force.uncorrected - force_on(mapping, mesh, elements).uncorrected), 1e-6);
}

TEST(Embedding, HoldsItsBarWhereTheMappingMissesTheWall)
{
  dealii::Triangulation<2> mesh;
  make_ring(mesh, 2);
  expect_a_bar_that_holds(
      "polygon", force_on(dealii::MappingQ<2>(1), mesh, systems<dealii::FE_DGQ<2>>({1})), 2);
  expect_a_bar_that_holds(
      "parabolas", force_on(dealii::MappingQ<2>(2), mesh, systems<dealii::FE_DGP<2>>({3})), 2);
}

TEST(Embedding, HoldsItsBarOnTriangles)
{
  dealii::Triangulation<2> mesh;
  make_ring_of_triangles(mesh, 1);
  for (const unsigned int degree : {1, 2})
    expect_a_bar_that_holds("degree_" + std::to_string(degree),
                            force_on(dealii::MappingFE<2>(dealii::FE_SimplexP<2>(degree)), mesh,
                                     systems<dealii::FE_SimplexDGP<2>>({degree})),
                            2);
}

TEST(Embedding, CoversZeroWithTheBarOfAnErrorNorm)
{
  dealii::Triangulation<2> mesh;
  make_ring(mesh, 1);
  Application application(mesh, systems<dealii::FE_DGQ<2>>({2}));
  const Assembler assembler(dealii::MappingQ<2>(4), application.dofs, smooth_equations());
  const OutputEstimate norm =
      application.estimate(assembler, *density_error(), application.solve_flow(assembler));
  EXPECT_GT(norm.error_bar, norm.value);
  EXPECT_LT(norm.error_bar, 5 * norm.value);
}

TEST(EmbeddingParallel, WorksOnASharedMeshWithAnIterativeSolver)
{
  dealii::parallel::shared::Triangulation<2> mesh(MPI_COMM_WORLD);
  make_ring(mesh, 1);
  dealii::DoFHandler<2> dofs(mesh);
  dofs.distribute_dofs(systems<dealii::FE_DGQ<2>>({2}));
  dealii::DynamicSparsityPattern pattern(dofs.n_dofs());
  dealii::DoFTools::make_flux_sparsity_pattern(dofs, pattern);
  Assembler::Matrix matrix;
  matrix.reinit(dofs.locally_owned_dofs(), pattern, MPI_COMM_WORLD);
  const auto solve = [&](const Assembler::Vector &right_hand_side)
  {
    dealii::TrilinosWrappers::PreconditionBlockJacobi factors;
    factors.initialize(matrix, {dofs.get_fe().n_dofs_per_cell()});
    dealii::SolverControl control(500, 1e-11);
    const dealii::TrilinosWrappers::SolverGMRES::AdditionalData long_restart(false, 200);
    Assembler::Vector solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
    dealii::TrilinosWrappers::SolverGMRES(control, long_restart)
        .solve(matrix, solution, right_hand_side, factors);
    return solution;
  };

  const Assembler assembler(dealii::MappingQ<2>(4), dofs, smooth_equations());
  Assembler::Vector state = assembler.project(supersonic_vortex::state);
  for (unsigned int n_steps = 0; n_steps < 3; ++n_steps)
  {
    assembler.assemble_jacobian(state, matrix);
    state -= solve(assembler.assemble_residual(state));
  }
  EXPECT_LT(assembler.assemble_residual(state).l2_norm(), 1e-10);

  assembler.assemble_transposed_jacobian(state, matrix);
  const Assembler::Vector adjoint = solve(assembler.assemble_derivative(*outer_force(), state));
  expect_a_bar_that_holds("gmres", assembler.estimate(*outer_force(), state, adjoint), 5);
}

TEST(EmbeddingParallel, AgreesWithASerialMeshOnASubCommunicator)
{
  const dealii::MappingQ<2> mapping(3);
  const auto force_of = [&](dealii::Triangulation<2> &mesh, const Elements &elements)
  {
    make_ring(mesh, 1);
    return force_on(mapping, mesh, elements);
  };
  dealii::Triangulation<2> serial;
  const OutputEstimate expected = force_of(serial, systems<dealii::FE_DGQ<2>>({1, 2}));

  // The first rank of three is alone, and has more to do than the others.
  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank == 0, rank, &part);
  for (unsigned int n = 0; n < (rank == 0 ? 2 : 1); ++n)
  {
    Forest mesh(part);
    const OutputEstimate force = force_of(mesh, systems<dealii::FE_DGQLegendre<2>>({1, 2}));
    EXPECT_NEAR(force.uncorrected, expected.uncorrected, 1e-10);
    EXPECT_NEAR(force.value, expected.value, 1e-2 * expected.error_bar);
    EXPECT_NEAR(dealii::Utilities::MPI::sum(force.indicators.l1_norm(), part) /
                    expected.indicators.l1_norm(),
                1, 1e-2);
    for (const auto &cell : mesh.active_cell_iterators())
      EXPECT_EQ(force.indicators[cell->active_cell_index()] > 0, cell->is_locally_owned());
  }
  MPI_Comm_free(&part);
}
} // namespace fulmar::tests::vortex_application
