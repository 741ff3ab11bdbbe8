#include "forest_menu.h"

namespace fulmar::internal
{
namespace
{
/// A sharp edge's lift adjoint grows like the inverse root of the distance.
constexpr double corner_rate = 0.6;

/// The correction leaves most of a corner's error, so it is worth more than its indicator.
constexpr double corner_worth = 4;

/// Higher degrees gain little at a shock or a corner.
constexpr int singular_degree = 2;

/// A cautious order of the wall's polynomials.
constexpr double shape_rate = 4;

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
Menu<dim>::Menu(const CellError &cell, const Site &site, const ElementFamily<dim> &family,
                const WishOptions &options)
    : cell(cell), site(site), family(family)
{
  const auto allowed = [&](const int degree) -> unsigned int
  { return std::clamp<int>(degree, options.min_degree, options.max_degree); };
  const int p = cell.degree;
  const unsigned int low_degree = allowed(std::clamp(singular_degree, p - 1, p + 1));

  // Predictions hold for two splits of a whole cell. A corner looks the same at every scale.
  const int most_splits = std::min(site.max_splits, 2);
  if (cell.at_corner)
  {
    rate = corner_rate;
    worth = corner_worth;
    const int most_rings = std::min(site.max_splits, site.corner_dimension == 1 ? 3 : 8);
    for (int n_splits = 0; n_splits <= most_rings; ++n_splits)
      for (unsigned int degree = low_degree; degree <= allowed(p + 1); ++degree)
        offers.push_back(corner_offer(n_splits, degree));
  }
  else if (cell.shock_normal)
  {
    decay = 0.7;
    rate = 1;
    for (int n_splits = 0; n_splits <= most_splits; ++n_splits)
      offers.push_back(offer(n_splits, low_degree));
  }
  else
  {
    for (const auto &weights : cell.weights)
      decay *= fall_of_modes(weights, p + 1, family);
    // Modes that fall like a power of the degree mean the same power of the size.
    rate = std::min(std::max(std::log(decay) / std::log((p + 1.) / (p + 2)), 1.5), 2. * p + 1);
    for (int n_splits = 0; n_splits <= most_splits; ++n_splits)
    {
      const unsigned int highest = allowed(p + (n_splits == 0 && options.may_keep_cells ? 2 : 1));
      for (unsigned int degree = allowed(p - 1); degree <= highest; ++degree)
        offers.push_back(offer(n_splits, degree));
    }
  }
}

template <int dim>
Offer Menu<dim>::priced(Offer offer, const double n_cells) const
{
  const auto n_modes = [&](const unsigned int degree)
  { return family.scalar_element(std::min(degree, family.max_degree())).n_dofs_per_cell(); };
  offer.unknowns = n_cells * n_modes(offer.degree);
  offer.work = n_cells * n_modes(offer.degree + 1);
  return offer;
}

template <int dim>
Offer Menu<dim>::offer(const int n_splits, const unsigned int degree) const
{
  // An error can be small by luck, so a gain is taken with caution and a loss at its worst.
  const double change = static_cast<double>(degree) - cell.degree;
  const double ratio = change > 0 ? std::max(decay, 0.08) : std::min(decay, 0.03);
  const double new_rate = rate * (2. * degree + 1) / (2. * cell.degree + 1);

  // Only splits bring a wall's polynomial closer to the wall. That counts once it dominates.
  const double shape_error =
      site.is_curved_boundary ? std::max(0., 2 * cell.geometry_error - cell.error) : 0;
  const double error =
      (present_error() - shape_error) * std::pow(ratio, change) * std::exp2(-new_rate * n_splits) +
      shape_error * std::exp2(-shape_rate * n_splits);
  return priced({n_splits, 0, degree, error}, std::exp2(dim * n_splits));
}

template <int dim>
Offer Menu<dim>::corner_offer(const int n_splits, const unsigned int degree) const
{
  // Each split adds a ring of cells, which doubles in number along an edge.
  double n_cells = 1;
  for (int ring = 0; ring < n_splits; ++ring)
    n_cells += ((1 << dim) - 1) * (site.corner_dimension == 1 ? 1 << ring : 1);

  // At the corner a degree counts like the square of the cells across. The rings are smooth.
  const double gain = std::pow((cell.degree + 1.) / (degree + 1), 2 * rate);
  const double kept = std::exp2(-rate * n_splits);
  const double in_rings = (1 - kept) * 0.2 * std::pow(0.15, degree - 1.);
  return priced({0, n_splits, degree, present_error() * gain * (kept + in_rings)}, n_cells);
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
