#include <algorithm>
#include <cmath>
#include <set>

#include "element_kinds.h"
#include "geometry/curves/message_text.h"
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

/// SU2's type is VTK's, plus 100 (q - 1) for nodes of order q, plus 10000 (p + 1) for a degree p.
const ElementKind &su2_element_kind(const MeshScanner &scanner, const int type)
{
  static const std::map<int, std::array<int, 4>> gmsh_types = {{3, {1, 8, 26, 27}},
                                                               {5, {2, 9, 21, 23}},
                                                               {9, {3, 10, 36, 37}},
                                                               {10, {4, 11, 29, 30}},
                                                               {12, {5, 12, 92, 93}},
                                                               {13, {6}},
                                                               {14, {7}}};
  const auto found = gmsh_types.find(type % 100);
  const int order = type % 10000 / 100 + 1;
  const ElementKind *kind = found == gmsh_types.end() || order > 4
                                ? nullptr
                                : gmsh_element_kind(found->second[order - 1]);
  if (kind == nullptr)
    throw scanner.error(
        "the element has the unsupported type " + std::to_string(type) +
        ". Use lines (3), triangles (5), quadrilaterals (9), tetrahedra (10), "
        "hexahedra (12), prisms (13) or pyramids (14). Orders 2 to 4 add 100 to 300, "
        "but for the last two.");
  return *kind;
}

/// Cells have the tag 0.
void read_su2_elements(MeshScanner &scanner, const int tag, MeshFile &mesh)
{
  std::vector<MeshElement> &elements = tag == 0 ? mesh.cells : mesh.faces;
  const std::size_t n = scanner.count("the number of elements", max_mesh_cells - elements.size());
  end_su2_record(scanner);
  for (std::size_t number = 0; number < n; ++number)
  {
    scanner.begin_record("an element");
    const ElementKind &kind = su2_element_kind(scanner, scanner.integer("an element's type"));
    MeshElement &element = elements.emplace_back(kind.blank_element());
    element.tag = tag;
    element.number = number;
    element.line = scanner.line();

    // Linear elements list their corners as Gmsh does, and the others their nodes row by row.
    for (const auto &point : kind.order == 1 ? kind.listed : kind.lattice)
    {
      const std::size_t node = scanner.index("a node's number");
      if (node >= max_mesh_nodes)
        throw scanner.error("the element has the unknown node " + std::to_string(node) +
                            ". Correct the number.");
      element.nodes[kind.index(point)] = node;
    }
    end_su2_record(scanner);
  }
}

/// A third number of a plane mesh's point is its index, or else a z that all points share.
void read_su2_points(MeshScanner &scanner, MeshFile &mesh)
{
  std::size_t n = scanner.count("the number of points", max_mesh_nodes);
  double first_z = 0;
  double largest_change = 0;
  double size = 0;
  bool are_indices = true;
  MeshScanner farthest = scanner;
  for (end_su2_record(scanner); n > 0; --n)
  {
    scanner.begin_record("a point");
    const dealii::Point<3> &point = mesh.nodes.emplace_back(scanner.point(mesh.dimension));
    size = std::max(size, point.distance(mesh.nodes[0]));
    if (mesh.dimension == 2 && scanner.has_word())
    {
      const double z = scanner.point(1)[0];
      first_z = mesh.nodes.size() == 1 ? z : first_z;
      const bool is_index = z >= 0 && z == std::floor(z);
      if (are_indices ? !is_index : std::abs(z - first_z) > largest_change)
        farthest = scanner;
      are_indices = are_indices && is_index;
      largest_change = std::max(largest_change, std::abs(z - first_z));
    }
    end_su2_record(scanner);
  }
  if (!are_indices && largest_change > 1e-9 * size)
    throw farthest.error("the points' third numbers are neither indices nor one constant z, "
                         "though NDIME is 2. Put the mesh in the x-y plane, or correct NDIME.");
}

void read_su2_angle(MeshScanner &scanner, const std::string &keyword, MeshFile &mesh)
{
  const double angle = scanner.real("an angle in degrees");
  if (!(std::abs(angle) <= 360))
    throw scanner.error(keyword + " must be an angle of at most 360 degrees. Correct it.");
  if (keyword == "AOA_OFFSET=")
    mesh.angle_offset = angle;
  else if (angle != 0)
    mesh.warnings.push_back(mesh.file_name + ", line " + std::to_string(scanner.line()) +
                            ": the sideslip AOS_OFFSET= " + rounded(angle) + " is not applied.");
  scanner.end_record();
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
    if (name == "SEND_RECEIVE")
      throw scanner.error("the marker SEND_RECEIVE before this line belongs to a periodic or "
                          "partitioned mesh with halo cells. Use the mesh that it was made from.");
    const int tag = tags.emplace(name, marker).first->second;
    mesh.names[tag] = name;
    expect_su2_keyword(scanner, "MARKER_ELEMS=");
    read_su2_elements(scanner, tag, mesh);
  }
}

