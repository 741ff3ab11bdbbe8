#include "trust_region.h"

namespace fulmar::internal
{
namespace
{
// A step of this length changes the pressure coefficient by about three times as much.
constexpr double first_radius = 0.02;
constexpr double largest_radius = 0.2;

constexpr double first_penalty = 0.01;

/// No bar is asked to be wider, as the gradient must still point the right way.
constexpr double roughest_bar = 1e-3;

/// Of the promised gain, for a step's bar. The present point's may be three times that.
constexpr double bar_share = 0.1;

// In tolerances: the least gain that is worth a step, and the least bar that is asked for.
constexpr double least_gain = 0.25;
constexpr double least_bar = 0.05;

constexpr std::size_t most_secants = 60;

/// A step along a direction that no step has tried overshoots, unless that is taken as so much
/// stiffer.
constexpr double untried_stiffness = 2.5;

Eigen::VectorXd step_of(const QuadraticModel &model)
{
  return model.best_step().value_or(0 * model.gradient);
}
} // namespace

double SearchGoal::tolerance_at(const double value) const
{
  return is_square ? tolerance * (2 * std::sqrt(std::max(value, 0.)) + tolerance) : tolerance;
}

bool SearchGoal::is_feasible(const Evaluation &evaluation) const
{
  return std::all_of(evaluation.bounded.begin(), evaluation.bounded.end(),
                     [&](const Measured &function) {
                       return function.value >= range[0] - tolerance &&
                              function.value <= range[1] + tolerance;
                     });
}

LinearLimits TrustRegion::penalized_limits(const Evaluation &evaluation) const
{
  // Steps aim inside the range by the present bar, so that most points are feasible.
  LinearLimits limits;
  for (std::size_t k = 0; k < evaluation.bounded.size(); ++k)
  {
    const Measured &function = evaluation.bounded[k];
    const double margin = std::min(state.present->bounded[k].error + goal.tolerance,
                                   (goal.range[1] - goal.range[0]) / 2);
    if (std::isfinite(goal.range[0]))
      limits.push_back({-function.gradient, function.value - goal.range[0] - margin});
    if (std::isfinite(goal.range[1]))
      limits.push_back({function.gradient, goal.range[1] - margin - function.value});
  }
  return limits;
}

Measured TrustRegion::merit(const Evaluation &evaluation) const
{
  Measured sum = evaluation.objective;
  const LinearLimits limits = penalized_limits(evaluation);
  for (std::size_t k = 0; k < limits.size(); ++k)
  {
    const double error = evaluation.bounded[k * evaluation.bounded.size() / limits.size()].error;
    sum.value += state.penalty * std::max(0., -limits[k].room);
    sum.error += state.penalty * std::clamp(error - limits[k].room, 0., error);
  }
  return sum;
}

Eigen::MatrixXd TrustRegion::hessian() const
{
  // Directions that no step has tried get the mean curvature along the latest steps.
  const Eigen::VectorXd &gradient = state.present->objective.gradient;
  const double least_curvature = 0.01 * gradient.norm() / largest_radius + 1e-12;
  double curvature = gradient.norm() / state.radius + least_curvature;
  bool is_first = true;
  for (const auto &[step, change] : state.secants)
    if (const double along = step.dot(change) / step.squaredNorm(); along > least_curvature)
      curvature = std::exchange(is_first, false) ? along : std::sqrt(curvature * along);

  Eigen::MatrixXd matrix =
      untried_stiffness * curvature * Eigen::MatrixXd::Identity(gradient.size(), gradient.size());
  for (const auto &[step, measured] : state.secants)
  {
    // Powell's damping keeps it positive definite.
    const Eigen::VectorXd expected = matrix * step;
    const double old = step.dot(expected);
    const double share =
        step.dot(measured) >= 0.2 * old ? 1 : 0.8 * old / (old - step.dot(measured));
    const Eigen::VectorXd change = share * measured + (1 - share) * expected;
    matrix +=
        change * change.transpose() / step.dot(change) - expected * expected.transpose() / old;
  }
  return matrix;
}

QuadraticModel TrustRegion::model() const
{
  return {state.present->objective.gradient, hessian(),     goal.limits(state.point),
          penalized_limits(*state.present),  state.penalty, state.radius};
}

bool TrustRegion::steer(QuadraticModel &model, Eigen::VectorXd &step)
{
  const double excess = model.excess(0 * step);
  if (excess == 0 && model.excess(step) <= 0.1 * goal.tolerance)
    return true;
  QuadraticModel restoring = model;
  restoring.gradient.setZero();
  restoring.hessian.setZero();
  const double least = model.excess(step_of(restoring));
  const bool is_feasible = goal.is_feasible(*state.present);
  if (!is_feasible && excess - least < std::max(0.01 * excess, least_gain * goal.tolerance))
    return false;

  // The step must do most of what can be done for the range, and be worth taking for that alone.
  const double wanted =
      least + (least > goal.tolerance ? 0.5 * (excess - least) : 0) + 0.1 * goal.tolerance;
  const double worthwhile =
      is_feasible ? 0 : 2 * least_gain * goal.tolerance_at(state.present->objective.value);
  constexpr unsigned int most_rises = 12;
  for (unsigned int rise = 0; rise < most_rises; ++rise)
  {
    const double left = model.excess(step);
    if (left <= wanted &&
        model.gain(step) >= std::max(0.2 * model.penalty * (excess - left), worthwhile))
      break;
    model.penalty = state.penalty *= 2;
    step = step_of(model);
  }
  return true;
}

Accuracy TrustRegion::accuracy_for(const double gain) const
{
  const double tolerance = goal.tolerance_at(state.present->objective.value);
  const double bar = std::max(std::min(bar_share * gain, roughest_bar), least_bar * tolerance);
  // The bounded functions reach the tolerance as the objective's bar nears its least.
  const double bounded = std::min(bar / state.penalty, 10 * bar / tolerance * goal.tolerance);
  return {bar, std::max(bounded, goal.tolerance / 2)};
}

Request TrustRegion::refinement_or(const SearchEnd end) const
{
  const Evaluation &present = *state.present;
  const Accuracy needed{goal.tolerance_at(present.objective.value) / 2, goal.tolerance};
  const auto is_rough = [&](const Measured &function) { return function.error > needed.bounded; };
  const bool has_rough_bounds =
      end != SearchEnd::infeasible &&
      std::any_of(present.bounded.begin(), present.bounded.end(), is_rough);
  if (end == SearchEnd::infeasible ||
      (present.objective.error <= needed.objective && !has_rough_bounds))
    return {end, false, {}, {}};
  if (present.accuracy.objective <= 1.5 * needed.objective &&
      (!has_rough_bounds || present.accuracy.bounded <= needed.bounded))
    return {
        present.objective.error <= 2 * needed.objective ? end : SearchEnd::blocked, false, {}, {}};
  return {{},
          false,
          state.point,
          {std::min(needed.objective, present.accuracy.objective), needed.bounded}};
}

Request TrustRegion::next()
{
  if (!state.present)
    return {{}, false, state.point, {roughest_bar, 3 * roughest_bar}};
  const Evaluation &present = *state.present;
  const double tolerance = goal.tolerance_at(present.objective.value);
  if (goal.is_feasible(present) && present.objective.value + present.objective.error - goal.floor <=
                                       (goal.is_square ? goal.tolerance : 1) * goal.tolerance)
    return refinement_or(SearchEnd::at_floor);

  QuadraticModel local = model();
  Eigen::VectorXd step = step_of(local);
  if (!steer(local, step))
    return refinement_or(SearchEnd::infeasible);
  const Measured now = merit(present);
  const double gain = std::min(local.gain(step), now.value - goal.floor);
  if (gain < least_gain * tolerance)
  {
    if (!goal.is_feasible(present))
      return refinement_or(SearchEnd::infeasible);
    // Failures, or gradients that the values belie, shrink the region far from any minimum.
    constexpr double most_withheld_gain = 20;
    local.radius = std::max(local.radius, first_radius);
    const double withheld = std::min(local.gain(step_of(local)), now.value - goal.floor);
    return refinement_or(withheld > most_withheld_gain * tolerance ? SearchEnd::blocked
                                                                   : SearchEnd::no_gain);
  }

  const Accuracy accuracy = accuracy_for(gain);
  const bool can_be_refined =
      present.accuracy.objective > 2 * accuracy.objective ||
      (now.error > 2 * present.objective.error && present.accuracy.bounded > 2 * accuracy.bounded);
  if (now.error > 3 * bar_share * gain && can_be_refined)
    return {{}, false, state.point, accuracy};
  return {{}, true, state.point + step, accuracy, gain, now.value};
}

bool TrustRegion::take(const Request &request, const std::optional<Evaluation> &answer)
{
  if (!request.is_step)
  {
    if (!state.present)
    {
      state.radius = first_radius;
      state.penalty = first_penalty;
    }
    if (answer)
      state.present = answer;
    // Whatever came of it, this accuracy is not asked for again.
    if (state.present)
      state.present->accuracy = request.accuracy;
    return answer.has_value();
  }

  const Eigen::VectorXd step = request.point - state.point;
  if (!answer)
  {
    state.radius = 0.4 * step.norm();
    return false;
  }
  state.secants.push_back({{step, answer->objective.gradient - state.present->objective.gradient}});
  if (state.secants.size() > most_secants)
    state.secants.erase(state.secants.begin());

  const Measured before = merit(*state.present);
  const Measured after = merit(*answer);
  const double gain = before.value - after.value;
  if (!(gain > before.error + after.error))
  {
    state.radius = 0.6 * step.norm();
    return false;
  }
  if (gain > 0.5 * request.gain)
    state.radius = std::min(std::max(state.radius, 2 * step.norm()), largest_radius);
  else
    state.radius = step.norm();
  state.point = request.point;
  state.present = answer;
  state.present->accuracy = request.accuracy;
  return true;
}
} // namespace fulmar::internal
