#pragma once

#include <fulmar/embedding/euler_workers.h>

#include "embedded_problem.h"

namespace fulmar::internal
{
/// The terms behind EulerWorkers: those of Fulmar's own assembly, in the application's basis.
template <int dim>
class LocalForm
{
public:
  using Problem = std::shared_ptr<const EmbeddedProblem<dim>>;

  explicit LocalForm(Problem embedded) : embedded(std::move(embedded)) {}
  virtual ~LocalForm() = default;

  virtual void cell(const SpaceCell<dim> &cell, WorkerScratch &scratch, WorkerCopy &copy) const = 0;

  virtual void boundary(const SpaceFace<dim> &face, WorkerScratch &scratch,
                        WorkerCopy &copy) const = 0;

  /// It gives the rows of those of the two cells that this rank owns.
  virtual void face(const SpaceFace<dim> &face, WorkerScratch &scratch, WorkerCopy &copy) const = 0;

  const EmbeddedSpace<dim> &space() const { return embedded->space; }

private:
  Problem embedded;
};

// All ranks call these.

/// With a weight z, each cell gets the number \f$-R_K(w) \cdot z_K\f$ in place of its vector.
template <int dim>
EulerWorkers<dim> residual_form(const typename LocalForm<dim>::Problem &embedded, Vector w,
                                std::optional<Vector> weight);

template <int dim>
EulerWorkers<dim> jacobian_form(const typename LocalForm<dim>::Problem &embedded, Vector w,
                                double cfl, bool transposed);

template <int dim>
EulerWorkers<dim> functional_form(const typename LocalForm<dim>::Problem &embedded, Vector w,
                                  std::shared_ptr<const Functional<dim>> functional);
} // namespace fulmar::internal
