#include "overlaps.h"

#include <deal.II/boost_adaptors/bounding_box.h>
#include <deal.II/numerics/rtree.h>

#include <algorithm>

namespace fulmar::internal
{
namespace
{
template <int dim>
dealii::BoundingBox<dim> box_of(const CellHull<dim> &hull)
{
  dealii::BoundingBox<dim> box(hull.vertices);
  box.extend(hull.margin);
  return box;
}

/// Whether `other` lies wholly beyond a facet of `hull`.
template <int dim>
bool is_beyond(const CellHull<dim> &hull, const CellHull<dim> &other)
{
  // Of the heights, for the round-off in barycentric coordinates.
  constexpr double slack = 1e-3;

  dealii::Tensor<2, dim> edges;
  for (unsigned int d = 0; d < dim; ++d)
    edges[d] = hull.vertices[d + 1] - hull.vertices[0];
  const dealii::Tensor<2, dim> slopes = transpose(invert(edges));
  dealii::Tensor<1, dim> first_slope;
  for (unsigned int d = 0; d < dim; ++d)
    first_slope -= slopes[d];

  for (unsigned int v = 0; v <= dim; ++v)
  {
    const dealii::Tensor<1, dim> &slope = v == 0 ? first_slope : slopes[v - 1];
    const double bound = -slack - (hull.margin + other.margin) * slope.norm();
    const auto is_outside = [&](const dealii::Point<dim> &point)
    { return slope * (point - hull.vertices[v == 0 ? 1 : 0]) < bound; };
    if (std::all_of(other.vertices.begin(), other.vertices.end(), is_outside))
      return true;
  }
  return false;
}

/// Splits space into one box for each rank, with about as many of some points in each.
template <int dim>
class RankBoxes
{
public:
  RankBoxes(std::vector<dealii::Point<dim>> points, const unsigned int n_ranks) : planes(n_ranks)
  {
    split(points.begin(), points.end(), 0, n_ranks);
  }

  template <typename Visit>
  void for_each_rank_at(const dealii::BoundingBox<dim> &box, const Visit &visit) const
  {
    descend(box, 0, planes.size(), visit);
  }

private:
  using Iterator = typename std::vector<dealii::Point<dim>>::iterator;

  void split(const Iterator begin, const Iterator end, const unsigned int first_rank,
             const unsigned int end_rank)
  {
    if (end_rank - first_rank == 1 || begin == end)
      return;
    const unsigned int middle = (first_rank + end_rank) / 2;
    const dealii::BoundingBox<dim> box(std::vector(begin, end));
    auto &[axis, position] = planes[middle];
    for (unsigned int d = 1; d < dim; ++d)
      axis = box.side_length(d) > box.side_length(axis) ? d : axis;
    const auto median = begin + (end - begin) * (middle - first_rank) / (end_rank - first_rank);
    std::nth_element(begin, median, end,
                     [d = axis](const auto &a, const auto &b) { return a[d] < b[d]; });
    position = (*median)[axis];
    split(begin, median, first_rank, middle);
    split(median, end, middle, end_rank);
  }

  template <typename Visit>
  void descend(const dealii::BoundingBox<dim> &box, const unsigned int first_rank,
               const unsigned int end_rank, const Visit &visit) const
  {
    if (end_rank - first_rank == 1)
      return visit(first_rank);
    const unsigned int middle = (first_rank + end_rank) / 2;
    const auto [axis, position] = planes[middle];
    if (box.lower_bound(axis) <= position)
      descend(box, first_rank, middle, visit);
    if (box.upper_bound(axis) >= position)
      descend(box, middle, end_rank, visit);
  }

