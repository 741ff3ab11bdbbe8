#pragma once

#include "solvers/linearized_system.h"

namespace fulmar::internal
{
using NamedVectors = std::map<std::string, Vector>;

/// This rank's entries of what a nearby flow's linear solves gave, by name.
struct SolveGuesses
{
  /// Empty where there is none.
  const std::vector<double> &operator[](const std::string &name) const
  {
    static const std::vector<double> none;
    const auto found = entries.find(name);
    return found == entries.end() ? none : found->second;
  }

  std::map<std::string, std::vector<double>> entries;
};

/// Among the changes of one degree more, the others of which have the names of their outputs.
constexpr const char *state_change_name = "Flow/State";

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

  /// For the derivatives of `own_state`, by the paths of the parameters.
  const SolveGuesses &slope_guesses;
};
} // namespace fulmar::internal
