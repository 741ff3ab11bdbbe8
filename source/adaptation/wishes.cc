#include <fulmar/adaptation/anisotropic_bound.h>
#include <fulmar/adaptation/wishes.h>
#include <fulmar/base/tune.h>
#include <fulmar/fe/orthonormal_basis.h>

namespace fulmar::internal
{
namespace
{
/// The factor by which the product of the two weights falls from one degree to the next.
double decay_per_degree(const CellError &cell)
{
  const unsigned int top = cell.degree + 1;
  // Two degrees apart, so that a locally odd or even function does not mislead.
  const unsigned int span = top >= 3 ? 2 : 1;
  double decay = 1;
  for (const auto &group : cell.weights)
  {
    const auto size_of_degree = [&](const unsigned int degree)
    {
      double size = std::numeric_limits<double>::min();
      for (const WeightedResidual &weight : group)
      {
        const auto end = weight.modes.begin() + n_triangle_modes(degree);
        const auto begin = end - (degree + 1);
        size += weight.boundary_residual * std::sqrt(std::inner_product(begin, end, begin, 0.));
      }
      return size;
    };
    decay *= std::clamp(std::pow(size_of_degree(top) / size_of_degree(top - span), 1. / span), 0.02,
                        0.95);
  }
  return decay;
}

/// A cell's replacement, with its predicted error and unknowns.
struct Plan
{
  double size_factor = 1;
  double corner_factor = 1;
  double degree = 0;
  double error = 0;
  double unknowns = 0;
};

double unknowns_of_degree(const double degree)
{
  return (degree + 1) * (degree + 2) / 2;
}

/// Predicts the error in the area of one cell after a change of size and degree.
class CellModel
{
public:
  CellModel(const CellError &cell, const WishOptions &options)
      : degree(cell.degree), at_corner(cell.at_corner), at_shock(cell.at_shock), error(cell.error),
        decay(decay_per_degree(cell))
  {
    const AnisotropicBound bound(cell);
    metric = bound.present_metric();
    if (options.max_aspect_ratio <= 1 || (at_corner && TUNE(ISOCORNER, 1)))
      metric.shape = 0;
    else
    {
      const double before = bound(metric);
      metric = bound.best_metric(at_shock ? TUNE(SRESHAPE, 3) : TUNE(RESHAPE, 2),
                                 options.max_aspect_ratio);
      if (before > 0)
        shape_gain = std::pow(std::min(1., bound(metric) / before), TUNE(GAIN, 0.4));
    }

    if (at_shock)
      decay = std::max(decay, TUNE(SDECAY, 0.7));
    // Modes that fall like a power of the degree mean the same power of the size.
    smoothness =
        std::clamp(std::log(decay) / std::log((degree + 1) / (degree + 2)) / (2 * degree + 1),
                   TUNE(MINRATE, 1.5) / (2 * degree + 1), 1.);
    max_degree = options.max_degree;
    lowest = std::clamp<double>(degree - 1, options.min_degree, options.max_degree);
    highest = std::clamp<double>(at_shock ? std::min(degree + 1, std::max(lowest, TUNE(SDEG, 2)))
                                          : degree + 1,
                                 options.min_degree, options.max_degree);
  }

  /// The plan of least error + price x unknowns.
  Plan plan(const double price) const
  {
    if (at_corner)
      return corner_plan(price);

    Plan best;
    for (double new_degree = lowest; new_degree <= highest; new_degree += 0.5)
    {
      const double rate = smoothness * (2 * new_degree + TUNE(RATE0, 1));
      const double same_size_error =
          shape_gain * error * std::pow(decay * TUNE(PBIAS, 1), new_degree - degree);
      const double unknowns = unknowns_of_degree(new_degree);
      const double factor =
          std::clamp(std::pow(2 * price * unknowns / (rate * same_size_error), 1 / (rate + 2)),
                     TUNE(FMIN, 0.3), TUNE(FMAX, 1.35));
      const Plan trial{factor, 1, new_degree, same_size_error * std::pow(factor, rate),
                       unknowns / (factor * factor)};
      if (new_degree == lowest ||
          trial.error + price * trial.unknowns < best.error + price * best.unknowns)
        best = trial;
    }
    return best;
  }

  /// The same, for the cell as it is.
  Plan degree_plan(const double price) const
  {
    Plan best;
    for (double new_degree = lowest; new_degree <= std::min(degree + TUNE(KUP, 2), max_degree);
         ++new_degree)
    {
      // A gain is taken with caution, and a loss at its worst.
      const double change = new_degree - degree;
      const double ratio = at_corner    ? 0.8
                           : change > 0 ? std::max(decay, TUNE(KGAIN, 0.12))
                                        : std::min(decay, TUNE(KLOSS, 0.15));
      const Plan trial{1, 1, new_degree, error * std::pow(ratio, change),
                       unknowns_of_degree(new_degree)};
      if (new_degree == lowest ||
          trial.error + price * trial.unknowns < best.error + price * best.unknowns)
        best = trial;
    }
    return best;
  }

