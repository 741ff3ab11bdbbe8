#pragma once

#include <fulmar/geometry/section.h>

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace fulmar::internal
{
struct LoadedSection
{
  Section section;

  /// One line for the user: what was read, and what was changed.
  std::string summary;

  std::vector<std::string> warnings;
};

/// Whether a text stands for a built-in section, and not for a file in `folder`.
bool is_section_name(const std::string &name_or_file, const std::filesystem::path &folder = {});

/// The section of a NACA name or a coordinate file with one element. Throws InputError.
LoadedSection load_section(const std::string &name_or_file);

/**
 * The elements of one airfoil, of which a file may hold several. One whose unit of length seems not
 * to be the first's has a warning.
 */
std::vector<LoadedSection> load_sections(const std::vector<std::string> &names_or_files);

/**
 * The elements in the contents of a coordinate file. Each is a quintic spline that keeps within the
 * rounding of the points, with a blunt trailing edge closed. It is never rotated or rescaled.
 * Throws InputError.
 */
std::vector<LoadedSection> parse_sections(std::string_view bytes, const std::string &file_name);

/// The same, for a file with one element.
LoadedSection parse_section(std::string_view bytes, const std::string &file_name);
} // namespace fulmar::internal
