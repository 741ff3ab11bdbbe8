#pragma once

#include <fulmar/embedding/euler_equations.h>
#include <fulmar/internal/euler_problem.h>

#include "embedded_space.h"

namespace fulmar::internal
{
/// An application's equations on its DoFHandler.
template <int dim>
struct EmbeddedProblem
{
  /// Throws InputError on all ranks, as where a boundary has no condition.
  EmbeddedProblem(const dealii::Mapping<dim> &mapping, const dealii::DoFHandler<dim> &dof_handler,
                  const EulerEquations<dim> &equations);

  EmbeddedSpace<dim> space;
  EulerProblem<dim> problem;
  Discretization<dim> discretization;
};

/// Refuses an output that would be zero because it is taken nowhere. All ranks throw.
template <int dim>
void check_output(const Functional<dim> &output, const HpSpace<dim> &space);
} // namespace fulmar::internal
