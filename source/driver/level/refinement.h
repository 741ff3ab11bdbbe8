#pragma once

#include <fulmar/adaptation/space_adaptor.h>

#include "level.h"

namespace fulmar::internal
{
/// What the next mesh is made from. It holds no matrix, so it can outlive its level.
template <int dim>
class Refinement
{
public:
  /// `error` is the level's bar.
  Refinement(const Run<dim> &run, const Level<dim> &level, double error);

  /// The next mesh. A boldness below 1 asks for that share of the usual change. Throws
  /// LimitReached.
  LevelStart<dim> next_level(double boldness = 1) const;

private:
  void choose_diffusivity(const TargetBars &bars, double chord);
  bool has_simplices() const;
  bool has_tetrahedra() const { return dim == 3 && has_simplices(); }
  bool is_near_tolerance() const;
  RefinementOptions refinement_options(double reduction) const;

  const Settings &settings;

  /// What the mesh adds to the bar.
  double error;

  double n_unknowns;
  LevelStart<dim> source;
  std::vector<CellError> cells;
  bool has_shock_from_kink;

  /// Whether remeshing stops short of the tolerance, and leaves the rest to higher degrees.
  bool is_staged;

  /// Of the shocks' profiles on the next level, with what it should add to the bar.
  double diffusivity = 0;
  double profile_error = 0;
};
} // namespace fulmar::internal
