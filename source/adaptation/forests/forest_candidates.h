#pragma once

#include <fulmar/adaptation/space_adaptor.h>

#include "adaptation/model/hp_model.h"

namespace fulmar::internal
{
/// One thing that may become of a forest's cell, with its predicted error and scalar unknowns.
struct ForestCandidate
{
  int n_splits = 0;
  int n_corner_splits = 0;
  unsigned int degree = 0;
  double error = 0;
  double unknowns = 0;

  /// Those of the enriched space, whose solves are the dearest.
  double work = 0;

  double cost(const double multiplier) const { return error + multiplier * work; }
};

/// What the forest knows of a cell.
struct Site
{
  int max_splits = 0;
  int corner_dimension = -1;
  bool is_curved_boundary = false;
};

/// The splits and changes of degree that a forest can make to one cell.
template <int dim>
class ForestCandidates
{
public:
  ForestCandidates(const CellError &cell, const Site &site, const ElementFamily<dim> &family,
                   const RefinementOptions &options);

  /// On the scale of the candidates' errors.
  double present_error() const { return worth * cell.error; }

  /// The candidate of least cost, which is its error plus the Lagrange multiplier times its work.
  const ForestCandidate &best(double multiplier) const;

  /// The cell's share in its parent, if it merged with its siblings at a degree.
  ForestCandidate merged(unsigned int degree) const;

private:
  ForestCandidate candidate(int n_splits, unsigned int degree) const;
  ForestCandidate corner_candidate(int n_splits, unsigned int degree) const;
  ForestCandidate counted(ForestCandidate candidate, double n_cells) const;

  const CellError &cell;
  Site site;
  const ElementFamily<dim> &family;

  /// Of the error, against that of a smooth cell.
  double worth = 1;

  HpModel model;
  std::vector<ForestCandidate> candidates;
};
} // namespace fulmar::internal
