#include "forest_plan.h"

#include "adaptation/model/lagrange_multiplier.h"
#include "forest_candidates.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
double forest_multiplier(const std::vector<ForestCandidates<dim>> &cells,
                         const RefinementOptions &options, const MPI_Comm communicator)
{
  const auto predict = [&](const double multiplier) -> Prediction
  {
    Vector2 sums;
    for (const ForestCandidates<dim> &cell : cells)
    {
      const ForestCandidate &candidate = cell.best(multiplier);
      sums += Vector2({candidate.error, candidate.unknowns});
    }
    sums = dealii::Utilities::MPI::sum(sums, communicator);
    return {multiplier, sums[0], sums[1]};
  };
  double error = 0;
  for (const ForestCandidates<dim> &cell : cells)
    error += cell.present_error();
  error = std::max(dealii::Utilities::MPI::sum(error, communicator), 1e-100);

  // Close to the least error of one step, work would go to cells that need none.
  constexpr double margin = 1.2;
  const double goal =
      std::max(options.reduction * error, margin * predict(least_multiplier * error).error);

  // Candidates come in steps, so only the lower multiplier is sure to meet the goal.
  const auto [low, high] = bracket_multiplier(predict, error, goal, options);
  return (low.unknowns <= options.max_unknowns ? low : high).multiplier;
}

/// A cell's shape must keep some digits beside its position.
template <int dim>
int splits_left(const SpaceCell<dim> &cell)
{
  const double least_size = 1e-11 * cell.iterator->center().norm();
  return static_cast<int>(
      std::clamp<double>(std::log2(cell.iterator->minimum_vertex_distance() / least_size), 0,
                         deepest_level<dim> - cell.iterator->level()));
}

/// The indices of the cells of each parent whose children are all active. p4est keeps them
/// together.
template <int dim>
std::vector<std::vector<unsigned int>> whole_families(const HpSpace<dim> &space)
{
  std::map<std::pair<int, int>, std::vector<unsigned int>> by_parent;
  for (const SpaceCell<dim> &cell : space.cells())
    if (cell.iterator->level() > 0)
      by_parent[{cell.iterator->level(), cell.iterator->parent_index()}].push_back(cell.index);

  std::vector<std::vector<unsigned int>> families;
  for (auto &entry : by_parent)
    if (entry.second.size() == dealii::GeometryInfo<dim>::max_children_per_cell)
      families.push_back(std::move(entry.second));
  return families;
}

/// Each cell keeps its own degree in the candidate, for the case that a finer neighbour bars the
/// merge.
template <int dim>
void merge_if_cheaper(const std::vector<unsigned int> &family,
                      const std::vector<ForestCandidates<dim>> &cells, const double multiplier,
                      std::vector<ForestCandidate> &candidates)
{
  unsigned int degree = 0;
  for (const unsigned int k : family)
    degree = std::max(degree, candidates[k].degree);
  double saving = 0;
  for (const unsigned int k : family)
    saving += candidates[k].cost(multiplier) - cells[k].merged(degree).cost(multiplier);
  if (saving > 0)
    for (const unsigned int k : family)
    {
      const unsigned int own_degree = candidates[k].degree;
      candidates[k] = cells[k].merged(degree);
      candidates[k].degree = own_degree;
    }
}
} // namespace

template <int dim>
RefinementPlan<dim> plan_forest(const BlockMesh<dim> &roots, const HpSpace<dim> &space,
                                const std::vector<CellError> &errors,
                                const RefinementOptions &options)
{
  std::vector<ForestCandidates<dim>> cells;
  cells.reserve(errors.size());
  for (const SpaceCell<dim> &cell : space.cells())
  {
    const Site site{splits_left(cell), corner_dimension(roots, cell.iterator),
                    cell.iterator->at_boundary() && space.mesh().mapping_degree(cell.iterator) > 1};
    cells.emplace_back(errors[cell.index], site, space.family(), options);
  }
  const double multiplier = forest_multiplier(cells, options, space.communicator());

  std::vector<ForestCandidate> candidates;
  candidates.reserve(cells.size());
  for (const ForestCandidates<dim> &cell : cells)
    candidates.push_back(cell.best(multiplier));
  for (const std::vector<unsigned int> &family : whole_families(space))
    merge_if_cheaper(family, cells, multiplier, candidates);

  RefinementPlan<dim> plan;
  bool changes_cells = false;
  for (const ForestCandidate &candidate : candidates)
  {
    plan.cells.push_back({std::exp2(-candidate.n_splits) * dealii::unit_symmetric_tensor<dim>(),
                          static_cast<double>(candidate.degree),
                          std::exp2(-candidate.n_corner_splits)});
    plan.n_unknowns += candidate.unknowns;
    changes_cells = changes_cells || candidate.n_splits != 0 || candidate.n_corner_splits != 0;
  }
  plan.n_unknowns = dealii::Utilities::MPI::sum(plan.n_unknowns, space.communicator());
  plan.keeps_cells = !dealii::Utilities::MPI::logical_or(changes_cells, space.communicator());
  return plan;
}

template RefinementPlan<2> plan_forest(const BlockMesh<2> &, const HpSpace<2> &,
                                       const std::vector<CellError> &, const RefinementOptions &);
template RefinementPlan<3> plan_forest(const BlockMesh<3> &, const HpSpace<3> &,
                                       const std::vector<CellError> &, const RefinementOptions &);
} // namespace fulmar::internal
