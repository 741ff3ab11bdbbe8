#pragma once

#include <fulmar/base/errors.h>

#include <string>
#include <string_view>
#include <vector>

// The syntax of deal.II's parameter files. ParameterHandler itself cannot read them here: it looks
// for included files in the working directory, recurses without end, and drops values with a brace.

namespace fulmar::internal
{
/// Limits on a parameter file, with all that it includes.
constexpr std::size_t max_parameter_bytes = 1 << 20;
constexpr std::size_t max_included_files = 100;
constexpr std::size_t max_parameter_entries = 10000;
constexpr std::size_t max_section_name = 200;

/// Of included files, and of subsections.
constexpr std::size_t max_parameter_depth = 20;

struct FilePlace
{
  std::string file;
  std::size_t line = 0;

  std::string text() const { return file + ", line " + std::to_string(line); }

  InputError error(const std::string &cause) const { return InputError{text() + ": " + cause}; }
};

/// A value that a file gives, or the start of a subsection, which has no name.
struct ParameterEntry
{
  FilePlace place;

  /// Names are as in the file, where JSON and XML may mangle them.
  std::vector<std::string> sections;
  std::string name;
  std::string value;

  /// The serial numbers of the include statements that lead here.
  std::vector<std::size_t> includes;
};

struct ParameterEntries
{
  std::vector<ParameterEntry> entries;
  std::vector<std::string> warnings;
};

/// What a .prm, JSON or XML file holds, in its order, with the files that it includes.
ParameterEntries read_parameter_entries(const std::string &file);

/// The same, for the contents of a file.
ParameterEntries parse_parameter_entries(const std::string &bytes, const std::string &file);

/// The entries of a text that starts as JSON or XML, placed within the subsections of `parent`.
std::vector<ParameterEntry> parse_parameter_tree(const std::string &text,
                                                 const ParameterEntry &parent);

/// Refuses a subsection of `parent` that is beyond the limits.
void check_section(const ParameterEntry &parent, const std::string &name);

/// A part of a file in quotes, short enough for a message.
std::string quoted_excerpt(std::string_view text);
} // namespace fulmar::internal
