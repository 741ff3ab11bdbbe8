#include <fulmar/design/optimize.h>

#include <boost/format.hpp>

#include "design_files.h"
#include "design_input.h"
#include "driver/run/entry_checks.h"
#include "geometry/curves/message_text.h"
#include "last_flow.h"

namespace fulmar
{
namespace internal
{
namespace
{
class DesignRun
{
public:
  DesignRun(DesignInput &input, const DesignSignals &signals, Session &session, Session &silent,
            Console &console)
      : design(*input.design), record(input.record), signals(signals), session(session),
        console(console), files(design, record, session), solver(design, silent),
        earlier_seconds(record.steps.empty() ? 0 : record.steps.back().seconds)
  {
    files.begin(input.is_new);
  }

  DesignResult execute()
  {
    try
    {
      files.save();
      search();
      if (!record.shapes.empty())
        solve_last_shape();
    }
    catch (const LimitReached &limit)
    {
      conclude(Status::limit, std::string("The design is not finished: ") + limit.what() + '.');
    }
    if (const AcceptedShape *best = record.best())
    {
      const SectionTable shape = design.space.shape(best->variables);
      for (int i = 0; i < SectionTable::n_points; ++i)
        result.coordinates.push_back({{shape.point(i)[0], shape.point(i)[1]}});
    }
    result.steps = record.steps;
    result.seconds = seconds();
    files.finish(result);
    if (result.status != Status::failed)
      console.line('\n' + result.message);
    return result;
  }

private:
  double seconds() const { return earlier_seconds + console.seconds(); }

  void conclude(const Status status, const std::string &message)
  {
    result.status = status;
    result.message = message;
  }

  unsigned int n_steps() const
  {
    unsigned int most = 0;
    for (const DesignStep &step : record.steps)
      most = std::max(most, step.number);
    return most;
  }

  void search()
  {
    console.line((boost::format("\nstep  outcome   %15s %10s %8s %8s %8s %9s %8s") %
                  design.objective % "error" % "alpha" % "lift" % "moment" % "unknowns" % "seconds")
                     .str());
    TrustRegion search(design.goal, record.search);
    while (true)
    {
      const Request request = search.next();
      if (request.end)
        return end_search(*request.end);
      if (request.is_step && n_steps() >= design.settings.design.max_steps)
        return conclude(
            Status::limit,
            "The design has tried " + counted(n_steps(), "shape", "shapes") +
                ", and could gain more. Raise --max-steps, and continue it with --resume.");
      std::optional<SolvedShape> solved;
      std::string failure;
      try
      {
        solved =
            solver.solve(request, record.search,
                         record.shapes.empty() ? std::vector<Trim>() : record.shapes.back().trims);
      }
      catch (const ComputationError &error)
      {
        session.watch.require_shared(error);
        failure = error.what();
      }
      const bool is_accepted =
          search.take(request, solved ? std::optional(solved->evaluation) : std::nullopt);
      add_step(request, solved, is_accepted, failure);
      if (record.shapes.empty())
        return conclude(Status::failed, "The first shape cannot be solved. " + failure);
    }
  }

  void add_step(const Request &request, const std::optional<SolvedShape> &solved,
                const bool is_accepted, const std::string &failure)
  {
    const SectionTable shape = design.space.shape(request.point);
    DesignStep step;
    step.number = request.is_step         ? n_steps() + 1
                  : record.shapes.empty() ? 0
                                          : record.shapes.back().number;
    step.outcome = !solved                 ? "failed"
                   : !is_accepted          ? "rejected"
                   : request.is_step       ? "accepted"
                   : record.shapes.empty() ? "start"
                                           : "refined";
    step.thickness = shape.thickness(shape.thickest_point());
    step.area = shape.area();
    step.seconds = seconds();
    step.tolerance = request.accuracy.objective;
    if (solved)
    {
      const Measured &objective = solved->evaluation.objective;
      const Coefficient reported = design.reported(objective);
      step.objective = reported.value;
      step.error = *reported.error;
      step.tolerance = *design.reported({objective.value, step.tolerance, {}}).error;
      step.is_feasible = design.goal.is_feasible(solved->evaluation);
      for (const Result &flow : solved->results)
      {
        const auto value = [&](const char *name) { return flow.best.coefficients.at(name).value; };
        step.flights.push_back({flow.alpha, value("lift"), value("drag"), value("moment")});
        step.n_unknowns = std::max(step.n_unknowns, flow.best.n_unknowns);
      }
    }
    if (is_accepted)
      accept(step, request.point, *solved);
    record.steps.push_back(step);
    files.save();
    print(step, failure);
    if (signals.step_finished)
      signals.step_finished(step);
  }

