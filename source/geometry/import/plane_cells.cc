#include "plane_cells.h"

#include <fulmar/base/errors.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "boundary_tags.h"
#include "geometry/curves/message_text.h"

namespace fulmar::internal
{
namespace
{
struct CellSide
{
  /// Its two nodes, in ascending order.
  std::array<unsigned int, 2> key;
  unsigned int cell;

  /// Its number in the cell as the file has it.
  std::uint8_t number;

  /// Whether it runs in the order of the key once the cell is anticlockwise.
  bool ascends;

  bool operator<(const CellSide &other) const
  {
    return std::tie(key, cell) < std::tie(other.key, other.cell);
  }
};

std::array<unsigned int, 2> side_key(const unsigned int a, const unsigned int b)
{
  return {{std::min(a, b), std::max(a, b)}};
}

class CellChecker
{
public:
  explicit CellChecker(const MeshFile &file) : file(file) {}

  PlaneCells run()
  {
    number_vertices();
    for (const MeshElement &cell : file.cells)
      add_cell(cell);
    std::sort(sides.begin(), sides.end());
    match_sides();
    tag_sides();
    return std::move(result);
  }

private:
  void number_vertices()
  {
    vertex_of.assign(file.nodes.size(), no_vertex);
    const dealii::Point<3> &first = file.nodes[file.cells[0].nodes[0]];
    double extent = 0;
    for (const MeshElement &cell : file.cells)
      for (const unsigned int node : cell.corners())
      {
        vertex_of[node] = 0;
        extent = std::max(extent, first.distance(file.nodes[node]));
      }
    for (const MeshElement &cell : file.cells)
      for (const unsigned int node : cell.nodes)
        if (std::abs(file.nodes[node][2] - first[2]) > 1e-9 * extent)
          throw InputError(file.place(cell) + " has a node at z = " + rounded(file.nodes[node][2]) +
                           ", and the first has one at z = " + rounded(first[2]) +
                           ". A plane mesh must lie at constant z.");
    for (unsigned int node = 0; node < vertex_of.size(); ++node)
      if (vertex_of[node] != no_vertex)
      {
        vertex_of[node] = result.vertices.size();
        result.vertices.push_back(plane_position(file, node));
      }
  }

  InputError cell_error(const MeshElement &cell, const std::string &text) const
  {
    return InputError{file.place(cell) + " at " + rounded(plane_position(file, cell.nodes[0])) +
                      " " + text};
  }

  void add_cell(const MeshElement &cell)
  {
    const std::vector<unsigned int> nodes = cell.corners();
    const unsigned int n = nodes.size();
    std::array<unsigned int, 4> corners{};
    for (unsigned int i = 0; i < n; ++i)
      corners[i] = vertex_of[nodes[i]];
    const auto at = [&](const unsigned int i) { return result.vertices[corners[i % n]]; };
    const bool is_clockwise = cross(at(2) - at(0), at(3) - at(1)) < 0;
    for (std::uint8_t i = 0; i < n; ++i)
      sides.push_back({side_key(nodes[i], nodes[(i + 1) % n]),
                       static_cast<unsigned int>(clockwise.size()), i,
                       (nodes[i] < nodes[(i + 1) % n]) != is_clockwise});
    clockwise.push_back(is_clockwise);
    if (is_clockwise)
      std::reverse(corners.begin() + 1, corners.begin() + n);

    // The worse half of the cell, if it is split at corner i.
    const auto worse = [&](const unsigned int i)
    {
      const double first = plumpness(at(i), at(i + 1), at(i + 2));
      return n == 3 ? first : std::min(first, plumpness(at(i), at(i + 2), at(i + 3)));
    };
    constexpr double flat = 1e-13;
    const unsigned int i = n == 4 && worse(1) > worse(0) + 1e-6 * std::abs(worse(0));
    if (worse(i) < -flat)
      throw cell_error(cell, "is inverted: its sides cross. Correct the order of its nodes.");
    if (!(worse(i) > flat) || at(0).distance(at(1)) < 1e-15)
      throw cell_error(cell, "is degenerate: its corners coincide or lie on a line. Move its "
                             "nodes, or mesh again.");
    result.triangles.push_back({{corners[i], corners[i + 1], corners[i + 2]}});
    if (n == 4)
    {
      result.triangles.push_back({{corners[i], corners[i + 2], corners[(i + 3) % 4]}});
      result.quadrilaterals.push_back(corners);
    }
  }

