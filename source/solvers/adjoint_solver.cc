#include "adjoint_solver.h"

#include "assemblers/functional.h"

namespace fulmar::internal
{
template <int dim>
void solve_adjoint(LinearizedSystem<dim> &system, const Functional<dim> &functional,
                   const Vector &w, Vector &z, const double accuracy)
{
  const Vector derivative =
      assemble_functional_derivative(system.discretization, functional, w, system.linearization);
  LinearTolerance tolerance;
  tolerance.absolute = accuracy * derivative.l2_norm();
  const LinearResult result = system.solve_transposed(z, derivative, tolerance);
  if (!result.converged)
  {
    std::ostringstream message;
    message << "The adjoint solve stalled at a residual of " << result.residual << " after "
            << result.n_iterations << " iterations.";
    throw ComputationError(message.str());
  }
}

template void solve_adjoint(LinearizedSystem<2> &, const Functional<2> &, const Vector &, Vector &,
                            double);
template void solve_adjoint(LinearizedSystem<3> &, const Functional<3> &, const Vector &, Vector &,
                            double);
} // namespace fulmar::internal
