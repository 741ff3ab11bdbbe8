#include "distribute_mesh.h"

#include <fulmar/algebra/shared_failure.h>
#include <fulmar/base/errors.h>

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria_description.h>

#include <map>

#include "curved_mapping.h"
#include "geometry/cells/periodic_edges.h"
#include "parallel/simplex_shares.h"

namespace fulmar::internal
{
namespace
{
/// The cells of all ranks along the periodic sides.
struct PeriodicCells
{
  PeriodicCells(const Domain &domain, const std::vector<LooseTriangle> &own,
                const MPI_Comm communicator)
  {
    if (!is_periodic(domain))
      return;
    std::copy_if(own.begin(), own.end(), std::back_inserter(cells),
                 [&](const LooseTriangle &cell) { return has_periodic_edge(domain, cell); });
    owners = gather_everywhere(
        std::vector(cells.size(), dealii::Utilities::MPI::this_mpi_process(communicator)),
        communicator);
    cells = gather_everywhere(cells, communicator);
    pairs = partner_edges(domain, cells);
  }

  std::vector<LooseTriangle> cells;
  std::vector<unsigned int> owners;
  std::vector<std::array<TriangleEdge, 2>> pairs;
};

/// A rank's cells and ghosts, in the order of their ids.
struct KnownCells
{
  KnownCells(const std::vector<LooseTriangle> &own, const PeriodicCells &periodic,
             const MPI_Comm communicator)
  {
    const ByRank<LooseTriangle> ghosts = ghost_cells(own, communicator);
    const unsigned int own_rank = dealii::Utilities::MPI::this_mpi_process(communicator);
    std::vector<std::pair<const LooseTriangle *, unsigned int>> all;
    for (unsigned int rank = 0; rank < ghosts.size(); ++rank)
      for (const LooseTriangle &cell : rank == own_rank ? own : ghosts[rank])
        all.emplace_back(&cell, rank);
    for (const auto &pair : periodic.pairs)
      for (unsigned int side = 0; side < 2; ++side)
        if (const unsigned int k = pair[side].triangle;
            periodic.owners[pair[1 - side].triangle] == own_rank)
          all.emplace_back(&periodic.cells[k], periodic.owners[k]);
    std::sort(all.begin(), all.end(),
              [](const auto &a, const auto &b) { return a.first->id < b.first->id; });
    all.erase(std::unique(all.begin(), all.end(),
                          [](const auto &a, const auto &b) { return a.first->id == b.first->id; }),
              all.end());
    for (const auto &[cell, owner] : all)
    {
      cells.push_back(*cell);
      owners.push_back(owner);
    }
  }