  void match_sides()
  {
    // Each cell's neighbours in its own surface that the file lists the same way round, or not.
    std::vector<std::array<std::uint8_t, 2>> n_neighbours(file.cells.size());
    std::vector<std::array<unsigned int, 2>> folds;
    for (std::size_t first = 0, end = 0; first < sides.size(); first = end)
    {
      while (end < sides.size() && sides[end].key == sides[first].key)
        ++end;
      const CellSide &a = sides[first];
      const CellSide &b = sides[end - 1];
      if (end - first > 2)
        throw cell_error(file.cells[b.cell],
                         "shares an edge with both element " +
                             std::to_string(file.cells[a.cell].number) + " and element " +
                             std::to_string(file.cells[sides[first + 1].cell].number) +
                             ". The mesh is not manifold. Remove the overlapping cells.");
      if (end - first == 1)
        add_open_side(a);
      else if (a.ascends == b.ascends)
        folds.push_back({{a.cell, b.cell}});
      else if (file.cells[a.cell].tag == file.cells[b.cell].tag)
        for (const unsigned int cell : {a.cell, b.cell})
          ++n_neighbours[cell][clockwise[a.cell] != clockwise[b.cell]];
    }

    const std::size_t n_clockwise = std::count(clockwise.begin(), clockwise.end(), true);
    const bool is_usually_clockwise = 2 * n_clockwise > clockwise.size();
    if (!folds.empty())
    {
      auto [odd, other] = folds[0];
      if (clockwise[odd] == is_usually_clockwise)
        std::swap(odd, other);
      throw cell_error(file.cells[odd], "is inverted: it overlaps its neighbour, element " +
                                            std::to_string(file.cells[other].number) +
                                            ". Move its nodes, or mesh again.");
    }

    // A few cells against the grain are damage. Many show a writer that ignores orientation.
    const std::size_t n_unusual = std::min(n_clockwise, clockwise.size() - n_clockwise);
    const bool is_oriented = n_unusual <= 2 + clockwise.size() / 100;
    for (std::size_t cell = 0; is_oriented && cell < clockwise.size(); ++cell)
      if (clockwise[cell] != is_usually_clockwise && n_neighbours[cell][0] == 0 &&
          n_neighbours[cell][1] > 0)
        throw cell_error(file.cells[cell], "is inverted: its nodes run the other way round from "
                                           "those of all its neighbours. Correct their order.");
    if (n_clockwise > 0)
      result.notes.push_back(counted(n_clockwise, "clockwise cell", "clockwise cells") +
                             " turned over");
  }

  void add_open_side(const CellSide &side)
  {
    if (result.open_sides.size() == max_boundary_edges)
      throw InputError(file.file_name + ": the mesh has more than the limit of " +
                       std::to_string(max_boundary_edges) + " boundary edges. Merge duplicate " +
                       "nodes if the cells do not share theirs, or use a coarser mesh.");
    OpenSide open;
    open.cell = &file.cells[side.cell];
    open.nodes = open.cell->side(side.number);
    if (clockwise[side.cell])
      std::reverse(open.nodes.begin(), open.nodes.end());
    open.vertices = {{vertex_of[open.nodes.front()], vertex_of[open.nodes.back()]}};
    open_index[side.key] = result.open_sides.size();
    result.open_sides.push_back(std::move(open));
  }

  void tag_sides()
  {
    TaggedFaces tagged;
    for (const MeshElement &face : file.faces)
    {
      const CellSide side{side_key(face.nodes.front(), face.nodes.back()), 0, 0, false};
      const auto found = std::lower_bound(sides.begin(), sides.end(), side);
      if (const auto open = open_index.find(side.key); open != open_index.end())
        tagged.faces_of_tag[face.tag].insert(open->second);
      else if (found != sides.end() && found->key == side.key)
        ++tagged.n_interior;
      else if (vertex_of[side.key[0]] != no_vertex && vertex_of[side.key[1]] != no_vertex)
        throw cell_error(face, "is a boundary line, but no cell has that edge. Correct its nodes, "
                               "or check that the file is whole.");
      else
        ++tagged.n_stray;
    }

    const std::vector<int> tags =
        tagged.choose_tags(file, result.open_sides.size(), result.notes, result.warnings);
    for (std::size_t i = 0; i < tags.size(); ++i)
      result.open_sides[i].tag = tags[i];
  }

  const MeshFile &file;
  PlaneCells result;
  std::vector<unsigned int> vertex_of;
  std::vector<bool> clockwise;
  std::vector<CellSide> sides;
  std::map<std::array<unsigned int, 2>, unsigned int> open_index;
};
} // namespace

PlaneCells plane_cells(const MeshFile &file)
{
  if (file.dimension != 2 || file.cells.empty())
    throw InputError(file.file_name + ": this is not a plane mesh. Use one of triangles or " +
                     "quadrilaterals, without volume cells.");
  return CellChecker(file).run();
}
} // namespace fulmar::internal
