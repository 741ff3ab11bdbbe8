#include <algorithm>
#include <limits>
#include <unordered_map>

#include "element_kinds.h"
#include "mesh_parsers.h"

namespace fulmar::internal
{
namespace
{
class GmshParser
{
public:
  GmshParser(MeshScanner &scanner, MeshFile &mesh) : scanner(scanner), mesh(mesh) {}

  void parse()
  {
    while (scanner.find_text())
    {
      const std::string section(scanner.word());
      if (section[0] != '$')
        throw scanner.error("\"" + printable(section) + "\" lies outside any section. Remove it.");
      scanner.rest_of_line();
      const std::string end = "$End" + section.substr(1);
      if (!read_section(section))
      {
        scanner.skip_past(end);
        continue;
      }
      scanner.is_binary = false;
      scanner.begin_record(end.c_str());
      if (const std::string_view word = scanner.word(); word != end)
        throw end.compare(0, word.size(), word) == 0 && !scanner.find_text()
            ? scanner.truncation(end)
            : scanner.error("expected " + end + ", but found \"" + printable(word) +
                            "\". The section holds more than its count says. Correct the count.");
    }
    if (mesh.format.empty())
      throw scanner.error("there is no $MeshFormat. Save the mesh in Gmsh's format 2.2 or 4.1.");
    if (!has_elements)
      throw scanner.truncation("$Elements");
    sort_out_elements();
  }

private:
  /// Cells come again for each physical group, and with their faces.
  static constexpr std::size_t max_elements = 2 * max_mesh_cells;
  static constexpr std::size_t max_groups_of_entity = 32;
  static constexpr int point_type = 15;

  bool read_section(const std::string &section)
  {
    if (mesh.format.empty() && section != "$MeshFormat")
      return false;
    if (section == "$MeshFormat")
      read_format();
    else if (section == "$PhysicalNames")
      read_names();
    else if (section == "$PartitionedEntities")
      throw scanner.error("the mesh is partitioned. Save it whole: Fulmar partitions it itself.");
    else if (section == "$Entities")
      read_entities();
    else if (section == "$Nodes" || section == "$ParametricNodes")
      is_version_2 ? read_node_list(section != "$Nodes") : read_node_blocks();
    else if (section == "$Elements")
    {
      is_version_2 ? read_element_list() : read_element_blocks();
      has_elements = true;
    }
    else
    {
      if (section == "$Periodic")
        look_at_periodic_links();
      return false;
    }
    return true;
  }

  void read_format()
  {
    scanner.begin_record("the version");
    const std::string version(scanner.word());
    is_version_2 = version == "2" || version == "2.0" || version == "2.1" || version == "2.2";
    const bool is_binary = scanner.integer("0 for text or 1 for binary") != 0;
    const int data_size = scanner.integer("the size of a number");
    if (!is_version_2 && version != "4.1")
      throw scanner.error("the version of the format is " + printable(version) +
                          ". Save the mesh as 2.2 or 4.1, as with gmsh -format msh41.");
    if (is_binary && data_size != 8 && (is_version_2 || data_size != 4))
      throw scanner.error("numbers have " + std::to_string(data_size) + " bytes. Save as text.");
    scanner.end_record();
    width = is_version_2 ? 4 : data_size;
    mesh.format = "Gmsh " + version + (is_binary ? " binary" : "");
    scanner.is_binary = scanner.has_binary_parts = is_binary;
    if (!is_binary)
      return;
    const int one = scanner.integer("the mark of the byte order");
    if (one != 1 && one != 1 << 24)
      throw scanner.error("the mark of the byte order is damaged. Export or copy the file again.");
    scanner.swaps_bytes = one != 1;
  }

  /// The count on a line of its own, which is text in any file.
  std::size_t read_count(const char *what, const std::size_t limit)
  {
    scanner.begin_record(what);
    const std::size_t count = scanner.count(what, limit);
    scanner.end_record();
    return count;
  }

  void read_names()
  {
    scanner.begin_record("the number of physical names");
    const std::size_t declared = scanner.index("the number of physical names");
    std::size_t n_listed = 0;
    for (scanner.end_record(); scanner.find_text() && scanner.peek() != '$'; ++n_listed)
    {
      const int dimension = scanner.integer("the dimension of a physical name");
      const int tag = read_tag();
      std::string_view name = scanner.rest_of_line();
      if (const std::size_t open = name.find('"'); open != name.npos)
        name = name.substr(open + 1, name.rfind('"') - open - 1);
      names[dimension][tag] = printable(name, max_name_bytes);
    }
    if (n_listed != declared)
      mesh.warnings.push_back(mesh.file_name + ": $PhysicalNames declares " +
                              std::to_string(declared) + " names and lists " +
                              std::to_string(n_listed) + ". Those listed are used.");
  }

  /// The sign of a tag is only an orientation.
  int read_tag()
  {
    return std::abs(std::max(scanner.integer("a tag"), -std::numeric_limits<int>::max()));
  }

