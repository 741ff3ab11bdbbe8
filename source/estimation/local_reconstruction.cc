#include "local_reconstruction.h"

#include "algebra/kernels/dense.h"
#include "algebra/kernels/dense_blocks.h"
#include "assemblers/residual.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
std::vector<double> inverse_block(const LinearizedSystem<dim> &system, const SpaceCell<dim> &cell)
{
  std::vector<double> inverse(cell.n_unknowns * cell.n_unknowns);
  write_diagonal_block(system.matrix(), cell.index, inverse.data());
  dense::invert({inverse.data(), cell.n_unknowns, cell.n_unknowns});
  return inverse;
}

double square_sum(const std::vector<double> &values)
{
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.);
}

/// Damped steps with a frozen matrix, for as long as they lower the residual.
template <int dim>
void solve_local_problem(const LinearizedSystem<dim> &system, const SpaceCell<dim> &cell,
                         const ResidualWorkers<dim> &residuals, double *result)
{
  constexpr unsigned int max_trials = 20;
  constexpr double square_reduction = 1e-8;
  const unsigned int size = cell.n_unknowns;
  const std::vector<double> inverse = inverse_block(system, cell);

  std::vector<double> residual(size);
  residuals.local_residual(cell, result, residual.data());
  const double goal = square_reduction * square_sum(residual);

  std::vector<double> trial(size);
  std::vector<double> trial_residual(size);
  double damping = 1;
  for (unsigned int n = 0; n < max_trials && square_sum(residual) > goal; ++n)
  {
    std::fill(trial.begin(), trial.end(), 0.);
    dense::add_product(inverse.data(), size, false, residual.data(), trial.data());
    for (unsigned int i = 0; i < size; ++i)
      trial[i] = result[i] - damping * trial[i];
    residuals.local_residual(cell, trial.data(), trial_residual.data());
    if (square_sum(trial_residual) < square_sum(residual))
    {
      std::copy(trial.begin(), trial.end(), result);
      residual.swap(trial_residual);
    }
    else
      damping /= 2;
  }
}
} // namespace

template <int dim>
Vector reconstruct_state_locally(const LinearizedSystem<dim> &system, const Vector &w)
{
  Vector result = w;
  const GhostValues ghosts(w);
  const ResidualWorkers<dim> residuals(system.discretization, w);
  system.discretization.space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      { solve_local_problem(system, cell, residuals, result.begin() + cell.offset); });
  return result;
}

template <int dim>
Vector solve_local_adjoint_problems(const LinearizedSystem<dim> &system,
                                    const Vector &adjoint_residual)
{
  Vector change = system.discretization.space.make_vector();
  system.discretization.space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        dense::add_product(inverse_block(system, cell).data(), cell.n_unknowns, true,
                           adjoint_residual.begin() + cell.offset, change.begin() + cell.offset);
      });
  return change;
}

template Vector reconstruct_state_locally(const LinearizedSystem<2> &, const Vector &);
template Vector solve_local_adjoint_problems(const LinearizedSystem<2> &, const Vector &);
template Vector reconstruct_state_locally(const LinearizedSystem<3> &, const Vector &);
template Vector solve_local_adjoint_problems(const LinearizedSystem<3> &, const Vector &);
} // namespace fulmar::internal
