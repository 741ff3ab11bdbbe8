#include "parallel_remesher.h"

#include <fulmar/algebra/shared_failure.h>
#include <fulmar/base/errors.h>

#include "adaptation/simplices/point_locator.h"
#include "parallel/simplex_shares.h"
#include "periodic_sides.h"
#include "remesh/metric_limits.h"

namespace fulmar::internal
{
namespace
{
/// On each side of a cut. The balance of the cells' density looks two edges far.
constexpr unsigned int band_layers = 3;

/// Three or four passes finish a mesh. It is valid after each.
constexpr unsigned int most_band_passes = 12;

struct NewTriangle : LooseTriangle
{
  /// Whether a vertex is yet to be remeshed with all its cells.
  std::array<bool, 3> is_waiting;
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

/// What some cells hold at their corners, by vertex of their patch.
template <typename Cell, typename Value>
std::vector<Value> by_vertex(const Patch &patch, const std::vector<Cell> &cells,
                             std::array<Value, 3> Cell::*member)
{
  std::vector<Value> values(patch.names.size());
  for (std::size_t k = 0; k < cells.size(); ++k)
    for (unsigned int i = 0; i < 3; ++i)
      values[patch.mesh.triangles[k][i]] = (cells[k].*member)[i];
  return values;
}

/// The limits on the metric spread across the cuts until all copies of a vertex agree.
void share_limits(const Patch &patch, PatchRemesher *remesher, const MPI_Comm communicator)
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

  for (unsigned int round = 0; round < most_rounds; ++round)
  {
    std::vector<Metric> bounds;
    bounds.reserve(vertices.size());
    for (const unsigned int vertex : vertices)
      bounds.push_back(remesher->metric(vertex));
    bounds = directory.combine(bounds, intersection);
    if (!dealii::Utilities::MPI::logical_or(
            remesher != nullptr && remesher->lower_metrics(vertices, bounds), communicator))
      break;
  }
}

/// The passes of remesh_shares(), in each of which a rank may have no cells.
class SharedRemeshing
{
public:
  SharedRemeshing(const Domain &domain, std::vector<MetricTriangle> old_cells,
                  RemeshOptions options, const MPI_Comm communicator)
      : domain(domain), old_cells(std::move(old_cells)), options(std::move(options)),
        communicator(communicator), extent(extent_of(this->old_cells, communicator)),
        next_name(end_of_names(this->old_cells, communicator))
  {
  }

  void divide_periodic_sides()
  {
    limit_metrics(cut_out_triangles(domain, {old_cells.begin(), old_cells.end()}));
    options.stations = plan_periodic_sides(domain, old_cells, communicator);
    split_at_stations(domain, options.stations, old_cells, communicator);
    next_name = end_of_names(old_cells, communicator);
  }

  void remesh_own_share()
  {
    const Patch patch = cut_out_triangles(domain, {old_cells.begin(), old_cells.end()});
    const std::unique_ptr<PatchRemesher> remesher = limit_metrics(patch);
    RemeshedPatch result;
    on_ranks_with(patch,
                  [&] { result = remesher->remesh(std::vector<bool>(patch.names.size(), true)); });
    take_cells(patch, result);
  }

  bool has_waiting_vertices() const
  {
    const auto waits = [](const NewTriangle &cell)
    { return cell.is_waiting[0] || cell.is_waiting[1] || cell.is_waiting[2]; };
    return dealii::Utilities::MPI::logical_or(std::any_of(cells.begin(), cells.end(), waits),
                                              communicator);
  }

  void remesh_bands()
  {
    const std::vector<NewTriangle> band = take_bands(cells, band_layers, communicator);
    const Patch patch = cut_out_triangles(domain, {band.begin(), band.end()});
    const std::vector<MetricTriangle> beneath = old_cells_beneath({band.begin(), band.end()});
    RemeshedPatch result;
    on_ranks_with(
        patch,
        [&]
        {
          const Patch background = cut_out_triangles(domain, {beneath.begin(), beneath.end()});
          std::vector<CurvedTriangle> shapes;
          shapes.reserve(beneath.size());
          for (const MetricTriangle &cell : beneath)
            shapes.push_back(curved_triangle(domain, cell, geometry_degree));
          const PointLocator<2> locator(std::move(shapes));
          std::vector<unsigned int> places;
          for (const Point2 &vertex : patch.mesh.vertices)
            places.push_back(locator.locate(vertex).cell);
          result = PatchRemesher(background.mesh,
                                 by_vertex(background, beneath, &MetricTriangle::metrics), extent,
                                 options)
                       .remesh_other(patch.mesh, places,
                                     by_vertex(patch, band, &NewTriangle::is_waiting));
        });
    take_cells(patch, result);
  }

