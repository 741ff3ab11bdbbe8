#include "vortex_application.h"

namespace fulmar::tests::vortex_application
{
namespace
{
template <int dim>
void expect_exact_derivatives(const dealii::Mapping<dim> &mapping,
                              const dealii::Triangulation<dim> &mesh,
                              const dealii::hp::FECollection<dim> &elements)
{
  SCOPED_TRACE(elements[0].get_name());
  Application application(mesh, elements);
  const EulerAssembler<dim> assembler(mapping, application.dofs, equations<dim>());
  Assembler::Vector state = assembler.project(exact_state<dim>);
  state.add(1e-3, application.random_vector("state"));

  constexpr double step = 1e-7;
  const Assembler::Vector direction = application.random_vector("direction");
  std::array<Assembler::Vector, 2> ends{{state, state}};
  ends[0].add(-step, direction);
  ends[1].add(step, direction);
  Assembler::Vector slope = assembler.assemble_residual(ends[1]);
  slope -= assembler.assemble_residual(ends[0]);
  slope /= 2 * step;

  assembler.assemble_jacobian(state, application.matrix);
  Assembler::Vector miss = application.product(direction);
  const Assembler::Vector weight = application.random_vector("weight");
  const double weighted = weight * miss;
  miss -= slope;
  EXPECT_LT(miss.l2_norm(), 1e-6 * slope.l2_norm());

  assembler.assemble_transposed_jacobian(state, application.matrix);
  EXPECT_NEAR(application.product(weight) * direction, weighted, 1e-12 * slope.l2_norm());

  for (const auto &output : {outer_force<dim>(), density_error<dim>()})
    EXPECT_NEAR(assembler.assemble_derivative(*output, state) * direction,
                (assembler.evaluate(*output, ends[1]) - assembler.evaluate(*output, ends[0])) /
                    (2 * step),
                1e-7);
}
} // namespace

TEST(EmbeddingParallel, HasTheDerivativesOfFiniteDifferencesWithHangingFacesAndMixedDegrees)
{
  Forest mesh(MPI_COMM_WORLD);
  make_ring(mesh, 1);
  refine_a_sector(mesh);
  ASSERT_TRUE(mesh.has_hanging_nodes());
  const dealii::MappingQ<2> mapping(3);
  expect_exact_derivatives(mapping, mesh, systems<dealii::FE_DGQ<2>>({3, 0, 1, 2}));
  expect_exact_derivatives(mapping, mesh, systems<dealii::FE_DGQLegendre<2>>({1, 2}));
  expect_exact_derivatives(mapping, mesh, systems<dealii::FE_DGP<2>>({1, 3}));

  const dealii::FE_DGQ<2> nodal(2);
  const dealii::FESystem<2> momentum(dealii::FE_DGQLegendre<2>(2), 2);
  expect_exact_derivatives(mapping, mesh,
                           Elements(dealii::FESystem<2>(nodal, 1, momentum, 1, nodal, 1)));
}

TEST(EmbeddingParallel, HasTheDerivativesOfFiniteDifferencesOnHexahedra)
{
  dealii::parallel::distributed::Triangulation<3> mesh(MPI_COMM_WORLD);
  make_solid_ring(mesh);
  refine_a_sector(mesh);
  ASSERT_TRUE(mesh.has_hanging_nodes());
  expect_exact_derivatives(dealii::MappingQ<3>(2), mesh, systems<dealii::FE_DGQ<3>>({1, 2}));
}

TEST(Embedding, HasTheDerivativesOfFiniteDifferencesOnTriangles)
{
  dealii::Triangulation<2> mesh;
  make_ring_of_triangles(mesh, 0);
  expect_exact_derivatives(dealii::MappingFE<2>(dealii::FE_SimplexP<2>(2)), mesh,
                           systems<dealii::FE_SimplexDGP<2>>({1, 2}));
}

TEST(Embedding, TestsAgainstTheShapeFunctionsOfTheApplication)
{
  dealii::Triangulation<2> mesh;
  dealii::GridGenerator::subdivided_hyper_cube(mesh, 2);
  mesh.begin_active()->set_refine_flag(dealii::RefinementCase<2>::cut_x);
  mesh.execute_coarsening_and_refinement();
  const dealii::MappingQ<2> mapping(1);
  const Application application(mesh, systems<dealii::FE_DGQ<2>>({2}));
  const Assembler assembler(mapping, application.dofs, EulerEquations<2>({}, {{0, "wall"}}));

  // At rest and with a pressure of 1 + x + 2 y, only the momentum has a residual: its gradient.
  const Assembler::Vector residual = assembler.assemble_residual(assembler.project(
      [](const dealii::Point<2> &x) { return Gas<2>().state(1, {}, 1 + x[0] + 2 * x[1]); }));
  const dealii::FiniteElement<2> &element = application.dofs.get_fe();
  dealii::FEValues<2> values(mapping, element, dealii::QGauss<2>(3),
                             dealii::update_values | dealii::update_JxW_values);
  dealii::Vector<double> found(element.n_dofs_per_cell());
  for (const auto &cell : application.dofs.active_cell_iterators())
  {
    values.reinit(cell);
    cell->get_dof_values(residual, found);
    for (const unsigned int i : values.dof_indices())
    {
      double integral = 0;
      for (const unsigned int q : values.quadrature_point_indices())
        integral += values.shape_value(i, q) * values.JxW(q);
      const State<2> gradient{{0, 1, 2, 0}};
      EXPECT_NEAR(found[i], gradient[element.system_to_component_index(i).first] * integral, 1e-13);
    }
  }
}

TEST(Embedding, AddsTheMassMatrixOverThePseudoTimeStep)
{
  dealii::Triangulation<2> mesh;
  dealii::GridGenerator::subdivided_hyper_cube(mesh, 2);
  Application application(mesh, systems<dealii::FE_DGQ<2>>({1, 2}));
  const Assembler assembler(dealii::MappingQ<2>(1), application.dofs,
                            EulerEquations<2>({}, {{0, "far field"}}));
  const State<2> stream = FreeStream<2>().state();
  const Assembler::Vector state = assembler.project([&](const auto &) { return stream; });
  EXPECT_LT(assembler.assemble_residual(state).l2_norm(), 1e-13);

  assembler.assemble_jacobian(state, application.matrix);
  const double steady = application.product(state) * state;
  assembler.assemble_jacobian(state, application.matrix, 10);
  // Waves of speed 1.5 cross ten cells of size 0.5 in a step.
  EXPECT_NEAR(application.product(state) * state - steady,
              internal::dot(stream, stream) * 1.5 / (10 * 0.5), 1e-12);

  Assembler::Vector step = state;
  step *= -2;
  EXPECT_NEAR(assembler.safe_step_fraction(state, step), 0.25, 1e-12);
}
} // namespace fulmar::tests::vortex_application
