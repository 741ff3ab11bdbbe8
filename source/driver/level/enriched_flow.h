#pragma once

#include "solvers/linearized_system.h"

namespace fulmar::internal
{
using NamedVectors = std::map<std::string, Vector>;

/// The best state and adjoints that a level has. It points into the level.
template <int dim>
struct EnrichedFlow
{
  Discretization<dim> discretization;
  const Vector &state;

  /// By output.
  std::map<std::string, const Vector *> adjoints;

  /// On the level's own space, and assembled at `own_state`.
  LinearizedSystem<dim> &own_system;
  const Vector &own_state;
};
} // namespace fulmar::internal
