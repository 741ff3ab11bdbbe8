#include "forest_candidates.h"

namespace fulmar::internal
{
namespace
{
/// A split costs 2^dim times the unknowns, so a forest leans further toward high degrees.
constexpr DecayBounds forest_decay_bounds = {0.08, 0.03};

/// A cautious order of the wall's polynomials.
constexpr double shape_rate = 4;

/// Predictions hold for this many splits of a whole cell.
constexpr int most_whole_splits = 2;

// A corner looks the same at every scale. Along an edge, each ring has twice the last one's cells.
constexpr int most_rings_at_vertex = 8;
constexpr int most_rings_at_edge = 3;

// The error of those rings at degree 1, over the corner's that they replace, and its fall per
// degree.
constexpr double ring_share = 0.2;
constexpr double ring_decay = 0.15;
} // namespace

template <int dim>
ForestCandidates<dim>::ForestCandidates(const CellError &cell, const Site &site,
                                        const ElementFamily<dim> &family,
                                        const RefinementOptions &options)
    : cell(cell), site(site), family(family),
      model(cell, [&](const unsigned int degree)
            { return family.scalar_element(degree).n_dofs_per_cell(); })
{
  const auto allowed = [&](const int degree) -> unsigned int
  { return std::clamp<int>(degree, options.min_degree, options.max_degree); };
  const int p = cell.degree;
  const unsigned int low_degree = allowed(std::clamp(shock_degree, p - 1, p + 1));

  const int most_splits = std::min(site.max_splits, most_whole_splits);
  if (cell.at_corner)
  {
    worth = corner_worth;
    const int most_rings = std::min(
        site.max_splits, site.corner_dimension == 1 ? most_rings_at_edge : most_rings_at_vertex);
    for (int n_splits = 0; n_splits <= most_rings; ++n_splits)
      for (unsigned int degree = low_degree; degree <= allowed(p + 1); ++degree)
        candidates.push_back(corner_candidate(n_splits, degree));
  }
  else if (cell.shock_normal)
  {
    for (int n_splits = 0; n_splits <= most_splits; ++n_splits)
      candidates.push_back(candidate(n_splits, low_degree));
  }
  else
  {
    for (int n_splits = 0; n_splits <= most_splits; ++n_splits)
    {
      const unsigned int highest = allowed(p + (n_splits == 0 && options.may_keep_cells ? 2 : 1));
      for (unsigned int degree = allowed(p - 1); degree <= highest; ++degree)
        candidates.push_back(candidate(n_splits, degree));
    }
  }
}

template <int dim>
ForestCandidate ForestCandidates<dim>::counted(ForestCandidate candidate,
                                               const double n_cells) const
{
  const auto n_modes = [&](const unsigned int degree)
  { return family.scalar_element(std::min(degree, family.max_degree())).n_dofs_per_cell(); };
  candidate.unknowns = n_cells * n_modes(candidate.degree);
  candidate.work = n_cells * n_modes(candidate.degree + 1);
  return candidate;
}

template <int dim>
ForestCandidate ForestCandidates<dim>::candidate(const int n_splits,
                                                 const unsigned int degree) const
{
  // Only splits bring a wall's polynomial closer to the wall. That counts once it dominates.
  const double shape_error =
      site.is_curved_boundary ? std::max(0., 2 * cell.geometry_error - cell.error) : 0;
  const double error = (present_error() - shape_error) *
                           model.cautious_degree_gain(degree, forest_decay_bounds) *
                           std::exp2(-model.rate(degree) * n_splits) +
                       shape_error * std::exp2(-shape_rate * n_splits);
  return counted({n_splits, 0, degree, error}, std::exp2(dim * n_splits));
}

template <int dim>
ForestCandidate ForestCandidates<dim>::corner_candidate(const int n_splits,
                                                        const unsigned int degree) const
{
  // Each split adds a ring of cells, which doubles in number along an edge.
  double n_cells = 1;
  for (int ring = 0; ring < n_splits; ++ring)
    n_cells += ((1 << dim) - 1) * (site.corner_dimension == 1 ? 1 << ring : 1);

  // At the corner a degree counts like the square of the cells across. The rings are smooth.
  const double rate = model.rate(degree);
  const double gain = std::pow((cell.degree + 1.) / (degree + 1), 2 * rate);
  const double kept = std::exp2(-rate * n_splits);
  const double in_rings = (1 - kept) * ring_share * std::pow(ring_decay, degree - 1.);
  return counted({0, n_splits, degree, present_error() * gain * (kept + in_rings)}, n_cells);
}

template <int dim>
const ForestCandidate &ForestCandidates<dim>::best(const double multiplier) const
{
  return *std::min_element(candidates.begin(), candidates.end(),
                           [&](const ForestCandidate &a, const ForestCandidate &b)
                           { return a.cost(multiplier) < b.cost(multiplier); });
}

template <int dim>
ForestCandidate ForestCandidates<dim>::merged(const unsigned int degree) const
{
  // Whatever its own rate, the parent may hold what the children resolve.
  ForestCandidate result = candidate(0, degree);
  result.error *= std::exp2(2. * degree + 2);
  result.n_splits = -1;
  return counted(result, std::exp2(-dim));
}

template class ForestCandidates<2>;
template class ForestCandidates<3>;
} // namespace fulmar::internal
