#pragma once

#include <fulmar/adaptation/space_adaptor.h>

namespace fulmar::internal
{
/// The sums over the candidates that all ranks' cells choose at one Lagrange multiplier.
struct Prediction
{
  double multiplier = 0;
  double error = 0;
  double unknowns = 0;
};

/// Over the present error: a multiplier at which every cell does all that one step can.
constexpr double least_multiplier = 1e-10;

/**
 * The fewest unknowns \f$N = \sum_K N_K\f$ for an error \f$\sum_K \eta_K \le\f$ `goal` come where
 * each cell minimises \f$\eta_K + \mu N_K\f$, with one multiplier \f$\mu\f$ for all. This bisects
 * it.
 *
 * It gives two close multipliers. The lower meets the goal and the options' least unknowns, or
 * exceeds their most, and the higher does neither. `predict` is collective, and gives a Prediction.
 */
template <typename Predict>
std::array<Prediction, 2> bracket_multiplier(const Predict &predict, const double present_error,
                                             const double goal, const RefinementOptions &options)
{
  Assert(present_error > 0, dealii::ExcMessage("The error sets the multiplier's scale."));
  constexpr double precision = 1.02;
  double low = least_multiplier * present_error;
  double high = 10 * present_error;
  while (high > precision * low)
  {
    const Prediction middle = predict(std::sqrt(low * high));
    const bool is_enough = middle.error <= goal && middle.unknowns >= options.min_unknowns;
    (is_enough || middle.unknowns > options.max_unknowns ? low : high) = middle.multiplier;
  }
  return {{predict(low), predict(high)}};
}
} // namespace fulmar::internal
