#pragma once

#include <fulmar/driver/settings.h>
#include <fulmar/driver/signals.h>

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
        memory(settings.goal.max_gigabytes, communicator)
  {
  }

  MPI_Comm communicator;
  std::ostream &log;
  const Signals &signals;
  Watch watch;
  MemoryBudget memory;
};
} // namespace fulmar::internal
