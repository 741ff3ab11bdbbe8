#include <fulmar/base/errors.h>
#include <fulmar/driver/parameters.h>
#include <fulmar/geometry/load_section.h>
#include <fulmar/geometry/text_lines.h>

#include <deal.II/base/parameter_handler.h>

#include <boost/algorithm/string.hpp>

#include <filesystem>
#include <fstream>
#include <regex>

#include "parameter_table.h"

namespace fulmar
{
namespace
{
using internal::is_section_name;
using internal::libraries_parameter;
using internal::Parameter;
using internal::parameter_table;

void assign(const Parameter &parameter, const std::string &value)
{
  if (!parameter.set(value))
    throw InputError(parameter.path() + " cannot be '" + value + "'. It must be " +
                     parameter.requirement + ".");
}

unsigned int edit_distance(const std::string &a, const std::string &b)
{
  std::vector<unsigned int> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a)
  {
    unsigned int diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j)
    {
      const unsigned int change = diagonal + (letter != b[j - 1]);
      diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, change}));
    }
  }
  return row.back();
}

/// How to mend an unknown name or path.
std::string suggestion(const std::vector<Parameter> &table, const std::string &unknown)
{
  const std::string name = boost::to_lower_copy(unknown.substr(unknown.rfind('/') + 1, 100));
  std::string nearest;
  std::size_t least = name.size() / 3 + 2;
  for (const Parameter &parameter : table)
    for (const auto &[known, advice] : {std::pair(parameter.name, parameter.path()),
                                        std::pair(parameter.section, parameter.section)})
      if (const unsigned int distance = edit_distance(name, boost::to_lower_copy(known));
          distance < least)
      {
        least = distance;
        nearest = advice;
      }
  return (nearest.empty() ? "" : "Did you mean '" + nearest + "'? ") +
         "fulmar --print-parameters lists them all.";
}

/// Puts a folder before the relative paths of the input files that a parameter names.
void locate_inputs(const std::string &path, const std::filesystem::path &folder, Settings &settings)
{
  const auto locate_section = [&](std::string &name)
  {
    if (!is_section_name(name, folder))
      name = folder / name;
  };
  Settings::Geometry &geometry = settings.geometry;
  if (path == "Geometry/Airfoil")
    locate_section(geometry.airfoil);
  if (path == "Geometry/More elements")
    std::for_each(geometry.more_elements.begin(), geometry.more_elements.end(), locate_section);
  if (path == "Geometry/Mesh" && !geometry.mesh.empty())
    geometry.mesh = folder / geometry.mesh;
  if (path == "Plugins/Libraries")
    for (std::string &library : settings.plugins.libraries)
      library = folder / library;
}

/// ParameterHandler's message on one line, without its list of alternatives.
std::string plain_message(const dealii::ExceptionBase &exception)
{
  std::ostringstream stream;
  exception.print_info(stream);
  return boost::trim_copy(
      std::regex_replace(stream.str().substr(0, 1000), std::regex("\\s+"), " "));
}

// ParameterHandler has no escape for its comment sign, and skips any value with a brace.

std::string hide_marks(const std::string &text)
{
  return boost::replace_all_copy(boost::replace_all_copy(text, "\\#", "\x01"), "{", "\x02");
}

std::string reveal_marks(const std::string &text)
{
  return boost::replace_all_copy(boost::replace_all_copy(text, "\x01", "#"), "\x02", "{");
}

std::string read_text(const std::string &file)
{
  std::ifstream stream(file, std::ios::binary);
  std::error_code error;
  if (!stream || std::filesystem::is_directory(file, error))
    throw InputError("Cannot read the parameter file '" + file + "'. Check its path.");
  std::string text(std::istreambuf_iterator<char>(stream), {});
  // Other encodings are left as they are, since a path is a row of bytes.
  if (text.find('\0') != std::string::npos)
    try
    {
      text = boost::join(internal::text_lines(text, file), "\n");
    }
    catch (const InputError &)
    {
      throw InputError("'" + file + "' is not a text file. Save it as UTF-8.");
    }
  if (boost::starts_with(text, "\xEF\xBB\xBF"))
    text.erase(0, 3);
  if (boost::trim_copy(text).empty())
    throw InputError("'" + file +
                     "' is empty. fulmar --print-parameters prints one to start from.");
  return std::regex_replace(text, std::regex("\r\n?"), "\n");
}

