#include <deal.II/fe/fe_dgp_nonparametric.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/grid/grid_tools.h>

#include "vortex_application.h"

namespace fulmar::tests::vortex_application
{
namespace
{
template <typename Error = InputError>
void expect_refusal(const std::string &words, const std::function<void()> &step)
{
  try
  {
    step();
    ADD_FAILURE() << "nothing was thrown with '" << words << "'";
  }
  catch (const Error &error)
  {
    EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
  }
}

void expect_refused_setup(const std::string &words, const dealii::Triangulation<2> &mesh,
                          const Elements &elements, const EulerEquations<2> &flow = equations())
{
  dealii::DoFHandler<2> dofs(mesh);
  if (elements.size() > 0)
    dofs.distribute_dofs(elements);
  const auto &mapping = mesh.get_reference_cells()[0].get_default_linear_mapping<2, 2>();
  expect_refusal(words, [&] { const Assembler assembler(mapping, dofs, flow); });
}
} // namespace

TEST(EmbeddingParallel, RefusesElementsAndEquationsThatItCannotTake)
{
  Forest mesh(MPI_COMM_WORLD);
  make_ring(mesh, 1);
  const dealii::FE_DGQ<2> linear(1);
  expect_refused_setup("distribute_dofs", mesh, {});
  expect_refused_setup("is continuous", mesh, systems<dealii::FE_Q<2>>({1}));
  expect_refused_setup("number of components, 3", mesh, Elements(dealii::FESystem<2>(linear, 3)));
  expect_refused_setup("mixes degrees", mesh,
                       Elements(dealii::FESystem<2>(linear, 3, dealii::FE_DGQ<2>(2), 1)));
  expect_refused_setup("not made of polynomials", mesh,
                       systems<dealii::FE_DGPNonparametric<2>>({1}));
  Elements elements = systems<dealii::FE_DGQ<2>>({1});
  Elements mixed = elements;
  mixed.push_back(systems<dealii::FE_DGP<2>>({2})[0]);
  expect_refused_setup("another kind", mesh, mixed);

  // Only one rank has this boundary.
  EulerEquations<2> flow = equations();
  flow.boundaries.erase(3);
  expect_refused_setup("boundary id 3 has no condition", mesh, elements, flow);
  BoundaryContext<2> context;
  context.vortex_centre.emplace();
  flow.boundaries[3] = built_in_condition("far field", context);
  expect_refused_setup("depends on the lift", mesh, elements, flow);
  context.free_stream.gas.gamma = 1;
  expect_refusal("above 1", [&] { const EulerEquations<2> isothermal(context); });
  expect_refusal("Choose from", [] { built_in_flux<2>("unheard of"); });
}

TEST(Embedding, RefusesMeshesThatItCannotTake)
{
  dealii::Triangulation<2> square;
  dealii::GridGenerator::subdivided_hyper_cube(square, 1, 0, 1, true);
  std::vector<dealii::GridTools::PeriodicFacePair<dealii::Triangulation<2>::cell_iterator>> pairs;
  dealii::GridTools::collect_periodic_faces(square, 0, 1, 0, pairs);
  square.add_periodicity(pairs);
  expect_refused_setup("own periodic neighbour", square, systems<dealii::FE_DGQ<2>>({1}));

#ifndef DEBUG // Otherwise deal.II aborts first.
  dealii::Triangulation<2> dart;
  dealii::GridGenerator::hyper_cube(dart, 0, 1, true);
  dart.begin_active()->vertex(3) = {0.1, 0.1};
  expect_refused_setup("folds a cell", dart, systems<dealii::FE_DGQ<2>>({1}));
#endif

  dealii::Triangulation<2> triangles;
  make_ring_of_triangles(triangles, 0);
  refine_a_sector(triangles);
  expect_refused_setup("hanging nodes", triangles, systems<dealii::FE_SimplexDGP<2>>({1}));
}

TEST(EmbeddingParallel, RefusesArgumentsThatDoNotFit)
{
  Forest mesh(MPI_COMM_WORLD);
  make_ring(mesh, 1);
  Application application(mesh, systems<dealii::FE_DGQ<2>>({1}));
  const Assembler assembler(dealii::MappingQ<2>(2), application.dofs, equations());
  Assembler::Vector state = assembler.project(supersonic_vortex::state);

  expect_refusal("The state has 0 entries", [&] { assembler.assemble_residual({}); });
  expect_refusal("The adjoint has 0", [&] { assembler.estimate(*outer_force(), state, {}); });
  expect_refusal("no boundary", [&] { assembler.evaluate(*built_in_output<2>("lift"), state); });
  expect_refusal("Courant", [&] { assembler.assemble_jacobian(state, application.matrix, 0); });

  Assembler::Matrix matrix;
  expect_refusal("flux_sparsity", [&] { assembler.assemble_jacobian(state, matrix); });
  dealii::DynamicSparsityPattern pattern(application.dofs.n_dofs());
  dealii::DoFTools::make_sparsity_pattern(application.dofs, pattern);
  matrix.reinit(application.dofs.locally_owned_dofs(), pattern, MPI_COMM_WORLD);
  expect_refusal("flux_sparsity", [&] { assembler.assemble_jacobian(state, matrix); });

  state *= -1;
  expect_refusal<ComputationError>("not positive",
                                   [&] { assembler.assemble_jacobian(state, application.matrix); });
}

TEST(EmbeddingParallel, RefusesAMeshOrElementsThatHaveChanged)
{
  Forest mesh(MPI_COMM_WORLD);
  make_ring(mesh, 1);
  dealii::DoFHandler<2> dofs(mesh);
  const auto expect_stale_after = [&](const std::function<void()> &change)
  {
    dofs.distribute_dofs(systems<dealii::FE_DGQ<2>>({1})[0]);
    const Assembler assembler(dealii::MappingQ<2>(2), dofs, equations());
    const Assembler::Vector state = assembler.project(supersonic_vortex::state);
    change();
    expect_refusal("have changed", [&] { assembler.assemble_residual(state); });
  };
  expect_stale_after([&] { dofs.distribute_dofs(systems<dealii::FE_DGQLegendre<2>>({1})[0]); });
  expect_stale_after([&] { dealii::GridTools::scale(1.01, mesh); });
  expect_stale_after([&] { refine_a_sector(mesh); });
  expect_refusal("do not fit its cells",
                 [&] { const Assembler assembler(dealii::MappingQ<2>(2), dofs, equations()); });
}

TEST(EmbeddingParallel, LeavesTheFlagsAndNumbersOfTheApplication)
{
  Forest mesh(MPI_COMM_WORLD);
  make_ring(mesh, 1);
  Application application(mesh, systems<dealii::FE_DGP<2>>({1, 2}));
  mesh.begin_active()->set_user_flag();
  mesh.begin_active()->face(1)->set_user_flag();
  mesh.begin_active()->set_refine_flag();
  const auto snapshot = [&]
  {
    std::ostringstream text;
    mesh.save_user_flags(text);
    mesh.save_refine_flags(text);
    std::vector<dealii::types::global_dof_index> indices;
    for (const auto &cell : application.dofs.active_cell_iterators())
      if (cell->is_locally_owned())
      {
        indices.resize(cell->get_fe().n_dofs_per_cell());
        cell->get_dof_indices(indices);
        text << testing::PrintToString(indices);
      }
    return text.str();
  };

  const std::string before = snapshot();
  const Assembler assembler(dealii::MappingQ<2>(2), application.dofs, equations());
  application.estimate(assembler, *outer_force(), application.solve_flow(assembler));
  EXPECT_EQ(snapshot(), before);
}
} // namespace fulmar::tests::vortex_application
