#include "linear_solver.h"

#include <deal.II/base/thread_management.h>

#include "algebra/preconditioners/elimination_order.h"
#include "gmres.h"

namespace fulmar::internal
{
namespace
{
constexpr unsigned int krylov_size = 100;

/// What a cycle in single precision can lower a residual by.
constexpr double single_reach = 1e-5;

/// Whether every block has all the modes of the coarse problem. Collective.
template <std::size_t m>
bool has_coarse_modes(const BlockLayout &layout)
{
  const auto lacks_some = [](const BlockLayout::Block &block)
  { return block.size < CoarseMatrix<m>::block_size; };
  return !dealii::Utilities::MPI::logical_or(
      std::any_of(layout.blocks.begin(), layout.blocks.end(), lacks_some),
      layout.partitioner->get_mpi_communicator());
}

/// It is NaN for a vector that has one, where deal.II's own norm would assert.
double norm_of(const Vector &vector)
{
  const double *entries = vector.begin();
  double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(16)
  for (std::size_t k = 0; k < vector.locally_owned_size(); ++k)
    sum += entries[k] * entries[k];
  return std::sqrt(dealii::Utilities::MPI::sum(sum, vector.get_mpi_communicator()));
}
} // namespace

template <std::size_t m>
LinearSolver<m>::LinearSolver(const BlockMatrix<m> &matrix, const LinearSolver *lower)
    : matrix(&matrix)
{
  const SweepStages stages(matrix.layout());
  if (m == 4 && lower != nullptr && has_coarse_modes<m>(lower->matrix->layout()))
  {
    order = lower->order;
    coarse_solver = lower->coarse_solver;
    has_own_coarse_solver = false;
    ilu.emplace(matrix, stages, order, allowed_pivot_error);
    return;
  }

  // Each has a serial start, which the other's work hides. But only this thread may send messages.
  const CoarseMatrix<m> coarse_matrix(matrix);
  const bool sends_messages = stages.size() > 1;
  const auto task = dealii::Threads::new_task(
      [&]
      {
        order = elimination_order(coarse_matrix);
        if (!sends_messages)
          ilu.emplace(matrix, stages, order, allowed_pivot_error);
      });
  coarse_solver = std::make_shared<Coarse>(coarse_matrix);
  task.join();
  if (sends_messages)
    ilu.emplace(matrix, stages, order, allowed_pivot_error);
}

template <std::size_t m>
template <typename Number>
void LinearSolver<m>::precondition(VectorOf<Number> &result, VectorOf<Number> &defect,
                                   VectorOf<Number> &work, const bool transposed) const
{
  if constexpr (m == 4)
  {
    coarse_solver->solve(matrix->layout(), result, defect, transposed);
    matrix->multiply(work, result, transposed, {CoarseMatrix<m>::n_modes});
    defect -= work;
    ilu->solve_and_mend(defect, work, transposed);
    result += defect;
  }
  // In three dimensions a second sweep on the interface makes GMRES stall on many ranks.
  else if (transposed)
  {
    coarse_solver->solve(result, defect, true);
    matrix->multiply(work, result, true, {1, true});
    defect -= work;
    ilu->solve(defect, true);
    result += defect;
  }
  else
  {
    // In this order the product needs only the faces, as it does for the transpose.
    result = defect;
    ilu->solve(result, false);
    matrix->multiply(work, result, false, {ShapeTable::all, true});
    defect -= work;
    coarse_solver->solve(work, defect, false);
    result += work;
  }
}

template <std::size_t m>
template <typename Number>
void LinearSolver<m>::run_cycle(const Task &task, const Vector &residual, const double goal,
                                Vector &x, LinearResult &result) const
{
  VectorOf<Number> weights(x.get_partitioner());
  std::copy(task.weights.begin(), task.weights.end(), weights.begin());
  VectorOf<Number> defect(x.get_partitioner());
  const typename GmresCycle<Number>::Step step =
      [&](const Number *direction, VectorOf<Number> &preconditioned, VectorOf<Number> &product)
  {
    std::transform(direction, direction + x.locally_owned_size(), weights.begin(), defect.begin(),
                   std::divides<>());
    precondition(preconditioned, defect, product, task.transposed);
    matrix->multiply(product, preconditioned, task.transposed);
    product.scale(weights);
  };

  GmresCycle<Number> cycle(residual, result.residual);
  const unsigned int end = std::min(result.n_iterations + krylov_size, task.max_iterations);
  do
  {
    result.residual = cycle.iterate(step);
    ++result.n_iterations;
    if (task.progress)
      task.progress(result.n_iterations, result.residual);
  } while (result.residual > goal && result.n_iterations < end);
  if (std::isfinite(result.residual))
    cycle.improve(x);
}

template <std::size_t m>
LinearResult LinearSolver<m>::solve(Vector &x, const Vector &right_hand_side, const Vector &weights,
                                    const bool transposed, const LinearTolerance &tolerance,
                                    const LinearProgress &progress) const
{
  AssertDimension(x.size(), right_hand_side.size());
  AssertDimension(weights.size(), right_hand_side.size());
  Assert(tolerance.reduction >= 0 && tolerance.absolute >= 0,
         dealii::ExcMessage("A tolerance is negative."));

  Vector residual(x.get_partitioner());
  const auto find_residual = [&](const bool is_zero)
  {
    if (!is_zero)
      matrix->multiply(residual, x, transposed);
    residual.sadd(-1, right_hand_side);
    residual.scale(weights);
    return norm_of(residual);
  };
  LinearResult result;
  result.residual = result.initial_residual = find_residual(norm_of(x) == 0);
  const double goal = std::max(tolerance.absolute, tolerance.reduction * result.initial_residual);
  if (progress)
    progress(0, result.residual);

  const Task task{weights, transposed, tolerance.max_iterations, progress};
  bool is_single = true;
  while (result.residual > goal && result.n_iterations < tolerance.max_iterations)
  {
    const double before = result.residual;
    if (is_single)
      run_cycle<float>(task, residual, std::max(goal, single_reach * before), x, result);
    else
      run_cycle<double>(task, residual, goal, x, result);
    // Round-off may keep the true residual above a goal that double precision has met.
    if (!is_single && !(result.residual > goal))
      break;

    // A cycle has failed if it makes less than half of the digits that it predicts.
    const double predicted = std::exchange(result.residual, find_residual(false));
    is_single =
        is_single && result.residual <= std::max(std::sqrt(predicted * before), 1.1 * predicted);
  }
  result.converged = result.residual <= goal;
  return result;
}

template class LinearSolver<4>;
template class LinearSolver<5>;
template void LinearSolver<4>::precondition(Vector &, Vector &, Vector &, bool) const;
template void LinearSolver<5>::precondition(Vector &, Vector &, Vector &, bool) const;
} // namespace fulmar::internal
