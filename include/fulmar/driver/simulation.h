#pragma once

#include <fulmar/base/errors.h>
#include <fulmar/driver/settings.h>
#include <fulmar/io/result.h>

#include <mpi.h>

#include <ostream>

namespace fulmar
{
struct Signals;

/**
 * Solves the flow, the adjoints and the error estimates, and adapts the mesh, until the tolerance
 * or a limit is reached. Results go to the output folder after every level, and a line to `log`.
 *
 * All ranks of the communicator call it; MPI must be initialised. Bad input throws InputError on
 * all of them before anything is written. A failed computation is a Status.
 */
Result simulate(const Settings &settings, MPI_Comm communicator, std::ostream &log);

/// The same, with the Signals of <fulmar/driver/signals.h>.
Result simulate(const Settings &settings, MPI_Comm communicator, std::ostream &log,
                const Signals &signals);

/// Whether the settings have several Mach numbers, angles or lifts.
bool is_sweep(const Settings &settings);

/**
 * Runs simulate() for each flight condition, from the mesh and flow of its neighbour, in a folder
 * of its own. A point that fails does not end the sweep.
 */
SweepResult sweep(const Settings &settings, MPI_Comm communicator, std::ostream &log);

/// The same, with the signals of every point.
SweepResult sweep(const Settings &settings, MPI_Comm communicator, std::ostream &log,
                  const Signals &signals);

/// Reads and validates all input and builds the first mesh, as simulate() would, and stops.
void check_input(const Settings &settings, MPI_Comm communicator, std::ostream &log);
} // namespace fulmar
