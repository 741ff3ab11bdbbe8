#include "tetrahedral_file.h"

#include <boost/crc.hpp>
#include <boost/pending/disjoint_sets.hpp>

#include "geometry/curves/message_text.h"
#include "geometry/import/boundary_tags.h"
#include "geometry/import/solid_cells.h"
#include "geometry/readers/within_memory.h"
#include "geometry/surfaces/surface_features.h"
#include "split_cells.h"

namespace fulmar::internal
{
namespace
{
NodeTriple sorted_triple(NodeTriple nodes)
{
  std::sort(nodes.begin(), nodes.end());
  return nodes;
}

struct TetrahedronFace
{
  NodeTriple key;
  unsigned int cell;
  unsigned int number;

  bool operator<(const TetrahedronFace &other) const { return key < other.key; }
};

class TetrahedronAssembler
{
public:
  explicit TetrahedronAssembler(const MeshFile &file) : file(file), cells(result.mesh.cells)
  {
    result.warnings = file.warnings;
    split_cells();
    match_faces();
    make_facets();
  }

  TetrahedralFile finish(const std::map<int, dealii::types::boundary_id> &ids,
                         const std::optional<std::uint64_t> source)
  {
    const FacetLinks links = linked_facets();
    assign_boundaries(links);
    if (!ids.empty())
      for (std::size_t k = 0; k < facets.size(); ++k)
        facets[k].boundary_id = ids.at(tags[k]);
    mark_features(tags, facets);
    anchor_cells(links);
    const std::uint64_t checksum = source ? *source : vertex_checksum();
    if (highest_order == 1)
      recover_smooth_surface(facets);
    result.mesh.surface = std::make_shared<Surface>(std::move(facets), checksum);
    summarize();
    return std::move(result);
  }

private:
  InputError error(const unsigned int cell, const std::string &text) const
  {
    return solid_error(file, *sources[cell], text);
  }

  std::string name(const unsigned int cell) const
  {
    return "element " + std::to_string(sources[cell]->number);
  }

  NodeTriple cycle(const TetrahedronFace &face) const
  {
    NodeTriple nodes;
    for (unsigned int i = 0; i < 3; ++i)
      nodes[i] = cells[face.cell].names[tetrahedron_faces[face.number][i]];
    return nodes;
  }

  void split_cells()
  {
    std::size_t n_split = 0;
    for (const MeshElement &element : file.cells)
    {
      n_split += element.shape != ElementShape::tetrahedron;
      const std::size_t first = cells.size();
      double volume = 0;
      for (const auto &nodes : split_cell(element))
      {
        LooseTetrahedron &cell = cells.emplace_back();
        cell.id = sources.size();
        sources.push_back(&element);
        for (unsigned int i = 0; i < 4; ++i)
          cell.vertices[i] = file.nodes[cell.names[i] = nodes[i]];
        volume += dealii::determinant(straight_jacobian(cell.vertices));
      }
      if (cells.size() == first)
        throw solid_error(file, element, "is degenerate: corners coincide. Mesh again.");
      for (std::size_t k = first; k < cells.size(); ++k)
        make_right_handed(k, volume < 0);
    }
    if (n_split > 0)
      notes.push_back(counted(n_split, "other cell", "other cells") + " split");
  }

  void make_right_handed(const unsigned int index, const bool is_left_handed)
  {
    LooseTetrahedron &cell = cells[index];
    if (is_left_handed)
    {
      std::swap(cell.names[0], cell.names[1]);
      std::swap(cell.vertices[0], cell.vertices[1]);
    }
    const dealii::Tensor<2, 3> edges = dealii::transpose(straight_jacobian(cell.vertices));
    constexpr double flat = 1e-13;
    if (!(dealii::determinant(edges) > flat * edges[0].norm() * edges[1].norm() * edges[2].norm()))
      throw error(index, sources[index]->shape == ElementShape::tetrahedron
                             ? "is degenerate: its corners lie in one plane. Move its nodes, or "
                               "mesh again."
                             : "is too warped to be split into tetrahedra. Move its nodes, or mesh "
                               "with tetrahedra.");
    for (unsigned int number = 0; number < 4; ++number)
      faces.push_back({sorted_triple(cycle({{}, index, number})), index, number});
  }

