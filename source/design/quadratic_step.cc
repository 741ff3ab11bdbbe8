#include "quadratic_step.h"

#include <fulmar/base/errors.h>

#ifdef FULMAR_WITH_NLOPT
#include <nlopt.h>
#endif

#include <memory>

namespace fulmar::internal
{
namespace
{
/// In radii: by how much a step may pass a limit.
constexpr double limit_slack = 1e-7;

/// A model in units of its radius, whose last variables are the excesses of its penalized limits.
struct ScaledProgram
{
  Eigen::VectorXd gradient;
  Eigen::MatrixXd hessian;
  LinearLimits limits;

  /// From a first guess.
  void solve(Eigen::VectorXd &variables) const;
};

#ifdef FULMAR_WITH_NLOPT
double program_value(const unsigned int n, const double *variables, double *slope, void *data)
{
  const auto &program = *static_cast<const ScaledProgram *>(data);
  const auto z = Eigen::VectorXd::Map(variables, n);
  Eigen::VectorXd bend = Eigen::VectorXd::Zero(n);
  bend.head(program.hessian.rows()) = program.hessian * z.head(program.hessian.rows());
  if (slope != nullptr)
    Eigen::VectorXd::Map(slope, n) = program.gradient + bend;
  return z.dot(program.gradient + bend / 2);
}

/// The last is the trust region.
void program_limits(const unsigned int m, double *values, const unsigned int n,
                    const double *variables, double *slopes, void *data)
{
  const auto &program = *static_cast<const ScaledProgram *>(data);
  const auto z = Eigen::VectorXd::Map(variables, n);
  Eigen::RowVectorXd step = z;
  step.tail(n - program.hessian.rows()).setZero();
  for (unsigned int i = 0; i < m; ++i)
  {
    const bool is_region = i + 1 == m;
    const Eigen::RowVectorXd &slope = is_region ? step : program.limits[i].slope;
    values[i] = is_region ? (step.squaredNorm() - 1) / 2 : slope.dot(z) - program.limits[i].room;
    if (slopes != nullptr)
      Eigen::RowVectorXd::Map(slopes + i * n, n) = slope;
  }
}

void ScaledProgram::solve(Eigen::VectorXd &variables) const
{
  const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> solver(
      nlopt_create(NLOPT_LD_SLSQP, variables.size()), nlopt_destroy);
  if (!solver)
    throw std::bad_alloc();
  auto *const data = const_cast<ScaledProgram *>(this);
  const std::vector<double> slacks(limits.size() + 1, limit_slack / 2);
  nlopt_set_min_objective(solver.get(), program_value, data);
  nlopt_add_inequality_mconstraint(solver.get(), slacks.size(), program_limits, data,
                                   slacks.data());
  nlopt_set_xtol_abs1(solver.get(), 1e-9);
  nlopt_set_maxeval(solver.get(), 1000);

  // Whatever its status, NLopt leaves its best point, which the caller checks.
  double value = 0;
  nlopt_optimize(solver.get(), variables.data(), &value);
}
#else
void ScaledProgram::solve(Eigen::VectorXd & /*variables*/) const
{
  throw InputError(
      "A design needs NLopt, which was not found when Fulmar was built. Install Debian's "
      "libnlopt-dev, or set NLopt_DIR, and build again.");
}
#endif

/// With a slope of length 1, and room in radii.
LinearLimit scaled_limit(const LinearLimit &limit, const double radius,
                         const Eigen::Index n_variables)
{
  const double length = std::max(limit.slope.norm(), 1e-150);
  LinearLimit result{Eigen::RowVectorXd::Zero(n_variables), limit.room / (length * radius)};
  result.slope.head(limit.slope.size()) = limit.slope / length;
  return result;
}
} // namespace

double QuadraticModel::excess(const Eigen::VectorXd &step) const
{
  double sum = 0;
  for (const LinearLimit &limit : penalized)
    sum += std::max(0., limit.slope.dot(step) - limit.room);
  return sum;
}

double QuadraticModel::gain(const Eigen::VectorXd &step) const
{
  return penalty * (excess(0 * step) - excess(step)) - step.dot(gradient + hessian * step / 2);
}

std::optional<Eigen::VectorXd> QuadraticModel::best_step() const
{
  const Eigen::Index n = gradient.size();
  const Eigen::Index n_variables = n + penalized.size();
  ScaledProgram program{Eigen::VectorXd::Zero(n_variables), radius * hessian, {}};
  program.gradient.head(n) = gradient;
  Eigen::VectorXd guess = Eigen::VectorXd::Zero(n_variables);
  for (Eigen::Index k = n; k < n_variables; ++k)
  {
    LinearLimit limit = scaled_limit(penalized[k - n], radius, n_variables);
    // Beyond one radius, more room or more excess changes no step.
    limit.room = std::clamp(limit.room, -2., 2.);
    limit.slope[k] = -1;
    guess[k] = std::max(-limit.room, 0.);
    program.gradient[k] = penalty * penalized[k - n].slope.norm();
    program.limits.insert(program.limits.end(),
                          {limit, {-Eigen::RowVectorXd::Unit(n_variables, k), 0}});
  }
  const double scale = std::max(program.gradient.norm(), 1e-3 * program.hessian.norm());
  program.gradient /= scale;
  program.hessian /= scale;

  // Of the many limits along a wall only a few act, so the worst is added in each round.
  LinearLimits waiting;
  for (const LinearLimit &limit : strict)
    waiting.push_back(scaled_limit(limit, radius, n_variables));
  for (Eigen::VectorXd z = guess;; z = guess)
  {
    program.solve(z);
    const auto overshoot = [&](const LinearLimit &limit)
    { return limit.slope.dot(z) - limit.room; };
    const auto is_met = [&](const LinearLimit &limit) { return overshoot(limit) <= limit_slack; };
    if (!std::all_of(program.limits.begin(), program.limits.end(), is_met) ||
        !(z.head(n).norm() < 1.01))
      return std::nullopt;
    if (std::all_of(waiting.begin(), waiting.end(), is_met))
      return radius * z.head(n);
    const auto worst = std::max_element(waiting.begin(), waiting.end(),
                                        [&](const LinearLimit &a, const LinearLimit &b)
                                        { return overshoot(a) < overshoot(b); });
    program.limits.push_back(*worst);
    waiting.erase(worst);
  }
}
} // namespace fulmar::internal
