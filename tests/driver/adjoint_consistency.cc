#include "driver/case/flow_case.h"
#include "support/solved_flow.h"

namespace fulmar::internal
{
namespace
{
Settings settings_for(const std::string &wall, const bool is_consistent)
{
  Settings settings;
  settings.discretization.flux = "vijayasundaram";
  settings.discretization.wall = wall;
  settings.discretization.consistent_functional = is_consistent;
  return settings;
}

/// From the degree below, as a run starts.
tests::SolvedFlow solve_case(const FlowCase<2> &flow_case, const unsigned int degree)
{
  const auto space = tests::triangle_space(flow_case.geometry.mesh, tests::uniform_degree(degree));
  if (degree == 0)
    return {space, flow_case.problem,
            tests::constant_vector(*space, flow_case.free_stream.state())};
  const tests::SolvedFlow lower = solve_case(flow_case, degree - 1);
  return {space, flow_case.problem, change_degrees(*lower.space, lower.w, *space)};
}

/// The order of the bump's drag, from the differences between three meshes.
double drag_order(Settings settings, const unsigned int degree)
{
  settings.geometry.domain = "gaussian bump";
  std::vector<double> drags;
  for (const double fineness : {2, 4, 8})
  {
    settings.geometry.first_mesh_fineness = fineness;
    const FlowCase<2> flow_case = make_flow_case(settings);
    drags.push_back(solve_case(flow_case, degree).value(*flow_case.outputs.at("drag").functional));
  }
  return std::log2(std::abs((drags[0] - drags[1]) / (drags[1] - drags[2])));
}

/// The norm of the jumps of the bump's drag adjoint, at degree 3.
double adjoint_oscillation(Settings settings)
{
  settings.geometry.domain = "gaussian bump";
  settings.geometry.first_mesh_fineness = 3;
  const FlowCase<2> flow_case = make_flow_case(settings);
  tests::SolvedFlow flow = solve_case(flow_case, 3);
  const Vector z = flow.adjoint(*flow_case.outputs.at("drag").functional);
  double squares = 0;
  std::array<std::vector<State<2>>, 2> traces;
  for (const SpaceFace<2> &face : flow.space->faces())
    if (!face.at_boundary())
    {
      evaluate_trace(*flow.space, face, 0, z, traces[0]);
      evaluate_trace(*flow.space, face, 1, z, traces[1]);
      for (unsigned int q = 0; q < face.points.size(); ++q)
      {
        add(traces[0][q], -1, traces[1][q]);
        squares += face.points[q].weight * dot(traces[0][q], traces[0][q]);
      }
    }
  return std::sqrt(squares);
}
} // namespace

TEST(AdjointConsistency, DoublesTheOrderOfTheDrag)
{
  for (const char *wall : {"mirror", "boundary value"})
    for (const unsigned int degree : {1, 2})
      EXPECT_NEAR(drag_order(settings_for(wall, true), degree), 2 * degree + 1, 0.5) << wall;
}

TEST(AdjointConsistency, TakesTheOscillationOutOfTheAdjoint)
{
  const double inconsistent = adjoint_oscillation(settings_for("mirror", false));
  EXPECT_LT(adjoint_oscillation(settings_for("mirror", true)), inconsistent / 10);
  EXPECT_LT(adjoint_oscillation(settings_for("boundary value", true)), inconsistent / 10);
}
} // namespace fulmar::internal
