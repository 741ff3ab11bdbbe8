#include "mesh_file.h"

#include <algorithm>
#include <fstream>
#include <numeric>

#include "base/text_lines.h"
#include "mesh_parsers.h"
#include "within_memory.h"

namespace fulmar::internal
{
namespace
{
void check_mesh_size(const std::uintmax_t n_bytes, const std::string &file_name)
{
  if (n_bytes > max_mesh_bytes)
    throw InputError(file_name + ": the file has " + std::to_string(n_bytes) +
                     " bytes, and the limit is " + std::to_string(max_mesh_bytes) +
                     ". Use a coarser mesh.");
}

/// Whether a file starts as UTF-16 or UTF-32 would. A binary mesh starts with plain text.
bool has_wide_characters(const std::string_view bytes)
{
  const std::string_view start = bytes.substr(0, 4);
  return start.find('\0') != std::string_view::npos &&
         bytes.substr(0, 1024).find_first_of("$%N\r\n") != std::string_view::npos;
}

InputError unknown_mesh_format(const std::string &file_name)
{
  return InputError{file_name + ": this is not a mesh in Gmsh's format 2.2 or 4.1, which starts " +
                    "with $MeshFormat, or in SU2's, which has NDIME= on top. Export it as one " +
                    "of those. A .geo script must be meshed with Gmsh first."};
}

std::string narrowed_mesh_text(const std::string_view bytes, const std::string &file_name)
{
  std::string text;
  try
  {
    for (const std::string &line : text_lines(bytes, file_name))
      text += line + '\n';
  }
  catch (const InputError &)
  {
    throw unknown_mesh_format(file_name);
  }
  return text;
}

/// Gmsh 2.2 lists a cell once for each of its physical groups.
void remove_repeated_cells(std::vector<MeshElement> &cells)
{
  std::vector<unsigned int> order(cells.size());
  std::iota(order.begin(), order.end(), 0);
  std::vector<std::vector<unsigned int>> keys;
  keys.reserve(cells.size());
  for (const MeshElement &cell : cells)
  {
    std::vector<unsigned int> &key = keys.emplace_back(cell.corners());
    std::sort(key.begin(), key.end());
  }
  std::stable_sort(order.begin(), order.end(),
                   [&](const unsigned int a, const unsigned int b) { return keys[a] < keys[b]; });
  for (std::size_t i = 1; i < order.size(); ++i)
    if (keys[order[i]] == keys[order[i - 1]])
      cells[order[i]].nodes.clear();
  cells.erase(std::remove_if(cells.begin(), cells.end(),
                             [](const MeshElement &cell) { return cell.nodes.empty(); }),
              cells.end());
}

MeshFile parse_any_format(std::string_view bytes, const std::string &file_name)
{
  check_mesh_size(bytes.size(), file_name);
  std::string narrowed;
  if (has_wide_characters(bytes))
    bytes = narrowed = narrowed_mesh_text(bytes, file_name);
  while (bytes.substr(0, 3) == "\xEF\xBB\xBF")
    bytes.remove_prefix(3);

  MeshScanner scanner(bytes, file_name);
  scanner.is_su2 = true;
  if (!scanner.find_text())
    throw InputError(file_name + ": the file is empty. Export or copy the mesh again.");

  MeshFile mesh;
  mesh.file_name = file_name;
  const std::string_view start = MeshScanner(scanner).word();
  scanner.is_su2 = start != "$MeshFormat" && start != "$Comments";
  if (!scanner.is_su2)
    parse_gmsh(scanner, mesh);
  else if (has_su2_header(scanner))
    parse_su2(scanner, mesh);
  else
    throw unknown_mesh_format(file_name);

  remove_repeated_cells(mesh.cells);
  if (mesh.cells.empty())
    throw InputError(file_name + ": the mesh has no cells. In Gmsh, mesh the surface (-2), and " +
                     "put it in a Physical Surface if any curve is in a physical group.");
  if (mesh.cells.size() > max_mesh_cells)
    throw InputError(file_name + ": the mesh has " + std::to_string(mesh.cells.size()) +
                     " cells, and the limit is " + std::to_string(max_mesh_cells) +
                     ". Use a coarser one.");
  return mesh;
}
} // namespace

unsigned int MeshElement::dimension() const
{
  return shape == ElementShape::line ? 1 : shape >= ElementShape::tetrahedron ? 3 : 2;
}

std::vector<unsigned int> MeshElement::corners() const
{
  const unsigned int row = order * (order + 1);
  const unsigned int layer = row * (order + 1);
  if (shape == ElementShape::line)
    return {nodes[0], nodes[order]};
  if (shape == ElementShape::triangle)
    return {nodes[0], nodes[order], nodes.back()};
  if (shape == ElementShape::quadrilateral)
    return {nodes[0], nodes[order], nodes.back(), nodes[row]};
  if (shape == ElementShape::tetrahedron)
    return {nodes[0], nodes[order], nodes[order * (order + 3) / 2], nodes.back()};
  if (shape != ElementShape::hexahedron)
    return {nodes.begin(), nodes.begin() + (shape == ElementShape::prism ? 6 : 5)};
  return {nodes[0],     nodes[order],         nodes[row],         nodes[row + order],
          nodes[layer], nodes[layer + order], nodes[layer + row], nodes.back()};
}

std::vector<unsigned int> MeshElement::side(const unsigned int first_corner) const
{
  const int p = order;
  const bool is_triangle = shape == ElementShape::triangle;
  std::vector<unsigned int> result;
  for (int step = 0; step <= p; ++step)
  {
    const int triangle[4][2] = {{step, 0}, {p - step, step}, {0, p - step}, {}};
    const int square[4][2] = {{step, 0}, {p, step}, {p - step, p}, {0, p - step}};
    const auto [i, j] = (is_triangle ? triangle : square)[first_corner];
    result.push_back(nodes[i + (p + 1) * j - (is_triangle ? j * (j - 1) / 2 : 0)]);
  }
  return result;
}

std::string MeshFile::place(const MeshElement &element) const
{
  return file_name + (element.line > 0 ? ", line " + std::to_string(element.line) : "") +
         ": element " + std::to_string(element.number);
}

MeshFile parse_mesh(const std::string_view bytes, const std::string &file_name)
{
  return within_memory(file_name, [&] { return parse_any_format(bytes, file_name); });
}

MeshFile read_mesh_file(const std::filesystem::path &path)
{
  // Only a regular file has a size, so a pipe or a device is never opened.
  std::error_code fault;
  const std::uintmax_t n_bytes = std::filesystem::file_size(path, fault);
  if (fault)
    throw InputError(path.string() + ": cannot read the mesh file: " + fault.message() +
                     ". Check the path.");
  check_mesh_size(n_bytes, path.string());
  std::string bytes = within_memory(path.string(), [&] { return std::string(n_bytes, '\0'); });
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), bytes.size()))
    throw InputError(path.string() + ": cannot read the mesh file. Check its permissions.");
  return parse_mesh(bytes, path.string());
}
} // namespace fulmar::internal
