#include "adaptive_loop.h"

#include <fulmar/driver/parameters.h>
#include <fulmar/io/result_files.h>

#include "checkpoint_files.h"
#include "flight_derivatives.h"
#include "low_mach.h"
#include "parameter_table.h"
#include "recovery.h"
#include "run_report.h"
#include "shape_derivatives.h"
#include "stop_rule.h"
#include "stored_level.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
class AdaptiveLoop
{
public:
  AdaptiveLoop(const Task &task, const FlowCase<dim> &flow_case)
      : task(task), given(task.settings),
        settings(with_usable_targets(given, flow_case)), run{settings, flow_case, task.console,
                                                             task.session},
        parameters(parameter_values(given)),
        folder(settings.output.folder, task.session.communicator), solver(run),
        report(task.asked, flow_case)
  {
    result.title = flow_case.geometry.title;
    result.mach = task.asked.flow.mach;
    result.alpha = settings.flow.alpha;
  }

  Result execute(Origin origin)
  {
    restore(origin);
    origin.checkpoint.reset();
    attempt(
        [&]
        {
          begin_files(origin.is_own);
          conclude(adapt_until_done());
        });

    std::optional<std::string> objected;
    if (task.objection && result.status == Status::converged)
      objected = task.objection(result.best);
    if (objected)
    {
      conclude({Status::limit, *objected});
      attempt(
          [&]
          {
            save_for_neighbours(add_flight_derivatives(settings, run.flow_case,
                                                       level->enriched_flow(), result.best));
          });
      note_progress();
    }
    else
      finish();
    write_results();
    return result;
  }

private:
  /// It comes before any file is changed, as the checkpoint may be refused.
  void restore(const Origin &origin)
  {
    if (!origin.checkpoint)
      return;
    try
    {
      restored = restore_level(run, *origin.checkpoint);
    }
    catch (const InputError &error)
    {
      if (origin.is_own)
        throw unusable_checkpoint(settings, error.what());
      return;
    }
    has_neighbour = origin.is_neighbour;
    if (has_neighbour)
      return;
    // The last level is solved again, for what a checkpoint does not hold. Outputs may have
    // changed.
    result.levels = origin.checkpoint->levels;
    for (LevelResult &earlier : result.levels)
    {
      std::map<std::string, Coefficient> stored = std::exchange(earlier.coefficients, {});
      for (const auto &entry : run.flow_case.outputs)
        earlier.coefficients[entry.first] = stored[entry.first];
    }
    result.best = result.levels.back();
  }

  /// The first failure becomes the result's.
  void attempt(const std::function<void()> &step)
  {
    const auto end_early = [&](const std::string &cause_and_fix)
    {
      if (!has_verdict)
        conclude(at_limit(settings, cause_and_fix));
    };
    try
    {
      step();
    }
    catch (const LimitReached &limit)
    {
      end_early(limit.what());
    }
    catch (const std::bad_alloc &)
    {
      run.session.watch.require_shared(ComputationError("It ran out of memory."));
      level.reset();
      end_early("the memory ran out. Continue with --resume on more machines or with more memory");
    }
    catch (const ComputationError &error)
    {
      run.session.watch.require_shared(error);
      if (!has_verdict || result.status != Status::failed)
        conclude({Status::failed,
                  "Level " + std::to_string(result.levels.size()) + ": " + error.what()});
    }
  }

  void conclude(const Verdict &verdict)
  {
    has_verdict = true;
    result.status = verdict.status;
    result.message = verdict.message;
    for (const std::string &target : given.goal.targets)
      if (const std::string &doubt = run.flow_case.outputs.at(target).doubt;
          verdict.status == Status::converged && !doubt.empty())
        conclude(without_tolerance(target, doubt));
  }

  static Verdict without_tolerance(const std::string &target, const std::string &doubt)
  {
    return {Status::limit, "No tolerance can be met for " + target +
                               ", so the mesh is adapted to the drag. " + doubt};
  }

  Verdict verdict_of_doubt() const
  {
    return {Status::limit, "The result has no error bar. " + audit.doubt};
  }

  Verdict adapt_until_done()
  {
    solve_opening_level();
    while (true)
    {
      // A doubt may be the coarse mesh's own, until a second mesh confirms it.
      const bool was_in_doubt = is_in_doubt();
      record_level();
      const std::optional<Verdict> verdict = judge(result.levels, settings, has_neighbour);
      if (is_in_doubt() && (was_in_doubt || audit.is_conclusive || verdict))
        return verdict_of_doubt();
      if (verdict)
        return *verdict;

      run.session.watch.poll();
      run.console.begin_phase("adaptation");
      const Refinement<dim> refinement(settings, *level,
                                       target_error(result.levels.back(), settings));
      level.reset();
      level = is_in_doubt() ? solver.next_in_doubt(refinement) : solver.next(refinement);
      if (!level)
        return verdict_of_doubt();
    }
  }

