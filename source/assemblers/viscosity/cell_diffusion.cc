#include "cell_diffusion.h"

#include "algebra/kernels/dense.h"

namespace fulmar::internal
{
namespace
{
/// Below about this momentum the direction of the stream fades out.
constexpr double least_momentum = 0.05;

/// The momentum m, and 1 / |m|^2.
template <int dim>
std::pair<Direction<dim>, double> stream_of(const State<dim> &w)
{
  const Direction<dim> momentum = w[0] * Gas<dim>::velocity(w);
  return {momentum, 1 / (momentum.norm_square() + least_momentum * least_momentum)};
}

template <int dim>
dealii::Tensor<2, dim> whole_diffusivity(const dealii::SymmetricTensor<2, dim> &diffusivity,
                                         const double streamwise, const State<dim> &w)
{
  const auto [momentum, scale] = stream_of<dim>(w);
  return dealii::Tensor<2, dim>(diffusivity) +
         streamwise * scale * dealii::outer_product(momentum, momentum);
}
} // namespace

template <int dim>
CellDiffusion<dim>::CellDiffusion(const Gas<dim> &gas, const SpaceCell<dim> &cell,
                                  const double *coefficients)
    : gas(gas), cell(cell), points(cell.points.size())
{
  thread_local std::vector<State<dim>> values;
  cell.tables->values.evaluate(coefficients, values);
  for (unsigned int q = 0; q < points.size(); ++q)
    points[q][0] = values[q];
  cell.tables->gradients.evaluate(coefficients, values);
  for (unsigned int q = 0; q < points.size(); ++q)
  {
    const auto to_reference = cell.points[q].metric / cell.points[q].weight;
    for (unsigned int r = 0; r < dim; ++r)
      for (unsigned int d = 0; d < dim; ++d)
        add(points[q][1 + d], to_reference[r][d], values[q * dim + r]);
  }
}

template <int dim>
State<dim> CellDiffusion<dim>::diffused_slope(const unsigned int q,
                                              const unsigned int direction) const
{
  State<dim> slope = points[q][1 + direction];
  slope[dim + 1] += dot(gas.pressure_derivative(points[q][0]), slope);
  return slope;
}

template <int dim>
void CellDiffusion<dim>::add_residual(const Tensor &diffusivity, const double streamwise,
                                      double *residual) const
{
  std::vector<State<dim>> fluxes(points.size() * dim);
  for (unsigned int q = 0; q < points.size(); ++q)
  {
    const auto factors =
        cell.points[q].metric * whole_diffusivity<dim>(diffusivity, streamwise, points[q][0]);
    for (unsigned int d = 0; d < dim; ++d)
    {
      const State<dim> slope = diffused_slope(q, d);
      for (unsigned int r = 0; r < dim; ++r)
        add(fluxes[q * dim + r], factors[r][d], slope);
    }
  }
  cell.tables->gradients.integrate(fluxes.data(), residual);
  if (cell.is_ring)
    add_hoop_residual(diffusivity, residual);
}

template <int dim>
void CellDiffusion<dim>::add_hoop_residual(const Tensor &diffusivity, double *residual) const
{
  std::vector<State<dim>> terms(points.size());
  for (unsigned int q = 0; q < points.size(); ++q)
    terms[q][2] = hoop_weight(diffusivity, q) * points[q][0][2];
  cell.tables->values.integrate(terms.data(), residual);
}

template <int dim>
double CellDiffusion<dim>::hoop_weight(const Tensor &diffusivity, const unsigned int q) const
{
  return cell.points[q].weight * diffusivity[1][1] * std::pow(cell.inverse_radius(q), 2);
}

template <int dim>
void CellDiffusion<dim>::add_hoop_derivative(const Tensor &diffusivity,
                                             std::vector<double> &block) const
{
  const ShapeTable &values = cell.tables->values;
  const unsigned int n = values.n_functions;
  for (unsigned int q = 0; q < points.size(); ++q)
  {
    const double weight = hoop_weight(diffusivity, q);
    for (unsigned int j = 0; j < n; ++j)
      for (unsigned int i = 0; i < n; ++i)
        block[(2 * n + j) * cell.n_unknowns + 2 * n + i] += weight * values(q, i) * values(q, j);
  }
}

template <int dim>
void CellDiffusion<dim>::add_chain_rule(const unsigned int q, const StateAndGradient<dim> &by,
                                        double *result) const
{
  const unsigned int n = cell.tables->values.n_functions;
  const auto add_functions = [&](const double *functions, const State<dim> &factors)
  {
    for (unsigned int c = 0; c < n_equations<dim>; ++c)
      if (factors[c] != 0)
        for (unsigned int j = 0; j < n; ++j)
          result[c * n + j] += factors[c] * functions[j];
  };
  add_functions(&cell.tables->values(q, 0), by[0]);
  for (unsigned int r = 0; r < dim; ++r)
  {
    State<dim> factors{};
    for (unsigned int d = 0; d < dim; ++d)
      add(factors, cell.points[q].metric[r][d] / cell.points[q].weight, by[1 + d]);
    add_functions(&cell.tables->gradients(q * dim + r, 0), factors);
  }
}

template <int dim>
std::vector<double> CellDiffusion<dim>::derivative(const Tensor &diffusivity,
                                                   const double streamwise) const
{
  const ShapeTable &tests = cell.tables->gradients;
  const unsigned int n = tests.n_functions;
  const unsigned int size = cell.n_unknowns;

  // The derivatives of the density's flux, which the momenta share, and of the energy's.
  std::vector<double> plain(n * tests.n_points);
  std::vector<double> energy(size * tests.n_points);
  for (unsigned int q = 0; q < points.size(); ++q)
  {
    const dealii::Tensor<2, dim> &metric = cell.points[q].metric;
    const auto factors = metric * whole_diffusivity<dim>(diffusivity, streamwise, points[q][0]);
    const auto between_gradients = factors * dealii::transpose(metric) / cell.points[q].weight;
    for (unsigned int r = 0; r < dim; ++r)
    {
      StateAndGradient<dim> by{};
      for (unsigned int d = 0; d < dim; ++d)
      {
        for (unsigned int j = 0; j < n; ++j)
          plain[(q * dim + r) * n + j] += between_gradients[r][d] * tests(q * dim + d, j);
        const PointDerivative<dim> slope = enthalpy_slope<dim>(gas, points[q], d);
        for (unsigned int k = 0; k <= dim; ++k)
          add(by[k], factors[r][d], slope.by[k]);
      }
      add_chain_rule(q, by, &energy[(q * dim + r) * size]);
    }
  }

  std::vector<double> block(size * size);
  const dense::ConstMatrix test_matrix{tests.entries.data(), n, tests.n_points};
  for (unsigned int c = 0; c <= dim; ++c)
    dense::add_product_with_transpose(test_matrix, {plain.data(), n, tests.n_points},
                                      {&block[c * n * (size + 1)], n, n, size});
  dense::add_product_with_transpose(test_matrix, {energy.data(), size, tests.n_points},
                                    {&block[(dim + 1) * n], n, size, size});
  if (streamwise != 0)
    add_turning(streamwise, block);
  if (cell.is_ring)
    add_hoop_derivative(diffusivity, block);
  return block;
}

template <int dim>
void CellDiffusion<dim>::add_turning(const double streamwise, std::vector<double> &block) const
{
  const ShapeTable &tests = cell.tables->gradients;
  const unsigned int n = tests.n_functions;
  const unsigned int size = cell.n_unknowns;
  std::vector<double> trials(dim * n * tests.n_points);
  for (unsigned int c = 0; c < n_equations<dim>; ++c)
  {
    for (unsigned int q = 0; q < points.size(); ++q)
    {
      Direction<dim> slope;
      for (unsigned int d = 0; d < dim; ++d)
        slope[d] = diffused_slope(q, d)[c];
      // The flux is m (m . slope) / |m|^2.
      const auto [m, scale] = stream_of<dim>(points[q][0]);
      const double along = scale * (m * slope);
      const dealii::Tensor<2, dim> &metric = cell.points[q].metric;
      const dealii::Tensor<2, dim> by_momentum =
          streamwise *
          (along * metric + scale * dealii::outer_product(metric * m, slope - 2 * along * m));
      for (unsigned int r = 0; r < dim; ++r)
        for (unsigned int k = 0; k < dim; ++k)
          for (unsigned int j = 0; j < n; ++j)
            trials[((q * dim + r) * dim + k) * n + j] =
                by_momentum[r][k] * cell.tables->values(q, j);
    }
    dense::add_product_with_transpose({tests.entries.data(), n, tests.n_points},
                                      {trials.data(), dim * n, tests.n_points},
                                      {&block[n * size + c * n], n, dim * n, size});
  }
}

template class CellDiffusion<2>;
template class CellDiffusion<3>;
} // namespace fulmar::internal
