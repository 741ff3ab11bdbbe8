#include "plane_mesh.h"

#include <fulmar/base/errors.h>

#include <algorithm>

#include "boundary_tags.h"
#include "geometry/curves/message_text.h"
#include "geometry/readers/within_memory.h"
#include "loop_pieces.h"
#include "mend_wall_cells.h"

namespace fulmar::internal
{
namespace
{
/// Moves the boundary's vertices onto its curves. Returns a vertex of a cell that this inverts.
std::optional<Point2> snap_vertices(const std::vector<FittedLoop> &loops, TriangleMesh &mesh)
{
  for (const FittedLoop &loop : loops)
    for (const LoopPiece &piece : loop.pieces)
      for (std::size_t i = 0; i + 1 < piece.vertices.size(); ++i)
        mesh.vertices[piece.vertices[i]] = piece.curve->position(piece.parameters[i]);
  for (const auto &[a, b, c] : mesh.triangles)
    if (!(plumpness(mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]) > 1e-14))
      return mesh.vertices[a];
  return std::nullopt;
}

InputError uncurvable(const MeshFile &file, const Point2 &place)
{
  return InputError{file.file_name + ": the cell at " + rounded(place) + " is inverted when the " +
                    "boundary is curved through its nodes. Check them, or refine the mesh there."};
}

/// Rounding is smoothed out unless the cells are thinner than it.
std::vector<FittedLoop> fit_loops(const MeshFile &file, const PlaneCells &cells, TriangleMesh &mesh)
{
  const std::vector<BoundaryLoop> loops = boundary_loops(file, cells.open_sides);
  for (bool smooths = true;; smooths = false)
  {
    std::vector<FittedLoop> fitted;
    fitted.reserve(loops.size());
    for (const BoundaryLoop &loop : loops)
      fitted.push_back(fit_loop(loop, smooths));
    mesh.vertices = cells.vertices;
    const std::optional<Point2> inverted = snap_vertices(fitted, mesh);
    if (!inverted)
      return fitted;
    if (!smooths)
      throw uncurvable(file, *inverted);
  }
}

/// Describes the holes, and puts their loops in the same order.
std::vector<MeshHole> order_holes(std::vector<FittedLoop> &loops)
{
  std::vector<std::pair<MeshHole, FittedLoop>> pairs;
  for (std::size_t i = 1; i < loops.size(); ++i)
    pairs.emplace_back(describe_hole(loops[i]), loops[i]);
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](const auto &a, const auto &b)
                   { return a.first.section.chord() > b.first.section.chord(); });
  std::vector<MeshHole> holes;
  for (auto &[hole, loop] : pairs)
  {
    holes.push_back(std::move(hole));
    loops[holes.size()] = std::move(loop);
  }
  return holes;
}

/// Makes the boundaries, the domain and the boundary edges.
void assign_boundaries(const MeshFile &file, const std::vector<FittedLoop> &loops,
                       PlaneMesh &result)
{
  TriangleMesh &mesh = result.mesh;
  std::vector<BoundaryPatch> patches;
  for (unsigned int loop = 0; loop < loops.size(); ++loop)
    for (const LoopPiece &piece : loops[loop].pieces)
    {
      patches.push_back({piece.tag, loop, piece.vertices.size() - 1});
      for (std::size_t i = 1; i < piece.vertices.size(); ++i)
        mesh.boundary_edges.push_back({{{piece.vertices[i - 1], piece.vertices[i]}},
                                       static_cast<unsigned int>(mesh.domain.size()),
                                       {{piece.parameters[i - 1], piece.parameters[i]}}});
      mesh.domain.push_back({piece.curve});
    }

  result.boundaries = gather_boundaries(file, patches);
  for (std::size_t piece = 0; piece < patches.size(); ++piece)
    mesh.domain[piece].boundary_id = patches[piece].boundary_id;
  for (const MeshBoundary &boundary : result.boundaries)
    for (const unsigned int index : boundary.holes)
    {
      MeshHole &hole = result.holes[index];
      hole.boundary_ids.push_back(boundary.boundary_id);
      if (hole.section.title.empty())
        hole.section.title = boundary.name;
    }
}

