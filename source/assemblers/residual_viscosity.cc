#include <fulmar/algebra/dense.h>

#include <optional>

#include "cell_diffusion.h"
#include "viscosities.h"

namespace fulmar::internal
{
namespace
{
/// The mean over a cell of the metric in which its edges have unit length.
template <int dim>
dealii::SymmetricTensor<2, dim> edge_metric(const SpaceCell<dim> &cell)
{
  // The edges at a regular simplex's corner meet at 60 degrees.
  const double cosine = cell.iterator->reference_cell().is_simplex() ? 0.5 : 0;
  dealii::Tensor<2, dim> sum;
  for (const CellPoint<dim> &point : cell.points)
    for (unsigned int r = 0; r < dim; ++r)
      for (unsigned int s = 0; s < dim; ++s)
        sum += (r == s ? 1 : cosine) / point.weight *
               dealii::outer_product(point.metric[r], point.metric[s]);
  return dealii::symmetrize(sum) / cell.volume;
}

/// The cell's length along each of its axes.
template <int dim>
dealii::SymmetricTensor<2, dim> length_tensor(const dealii::SymmetricTensor<2, dim> &metric)
{
  const double scale = dealii::trace(metric);
  dealii::SymmetricTensor<2, dim> lengths;
  for (const auto &[value, axis] : dealii::eigenvectors(metric / scale))
    lengths += dealii::symmetrize(dealii::outer_product(axis, axis)) / std::sqrt(value * scale);
  return lengths;
}

/**
 * The diffusivity over the cell's length, in sound speeds, and its derivative by the sensor's
 * square. It starts from zero, grows like that square, and then like the sensor itself.
 */
std::pair<double, double> viscous_speed(const double sensor_square)
{
  constexpr double onset_square = 1e-3 * 1e-3;
  constexpr double knee = 0.018;

  // Viscosity leaves a residual of its own. With a slope above 1 it would keep itself switched on.
  constexpr double final_slope = 0.55;

  if (!(sensor_square > onset_square))
    return {0, 0};
  const double share = onset_square / sensor_square;
  const double x = sensor_square * (1 - share) * (1 - share) / (knee * knee);
  const double x_by_square = (1 - share * share) / (knee * knee);
  const double factor = final_slope * knee / std::sqrt(1 + x);
  return {factor * x, factor * x_by_square * (1 - x / (2 * (1 + x)))};
}

template <int dim>
class ResidualTerms : public ViscousTerms<dim>
{
public:
  ResidualTerms(const Gas<dim> &gas, const std::vector<double> &extra_speeds)
      : gas(gas), extra_speeds(extra_speeds)
  {
  }

  bool add_residual(const SpaceCell<dim> &cell, const double *coefficients,
                    double *residual) const override
  {
    const std::optional<Shock> shock = find_shock(cell, coefficients);
    if (shock)
      shock->diffusion.add_residual(shock->speed * length_tensor(shock->sensor.metric), residual);
    return shock.has_value();
  }

  std::vector<double> derivative(const SpaceCell<dim> &cell,
                                 const double *coefficients) const override
  {
    const std::optional<Shock> shock = find_shock(cell, coefficients);
    if (!shock)
      return {};
    const auto lengths = length_tensor(shock->sensor.metric);
    std::vector<double> block = shock->diffusion.derivative(shock->speed * lengths);

    const unsigned int size = cell.n_unknowns;
    std::vector<double> by_sensor(size);
    shock->diffusion.add_residual(shock->speed_by_sensor * lengths, by_sensor.data());
    std::vector<double> sensor_by_state(size);
    for (unsigned int q = 0; q < cell.points.size(); ++q)
    {
      StateAndGradient<dim> by = shock->sensor.derivative(shock->diffusion.states()[q]).by;
      for (State<dim> &part : by)
        part = scaled(cell.points[q].weight / cell.volume, part);
      shock->diffusion.add_chain_rule(q, by, sensor_by_state.data());
    }
    dense::add_product_with_transpose(
        {by_sensor.data(), size, 1}, {sensor_by_state.data(), size, 1}, {block.data(), size, size});
    return block;
  }

private:
  struct Shock
  {
    CellDiffusion<dim> diffusion;
    ShockSensor<dim> sensor;
    double speed = 0;
    double speed_by_sensor = 0;
  };

  std::optional<Shock> find_shock(const SpaceCell<dim> &cell, const double *coefficients) const
  {
    ShockSensor<dim> sensor{gas, {}};
    thread_local std::vector<State<dim>> values;
    cell.tables->values.evaluate(coefficients, values);
    const double extra_speed = extra_speeds.empty() ? 0 : extra_speeds[cell.index];
    const auto may_respond = [&](const State<dim> &w) { return sensor.may_respond(w); };
    if (cell.degree == 0 ||
        (extra_speed == 0 && std::none_of(values.begin(), values.end(), may_respond)))
      return std::nullopt;

    sensor.metric = edge_metric(cell);
    Shock shock{{gas, cell, coefficients}, sensor};
    double mean = 0;
    for (unsigned int q = 0; q < cell.points.size(); ++q)
      mean += cell.points[q].weight / cell.volume * sensor.value(shock.diffusion.states()[q]);
    std::tie(shock.speed, shock.speed_by_sensor) = viscous_speed(mean);
    shock.speed += extra_speed;
    return shock.speed > 0 ? std::optional(std::move(shock)) : std::nullopt;
  }

  Gas<dim> gas;
  const std::vector<double> &extra_speeds;
};

template <int dim>
class ResidualViscosity : public ShockCapturing<dim>
{
public:
  std::unique_ptr<ViscousTerms<dim>> at(const Discretization<dim> &discretization,
                                        const Vector & /*w*/) const override
  {
    return std::make_unique<ResidualTerms<dim>>(discretization.problem.gas, extra_speeds);
  }

  std::shared_ptr<const ShockCapturing<dim>>
  reinforced(const std::vector<bool> &cells) const override
  {
    // About what a transonic shock gets from the sensor.
    constexpr double step = 0.03;
    auto result = std::make_shared<ResidualViscosity>(*this);
    result->extra_speeds.resize(cells.size());
    for (unsigned int cell = 0; cell < cells.size(); ++cell)
      result->extra_speeds[cell] += cells[cell] ? step : 0;
    return result;
  }

private:
  std::vector<double> extra_speeds;
};
} // namespace

template <int dim>
std::shared_ptr<const ShockCapturing<dim>> residual_viscosity()
{
  return std::make_shared<ResidualViscosity<dim>>();
}

template std::shared_ptr<const ShockCapturing<2>> residual_viscosity<2>();
template std::shared_ptr<const ShockCapturing<3>> residual_viscosity<3>();
} // namespace fulmar::internal
