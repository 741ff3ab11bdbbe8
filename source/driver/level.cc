#include "level.h"

#include <fulmar/assemblers/functional.h>
#include <fulmar/base/tune.h>
#include <fulmar/io/picture_builder.h>
#include <fulmar/io/surface_file.h>
#include <fulmar/solvers/adjoint_solver.h>
#include <fulmar/solvers/positivity.h>

namespace fulmar::internal
{
namespace
{
/// The components of a reconstruction on a cell of the enriched space, with their residuals.
void add_weights(const SpaceCell<2> &cell, const Vector &reconstruction,
                 const std::array<State<2>, 2> &residuals, std::vector<WeightedResidual> &weights)
{
  const unsigned int n_components = residuals[0].size();
  const unsigned int n = cell.n_unknowns / n_components;
  for (unsigned int c = 0; c < n_components; ++c)
  {
    const double *modes = reconstruction.begin() + cell.offset + c * n;
    weights.push_back({{modes, modes + n}, residuals[0][c], residuals[1][c]});
  }
}
} // namespace

Level::Level(const Settings &settings, const FlowCase &flow_case,
             TriangulationAdaptor<2>::Adapted start)
    : settings(settings), flow_case(flow_case), hp_space(std::move(start.space)),
      system({*hp_space, flow_case.problem}, settings.solver.linearization == "jacobian"
                                                 ? Linearization::jacobian
                                                 : Linearization::flux_matrix),
      w(start.vectors[0])
{
  for (unsigned int k = 1; k < start.vectors.size(); ++k)
    adjoint_guesses[settings.goal.targets[k - 1]] = start.vectors[k];
  make_physical(system.discretization, w, flow_case.free_stream.state());
}

void Level::solve_flow(const NonlinearControl &control)
{
  const NonlinearState state = solve_nonlinear(system, w, control);
  n_steps += state.n_steps;
  if (!state.converged)
  {
    std::ostringstream message;
    message << "The flow solver stopped after " << state.n_steps << " steps at a residual of "
            << state.residual << ", short of " << control.tolerance << '.';
    throw ComputationError(message.str());
  }
}

void Level::estimate(const std::string &output)
{
  if (outputs.count(output) != 0)
    return;
  if (!estimator)
  {
    system.assemble(w);
    estimator.emplace(system.discretization, w, system.linearization,
                      settings.adaptation.reconstruction == "global" ? Reconstruction::global
                                                                     : Reconstruction::local);
  }

  const Functional<2> &functional = *flow_case.outputs.at(output);
  Vector z = adjoint_guesses.try_emplace(output, space().make_vector()).first->second;
  solve_adjoint(system, functional, w, z, TUNE(ZACC, 1e-7));
  Estimate<2> estimate = estimator->estimate(functional, z);
  const ErrorBar bar = error_bar(estimate, space().communicator());
  outputs[output] = {z, std::move(estimate), bar};
}

LevelResult Level::result() const
{
  LevelResult result;
  for (const auto &[name, functional] : flow_case.outputs)
  {
    Coefficient &coefficient = result.coefficients[name];
    coefficient.uncorrected = evaluate_functional(system.discretization, *functional, w);
    coefficient.value = coefficient.uncorrected;
  }
  const double lift = result.coefficients.at("lift").uncorrected;
  for (const auto &[name, output] : outputs)
  {
    Coefficient &coefficient = result.coefficients[name];
    coefficient.value += output.estimate.correction;
    coefficient.error = output.bar.total() + flow_case.domain_error(name, lift);
    coefficient.eta_I = output.estimate.eta_I;
    coefficient.eta_II = output.estimate.eta_II;
  }

  result.n_unknowns = space().dof_handler().n_dofs();
  result.n_cells = space().mesh().triangulation->n_global_active_cells();
  result.min_degree = space().family().max_degree();
  for (const SpaceCell<2> &cell : space().cells())
  {
    result.min_degree = std::min(result.min_degree, cell.degree);
    result.max_degree = std::max(result.max_degree, cell.degree);
  }
  result.min_degree = dealii::Utilities::MPI::min(result.min_degree, space().communicator());
  result.max_degree = dealii::Utilities::MPI::max(result.max_degree, space().communicator());
  result.n_nonlinear_steps = n_steps;
  result.n_linear_iterations = system.n_iterations() + (estimator ? estimator->n_iterations() : 0);
  return result;
}

double Level::indicator_sum() const
{
  double sum = 0;
  for (const std::string &target : settings.goal.targets)
    sum += outputs.at(target).bar.indicator_sum;
  return sum;
}

std::vector<CellError> Level::cell_errors(const TriangulationAdaptor<2> &adaptor) const
{
  std::vector<CellError> errors;
  for (const SpaceCell<2> &cell : space().cells())
  {
    CellError &error = errors.emplace_back();
    for (unsigned int v = 0; v < error.vertices.size(); ++v)
      error.vertices[v] = cell.iterator->vertex(v);
    error.degree = cell.degree;
    error.at_corner = adaptor.touches_corner(cell);

    const SpaceCell<2> &enriched = estimator->enriched_space().cell(cell.index);
    for (const std::string &target : settings.goal.targets)
    {
      const Estimate<2> &estimate = outputs.at(target).estimate;
      const CellEstimate<2> &part = estimate.cells[cell.index];
      error.error +=
          (1 - TUNE(MIX, 0)) * part.indicator() +
          TUNE(MIX, 0) * part.bound * outputs.at(target).bar.indicator_sum / estimate.eta_II;
      add_weights(enriched, estimate.adjoint, part.primal_residuals, error.weights[0]);
      add_weights(enriched, estimator->reconstructed_state(), part.adjoint_residuals,
                  error.weights[1]);
    }
  }
  return errors;
}

TriangulationAdaptor<2>::Adapted Level::adapt(TriangulationAdaptor<2> &adaptor,
                                              const Wishes<2> &wishes) const
{
  std::vector<const Vector *> vectors = {&estimator->reconstructed_state()};
  for (const std::string &target : settings.goal.targets)
    vectors.push_back(&outputs.at(target).estimate.adjoint);
  return adaptor.adapt(estimator->enriched_space(), wishes, vectors);
}

void Level::write_surface(const OutputFolder &folder) const
{
  internal::write_surface(folder, system.discretization, w, flow_case.free_stream, wall_id);
}

void Level::write_fields(const OutputFolder &folder) const
{
  PictureBuilder builder(space());
  builder.add_flow(w, flow_case.free_stream);
  for (const auto &[name, output] : outputs)
  {
    const auto &cells = output.estimate.cells;
    builder.add_vector("adjoint_" + name, output.adjoint);
    builder.add_cell_field("eta_I_" + name,
                           [&](const auto &cell) { return cells[cell.index].signed_error(); });
    builder.add_cell_field("eta_II_" + name,
                           [&](const auto &cell) { return cells[cell.index].bound; });
    builder.add_cell_field("indicator_" + name,
                           [&](const auto &cell) { return cells[cell.index].indicator(); });
  }
  write_vtu(folder, "solution", builder.picture(), space().communicator());
}
} // namespace fulmar::internal
