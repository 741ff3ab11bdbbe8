#include "held_viscosity.h"

#include "fe/cell_values.h"
#include "fe/projection.h"
#include "sonic_shocks.h"

namespace fulmar::internal
{
namespace
{
/// About what a transonic shock gets from the sensor.
constexpr double dissipation_step = 0.03;

double entry_or_zero(const std::vector<double> &values, const unsigned int index)
{
  return values.empty() ? 0 : values[index];
}

/// The share of the fastest wave's speed that each cell needs, from 0 to 1.
template <int dim>
std::vector<double> shock_strengths(const Gas<dim> &gas, const HpSpace<dim> &space, const Vector &w)
{
  // The strength starts at this ratio of the pressures about a cell, and is full at e times that.
  constexpr double least_ratio = 2;

  // It fades in between these Mach numbers. Slower shocks have no carbuncle.
  constexpr double least_mach = 1.8;
  constexpr double full_mach = 3;

  std::vector<double> pressures;
  std::vector<double> inverse_pressures;
  std::vector<double> machs;
  for (const SpaceCell<dim> &cell : space.cells())
  {
    const State<dim> mean = cell_mean(cell, w);
    pressures.push_back(gas.pressure(mean));
    inverse_pressures.push_back(1 / pressures.back());
    machs.push_back(gas.velocity(mean).norm() / gas.sound_speed(mean));
  }
  std::vector<double> strengths(machs.size());
  const bool is_axisymmetric = space.mesh().is_axisymmetric;
  const auto is_fast = [&](const double mach) { return mach > (is_axisymmetric ? 1 : least_mach); };
  if (!dealii::Utilities::MPI::logical_or(std::any_of(machs.begin(), machs.end(), is_fast),
                                          space.communicator()))
    return strengths;

  pressures = largest_nearby(space, pressures, 1);
  inverse_pressures = largest_nearby(space, inverse_pressures, 1);
  machs = largest_nearby(space, machs, 3);
  for (unsigned int k = 0; k < strengths.size(); ++k)
    strengths[k] = std::clamp(std::log(pressures[k] * inverse_pressures[k] / least_ratio), 0., 1.) *
                   std::clamp((machs[k] - least_mach) / (full_mach - least_mach), 0., 1.);
  if (!is_axisymmetric)
    return strengths;

  // The streaks of entropy behind a strong shock must mix before they come to rest at a nose.
  constexpr unsigned int mixing_layers = 2;
  strengths = largest_nearby(space, strengths, mixing_layers);

  // The sensor alone leaves a thin shock nearly free within its cells. GMRES then stalls, and the
  // adjoint has ripples that grow as the cells thin.
  constexpr double weak_share = 0.07;
  std::vector<double> weak(strengths.size());
  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        const unsigned int k = cell.index;
        if (shocked_width(gas, cell, w.begin() + cell.offset) > 0)
          weak[k] = weak_share * std::min(std::log(pressures[k] * inverse_pressures[k]), 1.);
      });
  weak = largest_nearby(space, weak, 1);
  for (unsigned int k = 0; k < strengths.size(); ++k)
    strengths[k] = std::max(strengths[k], weak[k]);
  return strengths;
}

/// `least_ratio` is that of the slowest point's velocity over the fastest's.
template <int dim>
bool nears_backflow(const Gas<dim> &gas, const HpSpace<dim> &space, const SpaceCell<dim> &cell,
                    const Vector &w, const double least_ratio, const bool is_in_profile)
{
  // At a stagnation point the entropy is uniform, so it explains none of the lost kinetic energy.
  constexpr double least_heat_share = 0.25;

  thread_local std::vector<State<dim>> states;
  evaluate_everywhere(space, cell, w.begin() + cell.offset, states);
  const State<dim> mean = cell_mean(cell, w);
  const auto forward = [&gas, v = gas.velocity(mean)](const State<dim> &state)
  { return gas.velocity(state) * v; };
  const auto [slow, fast] = std::minmax_element(states.begin(), states.end(),
                                                [&](const State<dim> &a, const State<dim> &b)
                                                { return forward(a) < forward(b); });
  if (forward(*slow) >= least_ratio * forward(*fast))
    return false;
  const double heat = gas.pressure(mean) / (mean[0] * (gas.gamma - 1)) *
                      std::log(gas.entropy(*slow) / gas.entropy(*fast));
  const double lost_energy =
      (gas.velocity(*fast).norm_square() - gas.velocity(*slow).norm_square()) / 2;
  return is_in_profile || heat > least_heat_share * lost_energy;
}
} // namespace

