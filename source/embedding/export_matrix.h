#pragma once

#include <deal.II/lac/trilinos_sparse_matrix.h>

#include "assemblers/matrix.h"
#include "embedded_space.h"

namespace fulmar::internal
{
/**
 * Overwrites an application's matrix with one of the inner space, or with its transpose. Throws
 * InputError on all ranks if its pattern lacks an entry.
 */
template <int dim>
void export_matrix(const EmbeddedSpace<dim> &space, const EulerMatrix<dim> &source, bool transposed,
                   dealii::TrilinosWrappers::SparseMatrix &target);
} // namespace fulmar::internal
