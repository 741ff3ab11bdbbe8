#include "shape_solver.h"

#include <fulmar/driver/plugins.h>

#include "driver/run/flight_point.h"
#include "driver/run/lift_search.h"
#include "driver/run/low_mach.h"
#include "driver/run/stop_rule.h"
#include "driver/sensitivities/flight_derivatives.h"
#include "geometry/curves/message_text.h"

namespace fulmar::internal
{
namespace
{
constexpr const char *latest_shape_name = "latest.dat";

/// A step is first solved to this bar, which shows a wrong angle or a poor shape at little cost.
constexpr double first_stage = 4e-4;
constexpr double stage_ratio = 6;

/// Times the square of the lift's miss, it bounds what the correction leaves.
constexpr double polar_curvature = 1;

std::string present_folder_name(const std::size_t condition)
{
  return "present_" + std::to_string(condition + 1);
}

std::string latest_folder_name(const std::size_t condition)
{
  return "latest_" + std::to_string(condition + 1);
}
} // namespace

ShapeSolver::ShapeSolver(const DesignCase &design, Session &session)
    : design(design), session(session),
      work(std::filesystem::path(design.settings.output.folder) / work_folder_name)
{
}

std::filesystem::path ShapeSolver::latest_folder(const std::size_t condition) const
{
  return work / latest_folder_name(condition);
}

Settings ShapeSolver::run_settings(const std::size_t condition, const Request &request,
                                   const SearchState &search, const Trim *trim) const
{
  Settings settings = with_solved_mach(design.conditions[condition].settings);
  settings.geometry.airfoil = work / latest_shape_name;
  settings.output.folder = latest_folder(condition);
  settings.output.report = settings.output.fields = false;
  if (!search.present)
    settings.solver.start = design.settings.solver.start;
  if (design.misfit)
    settings.plugins.setup =
        [own = settings.plugins.setup, &misfit = *design.misfit](Plugins &plugins)
    {
      if (own)
        own(plugins);
      plugins.plane.functionals.add(misfit_name, misfit);
    };

  // A shape that is hard to solve is a poor step, and a shorter one costs less than to insist.
  if (search.present)
  {
    constexpr unsigned int most_steps = 35;
    constexpr unsigned int most_levels = 10;
    settings.solver.max_steps = std::min(settings.solver.max_steps, most_steps);
    settings.goal.max_levels = std::min(settings.goal.max_levels, most_levels);
  }

  // The run's tolerance is in the user's units, as it also places the far field.
  const double unit = search.present ? design.goal.tolerance /
                                           design.goal.tolerance_at(search.present->objective.value)
                                     : 1;
  Settings::Goal &goal = settings.goal;
  goal.tolerance = unit * request.accuracy.objective;
  std::map<std::string, double> weights;
  // The lift's bar counts as far as it moves the objective, to first and to second order.
  if (!settings.flow.lifts.empty())
    weights["lift"] = unit * (2 * std::sqrt(polar_curvature * request.accuracy.objective) +
                              (trim != nullptr ? std::abs(trim->by_lift) : 0));
  if (trim != nullptr)
    settings.flow.alpha = trim->alpha + trim->slope.dot(request.point - search.point);
  if (design.has_moment_bounds())
    weights["moment"] = goal.tolerance / request.accuracy.bounded;
  weights[design.objective] = std::max(weights[design.objective], unit);
  goal.targets.clear();
  goal.target_weights.clear();
  for (const auto &[name, weight] : weights)
  {
    goal.targets.push_back(name);
    goal.target_weights.push_back(weight);
  }
  settings.flow.lifts.clear();
  return settings;
}

Result ShapeSolver::run(const Settings &settings, const std::filesystem::path &neighbour,
                        const Inspection &inspection)
{
  bool is_inspected = false;
  const auto inspect = [&](const Run<2> &run, Level<2> &level, LevelResult &best)
  {
    if (!std::isfinite(target_error(best, settings)))
      return;
    if (!design.settings.flow.lifts.empty())
      add_angle_derivatives(run.settings, run.flow_case, level.enriched_flow(), best);
    inspection(run, level, best);
    is_inspected = true;
  };
  Result result;
  try
  {
    result = solve_flight_point(settings, session, neighbour, inspect);
  }
  catch (const InputError &error)
  {
    throw ComputationError(error.what());
  }
  session.watch.poll();
  if (!is_inspected)
    throw ComputationError(result.message);
  return result;
}

ShapeSolver::Flow ShapeSolver::run_in_stages(Settings settings, const std::size_t condition,
                                             const Request &request, const double hopeless)
{
  const std::vector<double> &lifts = design.conditions[condition].settings.flow.lifts;
  const double tolerance = settings.goal.tolerance;
  const auto miss_of = [&](const LevelResult &level)
  { return lifts.empty() ? 0 : level.coefficients.at("lift").value - lifts[0]; };
  const auto is_enough = [&](const LevelResult &level)
  {
    const Coefficient &objective = level.coefficients.at(design.objective);
    const double miss = miss_of(level);
    const double slope = lifts.empty() ? 1 : level.coefficients.at("lift").d_alpha.value_or(0);
    const double remainder = polar_curvature * miss * miss;
    const double trimmed = objective.value - miss * objective.d_alpha.value_or(0) / slope;
    // A run that has missed its own tolerance would miss a smaller one too.
    const double error = target_error(level, settings);
    const bool is_exact = error <= tolerance || error > settings.goal.tolerance;
    return slope != 0 && (design.sign * trimmed - 2 * *objective.error - remainder > hopeless ||
                          (is_exact && remainder <= request.accuracy.objective && slope > 0));
  };

  Flow flow;
  const auto take_gradients = [&](const Run<2> &run, Level<2> &level, const LevelResult &best)
  {
    if (is_enough(best))
      flow.gradients = target_gradients(run, level, design.space, request.point);
  };
  settings.goal.tolerance = std::max(tolerance, first_stage);
  std::filesystem::path neighbour = work / present_folder_name(condition);
  AngleFinder finder;
  for (unsigned int turns_left = request.is_step ? 6 : 20;; neighbour = settings.output.folder)
  {
    flow.result = run(settings, neighbour, take_gradients);
    if (!flow.gradients.empty())
      return flow;

    const double miss = miss_of(flow.result.best);
    const double reached =
        std::min(settings.goal.tolerance, target_error(flow.result.best, settings));
    settings.goal.tolerance =
        std::clamp(std::max(reached / stage_ratio, polar_curvature * miss * miss / 10), tolerance,
                   settings.goal.tolerance);
    if (lifts.empty())
      continue;
    const Coefficient &lift = flow.result.best.coefficients.at("lift");
    if (--turns_left == 0)
      throw ComputationError("The lift of " + rounded(lifts[0]) + " is not reached: it is " +
                             rounded(lift.value) + " at " + rounded(settings.flow.alpha) +
                             " degrees.");
    settings.flow.alpha = finder.next(settings.flow.alpha, miss, lift.d_alpha.value_or(0));
  }
}

SolvedShape ShapeSolver::solve(const Request &request, const SearchState &search,
                               const std::vector<Trim> &trims)
{
  OutputFolder(work, session.communicator)
      .write(latest_shape_name, [&](std::ostream &stream)
             { stream << design.space.shape(request.point).text(shape_title); });

  const Eigen::VectorXd zero = Eigen::VectorXd::Zero(design.space.size());
  SolvedShape solved{{{0, 0, zero}, {}, request.accuracy}, {}, {}};
  double later_weight = 1;
  for (std::size_t k = 0; k < design.conditions.size(); ++k)
  {
    // The later conditions add at least the objective's floor.
    const double weight = design.conditions[k].weight;
    later_weight -= weight;
    const double rest = k + 1 < design.conditions.size() ? later_weight * design.goal.floor : 0;
    const double hopeless = (request.hopeless - solved.evaluation.objective.value +
                             solved.evaluation.objective.error - rest) /
                            weight;
    const Flow flow =
        run_in_stages(run_settings(k, request, search, trims.empty() ? nullptr : &trims[k]), k,
                      request, hopeless);
    const auto &coefficients = flow.result.best.coefficients;

    Trim &trim = solved.trims.emplace_back(Trim{flow.result.alpha, zero});
    double turn_error = 0;
    double remainder = 0;
    if (const std::vector<double> &lifts = design.conditions[k].settings.flow.lifts; !lifts.empty())
    {
      const Coefficient &lift = coefficients.at("lift");
      trim = {flow.result.alpha + (lifts[0] - lift.value) / *lift.d_alpha,
              -flow.gradients.at("lift") / *lift.d_alpha,
              coefficients.at(design.objective).d_alpha.value_or(0) / *lift.d_alpha};
      turn_error = *lift.error / *lift.d_alpha;
      remainder = polar_curvature * std::pow(lifts[0] - lift.value, 2);
    }
    const auto trimmed = [&](const std::string &name) -> Measured
    {
      const Coefficient &output = coefficients.at(name);
      const double slope = output.d_alpha.value_or(0);
      return {output.value + slope * (trim.alpha - flow.result.alpha),
              *output.error + std::abs(slope) * turn_error + remainder,
              flow.gradients.at(name) + slope * trim.slope};
    };

    const Measured objective = trimmed(design.objective);
    solved.evaluation.objective.value += weight * design.sign * objective.value;
    solved.evaluation.objective.error += weight * objective.error;
    solved.evaluation.objective.gradient += weight * design.sign * objective.gradient;
    if (design.has_moment_bounds())
      solved.evaluation.bounded.push_back(trimmed("moment"));
    solved.results.push_back(flow.result);
  }
  if (!std::isfinite(solved.evaluation.objective.gradient.norm()))
    throw ComputationError("The derivatives by the shape are not finite.");
  return solved;
}

void ShapeSolver::keep_latest() const
{
  for (std::size_t k = 0; k < design.conditions.size(); ++k)
    OutputFolder(work / present_folder_name(k), session.communicator)
        .take_files_of(latest_folder(k));
}
} // namespace fulmar::internal