  std::vector<LooseTriangle> cells;
  std::vector<unsigned int> owners;
};

dealii::TriangulationDescription::Description<2, 2>
describe_part(const TriangleMesh &mesh, const KnownCells &known, const MPI_Comm communicator)
{
  dealii::TriangulationDescription::Description<2, 2> description;
  description.comm = communicator;
  description.settings = dealii::TriangulationDescription::default_setting;
  description.smoothing = dealii::Triangulation<2>::none;
  description.coarse_cell_vertices = mesh.vertices;
  description.cell_infos.resize(1);
  for (std::size_t k = 0; k < known.cells.size(); ++k)
  {
    const LooseTriangle &cell = known.cells[k];
    description.coarse_cells.emplace_back(3).vertices.assign(mesh.triangles[k].begin(),
                                                             mesh.triangles[k].end());
    description.coarse_cell_index_to_coarse_cell_id.push_back(cell.id);

    auto &info = description.cell_infos[0].emplace_back();
    info.id = dealii::CellId(cell.id, {}).to_binary<2>();
    info.subdomain_id = known.owners[k];
    info.level_subdomain_id = dealii::numbers::artificial_subdomain_id;
    info.manifold_id = dealii::numbers::flat_manifold_id;
    info.manifold_line_ids.fill(dealii::numbers::flat_manifold_id);
    // deal.II's face i of a triangle runs from vertex i to the next too.
    for (unsigned int face = 0; face < 3; ++face)
      if (cell.pieces[face] != LooseTriangle::interior)
        info.boundary_ids.emplace_back(face, mesh.domain[cell.pieces[face]].boundary_id);
  }
  return description;
}

/// Makes neighbours of the pairs whose cells are both known.
void join_periodic_sides(const PeriodicCells &periodic, dealii::Triangulation<2> &triangulation)
{
  using Cell = dealii::Triangulation<2>::cell_iterator;
  if (periodic.pairs.empty())
    return;
  std::map<std::uint64_t, Cell> known;
  for (const Cell &cell : triangulation.cell_iterators())
    if (cell->at_boundary() && !cell->is_artificial())
      known[cell->id().get_coarse_cell_id()] = cell;

  std::vector<dealii::GridTools::PeriodicFacePair<Cell>> faces;
  for (const auto &[first, second] : periodic.pairs)
  {
    const auto a = known.find(periodic.cells[first.triangle].id);
    const auto b = known.find(periodic.cells[second.triangle].id);
    if (a != known.end() && b != known.end())
    {
      auto &face = faces.emplace_back();
      face.cell[0] = a->second;
      face.cell[1] = b->second;
      face.face_idx[0] = first.edge;
      face.face_idx[1] = second.edge;
      face.orientation = standard_orientation;
    }
  }
  triangulation.add_periodicity(faces);
}

MappedMesh<2> curve(const Domain &domain, const std::vector<LooseTriangle> &cells,
                    const unsigned int degree)
{
  const auto triangles = std::make_shared<std::vector<CurvedTriangle>>();
  for (const LooseTriangle &cell : cells)
    if (!(triangles->emplace_back(curved_triangle(domain, cell, degree)).jacobian_lower_bound() >
          0))
    {
      std::ostringstream message;
      message << "The mesh has an invalid cell at (" << cell.vertices[0] << ").";
      throw ComputationError(message.str());
    }

  const auto mapping_degree = [triangles](const MappedMesh<2>::Cell &cell)
  {
    std::size_t n_modes = 0;
    for (const auto &modes : (*triangles)[cell->index()].edge_modes)
      n_modes = std::max(n_modes, modes.size());
    return static_cast<unsigned int>(n_modes + 1);
  };
  return {{}, std::make_shared<CurvedMapping>(triangles, degree), mapping_degree, {}};
}
} // namespace

TrianglePart make_part(const Domain &domain, std::vector<LooseTriangle> cells,
                       const MPI_Comm communicator)
{
  const PeriodicCells periodic(domain, cells, communicator);
  const KnownCells known(cells, periodic, communicator);
  TrianglePart part{std::move(cells), join_triangles(domain, known.cells), {}};
  const auto enriched = std::make_shared<MappedMesh<2>>();
  with_shared_failure<ComputationError>(communicator,
                                        [&]
                                        {
                                          part.mapped = curve(domain, known.cells, geometry_degree);
                                          *enriched =
                                              curve(domain, known.cells, enriched_geometry_degree);
                                        });

  const auto triangulation =
      std::make_shared<dealii::parallel::fullydistributed::Triangulation<2>>(communicator);
  triangulation->create_triangulation(describe_part(part.patch.mesh, known, communicator));
  join_periodic_sides(periodic, *triangulation);
  part.mapped.triangulation = enriched->triangulation = triangulation;
  part.mapped.enriched = enriched;
  return part;
}

bool covers_domain(const Domain &domain, const std::vector<LooseTriangle> &cells,
                   const MPI_Comm communicator)
{
  DomainCover cover(domain, cells);
  dealii::Utilities::MPI::sum(cover.n_edges_on_piece, communicator, cover.n_edges_on_piece);
  cover.n_stray_edges = dealii::Utilities::MPI::sum(cover.n_stray_edges, communicator);
  return cover.is_exact();
}

std::vector<LooseTriangle> slice_of(const TriangleMesh &mesh, const MPI_Comm communicator)
{
  const auto [first, end] = even_share(mesh.triangles.size(), communicator);
  TriangleMesh slice = mesh;
  slice.triangles.assign(mesh.triangles.begin() + first, mesh.triangles.begin() + end);
  std::vector<LooseTriangle> cells = loose_triangles(slice);
  for (LooseTriangle &cell : cells)
    cell.id += first;
  return cells;
}

MappedMesh<2> distribute_mesh(const TriangleMesh &mesh, const MPI_Comm communicator)
{
  const std::vector<LooseTriangle> cells = slice_of(mesh, communicator);
  return make_part(mesh.domain,
                   balanced_share(cells, std::vector<float>(cells.size(), 1), communicator),
                   communicator)
      .mapped;
}
} // namespace fulmar::internal