void warn_of_corners(const MeshFile &file, const FittedLoop &loop,
                     std::vector<std::string> &warnings)
{
  if (!loop.forced_corners.empty())
    warnings.push_back(file.file_name + ": no smooth curve follows the boundary's nodes near " +
                       rounded(loop.forced_corners[0]) + ", so it is given " +
                       counted(loop.forced_corners.size(), "corner", "corners") +
                       ". Check the nodes, or refine the mesh there.");
  const std::size_t n_gentle =
      std::count_if(loop.corners.begin(), loop.corners.end(),
                    [](const LoopCorner &corner) { return std::abs(corner.turn) < 0.3; });
  if (n_gentle >= 10)
    warnings.push_back(file.file_name + ": the boundary through " +
                       rounded(loop.corners[0].position) + " is a polygon with " +
                       std::to_string(loop.corners.size()) +
                       " corners, and is kept as one. If it " +
                       "stands for a curve, mesh a spline, or put nodes only at its corners.");
}

std::string summarise_mesh(const MeshFile &file, const PlaneCells &cells,
                           const std::vector<FittedLoop> &loops, const PlaneMesh &result)
{
  const std::size_t n_quadrilaterals = cells.quadrilaterals.size();
  const std::size_t n_triangles = file.cells.size() - n_quadrilaterals;
  unsigned int order = 1;
  for (const MeshElement &cell : file.cells)
    order = std::max<unsigned int>(order, cell.order);
  std::size_t n_corners = 0;
  for (const FittedLoop &loop : loops)
    n_corners += loop.corners.size();

  std::string text = file.file_name + ": " + file.format + ", ";
  if (n_triangles > 0)
    text += counted(n_triangles, "triangle", "triangles") + (n_quadrilaterals > 0 ? " and " : "");
  if (n_quadrilaterals > 0)
    text += counted(n_quadrilaterals, "quadrilateral", "quadrilaterals");
  text += " of order " + std::to_string(order) + ", " +
          counted(result.boundaries.size(), "boundary", "boundaries") + ", " +
          counted(result.holes.size(), "body", "bodies") + ", " +
          counted(n_corners, "corner", "corners");
  for (const std::string &note : cells.notes)
    text += "; " + note;
  return text + ".";
}

PlaneMesh assemble_plane_mesh(const MeshFile &file)
{
  PlaneCells cells = plane_cells(file);
  PlaneMesh result;
  TriangleMesh &mesh = result.mesh;
  mesh.triangles = std::move(cells.triangles);
  std::vector<FittedLoop> loops = fit_loops(file, cells, mesh);
  result.holes = order_holes(loops);
  assign_boundaries(file, loops, result);
  if (cells.quadrilaterals.size() == file.cells.size())
    result.quadrilaterals = {mesh.vertices, cells.quadrilaterals, mesh.boundary_edges};

  const Mending mending = mend_wall_cells(mesh);
  if (mending.failure)
    throw uncurvable(file, *mending.failure);
  if (mending.n_edits > 0)
    cells.notes.push_back("cells too thin to curve mended in " +
                          counted(mending.n_edits, "step", "steps"));

  result.summary = summarise_mesh(file, cells, loops, result);
  result.warnings = file.warnings;
  result.warnings.insert(result.warnings.end(), cells.warnings.begin(), cells.warnings.end());
  for (const FittedLoop &loop : loops)
    warn_of_corners(file, loop, result.warnings);
  return result;
}
} // namespace

PlaneMesh recover_plane_mesh(const MeshFile &file)
{
  return within_memory(file.file_name, [&] { return assemble_plane_mesh(file); });
}
} // namespace fulmar::internal
