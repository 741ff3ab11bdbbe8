#include <fulmar/algebra/shared_failure.h>
#include <fulmar/driver/parameters.h>
#include <fulmar/driver/simulation.h>

#include <deal.II/base/multithread_info.h>

#include "flight_point.h"
#include "sweep.h"

namespace fulmar
{
namespace internal
{
namespace
{
void require_valid(const Settings &settings, const MPI_Comm communicator)
{
  int is_initialized = 0;
  MPI_Initialized(&is_initialized);
  if (is_initialized == 0)
    throw InputError(
        "MPI is not initialised. Create a dealii::Utilities::MPI::MPI_InitFinalize first.");
  with_shared_failure<InputError>(communicator, [&] { validate(settings); });
}

/// The first flight condition, in the folder of them all.
Settings first_point(const Settings &settings)
{
  Settings point = sweep_points(settings)[0];
  point.output.folder = settings.output.folder;
  return point;
}

/// Sets deal.II's number of threads while it lives.
class ThreadLimit
{
public:
  explicit ThreadLimit(const unsigned int n_threads)
  {
    dealii::MultithreadInfo::set_thread_limit(std::max(n_threads, 1u));
  }
  ~ThreadLimit() { dealii::MultithreadInfo::set_thread_limit(before); }
  ThreadLimit(const ThreadLimit &) = delete;
  ThreadLimit &operator=(const ThreadLimit &) = delete;

private:
  unsigned int before = dealii::MultithreadInfo::n_threads();
};

} // namespace
} // namespace internal

Result simulate(const Settings &settings, const MPI_Comm communicator, std::ostream &log)
{
  return simulate(settings, communicator, log, {});
}

Result simulate(const Settings &settings, const MPI_Comm communicator, std::ostream &log,
                const Signals &signals)
{
  internal::require_valid(settings, communicator);
  if (is_sweep(settings))
    throw InputError("The settings have several flight conditions. Call fulmar::sweep() for them.");
  const internal::ThreadLimit limit(settings.solver.threads);
  internal::Session session(settings, communicator, log, signals);
  return internal::solve_flight_point(internal::first_point(settings), session);
}

bool is_sweep(const Settings &settings)
{
  const Settings::Flow &flow = settings.flow;
  return flow.machs.size() > 1 || flow.alphas.size() > 1 || flow.lifts.size() > 1;
}

SweepResult sweep(const Settings &settings, const MPI_Comm communicator, std::ostream &log)
{
  return sweep(settings, communicator, log, {});
}

SweepResult sweep(const Settings &settings, const MPI_Comm communicator, std::ostream &log,
                  const Signals &signals)
{
  internal::require_valid(settings, communicator);
  const internal::ThreadLimit limit(settings.solver.threads);
  internal::Session session(settings, communicator, log, signals);
  return internal::run_sweep(settings, session);
}

void check_input(const Settings &settings, const MPI_Comm communicator, std::ostream &log)
{
  internal::require_valid(settings, communicator);
  internal::check_flight_point(internal::first_point(settings), communicator, log);
}
} // namespace fulmar
