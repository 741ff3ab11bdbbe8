#pragma once

#include <fulmar/driver/signals.h>
#include <fulmar/driver/simulation.h>

#include "memory_budget.h"
#include "watch.h"

namespace fulmar::internal
{
/// What all flight conditions of one call share.
struct Session
{
  Session(const Settings &settings, const MPI_Comm communicator, std::ostream &log,
          const Signals &signals)
      : communicator(communicator), log(log), signals(signals),
        watch(settings.goal.max_seconds, signals.should_stop, communicator),
        memory(settings.goal.max_gigabytes, communicator),
        has_several_flights(is_sweep(settings) || !settings.flow.lifts.empty())
  {
  }

  MPI_Comm communicator;
  std::ostream &log;
  const Signals &signals;
  Watch watch;
  MemoryBudget memory;
  bool has_several_flights;
};
} // namespace fulmar::internal
