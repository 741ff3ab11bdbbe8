#include "flight_derivatives.h"

#include <fulmar/algebra/shared_failure.h>

#include <boost/algorithm/string/join.hpp>

#include "assemblers/residual.h"
#include "driver/level/output_values.h"
#include "driver/level/solve_accuracy.h"
#include "fe/projection.h"

namespace fulmar::internal
{
namespace
{
/// The case a step above and a step below its own value of one setting.
template <int dim>
using CasePair = std::array<FlowCase<dim>, 2>;

/// Nothing where the case is not smooth in that setting.
template <int dim>
std::optional<CasePair<dim>> nearby_cases(Settings settings, double Settings::Flow::*variable,
                                          const double step, const FlowCase<dim> &flow_case,
                                          const EnrichedFlow<dim> &flow)
{
  const double centre = settings.flow.*variable;
  CasePair<dim> pair;
  for (unsigned int k = 0; k < 2; ++k)
  {
    settings.flow.*variable = centre + (k == 0 ? step : -step);
    try
    {
      with_shared_failure<InputError>(
          flow.discretization.space.communicator(),
          [&] { pair[k] = make_flow_case<dim>(settings, flow_case.geometry); });
    }
    catch (const InputError &)
    {
      return std::nullopt;
    }
    // The far field changes its kind at Mach 1.
    if (bool(pair[k].problem.lift) != bool(flow_case.problem.lift))
      return std::nullopt;
    pair[k].problem.shock_capturing = flow.discretization.problem.shock_capturing;
  }
  return pair;
}

/// Roughly how the state follows one step.
template <int dim>
Vector state_step(const CasePair<dim> &pair, const EnrichedFlow<dim> &flow,
                  const std::vector<double> &guess)
{
  const HpSpace<dim> &space = flow.own_system.discretization.space;
  Vector forcing = assemble_residual<dim>({space, pair[1].problem}, flow.own_state);
  forcing -= assemble_residual<dim>({space, pair[0].problem}, flow.own_state);
  forcing /= 2;
  State<dim> far_step = pair[0].free_stream.state();
  add(far_step, -1., pair[1].free_stream.state());
  Vector step = project<dim>(space, [&](const auto & /*point*/) { return scaled(0.5, far_step); });
  LinearTolerance tolerance;
  const double slowness = slow_flow_factor(pair[0].free_stream.mach);
  tolerance.reduction = 3e-3 * slowness;
  tolerance.max_iterations = slowness < 1 ? 300 : 60;
  flow.own_system.solve_from(guess, step, forcing, false, tolerance);
  return step;
}

/// An output's derivative along the state's step, and what the adjoint adds to that.
struct Slope
{
  double along_step = 0;
  double correction = 0;
};

/// Of each output's Lagrangian. With the state's step in it, the errors of that and of the adjoint
/// multiply.
template <int dim>
std::map<std::string, Slope> central_differences(const CasePair<dim> &pair, const double step,
                                                 const Vector &own_step,
                                                 const EnrichedFlow<dim> &flow)
{
  const Vector following =
      change_degrees(flow.own_system.discretization.space, own_step, flow.discretization.space);
  std::map<std::string, Slope> slopes;
  Vector residual_change = flow.discretization.space.make_vector();
  for (unsigned int k = 0; k < 2; ++k)
  {
    const double sign = k == 0 ? 1 : -1;
    const FlowCase<dim> &changed = pair[k];
    const Discretization<dim> discretization{flow.discretization.space, changed.problem};
    Vector state = flow.state;
    state.add(sign, following);
    const Vector residual = assemble_residual(discretization, state);
    const auto is_broken = [](const double entry) { return !std::isfinite(entry); };
    if (dealii::Utilities::MPI::logical_or(std::any_of(residual.begin(), residual.end(), is_broken),
                                           discretization.space.communicator()))
      return {};
    residual_change.add(sign, residual);
    for (const auto &entry : flow.adjoints)
      if (const Functional<dim> &functional = *changed.outputs.at(entry.first).functional;
          !functional.is_root_mean_square())
        slopes[entry.first].along_step +=
            sign * output_value(discretization, functional, state) / (2 * step);
  }
  for (auto &[name, slope] : slopes)
    slope.correction = -(residual_change * *flow.adjoints.at(name)) / (2 * step);
  return slopes;
}

/// One variable of the flight, with the step of its central differences.
struct FlightVariable
{
  const char *path;
  double Settings::Flow::*setting;
  double step;
  std::optional<double> Coefficient::*derivative;
};

constexpr FlightVariable angle_variable{"Flow/Alpha", &Settings::Flow::alpha, 1e-4,
                                        &Coefficient::d_alpha};

/// Gives the state's slope too, unless the case is not smooth in the variable.
template <int dim>
NamedVectors differentiate_by(const FlightVariable &variable, const Settings &settings,
                              const FlowCase<dim> &flow_case, const EnrichedFlow<dim> &flow,
                              LevelResult &result, LevelResult *corrections)
{
  NamedVectors state_slopes;
  const std::optional<CasePair<dim>> pair =
      nearby_cases(settings, variable.setting, variable.step, flow_case, flow);
  if (!pair)
    return state_slopes;
  std::vector<double> guess = flow.slope_guesses[variable.path];
  for (double &entry : guess)
    entry *= variable.step;
  Vector &change = state_slopes[variable.path] = state_step(*pair, flow, guess);
  for (const auto &[name, slope] : central_differences(*pair, variable.step, change, flow))
  {
    result.coefficients.at(name).*variable.derivative = slope.along_step + slope.correction;
    if (corrections != nullptr)
      corrections->coefficients[name].*variable.derivative = slope.correction;
  }
  change /= variable.step;
  return state_slopes;
}
} // namespace

template <int dim>
NamedVectors add_flight_derivatives(const Settings &settings, const FlowCase<dim> &flow_case,
                                    const EnrichedFlow<dim> &flow, LevelResult &result,
                                    LevelResult *corrections)
{
  NamedVectors state_slopes;
  if (flow_case.is_nozzle)
    return state_slopes;
  if (flow_case.has_free_angle)
    state_slopes = differentiate_by(angle_variable, settings, flow_case, flow, result, corrections);
  // A coefficient's round-off grows like 1 / M^2.
  const double mach = settings.flow.mach;
  const FlightVariable mach_variable{"Flow/Mach", &Settings::Flow::mach,
                                     mach * std::clamp(2e-7 / (mach * mach), 2e-6, 1e-2),
                                     &Coefficient::d_mach};
  state_slopes.merge(
      differentiate_by(mach_variable, settings, flow_case, flow, result, corrections));
  return state_slopes;
}

void add_angle_derivatives(const Settings &settings, const FlowCase<2> &flow_case,
                           const EnrichedFlow<2> &flow, LevelResult &result)
{
  differentiate_by(angle_variable, settings, flow_case, flow, result, nullptr);
}

std::set<std::string> withdraw_rough_derivatives(LevelResult &result,
                                                 const LevelResult &corrections, Console &console)
{
  // The lift's d_mach is off by up to a tenth at a bar of 1e-3.
  constexpr double widest_bar = 1.5e-4;
  std::set<std::string> names;
  for (auto &[name, coefficient] : result.coefficients)
    if (coefficient.error > widest_bar)
    {
      names.insert(name);
      coefficient.d_alpha = coefficient.d_mach = std::nullopt;
    }
  if (!names.empty())
    console.warn("The shocks are too thick for the derivatives of " + boost::join(names, ", ") +
                 ", which are left out. For those, make them targets with a tolerance of 1e-4.");

  // Cells hold a shock back a little as it crosses them, and those of two degrees do so
  // differently.
  constexpr double largest_share = 0.01;

  // A derivative that is zero by symmetry has no share to be judged by.
  constexpr double bars_per_unit = 10;
  std::vector<std::string> unsettled;
  for (const auto &[name, correction] : corrections.coefficients)
    for (const auto &[key, member] :
         {std::pair("d_alpha of ", &Coefficient::d_alpha), {"d_mach of ", &Coefficient::d_mach}})
      if (Coefficient &coefficient = result.coefficients.at(name);
          coefficient.*member && std::abs((correction.*member).value_or(0)) >
                                     largest_share * std::abs(*(coefficient.*member)) +
                                         bars_per_unit * coefficient.error.value_or(0))
      {
        (coefficient.*member).reset();
        names.insert(name);
        unsettled.push_back(key + name);
      }
  if (!unsettled.empty())
    console.warn(
        "These derivatives depend on the cells that a shock lies in, and are left out with "
        "their outputs' shape derivatives: " +
        boost::join(unsettled, ", ") + ". Take differences of a sweep.");
  return names;
}

template NamedVectors add_flight_derivatives(const Settings &, const FlowCase<2> &,
                                             const EnrichedFlow<2> &, LevelResult &, LevelResult *);
template NamedVectors add_flight_derivatives(const Settings &, const FlowCase<3> &,
                                             const EnrichedFlow<3> &, LevelResult &, LevelResult *);
} // namespace fulmar::internal
