#include "adaptive_run.h"

#include "algorithm.h"
#include "checkpoint_files.h"
#include "driver/level/stored_level.h"
#include "driver/sensitivities/flight_derivatives.h"
#include "driver/sensitivities/shape_derivatives.h"
#include "geometry/curves/message_text.h"
#include "run_files.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
class AdaptiveRun
{
public:
  AdaptiveRun(const Task &task, const FlowCase<dim> &flow_case)
      : task(task), given(task.settings),
        settings(with_usable_targets(given, flow_case)), run{settings, flow_case, task.console,
                                                             task.session},
        history(run, task.asked.flow.mach, result), solver(run), files(task, run, history)
  {
    result.title = flow_case.geometry.title;
    result.mach = task.asked.flow.mach;
    result.alpha = settings.flow.alpha;
    if (flow_case.is_nozzle)
      result.back_pressure = settings.nozzle.back_pressure;
  }

  Result execute(Origin origin)
  {
    restore(origin);
    origin.checkpoint.reset();
    attempt(
        [&]
        {
          files.begin(origin.is_own);
          solve_opening_level();
          conclude(adapt_until_done(run, level, history, [this] { announce_level(); }));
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
    }
    else if (task.inspection)
      attempt([&] { inspect_best_level(); });
    else
      finish();
    Result final_result = files.current_result();
    files.write_result(final_result);
    return final_result;
  }

private:
  /// It comes before any file is changed, as the checkpoint may be refused.
  void restore(Origin &origin)
  {
    if (!origin.checkpoint)
      return;
    try
    {
      if constexpr (dim == 2)
        if (origin.is_neighbour)
          move_onto_geometry(run, *origin.checkpoint);
      restored = restore_level(run, *origin.checkpoint);
    }
    catch (const InputError &error)
    {
      if (origin.is_own)
        throw unusable_checkpoint(settings, error.what());
      return start_anew(error.what());
    }
    catch (const ComputationError &)
    {
      if (!origin.is_neighbour)
        throw;
      return start_anew("a cell of its mesh is folded here");
    }
    history.has_neighbour = origin.is_neighbour;
    history.has_foreign_start = origin.is_foreign;
    if (origin.is_neighbour)
      return;
    history.restore(origin.checkpoint->levels);
    // A resumed run repeats its last level's solves, so that it goes on as it would have.
    restored->enriched_guesses = restored->slope_guesses = {};
  }

  void start_anew(const std::string &clause)
  {
    run.console.line("The run starts anew, as the earlier one is of no use: " + clause + '.');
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

  /// A checkpoint's last level is solved again, for what a checkpoint does not hold.
  void solve_opening_level()
  {
    if (const std::optional<LevelStart<dim>> start = std::exchange(restored, std::nullopt))
      level = history.has_neighbour ? solver.from_neighbour(*start) : solver.again(*start);
    history.has_neighbour = history.has_neighbour && level;
    if (!level)
      level = solver.first();
    if (!result.levels.empty())
      result.levels.pop_back();
  }

  void announce_level()
  {
    const unsigned int index = result.levels.size() - 1;
    const LevelResult shown = history.shown(result.levels.back());
    run.console.level(index, shown, settings.goal.targets);
    run.console.expect_end(expected_seconds(result.levels, settings));
    files.add_level(*level);

    const Signals &signals = run.session.signals;
    signals.level_finished(index, shown);
    const LevelSolution<dim> flow{level->space().dof_handler(), *level->space().mesh().mapping,
                                  level->state()};
    if constexpr (dim == 2)
      signals.solution_2d(flow);
    else
      signals.solution_3d(flow);
  }

  void save_for_neighbours(const NamedVectors &state_slopes)
  {
    // Any run on triangles may become the Solver/Start of another.
    const bool may_have_neighbour =
        run.session.has_several_flights || (dim == 2 && settings.adaptation.adaptor == "remeshing");
    if (may_have_neighbour && history.is_latest_best())
      files.save(*level, &state_slopes);
  }

  bool has_sound_level() const
  {
    return history.best_solution() && !run.session.watch.has_stopped() && !history.is_in_doubt();
  }

  void solve_best_level_again()
  {
    if (!level || !history.is_latest_best())
    {
      level.reset();
      level = solver.again(*history.best_solution());
    }
  }

  void inspect_best_level()
  {
    if constexpr (dim == 2)
      if (has_sound_level())
      {
        solve_best_level_again();
        LevelResult best = result.best;
        task.inspection(run, *level, best);
        history.replace_best(best);
      }
  }

  void finish()
  {
    if (!history.is_latest_best())
      level.reset();
    const std::optional<LevelStart<dim>> &best = history.best_solution();
    if (has_sound_level())
      attempt([&] { complete_best_level(); });
    warn_of_doubts();
    run.console.begin_phase("output");
    if (best)
      attempt(
          [&]
          {
            if (!level)
              level = std::make_unique<Level<dim>>(run, *best);
            files.write_flow(*level);
          });
    attempt([&] { files.write_report(); });
  }

  void warn_of_doubts()
  {
    for (const std::string &warning : history.audit().warnings)
      run.console.warn(warning);
    if (history.is_in_doubt())
      run.console.warn(history.audit().doubt);
    for (const std::string &name : history.blind_outputs())
    {
      const std::string warning =
          run.flow_case.outputs.at(name).is_force
              ? "No wall bears a force, so the forces are zero and get no error bar."
              : name + " is zero, and would be so in any flow, so it gets no error bar. Check its "
                       "integrand and Goal/Output boundaries.";
      run.console.warn(warning);
      if (result.status == Status::converged && is_target(name, given))
        conclude({Status::limit, warning});
    }
  }

  void tell_of_tips() const
  {
    std::string parts;
    for (const auto &[name, error] : level->tip_errors())
      parts += (parts.empty() ? "" : ", ") + name + ' ' + rounded(error, 2);
    if (!parts.empty())
      run.console.line("The flow round the rear of a wing's tip is not unique. The bars hold this "
                       "much for it: " +
                       parts + '.');
  }

  /// Gives the other outputs their bars, and all of them their derivatives.
  void complete_best_level()
  {
    solve_best_level_again();
    for (const auto &[name, output] : run.flow_case.outputs)
      if (output.needs_adjoint() && !level->has_estimate(name))
      {
        level->solve_adjoint(name);
        level->estimate_error(name);
      }

    run.console.begin_phase("output");
    LevelResult best = history.completed_best(*level);
    const EnrichedFlow<dim> flow = level->enriched_flow();
    LevelResult corrections;
    // A flow that is extrapolated has its derivatives already.
    const NamedVectors state_slopes =
        settings.flow.mach == task.asked.flow.mach
            ? add_flight_derivatives(settings, run.flow_case, flow, best, &corrections)
            : NamedVectors();
    const std::set<std::string> rough =
        settings.flow.mach < 1 && level->has_shocks()
            ? withdraw_rough_derivatives(best, corrections, run.console)
            : std::set<std::string>();
    history.replace_best(best);
    tell_of_tips();
    // The checkpoint and the pictures would otherwise set the peak of the memory.
    level->discard_factors();
    save_for_neighbours(state_slopes);
    if constexpr (dim == 2)
      write_shape_derivatives(files.folder, settings, run.flow_case, flow, best, rough);
  }

  const Task &task;
  const Settings &given;
  Settings settings;
  Run<dim> run;
  Result result;
  LevelHistory<dim> history;
  LevelSolver<dim> solver;
  RunFiles<dim> files;

  std::optional<LevelStart<dim>> restored;
  std::unique_ptr<Level<dim>> level;
  bool has_verdict = false;
};
} // namespace

template <int dim>
Result adapt_to_tolerance(const Task &task, const FlowCase<dim> &flow_case, Origin origin)
{
  return AdaptiveRun<dim>(task, flow_case).execute(std::move(origin));
}

template Result adapt_to_tolerance(const Task &, const FlowCase<2> &, Origin);
template Result adapt_to_tolerance(const Task &, const FlowCase<3> &, Origin);
} // namespace fulmar::internal
