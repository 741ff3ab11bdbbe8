#pragma once

#include "algebra/linear_solver.h"
#include "assemblers/matrix.h"

namespace fulmar::internal
{
/// The matrix of a discretisation and its factors, which serve Newton's steps and all adjoints.
template <int dim>
class LinearizedSystem
{
public:
  LinearizedSystem(const Discretization<dim> &discretization, Linearization linearization);

  /// Assembles at w. The factors of an earlier matrix stay in use until discard_factors().
  void assemble(const Vector &w, const std::vector<double> &mass_factors = {});

  /// Makes the factors with the help of a system of lower degrees, whose space must outlive them.
  void factorize_above(const LinearizedSystem &lower);

  void discard_factors() { solver.reset(); }

  /// Improves d in A d = b. Residuals are measured with residual_weights().
  LinearResult solve(Vector &d, const Vector &b, const LinearTolerance &tolerance);

  /// Improves z in A^T z = g.
  LinearResult solve_transposed(Vector &z, const Vector &g, const LinearTolerance &tolerance);

  /**
   * Replaces x by a guess, and solves as far as solve() or solve_transposed() would have from x.
   * The guess has this rank's entries, and may be empty.
   */
  LinearResult solve_from(const std::vector<double> &guess, Vector &x, const Vector &b,
                          bool transposed, LinearTolerance tolerance);

  /// The norm in which solve() measures.
  double residual_norm(Vector residual) const;

  const EulerMatrix<dim> &matrix() const { return system_matrix; }

  /// Of GMRES, in all solves so far.
  unsigned int n_iterations() const { return iterations; }

  /// The bytes of this rank's matrix and of its factors, which exist once a solve has needed them.
  std::size_t memory_consumption() const;

  const Discretization<dim> discretization;
  const Linearization linearization;

  /// Optional.
  LinearProgress progress;

private:
  LinearResult run_solver(Vector &x, const Vector &b, const Vector &row_weights, bool transposed,
                          const LinearTolerance &tolerance);

  EulerMatrix<dim> system_matrix;
  std::unique_ptr<LinearSolver<n_equations<dim>>> solver;
  Vector weights;
  unsigned int iterations = 0;
};
} // namespace fulmar::internal
