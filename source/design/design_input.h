#pragma once

#include "design_record.h"

namespace fulmar::internal
{
/// A design whose input is read and checked. Nothing has been written yet.
struct DesignInput
{
  /// All ranks call it, and all throw InputError. The settings must outlive it.
  DesignInput(const Settings &settings, MPI_Comm communicator, Console &console);

  /// That of the output folder if the settings resume and there is one, or else a new one.
  DesignRecord record;
  bool is_new = true;

  std::unique_ptr<const DesignCase> design;
};
} // namespace fulmar::internal
