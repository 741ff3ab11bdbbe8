#include "local_forms.h"

#include "assemblers/functional.h"
#include "assemblers/matrix.h"
#include "assemblers/residual.h"
#include "exact_blocks.h"
#include "solvers/nonlinear_solver.h"

namespace fulmar::internal
{
namespace
{
/// A vector that keeps its ghost values.
struct GhostedVector
{
  explicit GhostedVector(Vector &owned)
  {
    values.swap(owned);
    values.update_ghost_values();
  }

  Vector values;
};

/// A cell's worth of zeros, for a worker to add to.
template <int dim>
double *zeros_for(const SpaceCell<dim> &cell, WorkerScratch &scratch)
{
  scratch.coefficients.assign(cell.n_unknowns, 0);
  return scratch.coefficients.data();
}

template <int dim>
class ResidualForm : public LocalForm<dim>
{
public:
  ResidualForm(const typename LocalForm<dim>::Problem &embedded, Vector &state,
               std::optional<Vector> weight)
      : LocalForm<dim>(embedded), w(state), weight(std::move(weight)),
        workers(embedded->discretization, w.values)
  {
  }

  void cell(const SpaceCell<dim> &cell, WorkerScratch &scratch, WorkerCopy &copy) const override
  {
    workers.cell(cell, coefficients(cell), zeros_for(cell, scratch));
    append(cell, scratch.coefficients, copy);
  }

  void boundary(const SpaceFace<dim> &face, WorkerScratch &scratch, WorkerCopy &copy) const override
  {
    const SpaceCell<dim> &cell = cell_of(face, 0);
    workers.boundary(face, coefficients(cell), zeros_for(cell, scratch));
    append(cell, scratch.coefficients, copy);
  }

  void face(const SpaceFace<dim> &face, WorkerScratch &scratch, WorkerCopy &copy) const override
  {
    std::vector<State<dim>> fluxes(face.points.size());
    workers.face(face, {{coefficients(cell_of(face, 0)), coefficients(cell_of(face, 1))}},
                 fluxes.data());
    for (unsigned int side = 0; side < 2; ++side)
      if (const SpaceCell<dim> &cell = cell_of(face, side); cell.iterator->is_locally_owned())
      {
        workers.add_fluxes(face, side, fluxes.data(), zeros_for(cell, scratch));
        append(cell, scratch.coefficients, copy);
      }
  }

private:
  const SpaceCell<dim> &cell_of(const SpaceFace<dim> &face, const unsigned int side) const
  {
    return this->space().inner().cell(face.cells[side]);
  }

  const double *coefficients(const SpaceCell<dim> &cell) const
  {
    return w.values.begin() + cell.offset;
  }

  void append(const SpaceCell<dim> &cell, const std::vector<double> &residual,
              WorkerCopy &copy) const
  {
    if (weight)
      copy.cell_values.push_back({cell.iterator->active_cell_index(),
                                  -std::inner_product(residual.begin(), residual.end(),
                                                      weight->begin() + cell.offset, 0.)});
    else
      copy.vectors.push_back({this->space().outer_indices(cell),
                              this->space().outer_integrals(cell, residual.data())});
  }

  GhostedVector w;
  std::optional<Vector> weight;
  ResidualWorkers<dim> workers;
};

template <int dim>
class JacobianForm : public LocalForm<dim>
{
public:
  JacobianForm(const typename LocalForm<dim>::Problem &embedded, Vector &state, const double cfl,
               const bool transposed)
      : LocalForm<dim>(embedded), w(state), transposed(transposed),
        mass_factors(inverse_time_steps(embedded->discretization, w.values, cfl)),
        matrix(embedded->space.inner().layout()),
        workers(embedded->discretization, w.values, Linearization::jacobian, matrix)
  {
  }

  void cell(const SpaceCell<dim> &cell, WorkerScratch & /*scratch*/,
            WorkerCopy &copy) const override
  {
    workers.cell(cell, mass_factors[cell.index]);
    append(cell.index, cell.index, exact_interior_block(matrix, cell.index), copy);
  }

  void boundary(const SpaceFace<dim> &face, WorkerScratch & /*scratch*/,
                WorkerCopy &copy) const override
  {
    workers.boundary(face);
    const BlockLayout::Border &border = matrix.layout().blocks[face.cells[0]].borders[face.border];
    append(face.cells[0], face.cells[0],
           exact_block(*border.trace, matrix.border_matrices(border), 1, *border.trace), copy);
  }

