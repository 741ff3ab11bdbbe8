#pragma once

#include <fulmar/internal/mapped_mesh.h>

namespace fulmar::internal
{
/**
 * An application's triangulation, which must outlive the result, with a copy of its mapping. Where
 * that interpolates the manifolds, the enriched mesh does so at a higher degree. All ranks call it.
 * Throws InputError.
 */
template <int dim>
MappedMesh<dim> borrow_mesh(const dealii::Mapping<dim> &mapping,
                            const dealii::Triangulation<dim> &triangulation,
                            unsigned int element_degree);
} // namespace fulmar::internal