  void match_faces()
  {
    std::stable_sort(faces.begin(), faces.end());
    const auto is_even = [&](const TetrahedronFace &face)
    {
      const auto [a, b, c] = cycle(face);
      return (a < b) + (b < c) + (c < a) == 2;
    };
    boost::disjoint_sets_with_storage<> parts(cells.size());
    for (auto first = faces.begin(), end = first; first != faces.end(); first = end)
    {
      end = std::find_if(first, faces.end(), [&](const auto &face) { return *first < face; });
      if (end - first > 2)
        throw error(first[2].cell, "shares a face with both " + name(first[0].cell) + " and " +
                                       name(first[1].cell) + ". Remove the overlapping cells.");
      if (end - first == 1)
        open_faces.push_back(*first);
      else if (is_even(first[0]) == is_even(first[1]))
        throw error(first[1].cell, "overlaps its neighbour, " + name(first[0].cell) +
                                       ", so one of them is inverted. Move its nodes, or mesh "
                                       "again.");
      else
        parts.union_set(first[0].cell, first[1].cell);
    }
    for (unsigned int cell = 1; cell < cells.size(); ++cell)
      if (parts.find_set(cell) != parts.find_set(0U))
        throw error(cell, "is not joined to " + name(0) +
                              " through whole faces. The mesh is in separate parts, or not "
                              "conforming. Merge duplicate nodes, and remove hanging ones.");
  }

  /// A facet has the shape of its tetrahedron or its face element, whichever has the higher order.
  void make_facets()
  {
    std::vector<const MeshElement *> shapes;
    for (const TetrahedronFace &face : open_faces)
    {
      const MeshElement *cell = sources[face.cell];
      shapes.push_back(cell->shape == ElementShape::tetrahedron ? cell : nullptr);
    }
    TaggedFaces tagged;
    for (const MeshElement &element : file.faces)
      for (const NodeTriple &nodes : split_face(element.corners()))
      {
        const TetrahedronFace face{sorted_triple(nodes), 0, 0};
        const auto open = std::lower_bound(open_faces.begin(), open_faces.end(), face);
        if (open == open_faces.end() || face < *open)
        {
          ++(std::binary_search(faces.begin(), faces.end(), face) ? tagged.n_interior
                                                                  : tagged.n_stray);
          continue;
        }
        const unsigned int k = open - open_faces.begin();
        tagged.faces_of_tag[element.tag].insert(k);
        if (shapes[k] == nullptr || shapes[k]->order < element.order)
          shapes[k] = &element;
      }
    tags = tagged.choose_tags(file, open_faces.size(), notes, result.warnings);

    for (std::size_t k = 0; k < open_faces.size(); ++k)
    {
      const NodeTriple nodes = cycle(open_faces[k]);
      if (shapes[k] == nullptr && sources[open_faces[k].cell]->order > 1)
        throw error(open_faces[k].cell,
                    "is curved, and no face element gives the shape of its side on the boundary. "
                    "Put all surfaces in physical groups.");
      const MeshElement flat{ElementShape::triangle, 1, 0, 0, 0, {nodes.begin(), nodes.end()}};
      const MeshElement &shape = shapes[k] != nullptr ? *shapes[k] : flat;
      facets.push_back(facet_of(file, shape, nodes));
      highest_order = std::max<unsigned int>(highest_order, shape.order);
    }
  }

  FacetLinks linked_facets() const
  {
    try
    {
      return FacetLinks(facets);
    }
    catch (const InputError &fault)
    {
      throw InputError(file.file_name + ": " + fault.what() +
                       ", so the mesh is not conforming. Merge duplicate nodes, and remove hanging "
                       "ones.");
    }
  }