  void face(const SpaceFace<dim> &face, WorkerScratch & /*scratch*/,
            WorkerCopy &copy) const override
  {
    workers.face(face);
    // What a state sends into its neighbour leaves its own cell.
    for (unsigned int row = 0; row < 2; ++row)
      for (unsigned int column = 0; column < 2; ++column)
        append(face.cells[row], face.cells[column],
               exact_block(*face.traces[row], matrix.point_matrices(face.coupling, 1 - column),
                           row == column ? -1 : 1, *face.traces[column]),
               copy);
  }

private:
  /// The block is stored by columns, in Fulmar's bases.
  void append(const unsigned int test_index, const unsigned int trial_index,
              std::vector<double> block, WorkerCopy &copy) const
  {
    const EmbeddedSpace<dim> &space = this->space();
    const SpaceCell<dim> &test = space.inner().cell(test_index);
    const SpaceCell<dim> &trial = space.inner().cell(trial_index);
    if (!(transposed ? trial : test).iterator->is_locally_owned())
      return;
    change_bases(space.basis(test), space.basis(trial), block);

    // A FullMatrix is stored by rows, so this is the block's transpose.
    WorkerCopy::MatrixBlock result{space.outer_indices(trial),
                                   space.outer_indices(test),
                                   {trial.n_unknowns, test.n_unknowns, block.data()}};
    if (!transposed)
    {
      result.rows.swap(result.columns);
      const dealii::FullMatrix<double> transpose = result.values;
      result.values.copy_transposed(transpose);
    }
    copy.matrices.push_back(std::move(result));
  }

  GhostedVector w;
  bool transposed;
  std::vector<double> mass_factors;

  /// Each cell and face has its own entries, so threads do not meet in it.
  EulerMatrix<dim> matrix;
  MatrixWorkers<dim> workers;
};

template <int dim>
class FunctionalForm : public LocalForm<dim>
{
public:
  FunctionalForm(const typename LocalForm<dim>::Problem &embedded, Vector &state,
                 std::shared_ptr<const Functional<dim>> output)
      : LocalForm<dim>(embedded), w(state),
        functional(std::move(output)), workers{embedded->discretization, *functional, w.values, 0,
                                               Linearization::jacobian}
  {
  }

  void cell(const SpaceCell<dim> &cell, WorkerScratch &scratch, WorkerCopy &copy) const override
  {
    if (functional->acts_on_volume())
      append(cell, workers.cell(cell, zeros_for(cell, scratch)), scratch, copy);
  }

  void boundary(const SpaceFace<dim> &face, WorkerScratch &scratch, WorkerCopy &copy) const override
  {
    const SpaceCell<dim> &cell = this->space().inner().cell(face.cells[0]);
    if (functional->acts_on(face.boundary_id))
      append(cell, workers.boundary(face, zeros_for(cell, scratch)).value, scratch, copy);
  }

  /// An output has no term on interior faces.
  void face(const SpaceFace<dim> & /*face*/, WorkerScratch & /*scratch*/,
            WorkerCopy & /*copy*/) const override
  {
  }

private:
  void append(const SpaceCell<dim> &cell, const double value, const WorkerScratch &scratch,
              WorkerCopy &copy) const
  {
    copy.cell_values.push_back({cell.iterator->active_cell_index(), value});
    copy.vectors.push_back({this->space().outer_indices(cell),
                            this->space().outer_integrals(cell, scratch.coefficients.data())});
  }

  GhostedVector w;
  std::shared_ptr<const Functional<dim>> functional;
  FunctionalWorkers<dim> workers;
};
} // namespace

template <int dim>
EulerWorkers<dim> residual_form(const typename LocalForm<dim>::Problem &embedded, Vector w,
                                std::optional<Vector> weight)
{
  return EulerWorkers<dim>(std::make_shared<ResidualForm<dim>>(embedded, w, std::move(weight)));
}

template <int dim>
EulerWorkers<dim> jacobian_form(const typename LocalForm<dim>::Problem &embedded, Vector w,
                                const double cfl, const bool transposed)
{
  return EulerWorkers<dim>(std::make_shared<JacobianForm<dim>>(embedded, w, cfl, transposed));
}

template <int dim>
EulerWorkers<dim> functional_form(const typename LocalForm<dim>::Problem &embedded, Vector w,
                                  std::shared_ptr<const Functional<dim>> functional)
{
  return EulerWorkers<dim>(
      std::make_shared<FunctionalForm<dim>>(embedded, w, std::move(functional)));
}

template EulerWorkers<2> residual_form<2>(const LocalForm<2>::Problem &, Vector,
                                          std::optional<Vector>);
template EulerWorkers<2> jacobian_form<2>(const LocalForm<2>::Problem &, Vector, double, bool);
template EulerWorkers<2> functional_form<2>(const LocalForm<2>::Problem &, Vector,
                                            std::shared_ptr<const Functional<2>>);
template EulerWorkers<3> residual_form<3>(const LocalForm<3>::Problem &, Vector,
                                          std::optional<Vector>);
template EulerWorkers<3> jacobian_form<3>(const LocalForm<3>::Problem &, Vector, double, bool);
template EulerWorkers<3> functional_form<3>(const LocalForm<3>::Problem &, Vector,
                                            std::shared_ptr<const Functional<3>>);
} // namespace fulmar::internal
