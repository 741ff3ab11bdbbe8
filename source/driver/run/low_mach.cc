#include "low_mach.h"

#include <fulmar/physics/outputs.h>

#include <regex>

namespace fulmar::internal
{
namespace
{
/// Whether each output tends to a limit as the Mach number falls, as the pressure coefficient does.
bool has_only_coefficients(const Settings &settings)
{
  const auto are_coefficients = [](const std::vector<std::string> &names)
  {
    return std::all_of(names.begin(), names.end(),
                       [](const std::string &name) {
                         return is_force(name) || name == "boundary_integral" ||
                                name == "volume_integral";
                       });
  };
  static const std::regex scaled_by_mach(R"(\b(rho|u|v|w|p|mach|entropy|mach_inf)\b)");
  const Settings::Goal &goal = settings.goal;
  return are_coefficients(goal.targets) && are_coefficients(goal.outputs) &&
         !std::regex_search(goal.boundary_integrand + ' ' + goal.volume_integrand,
                            scaled_by_mach) &&
         settings.flow.initial_state.empty() && settings.flow.exact_solution.empty() &&
         settings.boundaries.state.empty() && settings.boundaries.outlet_pressure.empty() &&
         settings.plugins.libraries.empty() && !settings.plugins.setup;
}
} // namespace

Settings with_solved_mach(Settings settings)
{
  if (settings.flow.mach >= least_solved_mach)
    return settings;
  if (has_only_coefficients(settings))
  {
    settings.flow.mach = least_solved_mach;
    settings.warnings.emplace_back("The flow is solved at Mach 0.01, and its coefficients are "
                                   "extrapolated to Flow/Mach. The fields are those of Mach 0.01.");
  }
  else
    settings.warnings.emplace_back(
        "Below Mach 0.01 the solver is slow or fails, and this case's formulas, plugins or outputs "
        "cannot be extrapolated from there. Set Flow/Mach to 0.01, which is within about 0.01 % of "
        "incompressible flow, and scale the result.");
  return settings;
}

void extrapolate_in_mach(const double solved_mach, const double asked_mach, LevelResult &level)
{
  const double ratio = asked_mach / solved_mach;
  for (auto &[name, coefficient] : level.coefficients)
    // So slow a cascade loses nothing at either speed, and this derivative is round-off.
    if (name == "loss_coefficient")
      coefficient.d_mach.reset();
    else if (coefficient.d_mach)
    {
      const double change = *coefficient.d_mach * solved_mach * (ratio * ratio - 1) / 2;
      coefficient.value += change;
      if (coefficient.error)
      {
        // The derivative converges with the mesh. Its error has moved the value by up to this many
        // bars.
        constexpr double bars_of_change = 2.5;
        coefficient.error_parts.algebraic +=
            std::min(std::abs(change), bars_of_change * *coefficient.error);
        coefficient.error = coefficient.error_parts.sum();
      }
      *coefficient.d_mach *= ratio;
    }
    else if (coefficient.error != 0.)
      coefficient.error.reset();
}
} // namespace fulmar::internal