  void assign_boundaries(const FacetLinks &links)
  {
    boost::disjoint_sets_with_storage<> surfaces(facets.size());
    // The outer surface has the node farthest upstream.
    unsigned int foremost = 0;
    const auto x = [&](const unsigned int edge) { return facets[edge / 3].corner(edge % 3)[0]; };
    for (unsigned int edge = 0; edge < links.twins.size(); ++edge)
    {
      surfaces.union_set(edge / 3, links.twins[edge] / 3);
      foremost = x(edge) < x(foremost) ? edge : foremost;
    }
    std::map<std::size_t, unsigned int> number_of = {{surfaces.find_set(foremost / 3), 0}};
    std::vector<BoundaryPatch> patches(facets.size());
    for (unsigned int k = 0; k < facets.size(); ++k)
    {
      patches[k].tag = tags[k];
      patches[k].loop = number_of.emplace(surfaces.find_set(k), number_of.size()).first->second;
    }
    result.n_holes = number_of.size() - 1;
    result.boundaries = gather_boundaries(file, patches);
    for (unsigned int k = 0; k < facets.size(); ++k)
      facets[k].boundary_id = patches[k].boundary_id;
  }

  void anchor_cells(const FacetLinks &links)
  {
    std::map<std::pair<std::uint64_t, std::uint64_t>, Anchor> anchors;
    for (unsigned int k = 0; k < facets.size(); ++k)
    {
      const Facet &facet = facets[k];
      cells[open_faces[k].cell].faces[open_faces[k].number].facet = k;
      for (unsigned int side = 0; side < 3; ++side)
      {
        anchors[std::minmax(facet.vertices[side], facet.vertices[(side + 1) % 3])] = {
            k, facet.is_ridge[side] ? side : Anchor::none};
        n_ridge_edges += facet.is_ridge[side] && 3 * k + side < links.twins[3 * k + side];
      }
    }
    for (LooseTetrahedron &cell : cells)
      for (unsigned int edge = 0; edge < 6; ++edge)
      {
        const auto [a, b] = tetrahedron_edges[edge];
        if (const auto found = anchors.find(std::minmax(cell.names[a], cell.names[b]));
            found != anchors.end())
          cell.edges[edge] = found->second;
      }
  }

  /// Single precision makes it the same for a mesh as text and in binary.
  std::uint64_t vertex_checksum() const
  {
    std::uint64_t sum = 0;
    for (const Facet &facet : facets)
      for (unsigned int i = 0; i < 3; ++i)
      {
        const Point3 corner = facet.corner(i);
        const std::array<float, 4> numbers = {
            {float(corner[0]), float(corner[1]), float(corner[2]), float(facet.boundary_id)}};
        boost::crc_32_type crc;
        crc.process_bytes(numbers.data(), sizeof(numbers));
        sum += crc.checksum();
      }
    return sum;
  }

  void summarize()
  {
    const Surface &surface = *result.mesh.surface;
    bool is_curved = false;
    for (unsigned int k = 0; k < surface.facets().size(); ++k)
      is_curved = is_curved || !surface.is_plane(k);
    if (is_curved && highest_order == 1)
      notes.emplace_back(
          "the boundary is a smooth surface through its vertices, between the ridges");
    result.summary = file.file_name + ": " + file.format + ", " +
                     counted(cells.size(), "tetrahedron", "tetrahedra") + " of order " +
                     std::to_string(highest_order) + ", " +
                     counted(result.boundaries.size(), "boundary", "boundaries") + ", " +
                     counted(n_ridge_edges, "edge on a ridge", "edges on ridges");
    for (const std::string &note : notes)
      result.summary += "; " + note;
    result.summary += ".";
  }

  const MeshFile &file;
  TetrahedralFile result;
  std::vector<LooseTetrahedron> &cells;

  /// By cell.
  std::vector<const MeshElement *> sources;

  std::vector<TetrahedronFace> faces;

  /// These three go together.
  std::vector<TetrahedronFace> open_faces;
  std::vector<Facet> facets;
  std::vector<int> tags;

  unsigned int highest_order = 1;
  std::size_t n_ridge_edges = 0;
  std::vector<std::string> notes;
};
} // namespace

TetrahedralFile recover_tetrahedra(const MeshFile &file,
                                   const std::map<int, dealii::types::boundary_id> &ids,
                                   const std::optional<std::uint64_t> source)
{
  if (!has_volumes(file) || file.cells.empty())
    throw InputError(file.file_name + ": the mesh has no volume cells. In Gmsh, mesh with -3.");
  return within_memory(file.file_name,
                       [&] { return TetrahedronAssembler(file).finish(ids, source); });
}
} // namespace fulmar::internal
