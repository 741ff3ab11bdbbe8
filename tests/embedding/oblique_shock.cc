#include "vortex_application.h"

namespace fulmar::tests::vortex_application
{
TEST(Embedding, FindsThePressureBehindAnObliqueShock)
{
  // The jump conditions, for a stream of Mach 2 and a shock at 40 degrees to it.
  constexpr double mach = 2;
  const double shock_angle = 40 * dealii::numbers::PI / 180;
  const double normal_square = std::pow(mach * std::sin(shock_angle), 2);
  const double density = 2.4 * normal_square / (0.4 * normal_square + 2);
  const double pressure = (2.8 * normal_square - 0.4) / 2.4 / 1.4;

  BoundaryContext<2> outside;
  outside.free_stream.mach = mach;
  outside.free_stream.angle = std::atan(std::tan(shock_angle) / density) - shock_angle;
  const EulerEquations<2> flow(outside,
                               {{0, "far field"}, {1, "far field"}, {2, "wall"}, {3, "far field"}});
  dealii::Triangulation<2> mesh;
  dealii::GridGenerator::subdivided_hyper_cube(mesh, 8, 0, 1, true);
  Application application(mesh, systems<dealii::FE_DGQ<2>>({1}));
  const Assembler assembler(dealii::MappingQ<2>(1), application.dofs, flow);
  const Assembler::Vector state =
      application.solve_flow(assembler, [&](const auto &) { return outside.free_stream.state(); });

  OutputContext<2> definition;
  definition.chosen = {2};
  definition.boundary_integrand = "p";
  const OutputEstimate force =
      application.estimate(assembler, *built_in_output("boundary_integral", definition), state);
  RecordProperty("error", std::to_string(force.value - pressure));
  RecordProperty("bar", std::to_string(force.error_bar));
  EXPECT_NEAR(force.value, pressure, force.error_bar);
  EXPECT_LT(force.error_bar, 0.1 * (pressure - outside.free_stream.pressure()));
}
} // namespace fulmar::tests::vortex_application