/// Gives the parameters of a table, which is bound to `result`, their values in a file's text.
void parse_parameters(const std::string &file, const std::string &contents,
                      const std::vector<Parameter> &table, const bool skips_others,
                      Settings &result)
{
  // Values are checked in actions, as patterns would give messages about regular expressions.
  std::istringstream stream(hide_marks(contents));
  const std::filesystem::path folder = std::filesystem::path(file).parent_path();
  const auto place = [&]
  {
    const std::string text = stream.str();
    const auto read = stream.eof() ? text.end() : text.begin() + stream.tellg();
    return file + ", line " + std::to_string(std::count(text.begin(), read - 1, '\n') + 1) + ": ";
  };
  dealii::ParameterHandler handler;
  bool is_reading = false;
  for (const Parameter &parameter : table)
  {
    handler.enter_subsection(parameter.section);
    handler.declare_entry(parameter.name, "");
    handler.add_action(parameter.name,
                       [&](const std::string &hidden_value)
                       {
                         if (!is_reading)
                           return;
                         assign(parameter, reveal_marks(hidden_value));
                         locate_inputs(parameter.path(), folder, result);
                       });
    handler.leave_subsection();
  }

  try
  {
    is_reading = true;
    handler.parse_input(stream, file, "", skips_others);
  }
  catch (const InputError &error)
  {
    throw InputError(place() + error.what());
  }
  catch (const dealii::ExceptionBase &exception)
  {
    const std::string message = reveal_marks(plain_message(exception));
    std::smatch match;
    if (std::regex_search(
            message, match,
            std::regex("No entry with name <(.*?)>|no such subsection to be entered: (.*)")))
    {
      const std::string name = match[1].matched ? match.str(1) : match.str(2);
      throw InputError(place() + "'" + name + "' is not a known " +
                       (match[1].matched ? "parameter here. " : "subsection. ") +
                       suggestion(table, name));
    }
    throw InputError(message);
  }
}
} // namespace

void read_parameter_file(const std::string &file, Settings &settings)
{
  Settings result = settings;
  const std::string contents = read_text(file);
  parse_parameters(file, contents, {libraries_parameter(result)}, true, result);
  parse_parameters(file, contents, parameter_table(result), false, result);
  settings = result;
}

void set_parameter(const std::string &path, const std::string &value, Settings &settings)
{
  const std::vector<Parameter> table = parameter_table(settings);
  for (const Parameter &parameter : table)
    if (parameter.path() == boost::trim_copy(path))
      return assign(parameter, boost::trim_copy(value));
  throw InputError("'" + path + "' is not a known parameter. " + suggestion(table, path));
}

void validate(const Settings &settings)
{
  Settings copy = settings;
  const std::vector<Parameter> table = parameter_table(copy);
  for (const Parameter &parameter : table)
    assign(parameter, parameter.get());
  for (const auto &entry : settings.plugins.parameters)
    if (std::none_of(table.begin(), table.end(),
                     [&](const Parameter &parameter) { return parameter.path() == entry.first; }))
      throw InputError("No plugin declares '" + entry.first + "'. " +
                       suggestion(table, entry.first));
}

void write_parameters(std::ostream &stream, const Settings &settings)
{
  Settings copy = settings;
  std::string section;
  for (const Parameter &parameter : parameter_table(copy))
  {
    locate_inputs(parameter.path(), std::filesystem::current_path(), copy);
    if (parameter.section != section)
      stream << (section.empty() ? "" : "end\n\n") << "subsection " << parameter.section << '\n';
    else
      stream << '\n';
    section = parameter.section;
    stream << "  # " << boost::replace_all_copy(parameter.description, "\n", "\n  # ")
           << "\n  # It must be " << parameter.requirement << ".\n  set " << parameter.name << " = "
           << boost::replace_all_copy(parameter.get(), "#", "\\#") << '\n';
  }
  stream << "end\n";
}
} // namespace fulmar
