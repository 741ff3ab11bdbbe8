#include <fulmar/internal/hp_space.h>

#include <deal.II/meshworker/mesh_loop.h>

#include "algebra/kernels/parallel_loop.h"
#include "geometry_evaluator.h"

namespace fulmar::internal
{
namespace
{
/// Workers write only to their own cell, so the loop needs no scratch and no copier.
struct Nothing
{
};

/**
 * Calls `use` with both sides of each interior face of this rank's cells, a whole face first.
 * MeshWorker::mesh_loop of deal.II 9.4 fails an assertion of its own at periodic triangles.
 */
template <int dim, typename Use>
void for_interior_faces(const dealii::Triangulation<dim> &triangulation, const Use &use)
{
  using Cell = typename MappedMesh<dim>::Cell;
  for (const Cell &cell : triangulation.active_cell_iterators())
    for (const unsigned int f : cell->face_indices())
    {
      if (cell->is_artificial() || (cell->at_boundary(f) && !cell->has_periodic_neighbor(f)))
        continue;
      const bool is_periodic = cell->at_boundary(f);
      const Cell neighbor = cell->neighbor_or_periodic_neighbor(f);
      if (neighbor->has_children() || neighbor->is_artificial() ||
          (cell->is_ghost() && neighbor->is_ghost()))
        continue;
      if (is_periodic ? cell->periodic_neighbor_is_coarser(f) : cell->neighbor_is_coarser(f))
      {
        const auto [face, subface] = is_periodic
                                         ? cell->periodic_neighbor_of_coarser_periodic_neighbor(f)
                                         : cell->neighbor_of_coarser_neighbor(f);
        use({{cell, f}, {neighbor, face, subface}});
      }
      else if (!cell->is_ghost() && (neighbor->is_ghost() || !(neighbor < cell)))
        use({{cell, f},
             {neighbor,
              is_periodic ? cell->periodic_neighbor_face_no(f) : cell->neighbor_face_no(f)}});
    }
}

/**
 * Exact for the product of two functions with a linear flux. On a curved cell it is exact for a
 * constant flux too, which preserves a free stream.
 */
template <int dim>
unsigned int quadrature_degree(const unsigned int degree, const unsigned int mapping_degree,
                               const bool is_axisymmetric)
{
  const unsigned int metric_degree = (is_axisymmetric ? 2 : dim - 1) * mapping_degree;
  return mapping_degree == 1 ? 2 * degree + 1
                             : std::max(2 * degree + 3, degree + metric_degree - 1) | 1u;
}

/**
 * That of the points which are kept. A curved cell in 3D would need many times a straight one's for
 * its metric terms alone, so those are condensed, which keeps the free stream.
 */
template <int dim>
unsigned int kept_quadrature_degree(const unsigned int degree, const unsigned int mapping_degree,
                                    const bool is_axisymmetric)
{
  return quadrature_degree<dim>(degree, dim == 3 ? 1 : mapping_degree, is_axisymmetric);
}

template <int dim>
bool lies_on_axis(const std::vector<FacePoint<dim>> &points)
{
  double length = 0;
  double radius = 0;
  for (const FacePoint<dim> &point : points)
  {
    length += point.weight;
    radius = std::max(radius, point.position[1]);
  }
  return radius <= 1e-9 * length;
}
} // namespace

template <int dim>
HpSpace<dim>::HpSpace(MappedMesh<dim> mesh, std::shared_ptr<const ElementFamily<dim>> family,
                      const DegreeOf &degree_of)
    : mapped_mesh(std::move(mesh)), elements(std::move(family)), dofs(*mapped_mesh.triangulation)
{
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      const unsigned int degree = degree_of(cell);
      AssertIndexRange(degree, elements->max_degree() + 1);
      cell->set_active_fe_index(degree);
    }
  dofs.distribute_dofs(elements->collection());
  list_cells();
  cache_geometry();
}

