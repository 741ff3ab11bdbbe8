#include <fulmar/base/errors.h>
#include <fulmar/geometry/load_section.h>
#include <fulmar/geometry/naca_section.h>

#include <boost/algorithm/string/predicate.hpp>

#include <array>
#include <filesystem>
#include <fstream>

#include "outline.h"
#include "spline_section.h"
#include "text_lines.h"

namespace fulmar::internal
{
namespace
{
std::string read_coordinate_file(const std::string &name)
{
  std::error_code failure;
  const auto status = std::filesystem::status(name, failure);
  if (status.type() == std::filesystem::file_type::not_found)
    throw InputError(
        "The airfoil file '" + name +
        "' does not exist. Give the path of a coordinate file, or a name like naca2412.");
  if (std::filesystem::is_directory(status))
    throw InputError("The airfoil '" + name + "' is a directory. Name a coordinate file in it.");
  std::ifstream file(name, std::ios::binary);
  if (!file)
    throw InputError("The airfoil file '" + name + "' cannot be opened. Check its permissions.");

  // Read in blocks, since a pipe has no size.
  constexpr std::size_t most_megabytes = 16;
  std::string bytes;
  std::array<char, 4096> block{};
  while (file.read(block.data(), block.size()).gcount() > 0)
  {
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > most_megabytes << 20)
      throw InputError("The airfoil file '" + name + "' is larger than " +
                       std::to_string(most_megabytes) + " MB. Give the points of one outline.");
  }
  if (file.bad())
    throw InputError("The airfoil file '" + name + "' could not be read to its end. Try again.");
  return bytes;
}
} // namespace

LoadedSection parse_section(const std::string_view bytes, const std::string &file_name)
{
  Outline outline = parse_coordinates(text_lines(bytes, file_name), file_name);
  if (outline.title.empty())
    outline.title = std::filesystem::path(file_name).stem().string();
  std::string summary =
      outline.title + ": " + std::to_string(outline.points.size()) + " points from " + file_name;

  fill_in_polygon(outline);
  order_outline(outline);
  close_trailing_edge(outline);
  check_outline(outline);
  const Section section = spline_section(outline);

  for (const std::string &note : outline.notes)
    summary += "; " + note;
  return {section, summary, outline.warnings};
}

bool is_section_name(const std::string &name_or_file, const std::filesystem::path &folder)
{
  std::error_code failure;
  return boost::istarts_with(name_or_file, "naca") &&
         name_or_file.find_first_of("./") == std::string::npos &&
         !std::filesystem::is_regular_file(folder / name_or_file, failure);
}

LoadedSection load_section(const std::string &name_or_file)
{
  if (!is_section_name(name_or_file))
    return parse_section(read_coordinate_file(name_or_file), name_or_file);
  const Section section = naca_section(name_or_file);
  return {section, section.title + ", from its formula", {}};
}
} // namespace fulmar::internal
