#include "run_files.h"

#include <fulmar/driver/parameters.h>

#include "checkpoint_files.h"
#include "driver/level/stored_level.h"
#include "driver/parameters/parameter_table.h"
#include "io/picture_builder.h"
#include "io/result_files.h"
#include "io/surface_file.h"
#include "io/wing_files.h"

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
    write_surfaces(level);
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
    write_fields(level);
}

template <int dim>
void RunFiles<dim>::write_surfaces(const Level<dim> &level) const
{
  const FlowCase<dim> &flow_case = run.flow_case;
  write_surface(folder, level.discretization(), level.state(), flow_case.free_stream,
                flow_case.surfaces);
  if constexpr (dim == 3)
    if (const SolidGeometry &geometry = flow_case.geometry;
        geometry.tetrahedra && (geometry.is_wing || !run.settings.output.stations.empty()))
      write_wing_files(folder, level.space(), level.state(), flow_case.free_stream,
                       flow_case.surfaces, run.settings.output.stations);
}

template <int dim>
void RunFiles<dim>::write_fields(const Level<dim> &level) const
{
  PictureBuilder builder(level.space());
  builder.add_flow(level.state(), run.flow_case.free_stream);
  for (const auto &[name, estimate] : level.estimates())
  {
    const auto &cells = estimate->cells;
    builder.add_vector("adjoint_" + name, level.adjoint_vectors().at(name));
    builder.add_cell_field("eta_I_" + name,
                           [&](const auto &cell) { return cells[cell.index].signed_error(); });
    builder.add_cell_field("eta_II_" + name,
                           [&](const auto &cell) { return cells[cell.index].bound; });
    builder.add_cell_field("indicator_" + name,
                           [&](const auto &cell) { return cells[cell.index].indicator(); });
  }
  write_vtu(folder, "solution", builder.picture(), level.space().communicator());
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
