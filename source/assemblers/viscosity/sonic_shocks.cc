#include "sonic_shocks.h"

#include "cell_diffusion.h"
#include "fe/cell_values.h"
#include "fe/projection.h"

namespace fulmar::internal
{
template <int dim>
double shocked_width(const Gas<dim> &gas, const SpaceCell<dim> &cell, const double *coefficients)
{
  // A resolved profile has about twenty times this in its middle.
  constexpr double least_sensor = 2e-3;
  if (!may_hold_shock(gas, cell, coefficients))
    return 0;
  const ShockSensor<dim> sensor{gas, edge_metric(cell)};
  const CellDiffusion<dim> flow(gas, cell, coefficients);
  double sensor_square = 0;
  double compression = 0;
  Direction<dim> rise;
  for (unsigned int q = 0; q < cell.points.size(); ++q)
  {
    const StateAndGradient<dim> &point = flow.states()[q];
    const double share = cell.points[q].weight / cell.volume;
    sensor_square += share * sensor.value(point, cell.inverse_radius(q));
    for (unsigned int d = 0; d < dim; ++d)
    {
      const double slope = share * dot(gas.pressure_derivative(point[0]), point[1 + d]);
      rise[d] += slope;
      compression += slope * point[0][1 + d];
    }
  }
  return sensor_square > least_sensor * least_sensor && compression > 0
             ? (length_tensor(sensor.metric) * rise).norm() / rise.norm()
             : 0;
}

template <int dim>
std::vector<std::optional<SonicShock>> find_sonic_shocks(const Gas<dim> &gas,
                                                         const HpSpace<dim> &space, const Vector &w)
{
  // A profile is about this many faces from one side to the other.
  constexpr unsigned int reach = 5;

  // Only the means count, as polynomials overshoot.
  std::vector<double> widths(space.cells().size());
  std::vector<double> ahead(widths.size());
  std::vector<double> behind(widths.size());
  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        widths[cell.index] = shocked_width(gas, cell, w.begin() + cell.offset);
        const State<dim> mean = cell_mean(cell, w);
        ahead[cell.index] = gas.velocity(mean).norm() - gas.sound_speed(mean);
        behind[cell.index] = -ahead[cell.index];
      });
  ahead = largest_nearby(space, ahead, reach);
  behind = largest_nearby(space, behind, reach);

  std::vector<std::optional<SonicShock>> shocks(widths.size());
  for (unsigned int k = 0; k < shocks.size(); ++k)
    if (widths[k] > 0 && ahead[k] > 0 && behind[k] > 0)
      shocks[k] = {widths[k], (ahead[k] + behind[k]) / 2};
  return shocks;
}

template double shocked_width(const Gas<2> &, const SpaceCell<2> &, const double *);
template double shocked_width(const Gas<3> &, const SpaceCell<3> &, const double *);
template std::vector<std::optional<SonicShock>>
find_sonic_shocks(const Gas<2> &, const HpSpace<2> &, const Vector &);
template std::vector<std::optional<SonicShock>>
find_sonic_shocks(const Gas<3> &, const HpSpace<3> &, const Vector &);
} // namespace fulmar::internal
