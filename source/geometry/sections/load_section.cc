#include "load_section.h"

#include <fulmar/base/errors.h>

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "base/text_lines.h"
#include "element_gaps.h"
#include "naca_section.h"
#include "outline.h"
#include "spline_section.h"

namespace fulmar::internal
{
namespace
{
std::string read_coordinate_file(const std::string &name)
{
  std::error_code failure;
  if (std::filesystem::status(name, failure).type() == std::filesystem::file_type::not_found)
    throw InputError(
        "The airfoil file '" + name +
        "' does not exist. Give the path of a coordinate file, or a name like naca2412.");
  if (std::filesystem::is_directory(name, failure))
    throw InputError("The airfoil '" + name + "' is a directory. Name a coordinate file in it.");
  return read_table_file(name, "The airfoil file '" + name + "'");
}

LoadedSection section_of(Outline &outline, const std::string &source)
{
  const std::string &file_name = outline.file_name;
  if (outline.title.empty())
    outline.title = std::filesystem::path(file_name).stem().string();
  std::string summary =
      outline.title + ": " + std::to_string(outline.points.size()) + " points from " + source;

  fill_in_polygon(outline);
  order_outline(outline);
  close_trailing_edge(outline);
  check_outline(outline);
  const Section section = spline_section(outline);

  if (std::abs(section.chord() - 1) > 0.02)
    outline.notes.push_back("its chord of " + rounded(section.chord(), 4) + " kept");
  for (const std::string &note : outline.notes)
    summary += "; " + note;
  constexpr std::size_t most_warnings = 12;
  auto &warnings = outline.warnings;
  if (const std::size_t n = warnings.size(); n > most_warnings)
  {
    warnings.resize(most_warnings);
    warnings.back() =
        file_name + ": " + std::to_string(n - most_warnings + 1) + " more warnings are left out.";
  }
  return {section, summary, warnings};
}

LoadedSection only_section(const std::vector<LoadedSection> &elements, const std::string &name)
{
  if (elements.size() > 1)
    throw InputError(name + ": the file holds " + std::to_string(elements.size()) +
                     " elements, and only one can be used here. Keep one.");
  return elements[0];
}

std::vector<LoadedSection> load_elements(const std::string &name_or_file)
{
  if (!is_section_name(name_or_file))
    return parse_sections(read_coordinate_file(name_or_file), name_or_file);
  const Section section = naca_section(name_or_file);
  return {{section, section.title + ", from its formula", {}}};
}
} // namespace

std::vector<LoadedSection> parse_sections(const std::string_view bytes,
                                          const std::string &file_name)
{
  std::vector<Outline> outlines = parse_coordinates(bytes, file_name);
  if (outlines.size() == 1)
    return {section_of(outlines[0], file_name)};

  const std::string of_file = " of " + file_name;
  std::vector<LoadedSection> elements;
  for (Outline &outline : outlines)
  {
    const std::string element = "element " + std::to_string(elements.size() + 1);
    try
    {
      elements.push_back(section_of(outline, element + of_file));
    }
    catch (const InputError &error)
    {
      std::ostringstream message;
      message << error.what() << " This is " << element << ": the row (999, 999) on line "
              << outline.separator_line << " parts elements.";
      throw InputError(message.str());
    }
  }
  return elements;
}

LoadedSection parse_section(const std::string_view bytes, const std::string &file_name)
{
  return only_section(parse_sections(bytes, file_name), file_name);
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
  return only_section(load_elements(name_or_file), name_or_file);
}

std::vector<LoadedSection> load_sections(const std::vector<std::string> &names_or_files)
{
  std::vector<LoadedSection> elements;
  for (const std::string &name : names_or_files)
  {
    const bool is_first_file = elements.empty();
    bool has_longer = false;
    for (LoadedSection &element : load_elements(name))
    {
      const Section &last = elements.emplace_back(std::move(element)).section;
      const Section &first = elements.front().section;
      has_longer = has_longer || last.chord() > 1.02 * first.chord();
      if (!is_first_file && units_seem_to_differ(first, last))
        elements.back().warnings.push_back(
            name + " has a chord of " + rounded(last.chord(), 4) + ", and " + names_or_files[0] +
            " one of " + rounded(first.chord(), 4) +
            ". Elements are never rescaled: check that both are in one unit.");
    }
    // Files for MSES often start with the slat.
    if (is_first_file && has_longer)
      elements[0].warnings.push_back(
          name + ": the first element is not the longest. It still decides Geometry/Reference "
                 "length and Moment centre, unless you set them.");
  }
  return elements;
}
} // namespace fulmar::internal
