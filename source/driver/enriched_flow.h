#pragma once

#include <fulmar/assemblers/euler_problem.h>

namespace fulmar::internal
{
/// The best state and adjoints that a level has. It points into the level.
template <int dim>
struct EnrichedFlow
{
  Discretization<dim> discretization;
  const Vector &state;

  /// By output.
  std::map<std::string, const Vector *> adjoints;
};
} // namespace fulmar::internal
