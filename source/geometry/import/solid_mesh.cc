#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <cmath>

#include "boundary_tags.h"
#include "geometry/blocks/block_meshes.h"
#include "geometry/cells/hexahedron.h"
#include "geometry/curves/message_text.h"
#include "geometry/curves/singular_corners.h"
#include "geometry/readers/within_memory.h"
#include "plane_cells.h"
#include "solid_cells.h"

namespace fulmar::internal
{
namespace
{
class SolidAssembler
{
public:
  explicit SolidAssembler(const MeshFile &file)
      : file(file), cells(solid_cells(file)), surfaces(cells.open_faces.size())
  {
  }

  SolidMesh run()
  {
    result.warnings = file.warnings;
    result.warnings.insert(result.warnings.end(), cells.warnings.begin(), cells.warnings.end());
    make_blocks();
    join_open_faces();
    assign_boundaries();
    result.summary = file.file_name + ": " + file.format + ", " +
                     counted(cells.cells.size(), "hexahedron", "hexahedra") + " of order " +
                     std::to_string(order()) + ", " +
                     counted(result.boundaries.size(), "boundary", "boundaries") + ", " +
                     counted(n_sharp_edges, "sharp edge", "sharp edges");
    for (const std::string &note : cells.notes)
      result.summary += "; " + note;
    result.summary += ".";
    return std::move(result);
  }

private:
  /// An open face's edge, from the corner with that index in its cycle to the next.
  struct Rim
  {
    unsigned int face;
    unsigned int index;
  };

  unsigned int order() const { return cells.cells[0].order; }

  void make_blocks()
  {
    BlockMesh<3> &mesh = result.mesh;
    vertex_of.assign(file.nodes.size(), no_vertex);
    for (const MeshElement &cell : cells.cells)
    {
      Block<3> &block = mesh.blocks.emplace_back();
      block.boundary_ids.fill(dealii::numbers::internal_face_boundary_id);
      if (order() > 1)
        block.map = Hexahedron(file, cell);
      auto vertex = block.vertices.begin();
      for (const unsigned int node : cell.corners())
      {
        if (vertex_of[node] == no_vertex)
        {
          vertex_of[node] = mesh.vertices.size();
          mesh.vertices.push_back(file.nodes[node]);
        }
        *vertex++ = vertex_of[node];
      }
    }
    mesh.is_corner.resize(mesh.vertices.size());
  }

  /// The outward normal midway between a rim's start and the corner `n_steps` further round.
  Hexahedron::Vector normal(const Rim &rim, const unsigned int n_steps) const
  {
    const CellFace &face = cells.open_faces[rim.face];
    const std::array<unsigned int, 4> corners = Hexahedron::face_corners(face.number);
    return Hexahedron(file, cells.cells[face.cell])
        .normal(face.number,
                Hexahedron::between(corners[rim.index], corners[(rim.index + n_steps) % 4]));
  }

  InputError nonconforming(const Rim &rim) const
  {
    return solid_error(file, file.cells[cells.open_faces[rim.face].cell],
                       "lies where the boundary touches itself, so the mesh is not conforming. "
                       "Merge duplicate nodes, and remove hanging ones.");
  }

  /// Finds the closed surfaces, and the angle at each of their edges.
  void join_open_faces()
  {
    std::map<std::array<unsigned int, 2>, Rim> rims;
    for (unsigned int face = 0; face < cells.open_faces.size(); ++face)
      for (unsigned int i = 0; i < 4; ++i)
      {
        const std::array<unsigned int, 4> &cycle = cells.open_faces[face].cycle;
        if (!rims.insert({{{cycle[i], cycle[(i + 1) % 4]}}, {face, i}}).second)
          throw nonconforming({face, i});
      }

    std::vector<unsigned int> kinks;
    for (const auto &[ends, rim] : rims)
    {
      const auto [from, to] = ends;
      if (from > to)
        continue;
      const Rim &other = rims.at({{to, from}});
      surfaces.union_set(rim.face, other.face);
      if ((normal(rim, 2) + normal(other, 2)).norm() < 1e-7)
        throw nonconforming(rim);
      const Hexahedron::Vector left = normal(rim, 1);
      const Hexahedron::Vector right = normal(other, 1);
      const Hexahedron::Vector axis = cross_product_3d(right, left);
      const double angle = std::atan2(axis.norm(), left * right);
      if (is_singular_turn(std::copysign(angle, axis * (file.nodes[to] - file.nodes[from]))))
      {
        ++n_sharp_edges;
        result.mesh.is_corner[vertex_of[from]] = result.mesh.is_corner[vertex_of[to]] = true;
      }
      const bool is_kink = angle > 1e-3 && angle < 0.8 &&
                           cells.open_faces[rim.face].tag == cells.open_faces[other.face].tag;
      result.has_kinks = result.has_kinks || is_kink;
      if (is_kink && (order() == 1 || angle > 0.05))
        kinks.push_back(from);
    }

    if (kinks.size() >= 10)
      result.warnings.push_back(
          file.file_name + ": the boundary has slight kinks at " + std::to_string(kinks.size()) +
          " edges, as at " + rounded(file.nodes[kinks[0]]) + ", and refinement keeps them. If it " +
          "stands for a smooth surface, raise the mesh's order, as with gmsh -order 4.");
  }

  void assign_boundaries()
  {
    // The outer surface has the node farthest upstream.
    const auto front = [&](const CellFace &face)
    {
      double least = file.nodes[face.key[0]][0];
      for (const unsigned int node : face.key)
        least = std::min(least, file.nodes[node][0]);
      return least;
    };
    const std::vector<CellFace> &faces = cells.open_faces;
    const unsigned int foremost = std::min_element(faces.begin(), faces.end(),
                                                   [&](const CellFace &a, const CellFace &b)
                                                   { return front(a) < front(b); }) -
                                  faces.begin();
    std::map<std::size_t, unsigned int> number_of = {{surfaces.find_set(foremost), 0}};
    std::vector<BoundaryPatch> patches(faces.size());
    for (unsigned int i = 0; i < faces.size(); ++i)
    {
      patches[i].tag = faces[i].tag;
      patches[i].loop = number_of.emplace(surfaces.find_set(i), number_of.size()).first->second;
    }
    result.n_holes = number_of.size() - 1;
    result.boundaries = gather_boundaries(file, patches);
    for (unsigned int i = 0; i < faces.size(); ++i)
      result.mesh.blocks[faces[i].cell].boundary_ids[faces[i].number] = patches[i].boundary_id;
  }

  const MeshFile &file;
  SolidCells cells;
  boost::disjoint_sets_with_storage<> surfaces;
  std::vector<unsigned int> vertex_of;
  std::size_t n_sharp_edges = 0;
  SolidMesh result;
};
} // namespace

bool has_volumes(const MeshFile &file)
{
  return file.dimension == 3;
}

bool has_only_hexahedra(const MeshFile &file)
{
  return std::all_of(file.cells.begin(), file.cells.end(),
                     [](const MeshElement &cell)
                     { return cell.shape == ElementShape::hexahedron; });
}

SolidMesh recover_solid_mesh(const MeshFile &file)
{
  return within_memory(file.file_name, [&] { return SolidAssembler(file).run(); });
}
} // namespace fulmar::internal
