#pragma once

#include <fulmar/geometry/section.h>

#include <string>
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

/// The section of a NACA name or a coordinate file. Throws InputError.
LoadedSection load_section(const std::string &name_or_file);
} // namespace fulmar::internal
