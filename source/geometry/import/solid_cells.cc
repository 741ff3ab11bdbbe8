#include "solid_cells.h"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <tuple>

#include "boundary_tags.h"
#include "geometry/cells/hexahedron.h"
#include "geometry/curves/message_text.h"

namespace fulmar::internal
{
namespace
{
bool precedes_face(const CellFace &a, const CellFace &b)
{
  return std::tie(a.key, a.cell) < std::tie(b.key, b.cell);
}

/// The index of the first of some sorted faces that has a key, if any has.
std::optional<unsigned int> find_face(const std::vector<CellFace> &faces,
                                      const std::array<unsigned int, 4> &key)
{
  const auto found =
      std::lower_bound(faces.begin(), faces.end(), CellFace{key, {}, 0, 0}, precedes_face);
  if (found == faces.end() || found->key != key)
    return std::nullopt;
  return found - faces.begin();
}

class SolidChecker
{
public:
  explicit SolidChecker(const MeshFile &file) : file(file) {}

  SolidCells run()
  {
    result.cells = file.cells;
    std::size_t n_mirrored = 0;
    for (unsigned int cell = 0; cell < result.cells.size(); ++cell)
    {
      is_mirrored.push_back(make_right_handed(result.cells[cell]));
      n_mirrored += is_mirrored.back();
      add_faces(cell);
    }
    is_usually_mirrored = 2 * n_mirrored > result.cells.size();
    if (n_mirrored > 0)
      result.notes.push_back(counted(n_mirrored, "left-handed cell", "left-handed cells") +
                             " mirrored");
    std::sort(faces.begin(), faces.end(), precedes_face);
    match_faces();
    tag_faces();
    return std::move(result);
  }

private:
  InputError error(const unsigned int cell, const std::string &text) const
  {
    return solid_error(file, file.cells[cell], text);
  }

  std::string name(const unsigned int cell) const
  {
    return "element " + std::to_string(file.cells[cell].number);
  }

  /// Returns whether it had to mirror the cell.
  bool make_right_handed(MeshElement &cell) const
  {
    if (cell.order != file.cells[0].order)
      throw solid_error(file, cell,
                        "has another order than " + name(0) + ". Give all hexahedra one order.");
    constexpr double flat = 1e-10;
    const auto [least, greatest] = Hexahedron(file, cell).scaled_jacobian_range();
    if (least < -flat && greatest > flat)
      throw solid_error(file, cell,
                        "is inverted: its Jacobian changes sign. Correct the order of its nodes, "
                        "move them, or optimise the mesh.");
    std::vector<unsigned int> corners = cell.corners();
    std::sort(corners.begin(), corners.end());
    if (!(least > flat || greatest < -flat) ||
        std::adjacent_find(corners.begin(), corners.end()) != corners.end())
      throw solid_error(file, cell,
                        "is degenerate: corners coincide, or it is flat at one. Move its nodes, or "
                        "mesh again.");
    if (least > 0)
      return false;
    for (auto row = cell.nodes.begin(); row != cell.nodes.end(); row += cell.order + 1)
      std::reverse(row, row + cell.order + 1);
    return true;
  }

  void add_faces(const unsigned int cell)
  {
    const std::vector<unsigned int> corners = result.cells[cell].corners();
    for (unsigned int number = 0; number < 6; ++number)
    {
      std::array<unsigned int, 4> cycle = Hexahedron::face_corners(number);
      for (unsigned int &corner : cycle)
        corner = corners[corner];
      std::array<unsigned int, 4> key = cycle;
      std::sort(key.begin(), key.end());
      faces.push_back({key, cycle, cell, number});
    }
  }

  /// The face's nodes, row after row, from the corner with the least number toward `second`.
  std::vector<unsigned int> face_nodes(const CellFace &face, const unsigned int second) const
  {
    const MeshElement &cell = result.cells[face.cell];
    const int p = cell.order;
    const auto index = [&](const unsigned int i)
    {
      const int corner = Hexahedron::face_corners(face.number)[i % 4];
      return p * ((corner & 1) + (p + 1) * ((corner >> 1 & 1) + (p + 1) * (corner >> 2)));
    };
    const unsigned int start =
        std::min_element(face.cycle.begin(), face.cycle.end()) - face.cycle.begin();
    std::array steps = {(index(start + 1) - index(start)) / p,
                        (index(start + 3) - index(start)) / p};
    if (face.cycle[(start + 1) % 4] != second)
      std::swap(steps[0], steps[1]);
    std::vector<unsigned int> nodes;
    for (int j = 0; j <= p; ++j)
      for (int i = 0; i <= p; ++i)
        nodes.push_back(cell.nodes[index(start) + i * steps[0] + j * steps[1]]);
    return nodes;
  }

