#pragma once

#include <fulmar/adaptation/wishes.h>

#include "level.h"

namespace fulmar::internal
{
/// Thrown where no adapted mesh keeps to the limit on unknowns.
struct UnknownsExhausted : std::exception
{
};

/// What the next mesh is made from. It holds no matrix, so it can outlive its level.
class Refinement
{
public:
  /// `error` is the level's bar.
  Refinement(const Settings &settings, const Level &level, double error);

  /// The next mesh. A boldness below 1 asks for that share of the usual change.
  LevelStart next_level(double boldness = 1) const;

private:
  WishOptions wish_options(double reduction) const;

  const Settings &settings;
  double error;
  double n_unknowns;
  LevelStart source;
  std::vector<CellError> cells;
};
} // namespace fulmar::internal
