#include <fulmar/embedding/euler_assembler.h>

#include "assemblers/functional.h"
#include "assemblers/residual.h"
#include "embedded_problem.h"
#include "export_matrix.h"
#include "fe/projection.h"
#include "local_forms.h"
#include "regularities.h"
#include "solvers/nonlinear_solver.h"
#include "solvers/positivity.h"

namespace fulmar
{
namespace
{
/// It leaves the pseudo-time step out.
constexpr double steady_cfl = std::numeric_limits<double>::infinity();

void check_cfl(const double cfl)
{
  if (!(cfl > 0))
    throw InputError("The Courant number is " + std::to_string(cfl) +
                     ". Make it positive, or leave it out for Newton's method.");
}
} // namespace

template <int dim>
struct EulerAssembler<dim>::Implementation : internal::EmbeddedProblem<dim>
{
  using internal::EmbeddedProblem<dim>::EmbeddedProblem;
  using internal::EmbeddedProblem<dim>::space;
  using internal::EmbeddedProblem<dim>::problem;
  using internal::EmbeddedProblem<dim>::discretization;

  /// Derivatives at other states would be NaN.
  internal::Vector physical_state(const Vector &state) const
  {
    internal::Vector w = space.import_function(state, "state");
    bool is_physical = true;
    std::vector<State<dim>> values;
    for (const internal::SpaceCell<dim> &cell : space.inner().cells())
    {
      internal::evaluate_everywhere(space.inner(), cell, w.begin() + cell.offset, values);
      for (const State<dim> &value : values)
        is_physical = is_physical && problem.gas.is_physical(value);
    }
    if (dealii::Utilities::MPI::logical_or(!is_physical, space.inner().communicator()))
      throw ComputationError("The density or the pressure of the state is not positive. Start from "
                             "project(), and shorten steps by safe_step_fraction().");
    return w;
  }

  internal::EulerMatrix<dim> jacobian(const Vector &state, const double cfl) const
  {
    check_cfl(cfl);
    const internal::Vector w = physical_state(state);
    internal::EulerMatrix<dim> matrix(space.inner().layout());
    internal::assemble_matrix(discretization, w, Linearization::jacobian, matrix,
                              internal::inverse_time_steps(discretization, w, cfl));
    return matrix;
  }

  double volume() const
  {
    std::vector<double> volumes;
    for (const internal::SpaceCell<dim> &cell : space.inner().cells())
      volumes.push_back(cell.volume);
    return space.inner().sum(volumes);
  }

  double value(const Functional<dim> &output, const internal::Vector &w) const
  {
    internal::check_output(output, space.inner());
    const double integral = internal::evaluate_functional(discretization, output, w);
    return output.is_root_mean_square() ? std::sqrt(integral / volume()) : integral;
  }

  /// The derivative of an output by its integral.
  double slope(const Functional<dim> &output, const double value) const
  {
    return output.is_root_mean_square() ? 1 / (2 * volume() * std::max(value, round_off)) : 1;
  }

