#include "algebra/kernels/parallel_loop.h"
#include "cell_model.h"
#include "lagrange_multiplier.h"

namespace fulmar::internal
{
namespace
{
/// Near the least error of one step, unknowns would be spent on cells that need none.
constexpr double margin_over_least_error = 2.3;

// Degrees alone are more predictable, so they may miss the goal and cost more by these factors.
constexpr double allowed_miss_of_degrees = 1.2;
constexpr double allowed_cost_of_degrees = 1.6;
} // namespace

template <int dim>
RefinementPlan<dim>
plan_simplices(const std::vector<CellError> &cells,
               const std::function<std::unique_ptr<CellModel<dim>>(unsigned int)> &model_of,
               const RefinementOptions &options, const MPI_Comm communicator)
{
  Assert(options.min_degree <= options.max_degree && options.reduction > 0,
         dealii::ExcMessage("The options allow no mesh."));
  std::vector<std::unique_ptr<CellModel<dim>>> models(cells.size());
  parallel_loop(cells.size(), [&](const unsigned int k) { models[k] = model_of(k); });
  double error = 0;
  for (const CellError &cell : cells)
    error += cell.error;
  error = std::max(dealii::Utilities::MPI::sum(error, communicator), 1e-100);

  const auto predictor = [&](Candidate (CellModel<dim>::*choose)(double) const)
  {
    return [&, choose](const double multiplier) -> Prediction
    {
      Vector2 totals;
      for (const auto &model : models)
      {
        const Candidate candidate = ((*model).*choose)(multiplier);
        totals += Vector2({candidate.error, candidate.unknowns});
      }
      totals = dealii::Utilities::MPI::sum(totals, communicator);
      return {multiplier, totals[0], totals[1]};
    };
  };
  const auto remeshed = predictor(&CellModel<dim>::best_candidate);
  const double goal = options.reduction * error;
  const double reachable = margin_over_least_error * remeshed(least_multiplier * error).error;
  Prediction chosen = bracket_multiplier(remeshed, error, std::max(goal, reachable), options)[1];

  RefinementPlan<dim> plan;
  if (options.may_keep_cells)
  {
    const Prediction kept =
        bracket_multiplier(predictor(&CellModel<dim>::degree_candidate), error, goal, options)[1];
    plan.keeps_cells = kept.error < allowed_miss_of_degrees * goal &&
                       kept.unknowns < allowed_cost_of_degrees * chosen.unknowns;
    if (plan.keeps_cells)
      chosen = kept;
  }

  plan.n_unknowns = chosen.unknowns;
  for (const auto &model : models)
    plan.cells.push_back(model->target(plan.keeps_cells ? model->degree_candidate(chosen.multiplier)
                                                        : model->best_candidate(chosen.multiplier),
                                       chosen.multiplier));
  return plan;
}

template RefinementPlan<2>
plan_simplices(const std::vector<CellError> &,
               const std::function<std::unique_ptr<CellModel<2>>(unsigned int)> &,
               const RefinementOptions &, MPI_Comm);
template RefinementPlan<3>
plan_simplices(const std::vector<CellError> &,
               const std::function<std::unique_ptr<CellModel<3>>(unsigned int)> &,
               const RefinementOptions &, MPI_Comm);
} // namespace fulmar::internal
