#include "forest_menu.h"

namespace fulmar::internal
{
namespace
{
/// A sharp edge's lift adjoint grows like the inverse root of the distance.
constexpr double corner_rate = 0.6;

/// The correction leaves most of a corner's error, so it is worth more than its indicator.
constexpr double corner_worth = 4;

/// The factor by which the modes of some weights fall from one degree to the next.
template <int dim>
double fall_of_modes(const std::vector<WeightedResidual> &weights, const unsigned int top,
                     const ElementFamily<dim> &family)
{
  const auto size_at = [&](const unsigned int degree)
  {
    const unsigned int first =
        degree == 0 ? 0 : family.scalar_element(degree - 1).n_dofs_per_cell();
    const unsigned int last = family.scalar_element(degree).n_dofs_per_cell();
    double size = std::numeric_limits<double>::min();
    for (const WeightedResidual &weight : weights)
    {
      const double *modes = weight.modes.data();
      size += weight.boundary_residual *
              std::sqrt(std::inner_product(modes + first, modes + last, modes + first, 0.));
    }
    return size;
  };
  // A step of two compares like with like, where a weight is nearly odd or even.
  const unsigned int step = top > 2 ? 2 : 1;
  return std::clamp(std::pow(size_at(top) / size_at(top - step), 1. / step), 0.02, 0.95);
}
} // namespace

template <int dim>
Menu<dim>::Menu(const CellError &cell, const int max_splits, const int corner_dimension,
                const ElementFamily<dim> &family, const WishOptions &options)
    : cell(cell), family(family)
{
  const auto allowed = [&](const int degree) -> unsigned int
  { return std::clamp<int>(degree, options.min_degree, options.max_degree); };
  const int p = cell.degree;
  const unsigned int singular_degree = allowed(std::clamp(2, p - 1, p + 1));

  if (cell.at_corner)
  {
    decay = 0.7;
    rate = corner_rate;
    worth = corner_worth;
    const int most = std::min(max_splits, corner_dimension == 1 ? 3 : 8);
    for (int n_splits = 0; n_splits <= most; ++n_splits)
      for (unsigned int degree = singular_degree;
           degree <= allowed(corner_dimension == 1 ? p + 1 : singular_degree); ++degree)
        offers.push_back(corner_offer(n_splits, degree, corner_dimension));
  }
  else if (cell.shock_normal)
  {
    // A shock is known only to about its present width, so it gets one split at most.
    decay = 0.7;
    rate = 1.5;
    for (int n_splits = 0; n_splits <= std::min(max_splits, 1); ++n_splits)
      offers.push_back(offer(n_splits, singular_degree));
  }
  else
  {
    for (const auto &weights : cell.weights)
      decay *= fall_of_modes(weights, p + 1, family);
    // Modes that fall like a power of the degree mean the same power of the size.
    rate = std::clamp(std::log(decay) / std::log((p + 1.) / (p + 2)), 1.5, 2. * p + 1);
    for (int n_splits = 0; n_splits <= std::min(max_splits, 2); ++n_splits)
      for (unsigned int degree = allowed(p - 1);
           degree <= allowed(p + (n_splits == 0 && options.may_keep_cells ? 2 : 1)); ++degree)
        offers.push_back(offer(n_splits, degree));
  }
}

template <int dim>
Offer Menu<dim>::priced(Offer offer, const double n_cells) const
{
  const double n_modes = family.scalar_element(offer.degree).n_dofs_per_cell();
  // The dearest solves are those of one degree more.
  const double n_enriched =
      family.scalar_element(std::min(offer.degree + 1, family.max_degree())).n_dofs_per_cell();
  offer.unknowns = n_cells * n_modes;
  constexpr double power = 1.3;
  offer.work = n_cells * std::pow(n_enriched, power);
  return offer;
}

template <int dim>
Offer Menu<dim>::offer(const int n_splits, const unsigned int degree) const
{
  // An error can be small by luck, so a gain is taken with caution and a loss at its worst.
  const double change = static_cast<double>(degree) - cell.degree;
  constexpr double best_gain = 0.08, worst_loss = 0.1;
  const double ratio = change > 0 ? std::max(decay, best_gain) : std::min(decay, worst_loss);
  const double new_rate = rate * (2. * degree + 1) / (2. * cell.degree + 1);
  const double error = present_error() * std::pow(ratio, change) * std::exp2(-new_rate * n_splits);
  return priced({n_splits, 0, degree, error}, std::exp2(dim * n_splits));
}

template <int dim>
Offer Menu<dim>::corner_offer(const int n_splits, const unsigned int degree,
                              const int corner_dimension) const
{
  // Each split adds a ring of cells, which doubles in number along an edge.
  double n_cells = 1;
  for (int ring = 0; ring < n_splits; ++ring)
    n_cells += ((1 << dim) - 1) * (corner_dimension == 1 ? 1 << ring : 1);
  const double gain = std::pow(decay, std::max(0., static_cast<double>(degree) - cell.degree));
  return priced({0, n_splits, degree, present_error() * gain * std::exp2(-rate * n_splits)},
                n_cells);
}

template <int dim>
const Offer &Menu<dim>::pick(const double price) const
{
  return *std::min_element(offers.begin(), offers.end(),
                           [&](const Offer &a, const Offer &b)
                           { return a.cost(price) < b.cost(price); });
}

template <int dim>
Offer Menu<dim>::merged(const unsigned int degree) const
{
  // Whatever its own rate, the parent may hold what the children resolve.
  Offer result = offer(0, degree);
  result.error *= std::exp2(2. * degree + 2);
  result.n_splits = -1;
  return priced(result, std::exp2(-dim));
}

template class Menu<2>;
template class Menu<3>;
} // namespace fulmar::internal
