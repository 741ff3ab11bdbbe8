#include "level_history.h"

#include "driver/sensitivities/flight_derivatives.h"
#include "low_mach.h"

namespace fulmar::internal
{
template <int dim>
void LevelHistory<dim>::restore(const std::vector<LevelResult> &stored)
{
  result.levels = stored;
  for (LevelResult &earlier : result.levels)
  {
    std::map<std::string, Coefficient> found = std::exchange(earlier.coefficients, {});
    for (const auto &entry : run.flow_case.outputs)
      earlier.coefficients[entry.first] = found[entry.first];
  }
  result.best = result.levels.back();
}

template <int dim>
LevelResult LevelHistory<dim>::result_of(Level<dim> &level) const
{
  LevelResult found = level.result();
  if (run.settings.flow.mach != asked_mach)
  {
    add_flight_derivatives(run.settings, run.flow_case, level.enriched_flow(), found);
    extrapolate_in_mach(run.settings.flow.mach, asked_mach, found);
  }
  return found;
}

template <int dim>
unsigned int LevelHistory<dim>::n_meshes_before(const std::size_t index) const
{
  return has_neighbour ? std::numeric_limits<unsigned int>::max() : index;
}

template <int dim>
void LevelHistory<dim>::add(Level<dim> &level)
{
  run.console.begin_phase("output");
  const std::size_t index = result.levels.size();
  LevelResult latest = result_of(level);
  if (!has_neighbour || index > 0 || (has_foreign_start && level.has_shocks()))
    level.cross_check(latest, result.levels, n_meshes_before(index));
  result.levels.push_back(latest);

  was_in_doubt = is_in_doubt();
  latest_audit = level.audit(error());
  if (!is_in_doubt() && level.has_shocks())
    if (const std::optional<std::string> doubt = several_solutions(result.levels, run.settings))
    {
      latest_audit.doubt = *doubt;
      latest_audit.is_conclusive = true;
    }

  if (!best_start || is_in_doubt() || was_in_doubt ||
      error() <= std::max(target_error(result.best, run.settings), run.settings.goal.tolerance))
  {
    best_index = index;
    best_start = level.solution();
    result.best = latest;
    blind = level.blind_outputs();
  }
}

template <int dim>
std::optional<Verdict> LevelHistory<dim>::verdict() const
{
  // A doubt may be the coarse mesh's own, until a second mesh confirms it.
  std::optional<Verdict> found = judge(result.levels, run.settings, has_neighbour);
  if (is_in_doubt() && (was_in_doubt || latest_audit.is_conclusive || found))
    return verdict_of_doubt();
  return found;
}

template <int dim>
Verdict LevelHistory<dim>::verdict_of_doubt() const
{
  return {Status::limit, "The result has no error bar. " + latest_audit.doubt};
}

template <int dim>
LevelResult LevelHistory<dim>::completed_best(Level<dim> &level)
{
  LevelResult complete = result_of(level);
  level.cross_check(complete, {}, n_meshes_before(best_index));
  blind = level.blind_outputs();
  LevelResult best = result.best;
  for (auto &[name, coefficient] : best.coefficients)
    if (!coefficient.error)
      coefficient = complete.coefficients.at(name);
  return best;
}

template <int dim>
LevelResult LevelHistory<dim>::shown(LevelResult level) const
{
  for (auto &[name, coefficient] : level.coefficients)
    if (is_in_doubt() || std::count(blind.begin(), blind.end(), name) != 0)
      withdraw_bar(coefficient);
  return level;
}

template <int dim>
Result LevelHistory<dim>::shown_result() const
{
  Result all = result;
  all.best = shown(all.best);
  for (LevelResult &level : all.levels)
    level = shown(level);
  return all;
}

template class LevelHistory<2>;
template class LevelHistory<3>;
} // namespace fulmar::internal
