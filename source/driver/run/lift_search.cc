#include "lift_search.h"

#include <boost/format.hpp>

#include "checkpoint_files.h"
#include "driver/parameters/bindings.h"

namespace fulmar::internal
{
namespace
{
constexpr unsigned int max_angles = 20;

/// In degrees.
constexpr double largest_turn = 4;

/// In tolerances: how far the lift's value may be from the one asked for.
constexpr double allowed_miss = 0.1;

/// What a run needs to lead to the next angle, while the lift is far off.
constexpr double rough_tolerance = 3e-3;

} // namespace

double AngleFinder::next(const double alpha, const double miss, const double slope)
{
  // Per degree, from thin airfoil theory.
  constexpr double usual_slope = 0.11;
  const bool has_crossed = miss * last_miss < 0;
  const bool has_overshot = has_crossed && std::abs(miss) > std::abs(last_miss) / 2;
  const double secant = (miss - last_miss) / (alpha - last_alpha);
  last_alpha = alpha;
  last_miss = miss;
  const double rate = has_overshot && secant > 0 ? secant : slope > 0 ? slope : usual_slope;
  return std::clamp(alpha - std::clamp(miss / rate, -largest_turn, largest_turn), -90., 90.);
}

Result search_lift(const Task &task, Origin origin,
                   const std::function<Result(const Task &, Origin)> &adapt)
{
  const double wanted = task.asked.flow.lifts[0];
  const double tolerance = task.asked.goal.tolerance;
  Task step = task;
  Settings &settings = step.settings;
  if (!is_target("lift", settings))
  {
    settings.goal.targets.emplace_back("lift");
    if (!settings.goal.target_weights.empty())
      settings.goal.target_weights.push_back(1);
  }
  if (origin.checkpoint)
    settings.flow.alpha = bindings::parse_number(origin.checkpoint->parameters["Flow/Alpha"])
                              .value_or(settings.flow.alpha);
  else
    settings.goal.tolerance = std::max(tolerance, rough_tolerance);

  bool has_objected = false;
  step.objection = [&](const LevelResult &level) -> std::optional<std::string>
  {
    const double lift = level.coefficients.at("lift").value;
    has_objected = settings.goal.tolerance > tolerance ||
                   std::abs(lift - wanted) > allowed_miss * tolerance / weight_of("lift", settings);
    if (!has_objected)
      return std::nullopt;
    return (boost::format("The lift of %g is not reached: it is %.9g at %.9g degrees.") % wanted %
            lift % settings.flow.alpha)
        .str();
  };

  AngleFinder finder;
  for (unsigned int n_angles = 1;; ++n_angles)
  {
    has_objected = false;
    Result result = adapt(step, std::move(origin));
    if (!has_objected || result.status == Status::failed || n_angles == max_angles)
    {
      if (result.status == Status::converged)
        task.console.line((boost::format("\nThe lift of %g needs an angle of %.9g degrees.") %
                           wanted % result.alpha)
                              .str());
      return result;
    }

    const Coefficient &lift = result.best.coefficients.at("lift");
    const double miss = lift.value - wanted;
    settings.flow.alpha = finder.next(settings.flow.alpha, miss, lift.d_alpha.value_or(0));
    if (std::abs(miss) < 20 * rough_tolerance)
      settings.goal.tolerance = tolerance;
    task.console.line(
        (boost::format("\nThe angle is now %.9g degrees.") % settings.flow.alpha).str());
    origin = {load_checkpoint(settings.output.folder, task.session.communicator, task.console),
              true, true};
  }
}
} // namespace fulmar::internal
