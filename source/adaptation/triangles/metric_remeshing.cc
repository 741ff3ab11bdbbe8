#include "metric_remeshing.h"

#include <fulmar/base/errors.h>

#include "fe/distribute_mesh.h"
#include "fe/orthonormal_basis.h"
#include "geometry/curves/singular_corners.h"
#include "remesh/remesher.h"
#include "solution_transfer.h"
#include "triangle_plan.h"

namespace fulmar::internal
{
namespace
{
/// High degrees bear cells as large as their distance from a singularity, but little larger.
constexpr double gradation = 1.1;

bool lies_on_its_domain(const TriangleMesh &mesh)
{
  std::vector<bool> is_covered(mesh.domain.size());
  for (const BoundaryEdge &edge : mesh.boundary_edges)
  {
    if (edge.piece >= mesh.domain.size())
      return false;
    is_covered[edge.piece] = true;
    const Point2 &start = mesh.vertices[edge.vertices[0]];
    if (!(mesh.domain[edge.piece].curve->position(edge.parameters[0]).distance(start) <=
          1e-9 * (start.norm() + start.distance(mesh.vertices[edge.vertices[1]])) + 1e-12))
      return false;
  }
  return std::count(is_covered.begin(), is_covered.end(), false) == 0;
}

struct VertexTargets
{
  std::vector<Metric> metrics;
  std::vector<double> degrees;
};

/// Averages the logarithm of the size, the shape and the degree of the cells around each vertex.
VertexTargets average_onto_vertices(const TriangleMesh &mesh, const std::vector<bool> &is_corner,
                                    const HpSpace<2> &space, const RefinementPlan<2> &plan)
{
  using Entry = PointVector<6>;
  const std::vector<double> entries = gather_by_triangle(
      space, Entry().size(),
      [&](const SpaceCell<2> &cell, double *entry)
      {
        const CellTarget<2> &target = plan.cells[cell.index];
        const Metric metric = Metric::of_map(target.stretch);
        const Entry values = {{std::log(metric.size), metric.shape[0], metric.shape[1],
                               target.degree, std::log(target.corner_factor), target.weight}};
        std::copy(values.begin(), values.end(), entry);
      });

  std::vector<Entry> sums(mesh.vertices.size());
  std::vector<double> counts(mesh.vertices.size());
  for (unsigned int k = 0; k < mesh.triangles.size(); ++k)
  {
    Entry entry;
    std::copy_n(&entries[k * entry.size()], entry.size(), entry.begin());
    for (const unsigned int vertex : mesh.triangles[k])
    {
      add(sums[vertex], entry[5], entry);
      counts[vertex] += entry[5];
    }
  }

  VertexTargets result;
  for (unsigned int vertex = 0; vertex < sums.size(); ++vertex)
  {
    const Entry mean = scaled(1 / counts[vertex], sums[vertex]);

    result.metrics.push_back(
        {std::exp(mean[0] + (is_corner[vertex] ? mean[4] : 0)), Vector2({mean[1], mean[2]})});
    result.degrees.push_back(mean[3]);
  }
  return result;
}

std::vector<unsigned int> degrees_on(const TriangleMesh &new_mesh, const TriangleMesh &old_mesh,
                                     const PointLocator &locator, const VertexTargets &plan)
{
  std::vector<unsigned int> degrees;
  PointLocator::Location location;
  for (const CurvedTriangle &triangle : curved_triangles(new_mesh, geometry_degree))
  {
    location = locator.locate(triangle.map(Point2(1. / 3, 1. / 3)), location.triangle);
    const auto &[a, b, c] = old_mesh.triangles[location.triangle];
    const std::vector<double> &field = plan.degrees;
    const double degree = field[a] + location.unit_point[0] * (field[b] - field[a]) +
                          location.unit_point[1] * (field[c] - field[a]);
    degrees.push_back(std::lround(degree));
  }
  return degrees;
}
} // namespace

MetricRemeshing::MetricRemeshing(TriangleMesh first_mesh,
                                 std::shared_ptr<const ElementFamily<2>> family,
                                 const MPI_Comm communicator)
    : family(std::move(family)), communicator(communicator)
{
  const std::vector<unsigned int> degrees(first_mesh.triangles.size());
  set_mesh(in_neighborly_order(std::move(first_mesh)), degrees);
}

void MetricRemeshing::set_mesh(TriangleMesh mesh, const std::vector<unsigned int> &degrees)
{
  // A cell's work and memory go with the entries of its block.
  std::vector<unsigned int> costs;
  costs.reserve(degrees.size());
  for (const unsigned int degree : degrees)
    costs.push_back(n_triangle_modes(degree + 1) * n_triangle_modes(degree + 1));
  distributed_mesh = distribute_mesh(mesh, costs, communicator);
  is_corner = singular_corners(mesh.domain, mesh.boundary_edges, mesh.vertices.size());
  is_kink = boundary_kinks(mesh.domain, mesh.boundary_edges, mesh.vertices.size());
  present_mesh = std::move(mesh);
}

std::unique_ptr<HpSpace<2>> MetricRemeshing::uniform_space(const unsigned int degree) const
{
  return std::make_unique<HpSpace<2>>(distributed_mesh, family,
                                      [degree](const auto & /*cell*/) { return degree; });
}

bool MetricRemeshing::touches_corner(const SpaceCell<2> &cell) const
{
  const auto &[a, b, c] = present_mesh.triangles[triangle_index(cell.iterator)];
  return is_corner[a] || is_corner[b] || is_corner[c];
}

bool MetricRemeshing::touches_kink(const SpaceCell<2> &cell) const
{
  const auto &[a, b, c] = present_mesh.triangles[triangle_index(cell.iterator)];
  return is_kink[a] || is_kink[b] || is_kink[c];
}

RefinementPlan<2> MetricRemeshing::choose(const HpSpace<2> &space,
                                          const std::vector<CellError> &errors,
                                          const RefinementOptions &options) const
{
  return plan_triangles(errors, options, space.communicator());
}

std::unique_ptr<HpSpace<2>>
MetricRemeshing::restore(const TriangleMesh &triangles,
                         const std::map<dealii::CellId, unsigned int> &degrees)
{
  TriangleMesh mesh = triangles;
  mesh.domain = present_mesh.domain;
  std::vector<unsigned int> by_triangle;
  for (const auto &[id, degree] : degrees)
    if (id.get_coarse_cell_id() == by_triangle.size())
      by_triangle.push_back(degree);
  if (by_triangle.size() != mesh.triangles.size() || !lies_on_its_domain(mesh))
    throw InputError("its mesh does not lie on this geometry");

  set_mesh(std::move(mesh), by_triangle);
  return std::make_unique<HpSpace<2>>(distributed_mesh, family,
                                      [&](const auto &cell)
                                      { return by_triangle[triangle_index(cell)]; });
}

Fields<2> MetricRemeshing::adapt(const Fields<2> &fields, const RefinementPlan<2> &plan)
{
  const HpSpace<2> &space = *fields.space;
  const PointLocator locator(present_mesh);
  std::vector<unsigned int> degrees;
  if (plan.keeps_cells)
  {
    const std::vector<double> target =
        gather_by_triangle(space, 1,
                           [&](const SpaceCell<2> &cell, double *entry)
                           { *entry = std::round(plan.cells[cell.index].degree); });
    degrees.assign(target.begin(), target.end());
    set_mesh(present_mesh, degrees);
  }
  else
  {
    std::vector<bool> is_singular(is_corner.size());
    std::transform(is_corner.begin(), is_corner.end(), is_kink.begin(), is_singular.begin(),
                   std::logical_or<>());
    const VertexTargets field = average_onto_vertices(present_mesh, is_singular, space, plan);
    RemeshOptions options;
    options.gradation = gradation;
    TriangleMesh new_mesh = in_neighborly_order(remesh(present_mesh, field.metrics, options));
    degrees = degrees_on(new_mesh, present_mesh, locator, field);
    set_mesh(std::move(new_mesh), degrees);
  }

  Fields<2> result;
  result.space = std::make_unique<HpSpace<2>>(
      distributed_mesh, family, [&](const auto &cell) { return degrees[triangle_index(cell)]; });
  result.vectors = transfer_vectors(space, locator, fields.vectors, *result.space);
  return result;
}
} // namespace fulmar::internal
