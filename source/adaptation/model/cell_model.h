#pragma once

#include <fulmar/adaptation/space_adaptor.h>

#include "fe/orthonormal_basis.h"
#include "hp_model.h"

namespace fulmar::internal
{
/// What takes the place of a cell, with its predicted error and scalar unknowns.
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

/// Rings toward a corner cost this many cells for each one there, and each factor e by which they
/// shrink.
constexpr double cells_per_e_fold = 3;

/// The changes of size, shape and degree that a remesher can make to one simplex.
template <int dim>
class CellModel
{
public:
  CellModel(const CellError &cell, const RefinementOptions &options)
      : cell(cell), options(options), model(cell, n_simplex_modes<dim, unsigned int>)
  {
  }

  virtual ~CellModel() = default;

  /// The candidate of least cost, which is its error plus the Lagrange multiplier times its
  /// unknowns.
  virtual Candidate best_candidate(double multiplier) const = 0;

  /// The same, if only the degree may change.
  Candidate degree_candidate(double multiplier) const;

  CellTarget<dim> target(const Candidate &candidate, double multiplier) const;

protected:
  static double unknowns_of_degree(const double degree) { return n_simplex_modes<dim>(degree); }

  /// The target's stretch and corner factor, for a candidate.
  virtual CellTarget<dim> geometry(const Candidate &candidate) const = 0;

  /// The allowed degree nearest to a wanted one. Predictions hold for a change of one.
  double degree_toward(double wanted) const;

  /// The best one for a smooth cell, whose new shape lowers its error by a factor.
  Candidate smooth_candidate(double multiplier, double shape_gain) const;

  /// Its size factor is that at the corner itself. Rings cost only the logarithm of it.
  Candidate corner_candidate(double multiplier, double least_factor) const;

  /// Its size factor is that across the jump, where the cell has this width.
  Candidate shock_candidate(double multiplier, double width) const;

  const CellError &cell;
  const RefinementOptions &options;
  HpModel model;

private:
  /// At a shock, a cell's length changes by this power of the factor on its width.
  double along_power() const;

  Candidate slip_line_candidate(double multiplier) const;
  Candidate profile_candidate(double multiplier, double factor) const;
};

/**
 * The plan that reaches an error with the fewest unknowns. Each cell takes the candidate that has
 * the least error plus a Lagrange multiplier times the unknowns. `model_of` takes a cell's index.
 */
template <int dim>
RefinementPlan<dim>
plan_simplices(const std::vector<CellError> &cells,
               const std::function<std::unique_ptr<CellModel<dim>>(unsigned int)> &model_of,
               const RefinementOptions &options, MPI_Comm communicator);
} // namespace fulmar::internal
