#include "last_flow.h"

#include "driver/run/flight_point.h"
#include "driver/run/sweep.h"
#include "geometry/curves/message_text.h"

namespace fulmar::internal
{
SweepResult solve_anew(const DesignCase &design, const AcceptedShape &shape,
                       const std::filesystem::path &file, const std::filesystem::path &folder,
                       Session &session)
{
  Settings settings = design.flow_settings();
  settings.geometry.airfoil = file;
  settings.output.folder = folder;
  if (!settings.flow.lifts.empty())
    settings.flow.alpha = shape.trims[0].alpha;
  SweepResult flows;
  if (is_sweep(settings))
    flows = run_sweep(settings, session);
  else
  {
    Settings point = sweep_points(settings)[0];
    point.output.folder = folder;
    flows.points = {solve_flight_point(point, session)};
    flows.folders = {""};
  }

  // Groups of ranks stop by watches of their own, and then leave points out.
  if (session.watch.has_stopped() || flows.points.size() < sweep_points(settings).size())
    session.watch.poll();
  return flows;
}

std::optional<std::string> fault_of_last_flow(const DesignCase &design, const AcceptedShape &shape,
                                              const std::vector<Result> &points)
{
  for (const Result &point : points)
    if (point.status != Status::converged)
      return point.message;
  const double tolerance = design.goal.tolerance;
  Measured objective;
  for (const DesignCase::Condition &condition : design.conditions)
  {
    const auto &coefficients = points.at(condition.index).best.coefficients;
    const Coefficient &moment = coefficients.at("moment");
    if (const double slack = tolerance + moment.error.value_or(0);
        moment.value < design.goal.range[0] - slack || moment.value > design.goal.range[1] + slack)
      return "Its moment is " + rounded(moment.value) + ", which is out of bounds.";
    objective.value += condition.weight * coefficients.at(design.objective).value;
    objective.error += condition.weight * coefficients.at(design.objective).error.value_or(0);
  }
  const Coefficient searched = design.reported(shape.objective);
  if (design.sign * (objective.value - searched.value) >
      objective.error + *searched.error + tolerance)
    return "Its " + design.objective + " is " + rounded(objective.value) + ", and not " +
           rounded(searched.value) +
           ". The flow may have several solutions. Design for two nearby Mach numbers at once.";
  return std::nullopt;
}
} // namespace fulmar::internal
