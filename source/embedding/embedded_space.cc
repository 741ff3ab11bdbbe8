#include "embedded_space.h"

#include <fulmar/base/errors.h>
#include <fulmar/internal/versions.h>

#include "algebra/kernels/dense.h"
#include "borrowed_mesh.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
void check_is_distributed(const dealii::DoFHandler<dim> &dofs)
{
  if (dofs.get_fe_collection().size() == 0)
    throw InputError("The DoFHandler has no unknowns. Call distribute_dofs() first.");

  dealii::types::global_dof_index n_in_cells = 0;
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      n_in_cells += cell->get_fe().n_dofs_per_cell();
  if (dealii::Utilities::MPI::logical_or(n_in_cells != dofs.n_locally_owned_dofs(),
                                         communicator_of(dofs)))
    throw InputError("The unknowns of the DoFHandler do not fit its cells. Call distribute_dofs() "
                     "after changing the mesh or the active FE indices.");
}

/// Only deal.II's Debug build would notice.
template <int dim>
void check_is_unfolded(const HpSpace<dim> &space)
{
  bool is_folded = false;
  for (const SpaceCell<dim> &cell : space.cells())
    for (const CellPoint<dim> &point : cell.points)
      is_folded = is_folded || !(point.weight > 0);
  if (dealii::Utilities::MPI::logical_or(is_folded, space.communicator()))
    throw InputError("The mapping folds a cell over. Refine the mesh along its curved boundaries, "
                     "or give the cells there a manifold too.");
}

/// result += the matrix of each component times that component of a cell's vector.
template <std::size_t m>
void add_by_component(const std::array<std::vector<double>, m> &matrices, const unsigned int n,
                      const double *vector, double *result, const bool transposed = false)
{
  for (unsigned int c = 0; c < m; ++c)
    dense::add_product(matrices[c].data(), n, transposed, vector + c * n, result + c * n);
}
} // namespace

template <int dim>
EmbeddedSpace<dim>::EmbeddedSpace(const dealii::Mapping<dim> &mapping,
                                  const dealii::DoFHandler<dim> &dof_handler)
    : dofs(&dof_handler), elements(dof_handler.get_fe_collection())
{
  // Without elements, the next check has the better message.
  const auto family = elements.size() == 0 ? nullptr : matching_family(elements);
  check_is_distributed(dof_handler);
  for (unsigned int k = 0; k < elements.size(); ++k)
    bases.emplace_back(elements[k], *family);

  const dealii::Triangulation<dim> &triangulation = dof_handler.get_triangulation();
  space = std::make_unique<HpSpace<dim>>(
      borrow_mesh(mapping, triangulation, elements.max_degree()), family,
      [&](const auto &cell) { return outer_cell(cell)->get_fe().degree; });
  check_is_unfolded(*space);
  for (unsigned int k = 0; k < space->layout().blocks.size(); ++k)
    element_indices.push_back(outer_cell(space->cell(k).iterator)->active_fe_index());

  auto &signals = triangulation.signals;
  for (auto *signal : {&signals.any_change, &signals.mesh_movement,
                       &signals.post_distributed_refinement, &signals.post_distributed_repartition})
    connections.emplace_back(signal->connect([this] { has_mesh_changed = true; }));
}

template <int dim>
typename EmbeddedSpace<dim>::OuterCell
EmbeddedSpace<dim>::outer_cell(const typename MappedMesh<dim>::Cell &cell) const
{
  return {&cell->get_triangulation(), cell->level(), cell->index(), dofs};
}

template <int dim>
void EmbeddedSpace<dim>::check_is_current() const
{
  const auto has_its_element = [&](const SpaceCell<dim> &cell)
  { return outer_cell(cell.iterator)->active_fe_index() == element_indices[cell.index]; };
  const bool is_current =
      !has_mesh_changed && dofs->n_dofs() == space->dof_handler().n_dofs() &&
      dofs->get_fe_collection() == elements &&
      &dofs->get_triangulation() == space->mesh().triangulation.get() &&
      std::all_of(space->cells().begin(), space->cells().end(), has_its_element);
  if (dealii::Utilities::MPI::logical_or(!is_current, space->communicator()))
    throw InputError("The mesh or its elements have changed since this EulerAssembler was made. "
                     "Make a new one after distribute_dofs().");
}

