#include "support/forest_spaces.h"
#include "support/solved_flow.h"

namespace fulmar::internal
{
using namespace tests;

namespace
{
/// The subsonic flow out of a point outside the box. Its mass flux falls with a sphere's area.
template <int dim>
State<dim> source_state(const dealii::Point<dim> &x)
{
  dealii::Point<dim> source;
  for (int d = 0; d < dim; ++d)
    source[d] = -1 - 0.3 * d;
  const Direction<dim> arm = x - source;
  const double mass_flux = 0.4 * std::pow(source.norm() / arm.norm(), dim - 1);

  // Bernoulli's equation, from a unit density and sound speed at rest.
  double density = 1;
  for (unsigned int step = 0; step < 60; ++step)
    density = std::pow(1 - 0.2 * std::pow(mass_flux / density, 2), 2.5);
  return Gas<dim>().state(density, mass_flux / density * arm / arm.norm(),
                          std::pow(density, 1.4) / 1.4);
}

template <int dim>
SolvedFlowIn<dim> solve_source_flow(const std::shared_ptr<HpSpace<dim>> &space)
{
  EulerProblem<dim> problem;
  problem.flux = numerical_fluxes<dim>().create("roe", problem.gas);
  problem.boundaries[0] = std::make_shared<FarField<dim>>(
      problem.gas, [](const BoundaryPoint<dim> &point) { return source_state(point.position); });
  return {space, problem, source_state<dim>};
}

template <int dim>
void expect_full_orders(const unsigned int n_refinements)
{
  for (unsigned int degree = 1; degree <= 3; ++degree)
  {
    const auto error = [&](const unsigned int level)
    {
      const auto flow =
          solve_source_flow(bent_box_space<dim>(uniform_degree<dim>(degree), 2, level));
      return l2_error(*flow.space, flow.w, source_state<dim>);
    };
    const double order = std::log2(error(n_refinements) / error(n_refinements + 1));
    testing::Test::RecordProperty("order_at_degree_" + std::to_string(degree),
                                  std::to_string(order));
    EXPECT_GT(order, degree + 0.8);
  }
}
} // namespace

TEST(SourceFlow, ConvergesAtOneOrderAboveTheDegreeOnQuadrilaterals)
{
  expect_full_orders<2>(2);
}

TEST(SourceFlow, ConvergesAtOneOrderAboveTheDegreeOnHexahedra)
{
  expect_full_orders<3>(0);
}

TEST(SourceFlowParallel, HasTheSolutionOfOneRankOnHexahedra)
{
  const auto fingerprint = [](const MPI_Comm communicator)
  {
    const auto flow =
        solve_source_flow(bent_box_space<3>(mixed_degrees<3>(1, 3), 3, 0, communicator));
    return flow.w * random_vector(*flow.space, "x");
  };
  EXPECT_NEAR(fingerprint(MPI_COMM_WORLD), fingerprint(MPI_COMM_SELF), 1e-9);
}
} // namespace fulmar::internal