  CellWish<2> wish(const Plan &chosen, const double price) const
  {
    Metric shaped = metric;
    const double importance = error / (price * unknowns_of_degree(degree));
    const double norm = shaped.shape.norm();
    if (norm > 0)
      shaped.shape *=
          std::max(0., 1 - TUNE(SOFT, 0) / norm) *
          std::min(1., std::pow(importance * TUNE(IMP0, 1), TUNE(IMP, 0))) *
          (at_shock ? 1
                    : 1 - (1 - TUNE(SHRINK, 0.45)) * std::exp(-std::pow(norm / TUNE(SHN, 1.5), 2)));
    return {chosen.size_factor * shaped.stretch(), chosen.degree, chosen.corner_factor,
            std::pow(std::clamp(error / (price * unknowns_of_degree(degree)), 1e-3, 1e3),
                     TUNE(WEIGHT, 0.7)) *
                (at_corner ? TUNE(CWEIGHT, 1) : 1)};
  }

private:
  /// Rings of cells toward a corner cost only the logarithm of the factor that they gain.
  Plan corner_plan(const double price) const
  {
    const double rate = TUNE(CRATE, 0.6);
    const double cells_per_e_fold = TUNE(CCOST, 3);
    const double new_degree = std::clamp<double>(TUNE(CDEG, 1), lowest, highest);
    const double unknowns = unknowns_of_degree(new_degree);
    const double factor = std::clamp(
        std::pow(price * unknowns * cells_per_e_fold / (rate * error * TUNE(CMARGIN, 8)), 1 / rate),
        TUNE(CMIN, 0.001), 3.);
    return {std::max(factor, 1.), std::min(factor, 1.), new_degree, error * std::pow(factor, rate),
            unknowns * (1 + cells_per_e_fold * std::max(0., -std::log(factor)))};
  }

  double degree;
  bool at_corner;
  bool at_shock;
  double error;
  double decay;

  /// The rate of convergence in the size, over that of a smooth solution.
  double smoothness = 1;

  Metric metric;
  double shape_gain = 1;
  double max_degree = 0;
  double lowest = 0;
  double highest = 0;
};

struct Prediction
{
  double price = 0;
  double error = 0;
  double unknowns = 0;
};

using Planner = Plan (CellModel::*)(double) const;

/// The highest price that reaches the error, or else the lowest that keeps to the unknowns.
Prediction find_price(const std::vector<CellModel> &models, const Planner planner,
                      const double goal, const WishOptions &options, const MPI_Comm communicator)
{
  const auto predict = [&](const double price) -> Prediction
  {
    Vector2 totals;
    for (const CellModel &model : models)
    {
      const Plan plan = (model.*planner)(price);
      totals += Vector2({plan.error, plan.unknowns});
    }
    totals = dealii::Utilities::MPI::sum(totals, communicator);
    return {price, totals[0], totals[1]};
  };

  double low = 1e-12 * goal;
  double high = 1e2 * goal;
  while (high > 1.02 * low)
  {
    const Prediction middle = predict(std::sqrt(low * high));
    (middle.error < goal || middle.unknowns > options.max_unknowns ? low : high) = middle.price;
  }
  return predict(high);
}
} // namespace

Wishes<2> choose_wishes(const std::vector<CellError> &cells, const WishOptions &options,
                        const MPI_Comm communicator)
{
  std::vector<CellModel> models;
  models.reserve(cells.size());
  double error = 0;
  for (const CellError &cell : cells)
  {
    models.emplace_back(cell, options);
    error += cell.error;
  }
  const double goal =
      std::max(options.reduction * dealii::Utilities::MPI::sum(error, communicator), 1e-100);

  Wishes<2> wishes;
  Prediction chosen = find_price(models, &CellModel::plan, goal, options, communicator);
  if (options.may_keep_cells)
  {
    const Prediction kept =
        find_price(models, &CellModel::degree_plan, goal, options, communicator);
    wishes.keeps_cells =
        kept.error < 1.2 * goal && kept.unknowns < TUNE(KEEP, 1.6) * chosen.unknowns;
    if (TUNE(STATS, 0))
      std::printf("plan %.0f %.1e keep %.0f %.1e\n", 4 * chosen.unknowns, chosen.error,
                  4 * kept.unknowns, kept.error);
    if (wishes.keeps_cells)
      chosen = kept;
  }

  wishes.n_unknowns = chosen.unknowns;
  const Planner planner = wishes.keeps_cells ? &CellModel::degree_plan : &CellModel::plan;
  for (const CellModel &model : models)
    wishes.cells.push_back(model.wish((model.*planner)(chosen.price), chosen.price));
  return wishes;
}
} // namespace fulmar::internal
