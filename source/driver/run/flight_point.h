#pragma once

#include <fulmar/io/result.h>

#include <filesystem>

#include "adaptive_run.h"

namespace fulmar::internal
{
/**
 * Solves one flight condition: from its own checkpoint if the settings resume, or else from that in
 * the folder of a neighbour or of Solver/Start, or else from the first mesh. Throws InputError.
 */
Result solve_flight_point(const Settings &asked, Session &session,
                          const std::filesystem::path &neighbour = {},
                          const Inspection &inspection = {});

/// Whether the folder has a checkpoint. Throws InputError if that is not of these settings.
bool has_own_checkpoint(const Settings &asked, Session &session, Console &console);

/// Reads all input for one flight condition, and says what it has found. Gives the dimension, or
/// throws InputError.
unsigned int check_flight_point(const Settings &asked, MPI_Comm communicator, std::ostream &log);
} // namespace fulmar::internal
