#pragma once

#include <fulmar/adaptation/wishes.h>
#include <fulmar/fe/orthonormal_basis.h>
#include <fulmar/remesh/metric.h>

namespace fulmar::internal
{
/// What fills the area of a cell, with its predicted error and scalar unknowns.
struct Plan
{
  double size_factor = 1;
  double degree = 0;
  double error = 0;
  double unknowns = 0;

  /// At a shock, whose size factor is that across it.
  double length_factor = 1;

  double cost(const double price) const { return error + price * unknowns; }
};

inline double unknowns_of_degree(const double degree)
{
  return (degree + 1) * (degree + 2) / 2;
}

/// Predicts how the error in the area of one cell answers to a change of size, shape and degree.
class CellModel
{
public:
  CellModel(const CellError &cell, const WishOptions &options)
      : cell(cell), options(options), present(Metric::of_triangle(cell.vertices))
  {
  }

  virtual ~CellModel() = default;

  /// The plan of least cost, when an unknown is worth `price` of error.
  virtual Plan plan(double price) const = 0;

  /// The same, if only the degree may change.
  Plan degree_plan(double price) const;

  CellWish<2> wish(const Plan &plan, double price) const;

protected:
  /// The factor by which the error falls for each degree gained.
  virtual double gain_per_degree() const = 0;

  /// The wish's stretch and corner factor, for a plan.
  virtual CellWish<2> geometry(const Plan &plan) const = 0;

  /// The allowed degree nearest to a wanted one. Predictions hold for a change of one.
  double degree_toward(double wanted) const;

  const CellError &cell;
  const WishOptions &options;
  Metric present;
};

/// Takes rates from the decay of the weights' modes, and the shape from the AnisotropicBound.
std::unique_ptr<CellModel> smooth_model(const CellError &cell, const WishOptions &options);

/// Asks for rings of cells that shrink toward the corner.
std::unique_ptr<CellModel> corner_model(const CellError &cell, const WishOptions &options);

/// Asks for thin cells of low degree along the shock.
std::unique_ptr<CellModel> shock_model(const CellError &cell, const WishOptions &options);
} // namespace fulmar::internal
