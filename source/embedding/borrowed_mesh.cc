#include "borrowed_mesh.h"

#include <fulmar/base/errors.h>
#include <fulmar/internal/versions.h>

#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/mapping_cartesian.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/fe/mapping_q1.h>

namespace fulmar::internal
{
namespace
{
/// Whether a periodic face is a translate of its match, with another cell on the other side.
template <int dim>
bool is_translated(const typename MappedMesh<dim>::Cell &cell, const unsigned int f)
{
  const auto neighbor = cell->periodic_neighbor(f);
  const auto face = cell->face(f);
  const auto match = neighbor->face(cell->periodic_neighbor_face_no(f));
  const dealii::Tensor<1, dim> period = match->center() - face->center();
  for (const unsigned int v : face->vertex_indices())
  {
    bool has_image = false;
    for (const unsigned int other : match->vertex_indices())
      has_image = has_image ||
                  match->vertex(other).distance(face->vertex(v) + period) < 1e-8 * face->diameter();
    if (!has_image)
      return false;
  }

  // Half a turn takes a face to a translate too.
  dealii::Tensor<1, dim> normal;
  if constexpr (dim == 2)
    normal = cross_product_2d(face->vertex(1) - face->vertex(0));
  else
    normal = cross_product_3d(face->vertex(1) - face->vertex(0), face->vertex(2) - face->vertex(0));
  return (normal * (cell->center() - face->center())) *
             (normal * (neighbor->center() - match->center())) <
         0;
}

template <int dim>
void check_periodic_faces(const dealii::Triangulation<dim> &triangulation)
{
  bool is_turned = false;
  bool is_own_neighbor = false;
  for (const auto &entry : triangulation.get_periodic_face_map())
  {
    const auto &[cell, f] = entry.first;
    is_turned = is_turned || (cell->level() == 0 && !is_translated<dim>(cell, f));
    is_own_neighbor = is_own_neighbor || (cell->is_active() && cell->is_locally_owned() &&
                                          cell->periodic_neighbor(f) == cell);
  }
  if (dealii::Utilities::MPI::logical_or(is_turned, communicator_of(triangulation)))
    throw InputError("Periodic faces are turned against each other, and Fulmar does not turn the "
                     "velocity. Join only faces that are translates.");
  if (dealii::Utilities::MPI::logical_or(is_own_neighbor, communicator_of(triangulation)))
    throw InputError("A cell is its own periodic neighbour. Refine the mesh, so that it has at "
                     "least two cells across each period.");
}

template <int dim>
void check_cells(const dealii::Mapping<dim> &mapping,
                 const dealii::Triangulation<dim> &triangulation)
{
  for (const auto &shape : triangulation.get_reference_cells())
    if (!mapping.is_compatible_with(shape))
      throw InputError(
          "The mapping does not fit cells of the shape " + shape.to_string() +
          ". Use MappingQ for quadrilaterals and hexahedra, and MappingFE for simplices.");
  if (!triangulation.all_reference_cells_are_hyper_cube() && triangulation.has_hanging_nodes())
    throw InputError("The simplices have hanging nodes, where deal.II cannot integrate. Refine all "
                     "of them, or use quadrilaterals or hexahedra.");
  if (dim == 3 && !triangulation.all_reference_cells_are_hyper_cube() &&
      !triangulation.get_periodic_face_map().empty())
    throw InputError(
        "The tetrahedra have periodic faces, which Fulmar cannot join. Use hexahedra.");
  check_periodic_faces(triangulation);
}

/// A mapping that does not tell is integrated like one of a degree more than the elements.
template <int dim>
unsigned int degree_of_mapping(const dealii::Mapping<dim> &mapping,
                               const unsigned int element_degree)
{
  if (const auto *polynomial = dynamic_cast<const dealii::MappingQ<dim> *>(&mapping))
    return polynomial->get_degree();
  if (const auto *polynomial = dynamic_cast<const dealii::MappingFE<dim> *>(&mapping))
    return polynomial->get_degree();
  if (dynamic_cast<const dealii::MappingCartesian<dim> *>(&mapping) != nullptr)
    return 1;
  return std::max(2u, element_degree + 1);
}

/// Null if there is none. A derived class may have its own geometry, so the types must be exact.
template <int dim>
std::shared_ptr<const dealii::Mapping<dim>> closer_to_manifolds(const dealii::Mapping<dim> &mapping,
                                                                const unsigned int degree)
{
  // On a circle an odd degree is no better than the even one below it, hence two more.
  if (typeid(mapping) == typeid(dealii::MappingQ<dim>) ||
      typeid(mapping) == typeid(dealii::MappingQ1<dim>))
    return std::make_shared<dealii::MappingQ<dim>>(degree + 2);
  if (typeid(mapping) == typeid(dealii::MappingFE<dim>) && degree == 1 &&
      mapping.is_compatible_with(dealii::ReferenceCells::get_simplex<dim>()))
    return std::make_shared<dealii::MappingFE<dim>>(dealii::FE_SimplexP<dim>(2));
  return nullptr;
}
} // namespace

template <int dim>
MappedMesh<dim> borrow_mesh(const dealii::Mapping<dim> &mapping,
                            const dealii::Triangulation<dim> &triangulation,
                            const unsigned int element_degree)
{
  check_cells(mapping, triangulation);
  const auto mapped_by = [&](const std::shared_ptr<const dealii::Mapping<dim>> &shape)
  {
    MappedMesh<dim> mesh;
    mesh.triangulation.reset(&triangulation, [](const auto * /*borrowed*/) {});
    mesh.mapping = shape;
    mesh.mapping_degree = [degree = degree_of_mapping(*shape, element_degree)](const auto &)
    { return degree; };
    return mesh;
  };

  MappedMesh<dim> mesh = mapped_by(mapping.clone());
  if (const auto closer = closer_to_manifolds(mapping, degree_of_mapping(mapping, element_degree)))
    mesh.enriched = std::make_shared<MappedMesh<dim>>(mapped_by(closer));
  return mesh;
}

template MappedMesh<2> borrow_mesh(const dealii::Mapping<2> &, const dealii::Triangulation<2> &,
                                   unsigned int);
template MappedMesh<3> borrow_mesh(const dealii::Mapping<3> &, const dealii::Triangulation<3> &,
                                   unsigned int);
} // namespace fulmar::internal