void check_su2_elements(const MeshFile &mesh, const std::vector<MeshElement> &elements,
                        const unsigned int dimension)
{
  for (const MeshElement &element : elements)
  {
    if (element.dimension() != dimension)
      throw InputError(mesh.place(element) + " has dimension " +
                       std::to_string(element.dimension()) + ", and must have " +
                       std::to_string(dimension) + " here. Correct its type, or NDIME.");
    for (const unsigned int node : element.nodes)
      if (node >= mesh.nodes.size())
        throw InputError(mesh.place(element) + " has the unknown node " + std::to_string(node) +
                         ". There are " + std::to_string(mesh.nodes.size()) +
                         " points, numbered from 0.");
  }
}

/// Reads what follows one of the four keywords that every mesh has.
void read_su2_section(MeshScanner &scanner, const std::string &keyword, MeshFile &mesh)
{
  if (keyword == "NELEM=")
    read_su2_elements(scanner, 0, mesh);
  else if (keyword == "NPOIN=")
    read_su2_points(scanner, mesh);
  else if (keyword == "NMARK=")
    read_su2_markers(scanner, mesh);
  else
  {
    mesh.dimension = scanner.integer("the dimension");
    if (mesh.dimension != 2 && mesh.dimension != 3)
      throw scanner.error("NDIME is " + std::to_string(mesh.dimension) + ". It must be 2 or 3.");
    scanner.end_record();
  }
}
} // namespace

bool has_su2_header(MeshScanner scanner)
{
  constexpr unsigned int max_title_lines = 1000;
  for (unsigned int n = 0; n <= max_title_lines && scanner.find_text(); ++n, scanner.rest_of_line())
    if (const std::string_view start = scanner.word().substr(0, 5);
        start == "NDIME" || start == "NZONE" || start == "IZONE")
      return true;
  return false;
}

void parse_su2(MeshScanner &scanner, MeshFile &mesh)
{
  mesh.format = "SU2";
  const std::set<std::string> sections = {"NDIME=", "NELEM=", "NPOIN=", "NMARK="};
  std::set<std::string> missing = sections;
  std::set<std::string> angles;

  // Any text may precede NDIME=, and boxes for shape design and the like may follow the mesh.
  bool allows_numbers = true;
  while (!missing.empty() || scanner.find_text())
  {
    scanner.begin_record(missing.empty() ? "" : missing.begin()->c_str());
    const bool is_number =
        std::string_view("0123456789+-.").find(scanner.peek()) != std::string::npos;
    const std::string keyword = su2_keyword(scanner);
    if ((is_number && !allows_numbers) || keyword == "MARKER_TAG=")
    {
      const InputError surplus = scanner.error(
          "expected a keyword such as NPOIN=. More lines precede it than their count says. "
          "Correct the count.");
      throw scanner.find_text() || missing.empty() ? surplus : scanner.truncation(*missing.begin());
    }
    if (keyword == "NZONE=" && scanner.integer("the number of zones") != 1)
      throw scanner.error("the mesh has several zones. Save one zone alone.");

    if (keyword == "AOA_OFFSET=" || keyword == "AOS_OFFSET=")
    {
      if (!angles.insert(keyword).second)
        throw scanner.error(keyword + " comes twice. Keep one.");
      read_su2_angle(scanner, keyword, mesh);
    }
    else if (sections.count(keyword) == 0)
    {
      allows_numbers = allows_numbers || (missing.empty() && !keyword.empty());
      scanner.rest_of_line();
    }
    else if (missing.erase(keyword) == 0)
      throw scanner.error(keyword + " comes twice, as in a mesh of several zones. Save one alone.");
    else if (missing.count("NDIME=") > 0)
      throw scanner.error(keyword + " comes before NDIME=. Put the dimension first.");
    else
    {
      read_su2_section(scanner, keyword, mesh);
      allows_numbers = false;
    }
  }

  // Some converters write NDIME= 3 for any points with three coordinates.
  if (!mesh.cells.empty() && mesh.cells[0].dimension() == 2)
    mesh.dimension = 2;
  check_su2_elements(mesh, mesh.cells, mesh.dimension);
  check_su2_elements(mesh, mesh.faces, mesh.dimension - 1);
}
} // namespace fulmar::internal
