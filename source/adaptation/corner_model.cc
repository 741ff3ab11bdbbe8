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

  Plan plan(const double price) const override
  {
    // A sharp edge's lift adjoint grows like the inverse root of the distance.
    constexpr double rate = 0.6;
    constexpr double cells_per_e_fold = 3;

    // The correction leaves most of a corner's error, so it is worth more than its indicator.
    const double worth = 8 * cell.error;
    const double degree = degree_toward(1);
    const double unknowns = unknowns_of_degree(degree);
    const double gain = std::max(price * unknowns * cells_per_e_fold / (rate * worth),
                                 options.least_corner_error / std::max(cell.error, 1e-100));
    const double factor = std::clamp(std::pow(gain, 1 / rate), 0.001, 3.);
    return {factor, degree, cell.error * std::pow(factor, rate),
            unknowns * (1 + cells_per_e_fold * std::max(0., -std::log(factor)))};
  }

private:
  double gain_per_degree() const override { return 0.8; }

  CellWish<2> geometry(const Plan &plan) const override
  {
    CellWish<2> result{Metric{std::max(plan.size_factor, 1.) * present.size, {}}.stretch()};
    // A cell at a corner comes out about e times as large as the size at the corner itself.
    result.corner_factor = std::min(plan.size_factor, 1.) / dealii::numbers::E;
    return result;
  }
};
} // namespace

std::unique_ptr<CellModel> corner_model(const CellError &cell, const WishOptions &options)
{
  return std::make_unique<CornerModel>(cell, options);
}
} // namespace fulmar::internal
