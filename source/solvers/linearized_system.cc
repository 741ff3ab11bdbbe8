#include "linearized_system.h"

#include "assemblers/residual.h"

namespace fulmar::internal
{
template <int dim>
LinearizedSystem<dim>::LinearizedSystem(const Discretization<dim> &discretization,
                                        const Linearization linearization)
    : discretization(discretization), linearization(linearization),
      system_matrix(discretization.space.layout()), weights(residual_weights(discretization.space))
{
}

template <int dim>
void LinearizedSystem<dim>::assemble(const Vector &w, const std::vector<double> &mass_factors)
{
  assemble_matrix(discretization, w, linearization, system_matrix, mass_factors);
}

template <int dim>
void LinearizedSystem<dim>::factorize_above(const LinearizedSystem &lower)
{
  solver = std::make_unique<LinearSolver<n_equations<dim>>>(system_matrix, lower.solver.get());
}

template <int dim>
LinearResult LinearizedSystem<dim>::solve(Vector &d, const Vector &b,
                                          const LinearTolerance &tolerance)
{
  return run_solver(d, b, weights, false, tolerance);
}

template <int dim>
LinearResult LinearizedSystem<dim>::solve_transposed(Vector &z, const Vector &g,
                                                     const LinearTolerance &tolerance)
{
  // The adjoint residual meets errors of the state, whose scale is the same in every cell.
  const Vector ones = discretization.space.cellwise_vector([](const auto &) { return 1.; });
  return run_solver(z, g, ones, true, tolerance);
}

template <int dim>
LinearResult LinearizedSystem<dim>::solve_from(const std::vector<double> &guess, Vector &x,
                                               const Vector &b, const bool transposed,
                                               LinearTolerance tolerance)
{
  const auto run = [&]
  { return transposed ? solve_transposed(x, b, tolerance) : solve(x, b, tolerance); };
  if (!dealii::Utilities::MPI::logical_or(!guess.empty(), discretization.space.communicator()))
    return run();

  Vector residual = discretization.space.make_vector();
  if (!x.all_zero())
    system_matrix.multiply(residual, x, transposed);
  residual -= b;
  const double initial_residual = transposed ? residual.l2_norm() : residual_norm(residual);
  tolerance.absolute =
      std::max(tolerance.absolute, std::exchange(tolerance.reduction, 0) * initial_residual);
  AssertDimension(guess.size(), x.locally_owned_size());
  std::copy(guess.begin(), guess.end(), x.begin());
  LinearResult result = run();
  result.initial_residual = initial_residual;
  return result;
}

template <int dim>
double LinearizedSystem<dim>::residual_norm(Vector residual) const
{
  residual.scale(weights);
  // deal.II's norms assert that they are finite, but here NaN reports an unphysical state.
  const double sum = std::inner_product(residual.begin(), residual.end(), residual.begin(), 0.);
  return std::sqrt(dealii::Utilities::MPI::sum(sum, discretization.space.communicator()));
}

template <int dim>
std::size_t LinearizedSystem<dim>::memory_consumption() const
{
  return system_matrix.memory_consumption() + (solver ? solver->memory_consumption() : 0);
}

template <int dim>
LinearResult LinearizedSystem<dim>::run_solver(Vector &x, const Vector &b,
                                               const Vector &row_weights, const bool transposed,
                                               const LinearTolerance &tolerance)
{
  if (!solver)
    solver = std::make_unique<LinearSolver<n_equations<dim>>>(system_matrix);
  const LinearResult result = solver->solve(x, b, row_weights, transposed, tolerance, progress);
  iterations += result.n_iterations;
  return result;
}

template class LinearizedSystem<2>;
template class LinearizedSystem<3>;
} // namespace fulmar::internal
