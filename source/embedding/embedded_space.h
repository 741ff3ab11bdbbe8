#pragma once

#include <fulmar/internal/hp_space.h>
#include <fulmar/internal/versions.h>

#include <deal.II/lac/trilinos_vector.h>

#include "basis_change.h"

namespace fulmar::internal
{
/**
 * An application's DoFHandler, and an HpSpace of the same functions on the same cells. The second
 * has the hierarchical basis and the numbering by cells that the assemblers and solvers work in.
 */
template <int dim>
class EmbeddedSpace
{
public:
  using OuterVector = dealii::TrilinosWrappers::MPI::Vector;
  using OuterCell = typename dealii::DoFHandler<dim>::active_cell_iterator;
  using Indices = std::vector<dealii::types::global_dof_index>;

  /// Throws InputError.
  EmbeddedSpace(const dealii::Mapping<dim> &mapping, const dealii::DoFHandler<dim> &dof_handler);

  // The triangulation's signals know its address.
  EmbeddedSpace(const EmbeddedSpace &) = delete;
  EmbeddedSpace &operator=(const EmbeddedSpace &) = delete;

  const HpSpace<dim> &inner() const { return *space; }
  const dealii::DoFHandler<dim> &outer() const { return *dofs; }

  /// Throws InputError on all ranks if the mesh or the elements have changed.
  void check_is_current() const;

  /// One rank may call it alone. Throws InputError for a cell that is not of this space.
  const SpaceCell<dim> &inner_cell(const OuterCell &cell) const;

  const BasisChange<dim> &basis(const SpaceCell<dim> &cell) const
  {
    return bases[element_indices[cell.index]];
  }

  /// The present numbers of the unknowns of a cell or ghost, component after component.
  Indices outer_indices(const SpaceCell<dim> &cell) const;

  /// Checks the space and the vector, whose `name` is for the message.
  Vector import_function(const OuterVector &vector, const std::string &name) const;

  /// The same for a vector of integrals against the shape functions, such as a residual.
  Vector import_integrals(const OuterVector &vector, const std::string &name) const;

  OuterVector export_function(const Vector &vector) const;

  OuterVector export_integrals(const Vector &vector) const;

  /// The same for one cell, in the order of outer_indices().
  std::vector<double> outer_integrals(const SpaceCell<dim> &cell, const double *integrals) const;

private:
  using Matrices = std::array<std::vector<double>, n_equations<dim>>;

  OuterCell outer_cell(const typename MappedMesh<dim>::Cell &cell) const;
  Vector import_vector(const OuterVector &vector, const std::string &name,
                       bool has_integrals) const;
  OuterVector export_vector(const Vector &vector, Matrices BasisChange<dim>::*matrices) const;

  ObserverPointer<const dealii::DoFHandler<dim>> dofs;
  dealii::hp::FECollection<dim> elements;
  std::vector<BasisChange<dim>> bases;
  std::unique_ptr<HpSpace<dim>> space;

  /// The application's active FE index of each cell and ghost.
  std::vector<unsigned int> element_indices;

  bool has_mesh_changed = false;
  std::vector<boost::signals2::scoped_connection> connections;
};
} // namespace fulmar::internal
