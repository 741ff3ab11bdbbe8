#include <fulmar/algebra/parallel_loop.h>

#include "cell_model.h"

namespace fulmar::internal
{
namespace
{
/// The sums over the plans of all ranks' cells at one price.
struct Prediction
{
  double price = 0;
  double error = 0;
  double unknowns = 0;
};

/// The cells' models, which all answer to one price of an unknown.
class Market
{
public:
  using Planner = Plan (CellModel::*)(double) const;

  Market(const std::vector<CellError> &cells, const WishOptions &options,
         const MPI_Comm communicator)
      : communicator(communicator), min_unknowns(options.min_unknowns),
        max_unknowns(options.max_unknowns)
  {
    models.resize(cells.size());
    parallel_loop(cells.size(),
                  [&](const unsigned int k)
                  {
                    const CellError &cell = cells[k];
                    const auto model = cell.at_corner      ? corner_model
                                       : cell.shock_normal ? shock_model
                                                           : smooth_model;
                    models[k] = model(cell, options);
                  });
    for (const CellError &cell : cells)
      error += cell.error;
    error = std::max(dealii::Utilities::MPI::sum(error, communicator), 1e-100);
  }

  Prediction predict(const Planner planner, const double price) const
  {
    Vector2 totals;
    for (const auto &model : models)
    {
      const Plan plan = ((*model).*planner)(price);
      totals += Vector2({plan.error, plan.unknowns});
    }
    totals = dealii::Utilities::MPI::sum(totals, communicator);
    return {price, totals[0], totals[1]};
  }

  /// The highest price that reaches the goal, or else the lowest that keeps to the unknowns.
  Prediction settle(const Planner planner, const double goal) const
  {
    double low = 1e-10 * error;
    double high = 10 * error;
    while (high > 1.02 * low)
    {
      const Prediction middle = predict(planner, std::sqrt(low * high));
      const bool is_enough = middle.error < goal && middle.unknowns >= min_unknowns;
      (is_enough || middle.unknowns > max_unknowns ? low : high) = middle.price;
    }
    return predict(planner, high);
  }

  std::vector<std::unique_ptr<CellModel>> models;

  /// Of all ranks' cells.
  double error = 0;

private:
  MPI_Comm communicator;
  double min_unknowns;
  double max_unknowns;
};
} // namespace

Wishes<2> choose_wishes(const std::vector<CellError> &cells, const WishOptions &options,
                        const MPI_Comm communicator)
{
  const Market market(cells, options, communicator);
  const double goal = options.reduction * market.error;

  // A step can only go so far. Near that end, unknowns would be spent on cells that need none.
  const double least_error = market.predict(&CellModel::plan, 1e-10 * market.error).error;
  Prediction chosen = market.settle(&CellModel::plan, std::max(goal, 2.3 * least_error));

  Wishes<2> wishes;
  if (options.may_keep_cells)
  {
    const Prediction kept = market.settle(&CellModel::degree_plan, goal);
    wishes.keeps_cells = kept.error < 1.2 * goal && kept.unknowns < 1.6 * chosen.unknowns;
    if (wishes.keeps_cells)
      chosen = kept;
  }

  wishes.n_unknowns = chosen.unknowns;
  for (const auto &model : market.models)
    wishes.cells.push_back(model->wish(wishes.keeps_cells ? model->degree_plan(chosen.price)
                                                          : model->plan(chosen.price),
                                       chosen.price));
  return wishes;
}
} // namespace fulmar::internal