  static constexpr double round_off = 2e-14;
};

template <int dim>
EulerAssembler<dim>::EulerAssembler(const dealii::Mapping<dim> &mapping,
                                    const dealii::DoFHandler<dim> &dof_handler,
                                    const EulerEquations<dim> &equations)
    : implementation(std::make_shared<Implementation>(mapping, dof_handler, equations))
{
}

template <int dim>
EulerAssembler<dim>::EulerAssembler(EulerAssembler &&other) noexcept = default;

template <int dim>
EulerAssembler<dim> &EulerAssembler<dim>::operator=(EulerAssembler &&other) noexcept = default;

template <int dim>
EulerAssembler<dim>::~EulerAssembler() = default;

template <int dim>
auto EulerAssembler<dim>::project(const StateField<dim> &field) const -> Vector
{
  if (!field)
    throw InputError("The field to project is empty. Give a function of the position.");
  const auto &space = implementation->space;
  space.check_is_current();
  return space.export_function(internal::project<dim>(space.inner(), field));
}

template <int dim>
auto EulerAssembler<dim>::assemble_residual(const Vector &state) const -> Vector
{
  const auto &space = implementation->space;
  return space.export_integrals(internal::assemble_residual(implementation->discretization,
                                                            space.import_function(state, "state")));
}

template <int dim>
void EulerAssembler<dim>::assemble_jacobian(const Vector &state, Matrix &matrix,
                                            const double cfl) const
{
  internal::export_matrix(implementation->space, implementation->jacobian(state, cfl), false,
                          matrix);
}

template <int dim>
void EulerAssembler<dim>::assemble_transposed_jacobian(const Vector &state, Matrix &matrix) const
{
  internal::export_matrix(implementation->space, implementation->jacobian(state, steady_cfl), true,
                          matrix);
}

template <int dim>
EulerPreconditioner EulerAssembler<dim>::make_preconditioner(const Vector &state,
                                                             const double cfl) const
{
  struct Factors
  {
    Factors(std::shared_ptr<const Implementation> embedded, const Vector &state, const double cfl)
        : owner(std::move(embedded)), matrix(owner->jacobian(state, cfl)), solver(matrix)
    {
    }

    std::shared_ptr<const Implementation> owner;
    internal::EulerMatrix<dim> matrix;
    internal::LinearSolver<internal::n_equations<dim>> solver;
  };
  return EulerPreconditioner(
      [factors = std::make_shared<Factors>(implementation, state, cfl)](const Vector &source,
                                                                        const bool transposed)
      {
        const internal::EmbeddedSpace<dim> &space = factors->owner->space;
        internal::Vector defect = space.import_integrals(source, "vector to precondition");
        internal::Vector result = space.inner().make_vector();
        internal::Vector work = space.inner().make_vector();
        factors->solver.precondition(result, defect, work, transposed);
        return space.export_function(result);
      });
}

template <int dim>
double EulerAssembler<dim>::safe_step_fraction(const Vector &state, const Vector &step) const
{
  const auto &space = implementation->space;
  const internal::Vector w = implementation->physical_state(state);
  double least = 1;
  for (const double fraction : internal::safe_step_fractions(
           implementation->discretization, w, space.import_function(step, "step"), 0.5))
    least = std::min(least, fraction);
  return dealii::Utilities::MPI::min(least, space.inner().communicator());
}

template <int dim>
double EulerAssembler<dim>::evaluate(const Functional<dim> &output, const Vector &state) const
{
  return implementation->value(output, implementation->physical_state(state));
}

template <int dim>
auto EulerAssembler<dim>::assemble_derivative(const Functional<dim> &output,
                                              const Vector &state) const -> Vector
{
  const internal::Vector w = implementation->physical_state(state);
  const double slope = implementation->slope(output, implementation->value(output, w));
  internal::Vector derivative = internal::assemble_functional_derivative(
      implementation->discretization, output, w, Linearization::jacobian);
  derivative *= slope;
  return implementation->space.export_integrals(derivative);
}

template <int dim>
OutputEstimate EulerAssembler<dim>::estimate(const Functional<dim> &output, const Vector &state,
                                             const Vector &adjoint) const
{
  const internal::HpSpace<dim> &space = implementation->space.inner();
  const internal::Vector w = implementation->physical_state(state);
  internal::Vector z = implementation->space.import_function(adjoint, "adjoint");
  OutputEstimate result;
  result.value = result.uncorrected = implementation->value(output, w);

  // Twice the linear estimate of a root is (R^2 - R_h^2) / R_h, which is never below its error.
  const double caution = output.is_root_mean_square() ? 2 : 1;
  z *= caution;
  const auto linearized =
      internal::scaled_functional<dim>(caution * implementation->slope(output, result.value),
                                       {&output, [](const Functional<dim> * /*borrowed*/) {}});

  internal::Estimator<dim> estimator(implementation->discretization, w, Linearization::jacobian,
                                     internal::Reconstruction::global);
  const internal::Estimate<dim> estimate = estimator.estimate(*linearized, z);
  internal::ErrorSums sums =
      internal::sum_errors(estimate, internal::find_regularities(estimator), space.communicator());
  sums.is_root_mean_square = output.is_root_mean_square();
  const internal::ErrorBar bar = internal::error_bar(sums);

  if (!output.is_root_mean_square())
    result.value += estimate.correction;
  result.discretization_error = bar.discretization;
  result.geometry_error = bar.geometry;
  result.algebraic_error =
      bar.algebraic + Implementation::round_off * std::max(1., std::abs(result.value));
  result.error_bar = result.discretization_error + result.geometry_error + result.algebraic_error;

  result.indicators.reinit(space.mesh().triangulation->n_active_cells());
  for (const internal::SpaceCell<dim> &cell : space.cells())
    result.indicators[cell.iterator->active_cell_index()] = estimate.cells[cell.index].indicator();
  return result;
}

template <int dim>
EulerWorkers<dim> EulerAssembler<dim>::residual_workers(const Vector &state) const
{
  return internal::residual_form<dim>(
      implementation, implementation->space.import_function(state, "state"), std::nullopt);
}

template <int dim>
EulerWorkers<dim> EulerAssembler<dim>::jacobian_workers(const Vector &state, const double cfl) const
{
  check_cfl(cfl);
  return internal::jacobian_form<dim>(implementation, implementation->physical_state(state), cfl,
                                      false);
}

template <int dim>
EulerWorkers<dim> EulerAssembler<dim>::transposed_jacobian_workers(const Vector &state) const
{
  return internal::jacobian_form<dim>(implementation, implementation->physical_state(state),
                                      steady_cfl, true);
}

template <int dim>
EulerWorkers<dim> EulerAssembler<dim>::output_workers(std::shared_ptr<const Functional<dim>> output,
                                                      const Vector &state) const
{
  if (!output)
    throw InputError("The output is null. Make one with built_in_output() or from a formula.");
  internal::check_output(*output, implementation->space.inner());
  return internal::functional_form<dim>(implementation, implementation->physical_state(state),
                                        std::move(output));
}

template <int dim>
EulerWorkers<dim> EulerAssembler<dim>::weighted_residual_workers(const Vector &state,
                                                                 const Vector &weight) const
{
  internal::Vector z = implementation->space.import_function(weight, "weight");
  return internal::residual_form<dim>(implementation, implementation->physical_state(state),
                                      std::move(z));
}

template class EulerAssembler<2>;
template class EulerAssembler<3>;
} // namespace fulmar
