#include "design/trust_region.h"

#include <gtest/gtest.h>

#include "support/random_numbers.h"

namespace fulmar::internal
{
namespace
{
constexpr int n_variables = 6;

/// A bowl with its least value 1 at `centre`, whose values are off by up to the bars that are asked
/// for.
struct NoisyBowl
{
  explicit NoisyBowl(const std::string &seed) : random(seed)
  {
    for (int i = 0; i < n_variables; ++i)
    {
      centre[i] = 0.05 * random();
      stiffness[i] = random.between(1, 30);
    }
    goal.tolerance = 1e-6;
    goal.limits = [](const Eigen::VectorXd &) { return LinearLimits(); };
    state.point.setZero(n_variables);
  }

  double truth(const Eigen::VectorXd &x) const
  {
    return 1 + (x - centre).cwiseAbs2().dot(stiffness) / 2;
  }

  /// The bounded function is the first variable.
  Evaluation evaluate(const Request &request)
  {
    const auto [bar, bounded_bar] = request.accuracy;
    const Eigen::VectorXd &x = request.point;
    return {{truth(x) + bar * random(), bar, (x - centre).cwiseProduct(stiffness)},
            {{x[0] + bounded_bar * random(), bounded_bar, Eigen::VectorXd::Unit(n_variables, 0)}},
            request.accuracy};
  }

  /// `spoil` may change or withhold each evaluation.
  SearchEnd
  search(const std::function<void(const Request &, std::optional<Evaluation> &)> &spoil = {})
  {
    TrustRegion method(goal, state);
    for (unsigned int count = 0; count < 300; ++count)
    {
      const Request request = method.next();
      if (request.end)
        return *request.end;
      std::optional<Evaluation> answer = evaluate(request);
      if (spoil)
        spoil(request, answer);
      bars.push_back(request.accuracy.objective);
      if (method.take(request, answer) && request.is_step)
        path.push_back(truth(state.point));
    }
    throw std::runtime_error("The search does not end.");
  }

  tests::RandomNumbers random;
  Eigen::VectorXd centre{n_variables};
  Eigen::VectorXd stiffness{n_variables};
  SearchGoal goal;
  SearchState state;
  std::vector<double> bars;
  std::vector<double> path;
};
} // namespace

TEST(QuadraticModel, FindsTheNearestPointOfABoxOrABall)
{
  tests::RandomNumbers random("steps");
  for (unsigned int trial = 0; trial < 20; ++trial)
  {
    const double size = std::pow(10., random.between(-6, 1));
    const Eigen::VectorXd aim =
        size * Eigen::VectorXd::NullaryExpr(n_variables, [&] { return random(); }).eval();
    QuadraticModel model{
        -aim, Eigen::MatrixXd::Identity(n_variables, n_variables), {}, {}, 0, aim.norm() / 2};
    EXPECT_LT((model.best_step().value() - aim / 2).norm(), 1e-5 * size);
    model.radius = 10 * size;
    for (int i = 0; i < n_variables; ++i)
      model.strict.push_back({Eigen::RowVectorXd::Unit(n_variables, i), -0.1 * size});
    EXPECT_LT((model.best_step().value() - aim.cwiseMin(-0.1 * size)).norm(), 1e-5 * size);
    model.strict.push_back({-Eigen::RowVectorXd::Ones(n_variables), 0});
    EXPECT_FALSE(model.best_step());
  }
}

TEST(TrustRegion, NeverStepsUphillAndIsRoughOnlyAtFirst)
{
  for (unsigned int seed = 0; seed < 20; ++seed)
  {
    NoisyBowl bowl(std::to_string(seed));
    EXPECT_EQ(bowl.search(), SearchEnd::no_gain) << seed;
    EXPECT_LT(bowl.truth(bowl.state.point) - 1, 10 * bowl.goal.tolerance) << seed;
    EXPECT_TRUE(std::is_sorted(bowl.path.rbegin(), bowl.path.rend())) << seed;
    EXPECT_GT(bowl.bars[1], 100 * bowl.bars.back()) << seed;
  }
}

TEST(TrustRegion, TakesNoStepWhoseGainIsWithinItsBar)
{
  NoisyBowl bowl("wide");
  EXPECT_EQ(bowl.search([](const Request &, std::optional<Evaluation> &answer)
                        { answer->objective.error = 1; }),
            SearchEnd::blocked);
  EXPECT_TRUE(bowl.path.empty());
}

TEST(TrustRegion, ShortensTheStepAfterAFailure)
{
  NoisyBowl bowl("failing");
  const auto fail_far_away = [&](const Request &request, std::optional<Evaluation> &answer)
  {
    if ((request.point - bowl.state.point).norm() > 0.005)
      answer.reset();
  };
  EXPECT_EQ(bowl.search(fail_far_away), SearchEnd::no_gain);
  EXPECT_LT(bowl.truth(bowl.state.point) - 1, 10 * bowl.goal.tolerance);
}

TEST(TrustRegion, ClaimsNoMinimumWithAWrongGradient)
{
  NoisyBowl bowl("wrong");
  const auto reverse = [&](const Request &, std::optional<Evaluation> &answer)
  { answer->objective.gradient = bowl.centre.cwiseProduct(bowl.stiffness); };
  EXPECT_EQ(bowl.search(reverse), SearchEnd::blocked);
}

TEST(TrustRegion, EndsOnABoundThatItStartedBeyond)
{
  for (unsigned int seed = 0; seed < 10; ++seed)
  {
    NoisyBowl bowl("bounded " + std::to_string(seed));
    const double least = bowl.goal.range[0] = 0.08;
    if (seed % 2 == 1)
      bowl.goal.range[1] = least;
    EXPECT_EQ(bowl.search(), SearchEnd::no_gain) << seed;
    EXPECT_NEAR(bowl.state.point[0], least, 5e-6) << seed;
    Eigen::VectorXd best = bowl.centre;
    best[0] = least;
    EXPECT_NEAR(bowl.truth(bowl.state.point), bowl.truth(best), 3e-5) << seed;
  }
}

TEST(TrustRegion, SaysWhenABoundIsOutOfReach)
{
  NoisyBowl bowl("out of reach");
  bowl.goal.range[0] = 0.2;
  bowl.goal.limits = [](const Eigen::VectorXd &x) {
    return LinearLimits{{Eigen::RowVectorXd::Unit(n_variables, 0), 0.1 - x[0]}};
  };
  EXPECT_EQ(bowl.search(), SearchEnd::infeasible);
  EXPECT_NEAR(bowl.state.point[0], 0.1, 2e-3);
}
} // namespace fulmar::internal
