#include <fulmar/driver/simulation.h>

#include "driver/case/kinds/case_kinds.h"
#include "entry_checks.h"
#include "flight_point.h"
#include "sweep.h"

namespace fulmar
{
namespace internal
{
namespace
{
void require_fixed_shape(const Settings &settings, const MPI_Comm communicator)
{
  require_valid(settings, communicator);
  if (is_design(settings))
    throw InputError("The settings ask for a design. Call fulmar::optimize() for them.");
}

/// The first flight condition, in the folder of them all.
Settings first_point(const Settings &settings)
{
  Settings point = sweep_points(completed_for_kind(settings))[0];
  point.output.folder = settings.output.folder;
  return point;
}
} // namespace
} // namespace internal

Result simulate(const Settings &settings, const MPI_Comm communicator, std::ostream &log)
{
  return simulate(settings, communicator, log, {});
}

Result simulate(const Settings &settings, const MPI_Comm communicator, std::ostream &log,
                const Signals &signals)
{
  internal::require_fixed_shape(settings, communicator);
  if (is_sweep(settings))
    throw InputError("The settings have several flight conditions. Call fulmar::sweep() for them.");
  const internal::ThreadLimit limit(settings.solver.threads);
  internal::Session session(settings, communicator, log, signals);
  return internal::solve_flight_point(internal::first_point(settings), session);
}

bool is_sweep(const Settings &settings)
{
  const Settings::Flow &flow = settings.flow;
  return flow.machs.size() > 1 || flow.alphas.size() > 1 || flow.lifts.size() > 1 ||
         settings.nozzle.back_pressures.size() > 1;
}

SweepResult sweep(const Settings &settings, const MPI_Comm communicator, std::ostream &log)
{
  return sweep(settings, communicator, log, {});
}

SweepResult sweep(const Settings &settings, const MPI_Comm communicator, std::ostream &log,
                  const Signals &signals)
{
  internal::require_fixed_shape(settings, communicator);
  const internal::ThreadLimit limit(settings.solver.threads);
  internal::Session session(settings, communicator, log, signals);
  return internal::run_sweep(internal::completed_for_kind(settings), session);
}

void check_input(const Settings &settings, const MPI_Comm communicator, std::ostream &log)
{
  internal::require_valid(settings, communicator);
  internal::check_flight_point(internal::first_point(settings), communicator, log);
}
} // namespace fulmar
