#include "stop_rule.h"

#include <boost/format.hpp>

#include <algorithm>
#include <cmath>

#include "driver/case/flow_case.h"

namespace fulmar::internal
{
namespace
{
/// Whether the last few levels have brought next to nothing.
bool has_stalled(const std::vector<LevelResult> &levels, const Settings &settings)
{
  constexpr std::size_t patience = 6;
  constexpr double least_gain = 0.7;
  if (levels.size() <= patience + 1)
    return false;
  const auto least_error = [&](const auto begin, const auto end)
  {
    double least = std::numeric_limits<double>::infinity();
    for (auto level = begin; level != end; ++level)
      least = std::min(least, target_error(*level, settings));
    return least;
  };
  // The first mesh has no profiles, and its bar may be small by luck.
  const auto recent = levels.end() - patience;
  return least_error(recent, levels.end()) > least_gain * least_error(levels.begin() + 1, recent);
}

/// A second mesh at the limit can still place its unknowns better. A third gains little.
bool has_used_all_unknowns(const std::vector<LevelResult> &levels, const Settings &settings)
{
  const auto is_full = [&](const LevelResult &level)
  { return level.n_unknowns > 0.75 * settings.goal.max_unknowns; };
  return levels.back().n_unknowns >= settings.goal.max_unknowns ||
         std::count_if(levels.begin(), levels.end(), is_full) >= 2;
}

std::string about_tolerance(const Settings &settings, const std::string &statement)
{
  return (boost::format("The tolerance of %g %s.") % settings.goal.tolerance % statement).str();
}

std::optional<Verdict> limit_reached(const std::vector<LevelResult> &levels,
                                     const Settings &settings)
{
  if (settings.adaptation.mode == "fixed")
    return at_limit(settings, "the mesh is fixed. Set Adaptation/Mode to hp to adapt it");
  if (levels.size() >= settings.goal.max_levels)
    return at_limit(settings, "level " + std::to_string(levels.size() - 1) +
                                  " is the last one allowed. Raise --max-levels");
  if (has_used_all_unknowns(levels, settings))
    return at_limit(settings, too_many_unknowns(settings));
  if (has_stalled(levels, settings))
    return at_limit(settings, "the error has stopped falling. Ask for a wider tolerance");
  return std::nullopt;
}
} // namespace

double target_error(const LevelResult &level, const Settings &settings)
{
  double largest = 0;
  for (const std::string &target : settings.goal.targets)
  {
    const double error =
        weight_of(target, settings) * level.coefficients.at(target).error.value_or(INFINITY);
    largest = std::isnan(error) ? INFINITY : std::max(largest, error);
  }
  return largest;
}

double expected_seconds(const std::vector<LevelResult> &levels, const Settings &settings)
{
  // The other outputs and the derivatives take about this share of the time so far.
  constexpr double closing_share = 0.6;
  if (levels.size() < 3)
    return 0;
  // The time grows like a power of the inverse bar. Early bars fall faster than later ones.
  const LevelResult &last = levels.back();
  const LevelResult &earlier = levels[levels.size() - 3];
  const double error = target_error(last, settings);
  const double power = std::log(last.seconds / earlier.seconds) /
                       std::log(std::max(target_error(earlier, settings) / error, 1.1));
  const double growth =
      std::pow(std::max(error / settings.goal.tolerance, 1.), std::clamp(power, 0.5, 1.5));
  const double expected =
      (1 + closing_share) * last.seconds *
      std::min(growth, 1 + 2. * settings.goal.max_unknowns / double(last.n_unknowns));
  return !std::isfinite(expected)        ? 0
         : settings.goal.max_seconds > 0 ? std::min(expected, settings.goal.max_seconds)
                                         : expected;
}

std::optional<std::string> several_solutions(const std::vector<LevelResult> &levels,
                                             const Settings &settings)
{
  // The gap between the solutions, over the bar of one and over the scatter of each.
  constexpr double least_ratio = 10;
  for (const std::string &target : settings.goal.targets)
  {
    const double last = levels.back().coefficients.at(target).value;
    for (const LevelResult &candidate : levels)
    {
      const double other = candidate.coefficients.at(target).value;
      const double reach = std::abs(other - last) / least_ratio;
      unsigned int n_visits = 0;
      bool has_left_last = false;
      bool is_last_known = false;
      for (const LevelResult &level : levels)
      {
        const Coefficient &found = level.coefficients.at(target);
        if (std::abs(found.value - other) < reach)
        {
          ++n_visits;
          has_left_last = has_left_last || is_last_known;
        }
        is_last_known = is_last_known || (std::abs(found.value - last) < reach &&
                                          found.error.value_or(INFINITY) < reach);
      }
      if (n_visits >= 2 && has_left_last)
        return (boost::format(
                    "The flow seems to have several solutions: from mesh to mesh, %s goes "
                    "to and fro between %.5g and %.5g. Change the angle or the Mach "
                    "number a little, or choose one with Flow/Initial state.") %
                target % last % other)
            .str();
    }
  }
  return std::nullopt;
}

void withdraw_bar(Coefficient &coefficient)
{
  coefficient.error_parts = {};
  coefficient.error = coefficient.d_alpha = coefficient.d_mach = std::nullopt;
}

Verdict at_limit(const Settings &settings, const std::string &cause_and_fix)
{
  return {Status::limit, about_tolerance(settings, "is not met: " + cause_and_fix)};
}

std::string too_many_unknowns(const Settings &settings)
{
  return "it needs more than " + std::to_string(settings.goal.max_unknowns) +
         " unknowns. Raise --max-unknowns";
}

std::optional<Verdict> judge(const std::vector<LevelResult> &levels, const Settings &settings,
                             const bool is_first_mesh_adapted)
{
  std::optional<Verdict> limit = limit_reached(levels, settings);
  const bool is_met = target_error(levels.back(), settings) <= settings.goal.tolerance;

  // A mesh that was not made for such a flow is believed only if there can be no other.
  if (is_met && (levels.size() > 1 || is_first_mesh_adapted || limit))
    return Verdict{Status::converged, about_tolerance(settings, "is met")};
  return limit;
}
} // namespace fulmar::internal
