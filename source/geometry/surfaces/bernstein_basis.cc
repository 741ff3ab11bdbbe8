#include "bernstein_basis.h"

#include <deal.II/lac/full_matrix.h>

#include <numeric>

namespace fulmar::internal
{
template <int dim>
unsigned int BernsteinBasis<dim>::key(const Powers &of)
{
  unsigned int sum = 0;
  for (unsigned int d = dim; d > 0; --d)
    sum = sum * (max_degree + 1) + of[d];
  return sum;
}

template <int dim>
BernsteinBasis<dim>::BernsteinBasis(const unsigned int degree)
    : degree(degree), indices(dealii::Utilities::fixed_power<dim>(max_degree + 1))
{
  for (unsigned int k = 0; k < indices.size(); ++k)
  {
    Powers own{};
    for (unsigned int d = 1, rest = k; d <= dim; ++d, rest /= max_degree + 1)
      own[d] = rest % (max_degree + 1);
    const unsigned int sum = std::accumulate(own.begin(), own.end(), 0u);
    if (sum > degree)
      continue;
    own[0] = degree - sum;
    indices[k] = powers.size();
    powers.push_back(own);
    double multinomial = std::tgamma(degree + 1.);
    for (const unsigned int power : own)
      multinomial /= std::tgamma(power + 1.);
    multinomials.push_back(std::round(multinomial));
  }

  for (Powers lower : powers)
    if (lower[0]-- > 0)
    {
      Powers &row = raised.emplace_back();
      for (unsigned int i = 0; i <= dim; ++i)
      {
        Powers product = lower;
        ++product[i];
        row[i] = index(product);
      }
    }

  if (degree > max_interpolated_degree)
    return;
  dealii::FullMatrix<double> matrix(size(), size());
  for (unsigned int i = 0; i < size(); ++i)
    values(lattice_point(i), &matrix(i, 0));
  matrix.gauss_jordan();
  interpolation.assign(&matrix(0, 0), &matrix(0, 0) + size() * size());
}

template <int dim>
const BernsteinBasis<dim> &BernsteinBasis<dim>::of_degree(const unsigned int degree)
{
  static const auto bases = []
  {
    std::vector<BernsteinBasis> all;
    for (unsigned int n = 0; n <= max_degree; ++n)
      all.push_back(BernsteinBasis(n));
    return all;
  }();
  AssertIndexRange(degree, bases.size());
  return bases[degree];
}

template <int dim>
dealii::Point<dim> BernsteinBasis<dim>::lattice_point(const unsigned int i) const
{
  dealii::Point<dim> point;
  for (unsigned int d = 0; d < dim; ++d)
    point[d] = double(powers[i][d + 1]) / std::max(degree, 1u);
  return point;
}

template <int dim>
void BernsteinBasis<dim>::values(const dealii::Point<dim> &unit_point, double *result) const
{
  const auto weights = barycentric(unit_point);
  std::array<std::array<double, max_degree + 1>, dim + 1> table;
  for (unsigned int i = 0; i <= dim; ++i)
  {
    table[i][0] = 1;
    for (unsigned int n = 0; n < degree; ++n)
      table[i][n + 1] = table[i][n] * weights[i];
  }
  for (unsigned int k = 0; k < size(); ++k)
  {
    result[k] = multinomials[k];
    for (unsigned int i = 0; i <= dim; ++i)
      result[k] *= table[i][powers[k][i]];
  }
}

template <int dim>
auto BernsteinBasis<dim>::evaluate(const std::vector<Vector3> &controls,
                                   const dealii::Point<dim> &unit_point) const -> Jet
{
  AssertDimension(controls.size(), size());
  AssertIndexRange(degree, max_interpolated_degree + 1);
  // These are the points of de Casteljau's last step.
  std::array<double, 36> lower;
  of_degree(degree - 1).values(unit_point, lower.data());
  std::array<Vector3, dim + 1> last;
  for (unsigned int k = 0; k < raised.size(); ++k)
    for (unsigned int i = 0; i <= dim; ++i)
      last[i] += lower[k] * controls[raised[k][i]];

  Jet jet{last[0], {}};
  for (unsigned int d = 0; d < dim; ++d)
  {
    jet.value += unit_point[d] * (last[d + 1] - last[0]);
    jet.slopes[d] = double(degree) * (last[d + 1] - last[0]);
  }
  return jet;
}

template <int dim>
std::vector<Vector3> BernsteinBasis<dim>::interpolate(const std::vector<Vector3> &nodes) const
{
  AssertDimension(nodes.size() * size(), interpolation.size());
  std::vector<Vector3> controls(size(), nodes[0]);
  for (unsigned int k = 1; k < size(); ++k)
    if (const Vector3 change = nodes[k] - nodes[0]; change.norm_square() > 0)
      for (unsigned int i = 0; i < size(); ++i)
        controls[i] += interpolation[i * size() + k] * change;

  // The vertices keep all their digits.
  for (unsigned int i = 0; i < size(); ++i)
    if (std::count(powers[i].begin(), powers[i].end(), degree) > 0)
      controls[i] = nodes[i];
  return controls;
}

template class BernsteinBasis<2>;
template class BernsteinBasis<3>;
} // namespace fulmar::internal
