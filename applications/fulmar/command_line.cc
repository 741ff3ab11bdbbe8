#include "command_line.h"

#include <fulmar/base/errors.h>
#include <fulmar/driver/parameters.h>

#include <boost/program_options.hpp>

#include <array>
#include <filesystem>
#include <set>
#include <sstream>

namespace fulmar::program
{
namespace
{
namespace po = boost::program_options;

struct Shorthand
{
  const char *option;
  const char *value_name;
  const char *parameter;
  const char *help;
};

constexpr std::array<Shorthand, 13> shorthands = {{
    {"airfoil", "NAME|FILE", "Geometry/Airfoil",
     "a NACA name or a coordinate file; repeat it for several elements"},
    {"mesh", "FILE", "Geometry/Mesh", "start from this Gmsh or SU2 mesh instead"},
    {"mach", "M", "Flow/Mach", "Mach number; a list 0.3,0.5 or a range 0.3:0.7:0.1 makes a sweep"},
    {"alpha", "DEG", "Flow/Alpha",
     "angle of the free stream from the x axis; several make a sweep"},
    {"lift", "CL", "Flow/Lift", "find the angle for this lift; several make a sweep"},
    {"target", "NAMES", "Goal/Targets", "lift, drag, moment, or a comma list of them"},
    {"tolerance", "T", "Goal/Tolerance", "absolute error allowed in each target"},
    {"max-unknowns", "N", "Goal/Max unknowns", "stop at this many unknowns"},
    {"max-levels", "N", "Goal/Max levels", "stop after this many meshes"},
    {"max-seconds", "T", "Goal/Max seconds", "stop after this wall time"},
    {"threads", "N", "Solver/Threads", "threads on each MPI rank"},
    {"plugins", "FILES", "Plugins/Libraries", "shared libraries with your own plugins"},
    {"output", "DIR", "Output/Folder", "where results go"},
}};

struct ActionOption
{
  const char *option;
  Command::Action action;
  const char *help;
};

constexpr std::array<ActionOption, 4> actions = {{
    {"check", Command::Action::check, "validate all input, build the first mesh, and stop"},
    {"print-parameters", Command::Action::print_parameters, "print a complete .prm file"},
    {"help", Command::Action::help, "print this text"},
    {"version", Command::Action::version, "print the version"},
}};

po::options_description describe_options()
{
  po::options_description options("Options override the case file", 100);
  auto add = options.add_options();
  for (const Shorthand &shorthand : shorthands)
    add(shorthand.option, po::value<std::string>()->value_name(shorthand.value_name),
        shorthand.help);
  add("set", po::value<std::string>()->value_name("\"Section/Name=value\""), "any parameter");
  add("resume", "continue from the checkpoint in the output folder");
  for (const ActionOption &action : actions)
    add(action.option, action.help);
  return options;
}

std::vector<po::option> split_into_options(const std::vector<std::string> &arguments)
{
  try
  {
    // Without short options "-2" is a value. Without abbreviations new options break no script.
    namespace style = po::command_line_style;
    return po::command_line_parser(arguments)
        .options(describe_options())
        .style(style::allow_long | style::long_allow_adjacent | style::long_allow_next)
        .run()
        .options;
  }
  catch (const po::error &error)
  {
    throw InputError(std::string(error.what()) + ". fulmar --help lists the options.");
  }
}

/// The first --airfoil replaces the geometry of the case file, and the others add to it.
void add_element(const std::string &name, const bool is_first, Settings &settings)
{
  Settings checked;
  set_parameter("Geometry/Airfoil", name, checked);
  if (is_first)
  {
    settings.geometry.airfoil = checked.geometry.airfoil;
    settings.geometry.more_elements.clear();
    settings.geometry.mesh.clear();
  }
  else
    settings.geometry.more_elements.push_back(checked.geometry.airfoil);
}

bool sets(const po::option &option, const char *parameter)
{
  return option.string_key == "set" && option.value[0].rfind(parameter, 0) == 0;
}

void apply_option(const po::option &option, Command &command)
{
  for (const ActionOption &action : actions)
    if (option.string_key == action.option)
      command.action = action.action;
  for (const Shorthand &shorthand : shorthands)
    if (option.string_key == shorthand.option)
      set_parameter(shorthand.parameter, option.value[0], command.settings);
  if (option.string_key == "resume")
    command.settings.output.resume = true;
  if (option.string_key == "set")
  {
    const std::string &text = option.value[0];
    const std::size_t sign = text.find('=');
    if (sign == std::string::npos)
      throw InputError("'" + text + "' has no value. Write it as \"Section/Name=value\".");
    set_parameter(text.substr(0, sign), text.substr(sign + 1), command.settings);
  }
}

/// Without a case file, a run resumes with the settings that it saved.
void read_earlier_settings(const std::vector<po::option> &options, Settings &settings)
{
  Command located;
  for (const po::option &option : options)
    if (option.string_key == "output" || sets(option, "Output/Folder"))
      apply_option(option, located);
  const std::filesystem::path file =
      std::filesystem::path(located.settings.output.folder) / "parameters.prm";
  const auto is_about_case = [](const po::option &option)
  {
    static const std::set<std::string> names = {"airfoil", "mesh", "mach", "alpha", "lift", "set"};
    return names.count(option.string_key) != 0;
  };
  if (std::error_code error; !std::filesystem::exists(file, error))
  {
    if (std::any_of(options.begin(), options.end(), is_about_case))
      return;
    throw InputError("--resume: '" + located.settings.output.folder +
                     "' holds no run. Name its folder with --output, or give the case.");
  }
  read_parameter_file(file, settings);
  settings.output.folder = located.settings.output.folder;
  // The limit that stopped it would stop it again.
  settings.goal.max_seconds = 0;
}
} // namespace

Command parse_command_line(const std::vector<std::string> &arguments)
{
  if (arguments.empty())
    throw InputError("Give a case file, or options such as --airfoil naca2412 --mach 0.5 --alpha 2."
                     " fulmar --help lists them.");

  const std::vector<po::option> options = split_into_options(arguments);
  Command command;
  const auto is_given = [&](const char *name)
  {
    return std::any_of(options.begin(), options.end(),
                       [&](const po::option &option) { return option.string_key == name; });
  };
  if (is_given("airfoil") && is_given("mesh"))
    throw InputError("--airfoil and --mesh each give the geometry. Give only one of them.");
  // Everything else may name what a plugin brings.
  for (const po::option &option : options)
    if (option.string_key == "plugins" || sets(option, "Plugins/Libraries"))
      apply_option(option, command);

  for (const po::option &option : options)
  {
    if (option.position_key > 0)
      throw InputError("'" + option.value[0] + "' would be a second case file. Give only one.");
    if (option.position_key == 0)
      read_parameter_file(option.value[0], command.settings);
  }
  if (is_given("resume") && !is_given(""))
    read_earlier_settings(options, command.settings);

  unsigned int n_airfoils = 0;
  for (const po::option &option : options)
    try
    {
      if (option.string_key == "airfoil")
        add_element(option.value[0], n_airfoils++ == 0, command.settings);
      else
        apply_option(option, command);
    }
    catch (const InputError &error)
    {
      throw InputError("--" + option.string_key + ": " + error.what());
    }
  return command;
}

std::string help_text()
{
  std::ostringstream text;
  text << "Lift, drag and moment of an airfoil in steady inviscid flow, to a tolerance.\n\n"
          "  fulmar [CASE.prm] [options]\n"
          "  fulmar --airfoil naca2412 --mach 0.5 --alpha 2 --target lift --tolerance 1e-6\n"
          "  fulmar --airfoil naca2412 --mach 0.5 --alpha -2:8:1\n"
          "  mpirun -n 8 fulmar CASE.prm\n\n"
       << describe_options()
       << "\nExit status: 0 tolerance met, 1 computation failed, 2 bad input, 3 limit reached.\n";
  return text.str();
}
} // namespace fulmar::program
