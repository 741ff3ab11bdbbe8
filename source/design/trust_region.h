#pragma once

#include <cmath>
#include <functional>

#include "quadratic_step.h"

namespace fulmar::internal
{
/// A function's value at a point, with its bar and its gradient.
struct Measured
{
  double value = 0;
  double error = 0;
  Eigen::VectorXd gradient;
};

/// The bars that are asked of one evaluation.
struct Accuracy
{
  double objective = 0;
  double bounded = 0;
};

struct Evaluation
{
  Measured objective;

  /// The functions that must lie within SearchGoal::range.
  std::vector<Measured> bounded;

  Accuracy accuracy;
};

struct SearchGoal
{
  /// On the objective and on the bounded functions.
  double tolerance = 0;

  /// Whether the objective is a mean square, and the tolerance is on its root.
  bool is_square = false;

  /// No point has a lower objective.
  double floor = -HUGE_VAL;

  std::array<double, 2> range{{-HUGE_VAL, HUGE_VAL}};

  /// On a step from a point.
  std::function<LinearLimits(const Eigen::VectorXd &)> limits;

  /// The tolerance, as a change of the objective from a value.
  double tolerance_at(double value) const;

  /// Whether the bounded functions lie in their range, to the tolerance.
  bool is_feasible(const Evaluation &evaluation) const;
};

/// All that a search remembers.
struct SearchState
{
  Eigen::VectorXd point;
  std::optional<Evaluation> present;
  double radius = 0;
  double penalty = 0;

  /// The latest steps, each with its change of the gradient.
  std::vector<std::array<Eigen::VectorXd, 2>> secants;
};

enum class SearchEnd
{
  /// The objective is within the tolerance of its floor.
  at_floor,
  /// No step promises a gain worth the tolerance.
  no_gain,
  /// The same, but only since evaluations fail or their bars stay wide.
  blocked,
  infeasible
};

/// The evaluation that a search needs next.
struct Request
{
  /// Set if it needs none.
  std::optional<SearchEnd> end;

  /// False for the present point.
  bool is_step = false;

  Eigen::VectorXd point;
  Accuracy accuracy;

  /// What the model promises for a step.
  double gain = 0;

  /// An objective that is known to lie above this needs no smaller bar, as it will be rejected.
  double hopeless = HUGE_VAL;
};

/**
 * A trust-region method for functions with error bars, after Carter (SIAM J. Numer. Anal. 28,
 * 1991). The model is the BFGS one, with an exact penalty on the bounded functions whose factor is
 * steered as by Byrd, Nocedal and Waltz (2008). Each evaluation is asked for a bar that is a small
 * share of the gain that the model promises, and a step is taken only if its gain exceeds the sum
 * of the bars.
 */
class TrustRegion
{
public:
  /// The state needs only its point at first. Both must outlive this.
  TrustRegion(const SearchGoal &goal, SearchState &state) : goal(goal), state(state) {}

  Request next();

  /// Takes the answer to next(), or nothing if it failed. Says whether that is now the present one.
  bool take(const Request &request, const std::optional<Evaluation> &answer);

private:
  LinearLimits penalized_limits(const Evaluation &evaluation) const;
  Measured merit(const Evaluation &evaluation) const;
  Eigen::MatrixXd hessian() const;
  QuadraticModel model() const;

  /// Raises the penalty as far as the step needs. False if no step helps an infeasible point.
  bool steer(QuadraticModel &model, Eigen::VectorXd &step);

  Accuracy accuracy_for(double gain) const;
  Request refinement_or(SearchEnd end) const;

  const SearchGoal &goal;
  SearchState &state;
};
} // namespace fulmar::internal