template <int dim>
typename EmbeddedSpace<dim>::Indices
EmbeddedSpace<dim>::outer_indices(const SpaceCell<dim> &cell) const
{
  Indices by_shape_function(cell.n_unknowns);
  outer_cell(cell.iterator)->get_dof_indices(by_shape_function);
  Indices indices;
  indices.reserve(cell.n_unknowns);
  for (const unsigned int i : basis(cell).shape_functions)
    indices.push_back(by_shape_function[i]);
  return indices;
}

template <int dim>
Vector EmbeddedSpace<dim>::import_vector(const OuterVector &vector, const std::string &name,
                                         const bool has_integrals) const
{
  check_is_current();
  const auto is_stored = [&](const dealii::TrilinosWrappers::types::int_type index)
  { return vector.trilinos_partitioner().MyGID(index); };
  const dealii::IndexSet &owned = dofs->locally_owned_dofs();
  const bool fits =
      vector.size() == dofs->n_dofs() && std::all_of(owned.begin(), owned.end(), is_stored);
  if (dealii::Utilities::MPI::logical_or(!fits, space->communicator()))
    throw InputError("The " + name + " has " + std::to_string(vector.size()) +
                     " entries, which are not the " + std::to_string(dofs->n_dofs()) +
                     " unknowns as the ranks own them. Make it from locally_owned_dofs().");

  Vector result = space->make_vector();
  std::vector<double> values;
  for (const SpaceCell<dim> &cell : space->cells())
  {
    values.resize(cell.n_unknowns);
    vector.extract_subvector_to(outer_indices(cell), values);
    // Coefficients change by T, and integrals by the inverse of its transpose.
    add_by_component(has_integrals ? basis(cell).inverse : basis(cell).forward,
                     basis(cell).n_functions, values.data(), result.begin() + cell.offset,
                     has_integrals);
  }
  return result;
}

template <int dim>
Vector EmbeddedSpace<dim>::import_function(const OuterVector &vector, const std::string &name) const
{
  return import_vector(vector, name, false);
}

template <int dim>
Vector EmbeddedSpace<dim>::import_integrals(const OuterVector &vector,
                                            const std::string &name) const
{
  return import_vector(vector, name, true);
}

template <int dim>
std::vector<double> EmbeddedSpace<dim>::outer_integrals(const SpaceCell<dim> &cell,
                                                        const double *integrals) const
{
  std::vector<double> values(cell.n_unknowns);
  add_by_component(basis(cell).transposed, basis(cell).n_functions, integrals, values.data());
  return values;
}

template <int dim>
const SpaceCell<dim> &EmbeddedSpace<dim>::inner_cell(const OuterCell &cell) const
{
  if (has_mesh_changed || &cell->get_dof_handler() != &*dofs ||
      cell->active_fe_index() != element_indices[space->cell(cell).index])
    throw InputError("The cell is not one of the mesh and DoFHandler that these workers were made "
                     "for. Make a new EulerAssembler, and new workers, after distribute_dofs().");
  return space->cell(cell);
}

template <int dim>
typename EmbeddedSpace<dim>::OuterVector
EmbeddedSpace<dim>::export_vector(const Vector &vector, Matrices BasisChange<dim>::*matrices) const
{
  OuterVector result(dofs->locally_owned_dofs(), space->communicator());
  std::vector<double> values;
  for (const SpaceCell<dim> &cell : space->cells())
  {
    values.assign(cell.n_unknowns, 0);
    add_by_component(basis(cell).*matrices, basis(cell).n_functions, vector.begin() + cell.offset,
                     values.data());
    result.set(outer_indices(cell), values);
  }
  result.compress(dealii::VectorOperation::insert);
  return result;
}

template <int dim>
typename EmbeddedSpace<dim>::OuterVector
EmbeddedSpace<dim>::export_function(const Vector &vector) const
{
  return export_vector(vector, &BasisChange<dim>::inverse);
}

template <int dim>
typename EmbeddedSpace<dim>::OuterVector
EmbeddedSpace<dim>::export_integrals(const Vector &vector) const
{
  return export_vector(vector, &BasisChange<dim>::transposed);
}

template class EmbeddedSpace<2>;
template class EmbeddedSpace<3>;
} // namespace fulmar::internal
