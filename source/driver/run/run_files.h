#pragma once

#include "adaptive_run.h"
#include "level_history.h"
#include "run_report.h"

namespace fulmar::internal
{
/// The files of one run, which follow its history. All ranks call each function.
template <int dim>
class RunFiles
{
public:
  /// All that it is given must outlive it.
  RunFiles(const Task &task, const Run<dim> &run, const LevelHistory<dim> &history);

  /// Removes an earlier run's files, so that none passes for one of this run.
  void begin(bool keeps_checkpoints) const;

  /// After the history has taken a level: the checkpoint, and what a killed run would leave.
  void add_level(const Level<dim> &level);

  /// The slopes are as for store_level().
  void save(const Level<dim> &level, const NamedVectors *state_slopes = nullptr) const;

  /// The fields of the level that is reported.
  void write_flow(const Level<dim> &level);

  void write_report() const { report.write(folder, current_result()); }

  /// result.json and history.csv
  void write_result(const Result &result) const;

  /// The history's result, with the time and the warnings so far.
  Result current_result() const;

  const OutputFolder folder;

private:
  void mark_unfinished() const;
  void write_surfaces(const Level<dim> &level) const;
  void write_fields(const Level<dim> &level) const;

  const Task &task;
  Run<dim> run;
  const LevelHistory<dim> &history;
  std::map<std::string, std::string> parameters;
  RunReport<dim> report;
};
} // namespace fulmar::internal
