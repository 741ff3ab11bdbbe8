#include "viscous_zone.h"

#include "cell_diffusion.h"
#include "fe/cell_values.h"
#include "fe/projection.h"
#include "sonic_shocks.h"

namespace fulmar::internal
{
template <int dim>
double ViscousZone<dim>::jump_penalty(const SpaceFace<dim> &face) const
{
  if (!has_cells)
    return 0;
  double penalty = 0;
  for (const unsigned int index : face.cells)
  {
    Direction<dim> stiffness;
    for (unsigned int d = 0; d < dim; ++d)
      stiffness[d] = stiffnesses[d][index];
    if (stiffness.norm_square() == 0)
      return 0;
    for (const FacePoint<dim> &point : face.points)
      penalty += point.weight * std::pow(stiffness * point.normal, 2) / 2;
  }
  return penalty;
}

template <int dim>
std::optional<ViscousZone<dim>>
ViscousZone<dim>::grown(const Gas<dim> &gas, const HpSpace<dim> &space, const Vector &w) const
{
  // The profile's tails need the first layers. The others let a shock move.
  constexpr unsigned int needed_layers = 2;
  constexpr unsigned int spare_layers = 2;

  // In units of diffusivity (p + 1)^2 / h. More leaves less of a jump, but slows GMRES.
  constexpr double penalty = 3;

  // Tiny cells, as at a trailing edge, get no more than this speed times their size.
  constexpr double largest_speed = 0.3;

  if (diffusivity == 0)
    return std::nullopt;
  std::vector<double> needed;
  for (const std::optional<SonicShock> &shock : find_sonic_shocks(gas, space, w))
    needed.push_back(shock ? 1 : 0);
  needed = largest_nearby(space, needed, needed_layers);
  bool is_short = false;
  for (unsigned int k = 0; k < needed.size(); ++k)
    is_short = is_short || (needed[k] > 0 && cell(k).diffusivity == 0);
  if (!dealii::Utilities::MPI::logical_or(is_short, space.communicator()))
    return std::nullopt;

  const std::vector<double> wanted = largest_nearby(space, needed, spare_layers);
  ViscousZone result = *this;
  result.has_cells = true;
  result.cells.resize(wanted.size());
  for (std::vector<double> &component : result.stiffnesses)
    component.resize(wanted.size());
  for (const SpaceCell<dim> &added : space.cells())
    if (Cell &entry = result.cells[added.index]; wanted[added.index] > 0 && entry.diffusivity == 0)
    {
      const auto metric = edge_metric(added);
      Direction<dim> stream = gas.velocity(cell_mean(added, w));
      stream /= stream.norm();
      entry = {std::min(diffusivity, largest_speed * dealii::trace(length_tensor(metric))),
               1 / std::sqrt(stream * metric * stream)};
      stream *= (added.degree + 1) * std::sqrt(penalty * entry.diffusivity / (2 * added.volume));
      for (unsigned int d = 0; d < dim; ++d)
        result.stiffnesses[d][added.index] = stream[d];
    }
  for (std::vector<double> &component : result.stiffnesses)
    component = with_ghost_cells(space, component);
  return result;
}

template class ViscousZone<2>;
template class ViscousZone<3>;
} // namespace fulmar::internal
