#include "recovery.h"

#include "adaptation/triangles/metric_remeshing.h"
#include "driver/run/algorithm.h"
#include "flow_start.h"
#include "geometry/cells/periodic_edges.h"
#include "shock_following.h"

namespace fulmar::internal
{
namespace
{
/// From a guess that is nearly right, the first step may be nearly Newton's.
constexpr double warm_cfl = 1e4;

// From a rough guess, from a uniform stream, and after a failure.
constexpr double rough_cfl = 100;
constexpr double cold_cfl = 10;
constexpr double safe_cfl = 1;
constexpr double safe_cold_cfl = 0.1;
} // namespace

template <int dim>
auto LevelSolver<dim>::solve(const LevelStart<dim> &start, const double initial_cfl,
                             const unsigned int most_steps) const -> Solved
{
  run.session.watch.poll();
  run.session.memory.require(level_bytes(*start.guesses.space));
  auto level = std::make_unique<Level<dim>>(run, start);
  solve_level(*level, run.settings, initial_cfl, most_steps);
  return level;
}

template <int dim>
auto LevelSolver<dim>::solve_briefly(const LevelStart<dim> &start, const unsigned int most_steps,
                                     const char *sequel) const -> Solved
{
  try
  {
    return solve(start, warm_cfl, most_steps);
  }
  catch (const ComputationError &error)
  {
    run.session.watch.require_shared(error);
    run.console.line(std::string("      ") + error.what() + sequel);
    return nullptr;
  }
}

template <int dim>
auto LevelSolver<dim>::first_success(const std::vector<Attempt> &attempts) const -> Solved
{
  for (auto attempt = attempts.begin();; ++attempt)
    try
    {
      return attempt->solve();
    }
    catch (const ComputationError &error)
    {
      if (attempt + 1 == attempts.end())
        throw;
      run.session.watch.require_shared(error);
      run.console.line(std::string("      ") + error.what() + " Trying again " +
                       (attempt + 1)->remedy + '.');
    }
}

template <int dim>
auto LevelSolver<dim>::first() const -> Solved
{
  const LevelStart<dim> start = first_level(run);
  run.session.memory.require(level_bytes(*start.guesses.space));
  const unsigned int degree = run.settings.discretization.degree;
  const auto climb = [&](const unsigned int last_degree, const double cfl)
  {
    return solve(climb_degrees(run, last_degree == degree ? start : with_degree(start, last_degree),
                               last_degree, cfl),
                 last_degree == 0 ? cfl : 100 * cfl);
  };
  std::vector<Attempt> attempts = {
      {"from degree 0", [&] { return climb(degree, cold_cfl); }},
      {"with smaller steps", [&] { return climb(degree, safe_cold_cfl); }}};
  // The lower degrees would spoil a good guess: their dissipation can choke a supersonic duct.
  if (run.flow_case.is_nozzle || !run.settings.flow.initial_state.empty() ||
      !run.settings.flow.exact_solution.empty())
    attempts.insert(attempts.begin(), {"", [&] { return solve(start, rough_cfl); }});
  if (run.settings.adaptation.mode == "hp" && degree > 1)
    attempts.push_back({"at degree 1", [&] { return climb(1, safe_cold_cfl); }});
  return first_success(attempts);
}

template <int dim>
auto LevelSolver<dim>::next(const Refinement<dim> &refinement) const -> Solved
{
  // A solve mostly fails by circling in a few cells at a shock, which another mesh does not have.
  return first_success(
      {{"", [&] { return solve(refinement.next_level(), warm_cfl); }},
       {"with a milder change of the mesh",
        [&] { return solve(refinement.next_level(0.6), rough_cfl); }},
       {"with smaller steps", [&] { return solve(refinement.next_level(0.35), safe_cfl); }},
       {"from lower degrees", [&]
        { return solve(climb_degrees(run, refinement.next_level(0.2), 2, safe_cfl), cold_cfl); }}});
}

template <int dim>
auto LevelSolver<dim>::next_in_doubt(const Refinement<dim> &refinement) const -> Solved
{
  // A flow that only the coarse mesh had spoilt recovers in fewer steps.
  constexpr unsigned int most_steps = 60;
  return solve_briefly(refinement.next_level(), most_steps, "");
}

template <int dim>
auto LevelSolver<dim>::again(const LevelStart<dim> &solution) const -> Solved
{
  return first_success({{"", [&] { return solve(solution, warm_cfl); }},
                        {"with smaller steps", [&] { return solve(solution, safe_cfl); }}});
}

template <int dim>
auto LevelSolver<dim>::from_neighbour(const LevelStart<dim> &start) const -> Solved
{
  // On a fine mesh, a shock that must move far costs more than a run from the first mesh.
  constexpr unsigned int most_steps = 12;
  constexpr const char *sequel = " Trying again from the first mesh.";
  if constexpr (dim == 2)
    if (start.diffusivity > 0 && !is_periodic(run.flow_case.geometry.mesh.domain) &&
        dynamic_cast<const MetricRemeshing *>(start.adaptor.get()) != nullptr)
    {
      if (const std::optional<LevelStart<2>> moved = follow_shocks(run, start))
        return solve_briefly(*moved, most_steps, sequel);
      run.console.line(std::string("      The cells cannot follow the shocks.") + sequel);
      return nullptr;
    }
  return solve_briefly(start, most_steps, sequel);
}

template class LevelSolver<2>;
template class LevelSolver<3>;
} // namespace fulmar::internal