  void accept(const DesignStep &step, const Eigen::VectorXd &variables, const SolvedShape &solved)
  {
    if (step.outcome == "refined")
      record.shapes.pop_back();
    const Measured &objective = solved.evaluation.objective;
    record.shapes.push_back({step.number,
                             variables,
                             {objective.value, objective.error, {}},
                             step.is_feasible,
                             solved.trims});
    if (step.number == 0)
      files.add_first_flow(solver.latest_folder(0));
    if (record.best() == nullptr || record.best() == &record.shapes.back())
      files.add_best_flow(solver.latest_folder(0),
                          with_misfit(solved.results[0], record.shapes.back()));
    solver.keep_latest();
  }

  Result with_misfit(Result flow, const AcceptedShape &shape) const
  {
    if (design.misfit)
      flow.best.coefficients[misfit_name] = design.reported(shape.objective);
    return flow;
  }

  void print(const DesignStep &step, const std::string &failure)
  {
    const std::string start = (boost::format("%4u  %-8s  ") % step.number % step.outcome).str();
    if (step.flights.empty())
      return console.line(start + failure);
    const DesignStep::Flight &flight = step.flights[0];
    console.line(start + (boost::format("%15.8f +- %.1e %8.4f %8.5f %8.5f %9u %8.1f%s") %
                          step.objective % step.error % flight.alpha % flight.lift % flight.moment %
                          step.n_unknowns % step.seconds % (step.is_feasible ? "" : "  infeasible"))
                             .str());
  }

  void end_search(const SearchEnd end)
  {
    const std::string tolerance = "the tolerance of " + rounded(design.goal.tolerance);
    if (end == SearchEnd::at_floor)
      conclude(Status::converged, "The design is finished: " + design.objective + " is within " +
                                      tolerance + " of zero.");
    else if (end == SearchEnd::no_gain)
      conclude(Status::converged,
               "The design is finished: no step promises a gain worth " + tolerance + '.');
    else if (end == SearchEnd::blocked)
      conclude(Status::limit, "The design has stopped, as nearby shapes cannot be solved to " +
                                  tolerance + ". Ask for a wider one.");
    else
    {
      std::string moments;
      for (const Measured &moment : record.search.present->bounded)
        moments += (moments.empty() ? "" : ", ") + rounded(moment.value, 4);
      conclude(Status::limit, "The constraints cannot be met: " + design.bounds.description() +
                                  ". No step brings the moment nearer than " + moments +
                                  ". Loosen Design/Min moment, Max moment or Max displacement.");
    }
  }

  void solve_last_shape()
  {
    const AcceptedShape &shape = record.best() != nullptr ? *record.best() : record.shapes.back();
    console.line("\nThe shape of step " + std::to_string(shape.number) + " is solved anew.");
    const std::filesystem::path folder =
        std::filesystem::path(design.settings.output.folder) / work_folder_name / "last";
    const SweepResult flows = solve_anew(design, shape, files.last_shape(), folder, session);
    result.points = flows.points;
    result.folders = flows.folders;
    files.add_last_flow(folder);
    for (Result &point : result.points)
    {
      point = with_misfit(point, shape);
      for (const std::string &warning : console.warnings())
        if (std::count(point.warnings.begin(), point.warnings.end(), warning) == 0)
          point.warnings.push_back(warning);
    }
    if (design.misfit)
      result.message += " The pressures differ by " +
                        rounded(design.reported(shape.objective).value, 2) +
                        " in the root mean square.";
    if (record.best() == nullptr)
      result.message += " No shape has met the constraints, and closest.dat has the last one.";
    else if (const std::optional<std::string> fault =
                 fault_of_last_flow(design, shape, result.points))
      conclude(Status::limit,
               (result.status == Status::converged ? "The search has ended." : result.message) +
                   " But when the shape is solved anew: " + *fault);
  }

  const DesignCase &design;
  DesignRecord &record;
  const DesignSignals &signals;
  Session &session;
  Console &console;
  DesignFiles files;
  ShapeSolver solver;
  double earlier_seconds;
  DesignResult result;
};
} // namespace
} // namespace internal

DesignResult optimize(const Settings &settings, const MPI_Comm communicator, std::ostream &log,
                      const DesignSignals &signals)
{
  internal::require_valid(settings, communicator);
  const internal::ThreadLimit limit(settings.solver.threads);
  Signals stop;
  stop.should_stop = signals.should_stop;
  internal::Session session(settings, communicator, log, stop);
  std::ostream nowhere(nullptr);
  internal::Session silent(settings, communicator, nowhere, stop, communicator);
  internal::Console console(log, communicator);
  internal::DesignInput input(settings, communicator, console);
  return internal::DesignRun(input, signals, session, silent, console).execute();
}

void check_design(const Settings &settings, const MPI_Comm communicator, std::ostream &log)
{
  internal::require_valid(settings, communicator);
  internal::Console console(log, communicator);
  const internal::DesignInput input(settings, communicator, console);
  console.line("The input is valid.");
}
} // namespace fulmar
