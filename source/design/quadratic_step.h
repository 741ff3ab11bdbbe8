#pragma once

#include <optional>
#include <vector>

#include "base/eigen_core.h"

namespace fulmar::internal
{
/// A step s meets it if slope s <= room.
struct LinearLimit
{
  Eigen::RowVectorXd slope;
  double room = 0;
};

using LinearLimits = std::vector<LinearLimit>;

/**
 * The model \f$g^T s + s^T B s / 2 + \mu \sum_i \max(0, a_i s - b_i)\f$ with the `penalized` limits
 * (a, b), for steps of \f$|s| \le \Delta\f$ that meet the `strict` ones.
 */
struct QuadraticModel
{
  Eigen::VectorXd gradient;
  Eigen::MatrixXd hessian;
  LinearLimits strict;
  LinearLimits penalized;
  double penalty = 0;
  double radius = 0;

  /// The sum that the penalty multiplies.
  double excess(const Eigen::VectorXd &step) const;

  /// How much lower the model is after a step.
  double gain(const Eigen::VectorXd &step) const;

  /// By NLopt's SLSQP. There is none if the strict limits cannot be met. Throws InputError without
  /// NLopt.
  std::optional<Eigen::VectorXd> best_step() const;
};
} // namespace fulmar::internal