  void check_pair(const CellFace &a, const CellFace &b) const
  {
    const auto from_least = [](std::array<unsigned int, 4> cycle)
    {
      std::rotate(cycle.begin(), std::min_element(cycle.begin(), cycle.end()), cycle.end());
      return cycle;
    };
    const std::array<unsigned int, 4> cycle = from_least(a.cycle);
    if (cycle[1] != from_least(b.cycle)[3] || cycle[2] != from_least(b.cycle)[2])
    {
      const bool blames_a = is_mirrored[a.cell] != is_usually_mirrored;
      throw error((blames_a ? a : b).cell, "is inverted: it overlaps its neighbour, " +
                                               name((blames_a ? b : a).cell) +
                                               ". Move its nodes, or mesh again.");
    }
    if (file.cells[a.cell].order == 1)
      return;
    const std::vector<unsigned int> own = face_nodes(a, cycle[1]);
    const std::vector<unsigned int> other = face_nodes(b, cycle[1]);
    const dealii::Point<3> &corner = file.nodes[cycle[0]];
    const double slack = 1e-10 * corner.distance(file.nodes[cycle[2]]) + 1e-13 * corner.norm();
    for (std::size_t i = 0; i < own.size(); ++i)
      if (file.nodes[own[i]].distance(file.nodes[other[i]]) > slack)
        throw error(a.cell, "and its neighbour, " + name(b.cell) +
                                ", curve their common face differently. Let them share its nodes.");
  }

  void match_faces()
  {
    boost::disjoint_sets_with_storage<> parts(file.cells.size());
    for (auto first = faces.begin(); first != faces.end();)
    {
      const auto end = std::find_if(first, faces.end(),
                                    [&](const CellFace &face) { return face.key != first->key; });
      if (end - first > 2)
        throw error(first[2].cell, "shares a face with both " + name(first[0].cell) + " and " +
                                       name(first[1].cell) + ". Remove the overlapping cells.");
      if (end - first == 1)
        result.open_faces.push_back(*first);
      else
      {
        check_pair(first[0], first[1]);
        parts.union_set(first[0].cell, first[1].cell);
      }
      first = end;
    }
    for (unsigned int cell = 1; cell < file.cells.size(); ++cell)
      if (parts.find_set(cell) != parts.find_set(0U))
        throw error(cell, "is not joined to " + name(0) +
                              " through whole faces. The mesh is in separate parts, or not "
                              "conforming. Merge duplicate nodes, and remove hanging ones.");
  }

  void tag_faces()
  {
    TaggedFaces tagged;
    for (const MeshElement &face : file.faces)
    {
      if (face.shape != ElementShape::quadrilateral)
        throw solid_error(file, face,
                          "is a triangle, which is no face of a hexahedron. Mesh all surfaces and "
                          "volumes with quadrilaterals and hexahedra.");
      const std::vector<unsigned int> corners = face.corners();
      std::array<unsigned int, 4> key{};
      std::partial_sort_copy(corners.begin(), corners.end(), key.begin(), key.end());
      if (const auto open = find_face(result.open_faces, key))
        tagged.faces_of_tag[face.tag].insert(*open);
      else
        ++(find_face(faces, key) ? tagged.n_interior : tagged.n_stray);
    }
    const std::vector<int> tags =
        tagged.choose_tags(file, result.open_faces.size(), result.notes, result.warnings);
    for (std::size_t i = 0; i < tags.size(); ++i)
      result.open_faces[i].tag = tags[i];
  }

  const MeshFile &file;
  SolidCells result;
  std::vector<CellFace> faces;
  std::vector<bool> is_mirrored;
  bool is_usually_mirrored = false;
};
} // namespace

InputError solid_error(const MeshFile &file, const MeshElement &element, const std::string &text)
{
  return InputError{file.place(element) + " at " + rounded(file.nodes[element.nodes[0]]) + " " +
                    text};
}

SolidCells solid_cells(const MeshFile &file)
{
  if (!has_only_hexahedra(file) || file.cells.empty())
    throw InputError(file.file_name +
                     (has_volumes(file) ? ": the mesh has other cells. Use one of hexahedra."
                                        : ": the mesh has no volume cells. Use one of hexahedra."));
  return SolidChecker(file).run();
}
} // namespace fulmar::internal
