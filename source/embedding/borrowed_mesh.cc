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
template <int dim>
void check_cells(const dealii::Mapping<dim> &mapping,
                 const dealii::Triangulation<dim> &triangulation)
{
  for (const auto &shape : triangulation.get_reference_cells())
    if (!mapping.is_compatible_with(shape))
      throw InputError(
          "The mapping does not fit cells of the shape " + shape.to_string() +
          ". Use MappingQ for quadrilaterals and hexahedra, and MappingFE for triangles.");
  if (!triangulation.all_reference_cells_are_hyper_cube() && triangulation.has_hanging_nodes())
    throw InputError("The triangles have hanging nodes, where deal.II cannot integrate. Refine all "
                     "of them, or use quadrilaterals.");
  if (dealii::Utilities::MPI::logical_or(!triangulation.get_periodic_face_map().empty(),
                                         communicator_of(triangulation)))
    throw InputError("The triangulation has periodic faces, which Fulmar does not take. Give them "
                     "boundary conditions.");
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
