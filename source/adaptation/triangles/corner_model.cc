#include "cell_model.h"

namespace fulmar::internal
{
namespace
{
/// Its size factor is that at the corner itself. Rings cost only the logarithm of it.
class CornerModel : public CellModel
{
public:
  using CellModel::CellModel;

  Candidate best_candidate(const double multiplier) const override
  {
    // A corner looks the same at every scale, so one level may go far.
    constexpr double least_factor = 1e-3;
    constexpr double largest_factor = 3;

    const double worth = corner_worth * cell.error;
    const double degree = degree_toward(1);
    const double rate = model.rate(degree);
    const double unknowns = unknowns_of_degree(degree);
    const double gain = std::max(multiplier * unknowns * cells_per_e_fold / (rate * worth),
                                 options.least_corner_error / std::max(cell.error, 1e-100));
    const double factor = std::clamp(std::pow(gain, 1 / rate), least_factor, largest_factor);
    return {factor, degree, cell.error * std::pow(factor, rate),
            unknowns * (1 + cells_per_e_fold * std::max(0., -std::log(factor)))};
  }

private:
  CellTarget<2> geometry(const Candidate &candidate) const override
  {
    CellTarget<2> result{Metric{std::max(candidate.size_factor, 1.) * present.size, {}}.stretch()};
    // A cell at a corner comes out about e times as large as the size at the corner itself.
    result.corner_factor = std::min(candidate.size_factor, 1.) / dealii::numbers::E;
    return result;
  }
};
} // namespace

std::unique_ptr<CellModel> corner_model(const CellError &cell, const RefinementOptions &options)
{
  return std::make_unique<CornerModel>(cell, options);
}
} // namespace fulmar::internal
