#include "sweep.h"

#include <fulmar/driver/parameters.h>

#include <boost/format.hpp>

#include "driver/parameters/bindings.h"
#include "driver/runtime/rank_groups.h"
#include "flight_point.h"
#include "io/byte_stream.h"
#include "io/checkpoint.h"
#include "io/result_bytes.h"
#include "io/result_files.h"
#include "run_report.h"
#include "sweep_solver.h"

namespace fulmar::internal
{
namespace
{
std::vector<double> or_single(const std::vector<double> &values, const double value)
{
  return values.empty() ? std::vector{value} : values;
}

/// The angles or the lifts at each Mach number, or a nozzle's back pressures.
std::vector<double> row_values(const Settings &settings)
{
  const Settings::Flow &flow = settings.flow;
  if (is_nozzle(settings))
    return or_single(settings.nozzle.back_pressures, settings.nozzle.back_pressure);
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
    if (const unsigned int n_groups = count_groups(); n_groups > 1)
      solve_side_by_side(n_groups);
    else
      solve_in_turn();
    write_sweep_report(folder(), settings, result);
    console.summary(result);
    return result;
  }

private:
  /// It is made late, so that bad input leaves nothing behind.
  OutputFolder folder() const
  {
    OutputFolder root(settings.output.folder, session.communicator);
    session.claim_folder();
    return root;
  }

  /// If there are several, it has checked the input.
  unsigned int count_groups()
  {
    // A group's first point starts cold, at about the cost of two others.
    constexpr std::size_t least_points_per_group = 2;

    const std::size_t n_ranks = dealii::Utilities::MPI::n_mpi_processes(session.communicator);
    const unsigned int asked = settings.solver.ranks_per_point;
    const std::size_t n_groups = asked > 0
                                     ? std::min(n_ranks / asked, points.size())
                                     : std::min(n_ranks, points.size() / least_points_per_group);

    // A caller's slots may send messages between all ranks.
    const Signals &signals = session.signals;
    const bool has_slots = dealii::Utilities::MPI::logical_or(!signals.level_finished.empty() ||
                                                                  !signals.solution_2d.empty() ||
                                                                  !signals.solution_3d.empty(),
                                                              session.communicator);
    if (n_groups <= 1 || (asked == 0 && has_slots))
      return 1;

    // A point in three dimensions may need the memory of all ranks.
    std::ostream nowhere(nullptr);
    if (check_flight_point(points[0], session.communicator, nowhere) == 3 && asked == 0)
      return 1;
    if (settings.output.resume)
      has_own_checkpoint(points[0], session, console);
    return n_groups;
  }

  void solve_in_turn()
  {
    SweepSolver solver(points, row_values(settings).size(), session);
    for (std::size_t k = 0; k < points.size() && !session.watch.has_stopped(); ++k)
    {
      // The first point shows that the input as a whole is sound.
      solver.solve(k, k > 0);
      if (k == 0)
        begin_files();
      add_point(k, solver.results().at(k));
      conclude();
    }
  }

  void solve_side_by_side(const unsigned int n_groups)
  {
    begin_files();
    console.line("The points run side by side on " + std::to_string(n_groups) +
                 " groups of ranks. The first group reports now, and the others at the end.");
    const RankGroups groups(session.communicator, n_groups);
    std::ostringstream later;
    Session own(settings, groups.communicator(), groups.is_first() ? session.log : later,
                session.signals, session.communicator);
    SweepSolver solver(points, row_values(settings).size(), own);
    for (auto [k, end] = groups.share_of(points.size()); k < end && !own.watch.has_stopped(); ++k)
      solver.solve(k, true);

    std::map<std::size_t, std::string> encoded;
    if (dealii::Utilities::MPI::this_mpi_process(groups.communicator()) == 0)
      for (const auto &[k, point] : solver.results())
        encoded[k] = encode_result(point);
    ByteWriter writer;
    writer(later.str(), encoded);
    for (const std::string &bytes :
         dealii::Utilities::MPI::all_gather(session.communicator, writer.bytes))
    {
      std::string text;
      std::map<std::size_t, std::string> found;
      ByteReader{bytes}(text, found);
      if (!text.empty())
        console.line(text.substr(0, text.size() - 1));
      for (const auto &[k, point] : found)
        add_point(k, decode_result(point));
    }
    conclude();
  }

  void add_point(const std::size_t k, const Result &point)
  {
    result.points.push_back(point);
    result.folders.push_back(point_name(points[k]));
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
    folder().write("polar.csv", [&](std::ostream &stream) { write_polar_csv(stream, result); });
  }

  void begin_files() const
  {
    const OutputFolder root = folder();
    root.remove(result_file_pattern);
    root.write("parameters.prm", [&](std::ostream &stream) { write_parameters(stream, settings); });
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
  const std::vector<double> row = row_values(settings);
  if (machs.size() * row.size() > bindings::max_sweep_points)
    throw InputError("The sweep has " + std::to_string(machs.size() * row.size()) +
                     " points. Split it into sweeps of at most " +
                     std::to_string(bindings::max_sweep_points) + '.');

  Settings point = settings;
  point.flow.alpha = or_single(flow.alphas, flow.alpha)[0];
  point.flow.machs.clear();
  point.flow.alphas.clear();
  point.nozzle.back_pressures.clear();
  std::vector<Settings> points;
  for (const double mach : machs)
    for (const double value : row)
    {
      point.flow.mach = mach;
      std::string name = "mach_" + exact_text(mach) + (flow.lifts.empty() ? "_alpha_" : "_lift_");
      if (is_nozzle(settings))
      {
        point.nozzle.back_pressure = value;
        name = "back_pressure_";
      }
      else if (flow.lifts.empty())
        point.flow.alpha = value;
      else
        point.flow.lifts = {value};
      point.output.folder =
          std::filesystem::path(settings.output.folder) / (name + exact_text(value));
      points.push_back(point);
    }
  return points;
}

SweepResult run_sweep(const Settings &settings, Session &session)
{
  return Sweep(settings, session).execute();
}
} // namespace fulmar::internal
