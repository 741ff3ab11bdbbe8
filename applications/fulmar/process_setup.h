#pragma once

#include <functional>

namespace fulmar::program
{
/// Sets the variables that make Open MPI start quickly where all ranks are on this machine.
void suit_mpi_to_launcher();

/// The tasks that a launcher such as mpirun or srun has started, or else 1.
long launched_tasks();

/// Makes the allocator keep what is freed. A library must leave that to the program.
void keep_freed_memory();

/// Catches SIGTERM, SIGINT and SIGUSR1, and gives a function that says whether one has come.
std::function<bool()> catch_stop_signals();

/// Throws InputError where a launcher has started several tasks that MPI has not joined.
void require_joined_tasks(unsigned int n_ranks);

/// The cores that Slurm gives each task, or else 1.
unsigned int cores_of_task();
} // namespace fulmar::program
