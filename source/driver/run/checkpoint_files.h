#pragma once

#include <fulmar/driver/settings.h>

#include "driver/runtime/console.h"
#include "io/checkpoint.h"
#include "io/output_folder.h"

namespace fulmar::internal
{
// All ranks call each of these.

/// The one before it is kept.
void save_checkpoint(const OutputFolder &folder, const Checkpoint &checkpoint,
                     MPI_Comm communicator);

void remove_checkpoints(const OutputFolder &folder);

/**
 * The newest sound checkpoint in a folder, or nothing if it has no such files. A damaged one is set
 * aside if the one before it is sound. Throws InputError if none is.
 */
std::optional<Checkpoint> load_checkpoint(const std::filesystem::path &folder,
                                          MPI_Comm communicator, Console &console);

/// The error for a checkpoint that does not fit the settings, for the reason in a clause.
InputError unusable_checkpoint(const Settings &settings, const std::string &clause);

/// Throws InputError unless the checkpoint is of the flow that the settings describe.
void require_same_flow(const Checkpoint &checkpoint, const Settings &settings);

/// For a Solver/Start that has no checkpoint.
InputError missing_start(const Settings &settings);
} // namespace fulmar::internal