  /// The axis and the position of the plane below each rank but the first.
  std::vector<std::pair<unsigned int, double>> planes;
};

template <int dim>
struct PlacedHull
{
  CellHull<dim> hull;
  unsigned int rank;
  unsigned int index;
};

template <int dim>
std::vector<PlacedHull<dim>> send_to_boxes(const std::vector<CellHull<dim>> &hulls,
                                           const RankBoxes<dim> &boxes, const MPI_Comm communicator)
{
  const unsigned int own_rank = dealii::Utilities::MPI::this_mpi_process(communicator);
  ByRank<PlacedHull<dim>> sent(dealii::Utilities::MPI::n_mpi_processes(communicator));
  for (unsigned int k = 0; k < hulls.size(); ++k)
    boxes.for_each_rank_at(box_of(hulls[k]),
                           [&](const unsigned int rank) {
                             sent[rank].push_back({hulls[k], own_rank, k});
                           });
  return concatenated(exchange_lists(std::move(sent), communicator));
}

/// For the rank of each source, pairs of the rank of a target that it touches and its own index.
template <int dim>
ByRank<std::array<unsigned int, 2>> touching_pairs(const std::vector<PlacedHull<dim>> &sources,
                                                   const std::vector<PlacedHull<dim>> &targets,
                                                   const unsigned int n_ranks)
{
  std::vector<std::pair<dealii::BoundingBox<dim>, unsigned int>> boxes;
  for (unsigned int k = 0; k < targets.size(); ++k)
    boxes.emplace_back(box_of(targets[k].hull), k);
  const auto tree = dealii::pack_rtree(boxes);

  ByRank<std::array<unsigned int, 2>> pairs(n_ranks);
  std::vector<const PlacedHull<dim> *> last_sources(n_ranks);
  for (const PlacedHull<dim> &source : sources)
  {
    boxes.clear();
    tree.query(boost::geometry::index::intersects(box_of(source.hull)), std::back_inserter(boxes));
    for (const auto &box : boxes)
      if (const PlacedHull<dim> &target = targets[box.second];
          last_sources[target.rank] != &source && !is_beyond(source.hull, target.hull) &&
          !is_beyond(target.hull, source.hull))
      {
        last_sources[target.rank] = &source;
        pairs[source.rank].push_back({{target.rank, source.index}});
      }
  }
  return pairs;
}
} // namespace

template <int dim>
ByRank<unsigned int> find_overlaps(const std::vector<CellHull<dim>> &sources,
                                   const std::vector<CellHull<dim>> &targets,
                                   const MPI_Comm communicator)
{
  const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(communicator);
  ByRank<unsigned int> wanted(n_ranks);
  if (n_ranks == 1)
  {
    wanted[0].resize(sources.size());
    std::iota(wanted[0].begin(), wanted[0].end(), 0);
    return wanted;
  }

  constexpr std::size_t samples_per_rank = 32;
  const std::size_t stride =
      1 + dealii::Utilities::MPI::sum(targets.size(), communicator) / (samples_per_rank * n_ranks);
  std::vector<dealii::Point<dim>> samples;
  for (std::size_t k = 0; k < targets.size(); k += stride)
    samples.push_back(box_of(targets[k]).center());
  const RankBoxes<dim> boxes(gather_everywhere(samples, communicator), n_ranks);

  const std::vector<PlacedHull<dim>> met_sources = send_to_boxes(sources, boxes, communicator);
  const std::vector<PlacedHull<dim>> met_targets = send_to_boxes(targets, boxes, communicator);
  auto pairs =
      concatenated(exchange_lists(touching_pairs(met_sources, met_targets, n_ranks), communicator));
  std::sort(pairs.begin(), pairs.end());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  for (const auto &[rank, index] : pairs)
    wanted[rank].push_back(index);
  return wanted;
}

template ByRank<unsigned int> find_overlaps(const std::vector<CellHull<2>> &,
                                            const std::vector<CellHull<2>> &, MPI_Comm);
template ByRank<unsigned int> find_overlaps(const std::vector<CellHull<3>> &,
                                            const std::vector<CellHull<3>> &, MPI_Comm);
} // namespace fulmar::internal
