#pragma once

#include <deal.II/lac/trilinos_vector.h>

#include <functional>

namespace fulmar
{
/**
 * Fulmar's own preconditioner, for deal.II's solvers such as dealii::SolverGMRES. A direct solve
 * \f$A_c^{-1}\f$ on the lowest modes is followed by block ILU(0) in the order of the flow:
 * \f[ P^{-1} = A_c^{-1} + (LU)^{-1} (I - A A_c^{-1}). \f]
 * An EulerAssembler makes it. Copies share the factors, and all ranks apply it together.
 */
class EulerPreconditioner
{
public:
  using Vector = dealii::TrilinosWrappers::MPI::Vector;

  /// It takes the source, and whether to apply the transpose.
  using Action = std::function<Vector(const Vector &, bool)>;

  explicit EulerPreconditioner(Action action) : action(std::move(action)) {}

  void vmult(Vector &result, const Vector &source) const { result = action(source, false); }

  /// The preconditioner of the transposed matrix, which is the adjoint's, from the same factors.
  EulerPreconditioner transposed() const
  {
    return EulerPreconditioner([own = action](const Vector &source, const bool transpose)
                               { return own(source, !transpose); });
  }

private:
  Action action;
};
} // namespace fulmar
