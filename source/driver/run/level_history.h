#pragma once

#include "driver/level/level.h"
#include "stop_rule.h"

namespace fulmar::internal
{
/// What the levels of one run have found, and which of them is reported. All ranks have the same.
template <int dim>
class LevelHistory
{
public:
  /// It keeps the levels and the best one in `result`. A slower flow than the run's is
  /// extrapolated.
  LevelHistory(const Run<dim> &run, double asked_mach, Result &result)
      : run(run), asked_mach(asked_mach), result(result)
  {
  }

  /// Takes a checkpoint's levels. The outputs may have changed since.
  void restore(const std::vector<LevelResult> &stored);

  /// Holds a solved level against the earlier ones and its own boundary conditions.
  void add(Level<dim> &level);

  /// Why the run ends after the latest level, or nothing if it goes on.
  std::optional<Verdict> verdict() const;

  Verdict verdict_of_doubt() const;

  /// The largest bar of the latest level's targets.
  double error() const { return target_error(result.levels.back(), run.settings); }

  bool is_in_doubt() const { return !latest_audit.doubt.empty(); }
  bool is_latest_best() const { return best_index + 1 == result.levels.size(); }

  /// The best level's result, with bars for all outputs that `level` has estimated by now.
  LevelResult completed_best(Level<dim> &level);

  void replace_best(const LevelResult &best) { result.levels[best_index] = result.best = best; }

  /// Takes away the bars that cannot be vouched for.
  LevelResult shown(LevelResult level) const;
  Result shown_result() const;

  const std::vector<LevelResult> &levels() const { return result.levels; }

  const FlowAudit &audit() const { return latest_audit; }

  /// Those of the best level that would be zero in any flow.
  const std::vector<std::string> &blind_outputs() const { return blind; }

  /// It is empty until a level is added.
  const std::optional<LevelStart<dim>> &best_solution() const { return best_start; }

  /// Whether the first level is on the mesh of a neighbour in a sweep, which had a run behind it.
  bool has_neighbour = false;

  /// Whether that was the user's choice. With shocks, the first bars are then widened as unchecked
  /// ones are.
  bool has_foreign_start = false;

private:
  LevelResult result_of(Level<dim> &level) const;
  unsigned int n_meshes_before(std::size_t index) const;

  Run<dim> run;
  double asked_mach;
  Result &result;

  std::optional<LevelStart<dim>> best_start;
  std::size_t best_index = 0;
  std::vector<std::string> blind;

  /// The latest level is the best one while it is in doubt.
  FlowAudit latest_audit;
  bool was_in_doubt = false;
};
} // namespace fulmar::internal
