#pragma once

#include <fulmar/internal/euler_problem.h>

namespace fulmar::internal
{
/**
 * The cells about the sonic shocks, which all get one diffusivity along the stream. A shock then
 * has a smooth profile that does not depend on the mesh, and that each streamline crosses with the
 * jumps of Rankine and Hugoniot. A penalty on jumps carries the diffusive flux across faces.
 */
template <int dim>
class ViscousZone
{
public:
  struct Cell
  {
    /// It is zero outside the zone.
    double diffusivity = 0;

    /// Along the stream.
    double length = 0;
  };

  explicit ViscousZone(const double diffusivity = 0) : diffusivity(diffusivity)
  {
    Assert(diffusivity >= 0, dealii::ExcMessage("The diffusivity is negative or NaN."));
  }

  Cell cell(const unsigned int index) const { return has_cells ? cells[index] : Cell(); }

  bool has_grown() const { return has_cells; }

  double jump_penalty(const SpaceFace<dim> &face) const;

  /// The zone with the shocks of w added, if one has come near its edge. All ranks call it.
  std::optional<ViscousZone> grown(const Gas<dim> &gas, const HpSpace<dim> &space,
                                   const Vector &w) const;

private:
  double diffusivity;

  /// On any rank.
  bool has_cells = false;

  std::vector<Cell> cells;

  /// By direction, and by cell or ghost: a vector s that makes the penalty (s . n)^2 times the
  /// area.
  std::array<std::vector<double>, dim> stiffnesses;
};
} // namespace fulmar::internal