  /// This rank's share of the new mesh.
  std::vector<NewTriangle> cells;

private:
  template <typename Step>
  void on_ranks_with(const Patch &patch, const Step &step) const
  {
    with_shared_failure<ComputationError>(communicator,
                                          [&]
                                          {
                                            if (!patch.names.empty())
                                              step();
                                          });
  }

  /// Gives the remesher of the old cells' patch, unless there are none.
  std::unique_ptr<PatchRemesher> limit_metrics(const Patch &patch)
  {
    std::unique_ptr<PatchRemesher> remesher;
    on_ranks_with(patch,
                  [&]
                  {
                    remesher = std::make_unique<PatchRemesher>(
                        patch.mesh, by_vertex(patch, old_cells, &MetricTriangle::metrics), extent,
                        options);
                    remesher->limit_metrics();
                  });
    share_limits(patch, remesher.get(), communicator);
    for (std::size_t k = 0; k < old_cells.size(); ++k)
      for (unsigned int i = 0; i < 3; ++i)
        old_cells[k].metrics[i] = remesher->metric(patch.mesh.triangles[k][i]);
    return remesher;
  }

  std::vector<MetricTriangle> old_cells_beneath(const std::vector<LooseTriangle> &band) const
  {
    const ByRank<unsigned int> wanted = touching_cells<2>(
        shapes_on(domain), {old_cells.begin(), old_cells.end()}, band, communicator);
    ByRank<MetricTriangle> sent(wanted.size());
    for (std::size_t rank = 0; rank < wanted.size(); ++rank)
      for (const unsigned int index : wanted[rank])
        sent[rank].push_back(old_cells[index]);
    return concatenated(exchange_lists(std::move(sent), communicator));
  }

  /// Vertices on the cuts keep their names, and all others get new ones.
  void take_cells(const Patch &patch, const RemeshedPatch &result)
  {
    const std::uint64_t n_vertices = result.frozen_as.size();
    const std::uint64_t first_name = next_name + count_before(n_vertices, communicator);
    next_name += dealii::Utilities::MPI::sum(n_vertices, communicator);
    std::vector<std::uint64_t> names;
    names.reserve(n_vertices);
    for (const unsigned int old : result.frozen_as)
      names.push_back(old == remeshing::no_index ? first_name + names.size() : patch.names[old]);

    for (const LooseTriangle &triangle : loose_triangles(result.mesh, names))
    {
      NewTriangle &cell = cells.emplace_back(NewTriangle{triangle, {}});
      for (unsigned int i = 0; i < 3; ++i)
        cell.is_waiting[i] = result.is_waiting[result.mesh.triangles[triangle.id][i]];
    }
  }

  const Domain &domain;
  std::vector<MetricTriangle> old_cells;
  RemeshOptions options;
  MPI_Comm communicator;
  double extent;
  std::uint64_t next_name;
};

/// A vertex that one periodic side has kept or gained is given to the other.
std::vector<LooseTriangle> with_matched_sides(const Domain &domain,
                                              const std::vector<LooseTriangle> &cells,
                                              const MPI_Comm communicator)
{
  std::vector<MetricTriangle> matched;
  matched.reserve(cells.size());
  for (const LooseTriangle &cell : cells)
    matched.push_back({cell, {}});
  split_at_stations(domain, joint_stations(domain, matched, communicator), matched, communicator);
  return {matched.begin(), matched.end()};
}
} // namespace

std::vector<LooseTriangle> remesh_shares(const Domain &domain, std::vector<MetricTriangle> cells,
                                         const RemeshOptions &options, const MPI_Comm communicator)
{
  SharedRemeshing remeshing(domain, std::move(cells), options, communicator);
  if (is_periodic(domain))
    remeshing.divide_periodic_sides();
  remeshing.remesh_own_share();
  for (unsigned int pass = 0; pass < most_band_passes && remeshing.has_waiting_vertices(); ++pass)
    remeshing.remesh_bands();

  std::vector<LooseTriangle> result(remeshing.cells.begin(), remeshing.cells.end());
  if (is_periodic(domain))
    result = with_matched_sides(domain, result, communicator);
  Patch share = join_triangles(domain, result);
  result = loose_triangles(in_neighborly_order(std::move(share.mesh)), share.names);
  const std::uint64_t first_id = count_before(result.size(), communicator);
  for (LooseTriangle &cell : result)
    cell.id += first_id;
  return result;
}

TriangleMesh remesh_alone(const TriangleMesh &mesh, const std::vector<Metric> &vertex_metrics)
{
  std::vector<MetricTriangle> cells;
  for (const LooseTriangle &cell : loose_triangles(mesh))
  {
    const auto &[a, b, c] = cell.names;
    cells.push_back({cell, {{vertex_metrics[a], vertex_metrics[b], vertex_metrics[c]}}});
  }
  return join_triangles(mesh.domain, remesh_shares(mesh.domain, cells, {}, MPI_COMM_SELF)).mesh;
}
} // namespace fulmar::internal