template <int dim>
std::unique_ptr<HpSpace<dim>> HpSpace<dim>::enriched() const
{
  MappedMesh<dim> closer = mapped_mesh.enriched ? *mapped_mesh.enriched : mapped_mesh;
  closer.is_axisymmetric = mapped_mesh.is_axisymmetric;
  return std::make_unique<HpSpace>(std::move(closer), elements,
                                   [&](const typename MappedMesh<dim>::Cell &iterator)
                                   { return cell(iterator).degree + 1; });
}

template <int dim>
void HpSpace<dim>::list_cells()
{
  dealii::IndexSet ghosts(dofs.n_dofs());
  std::vector<dealii::types::global_dof_index> indices;
  std::vector<dealii::types::global_dof_index> first_indices(
      dofs.get_triangulation().n_active_cells());
  for (const auto &iterator : dofs.active_cell_iterators())
    if (!iterator->is_artificial())
    {
      Cell &cell = (iterator->is_ghost() ? ghost_cells : owned_cells).emplace_back();
      cell.iterator = iterator;
      cell.degree = iterator->active_fe_index();
      cell.n_unknowns = iterator->get_fe().n_dofs_per_cell();

      indices.resize(cell.n_unknowns);
      iterator->get_dof_indices(indices);
      AssertThrow(indices.back() == indices.front() + cell.n_unknowns - 1,
                  dealii::ExcMessage("A cell's unknowns must be numbered consecutively."));
      first_indices[iterator->active_cell_index()] = indices.front();
      if (iterator->is_ghost())
        ghosts.add_range(indices.front(), indices.back() + 1);
    }
  block_layout.partitioner = std::make_shared<dealii::Utilities::MPI::Partitioner>(
      dofs.locally_owned_dofs(), ghosts, communicator());
  block_layout.n_owned_blocks = owned_cells.size();

  cell_indices.resize(first_indices.size());
  for (auto *cells : {&owned_cells, &ghost_cells})
    for (Cell &cell : *cells)
    {
      const unsigned int active_index = cell.iterator->active_cell_index();
      cell.index = cell_indices[active_index] = block_layout.blocks.size();
      cell.offset = block_layout.partitioner->global_to_local(first_indices[active_index]);
      BlockLayout::Block &block = block_layout.blocks.emplace_back();
      block.offset = cell.offset;
      block.size = cell.n_unknowns;
    }
}

