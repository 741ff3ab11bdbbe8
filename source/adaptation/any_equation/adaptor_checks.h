#pragma once

#include <fulmar/adaptation/triangulation_adaptor.h>
#include <fulmar/geometry/triangle_mesh.h>

namespace fulmar::internal
{
// All ranks call these, and all throw InputError if one finds a misuse of TriangulationAdaptor.

/// The first mesh, if the constructor's arguments are sound.
TriangleMesh checked_first_mesh(const dealii::Triangulation<2> &first_mesh,
                                const TriangulationAdaptor::Settings &settings,
                                MPI_Comm communicator);

/// The first `n_weights` vectors are the solution and any adjoint.
void check_adapt_arguments(const dealii::DoFHandler<2> &dof_handler,
                           const std::vector<TriangulationAdaptor::Vector *> &vectors,
                           unsigned int n_weights, const dealii::Vector<float> &indicators,
                           double reduction);
} // namespace fulmar::internal
