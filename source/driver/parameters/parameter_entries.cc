#include "parameter_entries.h"

#include <boost/algorithm/string.hpp>

#include <filesystem>
#include <fstream>
#include <optional>

#include "base/text_lines.h"

namespace fulmar::internal
{
namespace
{
/// One byte more than the limit at most, since a pipe has no size.
std::optional<std::string> read_parameter_bytes(const std::filesystem::path &file)
{
  std::ifstream stream(file, std::ios::binary);
  if (std::error_code error; !stream || std::filesystem::is_directory(file, error))
    return std::nullopt;
  std::string bytes(max_parameter_bytes + 1, '\0');
  bytes.resize(stream.read(bytes.data(), bytes.size()).gcount());
  return bytes;
}

/// With plain line ends. Encodings of one byte are left as they are, since a path is a row of
/// bytes.
std::string parameter_text(std::string text, const std::string &file)
{
  if (text.find('\0') != std::string::npos)
    try
    {
      text = boost::join(text_lines(text, file), "\n");
    }
    catch (const InputError &)
    {
      throw InputError("'" + file + "' is not a text file. Save it as UTF-8.");
    }
  if (boost::starts_with(text, "\xEF\xBB\xBF"))
    text.erase(0, 3);
  boost::replace_all(text, "\r\n", "\n");
  std::replace(text.begin(), text.end(), '\r', '\n');
  return text;
}

/// Where a comment starts. A backslash makes its sign a plain one.
std::size_t comment_start(const std::string &line)
{
  std::size_t at = line.find('#');
  while (at != std::string::npos && at > 0 && line[at - 1] == '\\')
    at = line.find('#', at + 1);
  return at;
}

class EntryReader
{
public:
  /// `context` has the file's name, and the subsections and includes that lead to it.
  void read(const std::string &bytes, ParameterEntry context)
  {
    const std::string &file = context.place.file;
    if (n_bytes += bytes.size(); n_bytes > max_parameter_bytes)
      throw InputError("'" + file + "' exceeds the " + std::to_string(max_parameter_bytes >> 20) +
                       " MB that a parameter file may have, with those that it includes.");
    const std::string text = parameter_text(bytes, file);
    const std::size_t start = text.find_first_not_of(" \t\n");
    if (start == std::string::npos && open_files.empty())
      throw InputError("'" + file +
                       "' is empty. fulmar --print-parameters prints one to start from.");

    open_files.push_back(file);
    if (start != std::string::npos && boost::is_any_of("{[<")(text[start]))
      for (ParameterEntry &entry : parse_parameter_tree(text, context))
        result.entries.push_back(std::move(entry));
    else
      read_statements(text, context);
    open_files.pop_back();
  }

  ParameterEntries result;

private:
  void read_statements(const std::string &text, ParameterEntry &context)
  {
    std::vector<std::string> lines;
    boost::split(lines, text, boost::is_any_of("\n"));
    std::vector<FilePlace> subsections;
    for (std::size_t next = 0; next < lines.size();)
    {
      context.place.line = next + 1;
      const std::string statement = next_statement(lines, next, context.place);
      if (!statement.empty())
        read_statement(statement, context, subsections);
      if (result.entries.size() > max_parameter_entries)
        throw context.place.error("there are more than " + std::to_string(max_parameter_entries) +
                                  " values and subsections. Set each parameter once.");
    }
    if (!subsections.empty())
      throw subsections.back().error("the subsection " + quoted_excerpt(context.sections.back()) +
                                     " is not closed. Add a line 'end' to this file.");
  }

  /// Joins the lines that end in a backslash, and only then drops the comment, as deal.II does.
  std::string next_statement(const std::vector<std::string> &lines, std::size_t &next,
                             const FilePlace &place)
  {
    std::string statement;
    bool has_comment = false;
    for (bool continues = true; continues && next < lines.size(); ++next)
    {
      const std::string line = boost::trim_copy(lines[next]);
      if (has_comment && !line.empty() && line[0] != '#')
        warn({place.file, next + 1},
             "this line is part of the comment above it, which ends in a backslash.");
      has_comment = has_comment || comment_start(line) != std::string::npos;
      continues = boost::ends_with(line, "\\");
      statement.append(line, 0, line.size() - continues);
    }
    std::replace(statement.begin(), statement.end(), '\t', ' ');

    const std::size_t comment = comment_start(statement);
    if (comment > 0 && comment < statement.size() - 1 && statement[comment - 1] != ' ' &&
        statement[comment + 1] != ' ' && statement.find('=') < comment)
      warn(place, "the value ends before " + quoted_excerpt(statement.substr(comment)) +
                      ", which is a comment. Write \\# for a # in a value.");
    return boost::trim_copy(boost::replace_all_copy(statement.substr(0, comment), "\\#", "#"));
  }

