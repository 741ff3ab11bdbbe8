#include "adaptation/model/anisotropic_bound.h"
#include "cell_model.h"

namespace fulmar::internal
{
namespace
{
// How far one step may change a cell.
constexpr double least_size_factor = 0.3;
constexpr double largest_size_factor = 1.35;
constexpr double largest_stretching = 2;

/// Shapes are averaged with the neighbours', so only this power of the bound's gain comes true.
constexpr double realised_gain_power = 0.4;

class SmoothModel : public CellModel
{
public:
  SmoothModel(const CellError &cell, const RefinementOptions &options) : CellModel(cell, options)
  {
    if (options.max_aspect_ratio > 1)
      choose_shape();
  }

  Candidate best_candidate(const double multiplier) const override
  {
    Candidate best;
    const int first = 2 * degree_toward(0);
    for (int halves = first; halves <= 2 * degree_toward(options.max_degree); ++halves)
    {
      const double degree = halves / 2.;
      const double rate = model.rate(degree);
      const double error = shape_gain * cell.error * model.degree_gain(degree);
      const double unknowns = unknowns_of_degree(degree);
      const double factor =
          std::clamp(std::pow(2 * multiplier * unknowns / (rate * error), 1 / (rate + 2)),
                     least_size_factor, largest_size_factor);
      const Candidate trial{factor, degree, error * std::pow(factor, rate),
                            unknowns / (factor * factor)};
      if (halves == first || trial.cost(multiplier) < best.cost(multiplier))
        best = trial;
    }
    return best;
  }

private:
  void choose_shape()
  {
    const AnisotropicBound bound(cell);
    const Metric best = bound.best_metric(largest_stretching, options.max_aspect_ratio);
    if (const double before = bound(present); before > 0)
      shape_gain = std::pow(std::min(1., bound(best) / before), realised_gain_power);

    // A mild stretch mostly fits the accidents of one polynomial, which the next cell will not
    // have.
    const double doubt = std::exp(-best.shape.norm_square() / 4);
    shape = (1 - doubt / 2) * best.shape;
  }

  CellTarget<2> geometry(const Candidate &candidate) const override
  {
    return {Metric{candidate.size_factor * present.size, shape}.stretch()};
  }

  Vector2 shape;
  double shape_gain = 1;
};
} // namespace

std::unique_ptr<CellModel> smooth_model(const CellError &cell, const RefinementOptions &options)
{
  return std::make_unique<SmoothModel>(cell, options);
}
} // namespace fulmar::internal
