#include "design_input.h"

#include <fulmar/algebra/shared_failure.h>

#include <regex>

#include "design_files.h"
#include "driver/case/boundary_names.h"
#include "driver/case/case_review.h"
#include "driver/parameters/parameter_table.h"
#include "driver/run/checkpoint_files.h"
#include "driver/run/low_mach.h"
#include "geometry/curves/message_text.h"
#include "geometry/sections/load_section.h"

namespace fulmar::internal
{
namespace
{
constexpr const char *airfoil_path = "Geometry/Airfoil";

std::map<std::string, std::string> defining_parameters(const Settings &settings)
{
  static const std::regex defining("(Geometry|Flow|Boundaries|Design)/.*|Goal/(.* integrand|Output "
                                   "boundaries)|Discretization/Far field");
  static const std::regex free(
      "Design/(Max steps|Pressures)|Flow/Initial state|Geometry/First mesh fineness");
  std::map<std::string, std::string> values;
  for (const auto &[path, value] : parameter_values(settings))
    if (std::regex_match(path, defining) && !std::regex_match(path, free))
      values[path] = value;
  if (std::error_code ignored; !is_section_name(settings.geometry.airfoil))
    values[airfoil_path] = std::filesystem::weakly_canonical(
        std::filesystem::absolute(settings.geometry.airfoil, ignored), ignored);
  return values;
}

/// A table may have moved, so its numbers stand for its name.
std::string digest_of(const PressureTable &table)
{
  double sum = 0;
  for (const SidePressures &side : table)
    for (std::size_t i = 0; i < side.stations.size(); ++i)
      sum = 0.999 * sum + side.stations[i] + side.pressures[i];
  return table[0].stations.empty() ? "" : "a table with the checksum " + rounded(sum, 9);
}

InputError unusable_record(const Settings &settings, const std::string &clause)
{
  InputError error(
      "The design in '" + settings.output.folder + "' cannot go on: " + clause +
      ". Give the settings of that design, or start anew from its optimized.dat without --resume.");
  return error;
}

/// Throws InputError if the first flight condition is bad input, or its objective can have no bar.
void check_first_flow(const DesignCase &design, const Section &section, Console &console)
{
  const Settings settings = with_solved_mach(design.conditions[0].settings);
  CaseGeometry geometry = geometry_around({section}, settings);
  assign_conditions(settings.boundaries.conditions, geometry.boundaries);
  FlowCase<2> flow_case = make_flow_case<2>(settings, geometry);
  review_case(settings, flow_case);
  if (!design.misfit)
    if (const CaseOutput<2> &output = flow_case.outputs.at(design.objective);
        output.functional->is_root_mean_square() || !output.doubt.empty())
      throw InputError(design.objective +
                       " cannot be an objective, as it has no bar or no derivative by the shape. "
                       "Choose a force or an integral. " +
                       output.doubt);
  for (const std::string &warning : flow_case.warnings)
    console.warn(warning);
}
} // namespace

DesignInput::DesignInput(const Settings &settings, const MPI_Comm communicator, Console &console)
{
  require_designable(settings);
  const std::optional<std::string> stored =
      settings.output.resume
          ? read_on_first_rank(std::filesystem::path(settings.output.folder) / record_name,
                               communicator)
          : std::nullopt;
  is_new = !stored;
  try
  {
    if (stored)
      record = decode_record(*stored);
  }
  catch (const InputError &error)
  {
    throw unusable_record(settings,
                          std::string(record_name) + " cannot be used, as " + error.what());
  }
  if (is_new && !settings.solver.start.empty() &&
      !load_checkpoint(settings.solver.start, communicator, console))
    throw missing_start(settings);

  with_shared_failure<InputError>(
      communicator,
      [&]
      {
        std::map<std::string, std::string> parameters = defining_parameters(settings);
        // The file of a resumed design's first section may be gone, or may be its own
        // optimized.dat.
        if (is_new || record.parameters[airfoil_path] != parameters[airfoil_path])
        {
          const LoadedSection loaded = load_section(settings.geometry.airfoil);
          console.line(loaded.summary);
          for (const std::string &warning : loaded.warnings)
            console.warn(warning);
          const SectionTable start = tabulate(loaded.section);
          if (is_new)
            record.start = start;
          else if ((start.ordinates - record.start.ordinates).norm() < 1e-9)
            record.parameters[airfoil_path] = parameters[airfoil_path];
        }
        design = std::make_unique<DesignCase>(settings, record.start);
        parameters["Design/Pressures"] = digest_of(design->pressures);
        if (is_new)
        {
          record.parameters = parameters;
          record.search.point = design->bounds.nearest_feasible();
        }
        const auto other = std::find_if(record.parameters.begin(), record.parameters.end(),
                                        [&](const auto &stored)
                                        { return parameters[stored.first] != stored.second; });
        if (other != record.parameters.end())
          throw unusable_record(settings, other->first + " was '" + other->second +
                                              "', and is now '" + parameters[other->first] + "'");
        if (!fits(record, *design))
          throw unusable_record(settings, std::string(record_name) + " is damaged");
        check_first_flow(*design,
                         parse_section(design->space.shape(record.search.point).text(shape_title),
                                       "The first shape")
                             .section,
                         console);
      });
  console.line(design->description());
}
} // namespace fulmar::internal