template <int dim>
double HeldViscosity<dim>::speed(const unsigned int cell) const
{
  // Of the speed that damps the jumps.
  constexpr double cell_share = 0.15;
  return entry_or_zero(added_speeds, cell) + cell_share * entry_or_zero(shock_speeds, cell);
}

template <int dim>
double HeldViscosity<dim>::jump_penalty(const SpaceFace<dim> &face) const
{
  // Lax and Friedrichs add half the fastest wave's speed times the jump.
  return (entry_or_zero(shock_speeds, face.cells[0]) + entry_or_zero(shock_speeds, face.cells[1])) /
         4;
}

template <int dim>
bool HeldViscosity<dim>::rise_to(const Gas<dim> &gas, const HpSpace<dim> &space, const Vector &w,
                                 const ViscousZone<dim> &zone)
{
  if (zone.has_grown())
    return rise_at_backflow(gas, space, w, zone);
  const bool has_eddy =
      space.mesh().is_axisymmetric && has_shocks && rise_at_backflow(gas, space, w, zone);
  return rise_at_strong_shocks(gas, space, w) || has_eddy;
}

template <int dim>
bool HeldViscosity<dim>::rise_at_strong_shocks(const Gas<dim> &gas, const HpSpace<dim> &space,
                                               const Vector &w)
{
  // Each rise starts another problem, so small ones wait.
  constexpr double least_growth = 1.5;
  const double least_strength = space.mesh().is_axisymmetric ? 0.01 : 0.1;

  std::vector<double> speeds = shock_strengths(gas, space, w);
  bool is_short = false;
  for (const SpaceCell<dim> &cell : space.cells())
  {
    const State<dim> mean = cell_mean(cell, w);
    const double fastest = gas.velocity(mean).norm() + gas.sound_speed(mean);
    const double held = entry_or_zero(shock_speeds, cell.index);
    double &speed = speeds[cell.index];
    is_short = is_short || (speed - least_strength) * fastest > least_growth * held;
    speed = std::max(speed * fastest, held);
  }
  if (!dealii::Utilities::MPI::logical_or(is_short, space.communicator()))
    return false;
  has_shocks = true;
  shock_speeds = with_ghost_cells(space, speeds);
  return true;
}

template <int dim>
bool HeldViscosity<dim>::rise_at_backflow(const Gas<dim> &gas, const HpSpace<dim> &space,
                                          const Vector &w, const ViscousZone<dim> &zone)
{
  // Behind a bow shock only a true eddy counts, as viscosity would spoil the stagnation pressure.
  constexpr double eddy_ratio = -0.1;
  constexpr double eddy_speed = 0.1;

  std::vector<double> needed(space.cells().size());
  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        // A profile alone gives a ratio down to 0.3.
        const bool is_in_profile = zone.cell(cell.index).diffusivity > 0;
        const double least_ratio = !zone.has_grown() ? eddy_ratio : is_in_profile ? 0.1 : 0.35;
        if (nears_backflow(gas, space, cell, w, least_ratio, is_in_profile))
          needed[cell.index] = zone.has_grown() ? dissipation_step : eddy_speed;
      });
  added_speeds.resize(needed.size());
  const bool is_short =
      !std::equal(needed.begin(), needed.end(), added_speeds.begin(), std::less_equal<>());
  if (!dealii::Utilities::MPI::logical_or(is_short, space.communicator()))
    return false;
  needed = largest_nearby(space, needed, 1);
  for (unsigned int k = 0; k < needed.size(); ++k)
    added_speeds[k] = std::max(added_speeds[k], needed[k]);
  return true;
}

template <int dim>
void HeldViscosity<dim>::rise(const std::vector<bool> &cells)
{
  added_speeds.resize(cells.size());
  for (unsigned int cell = 0; cell < cells.size(); ++cell)
    added_speeds[cell] += cells[cell] ? dissipation_step : 0;
}

template class HeldViscosity<2>;
template class HeldViscosity<3>;
} // namespace fulmar::internal
