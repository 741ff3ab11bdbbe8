#include <fulmar/adaptation/metric_remeshing.h>
#include <fulmar/adaptation/wishes.h>
#include <fulmar/algebra/shared_failure.h>
#include <fulmar/base/tune.h>
#include <fulmar/driver/parameters.h>
#include <fulmar/driver/simulation.h>
#include <fulmar/fe/projection.h>
#include <fulmar/io/result_files.h>

#include "console.h"
#include "level.h"

namespace fulmar
{
namespace internal
{
namespace
{
FlowCase read_input(const Settings &settings, const MPI_Comm communicator, Console &console)
{
  validate(settings);
  FlowCase flow_case;
  with_shared_failure<InputError>(communicator, [&] { flow_case = make_flow_case(settings); });
  for (const std::string &note : flow_case.notes)
    console.line(note);
  return flow_case;
}

/// Dolejší and Roskovec's Algorithm 1.
class AdaptiveLoop
{
public:
  AdaptiveLoop(const Settings &settings, const MPI_Comm communicator, std::ostream &log)
      : settings(settings), communicator(communicator), console(log, communicator),
        flow_case(read_input(settings, communicator, console)),
        folder(settings.output.folder, communicator),
        adaptor(flow_case.first_mesh,
                orthonormal_family(
                    std::max(settings.discretization.degree, settings.adaptation.max_degree) + 1),
                communicator)
  {
  }

  Result run()
  {
    auto start = cold_start();
    double expected = 1e-3;
    for (unsigned int index = 0;; ++index)
    {
      Level level(settings, flow_case, std::move(start));
      level.solve_flow(control(index == 0 ? 1e3 : TUNE(WARMCFL, 1e4), expected));
      for (const std::string &target : settings.goal.targets)
        level.estimate(target);
      LevelResult r = level.result();
      r.seconds = console.seconds();
      result.levels.push_back(r);
      result.best = r;
      console.level(index, r, settings.goal.targets);
      double bar = 0;
      for (const std::string &target : settings.goal.targets)
        bar = std::max(bar, *r.coefficients[target].error);
      if (bar <= settings.goal.tolerance || index + 1 >= settings.goal.max_levels ||
          r.n_unknowns > settings.goal.max_unknowns)
      {
        result.status = Status::converged;
        if (settings.output.fields)
          level.write_fields(folder);
        level.write_surface(folder);
        folder.write("result.json", [&](std::ostream &s) { write_result_json(s, result); });
        return result;
      }
      WishOptions options;
      options.max_degree = settings.adaptation.max_degree;
      if (settings.adaptation.mode == "h")
        options.min_degree = options.max_degree = settings.discretization.degree;
      if (!settings.adaptation.anisotropic)
        options.max_aspect_ratio = 1;
      const double reduction =
          std::clamp(TUNE(AIM, 0.6) * settings.goal.tolerance / bar, TUNE(RED, 0.1), 0.6);
      options.may_keep_cells =
          settings.adaptation.mode == "hp" && bar < TUNE(KFAR, 10) * settings.goal.tolerance;
      options.error = reduction * level.indicator_sum();
      options.max_unknowns = TUNE(GROWTH, 2) * r.n_unknowns / 4;
      expected = reduction * bar;
      start =
          level.adapt(adaptor, choose_wishes(level.cell_errors(adaptor), options, communicator));
    }
  }

private:
  NonlinearControl control(const double cfl, const double expected_error)
  {
    NonlinearControl result;
    result.initial_cfl = cfl;
    result.max_steps = settings.solver.max_steps;
    result.tolerance = std::max(1e-12, TUNE(NTOL, 1e-2) * expected_error *
                                           flow_case.free_stream.dynamic_pressure());
    result.progress = [this](const NonlinearState &state) { console.progress(state); };
    return result;
  }

  /// Solves the first mesh at rising degrees, each from the one below.
  TriangulationAdaptor<2>::Adapted cold_start()
  {
    TriangulationAdaptor<2>::Adapted start{adaptor.uniform_space(0), {}};
    start.vectors = {
        project<2>(*start.space, [&](auto &) { return flow_case.free_stream.state(); })};
    for (unsigned int degree = 0; degree < settings.discretization.degree; ++degree)
    {
      Level level(settings, flow_case, std::move(start));
      level.solve_flow(control(degree == 0 ? 10 : 100, 1));
      start = {adaptor.uniform_space(degree + 1), {}};
      start.vectors = {change_degrees(level.space(), level.state(), *start.space)};
    }
    return start;
  }

  const Settings &settings;
  MPI_Comm communicator;
  Console console;
  FlowCase flow_case;
  OutputFolder folder;
  MetricRemeshing adaptor;
  Result result;
};
} // namespace
} // namespace internal

Result simulate(const Settings &settings, const MPI_Comm communicator, std::ostream &log)
{
  return internal::AdaptiveLoop(settings, communicator, log).run();
}

void check_input(const Settings &settings, const MPI_Comm communicator, std::ostream &log)
{
  internal::Console console(log, communicator);
  const internal::FlowCase flow_case = internal::read_input(settings, communicator, console);
  console.line("The input is valid. The first mesh has " +
               std::to_string(flow_case.first_mesh.triangles.size()) + " cells.");
}
} // namespace fulmar
