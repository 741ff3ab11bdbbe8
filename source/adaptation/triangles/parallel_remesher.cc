#include "parallel_remesher.h"

#include <fulmar/algebra/shared_failure.h>
#include <fulmar/base/errors.h>

#include "parallel/simplex_shares.h"
#include "remesh/metric_limits.h"

namespace fulmar::internal
{
namespace
{
/// On each side of a cut. The balance of the cells' density looks two edges far.
constexpr unsigned int band_layers = 3;

/// Three or four passes finish a mesh. It is valid after each.
constexpr unsigned int most_band_passes = 12;

/// One rank's cells in one pass, of which it may have none.
class RemeshingPass
{
public:
  RemeshingPass(const Domain &domain, const std::vector<MetricTriangle> &cells, const double extent,
                const RemeshOptions &options, const MPI_Comm communicator)
      : patch(cut_out_triangles(domain, {cells.begin(), cells.end()})),
        is_waiting(patch.names.size()), communicator(communicator)
  {
    std::vector<Metric> metrics(patch.names.size());
    for (std::size_t k = 0; k < cells.size(); ++k)
      for (unsigned int i = 0; i < 3; ++i)
      {
        metrics[patch.mesh.triangles[k][i]] = cells[k].metrics[i];
        is_waiting[patch.mesh.triangles[k][i]] = cells[k].is_waiting[i];
      }
    on_ranks_with_cells(!cells.empty(),
                        [&] { remesher.emplace(patch.mesh, std::move(metrics), extent, options); });
  }

  /// The limits spread across the cuts until all copies of a vertex agree.
  void limit_metrics()
  {
    // Ellipses that cross can keep trimming each other.
    constexpr unsigned int most_rounds = 30;

    std::vector<unsigned int> vertices;
    std::vector<std::uint64_t> names;
    for (const BoundaryEdge &edge : patch.mesh.boundary_edges)
      if (edge.piece == cut_piece)
        for (const unsigned int vertex : edge.vertices)
        {
          vertices.push_back(vertex);
          names.push_back(patch.names[vertex]);
        }
    const Directory directory(names, communicator);
    const auto intersection = [](Metric metric, const Metric &bound)
    {
      remeshing::intersect_metric(metric, bound);
      return metric;
    };

    if (remesher)
      remesher->limit_metrics();
    for (unsigned int round = 0; round < most_rounds; ++round)
    {
      std::vector<Metric> bounds;
      bounds.reserve(vertices.size());
      for (const unsigned int vertex : vertices)
        bounds.push_back(remesher->metric(vertex));
      bounds = directory.combine(bounds, intersection);
      if (!dealii::Utilities::MPI::logical_or(remesher && remesher->lower_metrics(vertices, bounds),
                                              communicator))
        break;
    }
  }

  /// Appends the new cells. Their new vertices take names from `next_name` on, which moves on.
  void remesh_into(std::vector<MetricTriangle> &cells, std::uint64_t &next_name)
  {
    RemeshedPatch result;
    on_ranks_with_cells(remesher.has_value(), [&] { result = remesher->remesh(is_waiting); });

    const std::uint64_t n_vertices = result.frozen_as.size();
    const std::uint64_t first_name = next_name + count_before(n_vertices, communicator);
    next_name += dealii::Utilities::MPI::sum(n_vertices, communicator);
    std::vector<std::uint64_t> names;
    for (const unsigned int old : result.frozen_as)
      names.push_back(old == remeshing::no_index ? first_name + names.size() : patch.names[old]);

    for (const LooseTriangle &triangle : loose_triangles(result.mesh, names))
    {
      MetricTriangle &cell = cells.emplace_back(MetricTriangle{triangle, {}});
      for (unsigned int i = 0; i < 3; ++i)
      {
        const unsigned int vertex = result.mesh.triangles[triangle.id][i];
        cell.metrics[i] = result.metrics[vertex];
        cell.is_waiting[i] = result.is_waiting[vertex];
      }
    }
  }

private:
  template <typename Step>
  void on_ranks_with_cells(const bool has_cells, const Step &step) const
  {
    with_shared_failure<ComputationError>(communicator,
                                          [&]
                                          {
                                            if (has_cells)
                                              step();
                                          });
  }

  Patch patch;
  std::vector<bool> is_waiting;
  std::optional<PatchRemesher> remesher;
  MPI_Comm communicator;
};

/// The largest distance from the vertex of the least name.
double extent_of(const std::vector<MetricTriangle> &cells, const MPI_Comm communicator)
{
  using NamedPoint = std::pair<std::uint64_t, Point2>;
  NamedPoint first(-1, Point2());
  const auto take = [&](const NamedPoint &other)
  { first = other.first < first.first ? other : first; };
  for (const MetricTriangle &cell : cells)
    for (unsigned int i = 0; i < 3; ++i)
      take({cell.names[i], cell.vertices[i]});
  for (const NamedPoint &other : gather_everywhere<NamedPoint>({first}, communicator))
    take(other);

  double extent = 0;
  for (const MetricTriangle &cell : cells)
    for (const Point2 &vertex : cell.vertices)
      extent = std::max(extent, vertex.distance(first.second));
  return dealii::Utilities::MPI::max(extent, communicator);
}

bool has_waiting_vertex(const MetricTriangle &cell)
{
  return cell.is_waiting[0] || cell.is_waiting[1] || cell.is_waiting[2];
}
} // namespace

std::vector<LooseTriangle> remesh_shares(const Domain &domain, std::vector<MetricTriangle> cells,
                                         const RemeshOptions &options, const MPI_Comm communicator)
{
  const double extent = extent_of(cells, communicator);
  std::uint64_t next_name = end_of_names(cells, communicator);
  {
    RemeshingPass first(domain, std::exchange(cells, {}), extent, options, communicator);
    first.limit_metrics();
    first.remesh_into(cells, next_name);
  }
  for (unsigned int pass = 0; pass < most_band_passes; ++pass)
  {
    if (!dealii::Utilities::MPI::logical_or(
            std::any_of(cells.begin(), cells.end(), has_waiting_vertex), communicator))
      break;
    const std::vector<MetricTriangle> band = take_bands(cells, band_layers, communicator);
    RemeshingPass(domain, band, extent, options, communicator).remesh_into(cells, next_name);
  }

  Patch share = join_triangles(domain, {cells.begin(), cells.end()});
  std::vector<LooseTriangle> result =
      loose_triangles(in_neighborly_order(std::move(share.mesh)), share.names);
  const std::uint64_t first_id = count_before(result.size(), communicator);
  for (LooseTriangle &cell : result)
    cell.id += first_id;
  return result;
}
} // namespace fulmar::internal
