#include "linear_solver.h"

#include <deal.II/base/thread_management.h>
#include <deal.II/lac/solver_control.h>
#include <deal.II/lac/solver_gmres.h>

#include "algebra/preconditioners/elimination_order.h"

namespace fulmar::internal
{
namespace
{
constexpr unsigned int krylov_size = 100;

struct LinearMap
{
  std::function<void(Vector &, const Vector &)> vmult;
};
} // namespace

template <std::size_t m>
LinearSolver<m>::LinearSolver(const BlockMatrix<m> &matrix) : matrix(&matrix)
{
  const CoarseMatrix<m> coarse_matrix(matrix);
  const SweepStages stages(matrix.layout());
  std::vector<unsigned int> order;

  // Each has a serial start, which the other's work hides. But only this thread may send messages.
  const bool sends_messages = stages.size() > 1;
  const auto task = dealii::Threads::new_task(
      [&]
      {
        order = elimination_order(coarse_matrix);
        if (!sends_messages)
          ilu.emplace(matrix, stages, order);
      });
  coarse_solver.emplace(coarse_matrix);
  task.join();
  if (sends_messages)
    ilu.emplace(matrix, stages, order);
}

template <std::size_t m>
void LinearSolver<m>::precondition(Vector &result, Vector &defect, Vector &work,
                                   const bool transposed) const
{
  constexpr unsigned int n_modes = CoarseMatrix<m>::n_modes;
  if (n_modes == 1 && !transposed)
  {
    // In this order the product needs only the faces, as it does for the transpose.
    result = defect;
    ilu->solve(result, false);
    matrix->multiply(work, result, false, {ShapeTable::all, true});
    defect -= work;
    coarse_solver->solve(work, defect, false);
    result += work;
    return;
  }

  coarse_solver->solve(result, defect, transposed);
  matrix->multiply(work, result, transposed, {n_modes, n_modes == 1 && transposed});
  defect -= work;
  // In three dimensions a second sweep on the interface makes GMRES stall on many ranks.
  if constexpr (m == 4)
    ilu->solve_and_mend(defect, work, transposed);
  else
    ilu->solve(defect, transposed);
  result += defect;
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

  const LinearMap weighted_matrix{[&](Vector &result, const Vector &source)
                                  {
                                    matrix->multiply(result, source, transposed);
                                    result.scale(weights);
                                  }};

  Vector inverse_weights(x.get_partitioner());
  std::transform(weights.begin(), weights.end(), inverse_weights.begin(),
                 [](const double weight) { return 1 / weight; });
  Vector defect(x.get_partitioner());
  Vector coarse_product(x.get_partitioner());
  const LinearMap preconditioner{[&](Vector &result, const Vector &source)
                                 {
                                   defect = source;
                                   defect.scale(inverse_weights);
                                   precondition(result, defect, coarse_product, transposed);
                                 }};

  Vector weighted_right_hand_side(right_hand_side);
  weighted_right_hand_side.scale(weights);

  dealii::ReductionControl control(tolerance.max_iterations, tolerance.absolute,
                                   tolerance.reduction, false, false);
  // deal.II's own pool of vectors would keep them, and their communicator, until the program ends.
  dealii::PrimitiveVectorMemory<Vector> memory;
  dealii::SolverGMRES<Vector> gmres(
      control, memory, typename dealii::SolverGMRES<Vector>::AdditionalData(krylov_size, true));
  if (progress)
    gmres.connect(
        [&](const unsigned int iteration, const double residual, const Vector & /*x*/)
        {
          progress(iteration, residual);
          return dealii::SolverControl::success; // It leaves the decision to the control.
        });
  try
  {
    gmres.solve(weighted_matrix, x, weighted_right_hand_side, preconditioner);
  }
  catch (const dealii::SolverControl::NoConvergence &)
  {
    // The result says so, and the caller decides whether the last iterate will do.
  }
  return {control.last_step(), control.initial_value(), control.last_value(),
          control.last_check() == dealii::SolverControl::success};
}

template class LinearSolver<4>;
template class LinearSolver<5>;
} // namespace fulmar::internal
