#include "adaptor_checks.h"

#include <fulmar/adaptation/space_adaptor.h>
#include <fulmar/algebra/shared_failure.h>
#include <fulmar/internal/versions.h>

#include "geometry/cells/curved_triangle.h"
#include "imported_mesh.h"

namespace fulmar::internal
{
namespace
{
template <typename... Parts>
void require(const bool condition, const Parts &...parts)
{
  if (condition)
    return;
  std::ostringstream message;
  (message << ... << parts);
  throw InputError(message.str());
}

bool is_same_on_all_ranks(const std::vector<double> &values, const MPI_Comm communicator)
{
  namespace mpi = dealii::Utilities::MPI;
  return mpi::min<int>(mpi::broadcast(communicator, values) == values, communicator) == 1;
}

void check_adaptor_settings(const TriangulationAdaptor::Settings &settings)
{
  require(settings.n_components > 0, "n_components is 0. It must be at least 1.");
  require(1 <= settings.min_degree && settings.min_degree <= settings.max_degree &&
              settings.max_degree <= max_supported_degree,
          "min_degree is ", settings.min_degree, " and max_degree is ", settings.max_degree,
          ". They must keep to 1 <= min_degree <= max_degree <= ", max_supported_degree, ".");
  require(settings.max_aspect_ratio >= 1, "max_aspect_ratio is ", settings.max_aspect_ratio,
          ". It must be at least 1, which gives isotropic cells.");
}

void check_boundary_values(const TriangulationAdaptor::Settings &settings, const TriangleMesh &mesh)
{
  for (const auto &[id, function] : settings.boundary_values)
  {
    require(function != nullptr, "boundary_values[", id, "] is a null pointer. Leave it out.");
    require(function->n_components == settings.n_components, "boundary_values[", id, "] has ",
            function->n_components, " components, but n_components is ", settings.n_components,
            ". Make them the same.");
    require(std::any_of(mesh.domain.begin(), mesh.domain.end(),
                        [id = id](const BoundaryPiece &piece) { return piece.boundary_id == id; }),
            "boundary_values has the id ", id, ", which the first mesh has not. Leave it out.");
  }
}

void check_curved_cells(const TriangleMesh &mesh)
{
  for (const unsigned int degree : {geometry_degree, enriched_geometry_degree})
    for (const CurvedTriangle &triangle : curved_triangles(mesh, degree))
      require(
          triangle.jacobian_lower_bound() > 0, "The first mesh has a triangle at (",
          triangle.vertices[0][0], ", ", triangle.vertices[0][1],
          ") that is inverted when its boundary is curved. Refine the mesh along the boundary.");
}

void check_adapted_vector(const dealii::DoFHandler<2> &dof_handler,
                          const TriangulationAdaptor::Vector *vector, const std::string &name)
{
  require(vector != nullptr, name, " is a null pointer. Leave it out.");
  require(vector->size() == dof_handler.n_dofs(), name, " has ", vector->size(),
          " entries, but the present mesh has ", dof_handler.n_dofs(),
          " unknowns. Start from make_vector(), or carry it over in every adapt().");
  const dealii::IndexSet &owned = dof_handler.locally_owned_dofs();
  require(vector->locally_owned_size() == owned.n_elements() &&
              (owned.is_empty() || vector->in_local_range(*owned.begin())),
          name, " is not spread over the ranks as the unknowns are. Start from make_vector().");
  require(std::all_of(vector->begin(), vector->end(),
                      [](const double value) { return std::isfinite(value); }),
          name, " has an entry that is not finite. Check that the solver converged.");
}

void check_indicators(const dealii::Triangulation<2> &mesh, const dealii::Vector<float> &indicators)
{
  require(indicators.size() == mesh.n_active_cells(), "There are ", indicators.size(),
          " indicators, but triangulation().n_active_cells() is ", mesh.n_active_cells(),
          ". Give one for each active cell index.");
  for (const auto &cell : mesh.active_cell_iterators())
    if (const float value = indicators[cell->active_cell_index()]; cell->is_locally_owned())
      require(std::isfinite(value) && value >= 0, "Indicator ", cell->active_cell_index(), " is ",
              value, ". It must be finite and not negative.");
}
} // namespace

TriangleMesh checked_first_mesh(const dealii::Triangulation<2> &first_mesh,
                                const TriangulationAdaptor::Settings &settings,
                                const MPI_Comm communicator)
{
  require(dealii::Utilities::MPI::job_supports_mpi(), "MPI is not initialised. Create a ",
          "dealii::Utilities::MPI::MPI_InitFinalize at the start of main().");
  require(communicator != MPI_COMM_NULL,
          "The communicator is MPI_COMM_NULL. Make the adaptor only on the ranks that share it.");

  TriangleMesh mesh;
  with_shared_failure<InputError>(communicator,
                                  [&]
                                  {
                                    check_adaptor_settings(settings);
                                    mesh = import_mesh(first_mesh);
                                    check_boundary_values(settings, mesh);
                                    check_curved_cells(mesh);
                                  });

  std::vector<double> numbers = {1. * settings.n_components, 1. * settings.min_degree,
                                 1. * settings.max_degree, settings.max_aspect_ratio};
  for (const auto &triangle : mesh.triangles)
    for (const unsigned int vertex : triangle)
      numbers.insert(numbers.end(), {mesh.vertices[vertex][0], mesh.vertices[vertex][1]});
  for (const BoundaryPiece &piece : mesh.domain)
    numbers.insert(numbers.end(), {1. * piece.boundary_id, piece.curve->position(0.5).norm()});
  require(is_same_on_all_ranks(numbers, communicator),
          "The first mesh or the settings differ between ranks. Give all the same ones.");
  return mesh;
}

void check_adapt_arguments(const dealii::DoFHandler<2> &dof_handler,
                           const std::vector<TriangulationAdaptor::Vector *> &vectors,
                           const unsigned int n_weights, const dealii::Vector<float> &indicators,
                           const double reduction)
{
  const auto check = [&]
  {
    for (unsigned int k = 0; k < vectors.size(); ++k)
      check_adapted_vector(dof_handler, vectors[k],
                           k == 0          ? "The solution"
                           : k < n_weights ? "The adjoint"
                                           : "others[" + std::to_string(k - n_weights) + "]");
    check_indicators(dof_handler.get_triangulation(), indicators);
    require(0 < reduction && reduction <= 1, "The reduction is ", reduction,
            ". It must be above 0 and at most 1.");
  };
  const MPI_Comm communicator = communicator_of(dof_handler);
  with_shared_failure<InputError>(communicator, check);
  require(is_same_on_all_ranks({reduction, 1. * vectors.size(), 1. * n_weights}, communicator),
          "The reduction or the number of vectors differs between ranks. Give all the same.");
}
} // namespace fulmar::internal
