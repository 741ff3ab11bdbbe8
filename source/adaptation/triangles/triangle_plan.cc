#include "adaptation/model/lagrange_multiplier.h"
#include "algebra/kernels/parallel_loop.h"
#include "cell_model.h"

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

RefinementPlan<2> plan_triangles(const std::vector<CellError> &cells,
                                 const RefinementOptions &options, const MPI_Comm communicator)
{
  Assert(options.min_degree <= options.max_degree && options.reduction > 0,
         dealii::ExcMessage("The options allow no mesh."));
  std::vector<std::unique_ptr<CellModel>> models(cells.size());
  parallel_loop(cells.size(),
                [&](const unsigned int k)
                {
                  const CellError &cell = cells[k];
                  const auto model = cell.at_corner      ? corner_model
                                     : cell.shock_normal ? shock_model
                                                         : smooth_model;
                  models[k] = model(cell, options);
                });
  double error = 0;
  for (const CellError &cell : cells)
    error += cell.error;
  error = std::max(dealii::Utilities::MPI::sum(error, communicator), 1e-100);

  const auto predictor = [&](Candidate (CellModel::*choose)(double) const)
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
  const auto remeshed = predictor(&CellModel::best_candidate);
  const double goal = options.reduction * error;
  const double reachable = margin_over_least_error * remeshed(least_multiplier * error).error;
  Prediction chosen = bracket_multiplier(remeshed, error, std::max(goal, reachable), options)[1];

  RefinementPlan<2> plan;
  if (options.may_keep_cells)
  {
    const Prediction kept =
        bracket_multiplier(predictor(&CellModel::degree_candidate), error, goal, options)[1];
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
} // namespace fulmar::internal
