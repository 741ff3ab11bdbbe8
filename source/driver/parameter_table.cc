#include "parameter_table.h"

#include <fulmar/assemblers/shock_capturing.h>
#include <fulmar/io/result_files.h>
#include <fulmar/physics/functional.h>
#include <fulmar/physics/walls.h>

#include <deal.II/base/utilities.h>

#include <boost/algorithm/string/join.hpp>

#include <charconv>
#include <set>

namespace fulmar::internal
{
namespace
{
/// The requirement and the accessors of a Parameter.
struct Binding
{
  std::string requirement;
  std::function<std::string()> get;
  std::function<bool(const std::string &)> set;
};

std::optional<double> parse_number(const std::string &text)
{
  const char *end = text.data() + text.size();
  double value = 0;
  const auto parsed = std::from_chars(text.data() + (text.rfind('+', 0) == 0), end, value);
  if (parsed.ec != std::errc() || parsed.ptr != end || !std::isfinite(value))
    return std::nullopt;
  return value;
}

/// `parse` gives nothing for a bad text.
template <typename Value, typename Parse, typename Print>
Binding bind_value(Value &value, std::string requirement, const Parse &parse, const Print &print)
{
  return {std::move(requirement), [&value, print] { return print(value); },
          [&value, parse](const std::string &text)
          {
            const std::optional<Value> parsed = parse(text);
            value = parsed.value_or(value);
            return parsed.has_value();
          }};
}

Binding number(double &value, const std::string &range, bool (*is_in_range)(double))
{
  const auto parse = [is_in_range](const std::string &text)
  {
    const auto parsed = parse_number(text);
    return parsed && is_in_range(*parsed) ? parsed : std::nullopt;
  };
  return bind_value(value, "a number " + range, parse, exact_text);
}

Binding whole_number(unsigned int &value, const unsigned int least, const unsigned int most)
{
  const auto parse = [=](const std::string &text) -> std::optional<unsigned int>
  {
    const auto parsed = parse_number(text);
    if (!parsed || *parsed < least || *parsed > most || *parsed != std::floor(*parsed))
      return std::nullopt;
    return *parsed;
  };
  return bind_value(value,
                    "a whole number from " + std::to_string(least) + " to " + std::to_string(most),
                    parse, [](const unsigned int n) { return std::to_string(n); });
}

Binding flag(bool &value)
{
  const auto parse = [](const std::string &text)
  { return text == "true" || text == "false" ? std::optional(text == "true") : std::nullopt; };
  return bind_value(value, "true or false", parse,
                    [](const bool is_set) -> std::string { return is_set ? "true" : "false"; });
}

Binding text(std::string &value, std::string requirement,
             const std::function<bool(const std::string &)> &is_valid)
{
  return bind_value(
      value, std::move(requirement),
      [is_valid](const std::string &given)
      { return is_valid(given) ? std::optional(given) : std::nullopt; },
      [](const std::string &given) { return given; });
}

Binding one_line(std::string &value)
{
  // In a .prm file, a last backslash would join the next line.
  const auto is_valid = [](const std::string &given)
  {
    return !given.empty() && given.back() != '\\' &&
           std::none_of(given.begin(), given.end(), [](const unsigned char c) { return c < ' '; });
  };
  return text(value, "one line of text that does not end in a backslash", is_valid);
}

bool is_listed(const std::string &name, const std::string &list)
{
  const auto names = dealii::Utilities::split_string_list(list);
  return std::find(names.begin(), names.end(), name) != names.end();
}

Binding choice(std::string &value, const std::string &names)
{
  return text(value, "one of: " + names,
              [names](const std::string &given) { return is_listed(given, names); });
}

Binding choices(std::vector<std::string> &values, const std::string &names)
{
  const auto parse = [names](const std::string &given)
  {
    const auto list = dealii::Utilities::split_string_list(given);
    const bool is_valid = !list.empty() &&
                          std::set(list.begin(), list.end()).size() == list.size() &&
                          std::all_of(list.begin(), list.end(),
                                      [&](const auto &name) { return is_listed(name, names); });
    return is_valid ? std::optional(list) : std::nullopt;
  };
  return bind_value(values, "a comma list, without repeats, of: " + names, parse,
                    [](const auto &list) { return boost::algorithm::join(list, ", "); });
}

Binding optional_point(std::vector<double> &value)
{
  const auto parse = [](const std::string &given) -> std::optional<std::vector<double>>
  {
    std::vector<double> point;
    for (const std::string &item : dealii::Utilities::split_string_list(given))
      if (const auto coordinate = parse_number(item))
        point.push_back(*coordinate);
      else
        return std::nullopt;
    return point.empty() || point.size() == 2 ? std::optional(point) : std::nullopt;
  };
  const auto print = [](const std::vector<double> &point)
  {
    std::string list;
    for (const double coordinate : point)
      list += (list.empty() ? "" : ", ") + exact_text(coordinate);
    return list;
  };
  return bind_value(value, "two numbers, as in 0.25, 0, or empty", parse, print);
}
} // namespace

std::vector<Parameter> parameter_table(Settings &settings)
{
  constexpr unsigned int highest_degree = 12;
  std::vector<Parameter> table;
  std::string section;
  const auto declare = [&](const char *name, const Binding &binding, const char *description) {
    table.push_back({section, name, description, binding.requirement, binding.get, binding.set});
  };

  section = "Geometry";
  Settings::Geometry &geometry = settings.geometry;
  declare("Domain", choice(geometry.domain, "airfoil, gaussian bump"),
          "The flow around the airfoil, or through the channel with a bump on its floor.");
  declare("Airfoil", one_line(geometry.airfoil),
          "naca and four digits, naca0012-vj, or a coordinate file.");
  declare("Far field radius",
          number(geometry.far_field_radius, "from 2 to 1e9, or 0",
                 [](double r) { return r == 0 || (r >= 2 && r <= 1e9); }),
          "In chords. The answer is then for that domain. 0 gives the unbounded flow.");
  declare("Reference length",
          number(geometry.reference_length, "above 0, or 0", [](double c) { return c >= 0; }),
          "Of the coefficients. 0 takes the chord, or 1 if the chord is within 2 % of 1.");
  declare("Moment centre", optional_point(geometry.moment_centre),
          "Empty takes the quarter chord, or (0.25, 0) if the chord is within 2 % of 1.");
  declare("First mesh fineness",
          number(geometry.first_mesh_fineness, "from 0.5 to 50",
                 [](double f) { return f >= 0.5 && f <= 50; }),
          "How many times smaller than usual the cells of the first mesh are.");

  section = "Flow";
  declare("Mach", number(settings.flow.mach, "above 0", [](double mach) { return mach > 0; }),
          "The Mach number of the free stream.");
  declare("Alpha",
          number(settings.flow.alpha, "from -90 to 90", [](double a) { return std::abs(a) <= 90; }),
          "The angle of the free stream from the x axis, in degrees.");
  declare(
      "Gamma",
      number(settings.flow.gamma, "above 1 and up to 3", [](double g) { return g > 1 && g <= 3; }),
      "The ratio of specific heats.");

  section = "Goal";
  declare("Targets", choices(settings.goal.targets, functionals<2>().names()),
          "What the tolerance applies to.");
  declare("Tolerance", number(settings.goal.tolerance, "above 0", [](double t) { return t > 0; }),
          "The absolute error allowed in each target.");
  declare("Max unknowns", whole_number(settings.goal.max_unknowns, 1, 2000000000),
          "No adapted mesh has more unknowns than this.");
  declare("Max levels", whole_number(settings.goal.max_levels, 1, 1000),
          "The run stops after this many meshes.");

  section = "Discretization";
  Settings::Discretization &discretization = settings.discretization;
  declare("Degree", whole_number(discretization.degree, 0, highest_degree),
          "On the first mesh. Only the mode hp changes it.");
  declare("Flux", choice(discretization.flux, numerical_fluxes<2>().names()),
          "The numerical flux.");
  declare("Wall", choice(discretization.wall, walls<2>().names()), "The treatment of walls.");
  declare("Far field", choice(discretization.far_field, "characteristic, vortex"),
          "What enters at the far field: the free stream, or that plus the section's vortex.");
  declare("Consistent functional", flag(discretization.consistent_functional),
          "Take forces from the wall's numerical flux, which makes the adjoint consistent.");

  declare("Shock capturing", choice(discretization.shock_capturing, shock_capturings<2>().names()),
          "What switches the artificial viscosity on.");

  section = "Solver";
  declare("Linearization", choice(settings.solver.linearization, "jacobian, flux matrix"),
          "The matrix of the nonlinear steps and of the adjoint.");
  declare("Max steps", whole_number(settings.solver.max_steps, 1, 100000),
          "A nonlinear solve fails after this many steps.");

  declare("Threads", whole_number(settings.solver.threads, 1, 1024), "On each MPI rank.");

  section = "Adaptation";
  Settings::Adaptation &adaptation = settings.adaptation;
  declare("Mode", choice(adaptation.mode, "hp, h, fixed"),
          "Adapt cells and degrees, adapt cells only, or stay on the first mesh.");
  declare("Anisotropic", flag(adaptation.anisotropic), "Adapt the cells' shapes too.");
  declare("Max degree", whole_number(adaptation.max_degree, 1, highest_degree),
          "The highest degree that the mode hp chooses.");
  declare("Reconstruction", choice(adaptation.reconstruction, "global, local"),
          "How the estimate finds the state and adjoint of one degree more.");

  section = "Output";
  declare("Folder", one_line(settings.output.folder),
          "Where results go, relative to the working directory.");
  declare("Fields", flag(settings.output.fields), "Write the VTU file.");
  return table;
}
} // namespace fulmar::internal
