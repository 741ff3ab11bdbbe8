#include "distribute_mesh.h"

#include <fulmar/algebra/shared_failure.h>
#include <fulmar/base/errors.h>

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/grid/tria_description.h>

#include "curved_mapping.h"
#include "partition.h"

namespace fulmar::internal
{
namespace
{
void fill_triangulation(const TriangleMesh &mesh, dealii::Triangulation<2> &triangulation)
{
  std::vector<dealii::CellData<2>> cells(mesh.triangles.size(), dealii::CellData<2>(3));
  for (unsigned int k = 0; k < cells.size(); ++k)
    cells[k].vertices.assign(mesh.triangles[k].begin(), mesh.triangles[k].end());

  dealii::SubCellData boundary;
  for (const BoundaryEdge &edge : mesh.boundary_edges)
  {
    auto &line = boundary.boundary_lines.emplace_back(2);
    line.vertices.assign(edge.vertices.begin(), edge.vertices.end());
    line.boundary_id = mesh.domain[edge.piece].boundary_id;
  }
  triangulation.create_triangulation(mesh.vertices, cells, boundary);
}

/// One rank decides, so that unlike processors cannot disagree.
std::vector<unsigned int> choose_owners(const TriangleMesh &mesh,
                                        const std::vector<unsigned int> &costs,
                                        const MPI_Comm communicator)
{
  namespace mpi = dealii::Utilities::MPI;
  std::vector<unsigned int> owners(mesh.triangles.size());
  with_shared_failure<ComputationError>(communicator,
                                        [&]
                                        {
                                          if (mpi::this_mpi_process(communicator) == 0)
                                            owners = partition_triangles(
                                                mesh, costs, mpi::n_mpi_processes(communicator));
                                        });
  MPI_Bcast(owners.data(), owners.size(), MPI_UNSIGNED, 0, communicator);
  return owners;
}

MappedMesh<2> curve(const TriangleMesh &mesh, const unsigned int degree,
                    const std::shared_ptr<dealii::Triangulation<2>> &triangulation)
{
  const auto triangles =
      std::make_shared<const std::vector<CurvedTriangle>>(curved_triangles(mesh, degree));
  for (const CurvedTriangle &triangle : *triangles)
    if (!(triangle.jacobian_lower_bound() > 0))
    {
      std::ostringstream message;
      message << "The mesh has an invalid cell at (" << triangle.vertices[0] << ").";
      throw ComputationError(message.str());
    }

  const auto mapping_degree = [triangles](const MappedMesh<2>::Cell &cell)
  {
    std::size_t n_modes = 0;
    for (const auto &modes : (*triangles)[triangle_index(cell)].edge_modes)
      n_modes = std::max(n_modes, modes.size());
    return static_cast<unsigned int>(n_modes + 1);
  };
  return {triangulation, std::make_shared<CurvedMapping>(triangles, degree), mapping_degree, {}};
}
} // namespace

MappedMesh<2> distribute_mesh(const TriangleMesh &mesh, const std::vector<unsigned int> &costs,
                              const MPI_Comm communicator)
{
  dealii::Triangulation<2> whole;
  fill_triangulation(mesh, whole);
  const std::vector<unsigned int> owners = choose_owners(mesh, costs, communicator);
  for (const auto &cell : whole.active_cell_iterators())
    cell->set_subdomain_id(owners[cell->active_cell_index()]);

  const auto triangulation =
      std::make_shared<dealii::parallel::fullydistributed::Triangulation<2>>(communicator);
  triangulation->create_triangulation(
      dealii::TriangulationDescription::Utilities::create_description_from_triangulation(
          whole, communicator));

  MappedMesh<2> result = curve(mesh, geometry_degree, triangulation);
  result.enriched =
      std::make_shared<MappedMesh<2>>(curve(mesh, enriched_geometry_degree, triangulation));
  return result;
}
} // namespace fulmar::internal