  void read_statement(const std::string &statement, ParameterEntry &context,
                      std::vector<FilePlace> &subsections)
  {
    const FilePlace &place = context.place;
    const std::size_t space = std::min(statement.find(' '), statement.size());
    const std::string keyword = boost::to_lower_copy(statement.substr(0, space));
    const std::string rest = boost::trim_copy(statement.substr(space));
    const std::size_t sign = rest.find('=');
    if (keyword == "set" && sign != std::string::npos && sign > 0)
    {
      ParameterEntry &entry = result.entries.emplace_back(context);
      entry.name = boost::trim_copy(rest.substr(0, sign));
      entry.value = boost::trim_copy(rest.substr(sign + 1));
    }
    else if (keyword == "subsection" && !rest.empty())
    {
      check_section(context, rest);
      context.sections.push_back(rest);
      subsections.push_back(place);
      result.entries.push_back(context);
    }
    else if (keyword == "end" && rest.empty())
    {
      if (subsections.empty())
        throw place.error("this 'end' closes no subsection of this file. Remove it.");
      subsections.pop_back();
      context.sections.pop_back();
    }
    else if (keyword == "include" && !rest.empty())
      include(rest, context);
    else
      throw place.error(quoted_excerpt(statement) +
                        " is not a statement. Write 'set Name = value', 'subsection Name', 'end' "
                        "or 'include FILE', or start a comment with #.");
  }

  bool is_open(const std::filesystem::path &file) const
  {
    std::error_code error;
    return std::any_of(open_files.begin(), open_files.end(),
                       [&](const std::string &other)
                       { return std::filesystem::equivalent(file, other, error); });
  }

  /// The file beside the including one comes first, and then that in the working directory.
  std::filesystem::path find_included(const std::string &name, const FilePlace &place)
  {
    std::filesystem::path beside = std::filesystem::path(place.file).parent_path() / name;
    std::error_code error;
    const bool is_here = std::filesystem::is_regular_file(name, error);
    if (!std::filesystem::is_regular_file(beside, error))
    {
      if (!is_here)
        throw place.error("the included file " + quoted_excerpt(name) +
                          " is neither beside this one nor in the working directory. Check its "
                          "path.");
      return name;
    }
    if (!is_open(beside) || !is_here || is_open(name))
      return beside;
    warn(place, quoted_excerpt(name) + " is taken from the working directory, since the file of "
                                       "that name beside this one would include itself.");
    return name;
  }

  void include(const std::string &name, ParameterEntry context)
  {
    const FilePlace place = context.place;
    const std::filesystem::path file = find_included(name, place);
    if (is_open(file))
      throw place.error("'" + file.string() + "' would include itself, by way of " +
                        boost::join(open_files, ", ") + ". Remove this line.");
    if (open_files.size() > max_parameter_depth || ++n_included > max_included_files)
      throw place.error("more than " + std::to_string(max_included_files) +
                        " files are included, or they nest more than " +
                        std::to_string(max_parameter_depth) + " deep. Merge some of them.");
    const auto bytes = read_parameter_bytes(file);
    if (!bytes)
      throw place.error("cannot read '" + file.string() + "'. Check its permissions.");
    context.place = {file, 0};
    context.includes.push_back(n_included);
    read(*bytes, context);
  }

  void warn(const FilePlace &place, const std::string &text)
  {
    constexpr std::size_t most_warnings = 12;
    if (result.warnings.size() < most_warnings)
      result.warnings.push_back(place.text() + ": " + text);
  }

  /// The file that is being read, after those that include it.
  std::vector<std::string> open_files;

  std::size_t n_bytes = 0;
  std::size_t n_included = 0;
};
} // namespace

std::string quoted_excerpt(const std::string_view text)
{
  // The cut must not fall within a character of UTF-8.
  std::size_t length = std::min<std::size_t>(text.size(), 80);
  while (length < text.size() && length < 84 && (text[length] & 0xc0) == 0x80)
    ++length;
  std::string excerpt(text.substr(0, length));
  std::replace_if(excerpt.begin(), excerpt.end(), boost::is_cntrl(), ' ');
  return "'" + excerpt + (length < text.size() ? "...'" : "'");
}

void check_section(const ParameterEntry &parent, const std::string &name)
{
  if (parent.sections.size() == max_parameter_depth)
    throw parent.place.error("subsections nest more than " + std::to_string(max_parameter_depth) +
                             " deep. Close each one before the next.");
  if (name.size() > max_section_name)
    throw parent.place.error(quoted_excerpt(name) + " has more than " +
                             std::to_string(max_section_name) +
                             " characters, and is no subsection. Correct it.");
}

ParameterEntries parse_parameter_entries(const std::string &bytes, const std::string &file)
{
  ParameterEntry context;
  context.place.file = file;
  EntryReader reader;
  reader.read(bytes, context);
  return std::move(reader.result);
}

ParameterEntries read_parameter_entries(const std::string &file)
{
  const auto bytes = read_parameter_bytes(file);
  if (!bytes)
    throw InputError("Cannot read the parameter file '" + file + "'. Check its path.");
  return parse_parameter_entries(*bytes, file);
}
} // namespace fulmar::internal
