#include "fe/orthonormal_basis.h"

#include <deal.II/base/quadrature_lib.h>

#include "support/closeness.h"

namespace fulmar::internal
{
namespace
{
constexpr unsigned int top_degree = 12;
constexpr unsigned int n_top_modes = n_triangle_modes(top_degree);

std::vector<double> basis_at(const Point2 &point, const unsigned int degree = top_degree)
{
  std::vector<double> values(n_triangle_modes(degree));
  orthonormal_values(degree, point, values.data());
  return values;
}
} // namespace

TEST(OrthonormalBasis, HasTheIdentityAsItsMassMatrix)
{
  const dealii::QGauss<2> square(top_degree + 2);
  std::vector<double> mass(n_top_modes * n_top_modes);
  for (unsigned int q = 0; q < square.size(); ++q)
  {
    const double width = 1 - square.point(q)[1];
    const std::vector<double> values = basis_at({square.point(q)[0] * width, square.point(q)[1]});
    for (unsigned int k = 0; k < mass.size(); ++k)
      mass[k] += square.weight(q) * width * values[k / n_top_modes] * values[k % n_top_modes];
  }
  std::vector<double> identity(mass.size());
  for (unsigned int i = 0; i < n_top_modes; ++i)
    identity[i * n_top_modes + i] = 1;
  EXPECT_TRUE(tests::are_close(mass, identity, 1e-13));
}

TEST(OrthonormalBasis, IsHierarchical)
{
  for (unsigned int degree = 0; degree < top_degree; ++degree)
  {
    std::vector<double> first = basis_at({0.2, 0.7});
    first.resize(n_triangle_modes(degree));
    EXPECT_TRUE(tests::are_close(basis_at({0.2, 0.7}, degree), first, 1e-14));
  }
}

// The collapsed coordinates of its definition are singular at (0, 1).
TEST(OrthonormalBasis, HasTheGradientsOfFiniteDifferencesUpToItsCorners)
{
  for (const Point2 &point : {Point2(0.3, 0.2), Point2(0, 0), Point2(1, 0), Point2(0, 1)})
  {
    std::vector<Vector2> gradients(n_top_modes);
    orthonormal_gradients(top_degree, point, gradients.data());
    const Point2 direction(0.6, -0.8);
    const std::vector<double> ahead = basis_at(point + 1e-6 * direction);
    const std::vector<double> behind = basis_at(point + -1e-6 * direction);
    for (unsigned int i = 0; i < n_top_modes; ++i)
      EXPECT_NEAR(gradients[i] * direction, (ahead[i] - behind[i]) / 2e-6,
                  1e-7 * (1 + gradients[i].norm()));
  }
}

TEST(OrthonormalBasis, GrowsLikeItsLeadingTerms)
{
  constexpr double far = 1e10;
  const Point2 direction(0.6, -0.8);
  std::vector<double> leading(n_top_modes);
  orthonormal_leading_terms(top_degree, direction, leading.data());
  const std::vector<double> values = basis_at(far * direction);
  for (unsigned int degree = 0, i = 0; degree <= top_degree; ++degree)
    for (; i < n_triangle_modes(degree); ++i)
      EXPECT_NEAR(values[i] / std::pow(far, degree) / leading[i], 1, 1e-7) << "mode " << i;
}
} // namespace fulmar::internal