  void read_entities()
  {
    scanner.is_binary = scanner.has_binary_parts;
    scanner.begin_record("the numbers of entities");
    std::array<std::size_t, 4> counts;
    for (std::size_t &count : counts)
      count = scanner.count("the number of entities", max_elements, width);
    for (int dimension = 0; dimension < 4; ++dimension)
      for (std::size_t entity = 0; entity < counts[dimension]; ++entity)
      {
        scanner.begin_record("an entity");
        std::vector<int> &tags = groups[{dimension, read_tag()}];
        for (unsigned int i = 0; i < (dimension == 0 ? 3 : 6); ++i)
          scanner.is_binary ? void(scanner.real("a bounding box")) : void(scanner.word());
        tags.resize(scanner.count("the number of physical tags", max_groups_of_entity, width));
        std::generate(tags.begin(), tags.end(), [&] { return read_tag(); });
        if (dimension > 0)
          for (auto n = scanner.count("the number of bounding entities", max_elements, width);
               n > 0; --n)
            read_tag();
        scanner.end_record();
      }
  }

  void read_node_number(const std::size_t index)
  {
    scanner.begin_record("a node");
    const std::size_t number = scanner.index("a node's number", width);
    if (!node_indices.emplace(number, index).second)
      throw scanner.error("node " + std::to_string(number) + " is listed twice. Renumber it.");
  }

  void end_node(const int n_parameters)
  {
    for (int i = 0; i < n_parameters; ++i)
      scanner.real("a node's parameter");
    scanner.end_record();
  }

  void read_node_list(const bool is_parametric)
  {
    std::size_t n = read_count("the number of nodes", max_mesh_nodes - mesh.nodes.size());
    for (scanner.is_binary = scanner.has_binary_parts; n > 0; --n)
    {
      read_node_number(mesh.nodes.size());
      mesh.nodes.push_back(scanner.point(3));
      const int dimension = is_parametric ? scanner.integer("a dimension") : 0;
      if (is_parametric)
        read_tag();
      end_node(dimension % 3);
    }
  }

  /// Returns the number of blocks.
  std::size_t read_section_header(const char *what, const std::size_t limit)
  {
    scanner.is_binary = scanner.has_binary_parts;
    scanner.begin_record("the number of blocks");
    const std::size_t n_blocks = scanner.count("the number of blocks", max_elements, width);
    scanner.count(what, limit, width);
    scanner.index("the least number", width);
    scanner.index("the greatest number", width);
    scanner.end_record();
    return n_blocks;
  }

  void read_node_blocks()
  {
    for (auto block = read_section_header("the number of nodes", max_mesh_nodes); block > 0;
         --block)
    {
      scanner.begin_record("a block of nodes");
      const int dimension = scanner.integer("a dimension");
      read_tag();
      const bool is_parametric = scanner.integer("0 or 1, for parametric nodes") != 0;
      const std::size_t n =
          scanner.count("the number of nodes", max_mesh_nodes - mesh.nodes.size(), width);
      scanner.end_record();
      for (std::size_t i = 0; i < n; ++i)
        read_node_number(mesh.nodes.size() + i);
      for (std::size_t i = 0; i < n; ++i)
      {
        scanner.begin_record("a node");
        mesh.nodes.push_back(scanner.point(3));
        end_node(is_parametric ? dimension : 0);
      }
    }
  }

  void read_element_list()
  {
    const std::size_t n = read_count("the number of elements", max_elements - n_elements);
    scanner.is_binary = scanner.has_binary_parts;
    for (std::size_t done = 0; done < n;)
    {
      // A binary file has one header for a run of like elements.
      scanner.begin_record("an element");
      std::size_t number = scanner.is_binary ? 0 : scanner.index("an element's number");
      const int type = scanner.integer("an element's type");
      std::size_t n_like = scanner.is_binary ? scanner.count("a run of elements", n - done, 4) : 1;
      const std::size_t n_tags = scanner.count("the number of tags", max_elements, 4);
      for (done += n_like; n_like > 0; --n_like)
      {
        if (scanner.is_binary)
          number = scanner.index("an element's number", 4);
        std::array<int, 3> tags{};
        for (std::size_t i = 0; i < n_tags; ++i)
          tags[std::min<std::size_t>(i, 2)] = read_tag();
        read_element(type, number, tags[1], {tags[0]});
      }
    }
  }

  void read_element_blocks()
  {
    for (auto block = read_section_header("the number of elements", max_elements); block > 0;
         --block)
    {
      scanner.begin_record("a block of elements");
      const int dimension = scanner.integer("a dimension");
      const int entity = read_tag();
      const int type = scanner.integer("the elements' type");
      const std::vector<int> &tags = groups[{dimension, entity}];
      for (auto n = scanner.count("the number of elements", max_elements, width); n > 0; --n)
      {
        scanner.begin_record("an element");
        read_element(type, scanner.index("an element's number", width), entity, tags);
      }
    }
  }