  bool is_in_doubt() const { return !audit.doubt.empty(); }

  /// A neighbour's mesh has a whole run behind it.
  unsigned int n_meshes_before(const std::size_t index) const
  {
    return has_neighbour ? std::numeric_limits<unsigned int>::max() : index;
  }

  /// The present level's result, at the Mach number that was asked for.
  LevelResult level_result()
  {
    LevelResult found = level->result();
    if (settings.flow.mach != task.asked.flow.mach)
    {
      add_flight_derivatives(settings, run.flow_case, level->enriched_flow(), found);
      extrapolate_in_mach(settings.flow.mach, task.asked.flow.mach, found);
    }
    return found;
  }

  void solve_opening_level()
  {
    if (const std::optional<LevelStart<dim>> start = std::exchange(restored, std::nullopt))
      level = has_neighbour ? solver.from_neighbour(*start) : solver.again(*start);
    has_neighbour = has_neighbour && level;
    if (!level)
      level = solver.first();
    if (!result.levels.empty())
      result.levels.pop_back();
  }

  void record_level()
  {
    run.console.begin_phase("output");
    LevelResult latest = level_result();
    if (!has_neighbour || !result.levels.empty())
      level->cross_check(latest, result.levels, n_meshes_before(result.levels.size()));
    const unsigned int index = result.levels.size();
    const FlowAudit earlier_audit =
        std::exchange(audit, level->audit(target_error(latest, settings)));
    result.levels.push_back(latest);
    if (!is_in_doubt() && level->has_shocks())
      if (const std::optional<std::string> doubt = several_solutions(result.levels, settings))
      {
        audit.doubt = *doubt;
        audit.is_conclusive = true;
      }
    LevelResult shown = latest;
    if (is_in_doubt())
      for (auto &entry : shown.coefficients)
        withdraw_bar(entry.second);
    run.console.level(index, shown, settings.goal.targets);

    if (!best_solution || is_in_doubt() || !earlier_audit.doubt.empty() ||
        target_error(latest, settings) <=
            std::max(target_error(result.best, settings), settings.goal.tolerance))
    {
      best_index = index;
      best_solution = level->solution();
      result.best = latest;
      blind_outputs = level->blind_outputs();
    }

    save();
    if (best_index == index)
      level->write_surface(folder);
    mark_unfinished();
    report.add_level(index, *level);

    const Signals &signals = run.session.signals;
    signals.level_finished(index, shown);
    const LevelSolution<dim> flow{level->space().dof_handler(), *level->space().mesh().mapping,
                                  level->state()};
    if constexpr (dim == 2)
      signals.solution_2d(flow);
    else
      signals.solution_3d(flow);
  }

  void save(const NamedVectors &state_slopes = {})
  {
    Checkpoint checkpoint = store_level(run, *level, state_slopes);
    checkpoint.parameters = parameters;
    checkpoint.levels = result.levels;
    save_checkpoint(folder, checkpoint);
  }

  /// Adds what gives the next flight condition a better start. A moving shock has no useful slope.
  void save_for_neighbours(const NamedVectors &state_slopes)
  {
    if (run.session.has_several_flights && best_index + 1 == result.levels.size())
      save(level->has_shocks() ? NamedVectors() : state_slopes);
  }

  void finish()
  {
    if (best_index + 1 != result.levels.size())
      level.reset();
    if (best_solution && !run.session.watch.has_stopped() && !is_in_doubt())
      attempt([&] { complete_best_level(); });
    withdraw_doubtful_bars();
    run.console.begin_phase("output");
    if (best_solution)
      attempt(
          [&]
          {
            if (!level)
              level = std::make_unique<Level<dim>>(run, *best_solution);
            report.set_flow(*level);
            if (settings.output.fields)
              level->write_fields(folder);
          });
    note_progress();
    attempt([&] { report.write(folder, result); });
  }

