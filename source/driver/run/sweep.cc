#include "sweep.h"

#include <fulmar/driver/parameters.h>

#include <boost/format.hpp>

#include "checkpoint_files.h"
#include "driver/parameters/bindings.h"
#include "flight_point.h"
#include "io/result_files.h"
#include "run_report.h"

namespace fulmar::internal
{
namespace
{
std::vector<double> or_single(const std::vector<double> &values, const double value)
{
  return values.empty() ? std::vector{value} : values;
}

/// The angles or the lifts at each Mach number.
std::vector<double> row_values(const Settings::Flow &flow)
{
  return flow.lifts.empty() ? or_single(flow.alphas, flow.alpha) : flow.lifts;
}

class Sweep
{
public:
  Sweep(const Settings &settings, Session &session)
      : settings(settings), session(session), console(session.log, session.communicator),
        points(sweep_points(settings))
  {
  }

  SweepResult execute()
  {
    for (std::size_t k = 0; k < points.size() && !session.watch.has_stopped(); ++k)
    {
      const std::string name = std::filesystem::path(points[k].output.folder).filename();
      console.line((boost::format("%sPoint %u of %u: %s") % (k == 0 ? "" : "\n") % (k + 1) %
                    points.size() % name)
                       .str());
      result.points.push_back(solve(k));
      result.folders.push_back(name);
      conclude();
      write_files(k == 0);
    }
    write_sweep_report(folder(), settings, result);
    console.summary(result);
    return result;
  }

private:
  /// It is made late, so that bad input leaves nothing behind.
  OutputFolder folder() const { return {settings.output.folder, session.communicator}; }

  Result solve(const std::size_t k)
  {
    const Settings &point = points[k];
    Result outcome;
    try
    {
      if (const std::optional<Result> earlier = finished_result(point))
      {
        console.line("It is finished already.");
        return *earlier;
      }
      outcome = solve_flight_point(point, session, neighbour_folder(k));
    }
    catch (const InputError &error)
    {
      // The first point has shown that the input as a whole is sound.
      if (k == 0)
        throw;
      outcome = failure(point, error);
    }
    catch (const ComputationError &error)
    {
      outcome = failure(point, error);
    }
    if (outcome.status == Status::failed)
      console.line(outcome.message);
    return outcome;
  }

  Result failure(const Settings &point, const std::exception &error) const
  {
    session.watch.require_shared(error);
    Result failed;
    failed.message = error.what();
    failed.mach = point.flow.mach;
    failed.alpha = point.flow.alpha;
    return failed;
  }

  std::optional<Result> finished_result(const Settings &point)
  {
    if (!point.output.resume)
      return std::nullopt;
    const std::filesystem::path path = point.output.folder;
    std::istringstream text(
        read_on_first_rank(path / "result.json", session.communicator).value_or(""));
    std::optional<Result> earlier = read_result_json(text);
    if (!earlier || earlier->status != Status::converged)
      return std::nullopt;
    auto &coefficients = earlier->best.coefficients;
    const auto is_met = [&](const std::string &target)
    { return coefficients[target].error.value_or(INFINITY) <= point.goal.tolerance; };
    // A run that is stopped just after its last level has no derivatives and no other bars.
    if (!coefficients["drag"].error ||
        !std::all_of(point.goal.targets.begin(), point.goal.targets.end(), is_met) ||
        !has_own_checkpoint(point, session, console))
      return std::nullopt;
    return earlier;
  }

  /// That of the nearest earlier point in the grid of conditions that has met its tolerance.
  std::filesystem::path neighbour_folder(const std::size_t k) const
  {
    const auto n_columns = static_cast<std::ptrdiff_t>(row_values(settings.flow).size());
    const auto place = std::div(static_cast<std::ptrdiff_t>(k), n_columns);
    std::filesystem::path nearest;
    double least = INFINITY;
    for (std::size_t other = 0; other < k; ++other)
    {
      const auto other_place = std::div(static_cast<std::ptrdiff_t>(other), n_columns);
      const double distance = std::hypot(1.1 * double(place.quot - other_place.quot),
                                         double(place.rem - other_place.rem));
      if (result.points[other].status == Status::converged && distance <= least)
      {
        least = distance;
        nearest = points[other].output.folder;
      }
    }
    return nearest;
  }

  void conclude()
  {
    const auto count = [&](const Status status)
    {
      return std::count_if(result.points.begin(), result.points.end(),
                           [&](const Result &point) { return point.status == status; });
    };
    const std::size_t n_met = count(Status::converged);
    const std::size_t n_failed = count(Status::failed);
    result.status = n_failed > 0             ? Status::failed
                    : n_met == points.size() ? Status::converged
                                             : Status::limit;
    result.message = (boost::format("The tolerance of %g is met at %u of %u points.") %
                      settings.goal.tolerance % n_met % points.size())
                         .str();
    if (n_failed > 0)
      result.message += " The computation failed at " + std::to_string(n_failed) + '.';
    if (result.points.size() < points.size())
      result.message += " The sweep is not finished. Continue it with --resume.";
    result.seconds = console.seconds();
  }

  void write_files(const bool is_first) const
  {
    const OutputFolder root = folder();
    if (is_first)
    {
      root.remove(result_file_pattern);
      root.write("parameters.prm",
                 [&](std::ostream &stream) { write_parameters(stream, settings); });
    }
    root.write("polar.csv", [&](std::ostream &stream) { write_polar_csv(stream, result); });
  }

  const Settings &settings;
  Session &session;
  Console console;
  std::vector<Settings> points;
  SweepResult result;
};
} // namespace

std::vector<Settings> sweep_points(const Settings &settings)
{
  const Settings::Flow &flow = settings.flow;
  if (!flow.lifts.empty() && flow.alphas.size() > 1)
    throw InputError(
        "Flow/Lift finds the angle, so Flow/Alpha cannot be a list. Give one angle to start from.");
  const std::vector<double> machs = or_single(flow.machs, flow.mach);
  const std::vector<double> row = row_values(flow);
  if (machs.size() * row.size() > bindings::max_sweep_points)
    throw InputError("The sweep has " + std::to_string(machs.size() * row.size()) +
                     " points. Split it into sweeps of at most " +
                     std::to_string(bindings::max_sweep_points) + '.');

  Settings point = settings;
  point.flow.alpha = or_single(flow.alphas, flow.alpha)[0];
  point.flow.machs.clear();
  point.flow.alphas.clear();
  std::vector<Settings> points;
  for (const double mach : machs)
    for (const double value : row)
    {
      point.flow.mach = mach;
      if (flow.lifts.empty())
        point.flow.alpha = value;
      else
        point.flow.lifts = {value};
      point.output.folder = std::filesystem::path(settings.output.folder) /
                            ("mach_" + exact_text(mach) +
                             (flow.lifts.empty() ? "_alpha_" : "_lift_") + exact_text(value));
      points.push_back(point);
    }
  return points;
}

SweepResult run_sweep(const Settings &settings, Session &session)
{
  return Sweep(settings, session).execute();
}
} // namespace fulmar::internal
