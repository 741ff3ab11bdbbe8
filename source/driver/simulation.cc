#include <fulmar/algebra/shared_failure.h>
#include <fulmar/driver/parameters.h>
#include <fulmar/driver/signals.h>
#include <fulmar/driver/simulation.h>
#include <fulmar/io/result_files.h>

#include <deal.II/base/multithread_info.h>

#include "recovery.h"
#include "stop_rule.h"

namespace fulmar
{
namespace internal
{
namespace
{
void require_mpi()
{
  int is_initialized = 0;
  MPI_Initialized(&is_initialized);
  if (is_initialized == 0)
    throw InputError(
        "MPI is not initialised. Create a dealii::Utilities::MPI::MPI_InitFinalize first.");
}

FlowCase read_input(const Settings &settings, const MPI_Comm communicator, Console &console)
{
  FlowCase flow_case;
  with_shared_failure<InputError>(communicator,
                                  [&]
                                  {
                                    validate(settings);
                                    flow_case = make_flow_case(settings);
                                  });
  for (const std::string &note : flow_case.notes)
    console.line(note);
  return flow_case;
}

/// Sets deal.II's number of threads while it lives.
class ThreadLimit
{
public:
  explicit ThreadLimit(const unsigned int n_threads)
  {
    dealii::MultithreadInfo::set_thread_limit(std::max(n_threads, 1u));
  }
  ~ThreadLimit() { dealii::MultithreadInfo::set_thread_limit(before); }
  ThreadLimit(const ThreadLimit &) = delete;
  ThreadLimit &operator=(const ThreadLimit &) = delete;

private:
  unsigned int before = dealii::MultithreadInfo::n_threads();
};

/// Dolejší and Roskovec's Algorithm 1.
class AdaptiveLoop
{
public:
  AdaptiveLoop(const Settings &given, const MPI_Comm communicator, std::ostream &log,
               const Signals &signals)
      : given(given), signals(signals), communicator(communicator), console(log, communicator),
        flow_case(read_input(given, communicator, console)),
        settings(with_unique_targets(given, flow_case)),
        folder(settings.output.folder, communicator), run{settings, flow_case, console}
  {
  }

  Result execute()
  {
    attempt(
        [&]
        {
          begin_files();
          const Verdict verdict = adapt_until_done();
          result.status = verdict.status;
          result.message = verdict.message;
          if (verdict.status == Status::converged && settings.goal.targets != given.goal.targets)
          {
            result.status = Status::limit;
            result.message = "The lift of this body is not unique, so no tolerance can be met for "
                             "it. The mesh is adapted to the drag.";
          }
        });
    if (!result.levels.empty())
      attempt([&] { finish_best_level(); });
    write_results();
    console.summary(result);
    return result;
  }

private:
  /// The first failure becomes the result's.
  void attempt(const std::function<void()> &step)
  {
    try
    {
      step();
    }
    catch (const ComputationError &error)
    {
      if (!std::exchange(has_failed, true))
        result.message = "Level " + std::to_string(result.levels.size()) + ": " + error.what();
      result.status = Status::failed;
    }
  }

  Verdict adapt_until_done()
  {
    level = solve_first_level(run, communicator);
    while (true)
    {
      record_level();
      if (const std::optional<Verdict> verdict = judge(result.levels, settings))
        return *verdict;

      console.begin_phase("adaptation");
      const Refinement refinement(settings, *level, target_error(result.levels.back(), settings));
      level.reset();
      try
      {
        level = solve_next_level(run, refinement);
      }
      catch (const UnknownsExhausted &)
      {
        return unknowns_exhausted(settings);
      }
    }
  }

  void record_level()
  {
    console.begin_phase("output");
    LevelResult latest = level->result();
    cross_check(latest, result.levels);
    const double error = target_error(latest, settings);
    if (result.levels.empty() ||
        error <= std::max(target_error(result.best, settings), settings.goal.tolerance))
    {
      best_index = result.levels.size();
      best_solution = level->solution();
      result.best = latest;
      level->write_surface(folder);
    }
    console.level(result.levels.size(), latest, settings.goal.targets);
    result.levels.push_back(latest);

    // What a reader finds if the run is killed.
    result.status = Status::limit;
    result.message = "The run has not finished.";
    write_results();

    signals.level_finished(result.levels.size() - 1, latest);
    signals.solution_2d(
        {level->space().dof_handler(), *level->space().mesh().mapping, level->state()});
  }

  /// Gives the other outputs their bars, and writes the fields.
  void finish_best_level()
  {
    if (best_index + 1 != result.levels.size())
      level.reset();
    if (!level)
      level = solve_level_again(run, best_solution);
    for (const auto &[name, output] : flow_case.outputs)
      if (output.is_unique)
        level->estimate(name);

    console.begin_phase("output");
    LevelResult complete = level->result();
    cross_check(complete, {});
    for (auto &[name, coefficient] : result.best.coefficients)
      if (!coefficient.error)
        coefficient = complete.coefficients.at(name);
    result.levels[best_index] = result.best;
    if (settings.output.fields)
      level->write_fields(folder);
  }

  /// No file of an earlier run may pass for one of this run.
  void begin_files()
  {
    folder.write("parameters.prm", [&](std::ostream &stream) { write_parameters(stream, given); });
    folder.remove(R"(result\.json|history\.csv|surface\.csv|solution(\.\d+)?\.p?vtu)");
  }

  void write_results()
  {
    console.begin_phase("output");
    result.phase_seconds = console.phase_seconds();
    result.seconds = console.seconds();
    folder.write("history.csv", [&](std::ostream &stream) { write_history_csv(stream, result); });
    folder.write("result.json", [&](std::ostream &stream) { write_result_json(stream, result); });
  }

  const Settings &given;
  const Signals &signals;
  MPI_Comm communicator;
  Console console;
  FlowCase flow_case;
  Settings settings;
  OutputFolder folder;
  Run run;

  std::unique_ptr<Level> level;
  LevelStart best_solution;
  std::size_t best_index = 0;
  bool has_failed = false;
  Result result;
};
} // namespace
} // namespace internal

Result simulate(const Settings &settings, const MPI_Comm communicator, std::ostream &log)
{
  return simulate(settings, communicator, log, {});
}

Result simulate(const Settings &settings, const MPI_Comm communicator, std::ostream &log,
                const Signals &signals)
{
  internal::require_mpi();
  const internal::ThreadLimit limit(settings.solver.threads);
  return internal::AdaptiveLoop(settings, communicator, log, signals).execute();
}

void check_input(const Settings &settings, const MPI_Comm communicator, std::ostream &log)
{
  internal::require_mpi();
  internal::Console console(log, communicator);
  const internal::FlowCase flow_case = internal::read_input(settings, communicator, console);
  console.line("The input is valid. The first mesh has " +
               std::to_string(flow_case.geometry.mesh.triangles.size()) + " cells.");
}
} // namespace fulmar
