#pragma once

#include <functional>

namespace fulmar::program
{
/// Settings of the whole process, which a library must leave to the program. Call it before MPI.
void set_up_process();

/// Catches SIGTERM, SIGINT and SIGUSR1, and gives a function that says whether one has come.
std::function<bool()> catch_stop_signals();

/// Throws InputError where a launcher has started several tasks that MPI has not joined.
void require_joined_tasks(unsigned int n_ranks);

/// The cores that Slurm gives each task, or else 1.
unsigned int cores_of_task();
} // namespace fulmar::program
