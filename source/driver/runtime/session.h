#pragma once

#include <fulmar/driver/signals.h>
#include <fulmar/driver/simulation.h>

#include "folder_lock.h"
#include "memory_budget.h"
#include "watch.h"

namespace fulmar::internal
{
/// What all flight conditions of one call share.
struct Session
{
  Session(const Settings &settings, const MPI_Comm communicator, std::ostream &log,
          const Signals &signals)
      : Session(settings, communicator, log, signals, communicator)
  {
    lock.emplace(settings.output.folder, communicator);
    claim_folder();
  }

  /// For a group of the ranks of `all`, whose own session guards the folder. All ranks call it.
  Session(const Settings &settings, const MPI_Comm group, std::ostream &log, const Signals &signals,
          const MPI_Comm all)
      : communicator(group), log(log), signals(signals),
        watch(settings.goal.max_seconds, signals.should_stop, group),
        memory(settings.goal.max_gigabytes, group, all),
        has_several_flights(is_sweep(settings) || !settings.flow.lifts.empty())
  {
  }

  /// It follows the making of an output folder. Throws InputError if another run writes there.
  void claim_folder()
  {
    if (lock)
      lock->claim();
  }

  MPI_Comm communicator;
  std::ostream &log;
  const Signals &signals;
  Watch watch;
  MemoryBudget memory;
  bool has_several_flights;
  std::optional<FolderLock> lock;
};
} // namespace fulmar::internal
