#pragma once

#include <fulmar/base/errors.h>
#include <fulmar/embedding/euler_equations.h>
#include <fulmar/embedding/euler_preconditioner.h>
#include <fulmar/embedding/euler_workers.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/lac/vector.h>

#include <limits>
#include <memory>

namespace fulmar
{
/// An output, and what is known of its error.
struct OutputEstimate
{
  /// With the estimate of its error added. That of a root mean square is not corrected.
  double value = 0;

  /// \f$J_h(w_h)\f$
  double uncorrected = 0;

  /// How far the true value may lie from `value`. It is the sum of the next three.
  double error_bar = 0;

  double discretization_error = 0;

  /// From the distance between the mapping and the triangulation's manifolds.
  double geometry_error = 0;

  /// From the residual that the state leaves.
  double algebraic_error = 0;

  /// The size of each cell's error, by active cell index. It is zero on other ranks' cells.
  dealii::Vector<float> indicators;
};

/**
 * Fulmar's discontinuous Galerkin form of the Euler equations, on an application's own DoFHandler:
 * \f[ R_i(w) = \sum_K -\int_K (f(w) : \nabla\varphi_i + s(w) \cdot \varphi_i)
 *                     + \int_{\partial K} H \cdot \varphi_i . \f]
 * It assembles whole vectors and matrices, or makes EulerWorkers for the application's own loop.
 *
 * The element has dim + 2 discontinuous components: density, momentum and total energy. The
 * unknowns may have any numbering. Only the locally owned entries of a vector are read, and the
 * vectors that are returned have no ghosts.
 *
 * The constructor and all functions are collective over the triangulation's communicator, and throw
 * InputError on all ranks alike. The geometry is cached, so each mesh needs a new assembler.
 * The library has it for `dim` = 2 and 3.
 */
template <int dim>
class EulerAssembler
{
public:
  using Vector = dealii::TrilinosWrappers::MPI::Vector;
  using Matrix = dealii::TrilinosWrappers::SparseMatrix;

  /// The DoFHandler must outlive the assembler. The mapping and the equations are copied.
  EulerAssembler(const dealii::Mapping<dim> &mapping, const dealii::DoFHandler<dim> &dof_handler,
                 const EulerEquations<dim> &equations);

  EulerAssembler(EulerAssembler &&other) noexcept;
  EulerAssembler &operator=(EulerAssembler &&other) noexcept;
  ~EulerAssembler();

  /// The L2 projection of a field, on the reference cell of each cell.
  Vector project(const StateField<dim> &field) const;

  /// \f$R(w)\f$. It has NaN in cells where density or pressure is not positive.
  Vector assemble_residual(const Vector &state) const;

  /**
   * Overwrites a matrix that has the pattern of dealii::DoFTools::make_flux_sparsity_pattern() with
   * \f$R'(w) + M / \Delta t\f$. Each cell has the pseudo-time step of the Courant number `cfl`.
   */
  void assemble_jacobian(const Vector &state, Matrix &matrix,
                         double cfl = std::numeric_limits<double>::infinity()) const;

  /// The same for \f$R'(w)^T\f$, the matrix of the adjoint problem.
  void assemble_transposed_jacobian(const Vector &state, Matrix &matrix) const;

  /// For the matrix of assemble_jacobian(), or one near it. It has factors of its own.
  EulerPreconditioner
  make_preconditioner(const Vector &state,
                      double cfl = std::numeric_limits<double>::infinity()) const;

  /// A fraction of a step, at most 1, that leaves at least half of the density and the pressure.
  double safe_step_fraction(const Vector &state, const Vector &step) const;

  /// \f$J_h(w)\f$
  double evaluate(const Functional<dim> &output, const Vector &state) const;

  /// \f$J_h'(w)\f$, the right-hand side of the adjoint problem.
  Vector assemble_derivative(const Functional<dim> &output, const Vector &state) const;

  /**
   * The error of an output, given the solutions of \f$R(w) = 0\f$ and \f$R'(w)^T z = J_h'(w)\f$. It
   * solves for both at one degree more. Throws ComputationError if the state is not physical.
   */
  OutputEstimate estimate(const Functional<dim> &output, const Vector &state,
                          const Vector &adjoint) const;

  /// Their WorkerCopy::vectors add up to assemble_residual().
  EulerWorkers<dim> residual_workers(const Vector &state) const;

  /// Their WorkerCopy::matrices add up to assemble_jacobian().
  EulerWorkers<dim> jacobian_workers(const Vector &state,
                                     double cfl = std::numeric_limits<double>::infinity()) const;

  /// Their WorkerCopy::matrices add up to assemble_transposed_jacobian().
  EulerWorkers<dim> transposed_jacobian_workers(const Vector &state) const;

  /**
   * Their WorkerCopy::cell_values add up to evaluate() over all ranks, and their vectors to
   * assemble_derivative(). For a root mean square both are of the integral of the square.
   */
  EulerWorkers<dim> output_workers(std::shared_ptr<const Functional<dim>> output,
                                   const Vector &state) const;

  /**
   * Their WorkerCopy::cell_values add up to the dual weighted residual \f$-R_K(w) \cdot z_K\f$ of
   * each cell K. It vanishes for a state that was solved on this DoFHandler, so take an assembler
   * of one degree more, with that state and a better adjoint as the weight.
   */
  EulerWorkers<dim> weighted_residual_workers(const Vector &state, const Vector &weight) const;

private:
  struct Implementation;

  /// Workers and preconditioners share it, and so may outlive the assembler.
  std::shared_ptr<const Implementation> implementation;
};
} // namespace fulmar
