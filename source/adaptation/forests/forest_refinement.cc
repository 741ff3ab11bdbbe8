#include "forest_refinement.h"

#include "fe/tensor_family.h"
#include "forest_growth.h"
#include "forest_mapping.h"
#include "forest_plan.h"
#include "forest_restoration.h"

namespace fulmar::internal
{
namespace
{
int n_halvings(const double factor)
{
  return static_cast<int>(std::lround(-std::log2(factor)));
}

template <int dim>
Cargo load_cargo(const SpaceCell<dim> &cell, const std::vector<Vector> &vectors,
                 const RefinementPlan<dim> &plan)
{
  const CellTarget<dim> &target = plan.cells[cell.index];
  Cargo cargo;
  cargo.level = cargo.corner_level = cell.iterator->level();
  if (!plan.keeps_cells)
  {
    cargo.level += n_halvings(dealii::trace(target.stretch) / dim);
    cargo.corner_level = cargo.level + n_halvings(target.corner_factor);
  }
  cargo.degree = std::lround(target.degree);
  cargo.carried_degree = cell.degree;
  for (const Vector &vector : vectors)
    cargo.modes.insert(cargo.modes.end(), vector.begin() + cell.offset,
                       vector.begin() + cell.offset + cell.n_unknowns);
  return cargo;
}
} // namespace

template <int dim>
ForestRefinement<dim>::ForestRefinement(const std::shared_ptr<const BlockMesh<dim>> &blocks,
                                        const unsigned int max_degree, const MPI_Comm communicator,
                                        const bool is_axisymmetric)
    : roots(std::make_shared<BlockMesh<dim>>(consistently_turned(*blocks))),
      family(tensor_family<dim>(max_degree)), communicator(communicator),
      is_axisymmetric(is_axisymmetric)
{
  set_mesh(curve_forest(*roots, plant_forest(*roots, communicator)));
}

template <int dim>
void ForestRefinement<dim>::set_mesh(MappedMesh<dim> mesh)
{
  present_mesh = std::move(mesh);
  present_mesh.is_axisymmetric = is_axisymmetric;
}

template <int dim>
std::unique_ptr<HpSpace<dim>> ForestRefinement<dim>::uniform_space(const unsigned int degree) const
{
  return std::make_unique<HpSpace<dim>>(present_mesh, family,
                                        [degree](const auto & /*cell*/) { return degree; });
}

template <int dim>
bool ForestRefinement<dim>::touches_corner(const SpaceCell<dim> &cell) const
{
  return corner_dimension(*roots, cell.iterator) >= 0;
}

template <int dim>
RefinementPlan<dim> ForestRefinement<dim>::choose(const HpSpace<dim> &space,
                                                  const std::vector<CellError> &errors,
                                                  const RefinementOptions &options) const
{
  return plan_forest(*roots, space, errors, options);
}

template <int dim>
StoredMesh ForestRefinement<dim>::store(const HpSpace<dim> &space) const
{
  StoredMesh mesh;
  for (const SpaceCell<dim> &cell : space.cells())
    mesh.leaves[id_by_block(cell.iterator)] = cell.degree;
  for (const Block<dim> &block : roots->blocks)
    mesh.roots.insert(mesh.roots.end(), block.vertices.begin(), block.vertices.end());
  return mesh;
}

template <int dim>
std::unique_ptr<HpSpace<dim>> ForestRefinement<dim>::restore(const StoredMesh &mesh)
{
  const auto stored_roots =
      mesh.roots.empty() ? roots : std::make_shared<BlockMesh<dim>>(turned_to(*roots, mesh.roots));
  const auto forest = plant_forest(*stored_roots, communicator);
  const std::vector<unsigned int> degrees = grow_forest_to(mesh.leaves, *family, *forest);
  roots = stored_roots;
  set_mesh(curve_forest(*roots, forest));
  return std::make_unique<HpSpace<dim>>(
      present_mesh, family, [&](const auto &cell) { return degrees[cell->active_cell_index()]; });
}

template <int dim>
Fields<dim> ForestRefinement<dim>::adapt(const Fields<dim> &fields, const RefinementPlan<dim> &plan)
{
  // The copy has the same partition and the same active cell indices.
  const auto forest = std::make_shared<Forest<dim>>(communicator);
  forest->copy_triangulation(*present_mesh.triangulation);
  std::vector<Cargo> cargo(forest->n_active_cells());
  for (const SpaceCell<dim> &cell : fields.space->cells())
    cargo[cell.iterator->active_cell_index()] = load_cargo(cell, fields.vectors, plan);
  grow_forest(*roots, *family, *forest, cargo);
  set_mesh(curve_forest(*roots, forest));

  Fields<dim> result;
  result.space = std::make_unique<HpSpace<dim>>(
      present_mesh, family,
      [&](const auto &cell) { return cargo[cell->active_cell_index()].degree; });
  result.vectors.assign(fields.vectors.size(), result.space->make_vector());
  for (const SpaceCell<dim> &cell : result.space->cells())
  {
    Cargo &own = cargo[cell.iterator->active_cell_index()];
    carry_at_degree(*family, cell.degree, own);
    for (unsigned int k = 0; k < result.vectors.size(); ++k)
      std::copy_n(&own.modes[k * cell.n_unknowns], cell.n_unknowns,
                  result.vectors[k].begin() + cell.offset);
  }
  return result;
}

template class ForestRefinement<2>;
template class ForestRefinement<3>;
} // namespace fulmar::internal