  unsigned int read_node_of(const std::size_t element)
  {
    const std::size_t number = scanner.index("a node's number", width);
    const auto found = node_indices.find(number);
    if (found != node_indices.end())
      return found->second;
    const InputError unknown =
        scanner.error("element " + std::to_string(element) + " has the unknown node " +
                      std::to_string(number) + ". Correct the number, or list the node in $Nodes.");
    throw scanner.is_binary || scanner.find_text() ? unknown : scanner.truncation("$EndElements");
  }

  void read_element(const int type, const std::size_t number, const int entity,
                    const std::vector<int> &tags)
  {
    if (type == point_type)
    {
      scanner.index("a node's number", width);
      scanner.end_record();
      return;
    }
    const ElementKind *kind = gmsh_element_kind(type);
    if (kind == nullptr)
      throw scanner.error("element " + std::to_string(number) + " has the unsupported type " +
                          std::to_string(type) + ". Use elements of order 1 to 4.");
    MeshElement element = kind->blank_element();
    element.number = number;
    element.line = scanner.line();
    element.tag = entity;
    for (const auto &point : kind->listed)
      element.nodes[kind->index(point)] = read_node_of(number);
    kind->complete(element, mesh.nodes);
    n_elements += std::max<std::size_t>(tags.size(), 1);
    if (n_elements > max_elements || mesh.nodes.size() > max_mesh_nodes)
      throw scanner.error("the mesh exceeds the limit of " + std::to_string(max_elements) +
                          " elements or " + std::to_string(max_mesh_nodes) +
                          " nodes. Use a coarser one.");
    scanner.end_record();

    const unsigned int dimension = element.dimension();
    for (const int tag : tags)
      if (tag != 0)
        members[dimension].emplace_back(elements[dimension].size(), tag);
    elements[dimension].push_back(std::move(element));
  }

  /// The links are only a hint, so a damaged section does not spoil the mesh.
  void look_at_periodic_links()
  {
    const MeshScanner start = scanner;
    try
    {
      read_periodic_links();
    }
    catch (const InputError &fault)
    {
      mesh.warnings.push_back(fault.what() + std::string(" The rest of $Periodic is ignored."));
    }
    scanner = start;
  }

  void read_periodic_links()
  {
    // Version 2 writes this section as text in any file.
    scanner.is_binary = scanner.has_binary_parts && !is_version_2;
    const auto read_length = [&](const char *what)
    {
      scanner.begin_record(what);
      return scanner.count(what, max_mesh_nodes, width);
    };
    for (std::size_t link = read_length("the number of periodic links"); link > 0; --link)
    {
      scanner.begin_record("a periodic link");
      const int dimension = scanner.integer("a dimension");
      for (unsigned int side = 0; side < 2; ++side)
        periodic_entities.emplace(dimension, read_tag());
      if (!is_version_2)
        for (std::size_t n = read_length("the size of an affine map"); n > 0; --n)
          scanner.real("an entry of an affine map");
      else if (scanner.find_text() && scanner.peek() == 'A')
        scanner.rest_of_line();
      for (std::size_t n = 2 * read_length("the number of linked nodes"); n > 0; --n)
      {
        scanner.begin_record("a linked node");
        scanner.index("a node's number", width);
      }
    }
  }

  void add_face(const MeshElement &face, const int tag)
  {
    mesh.faces.emplace_back(face).tag = tag;
    if (periodic_entities.count({face.dimension(), face.tag}) > 0)
      mesh.periodic_tags.insert(tag);
  }

  void sort_out_elements()
  {
    mesh.dimension = elements[3].empty() ? 2 : 3;
    mesh.cells = std::move(elements[mesh.dimension]);
    const unsigned int below = mesh.dimension - 1;
    for (const auto &[index, tag] : members[below])
      add_face(elements[below][index], tag);
    if (!members[below].empty())
      mesh.names = names[below];
    else
      for (const MeshElement &face : elements[below])
        if (face.tag != 0)
          add_face(face, face.tag);
  }

  MeshScanner &scanner;
  MeshFile &mesh;
  bool is_version_2 = false;
  bool has_elements = false;

  /// The bytes of a count or of a node's number.
  unsigned int width = 8;

  std::size_t n_elements = 0;
  std::unordered_map<std::size_t, unsigned int> node_indices;

  /// The physical tags of each entity, by its dimension and tag.
  std::map<std::pair<int, int>, std::vector<int>> groups;

  /// The dimension and tag of each entity at either end of a periodic link.
  std::set<std::pair<int, int>> periodic_entities;

  /// All by dimension. A member is an element's index with one of its physical tags.
  std::map<int, std::map<int, std::string>> names;
  std::array<std::vector<MeshElement>, 4> elements;
  std::array<std::vector<std::pair<unsigned int, int>>, 4> members;
};
} // namespace

void parse_gmsh(MeshScanner &scanner, MeshFile &mesh)
{
  GmshParser(scanner, mesh).parse();
}
} // namespace fulmar::internal
