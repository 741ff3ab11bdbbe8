#include "recovery.h"

#include "flow_start.h"

namespace fulmar::internal
{
namespace
{
/// From a guess that is nearly right, the first step may be nearly Newton's.
constexpr double warm_cfl = 1e4;

std::unique_ptr<Level> solve_level(const Run &run, const LevelStart &start,
                                   const double initial_cfl)
{
  auto level = std::make_unique<Level>(run, start);
  level->solve_flow(initial_cfl);
  for (const std::string &target : run.settings.goal.targets)
    level->estimate(target);
  return level;
}

struct Attempt
{
  /// Completes "Trying again ...".
  const char *remedy;

  std::function<std::unique_ptr<Level>()> solve;
};

std::unique_ptr<Level> first_success(Console &console, const std::vector<Attempt> &attempts)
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
      console.line(std::string("      ") + error.what() + " Trying again " + (attempt + 1)->remedy +
                   '.');
    }
}
} // namespace

std::unique_ptr<Level> solve_first_level(const Run &run, const MPI_Comm communicator)
{
  const LevelStart start = first_level(run, communicator);
  const auto climb = [&](const unsigned int degree, const double cfl)
  {
    return solve_level(run, climb_degrees(run, with_degree(start, degree), degree, cfl),
                       degree == 0 ? cfl : 100 * cfl);
  };
  const unsigned int degree = run.settings.discretization.degree;
  std::vector<Attempt> attempts = {{"from degree 0", [&] { return climb(degree, 10); }},
                                   {"with smaller steps", [&] { return climb(degree, 0.1); }}};
  // The lower degrees would spoil a good guess: their dissipation can choke a supersonic duct.
  if (!run.settings.flow.initial_state.empty() || !run.settings.flow.exact_solution.empty())
    attempts.insert(attempts.begin(), {"", [&] { return solve_level(run, start, 100); }});
  if (run.settings.adaptation.mode == "hp" && degree > 1)
    attempts.push_back({"at degree 1", [&] { return climb(1, 0.1); }});
  return first_success(run.console, attempts);
}

std::unique_ptr<Level> solve_next_level(const Run &run, const Refinement &refinement)
{
  // A solve mostly fails by circling in a few cells at a shock, which another mesh does not have.
  return first_success(
      run.console,
      {{"", [&] { return solve_level(run, refinement.next_level(), warm_cfl); }},
       {"with a milder change of the mesh",
        [&] { return solve_level(run, refinement.next_level(0.6), 100); }},
       {"with smaller steps", [&] { return solve_level(run, refinement.next_level(0.35), 1); }},
       {"from lower degrees", [&]
        { return solve_level(run, climb_degrees(run, refinement.next_level(0.2), 2, 1), 10); }}});
}

std::unique_ptr<Level> solve_level_again(const Run &run, const LevelStart &solution)
{
  return solve_level(run, solution, warm_cfl);
}
} // namespace fulmar::internal
