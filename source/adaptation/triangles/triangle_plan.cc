#include "triangle_plan.h"

#include "adaptation/model/anisotropic_bound.h"
#include "adaptation/model/cell_model.h"

namespace fulmar::internal
{
namespace
{
/// How far one step may change a smooth cell's shape.
constexpr double largest_stretching = 2;

/// Shapes are averaged with the neighbours', so only this power of the bound's gain comes true.
constexpr double realised_gain_power = 0.4;

class TriangleModel : public CellModel<2>
{
public:
  TriangleModel(const CellError &cell, const RefinementOptions &options)
      : CellModel(cell, options), present(Metric::of_triangle(cell.vertices))
  {
  }

protected:
  Metric present;
};

/// Takes the shape from the AnisotropicBound.
class SmoothTriangle : public TriangleModel
{
public:
  SmoothTriangle(const CellError &cell, const RefinementOptions &options)
      : TriangleModel(cell, options)
  {
    if (options.max_aspect_ratio > 1)
      choose_shape();
  }

  Candidate best_candidate(const double multiplier) const override
  {
    return smooth_candidate(multiplier, shape_gain);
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

/// Asks for rings of cells that shrink toward the corner.
class CornerTriangle : public TriangleModel
{
public:
  using TriangleModel::TriangleModel;

  Candidate best_candidate(const double multiplier) const override
  {
    // A corner looks the same at every scale, so one level may go far.
    constexpr double least_factor = 1e-3;
    return corner_candidate(multiplier, least_factor);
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

/// Asks for thin cells of low degree along the shock. The highest modes say nothing of its shape.
class ShockTriangle : public TriangleModel
{
public:
  ShockTriangle(const CellError &cell, const RefinementOptions &options)
      : TriangleModel(cell, options), width((present.stretch() * *cell.shock_normal).norm())
  {
  }

  Candidate best_candidate(const double multiplier) const override
  {
    return shock_candidate(multiplier, width);
  }

private:
  CellTarget<2> geometry(const Candidate &candidate) const override
  {
    if (options.max_aspect_ratio <= 1)
      return {Metric{candidate.size_factor * present.size, {}}.stretch()};

    const Vector2 &normal = *cell.shock_normal;
    const double length = candidate.length_factor * present.size * present.size / width;
    // At a shock's foot, a cell that must be shorter than the profile is wide stays regular.
    const double across = std::min(candidate.size_factor * width,
                                   cell.profile ? std::max(length, 0.3 * width) : INFINITY);

    // A shear layer has nearly steady waves, which a longer cell holds without damping them.
    constexpr double longest_slip_cell = 10;
    const double longest =
        std::min(options.max_aspect_ratio, cell.is_slip_line ? longest_slip_cell : INFINITY);
    const double along = std::clamp(length, across, longest * across);
    return {along * dealii::unit_symmetric_tensor<2>() +
            (across - along) * dealii::symmetrize(dealii::outer_product(normal, normal))};
  }

  double width;
};
} // namespace

RefinementPlan<2> plan_triangles(const std::vector<CellError> &cells,
                                 const RefinementOptions &options, const MPI_Comm communicator)
{
  const auto model_of = [&](const unsigned int k) -> std::unique_ptr<CellModel<2>>
  {
    if (cells[k].at_corner)
      return std::make_unique<CornerTriangle>(cells[k], options);
    if (cells[k].shock_normal)
      return std::make_unique<ShockTriangle>(cells[k], options);
    return std::make_unique<SmoothTriangle>(cells[k], options);
  };
  return plan_simplices<2>(cells, model_of, options, communicator);
}
} // namespace fulmar::internal
