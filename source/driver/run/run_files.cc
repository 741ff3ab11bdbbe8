#include "run_files.h"

#include <fulmar/driver/parameters.h>

#include "checkpoint_files.h"
#include "driver/level/stored_level.h"
#include "driver/parameters/parameter_table.h"
#include "io/result_files.h"

namespace fulmar::internal
{
template <int dim>
RunFiles<dim>::RunFiles(const Task &task, const Run<dim> &run, const LevelHistory<dim> &history)
    : folder(run.settings.output.folder, run.session.communicator), task(task), run(run),
      history(history), parameters(parameter_values(task.settings)),
      report(task.asked, run.flow_case)
{
  run.session.claim_folder();
}

template <int dim>
void RunFiles<dim>::begin(const bool keeps_checkpoints) const
{
  if (!keeps_checkpoints)
    remove_checkpoints(folder);
  folder.remove(result_file_pattern);
  folder.write("parameters.prm",
               [&](std::ostream &stream) { write_parameters(stream, task.asked); });
  if (!history.levels().empty())
    mark_unfinished();
}

template <int dim>
void RunFiles<dim>::add_level(const Level<dim> &level)
{
  save(level);
  if (history.is_latest_best())
    level.write_surface(folder);
  mark_unfinished();
  report.add_level(history.levels().size() - 1, level);
}

template <int dim>
void RunFiles<dim>::save(const Level<dim> &level, const NamedVectors *state_slopes) const
{
  Checkpoint checkpoint = store_level(run, level, state_slopes);
  checkpoint.parameters = parameters;
  checkpoint.levels = history.levels();
  save_checkpoint(folder, checkpoint, run.session.communicator);
}

template <int dim>
void RunFiles<dim>::write_flow(const Level<dim> &level)
{
  report.set_flow(level);
  if (run.settings.output.fields)
    level.write_fields(folder);
}

template <int dim>
void RunFiles<dim>::write_result(const Result &result) const
{
  folder.write("history.csv", [&](std::ostream &stream) { write_history_csv(stream, result); });
  folder.write("result.json", [&](std::ostream &stream) { write_result_json(stream, result); });
}

template <int dim>
Result RunFiles<dim>::current_result() const
{
  run.console.begin_phase("output");
  Result result = history.shown_result();
  result.phase_seconds = run.console.phase_seconds();
  result.seconds = run.console.seconds();
  result.warnings = run.console.warnings();
  return result;
}

template <int dim>
void RunFiles<dim>::mark_unfinished() const
{
  Result result = current_result();
  result.status = Status::limit;
  result.message = "The run has not finished.";
  write_result(result);
}

template class RunFiles<2>;
template class RunFiles<3>;
} // namespace fulmar::internal
