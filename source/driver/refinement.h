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
  Refinement(const Settings &settings, const Level<dim> &level, double error);

  /// The next mesh. A boldness below 1 asks for that share of the usual change. Throws
  /// LimitReached.
  LevelStart<dim> next_level(double boldness = 1) const;

private:
  WishOptions wish_options(double reduction) const;

  const Settings &settings;
  double error;
  double n_unknowns;
  LevelStart<dim> source;
  std::vector<CellError> cells;
};
} // namespace fulmar::internal