template <int dim>
void HpSpace<dim>::cache_geometry()
{
  using Side = typename GeometryEvaluator<dim>::Side;
  GeometryEvaluator<dim> evaluator(*mapped_mesh.mapping, *elements);
  const bool is_axisymmetric = mapped_mesh.is_axisymmetric;
  const auto quadrature_degree_of = [&](const Cell &cell)
  {
    return quadrature_degree<dim>(cell.degree, mapped_mesh.mapping_degree(cell.iterator),
                                  is_axisymmetric);
  };
  const auto kept_degree_of = [&](const Cell &cell)
  {
    return kept_quadrature_degree<dim>(cell.degree, mapped_mesh.mapping_degree(cell.iterator),
                                       is_axisymmetric);
  };

  const auto add_face = [&](const std::vector<Side> &sides)
  {
    Face face;
    unsigned int degree = 0;
    unsigned int metric_degree = 0;
    for (unsigned int side = 0; side < sides.size(); ++side)
    {
      face.cells[side] = cell_indices[sides[side].cell->active_cell_index()];
      degree = std::max(degree, kept_degree_of(cell(face.cells[side])));
      metric_degree = std::max(metric_degree, quadrature_degree_of(cell(face.cells[side])));
    }

    face.number = sides[0].face;
    if constexpr (dim == 3)
      face.points = evaluator.condensed_face_points(
          sides[0], mapped_mesh.mapping_degree(sides[0].cell), degree, metric_degree);
    else
      face.points = evaluator.face_points(sides[0], degree);
    if (is_axisymmetric && lies_on_axis(face.points))
      return;
    for (FacePoint<dim> &point : face.points)
      point.weight *= mapped_mesh.girth(point.position);

    for (unsigned int side = 0; side < sides.size(); ++side)
    {
      const unsigned int own_degree = cell(face.cells[side]).degree;
      face.traces[side] = side == 1 && sides[0].cell->at_boundary(face.number)
                              ? evaluator.periodic_trace(sides[side], own_degree, degree, face)
                              : evaluator.trace(sides[side], own_degree, degree);
      if (face.cells[side] >= owned_cells.size())
        continue;
      Cell &owner = owned_cells[face.cells[side]];
      owner.faces.push_back({static_cast<unsigned int>(all_faces.size()), side});
      for (const FacePoint<dim> &point : face.points)
        owner.surface += point.weight;
    }

    if (sides.size() == 1)
    {
      face.boundary_id = sides[0].cell->face(sides[0].face)->boundary_id();
      face.border = block_layout.blocks[face.cells[0]].borders.size();
      block_layout.add_border(face.cells[0], *face.traces[0]);
    }
    else
    {
      face.coupling = block_layout.couplings.size();
      block_layout.add_coupling(face.cells, face.traces);
    }
    all_faces.push_back(std::move(face));
  };

  for (Cell &cell : owned_cells)
  {
    const unsigned int degree = kept_degree_of(cell);
    cell.tables = &elements->cell_tables(cell.degree, degree);
    block_layout.set_interior(cell.index, cell.tables->values, cell.tables->gradients);
    const bool is_affine = cell.iterator->reference_cell().is_simplex() &&
                           mapped_mesh.mapping_degree(cell.iterator) == 1;
    if (is_affine)
      cell.points = evaluator.affine_cell_points(cell.iterator, cell.tables->quadrature);
    else if (const unsigned int metric_degree = quadrature_degree_of(cell); degree < metric_degree)
      cell.points = evaluator.condensed_cell_points(cell.iterator, degree, metric_degree);
    else
      cell.points = evaluator.cell_points(cell.iterator, cell.tables->quadrature);
    cell.is_ring = is_axisymmetric;
    for (CellPoint<dim> &point : cell.points)
    {
      const double girth = mapped_mesh.girth(point.position);
      point.weight *= girth;
      point.metric *= girth;
      cell.volume += point.weight;
    }
    for (const unsigned int f : cell.iterator->face_indices())
      if (cell.iterator->at_boundary(f) && !cell.iterator->has_periodic_neighbor(f))
        add_face({{cell.iterator, f}});
  }
  for_interior_faces(*mapped_mesh.triangulation, add_face);
}

template <int dim>
Vector HpSpace<dim>::cellwise_vector(const std::function<double(const Cell &)> &value) const
{
  Vector vector = make_vector();
  for (const Cell &cell : owned_cells)
    std::fill_n(vector.begin() + cell.offset, cell.n_unknowns, value(cell));
  return vector;
}

template <int dim>
void HpSpace<dim>::loop_cells(const std::function<void(const Cell &)> &worker) const
{
  dealii::MeshWorker::mesh_loop(
      dofs.get_triangulation().active_cell_iterators(),
      [&](const auto &iterator, Nothing &, Nothing &)
      { worker(owned_cells[cell_indices[iterator->active_cell_index()]]); },
      {}, Nothing(), Nothing(), dealii::MeshWorker::assemble_own_cells);
}

template <int dim>
void HpSpace<dim>::loop_interior_faces(const std::function<void(const Face &)> &worker) const
{
  parallel_loop(all_faces.size(),
                [&](const unsigned int k)
                {
                  if (!all_faces[k].at_boundary())
                    worker(all_faces[k]);
                });
}

template class HpSpace<2>;
template class HpSpace<3>;
} // namespace fulmar::internal