  void withdraw_doubtful_bars()
  {
    for (const std::string &warning : audit.warnings)
      run.console.warn(warning);
    if (is_in_doubt())
      run.console.warn(audit.doubt);
    for (const std::string &name : blind_outputs)
    {
      const std::string warning =
          run.flow_case.outputs.at(name).is_force
              ? "No wall bears a force, so the forces are zero and get no error bar."
              : name + " is zero, and would be so in any flow, so it gets no error bar. Check its "
                       "integrand and Goal/Output boundaries.";
      run.console.warn(warning);
      if (result.status == Status::converged &&
          std::count(given.goal.targets.begin(), given.goal.targets.end(), name) != 0)
        conclude({Status::limit, warning});
    }
    result = without_doubtful_bars(result);
  }

  Result without_doubtful_bars(Result all) const
  {
    const auto withdraw = [&](LevelResult &from)
    {
      for (auto &[name, coefficient] : from.coefficients)
        if (is_in_doubt() || std::count(blind_outputs.begin(), blind_outputs.end(), name) != 0)
          withdraw_bar(coefficient);
    };
    withdraw(all.best);
    std::for_each(all.levels.begin(), all.levels.end(), withdraw);
    return all;
  }

  /// Gives the other outputs their bars, and all of them their derivatives.
  void complete_best_level()
  {
    if (!level)
      level = solver.again(*best_solution);
    for (const auto &[name, output] : run.flow_case.outputs)
      if (output.needs_adjoint())
        level->estimate(name);

    run.console.begin_phase("output");
    LevelResult complete = level_result();
    blind_outputs = level->blind_outputs();
    level->cross_check(complete, {}, n_meshes_before(best_index));
    LevelResult best = result.best;
    for (auto &[name, coefficient] : best.coefficients)
      if (!coefficient.error)
        coefficient = complete.coefficients.at(name);
    const EnrichedFlow<dim> flow = level->enriched_flow();
    // A flow that is extrapolated has its derivatives already.
    const NamedVectors state_slopes =
        settings.flow.mach == task.asked.flow.mach
            ? add_flight_derivatives(settings, run.flow_case, flow, best)
            : NamedVectors();
    const std::set<std::string> rough = settings.flow.mach < 1 && level->has_shocks()
                                            ? withdraw_rough_derivatives(best, run.console)
                                            : std::set<std::string>();
    result.levels[best_index] = result.best = best;
    save_for_neighbours(state_slopes);
    if constexpr (dim == 2)
      write_shape_derivatives(folder, settings, run.flow_case, flow, rough);
  }

  /// No file of an earlier run may pass for one of this run.
  void begin_files(const bool keeps_checkpoints)
  {
    if (!keeps_checkpoints)
      remove_checkpoints(folder);
    folder.remove(
        R"(result\.json|report\.html|(history|surface|shape_derivatives|polar)\.csv|solution(\.\d+)?\.p?vtu)");
    folder.write("parameters.prm",
                 [&](std::ostream &stream) { write_parameters(stream, task.asked); });
    if (!result.levels.empty())
      mark_unfinished();
  }

  /// Writes what a reader finds if the run is killed.
  void mark_unfinished()
  {
    result.status = Status::limit;
    result.message = "The run has not finished.";
    note_progress();
    write_results();
  }

  void note_progress()
  {
    run.console.begin_phase("output");
    result.phase_seconds = run.console.phase_seconds();
    result.seconds = run.console.seconds();
    result.warnings = run.console.warnings();
  }

  void write_results() const
  {
    const Result shown = without_doubtful_bars(result);
    folder.write("history.csv", [&](std::ostream &stream) { write_history_csv(stream, shown); });
    folder.write("result.json", [&](std::ostream &stream) { write_result_json(stream, shown); });
  }

  const Task &task;
  const Settings &given;
  Settings settings;
  Run<dim> run;
  std::map<std::string, std::string> parameters;
  OutputFolder folder;
  LevelSolver<dim> solver;
  RunReport<dim> report;

  std::optional<LevelStart<dim>> restored;
  bool has_neighbour = false;
  std::unique_ptr<Level<dim>> level;
  std::optional<LevelStart<dim>> best_solution;
  std::size_t best_index = 0;

  /// Of the latest level, which is the best one while it is in doubt.
  FlowAudit audit;
  std::vector<std::string> blind_outputs;

  bool has_verdict = false;
  Result result;
};
} // namespace

template <int dim>
Result adapt_to_tolerance(const Task &task, const FlowCase<dim> &flow_case, Origin origin)
{
  return AdaptiveLoop<dim>(task, flow_case).execute(std::move(origin));
}

template Result adapt_to_tolerance(const Task &, const FlowCase<2> &, Origin);
template Result adapt_to_tolerance(const Task &, const FlowCase<3> &, Origin);
} // namespace fulmar::internal
