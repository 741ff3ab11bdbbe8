#pragma once

#include "adaptation/model/hp_model.h"
#include "fe/orthonormal_basis.h"
#include "remesh/metric.h"
#include "triangle_plan.h"

namespace fulmar::internal
{
/// What fills the area of a cell, with its predicted error and scalar unknowns.
struct Candidate
{
  double size_factor = 1;
  double degree = 0;
  double error = 0;
  double unknowns = 0;

  /// At a shock, whose size factor is that across it.
  double length_factor = 1;

  double cost(const double multiplier) const { return error + multiplier * unknowns; }
};

/// Rings toward a point cost this many triangles for each factor e by which they shrink.
constexpr double cells_per_e_fold = 3;

inline double unknowns_of_degree(const double degree)
{
  return (degree + 1) * (degree + 2) / 2;
}

/// The changes of size, shape and degree that the remesher can make to one triangle.
class CellModel
{
public:
  CellModel(const CellError &cell, const RefinementOptions &options)
      : cell(cell), options(options),
        model(cell, [](const unsigned int degree) { return n_triangle_modes(degree); }),
        present(Metric::of_triangle(cell.vertices))
  {
  }

  virtual ~CellModel() = default;

  /// The candidate of least cost, which is its error plus the Lagrange multiplier times its
  /// unknowns.
  virtual Candidate best_candidate(double multiplier) const = 0;

  /// The same, if only the degree may change.
  Candidate degree_candidate(double multiplier) const;

  CellTarget<2> target(const Candidate &candidate, double multiplier) const;

protected:
  /// The target's stretch and corner factor, for a candidate.
  virtual CellTarget<2> geometry(const Candidate &candidate) const = 0;

  /// The allowed degree nearest to a wanted one. Predictions hold for a change of one.
  double degree_toward(double wanted) const;

  const CellError &cell;
  const RefinementOptions &options;
  HpModel model;
  Metric present;
};

/// Takes the shape from the AnisotropicBound.
std::unique_ptr<CellModel> smooth_model(const CellError &cell, const RefinementOptions &options);

/// Asks for rings of cells that shrink toward the corner.
std::unique_ptr<CellModel> corner_model(const CellError &cell, const RefinementOptions &options);

/// Asks for thin cells of low degree along the shock.
std::unique_ptr<CellModel> shock_model(const CellError &cell, const RefinementOptions &options);
} // namespace fulmar::internal
