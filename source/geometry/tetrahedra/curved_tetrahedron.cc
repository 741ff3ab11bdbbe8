#include "curved_tetrahedron.h"

namespace fulmar::internal
{
Point3 CurvedTetrahedron::map(const Point3 &unit_point) const
{
  Vector3 offset = straight_jacobian(vertices) * unit_point;
  if (is_curved())
    offset += BernsteinBasis<3>::of_degree(degree).evaluate(bends, unit_point).value;
  return vertices[0] + offset;
}

dealii::Tensor<2, 3> CurvedTetrahedron::jacobian(const Point3 &unit_point) const
{
  dealii::Tensor<2, 3> result = straight_jacobian(vertices);
  if (!is_curved())
    return result;
  const auto slopes = BernsteinBasis<3>::of_degree(degree).evaluate(bends, unit_point).slopes;
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j)
      result[i][j] += slopes[j][i];
  return result;
}

Point3 CurvedTetrahedron::unit_point(const Point3 &point) const
{
  // The polynomial need not be invertible far from the cell.
  const auto is_near = [](const Point3 &guess)
  {
    const auto weights = barycentric(guess);
    return *std::min_element(weights.begin(), weights.end()) > -0.5;
  };
  Point3 guess(dealii::invert(straight_jacobian(vertices)) * (point - vertices[0]));
  if (!is_curved())
    return guess;
  constexpr unsigned int most_steps = 20;
  for (unsigned int n = 0; n < most_steps && is_near(guess); ++n)
  {
    const dealii::Tensor<2, 3> slope = jacobian(guess);
    if (!(dealii::determinant(slope) > 0))
      break;
    const Vector3 step = dealii::invert(slope) * (point - map(guess));
    guess += step;
    if (step.norm() < 1e-7)
      return guess;
  }
  return is_near(guess) ? Point3(-1, -1, -1) : guess;
}

double CurvedTetrahedron::jacobian_lower_bound() const
{
  const dealii::Tensor<2, 3> straight = straight_jacobian(vertices);
  if (!(dealii::determinant(straight) > 0))
    return -HUGE_VAL;
  if (!is_curved())
    return 1;

  // With their multinomials in them, coefficients multiply like those of monomials.
  using Basis = BernsteinBasis<3>;
  const Basis &linear = Basis::of_degree(degree - 1);
  const Basis &square = Basis::of_degree(2 * degree - 2);
  const Basis &cube = Basis::of_degree(3 * degree - 3);
  const dealii::Tensor<2, 3> to_unit = dealii::invert(straight);
  thread_local std::vector<std::array<Vector3, 3>> columns;
  thread_local std::vector<unsigned int> keys;
  columns.resize(linear.size());
  keys.resize(linear.size());
  for (unsigned int k = 0; k < linear.size(); ++k)
  {
    const Basis::Powers &raised = Basis::of_degree(degree).raised[k];
    keys[k] = Basis::key(linear.powers[k]);
    for (unsigned int d = 0; d < 3; ++d)
    {
      columns[k][d] = to_unit * (double(degree) * (bends[raised[d + 1]] - bends[raised[0]]));
      columns[k][d][d] += 1;
      columns[k][d] *= linear.multinomials[k];
    }
  }

  thread_local std::vector<Vector3> areas;
  areas.assign(square.size(), {});
  for (unsigned int i = 0; i < linear.size(); ++i)
    for (unsigned int j = 0; j < linear.size(); ++j)
      areas[square.indices[keys[i] + keys[j]]] +=
          dealii::cross_product_3d(columns[i][0], columns[j][1]);
  thread_local std::vector<double> volumes;
  volumes.assign(cube.size(), 0);
  for (unsigned int i = 0; i < square.size(); ++i)
    for (unsigned int j = 0, key = Basis::key(square.powers[i]); j < linear.size(); ++j)
      volumes[cube.indices[key + keys[j]]] += areas[i] * columns[j][2];

  double least = HUGE_VAL;
  for (unsigned int k = 0; k < cube.size(); ++k)
    least =
        std::isfinite(volumes[k]) ? std::min(least, volumes[k] / cube.multinomials[k]) : -HUGE_VAL;
  return least;
}
} // namespace fulmar::internal
