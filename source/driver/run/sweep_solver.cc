#include "sweep_solver.h"

#include <boost/format.hpp>

#include "driver/case/flow_case.h"
#include "flight_point.h"
#include "io/output_folder.h"
#include "io/result_files.h"

namespace fulmar::internal
{
SweepSolver::SweepSolver(const std::vector<Settings> &points, const std::size_t n_columns,
                         Session &session)
    : points(points), n_columns(static_cast<std::ptrdiff_t>(n_columns)), session(session),
      console(session.log, session.communicator)
{
}

void SweepSolver::solve(const std::size_t k, const bool is_input_checked)
{
  console.line((boost::format("%sPoint %u of %u: %s") % (k == 0 ? "" : "\n") % (k + 1) %
                points.size() % point_name(points[k]))
                   .str());
  solved.emplace(k, outcome(k, is_input_checked));
}

Result SweepSolver::outcome(const std::size_t k, const bool is_input_checked)
{
  const Settings &point = points[k];
  Result result;
  try
  {
    if (const std::optional<Result> earlier = finished_result(point))
    {
      console.line("It is finished already.");
      return *earlier;
    }
    result = solve_flight_point(point, session, neighbour_folder(k));
  }
  catch (const InputError &error)
  {
    if (!is_input_checked)
      throw;
    result = failure(point, error);
  }
  catch (const ComputationError &error)
  {
    result = failure(point, error);
  }
  if (result.status == Status::failed)
    console.line(result.message);
  return result;
}

Result SweepSolver::failure(const Settings &point, const std::exception &error) const
{
  session.watch.require_shared(error);
  Result failed;
  failed.message = error.what();
  failed.mach = point.flow.mach;
  failed.alpha = point.flow.alpha;
  if (is_nozzle(point))
    failed.back_pressure = point.nozzle.back_pressure;
  return failed;
}

std::optional<Result> SweepSolver::finished_result(const Settings &point)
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
  {
    return weight_of(target, point) * coefficients[target].error.value_or(INFINITY) <=
           point.goal.tolerance;
  };
  // A run that is stopped just after its last level has no derivatives and no other bars.
  if (!coefficients["drag"].error ||
      !std::all_of(point.goal.targets.begin(), point.goal.targets.end(), is_met) ||
      !has_own_checkpoint(point, session, console))
    return std::nullopt;
  return earlier;
}

std::filesystem::path SweepSolver::neighbour_folder(const std::size_t k) const
{
  const auto place = std::div(static_cast<std::ptrdiff_t>(k), n_columns);
  std::filesystem::path nearest;
  double least = INFINITY;
  for (const auto &[other, result] : solved)
  {
    const auto other_place = std::div(static_cast<std::ptrdiff_t>(other), n_columns);
    const double distance = std::hypot(1.1 * double(place.quot - other_place.quot),
                                       double(place.rem - other_place.rem));
    if (result.status == Status::converged && distance <= least)
    {
      least = distance;
      nearest = points[other].output.folder;
    }
  }
  return nearest;
}
} // namespace fulmar::internal
