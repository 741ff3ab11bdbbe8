#include "flight_point.h"

#include <fulmar/algebra/shared_failure.h>

#include "checkpoint_files.h"
#include "driver/case/case_review.h"
#include "driver/level/stored_level.h"
#include "io/result_files.h"
#include "lift_search.h"
#include "low_mach.h"

namespace fulmar::internal
{
namespace
{
AnyGeometry read_shared_geometry(const Settings &settings, const MPI_Comm communicator,
                                 const TriangleMesh &first_triangles = {})
{
  AnyGeometry geometry;
  with_shared_failure<InputError>(communicator,
                                  [&] { geometry = read_geometry(settings, first_triangles); });
  return geometry;
}

/// Calls `use` with the FlowCase of the geometry's dimension.
template <typename Use>
auto with_flow_case(const Settings &settings, const AnyGeometry &geometry,
                    const MPI_Comm communicator, const Use &use)
{
  const auto build = [&](auto flow_case)
  {
    using Geometry = decltype(flow_case.geometry);
    constexpr int dim = std::is_same_v<Geometry, CaseGeometry> ? 2 : 3;
    with_shared_failure<InputError>(communicator,
                                    [&]
                                    {
                                      flow_case = make_flow_case<dim>(settings,
                                                                      std::get<Geometry>(geometry));
                                      review_case(settings, flow_case);
                                      if (!settings.flow.lifts.empty())
                                        require_lift_by_angle(flow_case);
                                    });
    return use(flow_case);
  };
  return std::holds_alternative<CaseGeometry>(geometry) ? build(FlowCase<2>())
                                                        : build(FlowCase<3>());
}

template <int dim>
void introduce(const FlowCase<dim> &flow_case, Console &console)
{
  for (const std::string &note : flow_case.notes)
    console.line(note);
  for (const std::string &warning : flow_case.warnings)
    console.warn(warning);
  if (!flow_case.doubt.empty())
    console.warn(flow_case.doubt);
}

/// A stored mesh keeps its far field, unless it is of triangles and the run needs a wider one. A
/// forest keeps its roots.
void fit_to_checkpoint(const Checkpoint &checkpoint, Settings settings, const MPI_Comm communicator,
                       AnyGeometry &geometry)
{
  const auto radius_of = [](auto &domain) -> std::optional<double> &
  { return domain.truncation_radius; };
  const std::optional<double> wanted = std::visit(radius_of, geometry);
  const double stored = checkpoint.truncation_radius;
  const bool needs_stored_radius =
      wanted && stored > 0 && (stored > *wanted || (stored < *wanted && !checkpoint.has_triangles));
  if (needs_stored_radius)
    settings.geometry.far_field_radius = stored;
  if (needs_stored_radius || !checkpoint.first_mesh.triangles.empty())
    geometry = read_shared_geometry(settings, communicator, checkpoint.first_mesh);
  if (needs_stored_radius)
    std::visit(radius_of, geometry) = stored;
}

template <int dim>
void require_own_mesh(const Checkpoint &checkpoint, const Task &task,
                      const FlowCase<dim> &flow_case)
{
  try
  {
    restore_level<dim>({task.settings, flow_case, task.console, task.session}, checkpoint);
  }
  catch (const InputError &error)
  {
    throw unusable_checkpoint(task.settings, error.what());
  }
}

Origin find_origin(const Settings &settings, const std::filesystem::path &neighbour,
                   const MPI_Comm communicator, Console &console)
{
  if (settings.output.resume)
    if (std::optional<Checkpoint> own =
            load_checkpoint(settings.output.folder, communicator, console))
    {
      require_same_flow(*own, settings);

      return {std::move(own), false, true};
    }
  if (neighbour.empty())
  {
    if (settings.output.resume)
      console.line("There is no checkpoint in '" + settings.output.folder +
                   "', so the run starts anew.");
    return {};
  }
  try
  {
    Origin origin{load_checkpoint(neighbour, communicator, console), true, false};
    // Only triangles can widen their far field.
    if (origin.checkpoint && !origin.checkpoint->has_triangles &&
        origin.checkpoint->parameters["Flow/Mach"] != exact_text(settings.flow.mach))
      return {};
    return origin;
  }
  catch (const InputError &)
  {
    return {};
  }
}

/// The checkpoint of Solver/Start, if the run can use it. Throws InputError if there is none.
Origin asked_origin(const Settings &settings, const AnyGeometry &geometry,
                    const MPI_Comm communicator, Console &console)
{
  std::optional<Checkpoint> checkpoint =
      load_checkpoint(settings.solver.start, communicator, console);
  if (!checkpoint)
    throw missing_start(settings);
  if (!checkpoint->has_triangles || settings.adaptation.adaptor != "remeshing" ||
      !std::holds_alternative<CaseGeometry>(geometry))
    console.warn("Solver/Start has no effect, as both runs must remesh triangles.");
  else if (checkpoint->levels.back().n_unknowns > settings.goal.max_unknowns)
    console.warn("Solver/Start has no effect, as its mesh has more than Goal/Max unknowns.");
  else
    return {std::move(checkpoint), true, false, true};
  return {};
}
} // namespace

Result solve_flight_point(const Settings &asked, Session &session,
                          const std::filesystem::path &neighbour, const Inspection &inspection)
{
  const Settings settings = with_solved_mach(asked);
  const MPI_Comm communicator = session.communicator;
  Console console(session.log, communicator);
  AnyGeometry geometry = read_shared_geometry(settings, communicator);
  Origin first_origin = find_origin(settings, neighbour, communicator, console);
  if (!first_origin.checkpoint && !settings.solver.start.empty())
    first_origin = asked_origin(settings, geometry, communicator, console);
  if (first_origin.checkpoint)
    fit_to_checkpoint(*first_origin.checkpoint, settings, communicator, geometry);

  if (first_origin.is_own)
    console.line("The run goes on from level " +
                 std::to_string(first_origin.checkpoint->levels.size() - 1) +
                 " of its checkpoint.");

  bool has_spoken = false;
  const auto adapt = [&](const Task &task, Origin origin)
  {
    return with_flow_case(task.settings, geometry, communicator,
                          [&](const auto &flow_case)
                          {
                            if (!std::exchange(has_spoken, true))
                              introduce(flow_case, console);
                            return adapt_to_tolerance(task, flow_case, std::move(origin));
                          });
  };
  const Task task{settings, asked, session, console, {}, inspection};
  Result result = settings.flow.lifts.empty() ? adapt(task, std::move(first_origin))
                                              : search_lift(task, std::move(first_origin), adapt);
  console.summary(result);
  return result;
}

bool has_own_checkpoint(const Settings &asked, Session &session, Console &console)
{
  const Settings settings = with_solved_mach(asked);
  const Origin origin = find_origin(settings, {}, session.communicator, console);
  if (!origin.checkpoint)
    return false;
  AnyGeometry geometry = read_shared_geometry(settings, session.communicator);
  fit_to_checkpoint(*origin.checkpoint, settings, session.communicator, geometry);
  with_flow_case(
      settings, geometry, session.communicator,
      [&](const auto &flow_case) {
        require_own_mesh(*origin.checkpoint, {settings, settings, session, console}, flow_case);
      });
  return true;
}

unsigned int check_flight_point(const Settings &asked, const MPI_Comm communicator,
                                std::ostream &log)
{
  const Settings settings = with_solved_mach(asked);
  Console console(log, communicator);
  const AnyGeometry geometry = read_shared_geometry(settings, communicator);
  with_flow_case(settings, geometry, communicator,
                 [&](const auto &flow_case) { introduce(flow_case, console); });
  if (!settings.solver.start.empty() && !settings.output.resume)
    asked_origin(settings, geometry, communicator, console);
  const auto *plane = std::get_if<CaseGeometry>(&geometry);
  const std::size_t n_cells =
      plane != nullptr ? plane->mesh.triangles.size() : std::get<SolidGeometry>(geometry).n_cells();
  console.line("The input is valid. The first mesh has " + std::to_string(n_cells) + " cells.");
  return plane != nullptr ? 2 : 3;
}
} // namespace fulmar::internal
