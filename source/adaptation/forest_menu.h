#pragma once

#include <fulmar/adaptation/space_adaptor.h>

namespace fulmar::internal
{
/// One thing that may become of a forest's cell, with its predicted error and scalar unknowns.
struct Offer
{
  int n_splits = 0;
  int n_corner_splits = 0;
  unsigned int degree = 0;
  double error = 0;
  double unknowns = 0;

  /// Those of the enriched space, whose solves are the dearest.
  double work = 0;

  double cost(const double price) const { return error + price * work; }
};

/// What the forest knows of a cell.
struct Site
{
  int max_splits = 0;
  int corner_dimension = -1;
  bool is_curved_boundary = false;
};

/// Predicts how the error in one cell answers to splits and to a change of degree.
template <int dim>
class Menu
{
public:
  Menu(const CellError &cell, const Site &site, const ElementFamily<dim> &family,
       const WishOptions &options);

  /// On the scale of the offers' errors.
  double present_error() const { return worth * cell.error; }

  /// The offer of least cost, when a unit of work is worth `price` of error.
  const Offer &pick(double price) const;

  /// The cell's share in its parent, if it merged with its siblings at a degree.
  Offer merged(unsigned int degree) const;

private:
  Offer offer(int n_splits, unsigned int degree) const;
  Offer corner_offer(int n_splits, unsigned int degree) const;
  Offer priced(Offer offer, double n_cells) const;

  const CellError &cell;
  Site site;
  const ElementFamily<dim> &family;

  /// Of the error, against that of a smooth cell.
  double worth = 1;

  /// The factor by which the error falls for each degree gained.
  double decay = 1;

  /// The power of the size by which it falls.
  double rate = 0;

  std::vector<Offer> offers;
};
} // namespace fulmar::internal
