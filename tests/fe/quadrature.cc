#include "fe/quadrature.h"

#include <gtest/gtest.h>

namespace fulmar::internal
{
namespace
{
constexpr unsigned int highest_rule = 31;

double monomial_integral(const dealii::Quadrature<2> &rule, const unsigned int a,
                         const unsigned int b)
{
  double sum = 0;
  for (unsigned int q = 0; q < rule.size(); ++q)
    sum += rule.weight(q) * std::pow(rule.point(q)[0], a) * std::pow(rule.point(q)[1], b);
  return sum;
}
} // namespace

TEST(ExactQuadrature, IntegratesMonomialsOnTheTriangle)
{
  for (unsigned int degree = 0; degree <= highest_rule; ++degree)
  {
    const auto rule = exact_quadrature<2>(dealii::ReferenceCells::Triangle, degree);
    for (unsigned int a = 0; a <= degree; ++a)
      for (unsigned int b = 0; a + b <= degree; ++b)
      {
        const double exact = std::tgamma(a + 1) * std::tgamma(b + 1) / std::tgamma(a + b + 3);
        EXPECT_NEAR(monomial_integral(rule, a, b) / exact, 1, 1e-13)
            << "x^" << a << " y^" << b << " by the rule of degree " << degree;
      }
  }
}

TEST(ExactQuadrature, HasPositiveWeightsInsideTheTriangle)
{
  for (unsigned int degree = 0; degree <= highest_rule; ++degree)
  {
    const auto rule = exact_quadrature<2>(dealii::ReferenceCells::Triangle, degree);
    for (unsigned int q = 0; q < rule.size(); ++q)
    {
      const dealii::Point<2> &x = rule.point(q);
      EXPECT_GT(std::min({rule.weight(q), x[0], x[1], 1 - x[0] - x[1]}), 0) << "degree " << degree;
    }
  }
}

TEST(ExactQuadrature, IntegratesMonomialsOnTheSquare)
{
  for (unsigned int degree = 0; degree <= highest_rule; ++degree)
  {
    const auto rule = exact_quadrature<2>(dealii::ReferenceCells::Quadrilateral, degree);
    EXPECT_NEAR(monomial_integral(rule, degree, degree) * (degree + 1) * (degree + 1), 1, 1e-13);
  }
}
} // namespace fulmar::internal
