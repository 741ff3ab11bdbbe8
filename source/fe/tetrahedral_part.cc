#include "tetrahedral_part.h"

#include <fulmar/algebra/shared_failure.h>
#include <fulmar/base/errors.h>

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/grid/tria_description.h>

#include "geometry/curves/message_text.h"
#include "parallel/simplex_shares.h"
#include "tetrahedral_mapping.h"

namespace fulmar::internal
{
namespace
{
dealii::TriangulationDescription::Description<3, 3>
describe_tetrahedra(const Surface &surface, const std::vector<LooseTetrahedron> &cells,
                    const std::vector<unsigned int> &owners, const MPI_Comm communicator)
{
  dealii::TriangulationDescription::Description<3, 3> description;
  description.comm = communicator;
  description.settings = dealii::TriangulationDescription::default_setting;
  description.smoothing = dealii::Triangulation<3>::none;
  description.cell_infos.resize(1);
  const ShareVertices vertices(cells);
  description.coarse_cell_vertices.resize(vertices.names.size());
  for (std::size_t k = 0; k < cells.size(); ++k)
  {
    const LooseTetrahedron &cell = cells[k];
    const unsigned int *corners = &vertices.corners[4 * k];
    description.coarse_cells.emplace_back(4).vertices.assign(corners, corners + 4);
    description.coarse_cell_index_to_coarse_cell_id.push_back(cell.id);

    auto &info = description.cell_infos[0].emplace_back();
    info.id = dealii::CellId(cell.id, {}).to_binary<3>();
    info.subdomain_id = owners[k];
    info.level_subdomain_id = dealii::numbers::artificial_subdomain_id;
    info.manifold_id = dealii::numbers::flat_manifold_id;
    info.manifold_line_ids.fill(dealii::numbers::flat_manifold_id);
    info.manifold_quad_ids.fill(dealii::numbers::flat_manifold_id);
    for (unsigned int v = 0; v < 4; ++v)
    {
      description.coarse_cell_vertices[corners[v]] = cell.vertices[v];
      // deal.II's face 3 - v is opposite the vertex v.
      if (cell.faces[v].is_set())
        info.boundary_ids.emplace_back(3 - v, surface.facets()[cell.faces[v].facet].boundary_id);
    }
  }
  return description;
}

MappedMesh<3> curve_tetrahedra(const Surface &surface, const std::vector<LooseTetrahedron> &cells,
                               const unsigned int degree)
{
  const auto shapes = std::make_shared<std::vector<CurvedTetrahedron>>();
  CellCurving curving(surface, degree);
  for (const LooseTetrahedron &cell : cells)
    if (!(shapes->emplace_back(curving.curved(cell)).jacobian_lower_bound() > 0))
      throw ComputationError("The mesh has an invalid cell at " + rounded(cell.vertices[0]) + '.');
  const auto mapping_degree = [shapes](const MappedMesh<3>::Cell &cell)
  { return (*shapes)[cell->index()].degree; };
  return {{}, std::make_shared<TetrahedralMapping>(shapes, degree), mapping_degree, {}};
}
} // namespace

TetrahedralPart::TetrahedralPart(const Surface &surface, std::vector<LooseTetrahedron> own_cells,
                                 const MPI_Comm communicator)
    : cells(std::move(own_cells))
{
  const ByRank<LooseTetrahedron> ghosts = ghost_cells(cells, communicator);
  const unsigned int own_rank = dealii::Utilities::MPI::this_mpi_process(communicator);
  std::map<std::uint64_t, std::pair<const LooseTetrahedron *, unsigned int>> by_id;
  for (unsigned int rank = 0; rank < ghosts.size(); ++rank)
    for (const LooseTetrahedron &cell : rank == own_rank ? cells : ghosts[rank])
      by_id[cell.id] = {&cell, rank};
  std::vector<unsigned int> owners;
  for (const auto &[id, entry] : by_id)
  {
    known_cells.push_back(*entry.first);
    owners.push_back(entry.second);
  }

  const auto enriched = std::make_shared<MappedMesh<3>>();
  with_shared_failure<ComputationError>(
      communicator,
      [&]
      {
        mapped = curve_tetrahedra(surface, known_cells, tetrahedron_degree);
        *enriched = curve_tetrahedra(surface, known_cells, enriched_tetrahedron_degree);
      });
  const auto triangulation =
      std::make_shared<dealii::parallel::fullydistributed::Triangulation<3>>(communicator);
  triangulation->create_triangulation(
      describe_tetrahedra(surface, known_cells, owners, communicator));
  mapped.triangulation = enriched->triangulation = triangulation;
  mapped.enriched = enriched;
}
} // namespace fulmar::internal
