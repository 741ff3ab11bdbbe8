#include "flow_start.h"

#include <fulmar/driver/plugins.h>
#include <fulmar/fe/projection.h>

namespace fulmar::internal
{
LevelStart first_level(const Run &run, const MPI_Comm communicator)
{
  const Settings &settings = run.settings;
  const bool is_fixed = settings.adaptation.mode == "fixed" || settings.goal.max_levels == 1;
  const unsigned int highest_degree =
      settings.adaptation.mode == "hp"
          ? std::max(settings.discretization.degree, settings.adaptation.max_degree)
          : settings.discretization.degree;
  const auto adaptor = Plugins(settings).plane.adaptors.create(
      settings.adaptation.adaptor, {run.flow_case.geometry, highest_degree + 1, communicator});

  Fields<2> fields{adaptor->uniform_space(settings.discretization.degree), {}};
  fields.vectors = {project<2>(*fields.space, run.flow_case.initial_state)};
  constexpr double typical_first_error = 1e-3;
  return {adaptor, fields, is_fixed ? 0 : typical_first_error};
}

LevelStart with_degree(const LevelStart &start, const unsigned int degree)
{
  const std::shared_ptr space = start.adaptor->uniform_space(degree);
  return {start.adaptor,
          {space, {change_degrees(*start.guesses.space, start.guesses.vectors[0], *space)}},
          start.expected_error};
}

LevelStart climb_degrees(const Run &run, LevelStart start, const unsigned int n_degrees,
                         const double initial_cfl)
{
  constexpr double rough_error = 1;
  LevelStart lower{start.adaptor, start.guesses, rough_error};
  for (unsigned int degree = 0; degree < n_degrees; ++degree)
  {
    Level level(run, with_degree(lower, degree));
    level.solve_flow(degree == 0 ? initial_cfl : 10 * initial_cfl);
    lower = level.solution();
  }
  start.guesses.vectors[0] =
      change_degrees(*lower.guesses.space, lower.guesses.vectors[0], *start.guesses.space);
  return start;
}
} // namespace fulmar::internal
