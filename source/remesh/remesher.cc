#include "remesher.h"

#include <fulmar/base/errors.h>

#include <cmath>
#include <numeric>
#include <optional>
#include <sstream>

#include "density_balance.h"
#include "mesh_passes.h"
#include "metric_limits.h"

namespace fulmar::internal
{
using namespace remeshing;

namespace
{
// A split or a collapse alone brings an edge from beyond these lengths to within them.
constexpr double shortest_rough_edge = 0.6;
constexpr double longest_rough_edge = 1.6;

void check_remesh_arguments(const TriangleMesh &mesh, const std::vector<Metric> &metrics,
                            const RemeshOptions &options)
{
  std::ostringstream fault;
  if (metrics.size() != mesh.vertices.size())
    fault << metrics.size() << " metrics for " << mesh.vertices.size() << " vertices.";
  else if (!(options.gradation > 0))
    fault << "the gradation " << options.gradation << ", which must be positive.";
  else if (!(options.min_jacobian < 1))
    fault << "the least Jacobian " << options.min_jacobian << ", which must be below 1.";
  else
    for (unsigned int vertex = 0; vertex < metrics.size(); ++vertex)
      if (const Metric &metric = metrics[vertex];
          !(metric.size > 0 && std::isfinite(metric.size) && std::isfinite(metric.shape.norm())))
      {
        fault << "the size " << metric.size << " and shape (" << metric.shape << ") at ("
              << mesh.vertices[vertex] << "). They must be finite, and the size positive.";
        break;
      }
  if (!fault.str().empty())
    throw ComputationError("The remesher was given " + fault.str());
}

void check_triangle_count(const double count, const double allowed, const RemeshOptions &options)
{
  if (count > allowed)
    throw ComputationError("The metric asks for more than the " +
                           std::to_string(options.max_triangles) + " triangles allowed.");
}

/// Brings all edges to within a factor of about two of unit length.
void approach_metric(EditableMesh &mesh, MeshPasses &passes, const RemeshOptions &options)
{
  // A pass shortens the edges at a tiny size sixfold, so this is ample for any range of sizes.
  constexpr unsigned int most_passes = 100;
  const double allowed = 2. * std::max<double>(options.max_triangles, mesh.n_triangles());
  unsigned int n_numbered = mesh.nodes.size();
  for (unsigned int pass = 0; pass < most_passes; ++pass)
  {
    const unsigned int n_collapses = passes.collapse_short_edges(shortest_rough_edge, {1.5, 0.3});
    passes.collapse_periodic_strays();
    unsigned int n_splits = passes.split_curved_edges();
    n_splits += passes.split_long_edges(longest_rough_edge);
    check_triangle_count(mesh.n_triangles(), allowed, options);
    if (mesh.nodes.size() > 1.5 * n_numbered || mesh.n_triangles() < n_numbered / 2)
    {
      mesh.renumber();
      n_numbered = mesh.nodes.size();
    }
    passes.swap_edges();
    passes.smooth_nodes();
    if (n_splits == 0 && n_collapses <= mesh.n_triangles() / 200)
      break;
  }
}

void relax_mesh(MeshPasses &passes, const unsigned int n_sweeps)
{
  for (unsigned int sweep = 0; sweep < n_sweeps; ++sweep)
  {
    passes.swap_edges();
    passes.smooth_nodes();
  }
}

/**
 * Gives each region its due number of cells, and evens out their edges. The thresholds are tighter
 * than a split or collapse alone could meet, and the relaxation between them makes up for that.
 */
void even_out_mesh(MeshEditor &editor, MeshPasses &passes)
{
  constexpr unsigned int most_rounds = 8;
  for (unsigned int round = 0; round < most_rounds; ++round)
  {
    // A tolerance of 2.2 cells in a patch of some 48 keeps a fitting mesh from drifting.
    unsigned int n_edits = balance_density(editor, 2.2);
    relax_mesh(passes, 2);
    n_edits += passes.split_long_edges(1.28);
    n_edits += passes.collapse_short_edges(0.66, {1.45, 0.4});
    n_edits += passes.collapse_periodic_strays();
    n_edits += passes.mend_starved_nodes();
    relax_mesh(passes, 1);
    if (n_edits == 0)
      break;
  }
  relax_mesh(passes, 3);
}

/// Mends what the solver cannot bear. Only the first rounds swap, since a swap can starve a node.
void finish_mesh(MeshPasses &passes)
{
  constexpr unsigned int most_rounds = 20;
  for (unsigned int round = 0; round < most_rounds; ++round)
  {
    unsigned int n_edits = passes.split_curved_edges();
    n_edits += passes.mend_starved_nodes();
    if (n_edits == 0)
      break;
    if (round < 3)
      passes.swap_edges();
    passes.smooth_nodes();
  }
}

/// The new mesh, unless one of its cells cannot be certified.
std::optional<EditableMesh> remesh_with_check(const EditableMesh &start, const MetricField &field,
                                              const RemeshOptions &options,
                                              const JacobianCheck check)
{
  EditableMesh mesh = start;
  CellJudge judge(mesh, options.min_jacobian, check);
  MeshEditor editor(mesh, field, judge);
  MeshPasses passes(editor);
  approach_metric(mesh, passes, options);
  mesh.renumber();
  even_out_mesh(editor, passes);
  finish_mesh(passes);
  check_triangle_count(mesh.n_triangles(), options.max_triangles, options);
  mesh.renumber();

  for (const MeshNode &node : mesh.nodes)
    if (node.on_boundary() && !(judge.certified_jacobian(mesh.corners(node.edge / 3)) > 0))
      return std::nullopt;
  return mesh;
}

/// The waiting nodes on the cuts, and all that edges far from unit length join to them.
std::vector<bool> unfinished_nodes(const EditableMesh &mesh, const std::vector<bool> &was_waiting)
{
  std::vector<bool> is_waiting(mesh.nodes.size());
  std::vector<unsigned int> front;
  for (unsigned int node = 0; node < mesh.nodes.size(); ++node)
    if (const unsigned int old = mesh.nodes[node].frozen_as; old != no_index && was_waiting[old])
      front.push_back(node);
  while (!front.empty())
  {
    const unsigned int node = front.back();
    front.pop_back();
    if (is_waiting[node])
      continue;
    is_waiting[node] = true;
    mesh.for_each_neighbour(node,
                            [&](const unsigned int other)
                            {
                              const double length = mesh.length(node, other);
                              if (length < shortest_rough_edge || length > longest_rough_edge)
                                front.push_back(other);
                            });
  }
  return is_waiting;
}

bool is_at_station(const MeshNode &node, const Stations &stations)
{
  if (stations.empty())
    return true;
  const std::vector<double> &own = stations[node.piece];
  const auto next = std::lower_bound(own.begin(), own.end(), node.departure - station_slack);
  return next != own.end() && *next <= node.departure + station_slack;
}

RemeshedPatch remesh_in_field(EditableMesh start, const MetricField &field,
                              const std::vector<bool> &is_waiting, const RemeshOptions &options)
{
  for (MeshNode &node : start.nodes)
    if (node.frozen_as != no_index && is_waiting[node.frozen_as])
      node.least_cells = 1;
    else if (is_periodic(start.domain, node.piece) && is_at_station(node, options.stations))
      node.pinned = true;

  // Sampled Jacobians nearly always suffice. If not, certifying every edit keeps a valid mesh
  // valid.
  for (const JacobianCheck check : {JacobianCheck::sampled, JacobianCheck::certified})
    if (const std::optional<EditableMesh> mesh = remesh_with_check(start, field, options, check))
    {
      RemeshedPatch result{mesh->to_triangle_mesh(), {}, unfinished_nodes(*mesh, is_waiting)};
      for (const MeshNode &node : mesh->nodes)
        result.frozen_as.push_back(node.frozen_as);
      return result;
    }
  throw ComputationError("The mesh given to the remesher has a cell that is invalid when curved.");
}
} // namespace

PatchRemesher::PatchRemesher(const TriangleMesh &patch, std::vector<Metric> vertex_metrics,
                             const double extent, RemeshOptions options)
    : background(patch), metrics(std::move(vertex_metrics)), extent(extent),
      options(std::move(options))
{
  check_remesh_arguments(patch, metrics, this->options);
}

void PatchRemesher::limit_metrics()
{
  std::vector<unsigned int> all(metrics.size());
  std::iota(all.begin(), all.end(), 0);
  limit_to_representable(background, extent, metrics);
  limit_by_curvature(background, metrics);
  limit_gradation(background, options.gradation, all, metrics);
}

bool PatchRemesher::lower_metrics(const std::vector<unsigned int> &vertices,
                                  const std::vector<Metric> &bounds)
{
  std::vector<unsigned int> lowered;
  for (std::size_t k = 0; k < vertices.size(); ++k)
    if (intersect_metric(metrics[vertices[k]], bounds[k]))
      lowered.push_back(vertices[k]);
  if (!lowered.empty())
    limit_gradation(background, options.gradation, lowered, metrics);
  return !lowered.empty();
}

MetricField PatchRemesher::prepare_field()
{
  limit_to_representable(background, extent, metrics);
  for (unsigned int node = 0; node < metrics.size(); ++node)
    background.nodes[node].metric = LocalMetric(metrics[node]);
  MetricField field(background, metrics);
  check_triangle_count(field.ideal_triangle_count(), 1.5 * options.max_triangles, options);
  return field;
}

RemeshedPatch PatchRemesher::remesh(const std::vector<bool> &is_waiting)
{
  const MetricField field = prepare_field();
  return remesh_in_field(background, field, is_waiting, options);
}

RemeshedPatch PatchRemesher::remesh_other(const TriangleMesh &patch,
                                          const std::vector<unsigned int> &places,
                                          const std::vector<bool> &is_waiting)
{
  const MetricField field = prepare_field();
  EditableMesh start(patch);
  for (unsigned int index = 0; index < places.size(); ++index)
  {
    MeshNode &node = start.nodes[index];
    node.background = places[index];
    if (node.starts_curve())
      field.sample_boundary(node);
    else
      field.sample_interior(node, MeshNode(node));
  }
  return remesh_in_field(std::move(start), field, is_waiting, options);
}

TriangleMesh remesh(const TriangleMesh &mesh, const std::vector<Metric> &vertex_metrics,
                    const RemeshOptions &options)
{
  double extent = 0;
  for (const Point2 &vertex : mesh.vertices)
    extent = std::max(extent, vertex.distance(mesh.vertices[0]));
  PatchRemesher remesher(mesh, vertex_metrics, extent, options);
  remesher.limit_metrics();
  return remesher.remesh(std::vector<bool>(mesh.vertices.size())).mesh;
}
} // namespace fulmar::internal
