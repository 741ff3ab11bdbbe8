#include <fulmar/physics/differentiated.h>

#include "vortex_application.h"

namespace fulmar::tests::vortex_application
{
namespace
{
State<2> manufactured_state(const Point2 &x)
{
  return Gas<2>().state(1 + 0.2 * std::sin(3 * x[0] + 2 * x[1]),
                        Point2(0.5 + 0.1 * std::cos(4 * x[1]), 0.2 + 0.1 * std::sin(3 * x[0])),
                        0.7 + 0.1 * std::cos(2 * x[0] - 3 * x[1]));
}

/// By central differences of fourth order.
State<2> manufactured_divergence(const Point2 &x)
{
  constexpr double step = 1e-3;
  State<2> sum{};
  for (const Point2 &axis : {Point2(1, 0), Point2(0, 1)})
    for (const auto &[shift, weight] : {std::pair(1., 8.), {-1., -8.}, {2., -1.}, {-2., 1.}})
      internal::add(sum, weight / (12 * step),
                    Gas<2>().flux(manufactured_state(x + shift * step * axis), axis));
  return sum;
}

/// Its second term vanishes for the manufactured state, but is in the Jacobian and the adjoint.
EulerEquations<2> manufactured_equations()
{
  BoundaryContext<2> outside;
  outside.state = manufactured_state;
  EulerEquations<2> result(outside, {{0, "far field"}});
  result.source = make_source_term<2>(
      [](const auto &w, const Point2 &x)
      {
        const State<2> divergence = manufactured_divergence(x);
        const State<2> exact = manufactured_state(x);
        auto source = w;
        for (unsigned int c = 0; c < source.size(); ++c)
          source[c] = divergence[c] + exact[c] * exact[0] - w[c] * w[0];
        return source;
      });
  return result;
}
} // namespace

TEST(SourceTermParallel, GivesAManufacturedSolutionAtFullOrderWithABarThatHolds)
{
  OutputContext<2> context;
  context.exact_solution = manufactured_state;
  const auto norm = built_in_output("density_error", context);
  const auto mass = make_volume_integral(Gas<2>(), [](const auto &flow, const auto & /*x*/)
                                         { return flow.density; });
  const double true_mass = 1 + 0.2 * (std::sin(2.) + std::sin(3.) - std::sin(5.)) / 6;

  std::vector<double> norms;
  for (const unsigned int n_refinements : {2, 3})
  {
    Forest mesh(MPI_COMM_WORLD);
    dealii::GridGenerator::hyper_cube(mesh);
    mesh.refine_global(n_refinements);
    Application application(mesh, systems<dealii::FE_DGQ<2>>({2}));
    const Assembler assembler(dealii::MappingQ<2>(1), application.dofs, manufactured_equations());
    const Assembler::Vector state = application.solve_flow(assembler, manufactured_state);
    norms.push_back(assembler.evaluate(*norm, state));

    const OutputEstimate estimate = application.estimate(assembler, *mass, state);
    const double uncorrected = std::abs(estimate.uncorrected - true_mass);
    EXPECT_LT(std::abs(estimate.value - true_mass), estimate.error_bar);
    EXPECT_LT(std::abs(estimate.value - true_mass), uncorrected / 5);
    EXPECT_LT(estimate.error_bar, 100 * uncorrected);
  }
  EXPECT_GT(std::log2(norms[0] / norms[1]), 2.8);
}
} // namespace fulmar::tests::vortex_application
