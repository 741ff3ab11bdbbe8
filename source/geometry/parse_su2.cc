#include <algorithm>
#include <set>

#include "element_kinds.h"
#include "mesh_parsers.h"

namespace fulmar::internal
{
namespace
{
/// The next keyword, with its equals sign, which may stand apart. Empty for a line without one.
std::string su2_keyword(MeshScanner &scanner)
{
  const std::string word(scanner.word());
  return word.back() == '=' ? word : scanner.word() == "=" ? word + "=" : "";
}

void expect_su2_keyword(MeshScanner &scanner, const std::string &keyword)
{
  scanner.begin_record(keyword.c_str());
  if (su2_keyword(scanner) == keyword)
    return;
  const InputError other = scanner.error(
      "expected " + keyword + ". Correct the line, or the count of markers or of their elements.");
  throw scanner.find_text() ? other : scanner.truncation(keyword);
}

/// Lines may end in up to two indices, which are not needed.
void end_su2_record(MeshScanner &scanner)
{
  for (unsigned int i = 0; i < 2; ++i)
    if (const std::string_view extra = scanner.word();
        extra.find_first_not_of("0123456789") != std::string_view::npos)
      throw scanner.error("\"" + printable(extra) +
                          "\" is one value too many. Correct the line, or NDIME.");
  scanner.end_record();
}

void read_su2_elements(MeshScanner &scanner, const unsigned int dimension, const int tag,
                       std::vector<MeshElement> &elements)
{
  // SU2 has VTK's numbers for the types. Their corners are in the same order as Gmsh's.
  static const std::map<int, int> gmsh_types = {{3, 1},  {5, 2},  {9, 3}, {10, 4},
                                                {12, 5}, {13, 6}, {14, 7}};
  const std::size_t n = scanner.count("the number of elements", max_mesh_cells - elements.size());
  end_su2_record(scanner);
  for (std::size_t number = 0; number < n; ++number)
  {
    scanner.begin_record("an element");
    const int type = scanner.integer("an element's type");
    const int gmsh_type = gmsh_types.count(type) ? gmsh_types.at(type) : 0;
    const ElementKind *kind = gmsh_element_kind(gmsh_type);
    if (kind == nullptr && gmsh_type != 0 && dimension == 3)
      throw scanner.error("the element " + unsupported_solid(gmsh_type));
    if (kind == nullptr || kind->blank_element().dimension() != dimension)
      throw scanner.error("the element has the unsupported type " + std::to_string(type) +
                          ". Use triangles (5) and quadrilaterals (9) with lines (3) as markers, "
                          "or hexahedra (12) with quadrilaterals.");
    MeshElement &element = elements.emplace_back(kind->blank_element());
    element.tag = tag;
    element.number = number;
    element.line = scanner.line();
    for (const auto &point : kind->listed)
    {
      const std::size_t node = scanner.index("a node's number");
      if (node >= max_mesh_nodes)
        throw scanner.error("the element has the unknown node " + std::to_string(node) +
                            ". Correct the number.");
      element.nodes[kind->index(point)] = node;
    }
    end_su2_record(scanner);
  }
}

void read_su2_points(MeshScanner &scanner, MeshFile &mesh)
{
  std::size_t n = scanner.count("the number of points", max_mesh_nodes);
  for (end_su2_record(scanner); n > 0; --n)
  {
    scanner.begin_record("a point");
    mesh.nodes.push_back(scanner.point(mesh.dimension));
    end_su2_record(scanner);
  }
}

void read_su2_markers(MeshScanner &scanner, MeshFile &mesh)
{
  const std::size_t n = scanner.count("the number of markers", max_mesh_cells);
  scanner.end_record();
  std::map<std::string, int> tags;
  for (std::size_t marker = 1; marker <= n; ++marker)
  {
    expect_su2_keyword(scanner, "MARKER_TAG=");
    const std::string_view rest = scanner.rest_of_line();
    const std::string name = printable(rest.substr(0, rest.find('%')), max_name_bytes);
    const int tag = tags.emplace(name, marker).first->second;
    mesh.names[tag] = name;
    expect_su2_keyword(scanner, "MARKER_ELEMS=");
    read_su2_elements(scanner, mesh.dimension - 1, tag, mesh.faces);
  }
}

void check_su2_nodes(const MeshFile &mesh, const std::vector<MeshElement> &elements)
{
  for (const MeshElement &element : elements)
    for (const unsigned int node : element.nodes)
      if (node >= mesh.nodes.size())
        throw InputError(mesh.place(element) + " has the unknown node " + std::to_string(node) +
                         ". There are " + std::to_string(mesh.nodes.size()) +
                         " points, numbered from 0.");
}
} // namespace

void parse_su2(MeshScanner &scanner, MeshFile &mesh)
{
  mesh.format = "SU2";
  std::set<std::string> missing = {"NDIME=", "NELEM=", "NPOIN=", "NMARK="};

  // Boxes for shape design and the like may follow the mesh.
  while (!missing.empty() || scanner.find_text())
  {
    scanner.begin_record(missing.empty() ? "" : missing.begin()->c_str());
    const std::string keyword = su2_keyword(scanner);
    if (keyword.empty() || keyword == "MARKER_TAG=")
    {
      const InputError surplus = scanner.error(
          "expected a keyword such as NPOIN=. More lines precede it than their count says. "
          "Correct the count.");
      throw scanner.find_text() || missing.empty() ? surplus : scanner.truncation(*missing.begin());
    }
    if (missing.empty())
      break;
    if (keyword == "NZONE=" && scanner.integer("the number of zones") != 1)
      throw scanner.error("the mesh has several zones. Save one zone alone.");

    if (missing.erase(keyword) == 0)
      scanner.rest_of_line();
    else if (missing.count("NDIME=") > 0)
      throw scanner.error(keyword + " comes before NDIME=. Put the dimension first.");
    else if (keyword == "NDIME=")
    {
      mesh.dimension = scanner.integer("the dimension");
      if (mesh.dimension != 2 && mesh.dimension != 3)
        throw scanner.error("NDIME is " + std::to_string(mesh.dimension) + ". It must be 2 or 3.");
      scanner.end_record();
    }
    else if (keyword == "NELEM=")
      read_su2_elements(scanner, mesh.dimension, 0, mesh.cells);
    else if (keyword == "NPOIN=")
      read_su2_points(scanner, mesh);
    else
      read_su2_markers(scanner, mesh);
  }
  check_su2_nodes(mesh, mesh.cells);
  check_su2_nodes(mesh, mesh.faces);
}
} // namespace fulmar::internal
