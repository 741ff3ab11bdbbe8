#include "cell_model.h"

namespace fulmar::internal
{
double CellModel::degree_toward(const double wanted) const
{
  const double step = std::clamp(wanted, cell.degree - 1., cell.degree + 1.);
  return std::clamp<double>(step, options.min_degree, options.max_degree);
}

Plan CellModel::degree_plan(const double price) const
{
  const unsigned int lowest = degree_toward(0);
  const unsigned int highest = std::clamp(cell.degree + 2, lowest, options.max_degree);
  Plan best;
  for (unsigned int degree = lowest; degree <= highest; ++degree)
  {
    // A gain is taken with caution, and a loss at its worst. A kink hardly yields to the degree.
    const double change = static_cast<double>(degree) - cell.degree;
    const double ratio = change > 0 ? std::max(gain_per_degree(), cell.at_kink ? 0.7 : 0.12)
                                    : std::min(gain_per_degree(), 0.15);
    const Plan trial{1, static_cast<double>(degree), cell.error * std::pow(ratio, change),
                     unknowns_of_degree(degree)};
    if (degree == lowest || trial.cost(price) < best.cost(price))
      best = trial;
  }
  return best;
}

CellWish<2> CellModel::wish(const Plan &plan, const double price) const
{
  CellWish<2> result = geometry(plan);
  result.degree = plan.degree;
  if (cell.at_kink && !cell.at_corner)
  {
    // Rings toward a kink cost the logarithm of this factor, and its error falls in proportion.
    constexpr double cells_per_e_fold = 3;
    const double factor = price * cells_per_e_fold * unknowns_of_degree(plan.degree) / cell.error;
    result.corner_factor = std::clamp(factor / plan.size_factor, 0.05, 1.);
  }

  // An error can be small by luck, but not large, so a large one outvotes its neighbours.
  const double importance = std::max(cell.error, cell.profile ? cell.profile->band_error : 0) /
                            (price * unknowns_of_degree(cell.degree));
  result.weight = std::pow(std::clamp(importance, 1e-3, 1e3), 0.65);
  return result;
}
} // namespace fulmar::internal
