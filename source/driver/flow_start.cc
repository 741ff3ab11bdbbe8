#include "flow_start.h"

#include <fulmar/adaptation/metric_remeshing.h>
#include <fulmar/fe/projection.h>

namespace fulmar::internal
{
LevelStart cold_start(const Run &run, const MPI_Comm communicator)
{
  const Settings &settings = run.settings;
  const bool is_fixed = settings.adaptation.mode == "fixed" || settings.goal.max_levels == 1;
  const unsigned int highest_degree =
      settings.adaptation.mode == "hp"
          ? std::max(settings.discretization.degree, settings.adaptation.max_degree)
          : settings.discretization.degree;
  const auto adaptor = std::make_shared<MetricRemeshing>(
      run.flow_case.first_mesh, orthonormal_family(highest_degree + 1), communicator);

  Fields<2> fields{adaptor->uniform_space(0), {}};
  fields.vectors = {
      project<2>(*fields.space, [&](auto &) { return run.flow_case.free_stream.state(); })};
  for (unsigned int degree = 0; degree < settings.discretization.degree; ++degree)
  {
    Level level(run, {adaptor, fields, 1});
    level.solve_flow(degree == 0 ? 10 : 100);
    fields.space = adaptor->uniform_space(degree + 1);
    fields.vectors = {
        change_degrees(level.space(), level.solution().guesses.vectors[0], *fields.space)};
  }
  constexpr double typical_first_error = 1e-3;
  return {adaptor, fields, is_fixed ? 0 : typical_first_error};
}
} // namespace fulmar::internal
