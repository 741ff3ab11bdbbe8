#include "nozzle_theory.h"

#include <algorithm>

namespace fulmar::internal
{
namespace
{
/// The relations of isentropic flow and of a normal shock, as functions of the Mach number.
struct GasTables
{
  double total_over_static_temperature(const double mach) const
  {
    return 1 + (gamma - 1) / 2 * mach * mach;
  }

  double area_over_sonic(const double mach) const
  {
    return std::pow(2 / (gamma + 1) * total_over_static_temperature(mach),
                    (gamma + 1) / (2 * (gamma - 1))) /
           mach;
  }

  double static_over_total_pressure(const double mach) const
  {
    return std::pow(total_over_static_temperature(mach), -gamma / (gamma - 1));
  }

  /// The mass flow is the same on both sides, so the sonic areas are in the inverse ratio.
  double total_pressure_kept_by_shock(const double mach) const
  {
    const double behind =
        std::sqrt(total_over_static_temperature(mach) / (gamma * mach * mach - (gamma - 1) / 2));
    return area_over_sonic(behind) / area_over_sonic(mach);
  }

  double mach_of_area(const double ratio, const bool is_supersonic) const
  {
    double sonic_side = 1;
    double far_side = is_supersonic ? 1e3 : 1e-9;
    for (unsigned int step = 0; step < 50; ++step)
    {
      const double mach = std::sqrt(sonic_side * far_side);
      (area_over_sonic(mach) < ratio ? sonic_side : far_side) = mach;
    }
    return sonic_side;
  }

  double gamma;
};
} // namespace

State<2> reservoir_state(const Gas<2> &gas)
{
  const double temperature = (gas.gamma + 1) / 2;
  const double density = std::pow(temperature, 1 / (gas.gamma - 1));
  return gas.state(density, {}, density * temperature / gas.gamma);
}

QuasiOneDimensionalFlow::QuasiOneDimensionalFlow(const Gas<2> &gas,
                                                 const std::vector<double> &areas,
                                                 const double back_pressure)
{
  const double gamma = gas.gamma;
  const GasTables tables{gamma};
  const State<2> reservoir = reservoir_state(gas);
  const double ratio = back_pressure / gas.pressure(reservoir);
  const std::size_t throat = std::min_element(areas.begin(), areas.end()) - areas.begin();
  double sonic_area = areas[throat];
  const auto exit_ratio = [&](const double kept)
  {
    return kept * tables.static_over_total_pressure(
                      tables.mach_of_area(kept * areas.back() / sonic_area, false));
  };
  if (ratio > exit_ratio(1))
  {
    is_choked = false;
    const double exit_mach = std::sqrt(2 / (gamma - 1) * (std::pow(ratio, 1 / gamma - 1) - 1));
    sonic_area = areas.back() / tables.area_over_sonic(exit_mach);
  }

  double kept = 1;
  for (std::size_t k = 0; k < areas.size(); ++k)
  {
    bool is_supersonic = is_choked && k > throat && !shock;
    if (is_supersonic)
      if (const double behind =
              tables.total_pressure_kept_by_shock(tables.mach_of_area(areas[k] / sonic_area, true));
          exit_ratio(behind) <= ratio)
        std::tie(shock, kept, is_supersonic) = std::tuple(k, behind, false);
    const double mach = tables.mach_of_area(kept * areas[k] / sonic_area, is_supersonic);
    const double pressure =
        kept * gas.pressure(reservoir) * tables.static_over_total_pressure(mach);
    const double sound_speed =
        gas.sound_speed(reservoir) / std::sqrt(tables.total_over_static_temperature(mach));
    states.push_back(gas.state(gamma * pressure / (sound_speed * sound_speed),
                               Direction<2>({mach * sound_speed, 0}), pressure));
  }
}
} // namespace fulmar::internal
