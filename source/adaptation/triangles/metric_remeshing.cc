#include "metric_remeshing.h"

#include <fulmar/base/errors.h>

#include "adaptation/simplices/solution_transfer.h"
#include "fe/orthonormal_basis.h"
#include "geometry/curves/singular_corners.h"
#include "parallel/simplex_shares.h"
#include "parallel_remesher.h"
#include "triangle_plan.h"

namespace fulmar::internal
{
namespace
{
/// High degrees bear cells as large as their distance from a singularity, but little larger.
constexpr double gradation = 1.1;

/// The bands along the cuts of a smaller share would hold most of its cells, to be remeshed again.
constexpr std::size_t least_remeshed_cells = 500;

/// What the vertices of a patch take from the cells around them, on all ranks.
struct VertexTargets
{
  std::vector<Metric> metrics;
  std::vector<double> degrees;
};

/// Averages the logarithm of the size, the shape and the degree. Collective.
VertexTargets average_onto_vertices(const Patch &patch, const std::vector<bool> &is_singular,
                                    const HpSpace<2> &space, const RefinementPlan<2> &plan)
{
  // The last of the entries sums the weights.
  using Entry = PointVector<6>;
  std::vector<Entry> terms;
  terms.reserve(plan.cells.size());
  for (const CellTarget<2> &target : plan.cells)
  {
    const Metric metric = Metric::of_map(target.stretch);
    terms.push_back(
        scaled(target.weight, Entry{{std::log(metric.size), metric.shape[0], metric.shape[1],
                                     target.degree, std::log(target.corner_factor), 1}}));
  }
  std::vector<Entry> sums(patch.names.size());
  for (const SpaceCell<2> &cell : space.cells())
    for (const unsigned int vertex : patch.mesh.triangles[cell.iterator->index()])
      add(sums[vertex], 1, terms[cell.index]);
  const auto plus = [](Entry sum, const Entry &term)
  {
    add(sum, 1, term);
    return sum;
  };
  sums = Directory(patch.names, space.communicator()).combine(sums, plus);

  VertexTargets result;
  for (unsigned int vertex = 0; vertex < sums.size(); ++vertex)
  {
    const Entry mean = scaled(1 / sums[vertex][5], sums[vertex]);
    result.metrics.push_back(
        {std::exp(mean[0] + (is_singular[vertex] ? mean[4] : 0)), Vector2({mean[1], mean[2]})});
    result.degrees.push_back(mean[3]);
  }
  return result;
}
} // namespace

MetricRemeshing::MetricRemeshing(TriangleMesh first_mesh,
                                 std::shared_ptr<const ElementFamily<2>> family,
                                 const MPI_Comm communicator, const bool is_axisymmetric)
    : domain(first_mesh.domain), family(std::move(family)), communicator(communicator),
      is_axisymmetric(is_axisymmetric)
{
  balance(slice_of(in_neighborly_order(std::move(first_mesh)), communicator));
}

void MetricRemeshing::balance(std::vector<LooseTriangle> cells)
{
  // A cell's work and memory go with the entries of its block.
  std::vector<float> costs;
  costs.reserve(cells.size());
  for (const LooseTriangle &cell : cells)
    costs.push_back(n_triangle_modes(cell.degree + 1) * n_triangle_modes(cell.degree + 1));
  set_part(balanced_share(std::move(cells), std::move(costs), communicator));
}

void MetricRemeshing::set_part(std::vector<LooseTriangle> cells)
{
  TrianglePart made = make_part(domain, std::move(cells), communicator);
  made.mapped.is_axisymmetric = is_axisymmetric;
  present_part = std::make_shared<TrianglePart>(std::move(made));
  const TriangleMesh &mesh = part().patch.mesh;
  is_corner = singular_corners(domain, mesh.boundary_edges, mesh.vertices.size());
  is_kink = boundary_kinks(domain, mesh.boundary_edges, mesh.vertices.size());
  if (is_axisymmetric)
    mark_tips(mesh, is_kink);
}

std::unique_ptr<HpSpace<2>> MetricRemeshing::uniform_space(const unsigned int degree) const
{
  return std::make_unique<HpSpace<2>>(part().mapped, family,
                                      [degree](const auto & /*cell*/) { return degree; });
}

std::unique_ptr<HpSpace<2>> MetricRemeshing::present_space() const
{
  const std::vector<LooseTriangle> &cells = part().cells;
  const auto is_before = [](const LooseTriangle &cell, const std::uint64_t id)
  { return cell.id < id; };
  return std::make_unique<HpSpace<2>>(part().mapped, family,
                                      [&](const auto &cell)
                                      {
                                        return std::lower_bound(cells.begin(), cells.end(),
                                                                cell->id().get_coarse_cell_id(),
                                                                is_before)
                                            ->degree;
                                      });
}

bool MetricRemeshing::touches_corner(const SpaceCell<2> &cell) const
{
  const auto &[a, b, c] = part().patch.mesh.triangles[cell.iterator->index()];
  return is_corner[a] || is_corner[b] || is_corner[c];
}

bool MetricRemeshing::touches_kink(const SpaceCell<2> &cell) const
{
  const auto &[a, b, c] = part().patch.mesh.triangles[cell.iterator->index()];
  return is_kink[a] || is_kink[b] || is_kink[c];
}

RefinementPlan<2> MetricRemeshing::choose(const HpSpace<2> &space,
                                          const std::vector<CellError> &errors,
                                          const RefinementOptions &options) const
{
  return plan_triangles(errors, options, space.communicator());
}

StoredMesh MetricRemeshing::store(const HpSpace<2> &space) const
{
  StoredMesh mesh{part().cells, {}, {}};
  for (const SpaceCell<2> &cell : space.cells())
    mesh.triangles[cell.index].degree = cell.degree;
  return mesh;
}

std::unique_ptr<HpSpace<2>> MetricRemeshing::restore(const StoredMesh &mesh)
{
  if (!covers_domain(domain, mesh.triangles, communicator))
    throw InputError("its mesh does not lie on this geometry");
  balance(mesh.triangles);
  return present_space();
}

std::unique_ptr<HpSpace<2>> MetricRemeshing::move(std::vector<LooseTriangle> cells,
                                                  const HpSpace<2> &space)
{
  for (const SpaceCell<2> &cell : space.cells())
    cells[cell.index].degree = cell.degree;
  set_part(std::move(cells));
  return present_space();
}

std::vector<LooseTriangle> MetricRemeshing::remeshed(const HpSpace<2> &space,
                                                     const RefinementPlan<2> &plan) const
{
  std::vector<bool> is_singular(is_corner.size());
  std::transform(is_corner.begin(), is_corner.end(), is_kink.begin(), is_singular.begin(),
                 std::logical_or<>());
  const VertexTargets targets = average_onto_vertices(part().patch, is_singular, space, plan);
  std::vector<MetricTriangle> old_cells;
  std::vector<std::array<double, 3>> degrees(space.cells().size());
  for (const SpaceCell<2> &cell : space.cells())
  {
    MetricTriangle &triangle = old_cells.emplace_back(MetricTriangle{part().cells[cell.index], {}});
    for (unsigned int i = 0; i < 3; ++i)
    {
      const unsigned int vertex = part().patch.mesh.triangles[cell.iterator->index()][i];
      triangle.metrics[i] = targets.metrics[vertex];
      degrees[cell.index][i] = targets.degrees[vertex];
    }
  }

  RemeshOptions options;
  options.gradation = gradation;
  std::vector<LooseTriangle> cells =
      remesh_shares(domain, joined_shares(std::move(old_cells), least_remeshed_cells, communicator),
                    options, communicator);
  const std::vector<double> new_degrees =
      values_at_centres<2>(shapes_on(domain), part().cells, degrees, cells, communicator);
  for (std::size_t k = 0; k < cells.size(); ++k)
    cells[k].degree = std::lround(new_degrees[k]);
  return cells;
}

Fields<2> MetricRemeshing::adapt(const Fields<2> &fields, const RefinementPlan<2> &plan)
{
  const std::shared_ptr<const TrianglePart> old_part = present_part;
  std::vector<LooseTriangle> cells =
      plan.keeps_cells ? part().cells : remeshed(*fields.space, plan);
  if (plan.keeps_cells)
    for (std::size_t k = 0; k < cells.size(); ++k)
      cells[k].degree = std::lround(plan.cells[k].degree);
  balance(std::move(cells));

  Fields<2> result{present_space(), {}};
  result.vectors = transfer_vectors<2>(shapes_on(domain), old_part->cells, *fields.space,
                                       fields.vectors, part().cells, *result.space);
  return result;
}
} // namespace fulmar::internal
